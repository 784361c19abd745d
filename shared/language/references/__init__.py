"""Resolving pronouns, and phrases such as "the company", to what they stand for."""
