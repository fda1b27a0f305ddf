"""One module for each layout of a file of discharge."""
