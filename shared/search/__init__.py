"""The search protocol, and the back ends behind it."""
