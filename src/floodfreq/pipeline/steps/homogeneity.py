"""Measure whether the stations can share a growth curve."""

from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.regions.model_inputs import RegionTables, bare_region
from floodfreq.regional.diagnostics.homogeneity import homogeneity_tables


def homogeneity(region: RegionTables, options: Analysis) -> Outputs:
    stations, regions = homogeneity_tables(bare_region(region), options.seed)
    return {"discordancy": stations, "heterogeneity": regions}
