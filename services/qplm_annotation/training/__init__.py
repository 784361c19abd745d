"""Learns the pattern rules from PropBank."""
