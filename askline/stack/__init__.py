"""Running every service on one machine."""
