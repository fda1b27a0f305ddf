"""Floods derived by simulation: stochastic PQRUT (Filipova et al.)."""
