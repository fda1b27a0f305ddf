"""Frequency curves at gauged sites."""
