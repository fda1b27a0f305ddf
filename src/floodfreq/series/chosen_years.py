"""The years that the engineer has chosen, and those that are set apart."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from floodfreq.arrays import Ints, Mask
from floodfreq.errors import InputError, year_spans
from floodfreq.findings import Finding
from floodfreq.samples.choices import RecordChoices, YearChoice
from floodfreq.samples.flood_years import is_numbered

_EVERY_SPAN = 1000
# These have a field `time`.
_ON_A_DAY = ("plateau.in_record",)


def in_chosen_years(table: pd.DataFrame, choices: RecordChoices) -> Mask:
    """Of a table with `station` and `year`."""
    is_kept = np.ones(len(table), dtype=bool)
    if any(choice.years.is_made for choice in choices.all):
        years = table["year"].to_numpy(dtype=int)
        for station, rows in table.groupby("station").indices.items():
            is_kept[rows] = choices.at(station).years.keeps(years[rows])
    return is_kept


def is_of_chosen_time(finding: Finding, choices: RecordChoices) -> bool:
    """What was found in a year that is left out, or on a day outside the season, does not bear on the floods."""
    choice = choices.at(finding.station)
    if finding.year is None:
        return True
    if (
        choice.season
        and finding.kind in _ON_A_DAY
        and not choice.season.holds(np.array(int(finding.fields["time"][5:7])))
    ):
        return False
    return not choice.years.is_made or bool(choice.years.keeps(np.array(finding.year)))


def split_by_choice(maxima: pd.DataFrame, choices: RecordChoices) -> tuple[pd.DataFrame, pd.DataFrame, list[Finding]]:
    """The annual maxima that are used, the table `excluded_years` of the others, and what was chosen."""
    findings: list[Finding] = []
    if any(choice.years.is_made for choice in choices.all):
        for station, years in maxima.groupby("station")["year"]:
            if (choice := choices.at(station).years).is_made:
                if is_numbered(years.to_numpy()):
                    raise InputError(f"Station {station}: its maxima have no years to choose. Add a column year.")
                findings += [finding.at(station) for finding in findings_on_choice(np.unique(years), choice)]
    is_kept = in_chosen_years(maxima, choices)
    excluded = maxima[~is_kept].reset_index(drop=True)
    reasons = pd.array([choices.at(station).years.reason for station in excluded["station"]], dtype="str")
    return maxima[is_kept], excluded.assign(reason=reasons), findings


def findings_on_choice(years: Ints, choice: YearChoice) -> Iterator[Finding]:
    """`years` are those of the whole record, in rising order."""
    is_kept = choice.keeps(years)
    if not is_kept.any():
        yield Finding("set_aside.no_chosen_years", first_year=years[0], last_year=years[-1])
    elif not is_kept.all():
        used, left_out = (year_spans(some, _EVERY_SPAN) for some in (years[is_kept], years[~is_kept]))
        yield Finding("years_chosen", used=used, left_out=left_out, reason=choice.reason)
    yield from (Finding("year_excluded", year=year, reason=choice.reason) for year in years[~is_kept])
    # Such a year is most likely mistyped, and the flood that was meant is then still in the fit.
    if absent := [first for first, last in choice.excluded if first == last and first not in years]:
        yield Finding("years_absent", years=absent)


def history_of_chosen_years(history: pd.DataFrame, choices: RecordChoices) -> pd.DataFrame:
    """Without the years that are not chosen, for the history that a file of peaks holds itself. Periods are cut."""
    if not any(choice.years.is_made for choice in choices.all):
        return history
    places, firsts, lasts = [], [], []
    for place, row in enumerate(history.itertuples()):
        years = np.arange(row.first_year, row.last_year + 1)
        years = years[choices.at(row.station).years.keeps(years)]
        runs = np.split(years, np.flatnonzero(np.diff(years) > 1) + 1) if years.size else []
        # One flood in an unknown year must stay one flood.
        for run in runs[:1] if np.isnan(row.threshold_m3s) else runs:
            places.append(place)
            firsts.append(run[0])
            lasts.append(run[-1])
    return history.iloc[places].assign(first_year=np.array(firsts, int), last_year=np.array(lasts, int))
