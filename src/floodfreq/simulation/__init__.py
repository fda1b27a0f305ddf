"""Floods derived by simulation: stochastic PQRUT (Filipova, Lawrence and Skaugen)."""
