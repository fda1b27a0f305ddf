"""From a study file to the work to be done. Everything that can be checked without a job is checked here."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from floodfreq.files import sha256_of
from floodfreq.option_names import naming_options
from floodfreq.options.naming import as_key
from floodfreq.options.regional_keys import ALL, RegionalSection
from floodfreq.options.unused import options_set_in
from floodfreq.pipeline.scope import InputFile, Site, StudyRecords
from floodfreq.pipeline.stages.registry import all_stages
from floodfreq.regional.core.predictors import Predictor
from floodfreq.study.config.paths import StudyPaths
from floodfreq.study.config.schema import Study
from floodfreq.study.datasets import fetch
from floodfreq.study.datasets.registry import DATASETS, Dataset
from floodfreq.study.planning import checks
from floodfreq.study.planning.batches import plan_batches, record_files
from floodfreq.study.planning.inventory import FileContents, inspect_files, load_inventory, save_inventory
from floodfreq.study.planning.plan import Checksum, Plan
from floodfreq.study.planning.study_file import load_study
from floodfreq.study.store import ownership

if TYPE_CHECKING:
    from floodfreq.pipeline.regions.descriptors import Descriptors


@naming_options(as_key)
def make_plan(study_file: Path, out: Path | None, overrides: Mapping[str, Any] | None = None) -> Plan:
    """Check the study and its inputs, and claim the results folder. Raises `InputError`."""
    study = load_study(study_file, overrides)
    study = study.model_copy(update={"regional": study.regional and study.regional.under_priors(study.priors)})
    checks.check_engines(study, study_file)
    checks.check_crs(study, study_file)
    results = (out or Path("results", study.name)).expanduser().absolute()
    paths = StudyPaths(study_file, DATASETS.get(study.dataset or ""))
    if paths.dataset and paths.dataset.pins and (local := fetch.local_folder()):
        fetch.check_local_files(paths.dataset.pins, local)

    regional = study.regional or RegionalSection()
    catchments = paths.single("catchments", study.catchments)
    history = paths.each("history", study.history)
    covariates = paths.single("covariates", study.covariates)
    ratings = paths.single("ratings", study.ratings)
    record_draws = {station: paths.only("record_draws", pattern) for station, pattern in study.record_draws.items()}
    folds = paths.single("regional.folds", regional.folds if isinstance(regional.folds, str) else None)
    sites = paths.single("regional.sites", regional.sites)
    seasonal_files = {
        name: paths.each(f"regional.seasons.{name}.maxima", season.maxima) for name, season in regional.seasons.items()
    }
    finders = {
        stage.name: stage.site_finder for stage in all_stages() if stage.site_finder and getattr(study, stage.name)
    }
    named_sites = {name: finder.named(study, paths) for name, finder in finders.items()}
    sources = _discharge_files(study, paths, named_sites)
    checks.check_file_keys(study, study_file, [*sources, *(file.path for file in paths.named)])

    descriptors = _users_descriptors(study, catchments)
    options = study.read_options(areas_km2=descriptors.areas_km2 if descriptors else {})
    known, users_sources = load_inventory(results), [path for path in sources if Path(path).is_absolute()]
    inventory, unread = inspect_files(users_sources, options, known, study.skip_unreadable, results)
    sources = [path for path in sources if path not in unread]
    stations = {station for contents in inventory.values() for station in contents.stations}
    left_out = [f"Left out as unreadable: {text.replace(path, paths.label(path))}" for path, text in unread.items()]
    notes = [*left_out, *(checks.notes_on_labels(study, descriptors) if descriptors else ())]
    names_qdf_models = "models" in study.qdf.model_fields_set
    stated_options = options_set_in(study)
    study = _as_projects_ask(study, inventory)
    are_known = bool(sources) and len(inventory) == len(sources)
    checks.check_history(history, options, stations if are_known and not unread else None)
    checks.check_ratings(ratings, options, stations if are_known and not unread else None)
    checks.check_covariates(covariates, options)
    if are_known:
        if not unread:
            checks.check_station_keys(study, study_file, stations)
            checks.check_transfers(study, study_file, stations, options)
        checks.check_durations(study, study_file, inventory)
        checks.check_seasons(study_file, seasonal_files, inventory, options)
        if descriptors:
            study, remarks = checks.settle_regional(descriptors, study, stations, folds, sites)
            notes += remarks
    if not regional.models:
        study, sites = study.model_copy(update={"regional": None}), None
    if getattr(study, "hydrographs", None) or getattr(study, "reservoirs", None):
        study = study.for_structures()
    has_other_places = sites or study.transfer.is_asked or "simulation" in named_sites
    places = stations if are_known and not unread and not has_other_places else None
    records = StudyRecords(study, study_file, record_files(sources, inventory, paths.dataset), options, places)
    stage_sites = {name: finder.completed(named_sites[name], records) for name, finder in finders.items()}

    ownership.claim_folder(results)
    if inventory != known:
        save_inventory(results, inventory)
    given_durations = {duration for contents in inventory.values() for duration in contents.durations}
    plan = Plan(
        study=study,
        results=results,
        stations=max(len(stations), paths.dataset.stations if paths.dataset else 0),
        durations=sorted(study.durations or given_durations),
        batches=plan_batches(sources, inventory, paths.dataset, study.batch_size),
        stage_sites=stage_sites,
        history=history,
        covariates=covariates,
        ratings=ratings,
        record_draws=record_draws,
        has_labels=any(contents.has_labels for contents in inventory.values()),
        catchments=catchments,
        folds=folds,
        sites=sites,
        sites_name_gauges=checks.sites_name_gauges(sites, options),
        seasonal_files=seasonal_files,
        predictors_with_gaps=_predictors_with_gaps(study, descriptors, paths.dataset),
        checksums=_checksums(paths, inventory),
        notes=notes,
        left_out=[*left_out, paths.dataset.left_out] if paths.dataset and paths.dataset.left_out else left_out,
        names_qdf_models=names_qdf_models,
        is_synthetic=paths.dataset is not None and paths.dataset.synthetic,
    )
    stated_options += [name for name in ("covariates", "ratings", "record_draws") if getattr(plan, name)]
    plan.notes += checks.notes_on_whole_records(plan)
    plan.notes += checks.notes_on_unused(plan, stated_options, inventory.values() if are_known else None)
    return plan


def _as_projects_ask(study: Study, inventory: dict[str, FileContents]) -> Study:
    projects = [contents for contents in inventory.values() if contents.is_project]
    return study.for_projects({project.interval for project in projects if project.interval}) if projects else study


def _discharge_files(study: Study, paths: StudyPaths, named_sites: dict[str, list[Site]]) -> list[str]:
    """A pattern such as *.csv may catch the study's other files too. Of those, only a site's discharge counts."""
    sites = [site for stage_sites in named_sites.values() for site in stage_sites]
    site_records = {file.path for site in sites for file in site.files.get("discharge", ())}
    weather = {file.path for site in sites for file in site.files.get("precipitation", ()) if file.is_users}
    if weather and (study.discharge or study.maxima):
        from floodfreq.io.inputs.weather import also_holds_discharge

        site_records |= {path for path in weather if also_holds_discharge(Path(path), study.read_options())}
    ignored = ({file.path for file in paths.named} - site_records) | {str(paths.study_file.resolve())}
    sources: set[str] = set()
    for key in ("discharge", "maxima"):
        for pattern in getattr(study, key):
            sources.update(paths.matching(key, pattern, ignored))
    return sorted(sources)


def _users_descriptors(study: Study, catchments: InputFile | None) -> "Descriptors | None":
    """A data set's table does not exist yet; the step `predictors` checks it, still ahead of the long work."""
    if catchments is None or not catchments.is_users:
        return None
    from floodfreq.pipeline.regions.descriptors import Descriptors

    return Descriptors.read(Path(catchments.path), study.read_options())


def _predictors_with_gaps(study: Study, descriptors: "Descriptors | None", dataset: Dataset | None) -> list[str]:
    in_use = study.regional.predictors_in_use() if study.regional else []
    if descriptors is not None:
        return descriptors.with_gaps(in_use)
    if dataset is None or not dataset.descriptors_with_gaps:
        return []
    from floodfreq.io.vocabulary import same_name

    # The table is not built yet, so the dataset lists its gaps. Names match as they would in the table.
    return [
        name
        for name in in_use
        if name == ALL or any(same_name(gap, Predictor.parse(name).descriptor) for gap in dataset.descriptors_with_gaps)
    ]


def _checksums(paths: StudyPaths, inventory: dict[str, FileContents]) -> list[Checksum]:
    pins = paths.dataset.pins if paths.dataset else []
    digests = {path: contents.sha256 for path, contents in inventory.items()}
    digests |= {path: sha256_of(Path(path)) for contents in inventory.values() for path in contents.companions}
    digests |= {file.path: file.digest for file in paths.named if file.is_users}
    return [
        *(Checksum(file=pin.file, sha256=pin.sha256, credit=pin.credit) for pin in pins),
        *(Checksum(file=paths.label(path), sha256=digest) for path, digest in sorted(digests.items())),
    ]
