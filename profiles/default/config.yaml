# Lets `snakemake --configfile STUDY.yaml` run as `floodfreq run` does.
cores: all
rerun-incomplete: true
scheduler: greedy
