"""Scoring answers against labels, and measuring a stack under load."""
