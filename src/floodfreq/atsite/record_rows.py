"""Brings one station's rating and neighbour into its fits, and adds the rows and findings that tell of them."""

import numpy as np

from floodfreq.atsite.extension import results as extension_results
from floodfreq.atsite.extension.move3 import move3
from floodfreq.atsite.extension.relation import NoExtensionError
from floodfreq.atsite.extension.results import Extension
from floodfreq.atsite.fit_rows import FIT, SAMPLE, FitRows
from floodfreq.atsite.models import BULLETIN_17C, MODELS
from floodfreq.atsite.rating import results as rating_results
from floodfreq.atsite.sample_fits import SampleFitter
from floodfreq.atsite.station_records import StationRecord
from floodfreq.atsite.uncertain_fits import UncertainFitter
from floodfreq.findings import Finding
from floodfreq.samples.flood_years import FloodYears

RECORD_COLUMNS = {
    **{name: [*FIT, *columns] for name, columns in rating_results.COLUMNS.items()},
    **{name: [*SAMPLE, *columns] for name, columns in extension_results.COLUMNS.items()},
}


class RecordRows:
    def __init__(self, record: StationRecord, rows: FitRows) -> None:
        self.record = record
        self.rows = rows

    def _note(self, duration: float | None, finding: Finding) -> None:
        self.rows.note([finding], self.record.station, duration)

    def fitter(
        self, at_face_value: SampleFitter, given: FloodYears, duration: float, models: list[str]
    ) -> SampleFitter:
        """For these Bayesian models. `given` are the years before any low outlier is censored."""
        if not models:
            return at_face_value
        if errors := self.record.errors(given, duration):
            self._note(duration, rating_results.rating_finding(errors, given.years, models))
        elif self.record.ratings is not None and self.record.ratings["error"].any():
            self._note(duration, Finding("ratings_unused"))
        if extension := self._extension(given, duration):
            self._add_extension(extension, duration, extension.finding(models))
        if not (errors or extension):
            return at_face_value
        return UncertainFitter(at_face_value, errors, extension.relation if extension else None)

    def add_rating_tables(self, fitter: SampleFitter, model: str, duration: float) -> None:
        names = MODELS[model].posteriors
        if not (isinstance(fitter, UncertainFitter) and fitter.errors and names and model in fitter.settings.models):
            return
        key, interval = (self.record.station, model, duration), fitter.settings.interval
        periods = np.array(fitter.settings.return_periods)
        if exact := fitter.with_exact_rating.fit(model):
            sources = rating_results.rows_of_records(
                exact.curve, fitter.levels_by_record(names, periods), periods, interval
            )
            self.rows.add("interval_sources", key, sources)
        if model in fitter.drawn_ratings:
            self.rows.add("rating_factors", key, rating_results.factor_rows(fitter.drawn_ratings[model], interval))

    def extended_by_move3(self, years: FloodYears, duration: float) -> FloodYears:
        if (extension := self._extension(years, duration)) is None:
            return years
        try:
            added = move3(extension.relation, years, self.record.choice.extension_years)
        except NoExtensionError as reason:
            self._note(duration, Finding("not_extended.move3", neighbour=extension.neighbour, reason=str(reason)))
            return years
        self._add_extension(extension, duration, extension.finding([BULLETIN_17C], added))
        rows = zip(added.years, added.floods_m3s, added.neighbour_m3s, strict=True)
        self.rows.add("extended_years", (self.record.station, duration), rows)
        return years.with_gauged(added.years, added.floods_m3s)

    def _extension(self, years: FloodYears, duration: float) -> Extension | None:
        if (maxima := self.record.neighbour_maxima) is None:
            return None
        try:
            return Extension.of(years, duration, maxima, self.record.choice.min_correlation)
        except NoExtensionError as reason:
            neighbour = maxima["neighbour"].iloc[0]
            self._note(duration, Finding("not_extended.relation", neighbour=neighbour, reason=str(reason)))
            return None

    def _add_extension(self, extension: Extension, duration: float, finding: Finding) -> None:
        self.rows.add("extensions", (self.record.station, duration), [extension.row])
        self._note(duration, finding)
