"""The study file, built-in data sets, result tables and the launch of Snakemake."""
