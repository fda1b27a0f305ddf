"""Studies: from a study file, through Snakemake, to a results folder."""
