"""The work that a study needs, and what it will publish. The rules are made from this."""

from pathlib import Path
from typing import Any

from pydantic import BaseModel

from floodfreq.study import branches, folder
from floodfreq.study.batches import Batch
from floodfreq.study.datasets.registry import DATASETS, Dataset
from floodfreq.study.installation import versions
from floodfreq.study.paths import InputFile
from floodfreq.study.schema import Study


class Checksum(BaseModel):
    file: str
    sha256: str
    credit: str = ""


class Plan(BaseModel):
    study: Study
    results: Path
    batches: dict[str, Batch]
    catchments: InputFile | None
    folds: InputFile | None
    sites: InputFile | None
    seasonal_files: dict[str, list[InputFile]]
    simulated: list[branches.Site]
    paired: list[branches.Site]
    checksums: list[Checksum]
    notes: list[str]
    has_qdf: bool
    stations: int

    @property
    def dataset(self) -> Dataset | None:
        return DATASETS.get(self.study.dataset or "")

    @property
    def stages(self) -> list[str]:
        has: dict[str, object] = {
            "every": True,
            "sites": self.batches,
            "qdf": self.has_qdf,
            "simulation": self.simulated,
        }
        has |= {"bivariate": self.paired, "levels": self.batches or self.simulated}
        if regional := self.study.regional:
            has |= dict.fromkeys(("regional", *regional.models), True)
            has |= {"map": regional.coordinates, "selection": regional.has_selection, "seasons": regional.seasons}
            has |= {"model_pairs": len(regional.models) > 1, "hierarchical": regional.hierarchical_models}
            has |= {"ungauged": self.sites, "effect_maps": regional.hierarchical_models and regional.coordinates}
        return [name for name in folder.STAGES if has.get(name)]

    @property
    def tables(self) -> list[str]:
        return [name for stage in self.stages for name in folder.STAGES[stage].tables]

    @property
    def figures(self) -> list[str]:
        names = [name for stage in self.stages for name in folder.STAGES[stage].figures]
        return names + list(self.station_figures)

    @property
    def station_figures(self) -> dict[str, str]:
        """Each figure of one station alone, and that station."""
        extracted = self.study.bivariate.stations if self.study.bivariate else ()
        return {f"{folder.STATION_FIGURE}-{number}": station for number, station in enumerate(extracted, 1)}

    @property
    def outputs(self) -> list[str]:
        """All that the study publishes, relative to its folder."""
        models = self.study.regional.models if self.study.regional else ()
        files = [*map(folder.table_path, self.tables), *map(folder.figure_path, self.figures)]
        return [folder.REPORT, folder.CHANGES, *files, *map(folder.model_path, models)]

    def settings(self, *keys: str) -> dict[str, Any]:
        """The keys that a rule depends on. Snakemake reruns the rule when one of them changes."""
        return self.study.model_dump(mode="json", include=set(keys))

    def figure_context(self) -> dict[str, Any]:
        return {
            "synthetic": bool(self.dataset and self.dataset.synthetic),
            "interval": self.study.interval,
            "station_figures": self.station_figures,
            "coordinates": self.study.regional and self.study.regional.coordinates,
        }

    def page_context(self) -> dict[str, Any]:
        report = self.study.report
        return (
            self.figure_context()
            | report.model_dump()
            | {
                "title": report.title or self.study.name,
                "notes": self.notes,
                "checksums": [checksum.model_dump() for checksum in self.checksums],
                "settings": self.study.model_dump(mode="json", exclude={"report"}, exclude_none=True),
                "versions": versions(),
            }
        )
