"""Names, and the pages and sentences that are about a person."""
