"""From a study file to the work to be done. Everything that can be checked without a job is checked here."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from floodfreq.errors import InputError
from floodfreq.io.options import ReadOptions
from floodfreq.study import branches, ownership
from floodfreq.study.batches import plan_batches, record_files
from floodfreq.study.datasets import fetch
from floodfreq.study.datasets.registry import DATASETS
from floodfreq.study.inventory import FileContents, inspect_file, inspect_files, load_inventory, save_inventory
from floodfreq.study.loader import load_study
from floodfreq.study.paths import InputFile, StudyPaths
from floodfreq.study.plan import Checksum, Plan
from floodfreq.study.regional_keys import RegionalSection
from floodfreq.study.schema import Study

if TYPE_CHECKING:
    from floodfreq.study.descriptors import Descriptors


def make_plan(study_file: Path, out: Path | None, overrides: Mapping[str, Any] | None = None) -> Plan:
    """Check the study and its inputs, and claim the results folder. Raises `InputError`."""
    study = load_study(study_file, overrides)
    study = study.model_copy(update={"regional": study.regional and study.regional.under_priors(study.priors)})
    results = (out or Path("results", study.name)).expanduser().absolute()
    paths = StudyPaths(study_file, DATASETS.get(study.dataset or ""))
    pins, local = paths.dataset.pins if paths.dataset else [], fetch.local_folder()
    if pins and local:
        fetch.check_local_files(pins, local)

    regional = study.regional or RegionalSection()
    catchments = paths.single("catchments", study.catchments)
    folds = paths.single("regional.folds", regional.folds if isinstance(regional.folds, str) else None)
    sites = paths.single("regional.sites", regional.sites)
    seasonal_files = {
        name: paths.each(f"regional.seasons.{name}.maxima", own.maxima) for name, own in regional.seasons.items()
    }
    simulated, paired = branches.simulated_sites(study, paths), branches.paired_sites(study, paths)
    # A pattern such as *.csv may catch the study's other files too.
    records_too = {file.path for site in simulated for file in site.files["discharge"]}
    ignored = ({file.path for file in paths.named} - records_too) | {str(study_file.resolve())}
    sources = sorted(
        {
            path
            for key in ("discharge", "maxima")
            for own in getattr(study, key)
            for path in paths.matching(key, own, ignored)
        }
    )

    descriptors = _users_descriptors(study, catchments)
    options = study.read_options(areas_km2=descriptors.areas_km2 if descriptors else {})
    known = load_inventory(results)
    inventory, unread = inspect_files(
        [path for path in sources if Path(path).is_absolute()], options, known, study.skip_unreadable, results
    )
    sources = [path for path in sources if path not in unread]
    stations = {station for contents in inventory.values() for station in contents.stations}
    notes = [f"Left out as unreadable: {problem.replace(path, paths.label(path))}" for path, problem in unread.items()]
    if sources and len(inventory) == len(sources):
        _check_durations(study, study_file, inventory)
        _check_seasons(study_file, seasonal_files, inventory, options)
        if descriptors:
            folds_path, sites_path = (file.path if file else None for file in (folds, sites))
            study, remarks = descriptors.settle_regional(study, stations, folds_path, sites_path)
            notes += remarks
    if not regional.models:
        study, sites = study.model_copy(update={"regional": None}), None
    records = record_files(sources, inventory, paths.dataset)
    simulated = [branches.complete_simulated(site, study, study_file, records, options.areas_km2) for site in simulated]
    paired = branches.complete_paired(paired, study_file, records, options)

    ownership.claim_folder(results)
    if inventory != known:
        save_inventory(results, inventory)
    digests = {path: contents.sha256 for path, contents in inventory.items()}
    digests |= {file.path: file.digest for file in paths.named if Path(file.path).is_absolute()}
    return Plan(
        study=study,
        results=results,
        batches=plan_batches(sources, inventory, paths.dataset, study.batch_size),
        catchments=catchments,
        folds=folds,
        sites=sites,
        seasonal_files=seasonal_files,
        simulated=simulated,
        paired=paired,
        checksums=[Checksum(file=pin.file, sha256=pin.sha256, credit=pin.credit) for pin in pins]
        + [Checksum(file=paths.label(path), sha256=digest) for path, digest in sorted(digests.items())],
        notes=notes,
        stations=max(len(stations), paths.dataset.stations if paths.dataset else 0),
        has_qdf=bool(sources) and _has_qdf(study, inventory),
    )


def _users_descriptors(study: Study, catchments: InputFile | None) -> "Descriptors | None":
    """A data set's table does not exist yet; its own rule checks it, still ahead of the long work."""
    if catchments is None or not Path(catchments.path).is_absolute():
        return None
    from floodfreq.study.descriptors import Descriptors

    return Descriptors.read(Path(catchments.path), study.read_options())


def _has_qdf(study: Study, inventory: dict[str, FileContents]) -> bool:
    durations = study.durations or {duration for contents in inventory.values() for duration in contents.durations}
    return bool(study.qdf.models and (len(durations) >= 3 or study.qdf.fit_durations or study.qdf.durations))


def _check_durations(study: Study, study_file: Path, inventory: dict[str, FileContents]) -> None:
    if any(contents.has_records for contents in inventory.values()):
        return
    held = sorted({duration for contents in inventory.values() for duration in contents.durations})
    if absent := [duration for duration in study.durations or () if duration not in held]:
        raise InputError(
            f"{study_file}: 'durations' asks for {absent[0]:g} h, but the tables of maxima hold only "
            f"{', '.join(f'{duration:g}' for duration in held)} h. Remove the key, or add a column duration_h."
        )


def _check_seasons(
    study_file: Path, files: dict[str, list[InputFile]], inventory: dict[str, FileContents], options: ReadOptions
) -> None:
    for season, own in files.items():
        if not own and not any(contents.has_records for contents in inventory.values()):
            raise InputError(
                f"{study_file}: the season '{season}' needs discharge records, and the study has only annual maxima. "
                f"Name a table of its floods under regional.seasons.{season}.maxima."
            )
        for path in (Path(file.path) for file in own):
            if path.is_absolute() and inspect_file(path, options, None).has_records:
                raise InputError(f"{path}: this is a record, not a table of maxima. Name it under 'discharge'.")
