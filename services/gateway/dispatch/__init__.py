"""Putting work on the queues, and waiting for its outcome."""
