"""Extending a short record from a long neighbour."""
