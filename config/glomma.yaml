# S. S. Johansen (2004), "Bivariate frequency analysis of flood characteristics in Glomma and
# Gudbrandsdalslågen", thesis, University of Oslo.
name: glomma
dataset: glomma
discharge: dataset:*.txt

bivariate:
  stations: [elverum, losna]
  events: {elverum-thesis: "dataset:elverum-thesis.csv"}
  season: April-July
  volume: above_base  # the one that matches the thesis's table
  design:
    elverum-thesis: {peak_m3s: 2000, volume_m3: 4e9}
    elverum: {peak_m3s: 2000, volume_m3: 4e9}

report:
  title: Peak, volume and duration of spring floods in the Glomma basin
  description: >-
    The analysis of Johansen (2004). elverum-thesis is the thesis's own table for 1961 to 2000. elverum
    and losna are extracted from daily records for 1985 to 2014, from the Norwegian Water Resources and
    Energy Directorate (NVE).
