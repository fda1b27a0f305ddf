"""What `floodfreq maxima`, `fit` and `predict` do, without Snakemake."""
