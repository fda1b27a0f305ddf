"""The inputs of the stages that take one catchment at a time."""

from collections.abc import Mapping
from pathlib import Path

from pydantic import BaseModel

from floodfreq.errors import InputError, suggest
from floodfreq.io.options import ReadOptions
from floodfreq.study.inventory import digest_of
from floodfreq.study.paths import InputFile, StudyPaths
from floodfreq.study.schema import Study
from floodfreq.study.simulation_keys import SERIES_KEYS

Records = Mapping[str, list[InputFile]]


class Site(BaseModel):
    """`files` are listed by their key in the study file."""

    name: str
    files: dict[str, list[InputFile]]
    area_km2: float | None = None

    @property
    def key(self) -> str:
        """Stands for the name in file names, whatever characters that has."""
        return digest_of(self.name)[:8]

    @property
    def paths_by_key(self) -> dict[str, list[str]]:
        return {key: [file.path for file in own] for key, own in self.files.items()}

    @property
    def paths(self) -> list[str]:
        return sorted({file.path for own in self.files.values() for file in own})


def simulated_sites(study: Study, paths: StudyPaths) -> list[Site]:
    """With the files that each catchment names itself."""
    return [
        Site(
            name=name,
            area_km2=section.area_km2,
            files={
                key: paths.each(f"simulation.catchments.{name}.{key}", getattr(section, key)) for key in SERIES_KEYS
            },
        )
        for name, section in (study.simulation.catchments if study.simulation else {}).items()
    ]


def complete_simulated(
    site: Site, study: Study, study_file: Path, records: Records, areas_km2: Mapping[str, float]
) -> Site:
    """With the study's own records and area, where the catchment gives none."""
    files = site.files | {"discharge": site.files["discharge"] or records.get(site.name, [])}
    section = study.simulation.catchments[site.name]  # type: ignore[union-attr]
    if not (area := site.area_km2 or areas_km2.get(site.name)):
        raise InputError(
            f"{study_file}: the catchment {site.name} has no area. Give simulation.catchments.{site.name}.area_km2."
        )
    if not (files["discharge"] or section.parameters or section.regional):
        raise InputError(
            f"{study_file}: the study has no discharge record of {site.name} to calibrate on. Under "
            f"simulation.catchments.{site.name}, give 'discharge', 'parameters' or 'regional'."
        )
    return Site(name=site.name, files=files, area_km2=area)


def paired_sites(study: Study, paths: StudyPaths) -> list[Site]:
    """The stations of the bivariate stage, with the files that it names."""
    if (section := study.bivariate) is None:
        return []
    overrides = [file for file in [paths.single("bivariate.overrides", section.overrides)] if file]
    tables = {name: paths.single(f"bivariate.events.{name}", path) for name, path in section.events.items()}
    given = [Site(name=name, files={"events": [file]}) for name, file in tables.items() if file]
    return [*(Site(name=name, files={"overrides": overrides}) for name in section.stations), *given]


def complete_paired(sites: list[Site], study_file: Path, records: Records, options: ReadOptions) -> list[Site]:
    """With the study's records. Their own small tables are read here, so that a fault ends the run at once."""
    for site in sites:
        if "overrides" in site.files and site.name not in records:
            raise InputError(
                f"{study_file}: bivariate.stations lists '{site.name}', of which there is no record. "
                + suggest(site.name, records)
            )
        for key, path in (
            (key, Path(path)) for key, own in site.paths_by_key.items() for path in own if Path(path).is_absolute()
        ):
            from floodfreq.io.events import read_events, read_overrides

            if key == "events":
                read_events(path, site.name, options)
            elif unknown := read_overrides(path, options).keys() - {"", *(own.name for own in sites)}:
                raise InputError(
                    f"{path}: station {min(unknown)} is not under bivariate.stations. Correct or remove its rows."
                )
    return [
        site
        if "events" in site.files
        else Site(
            name=site.name,
            files=site.files | {"discharge": records[site.name]},
            area_km2=options.areas_km2.get(site.name),
        )
        for site in sites
    ]
