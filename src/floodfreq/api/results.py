"""What the functions return: a dict of tables that can draw and show itself."""

import html
import warnings
from typing import TYPE_CHECKING

import pandas as pd

from floodfreq.atsite.design.cautions import CAUTIONS
from floodfreq.errors import FloodfreqWarning, enumerate_some

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Besides the cautions, these leave out or alter floods. A short record only widens the interval, which shows it.
_WARNED = {
    *CAUTIONS,
    *"set_aside year_dropped rejected dam_failure history_assumed sources_disagree no_maximum".split(),
} - {"short_record"}
_LEADING_TABLES = ("site_predictions", "flood_rarity", "return_levels", "cv_scores", "annual_maxima", "catchments")
_MOST_ROWS, _MOST_REMARKS = 30, 8


class Results(dict[str, pd.DataFrame]):
    """A dict of pandas tables by name. In a notebook it shows its main table and what screening found."""

    def plot(
        self,
        station: str | None = None,
        duration: float | None = None,
        model: str | None = None,
        ax: "Axes | None" = None,
    ) -> "Axes":
        """Draw the frequency curves with their intervals and the observed floods, or else the annual maxima in time.

        Args:
            station: The station or site. The first by default.
            duration: In hours. All durations by default.
            model: One of the fitted models. All by default.
            ax: The Matplotlib axes to draw on. By default those of a new figure.

        Returns:
            The axes.
        """
        from floodfreq.report.notebook import draw_results

        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots(layout="constrained")[1]
        draw_results(ax, self, station, duration, model)
        return ax

    def _leading(self) -> str | None:
        return next((name for name in _LEADING_TABLES if name in self), None)

    def _remarks(self) -> list[str]:
        if "site_notes" in self:
            return list(self["site_notes"]["note"][:_MOST_REMARKS])
        findings = self.get("screening", pd.DataFrame(columns=["finding"]))
        return [_summary(kind, rows) for kind, rows in findings.groupby("finding")]

    def __repr__(self) -> str:
        table = (
            self[name].to_string(index=False, max_rows=_MOST_ROWS, float_format="{:.4g}".format)
            if (name := self._leading())
            else ""
        )
        return "\n".join([table, *self._remarks(), f"Tables: {', '.join(self)}"])

    def _repr_html_(self) -> str:
        table = (
            self[name].to_html(index=False, max_rows=_MOST_ROWS, float_format="{:,.4g}".format)
            if (name := self._leading())
            else ""
        )
        remarks = "".join(f"<li>{html.escape(text)}</li>" for text in self._remarks())
        return f"<strong>{name}</strong>{table}<ul>{remarks}</ul><p>Tables: {html.escape(', '.join(self))}</p>"


def _summary(kind: str, rows: pd.DataFrame) -> str:
    years = rows["year"].dropna().unique()
    when = f" in {enumerate_some(years.astype(int).tolist())}" if len(years) else ""
    more = f" The table screening has {len(rows) - 1:,} more." if len(rows) > 1 else ""
    return f"{kind} at {enumerate_some(rows['station'].unique())}{when}: {rows['detail'].iloc[0]}{more}"


def warn_of_findings(results: Results, stacklevel: int = 3) -> None:
    """One warning for each kind of finding that changes the answer, and one for sites that are left out or unusual."""
    texts = []
    if "screening" in results:
        texts = [_summary(kind, rows) for kind, rows in results["screening"].groupby("finding") if kind in _WARNED]
    if "site_notes" in results:
        notes = results["site_notes"]["note"]
        texts = list(
            notes[notes.str.contains("is not predicted|^Outside the range|descriptors are missing|are synthetic")][
                :_MOST_REMARKS
            ]
        )
    for text in texts:
        warnings.warn(text, FloodfreqWarning, stacklevel=stacklevel)
