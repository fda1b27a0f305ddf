"""The commands `floodfreq hydrograph`, `route` and `reservoir` as functions."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pandas as pd

from floodfreq.api.documentation import with_documented_options
from floodfreq.api.functions import FIT_INPUTS, fit_inputs
from floodfreq.api.inputs import Data, Durations, File, Numbers, Table, discharge_origins, given_options, table_origin
from floodfreq.api.results import Results, results_of
from floodfreq.option_names import naming_options
from floodfreq.options.naming import as_keyword
from floodfreq.pipeline.memory.outcome import Outcome
from floodfreq.waiting import waiting

# The keywords that take a table.
_TABLES = ("reservoir", "shapes", "levels", "seasonality", "parameters")


@with_documented_options
def hydrograph(
    files: Data | None = None,
    *,
    place: str | Sequence[str] | None = None,
    shapes: Table | None = None,
    shape_count: int | None = None,
    shape_years: Numbers | None = None,
    scale_duration: float | str | None = None,
    step: float | str | None = None,
    durations: Durations | None = None,
    return_periods: Numbers | None = None,
    model: str | Sequence[str] | None = None,
    climate_factor: float | str | Mapping[float, float] | None = None,
    area: float | None = None,
    site_area: float | None = None,
    regional: File | Results | None = None,
    site: Table | None = None,
    at: Numbers | None = None,
    unit: str | None = None,
    output_unit: str | None = None,
    **fit_keywords: Any,
) -> Results:
    """Make design hydrographs whose largest mean flows are the design floods of every duration.

    Parameters
    ----------
    files : Data, optional
        Anything that `fit` takes. Leave it out for an ungauged site, and give `regional`.
    {options}
    **fit_keywords
        Any other keyword of `fit`, such as `history` or `year_start`.

    Returns
    -------
    Results
        All that `fit` gives, and the table `design_hydrographs`: station, return_period, shape, hour, discharge_m3s,
        method. A climate allowance adds `climate_factor` and `climate_discharge_m3s`.

    Raises
    ------
    InputError
        If the data or a keyword cannot be used. The message gives the remedy.

    Examples
    --------
    >>> import pandas as pd
    >>> import floodfreq
    >>> peaks = pd.Series([212, 305, 178, 260, 341, 199, 287, 230, 412, 251, 190, 276], range(2001, 2013))
    >>> maxima = pd.DataFrame({"1d_m3s": peaks, "3d_m3s": 0.6 * peaks}).rename_axis("year")
    >>> result = floodfreq.hydrograph(maxima, model="gumbel", return_periods=[100])
    >>> flow = result["design_hydrographs"]["discharge_m3s"]
    >>> round(flow.rolling(72).mean().max()), round(result.curve(duration=72).level(100))
    (266, 266)
    """
    arguments = dict(locals())
    from floodfreq.pipeline.memory.structures import make_hydrographs

    with naming_options(as_keyword), waiting():
        return results_of(_outcome_of(make_hydrographs, arguments))


@with_documented_options
def reservoir(
    files: Data | None = None,
    reservoir: Table | None = None,
    *,
    place: str | None = None,
    start_level: float | str | None = None,
    levels: Table | pd.Series | None = None,
    seasonality: Table | pd.Series | None = None,
    shapes: Table | None = None,
    shape_count: int | None = None,
    critical_duration: float | str | None = None,
    parameters: Table | None = None,
    named_levels: Mapping[str, float | str] | str | None = None,
    design_life: int | None = None,
    durations: Durations | None = None,
    return_periods: Numbers | None = None,
    interval: float | None = None,
    model: str | Sequence[str] | None = None,
    climate_factor: float | str | Mapping[float, float] | None = None,
    area: float | None = None,
    site_area: float | None = None,
    regional: File | Results | None = None,
    site: Table | None = None,
    at: Numbers | None = None,
    unit: str | None = None,
    output_unit: str | None = None,
    **fit_keywords: Any,
) -> Results:
    """Find how often a reservoir reaches each level and outflow, from a record of its inflow.

    Parameters
    ----------
    files : Data, optional
        Anything that `fit` takes. Leave it out with `parameters`, or for an ungauged site with `regional`.
    {options}
    **fit_keywords
        Any other keyword of `fit`, such as `history` or `year_start`.

    Returns
    -------
    Results
        All that `fit` gives, and these tables among others:

        - `reservoir_levels`: station, return_period, level_m, lower_m, upper_m, outflow_m3s, lower_m3s, upper_m3s,
          cautions, and the predictive and the balanced hydrograph's level and outflow. A level above the reservoir's
          table is NaN.
        - `level_chances`: the annual chance of each named level, and its chance in the design life.
        - `reservoir_checks`: the curve beside the routed record.

    Raises
    ------
    InputError
        If the data or a keyword cannot be used. The message gives the remedy.

    Examples
    --------
    A pool of 10 km² that lets nothing out takes a day's flood of 100 m³/s with a rise of 0.86 m.

    >>> import pandas as pd
    >>> import floodfreq
    >>> pool = pd.DataFrame({"level_m": [50, 60], "area_km2": 10, "outflow_m3s": 0})
    >>> curve = pd.DataFrame({"mean_log10_m3s": [2.0], "sd_log10": 0.2, "skew_log10": 0, "duration_days": 1})
    >>> hourly = pd.DataFrame({"hour": range(25), "discharge_m3s": [12 - abs(hour - 12) for hour in range(25)]})
    >>> result = floodfreq.reservoir(reservoir=pool, parameters=curve, shapes=hourly, start_level=50, return_periods=2)
    >>> round(result["reservoir_levels"]["level_m"].item(), 2)
    50.86
    """
    arguments = dict(locals())
    from floodfreq.pipeline.memory.structures import assess_reservoir

    with naming_options(as_keyword), waiting():
        return results_of(_outcome_of(assess_reservoir, arguments))


@with_documented_options
def route(
    hydrograph: Table | pd.Series,
    reservoir: Table,
    *,
    start_level: float | str | None = None,
    step: float | str | None = None,
    unit: str | None = None,
    column: str | int | Sequence[str | int] | None = None,
    header_row: int | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    output_unit: str | None = None,
) -> Results:
    """Route a hydrograph, or each of several, through a reservoir as a level pool.

    Parameters
    ----------
    hydrograph : Table | pd.Series
        Times and flows, such as the table `design_hydrographs`.
    {options}

    Returns
    -------
    Results
        The table `routed`, with hour, inflow_m3s, outflow_m3s, level_m and storage_m3, and then the columns that name
        each hydrograph. `routed_peaks` has the highest of each.

    Raises
    ------
    InputError
        If the data or a keyword cannot be used, or every flood rises above the reservoir's table.

    Examples
    --------
    >>> import pandas as pd
    >>> import floodfreq
    >>> flood = pd.DataFrame({"hour": [0, 6, 18, 36], "inflow_m3s": [0, 90, 0, 0]})
    >>> pool = pd.DataFrame({"level_m": [100, 103], "storage_m3": [0, 3e6], "outflow_m3s": [0, 60]})
    >>> peaks = floodfreq.route(flood, pool)["routed_peaks"]
    >>> peaks[["inflow_m3s", "outflow_m3s", "level_m"]].round(1)
       inflow_m3s  outflow_m3s  level_m
    0        90.0         34.6    101.7
    """
    given = given_options(locals(), "hydrograph", "reservoir")
    from floodfreq.pipeline.memory.routing import route_hydrographs

    with naming_options(as_keyword), waiting():
        return results_of(route_hydrographs(_origin(hydrograph, "hydrograph"), _origin(reservoir, "reservoir"), given))


def _origin(table: Any, name: str) -> Any:
    if isinstance(table, pd.Series | pd.DataFrame) and isinstance(table.index, pd.DatetimeIndex):
        table = table.rename_axis("time")
    if isinstance(table, pd.Series) and table.name is None:
        table = table.rename("probability" if name == "seasonality" else "value")
    return table_origin(table, name, "month" if name == "seasonality" and isinstance(table, pd.Series) else None)


def _outcome_of(work: Callable[..., Outcome], arguments: dict[str, Any]) -> Outcome:
    arguments |= arguments.pop("fit_keywords")
    if "models" in arguments:
        arguments["study_keys"] = {"models": arguments.pop("models")}
    given = given_options(arguments, "files", "station", *FIT_INPUTS, *_TABLES)
    given |= {name: _origin(arguments[name], name) for name in _TABLES if arguments.get(name) is not None}
    data = arguments["files"]
    origins = () if data is None else discharge_origins(data, arguments.get("station"), "unit" in given)
    return work(origins, fit_inputs(arguments), given).at_site()
