"""HTTP requests to the web, within the limits on address, rate and size."""
