"""What is known of floods besides the gauged annual maxima: the `history` table (Stedinger and Cohn 1986)."""

import pandas as pd

from floodfreq.frames import typed_table
from floodfreq.samples.choices import RecordChoices

# A row is one flood between its bounds, in one of its years; or else a period in which every flood above the
# threshold is listed. A flood of a single year takes the place of that year's gauged maximum. In a period
# with a ceiling, no flood above that could be measured.
HISTORY_TYPES = {
    "station": "str",
    "first_year": "int64",
    "last_year": "int64",
    "lower_m3s": float,
    "upper_m3s": float,
    "threshold_m3s": float,
    "duration_h": float,
    "ceiling_m3s": float,
}


def history_table(parts: list[pd.DataFrame]) -> pd.DataFrame:
    """These rows in one table, with the columns that they lack left empty."""
    filled = [part.reindex(columns=list(HISTORY_TYPES)).astype(HISTORY_TYPES) for part in parts if len(part)]
    return pd.concat(filled, ignore_index=True) if filled else typed_table([], HISTORY_TYPES)


def without_seasons(history: pd.DataFrame, choices: RecordChoices) -> pd.DataFrame:
    """A history does not say in which season its floods came, so a station with a season cannot use it."""
    if history.empty:
        return history
    return history[[choices.at(station).season is None for station in history["station"]]]
