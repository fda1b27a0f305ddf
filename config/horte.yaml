# The stochastic PQRUT paper of Filipova et al., at one of its three example catchments.
name: horte
dataset: horte
discharge: ["dataset:hourly/horte.csv", "dataset:daily/horte.csv"]
durations: [1, 24]
annual_maxima: {fill_from_daily: false}

simulation:
  catchments:
    horte:
      area_km2: 157
      precipitation: ["dataset:precipitation_daily.csv", "dataset:precipitation_hourly.csv"]
      temperature: ["dataset:temperature_daily.csv", "dataset:temperature_hourly.csv"]
      snow: dataset:snow_daily.csv
      soil_deficit: dataset:soil_deficit_daily.csv
      # The author's values.
      degree_day: 2.8
      compare_with: {k1: 0.1138, k2: 0.0284, threshold_mm: 19.86}

report:
  title: Simulated floods at Hørte
  description: >-
    Stochastic PQRUT, on discharge from the Norwegian Water Resources and Energy Directorate (NVE) and
    weather from seNorge, as compiled by Filipova. Snow and soil deficit come from the DDD model.
