"""A country's region and ensemble, as a study with the default keys has them."""

from collections.abc import Iterator

import pandas as pd

from floodfreq.atsite.regional_samples import gauged_region, usable_maxima
from floodfreq.atsite.settings import FitSettings
from floodfreq.curves.table import FLOOD_COLUMNS
from floodfreq.regional.core.predictors import Predictor
from floodfreq.regional.core.region import AREA, STANDARD_PERIODS, Region
from floodfreq.regional.evaluation.folds import random_folds
from floodfreq.regional.evaluation.validation import judge_levels
from floodfreq.regional.models.ensemble.model import Ensemble, FittedEnsemble

_FOLDS = 5
# Norway's table also has its place in other grids, a part of the id, and figures that come from flood records.
_NO_DESCRIPTORS = ("longitude", "latitude", "X_", "Y_", "RN", "M_200")


def ensemble_of(catchments: pd.DataFrame) -> Ensemble:
    names = [name for name in catchments.select_dtypes("number") if not name.startswith(_NO_DESCRIPTORS)]
    coordinates = ("X_utm", "Y_utm") if "X_utm" in catchments else ("longitude", "latitude")
    return Ensemble(tuple(map(Predictor, names)), 1, coordinates)


def region_of(maxima: pd.DataFrame, catchments: pd.DataFrame) -> Region:
    usable = usable_maxima(maxima, 5)[0]
    return gauged_region(usable, catchments.loc[sorted(set(usable["station"]))], FitSettings())


def held_out(region: Region, model: Ensemble) -> Iterator[tuple[Region, FittedEnsemble]]:
    """The stations of each fold, and the model that was fitted without them."""
    folds = random_folds(region.descriptors.index, _FOLDS, 1)
    for fold in range(1, _FOLDS + 1):
        yield region.subset(folds.index[folds == fold]), model.fit(region.subset(folds.index[folds != fold]))


def predicted_levels(testing: Region, fitted: FittedEnsemble, sites: pd.DataFrame) -> pd.DataFrame:
    """In m³/s, at the region's one duration."""
    (duration,) = testing.durations
    levels = judge_levels(fitted.predict(sites)[duration], testing, STANDARD_PERIODS, 0.9)
    to_m3s = levels["station"].map(testing.descriptors[AREA]) / 1000
    floods = {name: levels[name.removesuffix("_m3s")] * to_m3s for name in (*FLOOD_COLUMNS, "predictive_m3s")}
    return levels[["station", "return_period"]].assign(model="ensemble", duration_h=duration, **floods)
