"""The keys of an analysis that has regional models."""

from collections.abc import Mapping
from typing import Any

from pydantic import Field, ValidationError

from floodfreq.errors import InputError
from floodfreq.option_names import option
from floodfreq.options.analysis import Analysis
from floodfreq.options.faults import first_fault
from floodfreq.options.regional_keys import RegionalSection


class RegionalAnalysis(Analysis):
    regional: RegionalSection | None = Field(
        None, description="Models for ungauged sites. Without it they run if the catchments table allows."
    )


def with_regional_keys(analysis: Analysis, keys: Mapping[str, Any]) -> RegionalAnalysis:
    """`keys` are those of the section `regional`. None means the default."""
    try:
        regional = RegionalSection.model_validate({key: value for key, value in keys.items() if value is not None})
    except ValidationError as error:
        fault = first_fault(error, RegionalSection)
        raise InputError(fault.sentence(option(".".join(["regional", *fault.place])))) from None
    return RegionalAnalysis(**dict(analysis), regional=regional.under_priors(analysis.priors))
