"""The Bayesian hierarchical regional GEV with model averaging (Thorarinsdottir et al. 2018)."""
