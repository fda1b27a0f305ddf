"""Errors of the rating curve in the Bayesian fits."""
