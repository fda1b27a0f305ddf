"""The model `mixed` at every station and duration that has populations, with the tables of each population."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from floodfreq.atsite.fit_rows import FIT, SAMPLE, AtSiteFits, FitRows
from floodfreq.atsite.low_outliers import treat_low_outliers
from floodfreq.atsite.mixed.curve import MAXIMUM
from floodfreq.atsite.mixed.fits import fit_mixed
from floodfreq.atsite.models import MIXED, MODELS
from floodfreq.atsite.rating import results as rating_results
from floodfreq.atsite.sample_fits import SampleFitter
from floodfreq.atsite.settings import FitSettings
from floodfreq.atsite.station_records import StationRecord, StationRecords
from floodfreq.atsite.uncertain_fits import UncertainFitter
from floodfreq.findings import Finding
from floodfreq.frames import by_station
from floodfreq.samples.flood_years import FloodYears, why_unfit
from floodfreq.samples.joined_years import station_years

COLUMNS = {
    "population_levels": [*SAMPLE, "population", "return_period", "estimate_m3s", "lower_m3s", "upper_m3s"],
    **{name: [*FIT, *columns] for name, columns in rating_results.COLUMNS.items()},
}
# Under this, the history has left too few draws for an interval.
_FEWEST_DRAWS = 200


def fit_populations(
    populations: pd.DataFrame,
    maxima: pd.DataFrame,
    settings: FitSettings,
    areas_km2: Mapping[str, float],
    history: pd.DataFrame,
    records: StationRecords,
) -> AtSiteFits:
    """`populations` is the table `population_maxima`, and `maxima` has the stations' annual maxima."""
    rows = FitRows(COLUMNS, settings)
    histories, annual = by_station(history), by_station(maxima)
    for station, station_populations in by_station(populations).items():
        record = records.at(station)
        samples = station_years(station, annual[station], histories.get(station))[0]
        for duration, of_duration in station_populations.groupby("duration_h"):
            pooled = SampleFitter(
                record.without_left_out(samples[duration]), settings.at(station), areas_km2.get(station)
            )
            with rows.one_fit(station, MIXED, duration):
                rows.note(_fit(rows, (station, MIXED, duration), of_duration, pooled, record), station, duration)
    return rows.fits()


def _fit(
    rows: FitRows, key: tuple[str, str, float], floods: pd.DataFrame, pooled: SampleFitter, record: StationRecord
) -> Iterator[Finding]:
    """Adds the rows, and yields the findings. `pooled` has the annual maxima and the history."""
    station, _, duration = key
    settings, rule = pooled.settings, floods["rule"].iloc[0]
    name = MODELS[next(iter(settings.preferred_models), "gev")].distribution
    fitters = {}
    for population, own in floods.groupby("population"):
        given = FloodYears.gauged(own["year"].to_numpy(), own["discharge_m3s"].to_numpy())
        years, low_outliers = treat_low_outliers(given, settings.low_outliers)
        if reason := why_unfit(years.upper[years.is_exact], settings.min_years):
            yield Finding("set_aside.population", population=population, reason=reason)
            return
        if low_outliers is not None and not years.is_exact.all():
            yield Finding("low_outliers.population", population=population, **low_outliers.fields)
        fitters[population] = pooled.fitter_of(years)
    history = None if pooled.years.is_gauged.all() else pooled.years.select(~pooled.years.is_gauged)
    if not pooled.years.is_exact[pooled.years.is_gauged].all():
        yield Finding("history_unused.mixed")

    errors = record.errors(pooled.years, duration)
    uncertain = UncertainFitter(pooled, errors)
    fit = fit_mixed(fitters, rule, name, history, uncertain.possible_records(name) if errors else None)
    rows.add_curve(key, fit.curve)
    annual = np.sort(pooled.years.gauged_floods)
    rows.add_goodness(key, fit.curve.cdf(annual[annual > 0]))
    for population, curve in fit.curve.populations.items():
        levels = zip(rows.periods, *curve.return_levels(rows.periods, settings.interval), strict=True)
        rows.add("population_levels", (station, duration, population), levels)
    counts = {population: int(np.sum(fitter.years.stated > 0)) for population, fitter in fitters.items()}
    seasons = {population: season.name for population, season in record.choice.populations.items()}
    yield Finding(
        "populations", counts=counts, seasons=seasons, distribution=name, is_maximum=rule == MAXIMUM, models=[MIXED]
    )
    if fit.ess < _FEWEST_DRAWS:
        yield Finding("not_converged.few_samples", model=MIXED, samples=fit.ess)
    if errors and fit.by_record:
        periods = np.array(settings.return_periods)
        at_face_value = fit_mixed(fitters, rule, name, history).curve
        by_record = fit.by_record.level_draws(periods)
        if history is not None:
            # The modes know only the gauged years, so they are moved as the history moves the curve.
            gauged = fit_mixed(fitters, rule, name).curve.estimates(periods)
            by_record *= (at_face_value.estimates(periods) / np.maximum(gauged, 1e-300))[:, None]
        sources = rating_results.rows_of_records(at_face_value, by_record, periods, settings.interval)
        rows.add("interval_sources", key, sources)
        if name in uncertain.drawn_ratings:
            rows.add(
                "rating_factors", key, rating_results.factor_rows(uncertain.drawn_ratings[name], settings.interval)
            )
        yield rating_results.rating_finding(errors, pooled.years.years, [MIXED])
