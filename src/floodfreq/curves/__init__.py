"""Whole frequency curves, in the one form that every model gives and that a study stores."""
