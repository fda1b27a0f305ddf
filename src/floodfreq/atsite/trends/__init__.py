"""Floods that change over the years: a GEV whose location, and perhaps scale, follows the year or a covariate."""
