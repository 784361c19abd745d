"""Training for the reader, the fast mode, their confidence, and the scoring of clauses."""
