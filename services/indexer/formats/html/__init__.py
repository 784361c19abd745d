"""HTML as text and blocks. `reader.py` has the steps."""
