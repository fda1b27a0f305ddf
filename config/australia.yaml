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
  # After the headings of the compiled table of stations, which does not name its classes of land use.
  descriptors:
    precipitation_mm: [mean annual precipitation, mm/year]
    pet_mm: [mean potential evaporation, mm/year]
    precipitation_over_pet: [precipitation over potential evaporation, ratio]
    elev_outlet_m: [elevation of the outlet, m]
    elev_mean_m: [mean elevation, m]
    elev_max_m: [highest elevation, m]
    relief_ratio: [relief ratio, ratio]
    path_mean_km: [mean length of the flow paths, km]
    path_max_km: [longest flow path, km]
    shape_factor: [outlet to centroid over the root of the area, ratio]
    path_over_sqrt_area: [longest flow path over the root of the area, ratio]
    coast_distance_km: [distance from the coast, km]
    landuse_1: [share of land-use class 1 in 2013, 0 to 1]
    landuse_2: [share of land-use class 2 in 2013, 0 to 1]
    landuse_3: [share of land-use class 3 in 2013, 0 to 1]
    landuse_4: [share of land-use class 4 in 2013, 0 to 1]
    landuse_5: [share of land-use class 5 in 2013, 0 to 1]
    landuse_6: [share of land-use class 6 in 2013, 0 to 1]
    landuse_7: [share of land-use class 7 in 2013, 0 to 1]
    landuse_8: [share of land-use class 8 in 2013, 0 to 1]
