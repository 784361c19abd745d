"""The embedded back end. No other package imports Tantivy."""
