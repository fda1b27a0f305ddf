"""The whole study file: the shared keys, and the sections that the stages bring."""

import functools
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import Field, create_model, model_validator

from floodfreq.pipeline.stages.registry import all_stages
from floodfreq.study.config.loader import load_keys
from floodfreq.study.config.schema import Study


def _has_data(study: Study) -> Study:
    """A stage with sites of its own can be a whole study."""
    has_sites = any(getattr(study, stage.name, None) for stage in all_stages() if stage.site_finder)
    has_regional = study.regional is not None and bool(study.regional.models)
    if not (study.discharge or study.maxima) and (has_regional or not has_sites):
        raise ValueError("the study has no data. Name files under 'discharge' or 'maxima'")
    return study


@functools.cache
def study_model() -> type[Study]:
    sections: dict[str, Any] = {
        stage.name: (stage.key_section | None, Field(None, description=stage.summary))
        for stage in all_stages()
        if stage.key_section is not None
    }
    validators: dict[str, Any] = {"has_data": model_validator(mode="after")(_has_data)}
    return create_model("Study", __base__=Study, __validators__=validators, **sections)


def load_study(path: Path, overrides: Mapping[str, Any] | None = None) -> Study:
    return load_keys(path, study_model(), overrides)
