# Synthetic records of 40 stations with known true parameters. It needs no network.
name: demo
dataset: demo
discharge: ["dataset:records/*.csv", "dataset:daily/*.txt"]
catchments: dataset:catchments.csv
durations: [1, 12, 24, 48, 72]

# To be quick, the demo takes fewer draws, resamples, folds and simulated years than a study does by default.
batch_size: 40
atsite:
  bootstrap_samples: 300

qdf:
  # The second set shows how well the short durations can be predicted from the long ones.
  fit_durations: [[1, 24, 48, 72], [24, 48, 72]]
  durations: [0]
  effective_samples: 400

regional:
  predictors: [area_km2, rainfall_mm, lakes_pct]
  coordinates: [easting_km, northing_km]
  sites: dataset:ungauged.csv
  folds: 4
  spatial_folds: 3
  permutations: 2000
  regions: side
  seasons: {spring: March-June, autumn: July-February}
  selection: {run: true}
  hierarchical: {iterations: 100}
  xgboost:
    predictors: all

simulation:
  years: 10000
  resamples: 20
  catchments:
    synthetic-basin:
      area_km2: 120
      discharge: dataset:basin.csv
      precipitation: dataset:weather.csv
      temperature: dataset:weather.csv

bivariate:
  stations: [synthetic-02]
  pairs: [peak-volume]
  base_exceedance: 0.15  # the floods are short
  bootstrap_samples: 200

hydrographs:
  stations: [synthetic-02, ungauged-01]

reservoirs:
  synthetic-lake:
    station: synthetic-02
    table: dataset:reservoir.csv
    named_levels: {road: 211.5, crest: 213}

report:
  title: A synthetic demonstration region
  description: >-
    Irregular hourly records of 40 invented stations. Their floods depend on area, rainfall and
    lakes, and the true parameters are in work/data/truth.csv of the results folder.
  # The last two have no effect on the floods.
  descriptors:
    rainfall_mm: [mean annual rainfall, mm]
    lakes_pct: [share of lakes, "%"]
    easting_km: [easting on an invented grid, km]
    northing_km: [northing on an invented grid, km]
    forest_pct: [share of forest, "%"]
    elevation_m: [mean elevation, m]
