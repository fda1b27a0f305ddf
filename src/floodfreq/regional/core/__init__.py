"""The region, its predictors and curves, and what every regional model offers."""
