"""Cutting a page into the clauses that a definition or a biography may quote."""
