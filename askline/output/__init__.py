"""What commands print, and the files of answers that they write."""
