"""A table of any format, as rows whose cells know their headings."""
