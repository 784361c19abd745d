"""Trains the biography classifiers."""
