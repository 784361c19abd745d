"""One module per command. Each imports its machinery when run, to keep --help quick."""
