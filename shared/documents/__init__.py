"""A document's text, and the passages that are cut from it."""
