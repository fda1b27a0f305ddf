"""The models that a user means by a name: those in a folder, or that of a ready-made region."""

from collections.abc import Sequence
from pathlib import Path

from floodfreq.errors import InputError
from floodfreq.pipeline.regions.stored_models import StoredModel
from floodfreq.study.ready.registry import REGIONS
from floodfreq.study.store import folder
from floodfreq.study.store.model_files import stored_models


def models_named(name: Path) -> Sequence[StoredModel]:
    """A folder that holds models goes before a region of its name."""
    region = REGIONS.get(str(name).lower())
    if region is not None and not any((name / folder.MODELS).glob("*.npz")):
        from floodfreq.study.ready.kept import KeptRegion

        return [KeptRegion(region)]
    if not name.is_dir():
        raise InputError(
            f"{name}: there is no such folder. Name the results folder of a finished study, or one of the ready-made "
            f"regions {', '.join(REGIONS)}."
        )
    return stored_models(name)
