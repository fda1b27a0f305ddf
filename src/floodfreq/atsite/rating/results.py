"""What an error of the rating curve did to a fit, as rows of result tables and as a finding."""

from collections.abc import Iterator, Sequence

import numpy as np

from floodfreq.arrays import Floats, Ints
from floodfreq.atsite.curves import Curve, central_bounds
from floodfreq.errors import year_spans
from floodfreq.findings import Finding
from floodfreq.samples.ratings import DrawnRatings, Ratings, RecordDraws

# After the station, the model and the duration.
COLUMNS = {
    "interval_sources": ["return_period", "source", "lower_m3s", "upper_m3s", "share"],
    "rating_factors": ["rating", "error", "factor", "lower", "upper"],
}
SAMPLING, RATING = "sampling", "rating"


def rows_of_records(at_face_value: Curve, by_record: Floats, periods: Floats, interval: float) -> Iterator[tuple]:
    """As `source_rows`. `by_record` is return periods × possible records, and has the most probable floods of each."""
    of_sampling = np.array(at_face_value.return_levels(periods, interval)[1:])
    return source_rows(periods, of_sampling, central_bounds(by_record, interval))


def source_rows(periods: Floats, of_sampling: Floats, of_rating: Floats) -> Iterator[tuple]:
    """The bounds that each source would give alone, and its share of their summed squared widths in logarithms."""
    bounds = np.array([of_sampling, of_rating])
    # A river that runs dry has bounds of zero.
    offset = 1e-3 * bounds[:, 1].max(axis=0) + 1e-300
    squares = np.log((bounds[:, 1] + offset) / (bounds[:, 0] + offset)) ** 2
    shares = squares / np.maximum(squares.sum(axis=0), 1e-300)
    for place, period in enumerate(periods):
        for row, source in enumerate((SAMPLING, RATING)):
            yield period, source, *bounds[row, :, place], shares[row, place]


def factor_rows(drawn: DrawnRatings, interval: float) -> Iterator[tuple]:
    """The posterior median and interval of each rating's factor."""
    factors = np.exp(drawn.log_factors.T)
    summaries = np.median(factors, axis=1), *central_bounds(factors, interval)
    return zip(drawn.ratings.names, drawn.ratings.errors, *summaries, strict=True)


def rating_finding(errors: Ratings | RecordDraws, years: Ints, models: Sequence[str]) -> Finding:
    """`years` are all of which a flood or a threshold is known."""
    if isinstance(errors, RecordDraws):
        exact_years = year_spans(np.setdiff1d(years, errors.years))
        return Finding("rating_error.draws", count=len(errors.ratios), exact_years=exact_years, models=models)
    holds = errors.rows_in(years)
    ratings = []
    for rating, error in enumerate(errors.errors):
        rows = errors.rating_of_row == rating
        is_held = holds[:, rows].any(axis=1)
        ratings.append([error, "" if is_held.all() else year_spans(years[is_held]), errors.above_m3s[rows].min()])
    exact_years = year_spans(years[~holds.any(axis=1)])
    return Finding("rating_error.factors", ratings=ratings, exact_years=exact_years, models=models)
