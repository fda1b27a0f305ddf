# Settings for every run of the workflow.
rerun-incomplete: true
# The jobs are few and alike, so the solver of the default scheduler would only cost time.
scheduler: greedy
