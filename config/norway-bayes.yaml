# Thorarinsdottir, Hellton, Steinbakk, Schlichting and Engeland (2018), "Bayesian regional flood frequency
# analysis for large catchments", Water Resources Research 54.
name: norway-bayes
dataset: norway-bayes
maxima: dataset:maxima.csv
catchments: dataset:catchments.csv
durations: [24]

regional:
  models: [hierarchical, hierarchical_scale_free, index_flood]
  coordinates: [longitude, latitude]
  # The paper's table 1.
  predictors:
    - longitude
    - latitude
    - pct.eff.lake
    - inflow
    - avg.frac.rain
    - area.total
    - avg.rain.april
    - avg.rain.august
    - avg.snowmelt.march
    - gradient
    - pct.bedrock
    - relative.area
  hierarchical: {priors: paper, iterations: 1000}

report:
  title: A Bayesian regional model of daily floods in Norway
  description: >-
    The study of Thorarinsdottir et al. (2018), on annual maxima from the Norwegian Water Resources
    and Energy Directorate (NVE).
  comparison_note: >-
    The hierarchical model is the paper's, and the scale-free one is floodfreq's default variant.
    All three models use the paper's descriptors. One of them, avg.frac.rain, is derived from flood
    records, so the scores are somewhat better than a site with no gauge can expect.
