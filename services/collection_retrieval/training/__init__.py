"""Learns how much each of a question's terms matters."""
