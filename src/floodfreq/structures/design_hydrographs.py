"""The table `design_hydrographs` of one place."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from floodfreq.arrays import Floats
from floodfreq.errors import InputError, enumerate_some
from floodfreq.findings import Finding
from floodfreq.option_names import option
from floodfreq.structures.hydrographs import FROM_CURVES, balanced_hydrograph, scaled_hydrograph, usual_step
from floodfreq.structures.place import Place
from floodfreq.structures.shapes import DAY_H, Shape, largest_mean, steps_in

# The values of the column `method`.
BALANCED = "balanced"
SCALED = "scaled"
SIMULATED = "simulated"
_CLOSE_ENOUGH = 0.01


@dataclass(frozen=True)
class HydrographSettings:
    """As the keys of a study's section `hydrographs`. `shapes` are those of the user's file."""

    shapes: Sequence[Shape] = ()
    shape_count: int = 3
    shape_years: Sequence[int] = ()
    scale_duration: float | None = None
    step: float | None = None


class DesignHydrograph(NamedTuple):
    return_period: float
    shape: str
    method: str
    step_h: float
    flows_m3s: Floats

    @property
    def hours(self) -> Floats:
        return self.step_h * np.arange(self.flows_m3s.size)

    def rows(self, place: str) -> pd.DataFrame:
        keys = {"station": place, "return_period": self.return_period, "shape": self.shape}
        return pd.DataFrame(keys | {"hour": self.hours, "discharge_m3s": self.flows_m3s, "method": self.method})


def design_hydrographs(
    place: Place, periods: Sequence[float], settings: HydrographSettings
) -> tuple[list[DesignHydrograph], list[Finding]]:
    """One for each return period and shape, and what a reader should know of them."""
    place.require_whole_curves()
    durations = place.durations
    if settings.scale_duration is not None:
        durations = [require_duration(place, settings.scale_duration, "scale_duration")]
    shapes = list(settings.shapes) or _observed_shapes(place, settings)
    step_h = settings.step or usual_step(durations, shapes)
    hydrographs = []
    for period in periods:
        floods = place.floods_at(period)
        if settings.scale_duration is not None:
            (duration,) = durations
            for shape in shapes:
                flows = scaled_hydrograph(floods[duration], duration, shape, step_h)
                hydrographs.append(DesignHydrograph(period, shape.name, SCALED, step_h, flows))
        else:
            hydrographs += [balanced_at(place, period, shape, step_h) for shape in shapes]
            if not shapes:
                hydrographs.append(balanced_at(place, period, None, step_h))
    findings = [*_on_the_method(place, shapes, durations, step_h, settings), *misses(place, hydrographs, durations)]
    return hydrographs, [finding.at(place.name) for finding in findings]


def balanced_at(place: Place, period: float, shape: Shape | None, step_h: float) -> DesignHydrograph:
    if shape is None and len(place.durations) < 2:
        raise InputError(
            f"{place.name} has floods of one duration and no observed hydrograph, which leaves their shape open. Give "
            f"a file of hydrographs with {option('shapes')}, or a record, or maxima of several durations."
        )
    flows = balanced_hydrograph(place.floods_at(period), shape, step_h)
    return DesignHydrograph(period, FROM_CURVES if shape is None else shape.name, BALANCED, step_h, flows)


def require_duration(place: Place, duration_h: float, name: str) -> float:
    """`name` is the option that gave it."""
    if duration_h not in place.curves:
        listed = enumerate_some((f"{duration:g}" for duration in place.durations), 12)
        raise InputError(
            f"{option(name)} is {duration_h:g} h, and {place.name} has floods of {listed} h. Choose one of them, or "
            f"add it to {option('durations')}. Days are written as in 3d."
        )
    return duration_h


def _observed_shapes(place: Place, settings: HydrographSettings) -> list[Shape]:
    def shapes_of(count: int, years: Sequence[int] = ()) -> list[Shape]:
        if settings.scale_duration is None:
            return place.shapes_to_balance(count, years)
        return place.observed_shapes(settings.scale_duration, 2 * settings.scale_duration, count, years)

    if lacking := [year for year in settings.shape_years if not shapes_of(1, [year])]:
        raise InputError(
            f"{option('shape_years')} has {lacking[0]}, but the record of {place.name} has no whole flood of that "
            "year in use. Choose a year of its annual maxima, with no gap near the flood."
        )
    shapes = shapes_of(settings.shape_count, settings.shape_years)
    if settings.scale_duration is not None and not shapes:
        raise InputError(
            f"{option('scale_duration')} scales an observed flood, and there is none at {place.name}. Give a record, "
            f"or a file of hydrographs with {option('shapes')}."
        )
    return shapes


def _on_the_method(
    place: Place, shapes: Sequence[Shape], durations: Sequence[float], step_h: float, settings: HydrographSettings
) -> Iterator[Finding]:
    names = [shape.name for shape in shapes]
    if settings.scale_duration is not None:
        yield Finding("hydrographs.scaled", shapes=names, hours=durations[0], step_h=step_h)
    else:
        case = "balanced" if shapes else "from_curves"
        yield Finding(f"hydrographs.{case}", shapes=names, durations=durations, step_h=step_h)
    if not shapes and settings.shape_count and place.inflow is not None:
        yield Finding("no_whole_floods")
    if durations[0] >= DAY_H > step_h and all(shape.is_daily for shape in shapes):
        yield Finding("peak_unknown", hours=DAY_H if shapes else durations[0])
    if uneven := [duration for duration in durations if not _is_shown(duration, durations, step_h)]:
        yield Finding("step_hides_durations", durations=uneven, step_h=step_h)


def _is_shown(duration_h: float, durations: Sequence[float], step_h: float) -> bool:
    """Whether it is a whole number of steps, with ordinates of its own."""
    steps = steps_in(duration_h, step_h)
    is_whole = duration_h == 0 or abs(steps * step_h / duration_h - 1) < _CLOSE_ENOUGH / 2
    return is_whole and (steps > 1 or duration_h == durations[0])


def misses(place: Place, hydrographs: Sequence[DesignHydrograph], durations: Sequence[float]) -> Iterator[Finding]:
    """A finding if any hydrograph misses the flood of a duration that its step can show."""
    errors: list[dict[str, Any]] = []
    for period, shape, _, step_h, flows in hydrographs:
        at_period = place.floods_at(period)
        for duration in durations:
            if _is_shown(duration, durations, step_h) and at_period[duration] > 0:
                error = largest_mean(flows, step_h, duration) / at_period[duration] - 1
                errors.append({"error": error, "period": period, "shape": shape, "hours": duration})
    if missed := [error for error in errors if abs(error["error"]) > _CLOSE_ENOUGH]:
        periods = sorted({error["period"] for error in missed})
        yield Finding("not_balanced", periods=periods, **max(missed, key=lambda error: abs(error["error"])))


def simulated_hydrographs(place: Place) -> list[DesignHydrograph]:
    return [
        DesignHydrograph(period, shape.name, SIMULATED, shape.step_h, shape.flows_m3s)
        for period, shapes in place.simulated.items()
        for shape in shapes
    ]
