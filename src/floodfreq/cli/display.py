"""Tables for a person at a terminal, and the screening in brief."""

import itertools
import sys

import pandas as pd

from floodfreq.errors import count_of, enumerate_some, printable
from floodfreq.report.style import duration_label, three_digits

_MOST_STATIONS = 5


def _show(title: str, head: list[str], rows: list[list[str]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table

    console, table = Console(markup=False, highlight=False, emoji=False), Table(box=box.SIMPLE_HEAD)
    for name in head:
        table.add_column(name, justify="right", overflow="fold")
    for row in rows:
        table.add_row(*row)
    console.print(title, style="bold")
    console.print(table)


def show_maxima(maxima: pd.DataFrame) -> None:
    for (station, duration), own in maxima.groupby(["station", "duration_h"]):
        rows = [[str(row.year), three_digits(row.discharge_m3s), row.time] for row in own.itertuples()]
        _show(f"Station {station}: annual maxima, {duration_label(duration)}", ["Year", "m³/s", "Time"], rows)


def show_levels(levels: pd.DataFrame, interval: float) -> None:
    for (station, duration, model), own in levels.groupby(["station", "duration_h", "model"]):
        rows = [
            [
                f"{row.return_period:,g}",
                three_digits(row.estimate_m3s),
                f"{three_digits(row.lower_m3s)} – {three_digits(row.upper_m3s)}",
            ]
            for row in own.itertuples()
        ]
        head = ["Return period (years)", "Flood (m³/s)", f"{interval:.0%} interval"]
        _show(f"Station {station}: design floods, {duration_label(duration)}, {model}", head, rows)


def show_sites(table: pd.DataFrame) -> None:
    for (site, duration), own in table.groupby(["site", "duration_h"], sort=False):
        unit, label = ("lskm2", "l/s/km²") if own["estimate_m3s"].isna().any() else ("m3s", "m³/s")
        names = [name for name in ("estimate", "lower", "upper", "predictive") if f"{name}_{unit}" in own]
        floods = own[[f"{name}_{unit}" for name in names]].map(three_digits).to_numpy()
        rows = [[f"{period:,g}", *cells] for period, cells in zip(own["return_period"], floods, strict=True)]
        outside = f" (outside the stations' range in {flag})" if (flag := own["outside_range"].iloc[0]) else ""
        title = f"Site {site}: design floods in {label}, {duration_label(duration)}, {own['model'].iloc[0]}{outside}"
        _show(printable(title), ["Return period (years)", *(name.capitalize() for name in names)], rows)


def write_bytes(text: str) -> None:
    """The same bytes in every locale."""
    sys.stdout.buffer.write(text.encode())
    sys.stdout.flush()


def show_qdf(tables: dict[str, pd.DataFrame]) -> None:
    """What the table of return levels cannot hold, on standard error."""
    ratios = tables["peak_ratios"].groupby(["station", "model"])
    for (station, model, fitted), own in tables["qdf_parameters"].groupby(["station", "model", "fit_durations"]):
        means = own.set_index("parameter")["mean"]
        text = f"{station}: {model} is fitted to {fitted} h."
        if "p_double_delta" in means:
            text += f" The probability of Double-Delta is {means['p_double_delta']:.2f}."
        if (station, model) in ratios.groups:
            rows = ratios.get_group((station, model)).itertuples()
            text += (
                f" Peak ÷ 24 h flood: {', '.join(f'{row.ratio:.2f} at {row.return_period:g} years' for row in rows)}."
            )
        note(text)


def show_findings(screening: pd.DataFrame) -> None:
    """One line on standard error for each kind of finding at each station, with its years."""
    for finding, of_kind in screening.groupby("finding"):
        stations = list(of_kind.groupby("station"))
        label = finding.replace("_", " ")
        # A station that is set aside must always be named.
        shown = len(stations) if finding == "set_aside" else _MOST_STATIONS
        for station, own in stations[:shown]:
            for detail in own.loc[own["year"].isna(), "detail"]:
                note(f"{station}: {label}: {detail}")
            if len(dated := own.dropna(subset="year")):
                first = dated.iloc[0]
                example = first.detail if dated["detail"].nunique() == 1 else f"In {first.year}: {first.detail}"
                note(f"{station}: {label} in {_spans(dated['year'].unique().tolist())}. {example}")
        if len(stations) > shown:
            note(f"{label}: also at {count_of(len(stations) - shown, 'other station')}; --screening CSV lists all.")


def _spans(years: list[int]) -> str:
    runs = [[year for _, year in run] for _, run in itertools.groupby(enumerate(years), lambda p: p[1] - p[0])]
    return enumerate_some((f"{run[0]}–{run[-1]}" if len(run) > 1 else run[0] for run in runs), 12)


def note(text: str) -> None:
    print("Note:", printable(text), file=sys.stderr)
