"""Tables for a person at a terminal, and what the models add to them."""

import math
import sys

import pandas as pd

from floodfreq.atsite.rating.results import RATING
from floodfreq.cli.notes import MOST_STATIONS, note
from floodfreq.design.columns import LABEL, SEPARATOR
from floodfreq.design.headline import design_period
from floodfreq.errors import count_of, printable
from floodfreq.io.units import M3S, OUTPUT_UNITS, Unit, volume_unit_of
from floodfreq.report.style import chance_text, duration_label, period_label, three_digits, years_text

_RARITY = ["Return period (years)", "AEP"]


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


def show_grid(title: str, cells: pd.DataFrame) -> None:
    _show(printable(title), list(cells), cells.astype(str).map(printable).to_numpy().tolist())


def show(name: str, tables: dict[str, pd.DataFrame], interval: float, unit: Unit = M3S) -> None:
    """The table of this name, with what helps to read it."""
    if name == "annual_maxima":
        show_maxima(tables[name], unit)
    elif name == "flood_rarity":
        show_rarity(tables[name], interval, unit)
    else:
        show_levels(tables[name], interval, unit)
        show_goodness(tables["goodness_of_fit"])


def _place(station: object, floods: pd.DataFrame) -> str:
    return printable(f"Site {floods['site'].iloc[0]}") if "site" in floods else f"Station {station}"


def show_maxima(maxima: pd.DataFrame, unit: Unit = M3S) -> None:
    for (station, duration), station_maxima in maxima.groupby(["station", "duration_h"]):
        rows = [
            [str(row.year), three_digits(row.discharge_m3s / unit.factor), row.time]
            for row in station_maxima.itertuples()
        ]
        _show(f"Station {station}: annual maxima, {duration_label(duration)}", ["Year", unit.name, "Time"], rows)


def show_levels(levels: pd.DataFrame, interval: float, unit: Unit = M3S) -> None:
    for (station, duration, model), curve in levels.groupby(["station", "duration_h", "model"]):
        rows = [
            [
                f"{round(row.return_period, 3):,g}",
                chance_text(row.return_period),
                three_digits(row.estimate_m3s / unit.factor),
                f"{three_digits(row.lower_m3s / unit.factor)} – {three_digits(row.upper_m3s / unit.factor)}",
            ]
            for row in curve.itertuples()
        ]
        head = [*_RARITY, f"Flood ({unit.name})", f"{interval:.0%} interval"]
        if duration > 0 and levels["duration_h"].nunique() > 1:
            volume_unit = volume_unit_of(unit)
            head.append(f"Volume ({volume_unit.name})")
            for cells, volume in zip(rows, curve["volume_m3"], strict=True):
                cells.append(three_digits(volume / volume_unit.cubic_metres))
        if "climate_factor" in curve:
            head.append("With climate allowance")
            for cells, row in zip(rows, curve.itertuples(), strict=True):
                cells.append(f"{three_digits(row.climate_estimate_m3s / unit.factor)} (× {row.climate_factor:.3g})")
        _show(f"{_place(station, curve)}: return levels, {duration_label(duration)}, {model}", head, rows)


def show_rarity(rarity: pd.DataFrame, interval: float, unit: Unit = M3S) -> None:
    for (station, duration, model), floods in rarity.groupby(["station", "duration_h", "model"]):
        rows = [
            [
                f"{row.discharge_m3s / unit.factor:,g}",
                years_text(row.return_period),
                chance_text(row.return_period),
                f"{years_text(row.lower)} – {years_text(row.upper)}",
            ]
            for row in floods.itertuples()
        ]
        head = [f"Flood ({unit.name})", *_RARITY, f"{interval:.0%} interval (years)"]
        _show(f"{_place(station, floods)}: rarity of floods, {duration_label(duration)}, {model}", head, rows)


def show_goodness(goodness: pd.DataFrame) -> None:
    """Only where there are models to compare."""
    for (station, duration), fits in goodness.groupby(["station", "duration_h"]):
        if len(fits) > 1:
            rows = [[model, *map(three_digits, values)] for _, model, _, *values in fits.itertuples(index=False)]
            head = ["Model", "Anderson-Darling", "Upper tail", "Kolmogorov-Smirnov", "AIC"]
            _show(f"Station {station}: goodness of fit, {duration_label(duration)} (smaller is better)", head, rows)


def show_sites(table: pd.DataFrame, unit: Unit) -> None:
    for (site, duration), curve in table.groupby([LABEL, "duration_h"], sort=False):
        suffix, unit_name = (
            ("lskm2", "l/s/km²") if curve["design_m3s"].isna().any() else (OUTPUT_UNITS[unit], unit.name)
        )
        texts = curve.filter(regex=f"_{suffix}$").map(three_digits).rename(columns=lambda name: name.rpartition("_")[0])
        columns = {
            _RARITY[0]: curve["return_period"].map("{:,g}".format),
            _RARITY[1]: curve["return_period"].map(chance_text),
            "Design flood": texts["design"],
        }
        if "climate_design" in texts:
            columns["With climate allowance"] = texts["climate_design"]
        columns["Estimate"] = texts["estimate"]
        columns["Its interval"] = texts["lower"] + "–" + texts["upper"]
        title = f"Site {site}: floods in {unit_name}, {duration_label(duration)}, {curve['model'].iloc[0]}"
        _show(printable(title), list(columns), pd.DataFrame(columns).to_numpy().tolist())
        cautions = dict.fromkeys(curve["cautions"].str.split(SEPARATOR).explode())
        print(printable(f"Cautions: {SEPARATOR.join(cautions)}"), end="\n\n")


def write_bytes(text: str) -> None:
    """The same bytes in every locale."""
    sys.stdout.buffer.write(text.encode())
    sys.stdout.flush()


def show_qdf(tables: dict[str, pd.DataFrame]) -> None:
    """What the table of return levels cannot hold, on standard error."""
    ratios = tables["peak_ratios"].groupby(["station", "model"])
    for (station, model, fitted), parameters in tables["qdf_parameters"].groupby(["station", "model", "fit_durations"]):
        means = parameters.set_index("parameter")["mean"]
        text = f"{station}: {model} is fitted to {fitted} h."
        if "p_double_delta" in means:
            text += f" The probability of Double-Delta is {means['p_double_delta']:.2f}."
        if (station, model) in ratios.groups:
            rows = ratios.get_group((station, model)).itertuples()
            listed = ", ".join(f"{row.ratio:.2f} at {period_label(row.return_period)}" for row in rows)
            text += f" Peak ÷ 24 h flood: {listed}."
        note(text)


def show_bulletin17c(fits: pd.DataFrame, unit: Unit) -> None:
    """The moments in brief, on standard error."""
    for fit in fits.head(MOST_STATIONS).itertuples():
        note(
            f"{fit.station}: bulletin17c has {fit.years} years and {count_of(fit.low_outliers, 'low outlier')}. In "
            f"log₁₀ {unit.name}, the mean is {fit.mean_log10_m3s - math.log10(unit.factor):.4f} and the standard "
            f"deviation {fit.sd:.4f}. The {fit.skew_option} skew is {fit.skew:.3f}; the station's own has the mean "
            f"square error {fit.station_skew_mse:.3f}."
        )
    note("--table prints bulletin17c_fits, bulletin17c_flows, bulletin17c_low_outliers or bulletin17c_years.")


def show_design_life(design_life: pd.DataFrame, unit: Unit) -> None:
    """On standard error."""
    for (station, model, duration), floods in design_life.groupby(["station", "model", "duration_h"]):
        chances = ", ".join(
            f"{row.chance:.0%} for {three_digits(row.discharge_m3s / unit.factor)} {unit.name}"
            for row in floods.itertuples()
        )
        years = f"{floods['first_year'].iloc[0]}–{floods['last_year'].iloc[0]}"
        note(f"{station}: by {model}, {duration_label(duration)}, the chance of an exceedance in {years} is {chances}.")


def show_rating_shares(sources: pd.DataFrame) -> None:
    """On standard error, at the return period that is nearest to 100 years."""
    if sources.empty:
        return
    shares = sources[(sources["source"] == RATING) & (sources["return_period"] == design_period(sources))]
    for row in shares.head(MOST_STATIONS).itertuples():
        note(
            f"{row.station}: the rating makes {row.share:.0%} of the interval of {row.model} at "
            f"{period_label(row.return_period)}, {duration_label(row.duration_h)}."
        )
    note("--table interval_sources prints the interval that each source makes.")
