"""What the keys of the section `transfer` ask for at each station, checked against the areas."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from floodfreq.curves.tabulated import TabulatedCurve
from floodfreq.design.sites.transfer import LARGEST_FACTOR, Regression, Transfer
from floodfreq.errors import InputError
from floodfreq.option_names import option
from floodfreq.options.transfer_keys import REGRESSION_ERROR, TransferSection
from floodfreq.regional.core.area_exponent import USUAL_EXPONENT

# Where an exponent comes from.
GIVEN, OF_REGION, USUAL = "given", "region", "usual"


@dataclass(frozen=True)
class AskedTransfer:
    station: str
    site: str
    transfer: Transfer
    exponent_source: str
    regression: Regression | None

    @property
    def regression_weight(self) -> float:
        return 0.0 if self.regression is None else self.transfer.regression_weight

    def at_site(self, curve: TabulatedCurve) -> TabulatedCurve:
        carried = self.transfer.carried(curve)
        return carried if self.regression is None else self.regression.weighed_with(carried, self.regression_weight)


def asked_transfers(
    section: TransferSection,
    stations: Collection[str],
    areas_km2: Mapping[str, float],
    region_exponent: float | None = None,
) -> Iterator[AskedTransfer]:
    """Raises `InputError` for one that cannot be made."""
    if section.site_area and len(stations) > 1:
        raise InputError(
            f"{option('site_area')} is the area of a site beside one gauge, and there are {len(stations)} stations. "
            "Give the record of one. A study takes a site for each under transfer.stations."
        )
    names = set()
    for station in sorted(stations):
        keys = section.at(station)
        if keys.site_area is None:
            continue
        if station not in areas_km2:
            raise InputError(f"{option('site_area')} needs the area of station {station} too. Give {option('area')}.")
        exponents = {GIVEN: keys.area_exponent, OF_REGION: region_exponent, USUAL: USUAL_EXPONENT}
        source, exponent = next((source, value) for source, value in exponents.items() if value is not None)
        transfer = Transfer(areas_km2[station], keys.site_area, exponent)
        if transfer.is_too_far:
            raise InputError(
                f"The site has {keys.site_area:,g} km² and station {station} has {areas_km2[station]:,g} km². Beyond a "
                f"factor of {LARGEST_FACTOR:g}, the ratio of the areas says too little of the floods. Check that both "
                "are in km², use a nearer gauge, or predict the site from a region."
            )
        error = REGRESSION_ERROR if keys.regression_error is None else keys.regression_error
        regression = Regression(keys.site_regression, error) if keys.site_regression else None
        name = " ".join((keys.site_name or "").split()) or f"{station} at {keys.site_area:g} km²"
        if name in names:
            raise InputError(f"Two sites are called {name}. Give each its own {option('site_name')}.")
        names.add(name)
        yield AskedTransfer(station, name, transfer, source, regression)
