# Barna, Engeland, Thorarinsdottir and Xu (2023), "Flexible and consistent flood-duration-frequency
# modeling: a Bayesian approach", Journal of Hydrology 620, 129448.
name: norway-qdf
dataset: norway-qdf
maxima: dataset:maxima.csv
catchments: dataset:catchments.csv
durations: [1, 12, 24, 36, 48, 60, 72]
priors: paper
batch_size: 6

qdf:
  # The paper's sections 4.2, 4.3 and 4.4.
  fit_durations: [[1, 24, 48, 72], [24, 36, 48, 60], [1, 12, 24, 36, 48, 60]]
  likelihood: independent

report:
  title: Floods across durations at twelve Norwegian stations
  description: >-
    The QDF study of Barna et al. (2023), on annual maxima from the Norwegian Water Resources and
    Energy Directorate (NVE). The data give no years, so the maxima are numbered from 1.
