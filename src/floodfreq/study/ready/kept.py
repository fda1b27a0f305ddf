"""A ready-made region in the user's cache folder. What is missing or damaged there is made again."""

import contextlib
import shutil
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TypeVar, cast

import filelock
import pandas as pd

from floodfreq.errors import InputError
from floodfreq.files import digest_of
from floodfreq.io.inputs.catchments import AREA
from floodfreq.pipeline.regions.gauges import Gauges
from floodfreq.pipeline.regions.reach import DEGREES
from floodfreq.pipeline.regions.stored_models import About
from floodfreq.progress import progress_bar
from floodfreq.regional.models.ensemble.model import FittedEnsemble
from floodfreq.study.datasets.fetch import cache_folder
from floodfreq.study.planning.digests import package_digests, version_of
from floodfreq.study.ready.registry import AREA_AND_PLACE, ReadyRegion
from floodfreq.study.store import folder
from floodfreq.study.store.model_files import load_model, read_about, save_model

_Read = TypeVar("_Read")
# Two installations may share the cache.
_EDITIONS_KEPT = 2


class KeptRegion:
    """A `StoredModel`. Each state of the code has a folder of its own, so that no model outlives what fitted it."""

    def __init__(self, region: ReadyRegion) -> None:
        self.region = region
        edition = digest_of(package_digests(), [version_of(library) for library in ("numpy", "scipy")])
        self.folder = cache_folder() / "regions" / f"{region.name}-{edition}"
        self._file = self.folder / folder.model_path("ensemble")

    @cached_property
    def about(self) -> About:
        """Its scores are those of sites that have only their area and place."""
        skill = self.region.facts["skill"][AREA_AND_PLACE]
        scores = {"coverage90": skill["coverage90"], "exceeded": [skill["estimate_exceeded"], skill["design_exceeded"]]}
        return self._read(read_about).model_copy(update=scores)

    def load(self) -> FittedEnsemble:
        return replace(cast(FittedEnsemble, self._read(load_model)), keeper=self._kept_fit)

    def gauges(self) -> Gauges:
        from floodfreq.study.store.gauge_files import load_gauges

        return self._read(load_gauges)

    def _read(self, read: Callable[[Path], _Read]) -> _Read:
        with contextlib.suppress(InputError):
            return read(self._file)
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            lock = filelock.FileLock(self.folder.with_name(f"{self.region.name}.lock"))
            lock.acquire()
        except OSError as error:
            raise InputError(
                f"{self.folder}: the region cannot be kept there ({error.strerror}). Set FLOODFREQ_CACHE to a folder "
                "that you can write to."
            ) from None
        try:
            # Another process may have made it while this one waited.
            with contextlib.suppress(InputError):
                return read(self._file)
            self._build()
        finally:
            lock.release()
        return read(self._file)

    def _build(self) -> None:
        from floodfreq.study.ready.building import STEPS, fitted_region
        from floodfreq.study.store.gauge_files import save_gauges

        title = f"The region {self.region.name} is fitted on its first use, in about a minute, and then kept."
        with progress_bar(title, STEPS + 2) as announce:
            stored = fitted_region(self.region, announce)
            announce("Fitting the gauges")
            save_gauges(self._file, stored.gauges())
            announce("Fitting the model for area and place alone")
            model = replace(cast(FittedEnsemble, stored.load()), keeper=self._keep)
            list(model.by_gaps(pd.DataFrame({name: [stored.about.ranges[name][0]] for name in (AREA, *DEGREES)})))
            save_model(self._file, stored.about, model)
        self._remove_old_editions()

    def _kept_fit(self, name: str, fit: Callable[[], FittedEnsemble]) -> FittedEnsemble:
        def announced() -> FittedEnsemble:
            with progress_bar(f"The region {self.region.name} is fitted for this case once, and kept.", 1) as announce:
                announce("Fitting the model without what the site lacks, or without its own gauge")
                return fit()

        return self._keep(name, announced)

    def _keep(self, name: str, fit: Callable[[], FittedEnsemble]) -> FittedEnsemble:
        path = self.folder / "refits" / f"{digest_of(name)}.npz"
        with contextlib.suppress(InputError):
            return cast(FittedEnsemble, load_model(path))
        model = fit()
        about = About(
            model="ensemble", predictors=[], ranges={}, stations=[], return_periods=[], interval=0, synthetic=False
        )
        # A cache that an administrator has filled may be read-only.
        with contextlib.suppress(OSError):
            save_model(path, about, model)
        return model

    def _remove_old_editions(self) -> None:
        others = set(self.folder.parent.glob(f"{self.region.name}-{'[0-9a-f]' * 16}")) - {self.folder}
        for old in sorted(others, key=lambda path: path.stat().st_mtime, reverse=True)[_EDITIONS_KEPT - 1 :]:
            shutil.rmtree(old, ignore_errors=True)
