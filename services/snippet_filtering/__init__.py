"""Drops irrelevant and near-duplicate snippets."""
