"""Turns snippets into answers with confidence and evidence."""
