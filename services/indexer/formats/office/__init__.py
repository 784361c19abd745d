"""Word-processor files and presentations, parsed by anydoc. `reader.py` has the steps."""
