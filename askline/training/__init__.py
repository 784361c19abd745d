"""Training runs that need several services' stages."""
