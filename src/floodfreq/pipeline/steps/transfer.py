"""Carry each asked gauge's curves to a site on its river."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from floodfreq.curves.table import FLOOD_COLUMNS, RECOMMENDED, curve_table, curves_in, levels_table, rarity_table
from floodfreq.design.columns import LABEL, SEPARATOR
from floodfreq.design.headline import design_period
from floodfreq.design.sites.transfer import REGRESSION, TRANSFER, at_the_gauge, predictive_floods
from floodfreq.errors import InputError
from floodfreq.findings import Finding, findings_table
from floodfreq.frames import join_parts
from floodfreq.option_names import option
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.regions.stored_models import StoredModel
from floodfreq.pipeline.steps.areas import areas_in
from floodfreq.pipeline.transfers import AskedTransfer, asked_transfers

_SAMPLE = ["duration_h", "return_period"]
_NOTABLE_MARGIN = 1.1


def transfer(
    curves: pd.DataFrame,
    design_floods: pd.DataFrame,
    areas: pd.DataFrame,
    models: Sequence[StoredModel],
    sites: pd.DataFrame,
    options: Analysis,
) -> Outputs:
    """The tables keep the gauge's `station` and add the `site`. The `site_curves` have the site's name alone."""
    # In a study without models, this input is an empty table.
    exponent = models[0].about.area_exponent if len(models) else None
    stations = set(design_floods["station"])
    settings = options.fit_settings()
    parts: dict[str, list[pd.DataFrame]] = {}
    unfitted = [name for name, keys in options.transfer.stations.items() if keys.site_area and name not in stations]
    findings = [Finding("set_aside.no_transfer", station) for station in unfitted]
    for asked in asked_transfers(options.transfer, stations, areas_in(areas), exponent):
        _require_own_name(asked, sites)
        of_gauge = curves[curves["station"] == asked.station]
        _require_one_duration(asked, of_gauge)
        at_site = curve_table((key, asked.at_site(curve)) for key, curve in curves_in(of_gauge))
        of_models = at_site[at_site["model"] != RECOMMENDED]
        floods = _design_floods(asked, design_floods[design_floods["station"] == asked.station], at_site)
        where = {"site": asked.site, "site_area_km2": asked.transfer.site_area_km2}
        tables = {
            "transfers": _summary(asked),
            "transferred_levels": levels_table(of_models, options.return_periods).assign(**where),
            "transferred_floods": floods.assign(**where),
            "transferred_rarity": rarity_table(of_models, lambda station: settings.at(station).floods).assign(**where),
            "site_curves": at_site.assign(station=asked.site, unit="m3s"),
        }
        for name, table in tables.items():
            parts.setdefault(name, []).append(table)
        findings += _findings(asked, floods)
    if not parts:
        raise InputError(f"{option('site_area')} is given for a station that has no design floods. Choose another.")
    return {name: join_parts(tables) for name, tables in parts.items()} | {"screening": findings_table(findings)}


def _require_own_name(asked: AskedTransfer, sites: pd.DataFrame) -> None:
    if asked.site in set(sites.get(LABEL, ())):
        raise InputError(f"The table of sites has a {asked.site} too. Choose another {option('site_name')}.")


def _require_one_duration(asked: AskedTransfer, curves: pd.DataFrame) -> None:
    durations = sorted(set(curves["duration_h"]))
    if asked.regression is not None and len(durations) > 1:
        raise InputError(
            f"{option('site_regression')} has the floods of one duration, and station {asked.station} has those of "
            f"{', '.join(f'{hours:g}' for hours in durations)} h. Choose that one with {option('durations')}, or for "
            f"the peaks of a daily record use {option('model', 'peak_from_daily')} alone."
        )


def _summary(asked: AskedTransfer) -> pd.DataFrame:
    carried = asked.transfer
    row = {
        "station": asked.station,
        "site": asked.site,
        "gauge_area_km2": carried.gauge_area_km2,
        "site_area_km2": carried.site_area_km2,
        "area_exponent": carried.exponent,
        "exponent_source": asked.exponent_source,
        "factor": carried.factor,
        "log_sd": carried.log_sd,
        "regression_weight": asked.regression_weight,
    }
    return pd.DataFrame([row])


def _design_floods(asked: AskedTransfer, of_gauge: pd.DataFrame, at_site: pd.DataFrame) -> pd.DataFrame:
    """The gauge's rows with the site's floods, and with its `predictive_m3s`."""
    recommended = at_site[at_site["model"] == RECOMMENDED]
    log_sd = asked.transfer.log_sd
    if asked.regression is not None:
        log_sd += asked.regression_weight * (asked.regression.log_sd - log_sd)
    predictive = np.concatenate([predictive_floods(curve, log_sd) for _, curve in curves_in(recommended)])
    levels = levels_table(recommended).assign(predictive_m3s=predictive)
    floods = of_gauge.drop(columns=FLOOD_COLUMNS).merge(levels[[*_SAMPLE, *FLOOD_COLUMNS, "predictive_m3s"]])
    floods["source"] += f"+{TRANSFER}" + ("" if asked.regression is None else f"+{REGRESSION}")
    floods["cautions"] = [SEPARATOR.join(_cautions(asked, flood)) for flood in floods.itertuples()]
    return floods[[*of_gauge.columns, "predictive_m3s"]]


def _cautions(asked: AskedTransfer, flood: Any) -> Iterator[str]:
    period = flood.return_period
    yield from asked.transfer.cautions(asked.station)
    if flood.predictive_m3s > _NOTABLE_MARGIN * flood.estimate_m3s:
        yield f"the transfer's error calls for over {_NOTABLE_MARGIN - 1:.0%} more"
    if asked.regression is not None and not min(asked.regression.floods) <= period <= max(asked.regression.floods):
        yield "beyond the regression's return periods"
    yield from at_the_gauge(flood.cautions.split(SEPARATOR))


def _findings(asked: AskedTransfer, floods: pd.DataFrame) -> Iterator[Finding]:
    carried = asked.transfer
    facts = _summary(asked).drop(columns="station").to_dict("records")[0]
    yield Finding("transferred", asked.station, **facts)
    if carried.is_doubtful:
        yield Finding("areas_differ", asked.station, site=asked.site, ratio=carried.ratio)
    if asked.regression is not None:
        case = "alone" if asked.regression_weight == 1 else "weighed"
        fields = {"weight": asked.regression_weight, "log_sd": asked.regression.log_sd}
        yield Finding(f"site_regression.{case}", asked.station, None, floods["duration_h"].iloc[0], **fields)
    shortest = floods[floods["duration_h"] == floods["duration_h"].min()]
    quoted = shortest[shortest["return_period"] == design_period(shortest)].iloc[0]
    if quoted["predictive_m3s"] > 1.01 * quoted["estimate_m3s"] > 0:
        margin = quoted["predictive_m3s"] / quoted["estimate_m3s"] - 1
        yield Finding("transfer_margin", asked.station, return_period=quoted["return_period"], margin=margin)
