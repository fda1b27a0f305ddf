"""What the functions return: a dict of tables that has the curves too, and can draw and show itself."""

import functools
import html
import os
import warnings
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from floodfreq.api.curve import Curve
from floodfreq.api.inputs import File
from floodfreq.curves.table import RECOMMENDED, SITE, STATION, curve_in, curves_of_places
from floodfreq.design.columns import LABEL
from floodfreq.errors import FloodfreqWarning, InputError, enumerate_some, suggest
from floodfreq.findings import Finding, in_order_of_telling
from floodfreq.findings.severities import SERIOUS
from floodfreq.pipeline.memory.outcome import Outcome
from floodfreq.waiting import end_wait

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LEADING_TABLES = (
    "reservoir_levels",
    "routed_peaks",
    "site_predictions",
    "flood_rarity",
    "return_levels",
    "cv_scores",
    "annual_maxima",
    "catchments",
)
_MOST_ROWS = 30
_MOST_REMARKS = 8
# With more, a plot shows the recommended curves alone.
_MOST_PLOTTED = 12


class Results(dict[str, pd.DataFrame]):
    """A dict of pandas tables by name, with the whole curves behind them.

    In a notebook it shows its main table and what screening found.
    """

    # A study's curves are opened, and a prediction's tabulated, only when they are first wanted.
    _curves: pd.DataFrame | Callable[[], pd.DataFrame] | None = None
    _models: Sequence[Any] | Path = ()
    # What the user called a station that is named otherwise in the tables.
    _titles: dict[str, str] | None = None

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_curves": self._all_curves()}

    def _all_curves(self) -> pd.DataFrame:
        if callable(self._curves):
            self._curves = self._curves()
        return pd.DataFrame() if self._curves is None else self._curves

    def curve(self, station: str | None = None, duration: float | None = None, model: str | None = None) -> Curve:
        """One whole frequency curve.

        Parameters
        ----------
        station : str, optional
            The station, or the site by its `site_label`. Default: the first, with a warning if there are several.
        duration : float, optional
            In hours. Default: the shortest, with a warning if there are several.
        model : str, optional
            One of the fitted models. Default: the recommended curve, which is that of the table `design_floods`, or
            at an ungauged site that of `design_m3s`.

        Returns
        -------
        Curve

        Raises
        ------
        InputError
            If the results have no such curve.
        """
        curves = self._all_curves()
        if curves.empty:
            raise InputError("These results have no curves. They come from fit, predict and read_results.")
        of_model = rows_with(self._at_place(curves, station), model=model or RECOMMENDED)
        chosen = rows_with(of_model, duration_h=duration).sort_values("duration_h", kind="stable")
        row = next(chosen.itertuples())
        if row.unit != "m3s":
            raise InputError(f"The site {row.station} has no area_km2, which a curve in m³/s needs. Add it.")
        has_other_stations = station is None and curves["station"].nunique() > 1
        if has_other_stations or len(chosen) > 1:
            text = (
                f"This is the curve of {row.station} at {row.duration_h:g} h. Choose another with station and duration."
            )
            warnings.warn(text, FloodfreqWarning, stacklevel=2)
        is_longer = (of_model["duration_h"] > row.duration_h) & (row.model == RECOMMENDED and row.place == STATION)
        longer = [curve_in(other) for other in of_model[is_longer].itertuples()]
        return Curve(row.station, row.model, row.duration_h, curve_in(row), longer)

    def _at_place(self, curves: pd.DataFrame, station: str | None) -> pd.DataFrame:
        """A gauge goes before a site of the same name."""
        curves = curves.sort_values("place", key=lambda places: places == SITE, kind="stable")
        by_title = {title: name for name, title in (self._titles or {}).items()}
        name = curves["station"].iloc[0] if station is None else by_title.get(station, str(station))
        named = rows_with(curves, station=name)
        return named[named["place"] == named["place"].iloc[0]]

    def plot(
        self,
        station: str | None = None,
        duration: float | None = None,
        model: str | None = None,
        ax: "Axes | None" = None,
        log: bool | None = None,
    ) -> "Axes":
        """Draw the frequency curves with their intervals, the observed and historical floods, and any thresholds.

        Results without curves draw their annual maxima in time, or their cross-validation.

        Parameters
        ----------
        station : str, optional
            The station or site. Default: the first.
        duration : float, optional
            In hours. Default: all durations.
        model : str, optional
            One of the fitted models, or `recommended`. Default: all, or the recommended curves if there are over 12.
        ax : matplotlib.axes.Axes, optional
            Default: those of a new figure.
        log : bool, optional
            Whether the axis of discharge is logarithmic. Default: where the rarest flood is over 20 times the median.

        Returns
        -------
        matplotlib.axes.Axes
        """
        from floodfreq.report.notebook_curves import draw_curves
        from floodfreq.report.notebook_tables import draw_held_out, draw_maxima

        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots(layout="constrained")[1]
        if len(self._all_curves()):
            curves = self._to_plot(rows_with(self._at_place(self._all_curves(), station), duration_h=duration), model)
            station = curves["station"].iloc[0]
            draw_curves(ax, curves, self, log)
        elif "cv_predictions" in self:
            draw_held_out(ax, rows_with(self["cv_predictions"], station=station, duration_h=duration, model=model))
        elif len(self.get("annual_maxima", ())):
            station = station or self["annual_maxima"]["station"].iloc[0]
            draw_maxima(ax, rows_with(self["annual_maxima"], station=station, duration_h=duration), bool(log))
        else:
            raise InputError(
                "There is nothing to draw. Fit a region with cross_validate=True, or draw its predictions."
            )
        if station is not None:
            ax.set_title((self._titles or {}).get(station, station), loc="left", parse_math=False)
        ax.grid(color="#e6e6e6")
        ax.set_axisbelow(True)
        ax.legend(loc="upper left", edgecolor="none", framealpha=0.9)
        return ax

    def _to_plot(self, curves: pd.DataFrame, model: str | None) -> pd.DataFrame:
        curves = curves.drop_duplicates(["model", "duration_h"])
        if model is not None:
            return rows_with(curves, model=model)
        is_recommended = curves["model"] == RECOMMENDED
        if (~is_recommended).sum() > _MOST_PLOTTED and is_recommended.any():
            return curves[is_recommended]
        # A recommended curve that is one of the models' would only hide it.
        is_a_copy = is_recommended & curves["levels"].isin(curves.loc[~is_recommended, "levels"])
        return curves[~is_a_copy]

    def _leading(self) -> str | None:
        return next((name for name in _LEADING_TABLES if name in self), None)

    def _remarks(self) -> list[str]:
        if "screening" not in self:
            return list(self.get("site_notes", {"note": []})["note"][:_MOST_REMARKS])
        by_code = dict(list(self["screening"].groupby("finding")))
        return [
            _summary(code, by_code[code]["station"], by_code[code]["year"].dropna(), by_code[code]["detail"].iloc[0])
            for code in in_order_of_telling(by_code)
        ]

    def __repr__(self) -> str:
        table = ""
        if name := self._leading():
            table = _design_first(self[name]).to_string(index=False, max_rows=_MOST_ROWS, float_format="{:.4g}".format)
        return "\n".join([table, *self._remarks(), f"Tables: {', '.join(self)}"])

    def _repr_html_(self) -> str:
        table = ""
        if name := self._leading():
            table = _design_first(self[name]).to_html(index=False, max_rows=_MOST_ROWS, float_format="{:,.4g}".format)
        remarks = "".join(f"<li>{html.escape(text)}</li>" for text in self._remarks())
        return f"<strong>{name}</strong>{table}<ul>{remarks}</ul><p>Tables: {html.escape(', '.join(self))}</p>"


def _design_first(table: pd.DataFrame) -> pd.DataFrame:
    """For reading: the design floods of ungauged sites, which end their table, come before the estimates."""
    if LABEL not in table:
        return table
    leading = [LABEL, "duration_h", "return_period", *sorted(table.filter(regex="^design_(?!volume)"), reverse=True)]
    return table[[*leading, *table.columns.drop([*leading, "site"])]]


def read_results(results: File) -> Results:
    """Open a finished study, as the same kind of result that `fit` gives.

    Parameters
    ----------
    results : File
        The study's results folder. One of release 0.2.0 or earlier has its curves only between the return periods of
        its tables, and no draws.

    Returns
    -------
    Results
        Every table in the folder's `tables`, and the curves of all stations and sites. `predict` takes it too.

    Raises
    ------
    InputError
        If the folder holds no results, or they are damaged.
    """
    from floodfreq.study.store.finished import stored_curves, stored_tables

    path = Path(results).expanduser()
    opened = Results(stored_tables(path))
    # At once, so that a later run of the study cannot give these tables other curves.
    opened._curves = stored_curves(path, opened)
    opened._models = path.absolute()
    return opened


def rows_with(table: pd.DataFrame, **wanted: object) -> pd.DataFrame:
    """The rows with these values. None stands for any."""
    for column, value in wanted.items():
        if value is None:
            continue
        is_wanted = table[column] == value
        if not is_wanted.any():
            known = [f"{each:g}" if isinstance(each, float) else each for each in table[column].unique()]
            raise InputError(f"The results have no {column.removesuffix('_h')} {value}. {suggest(str(value), known)}")
        table = table[is_wanted]
    return table


def models_of(results: File | Results) -> Sequence[Any]:
    """The stored regional models of a fitted region, of an opened study, in a folder, or of a ready-made region."""
    from floodfreq.study.ready.finding import models_named

    source = results._models if isinstance(results, Results) else results
    if isinstance(source, str | os.PathLike):
        return models_named(Path(source))
    if not isinstance(results, Results) or not source:
        raise InputError("Give what fit_region returned, or the results folder of a finished study.")
    return source


def results_of(outcome: Outcome, data: object = None, station: str | None = None) -> Results:
    """Warns the caller of the public function. A Series of `data` lends its name to the plot."""
    results = Results({name: outcome.in_output_unit(name) for name in outcome.tables})
    results._curves = functools.partial(_curves_of, outcome.curves, outcome.site_curves)
    if isinstance(data, pd.Series) and data.name is not None and station is None:
        results._titles = {"data": str(data.name)}
    if "transfers" in results:
        results._titles = dict(results["transfers"][["station", "site"]].to_numpy())
    warn_of(outcome, stacklevel=4)
    return results


def _curves_of(station_curves: pd.DataFrame, site_curves: Callable[[], pd.DataFrame]) -> pd.DataFrame:
    return curves_of_places(station_curves, site_curves())


def _summary(code: str, stations: Sequence[str], years: Sequence[int], first_detail: str) -> str:
    when = f" in {enumerate_some(dict.fromkeys(map(int, years)))}" if len(years) else ""
    more = f" The table screening has {len(stations) - 1:,} more." if len(stations) > 1 else ""
    where = f" at {enumerate_some(dict.fromkeys(stations))}" if any(stations) else ""
    return f"{code}{where}{when}: {first_detail}{more}"


def warn_of(outcome: Outcome, stacklevel: int) -> None:
    """One warning for each option that had no effect, and for each kind of finding that changes the answer."""
    texts = []
    by_code: dict[str, list[Finding]] = defaultdict(list)
    for finding in outcome.findings(SERIOUS):
        by_code[finding.code].append(finding)
    for code in in_order_of_telling(by_code):
        findings = by_code[code]
        if "site_notes" in outcome.tables:
            texts += [finding.detail for finding in findings[:_MOST_REMARKS]]
        else:
            years = [finding.year for finding in findings if finding.year is not None]
            texts.append(_summary(code, [finding.station for finding in findings], years, findings[0].detail))
    end_wait()
    for text in [*texts, *(unused.sentence for unused in outcome.unused)]:
        warnings.warn(text, FloodfreqWarning, stacklevel=stacklevel)
