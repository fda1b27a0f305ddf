"""Peaks over a threshold: a generalised Pareto distribution of their sizes, and a Poisson rate."""
