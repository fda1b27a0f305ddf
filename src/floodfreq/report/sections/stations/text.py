"""The gauged sites in words, and the caveats that apply to their data."""

from collections.abc import Iterator

import pandas as pd

from floodfreq.design.headline import design_period
from floodfreq.errors import count_of
from floodfreq.regional.core.region import key_durations
from floodfreq.report.names import the
from floodfreq.report.results import PageContext, Tables, growth_factors, main_levels
from floodfreq.report.style import duration_label, flood_name, three_digits
from floodfreq.samples.flood_years import is_numbered
from floodfreq.scoring.durations import rises_with_duration
from floodfreq.series.screen_maxima import FAR_BEYOND

# The findings that can make a design flood wrong, and so belong at the top of the page.
_SERIOUS = {
    "daily_fill": "At {stations}, daily means stand in for shorter durations in {years}. They are too low, "
    "most of all in small catchments, and so are the floods of those durations unless the fits have raised them.",
    "daily_means_raised": "At {stations}, the fits raise those daily means by the ratio in the years with finer data.",
    "gap_at_flood": "At {stations}, data are missing next to the largest flood in {years}.",
    "flood_season_missing": "At {stations}, the flood season is missing in {years}.",
    "spike": "At {stations}, lone spikes occur in {years}. They are kept as data; check them.",
    "season": "At {stations}, the floods are those of one season alone.",
    "not_extended": "At {stations}, the record could not be extended as was asked.",
    "outlier": "At {stations}, one flood is far larger than all the others. Check it.",
    "regulated": "The agency marks floods at {stations} as affected by regulation or other human change.",
    "history_assumed": "At {stations}, the history rests on an assumption. Check it under the station's screening.",
    "history_conflict": "At {stations}, the history disagrees with the gauge.",
    "extreme_shape": "At {stations}, a shape is extreme or contradicts its prior, so rare floods are uncertain.",
    "trend": "The maxima have a clear trend at {stations}, where a steady model may not give today's floods.",
    "change_point": "The maxima shift abruptly at {stations}.",
    "trend_extrapolated": "At {stations}, a trend is carried beyond the record.",
    "unit_assumed": "No unit was stated for {stations}, so m³/s was assumed.",
    "poor_qdf_fit": "At {stations}, a QDF model is far from the separate fit of one of its own durations.",
    "not_converged": "A sampler did not converge at {stations}.",
}


def findings(tables: Tables, context: PageContext) -> list[str]:
    return [*_at_site(tables, context.interval), *_data(tables)]


def caveats(tables: Tables, context: PageContext) -> Iterator[str]:
    yield from _data_caveats(tables["screening"])
    levels, every = main_levels(tables), tables["return_levels"]
    for model, model_levels in every[every["model"].isin([*levels["model"][:1], "hierarchical"])].groupby("model"):
        if crossing := _stations_that_rise(model_levels):
            yield (
                f"Each duration has its own fit in {the(model)}. At {count_of(crossing, 'station')} a "
                "longer duration gets a larger flood than a shorter one at some return period, which is not physical. "
                "The stations' design floods never do."
            )
    if len(levels):
        years = tables["annual_maxima"].groupby(["station", "duration_h"]).size().median()
        omitted = "allow for neither errors in the rating curve nor a changing climate"
        if (tables["screening"]["finding"] == "rating_error").any():
            omitted = "allow for no changing climate, and for errors in the rating curve only where a sheet says so"
        yield (
            f"A record here is about {years:.0f} years long, so return periods beyond {FAR_BEYOND * years:.0f} years "
            f"rest on the assumed distribution. The intervals {omitted}."
        )


def _data_caveats(screening: pd.DataFrame) -> Iterator[str]:
    for finding, text in _SERIOUS.items():
        if len(rows := screening[screening["finding"] == finding]):
            names = rows["station"].unique()
            stations = f"station {names[0]}" if len(names) == 1 else f"{len(names)} stations"
            yield text.format(stations=stations, years=count_of(len(rows), "year"))


def _stations_that_rise(levels: pd.DataFrame) -> int:
    floods = levels.pivot(index=["station", "return_period"], columns="duration_h", values="estimate_m3s")
    rises = rises_with_duration(floods.to_numpy(), axis=1).any(axis=1)
    return floods.index[rises].get_level_values("station").nunique()


def _with_curves(tables: Tables) -> pd.Series:
    """A station without a fit of its own may have design floods from the region."""
    return tables.get("design_floods", tables["return_levels"])["station"]


def _data(tables: Tables) -> Iterator[str]:
    maxima = tables["annual_maxima"]
    if maxima.empty:
        yield "No station has a year with enough data. The reasons are under Left out."
        return
    lengths = maxima.groupby("station")["year"].nunique()
    durations = ", ".join(map(duration_label, sorted(maxima["duration_h"].unique())))
    spread = f"{lengths.min()} to {lengths.max()}" if lengths.min() < lengths.max() else f"{lengths.max()}"
    span = (
        "" if is_numbered(maxima["year"].to_numpy()) else f" between {maxima['year'].min()} and {maxima['year'].max()}"
    )
    unfitted = len({*lengths.index, *tables["screening"]["station"]} - set(_with_curves(tables)))
    yield (
        f"The study has {count_of(len(lengths), 'station')} with {spread} years of annual maxima{span}. "
        f"Durations: {durations}."
        + (f" Set aside without a frequency curve: {count_of(unfitted, 'station')}." if unfitted else "")
    )


def _at_site(tables: Tables, interval: float) -> Iterator[str]:
    levels = growth_factors(tables).dropna(subset="lower_m3s")
    for duration in key_durations(levels["duration_h"]):
        period = design_period(levels)
        floods = levels[(levels["duration_h"] == duration) & (levels["return_period"] == period)]
        below, above = ((floods[bound] / floods["estimate_m3s"] - 1).median() for bound in ("lower_m3s", "upper_m3s"))
        typically = "typically " if len(floods) > 1 else ""
        subject = "At the gauges, the" if len(floods) > 1 else "The"
        yield (
            f"{subject} {flood_name(period)} {duration_label(duration)} design flood is {typically}"
            f"{three_digits(floods['growth'].median())} times the median annual maximum. Its {interval:.0%} interval "
            f"{typically}reaches from {-below:.0%} below it to {above:.0%} above."
        )
