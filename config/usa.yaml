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
  # The attributes of Addor et al. (2017).
  descriptors:
    elev_mean: [mean elevation, m]
    slope_mean: [mean slope, m/km]
    p_mean: [mean precipitation, mm/day]
    p_seasonality: [seasonality of precipitation, above 0 if it peaks in summer]
    frac_snow: [share of precipitation that is snow, 0 to 1]
    high_prec_freq: [frequency of very wet days, days/year]
    high_prec_dur: [mean length of very wet spells, days]
    low_prec_freq: [frequency of dry days, days/year]
    low_prec_dur: [mean length of dry spells, days]
    soil_depth_pelletier: [depth to bedrock, m]
    soil_depth_statsgo: [depth of the soil, m]
    soil_porosity: [porosity of the soil, 0 to 1]
    soil_conductivity: [saturated conductivity of the soil, cm/h]
    max_water_content: [most water that the soil holds, m]
    sand_frac: [share of sand in the soil, "%"]
    silt_frac: [share of silt in the soil, "%"]
    clay_frac: [share of clay in the soil, "%"]
    water_frac: [share of water in the soil, "%"]
    organic_frac: [share of organic matter in the soil, "%"]
    other_frac: [share of other matter in the soil, "%"]
    frac_forest: [share of forest, 0 to 1]
    lai_max: [highest monthly leaf area index, m²/m²]
    lai_diff: [yearly range of the leaf area index, m²/m²]
    gvf_max: [highest monthly share of green cover, 0 to 1]
    gvf_diff: [yearly range of the green cover, 0 to 1]
    carbonate_rocks_frac: [share of carbonate rock, 0 to 1]
    geol_permeability: [permeability of the rock, log₁₀ m²]
