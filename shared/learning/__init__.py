"""What the learned models have in common."""
