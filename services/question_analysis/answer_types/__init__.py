"""Classifiers for the type of answer that a question expects, such as a date."""
