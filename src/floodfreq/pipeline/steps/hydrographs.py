"""Make the design hydrographs of the asked places, and publish the simulated ones beside them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from floodfreq.design.climate import Allowance, with_allowance
from floodfreq.errors import InputError
from floodfreq.findings import Finding, findings_table
from floodfreq.frames import join_parts
from floodfreq.io.inputs.hydrographs import read_shapes
from floodfreq.io.tables.source import Origin
from floodfreq.options.analysis import Analysis
from floodfreq.pipeline.calling import Outputs
from floodfreq.pipeline.places import Places
from floodfreq.structures.design_hydrographs import SIMULATED, HydrographSettings, design_hydrographs

_COLUMNS = ["station", "return_period", "shape", "hour", "discharge_m3s", "method"]


def hydrographs(
    curves: pd.DataFrame,
    site_curves: pd.DataFrame,
    design_floods: pd.DataFrame,
    transfers: pd.DataFrame,
    transferred_floods: pd.DataFrame,
    site_predictions: pd.DataFrame,
    annual_maxima: pd.DataFrame,
    simulated_hydrographs: pd.DataFrame,
    records_parts: Iterable[pd.DataFrame],
    keys: Mapping[str, Any] | None,
    files: Mapping[str, Sequence[Origin]],
    options: Analysis,
) -> Outputs:
    """`keys` are those of the section `hydrographs`, or None in a study that has only a simulation."""
    parts, findings = [simulated_hydrographs.assign(method=SIMULATED).reindex(columns=_COLUMNS)], []
    allowances: dict[str, Allowance] = dict(options.climate.stations)
    if keys is not None:
        places = Places(
            *(curves, site_curves, design_floods, transfers, transferred_floods, site_predictions),
            *(annual_maxima, simulated_hydrographs, options),
        )
        places.require(keys["stations"])
        names = keys["stations"] or places.names
        shapes = read_shapes(files["shapes"][0], options.read_options()) if "shapes" in files else ()
        settings = HydrographSettings(shapes, **{key: value for key, value in keys.items() if key != "stations"})
        for place in places.each(names, records_parts):
            try:
                made, notes = design_hydrographs(place, options.return_periods, settings)
            except InputError as error:
                # Of all the places, some may lack what the others have.
                if keys["stations"] or len(names) == 1:
                    raise
                made, notes = [], [Finding("no_hydrograph", place.name, reason=str(error))]
            parts += [hydrograph.rows(place.name) for hydrograph in made]
            findings += notes
            allowances[place.name] = place.allowance
    table = join_parts(parts).astype({"hour": np.float64})
    if options.climate.is_asked:
        table = with_allowance(table, options.climate.factor, allowances)
    return {"design_hydrographs": table, "screening": findings_table(findings)}
