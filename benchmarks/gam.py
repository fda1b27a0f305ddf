"""The floodGAM fit, by floodfreq and by R's mgcv: the mean time over the seven durations."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.data import GAM_DESCRIPTORS, region
from benchmarks.timing import Result, seconds_for
from floodfreq.regional.engines.additive import AdditiveModel, built_term

_BASIS_SIZES = [6, 6, 6, 6, 6, 3, 3]


def run() -> Iterator[Result]:
    data = region()
    medians = data.maxima.groupby(["station", "duration_h"])["discharge_m3s"].median().unstack()
    floods = 1000 * medians.div(data.catchments["area_km2"], axis=0)
    predictors = data.catchments.loc[floods.index, GAM_DESCRIPTORS]
    predictors["R_G_1085"] = np.log1p(predictors["R_G_1085"])
    matrix, responses = predictors.to_numpy(), floods.to_numpy().T

    def fit_each_from_nothing() -> None:
        for response in responses:
            built_term.cache_clear()
            AdditiveModel.fit(matrix, response, _BASIS_SIZES)

    seconds = seconds_for(fit_each_from_nothing) / len(responses)
    baseline = _mgcv_seconds(predictors.join(floods.add_prefix("flood")))
    skipped = "" if baseline else " The baseline is skipped: R with mgcv is not installed (Debian: r-cran-mgcv)."
    yield Result("gam_fit", seconds, "mgcv" if baseline else "", baseline, f"{data.label}.{skipped}")


def _mgcv_seconds(table: pd.DataFrame) -> float | None:
    rscript = shutil.which("Rscript")
    if rscript is None or subprocess.run([rscript, "-e", "library(mgcv)"], capture_output=True).returncode:
        return None
    with tempfile.TemporaryDirectory() as folder:
        table.to_csv(Path(folder, "region.csv"))
        command = [rscript, str(Path(__file__).with_name("mgcv.R")), str(Path(folder, "region.csv"))]
        return float(subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout)
