"""Reading files, and writing collections and feedback."""
