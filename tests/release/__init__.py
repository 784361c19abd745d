"""Holds today's code to what each release promised. `record.py` adds a release."""
