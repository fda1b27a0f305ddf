"""The column `gauge` of a table of sites: which gauges it names, and how each is weighed with the region."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.design.columns import GAUGE, LABEL
from floodfreq.design.sites.beside_gauge import WeighedSite, regional_log_curves, weigh_site
from floodfreq.design.sites.transfer import LARGEST_FACTOR, Transfer, at_the_gauge
from floodfreq.errors import suggest
from floodfreq.findings import Finding
from floodfreq.io.inputs.catchments import AREA
from floodfreq.pipeline.regions.gauges import Gauges
from floodfreq.pipeline.regions.stored_models import About
from floodfreq.regional.core.area_exponent import USUAL_EXPONENT
from floodfreq.regional.core.curves import Levels
from floodfreq.regional.core.positions import distances_km

# On Australian rivers, two gauges lie within 1.5 times the root of the larger area. This is in km too.
_FARTHEST_IN_ROOTS = 3.0
_SLACK_KM = 5.0


@dataclass(frozen=True)
class NamedGauge:
    """The gauge that one site names. `weighed` is None where it cannot be used."""

    station: str
    area_km2: float
    distance_km: float
    weighed: WeighedSite | None
    cautions: list[str]

    @property
    def weight(self) -> float:
        return 0.0 if self.weighed is None else self.weighed.weight


def unknown_gauges(sites: pd.DataFrame, gauges: Gauges) -> Iterator[tuple[int, str, dict[str, str]]]:
    """The row, the case of `not_predicted` and its fields, for each site whose gauge has no design floods."""
    for row, text in enumerate(sites[GAUGE]):
        if text and gauges.named(text) is None:
            is_listed = text in set(gauges.floods["station"]) | set(gauges.catchments["station"])
            advice = "" if is_listed else suggest(text, gauges.stations.index)
            yield row, "unusable_gauge" if is_listed else "unknown_gauge", {"gauge": text, "advice": advice}


def weigh_gauges(
    about: About,
    sites: pd.DataFrame,
    curves: Mapping[float, Levels],
    gauges: Gauges,
    periods: Floats,
    findings: list[Finding],
) -> dict[int, NamedGauge]:
    """By the site's row. `curves` are the region's, which can be read at the `periods`."""
    rows = np.flatnonzero(sites[GAUGE] != "").tolist()
    exponent = about.area_exponent or USUAL_EXPONENT
    named = {}
    for row, regional in zip(rows, regional_log_curves(curves, rows, periods), strict=True):
        site = sites.iloc[row]
        station = str(gauges.named(site[GAUGE]))
        gauge = gauges.stations.loc[station]
        own = {hours: curve for hours, curve in gauges.curves_of(station, about.interval).items() if hours in curves}
        transfer = Transfer(gauge[AREA], site[AREA], exponent)
        distance_km = _distance_km(about, site, gauge)
        facts = {"site": site[LABEL], "gauge": station, "ratio": transfer.ratio}
        if case := _why_unusable(transfer, has_curves=any(curve.periods[0] <= 2 for curve in own.values())):
            findings.append(Finding(f"gauge_not_used.{case}", largest=LARGEST_FACTOR, **facts))
            named[row] = NamedGauge(station, gauge[AREA], distance_km, None, [f"the gauge {station} is not used"])
            continue
        weighed = weigh_site(regional, np.array(list(curves)), own, transfer, periods)
        findings.append(Finding("gauge_weighed", weight=weighed.weight, exponent=exponent, **facts))
        cautions = transfer.cautions(station)
        if distance_km > _FARTHEST_IN_ROOTS * math.sqrt(max(gauge[AREA], site[AREA])) + _SLACK_KM:
            findings.append(Finding("gauge_far_away", distance_km=distance_km, **facts))
            cautions.append("the gauge may be on another river")
        cautions += at_the_gauge(text for text in gauges.cautions_of(station) if text != about.caution)
        named[row] = NamedGauge(station, gauge[AREA], distance_km, weighed, cautions)
    return named


def _why_unusable(transfer: Transfer, has_curves: bool) -> str | None:
    if math.isnan(transfer.site_area_km2):
        return "no_area"
    if transfer.is_too_far:
        return "too_far"
    return None if has_curves else "no_curve"


def _distance_km(about: About, site: pd.Series, gauge: pd.Series) -> float:
    """NaN unless both places are known in degrees."""
    if not about.has_degrees:
        return math.nan
    return float(distances_km(*(place.reindex(about.coordinates).to_numpy(dtype=float) for place in (site, gauge))))
