"""Answers that are a few words of a sentence."""
