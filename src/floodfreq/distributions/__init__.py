"""Probability distributions and L-moments."""
