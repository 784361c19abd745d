"""Printed pages, from PDFs and scans: `reader.py` gets their words, `layout.py` their blocks."""
