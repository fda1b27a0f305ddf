"""The checks of a study against its input files, made before any job starts."""

import importlib.util
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

from floodfreq.atsite.models import BAYES
from floodfreq.errors import InputError, suggest
from floodfreq.io.options import ReadOptions, is_matched_by
from floodfreq.options.definition import DATES, FILE, MONTHLY_MAXIMA, NEIGHBOUR, PEAK_LIST, POPULATIONS, QDF, RECORD
from floodfreq.options.regional_keys import RegionalSection
from floodfreq.options.unused import methods_in_use, unused_options
from floodfreq.pipeline.scope import InputFile
from floodfreq.regional.models.registry import MODELS
from floodfreq.samples.choices import BEST
from floodfreq.study.config.schema import Study
from floodfreq.study.planning.inventory import FileContents, inspect_file
from floodfreq.study.planning.plan import Plan

if TYPE_CHECKING:
    from floodfreq.pipeline.regions.descriptors import Descriptors

# Where the study file does not ask for regional models, they run only if they have a fair chance.
_FEWEST_UNASKED = 10


def check_engines(study: Study, study_file: Path) -> None:
    regional = study.regional or RegionalSection()
    engines = {regional.settings_of(model).get("engine") for model in regional.models}
    if "pygam" in engines and importlib.util.find_spec("pygam") is None:
        raise InputError(
            f"{study_file}: regional.gam.engine is pygam, which is not installed. Install it with: pip install pygam. "
            "Or remove that key, to use floodfreq's own engine."
        )


def check_crs(study: Study, study_file: Path) -> None:
    if study.regional and study.regional.crs:
        from floodfreq.io.inputs.projection import read_crs

        try:
            read_crs(study.regional.crs)
        except InputError as error:
            raise InputError(f"{study_file}: 'regional.crs': {error}") from None


def notes_on_labels(study: Study, descriptors: "Descriptors") -> list[str]:
    """A label that names no column does no harm, but is likely to be a slip."""
    table = descriptors.table
    return [
        f"report.descriptors has {name}, which is no column of {table.path.name}. {suggest(name, table.texts)}"
        for name in study.report.descriptors
        if not table.has(name)
    ]


def check_durations(study: Study, study_file: Path, inventory: dict[str, FileContents]) -> None:
    if any(contents.has_records for contents in inventory.values()):
        is_daily = not any(contents.has_subdaily_records for contents in inventory.values())
        if is_daily and (problem := study.fault_on_daily_data()):
            raise InputError(f"{study_file}: {problem}")
        return
    available = sorted({duration for contents in inventory.values() for duration in contents.durations})
    if absent := [duration for duration in study.durations or () if duration not in available]:
        raise InputError(
            f"{study_file}: 'durations' asks for {absent[0]:g} h, but the tables of maxima hold only "
            f"{', '.join(f'{duration:g}' for duration in available)} h. Remove the key, or add a column duration_h. "
            "Days are written as in 3d."
        )


def check_file_keys(study: Study, study_file: Path, paths: Collection[str]) -> None:
    """A mistyped name would leave its file to be read without the keys, and perhaps in another unit."""
    for pattern in study.reading.files:
        if not any(is_matched_by(Path(path), pattern) for path in paths):
            nearest = suggest(Path(pattern).name, [Path(path).name for path in paths])
            raise InputError(f"{study_file}: 'reading.files' has {pattern}, which is no file of the study. {nearest}")


def check_seasons(
    study_file: Path, files: dict[str, list[InputFile]], inventory: dict[str, FileContents], options: ReadOptions
) -> None:
    for season, season_files in files.items():
        if not season_files and not any(contents.has_records for contents in inventory.values()):
            raise InputError(
                f"{study_file}: the season '{season}' needs discharge records, and the study has only annual maxima. "
                f"Name a table of its floods under regional.seasons.{season}.maxima."
            )
        for file in season_files:
            if file.is_users and inspect_file(Path(file.path), options, None).has_records:
                raise InputError(f"{file.path}: this is a record, not a table of maxima. Name it under 'discharge'.")


def check_history(files: list[InputFile], options: ReadOptions, stations: Collection[str] | None) -> None:
    if paths := [Path(file.path) for file in files if file.is_users]:
        from floodfreq.io.inputs.history import read_histories

        read_histories(paths, options, stations)


def check_ratings(file: InputFile | None, options: ReadOptions, stations: Collection[str] | None) -> None:
    if file and file.is_users:
        from floodfreq.io.inputs.ratings import read_ratings

        read_ratings(Path(file.path), options, stations)


def check_covariates(file: InputFile | None, options: ReadOptions) -> None:
    if file and file.is_users:
        from floodfreq.io.inputs.covariates import read_covariates

        read_covariates(Path(file.path), options)


def check_station_keys(study: Study, study_file: Path, stations: Collection[str]) -> None:
    # An allowance may also be a site's.
    has_sites = study.regional and study.regional.sites
    sections = study.model_dump(include={"record", "atsite", "design", "transfer", *(() if has_sites else ["climate"])})
    for key, section in sections.items():
        names = section["stations"] if section else ()
        if unknown := set(names) - set(stations):
            name = min(unknown)
            raise InputError(
                f"{study_file}: '{key}.stations' has {name}, which is no station. {suggest(name, stations)}"
            )
    neighbours = {choice.extend_from for choice in study.record.choices().all if choice.extend_from} - {BEST}
    for key, names in (("record.extend_from", neighbours), ("record_draws", set(study.record_draws) - {""})):
        if unknown := names - set(stations):
            name = min(unknown)
            raise InputError(f"{study_file}: '{key}' has {name}, which is no station. {suggest(name, stations)}")


def check_transfers(study: Study, study_file: Path, stations: Collection[str], options: ReadOptions) -> None:
    if study.transfer.is_asked:
        from floodfreq.pipeline.transfers import asked_transfers

        try:
            list(asked_transfers(study.transfer, stations, options.areas_km2))
        except InputError as error:
            raise InputError(f"{study_file}: {error}") from None


def sites_name_gauges(sites: InputFile | None, options: ReadOptions) -> bool:
    """Only then must the sites wait for the design floods of the gauges."""
    if sites is None or not sites.is_users:
        return False
    from floodfreq.io.inputs.catchments import read_site_table

    return any(read_site_table(Path(sites.path), options).named_gauges())


def notes_on_whole_records(plan: Plan) -> list[str]:
    choices = plan.study.record.choices()
    return [
        f"The {stage} stage uses the whole record of {site.name}. The years and the season under 'record' concern "
        "only its frequency curves."
        for stage, sites in plan.stage_sites.items()
        for site in sites
        if choices.at(site.name).season or choices.at(site.name).years.is_made
    ]


def notes_on_unused(plan: Plan, stated: Collection[str], files: Collection[FileContents] | None) -> list[str]:
    """A sentence on each option that the study file states, and that none of its steps can use.

    `files` is None where some are still to be downloaded, and so could hold anything.
    """
    in_use = methods_in_use(plan.study) - {QDF} | {FILE}
    if "qdf" in plan.steps:
        in_use.add(QDF)
    if files is None or any(file.has_peak_lists for file in files):
        in_use |= {DATES, PEAK_LIST}
    elif any(file.has_dated_maxima for file in files) or any(plan.seasonal_files.values()):
        in_use.add(DATES)
    if any(file.has_monthly_maxima for file in files or ()):
        in_use.add(MONTHLY_MAXIMA)
    if plan.stage_sites or any(batch.has_records for batch in plan.batches.values()):
        in_use |= {DATES, RECORD}
    if plan.has_labels:
        in_use.add(POPULATIONS)
    if plan.stations > 1:
        in_use.add(NEIGHBOUR)
    # These stages have priors of their own.
    if plan.regional.models or plan.stage_sites:
        in_use.add(BAYES)
    return [unused.sentence for unused in unused_options(stated, in_use)]


def settle_regional(
    descriptors: "Descriptors",
    study: Study,
    stations: Collection[str],
    folds: InputFile | None,
    sites: InputFile | None,
) -> tuple[Study, list[str]]:
    """Check the regional stage, or decide on it if the study file does not. Also returns notes for the user."""
    from floodfreq.io.inputs.catchments import AREA, read_site_table
    from floodfreq.pipeline.regions.predictor_lists import usable_descriptors

    if study.priors == "paper":
        descriptors.table.column(AREA, "'priors: paper'")
    if study.regional and not study.regional.models:
        return study, []
    regional = (study.regional or RegionalSection()).under_priors(study.priors)
    if not study.regional and study.record.choice().season:
        return study, ["No regional models were fitted: they describe whole years, and this study is of one season."]
    if not study.regional:
        gauged, choices = sorted(descriptors.areas_km2.keys() & set(stations)), regional.predictor_choices((), False)
        if len(gauged) < _FEWEST_UNASKED or not usable_descriptors(descriptors.table, choices, gauged).names:
            return study, [
                f"No regional models were fitted: they need {_FEWEST_UNASKED} stations with an {AREA} and "
                f"descriptors, and the study has {len(gauged)}. To fit them anyway, list regional.predictors."
            ]
    predictors = descriptors.regional_inputs(
        regional, study.seed, stations, Path(folds.path) if folds else None
    ).predictors
    if sites:
        table = read_site_table(Path(sites.path), descriptors.options)
        needs = {model: predictors.named_descriptors(model) for model in regional.models}
        for model in (model for model in needs if MODELS[model].takes_gaps):
            needs[model] = [name for name in needs[model] if table.has(name)] or needs[model]
        nearest = min(needs, key=lambda model: sum(not table.has(name) for name in needs[model]))
        for name in needs[nearest]:
            table.column(name, f"the model {nearest}")
    return study.model_copy(update={"regional": regional}), predictors.notes
