"""The one writer of collections."""
