"""The sections of the page, which the stages name."""

import pkgutil

from floodfreq.pipeline.stages.registry import all_stages
from floodfreq.report.section import Section

# The engineer's own places come first. The other sections follow in the order of their stages.
_LEADING = ("design-floods", "reservoirs", "design-hydrographs", "hydrograph", "stations", "ungauged")


def all_sections() -> list[Section]:
    named = [section for stage in all_stages() for section in stage.sections]
    sections = [pkgutil.resolve_name(section) if isinstance(section, str) else section() for section in named]
    return sorted(sections, key=lambda section: _LEADING.index(section.id) if section.id in _LEADING else len(_LEADING))
