# NVE's raw records of 2.1 Hådammen, 2.11 Narsjø and 2.28 Aulestad.
name: norway-raw
dataset: norway-raw
discharge: ["dataset:subdaily/*.txt", "dataset:daily/*.txt"]
catchments: dataset:catchments.csv
durations: [1, 6, 12, 18, 24, 36, 48]
priors: paper
qdf:
  fit_durations: [1, 12, 24, 48]

report:
  title: Three Norwegian stations, from raw records
  description: >-
    Sub-daily and daily records of 2.1 Hådammen, 2.11 Narsjø and 2.28 Aulestad, from the Norwegian
    Water Resources and Energy Directorate (NVE). Their rating curves are older than those behind
    the study norway, so the two do not match.
