# Annual peaks of 789 Australian stations, in years from October that have 330 days of data or more.
name: australia
dataset: australia
maxima: dataset:maxima.csv
catchments: dataset:catchments.csv
durations: [0]
annual_maxima: {year_start: October}

regional:
  coordinates: [longitude, latitude]

report:
  title: Peak floods in Australia
  description: >-
    Annual peaks from the Bureau of Meteorology and the state agencies, compiled by J. Lerat of CSIRO.
