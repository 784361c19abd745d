"""The fault suite: the real stack under load, on invented documents."""
