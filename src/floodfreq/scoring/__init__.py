"""Scores, calibration, significance tests and sampler diagnostics."""
