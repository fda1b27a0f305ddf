"""Where sites lie."""

import pandas as pd


def are_degrees(east: pd.Series, north: pd.Series, north_name: str) -> bool:
    return bool(east.abs().max() <= 360 and north.abs().max() <= 90 and "lat" in north_name.lower())
