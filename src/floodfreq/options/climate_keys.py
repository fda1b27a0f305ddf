"""The keys of the allowance for climate change."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from floodfreq.options.definition import FIT, PREDICT, option_field
from floodfreq.options.fields import Section

_FACTORS = (0.3, 4.0)


def _factor(value: Any) -> float:
    text = str(value).strip()
    try:
        factor = 1 + float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        raise ValueError("give a factor such as 1.2, or one for each return period, as in 10:1.2,100:1.4") from None
    if not _FACTORS[0] <= factor <= _FACTORS[1]:
        raise ValueError(f"a factor lies between {_FACTORS[0]:g} and {_FACTORS[1]:g}. For 20% more, write 1.2 or 20%")
    return factor


def _allowance(value: Any) -> Any:
    if isinstance(value, str) and ":" in value:
        value = dict(pair.partition(":")[::2] for pair in value.split(","))
    if not isinstance(value, dict):
        return None if value is None else _factor(value)
    factors = {float(period): _factor(factor) for period, factor in value.items()}
    if not factors or not all(1 < period <= 1e6 for period in factors):
        raise ValueError("each return period must be above 1 year")
    return dict(sorted(factors.items()))


Allowance = Annotated[float | dict[float, float] | None, BeforeValidator(_allowance)]


class ClimateSection(Section):
    factor: Allowance = option_field(
        None,
        "An allowance for climate change, which multiplies the floods in further columns: `1.2`, or by return "
        "period as in `10:1.2,100:1.4`.",
        (FIT, PREDICT),
        "1.2",
        name="climate_factor",
    )
    stations: dict[str, Allowance] = Field({}, description="Under the id of a station or a site, its own factor.")
    name: str = option_field(
        "",
        "The allowance's name or source, for the report.",
        (FIT,),
        "TEXT",
        name="climate_name",
        needs_options=("climate_factor",),
    )

    @property
    def is_asked(self) -> bool:
        return self.factor is not None or bool(self.stations)
