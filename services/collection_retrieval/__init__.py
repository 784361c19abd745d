"""Finds the passages most likely to hold the answer."""
