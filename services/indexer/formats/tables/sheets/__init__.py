"""The cells of Excel's and OpenDocument's workbooks, as their programs show them."""
