"""Floods of several kinds, fitted apart and joined into one curve."""
