"""One package per container."""
