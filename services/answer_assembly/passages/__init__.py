"""Answers that are a passage, a list or a sentence, and the related passages."""
