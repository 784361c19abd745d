"""Searches the web and fetches pages, when the operator has configured a provider."""
