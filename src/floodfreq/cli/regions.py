"""`floodfreq regions`: what each ready-made region can do, and what it needs."""

import textwrap
from collections.abc import Iterator

from floodfreq.errors import InputError, suggest
from floodfreq.io.inputs.catchments import AREA
from floodfreq.pipeline.regions.reach import DEGREES
from floodfreq.report.descriptor_labels import described
from floodfreq.report.results import FigureContext
from floodfreq.report.style import duration_label, listed
from floodfreq.study.ready.registry import REGIONS, ReadyRegion

_WIDTH = 100
_OPENING = (
    "None of these regions is a national method, and none replaces one that is prescribed. A site needs its area and "
    "place, as in: floodfreq predict usa --area 25 --at -79.5,38.2. A table of sites may add any of the descriptors, "
    "under these names and in these units. The skill is that of gauges that were predicted as if they had no record."
)


def listing(name: str | None) -> str:
    if name is not None and name.lower() not in REGIONS:
        raise InputError(f"There is no ready-made region {name}. {suggest(name, REGIONS)}")
    regions = list(REGIONS.values()) if name is None else [REGIONS[name.lower()]]
    parts = [textwrap.fill(_OPENING, _WIDTH), *map(_summary, regions), *map(_descriptor_table, regions)]
    return "\n\n".join(parts) + "\n"


def _summary(region: ReadyRegion) -> str:
    lines = [f"{region.name}: {region.facts['stations']} gauges"]
    for title, text in _facts_in_words(region):
        lines.append(textwrap.fill(text, _WIDTH, initial_indent=f"  {title:12}", subsequent_indent=" " * 14))
    return "\n".join(lines)


def _facts_in_words(region: ReadyRegion) -> Iterator[tuple[str, str]]:
    facts = region.facts
    durations = listed(map(duration_label, facts["durations"]))
    area, east, north = (_span(facts["ranges"][name]) for name in (AREA, *DEGREES))
    yield "Use", region.stands_for
    yield "Durations", durations + (", and the peak by peak_from_daily" if region.derives_peaks else "")
    yield "Range", f"{area} km², at longitudes {east} and latitudes {north}."
    yield "", f"A site over {region.farthest_km:g} km from all gauges is refused."
    for number, (known, skill) in enumerate(facts["skill"].items()):
        text = (
            f"With {known}, the log of the median flood has an RMSE of {skill['log_rmse']:.2f}, and "
            f"{skill['coverage90']:.0%} of those floods lie in their 90% intervals. The 100-year design flood is "
            f"exceeded {skill['design_exceeded']:.1f} times in a hundred years."
        )
        yield "" if number else "Skill", text
    yield "Credit", region.credit


def _descriptor_table(region: ReadyRegion) -> str:
    context = FigureContext(descriptors=region.study().report.model_dump()["descriptors"])
    rows = [("Column", "Meaning", "Unit", "Range")]
    for name, limits in region.facts["ranges"].items():
        label = described(name, context)
        rows.append((name, label.meaning, label.unit, _span(limits)))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return "\n".join([f"The descriptors of {region.name}", *lines])


def _span(limits: list[float]) -> str:
    return " to ".join(f"{limit:,g}" for limit in limits)
