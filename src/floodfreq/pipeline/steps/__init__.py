"""One module for each step: a plain function from its inputs and options to its tables and curves."""
