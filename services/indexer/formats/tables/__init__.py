"""Files of rows: CSV, spreadsheets and JSON."""
