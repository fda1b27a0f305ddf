import re

import pytest
import yaml

from floodfreq.errors import InputError
from floodfreq.study.config.template import study_template
from floodfreq.study.planning.study_file import load_study
from floodfreq.study.runner.installation import builtin_studies


def load(tmp_path, text, encoding="utf-8"):
    (tmp_path / "my.yaml").write_text(text, encoding=encoding)
    return load_study(tmp_path / "my.yaml")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("duration: [1]", "line 2: unknown key 'duration'. Did you mean 'durations'?"),
        ("regional:\n  predictor: [a]", "line 3: unknown key 'regional.predictor'. Did you mean 'predictors'?"),
        ("regional:\n  gam:\n    engin: pygam", "line 4: unknown key 'regional.gam.engin'. Did you mean 'engine'?"),
        ("year_start: 10", "Did you mean 'annual_maxima.year_start'?"),
        ("atsite:\n  durations: [1]", "the top-level key 'durations'"),
        ("durations: [1, -24]", "line 2: 'durations' is '-24': a duration is in hours"),
        ("durations: [1y]", "'durations' is '1y': give hours, or a number with the unit"),
        ("durations: []", "'durations': the list should have at least 1 item"),
        ("return_periods: [1]", "greater than 1"),
        ("interval: 90", "'interval' is '90'"),
        ("name: ../up", "no slash"),
        ("atsite: {models: [gevv]}", "Did you mean 'gev'?"),
        ("catchments: c.csv\nregional: {folds: 1}", "2 or more"),
        ("regional: {predictors: [a]}", "needs a table of catchments"),
        ("durations: [1, 24]\nqdf: {fit_durations: [1, 24]}", "double_delta needs 3 durations or more"),
        ("durations: [1, 24]\nqdf: {fit_durations: [1, 24, 48]}", "has 48 h. List it under 'durations' too"),
        ("regional: [a]", "keys of its own"),
        ("discharge: b.csv", "line 2: the key 'discharge' is given twice"),
        ("durations: [1, 24", "not valid YAML"),
        ("maxima: *.csv", "put quotes around"),
        ("report: &a {title: *a}", "nested too deeply"),
    ],
)
def test_a_fault_is_named_with_its_place_and_remedy(tmp_path, text, message):
    with pytest.raises(InputError, match=re.escape(message)) as error:
        load(tmp_path, f"discharge: a.csv\n{text}\n")
    assert "my.yaml" in str(error.value)


@pytest.mark.parametrize("text", ["", "# nothing\n", "- a\n", "name: x\n"])
def test_a_file_that_is_no_study_is_refused(tmp_path, text):
    with pytest.raises(InputError, match=r"my\.yaml"):
        load(tmp_path, text)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_text_stays_as_it_is_written(tmp_path, encoding):
    study = load(
        tmp_path, "name: 2.10\nmaxima: Narsjø.csv\ncatchments: c.csv\nregional: {predictors: [NO, 010]}", encoding
    )
    assert (study.name, study.maxima, study.regional.predictors) == ("2.10", ("Narsjø.csv",), ("NO", "010"))


@pytest.mark.parametrize("name", builtin_studies())
def test_built_in_studies_are_ordinary_study_files(name):
    assert load_study(builtin_studies()[name]).name == name


def test_the_template_states_the_real_defaults(tmp_path):
    start, _, further = study_template("my").partition("that it is in.\n")
    uncommented = re.sub(r"^# ", "", further, flags=re.MULTILINE)
    assert "min_days" in yaml.safe_load(uncommented)["annual_maxima"]
    assert load(tmp_path, start + uncommented) == load(tmp_path, start)
