"""Drafting the questions that the console suggests."""
