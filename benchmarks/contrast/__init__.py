"""Contrast questions: roles swapped, passive, negated, and with a pronoun for a name."""
