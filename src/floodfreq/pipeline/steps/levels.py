"""Read the return levels, and the rarity of given floods, off every model's curves."""

import pandas as pd

from floodfreq.curves.table import levels_table, rarity_table
from floodfreq.findings import findings_table
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.series.screen_levels import screen_levels
from floodfreq.series.screen_maxima import screen_return_periods


def levels(curves: pd.DataFrame, annual_maxima: pd.DataFrame, options: Analysis) -> Outputs:
    settings = options.fit_settings()
    return_levels = levels_table(curves, options.return_periods)
    asking = curves if options.atsite.asks_for_rarity else curves[:0]
    maxima = annual_maxima.reindex(columns=["station", "duration_h"])
    findings = [*screen_return_periods(return_levels, maxima, options.return_periods), *screen_levels(return_levels)]
    return {
        "return_levels": return_levels,
        "flood_rarity": rarity_table(asking, lambda station: settings.at(station).floods),
        "screening": findings_table(findings),
    }
