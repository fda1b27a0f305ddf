# Daily annual maxima of 671 near-natural catchments in the United States, from 1950 to 2021.
name: usa
dataset: usa
maxima: dataset:maxima.csv
catchments: dataset:catchments.csv
durations: [24]

regional:
  coordinates: [longitude, latitude]

report:
  title: Daily floods in the United States
  description: >-
    The near-natural stations of the U.S. Geological Survey's HCDN-2009, with the CAMELS
    catchment attributes of Addor et al. (2017).
