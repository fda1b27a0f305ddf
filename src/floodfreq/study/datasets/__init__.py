"""The data of the built-in studies."""
