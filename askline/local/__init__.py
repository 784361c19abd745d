"""Running the stages, and ingesting, in this process with no broker."""
