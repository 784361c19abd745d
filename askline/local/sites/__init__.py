"""Reading a site or a wiki into a collection."""
