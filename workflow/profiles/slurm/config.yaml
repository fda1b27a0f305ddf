# `floodfreq run STUDY --profile slurm`. docs/cluster.md says how to name an account and a partition.
executor: slurm
jobs: 100
retries: 2
latency-wait: 30
slurm-init-seconds-before-status-checks: 10
# Jobs of a few seconds share one submission, so that they do not each wait in the queue.
groups:
  ingest: records
  average: records
  maxima: records
  tables: publish
  figures: publish
  report: publish
