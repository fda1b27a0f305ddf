"""The stations and floods that the regional models learn from."""

import pandas as pd

from floodfreq.atsite.priors import fits_large_floods
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.site_summaries import summarise_site
from floodfreq.errors import InputError, count_of
from floodfreq.findings import Finding
from floodfreq.findings.failures import set_aside_on_failure
from floodfreq.regional.core.region import (
    AREA,
    FEWEST_STATIONS,
    OF_LARGE_FLOODS,
    STANDARD_PERIODS,
    Region,
    level_column,
)
from floodfreq.regional.evaluation.folds import fewest_training_stations
from floodfreq.samples.flood_years import why_unfit

_SAMPLE = ["station", "duration_h"]


def usable_maxima(maxima: pd.DataFrame, min_years: int) -> tuple[pd.DataFrame, list[Finding]]:
    """The maxima whose median is worth learning from, at durations that enough stations have."""
    groups = maxima.groupby(["station", "duration_h"])["discharge_m3s"]
    reasons = groups.transform(lambda floods: why_unfit(floods.to_numpy(), min_years) or "").astype("str")
    reasons[(groups.transform("median") <= 0) & (reasons == "")] = "its median flood is zero"
    stations = maxima["station"].where(reasons == "").groupby(maxima["duration_h"]).transform("nunique")
    reasons[(stations < FEWEST_STATIONS) & (reasons == "")] = "too few stations have this duration"
    left_out = maxima.assign(reason=reasons)[reasons != ""].drop_duplicates(["station", "duration_h"])
    findings = [
        Finding("not_in_region.floods", row.station, duration_h=row.duration_h, reason=row.reason)
        for row in left_out.itertuples()
    ]
    return maxima[reasons == ""], findings


def gauged_region(
    maxima: pd.DataFrame, descriptors: pd.DataFrame, settings: FitSettings, findings: list[Finding] | None = None
) -> Region:
    """These stations with their usable maxima and their own GEV fits, in l/s/km².

    A sample whose fit fails is left out, and `findings` gains the reason.
    """
    maxima = maxima[maxima["station"].isin(descriptors.index)]
    areas = descriptors[AREA].to_dict()
    rows = []
    for (station, duration), floods in maxima.groupby(_SAMPLE)["discharge_m3s"]:
        with set_aside_on_failure([] if findings is None else findings, station, "the region's GEV", duration):
            beta, shape, levels = summarise_site(floods.to_numpy(float), areas[station], STANDARD_PERIODS, settings)
            rows.append((station, duration, beta, shape, *(1000 * levels / areas[station])))
    fits = pd.DataFrame(rows, columns=[*_SAMPLE, "beta", "xi", *map(level_column, STANDARD_PERIODS)])
    maxima = maxima[pd.MultiIndex.from_frame(maxima[_SAMPLE]).isin(pd.MultiIndex.from_frame(fits[_SAMPLE]))]
    specific = maxima[["station", "year", "duration_h"]].assign(
        discharge_lskm2=1000 * maxima["discharge_m3s"] / maxima["station"].map(areas)
    )
    fits[OF_LARGE_FLOODS] = fits_large_floods("gev", settings)
    return Region(descriptors, specific, fits.assign(median=fits[level_column(2)]))


def require_training_stations(maxima: pd.DataFrame, folds: pd.Series) -> None:
    """Every duration must have stations left when a fold is held out."""
    for duration, names in maxima.groupby("duration_h")["station"].unique().items():
        if (left := fewest_training_stations(folds[names])) < 3:
            raise InputError(
                f"At {duration:g} h, holding out the largest fold leaves {count_of(left, 'station')} to learn from. "
                "Use more folds, or remove this duration from the study."
            )
