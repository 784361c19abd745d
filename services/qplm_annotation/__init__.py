"""Annotates passages with triples, and ranks them by their relations."""
