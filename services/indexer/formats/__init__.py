"""The types of file that become documents."""
