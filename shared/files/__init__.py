"""Reading files as people save them: bytes to text, and tables to rows."""
