"""The commands. Each imports its machinery when run, to keep --help quick."""
