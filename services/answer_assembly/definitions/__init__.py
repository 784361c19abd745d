"""Answers that say who or what something is, in several quotes."""
