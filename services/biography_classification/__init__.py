"""Decides which pages are biographies of the person asked about, and tells namesakes apart."""
