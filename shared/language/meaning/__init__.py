"""Texts as vectors, which are close when their meanings are."""
