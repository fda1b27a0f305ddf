"""Time series of the Caravan data set, whose `streamflow` is in mm/day without saying so."""

import re

from floodfreq.io.detection.stated import one_column_named
from floodfreq.io.formats import plain
from floodfreq.io.inputs.reading import Reading

READS = {"Caravan CSV": "mm/day"}
_FORCING = re.compile(
    r"total_precipitation_sum|potential_evaporation_sum.*|(temperature_2m|dewpoint_temperature_2m|surface_pressure|"
    r"snow_depth_water_equivalent|surface_net_\w+_radiation|volumetric_soil_water_layer_\d)_(mean|min|max)",
    re.IGNORECASE,
)


def recognises(reading: Reading) -> bool:
    table = reading.table
    return table.find("streamflow") is not None and any(_FORCING.match(re.sub(r"\W", "_", n)) for n in table.names)


def read(reading: Reading) -> None:
    table = reading.table
    chosen = one_column_named(table, reading.options.column)
    flow = table.require("streamflow") if chosen is None else chosen
    # A user who has converted the column says so with a unit.
    name = "discharge" if reading.options.unit else "discharge (mm/day)"
    columns = {"station": table.find("gauge_id", "station"), "date": table.require("date", "time"), name: flow}
    plain.read_arranged(reading, table.arranged(columns))
