"""The table of stages, and the route that each kind of question takes through them."""
