"""Trains the reader and calibrates its confidence."""
