"""The one place that knows file types. `file_types.py` lists them."""
