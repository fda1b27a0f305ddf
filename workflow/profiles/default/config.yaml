# Lets `snakemake --configfile STUDY.yaml` run as `floodfreq run` does. Snakemake finds it through the link `profiles`.
cores: all
rerun-incomplete: true
scheduler: greedy
