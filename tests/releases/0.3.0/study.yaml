# demo, cut down so that its stored models are small. They are in stored/, and their predictions in expected.csv.
name: demo
dataset: demo
discharge: ["dataset:records/*.csv", "dataset:daily/*.txt"]
catchments: dataset:catchments.csv
durations: [1, 24]
regional:
  predictors: [area_km2, rainfall_mm, lakes_pct]
  coordinates: [easting_km, northing_km]
  regions: side
  folds: 3
  spatial_folds: 0
  gam: {basis_size: 4}
  xgboost: {trees: {rounds: 20, eta: 0.3}}
