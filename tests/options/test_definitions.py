"""One definition gives an option's key, flag, keyword and text, and no option is accepted and then ignored."""

import inspect
import warnings

import numpy as np
import pandas as pd
import pytest

import floodfreq
from floodfreq import FloodfreqWarning, InputError
from floodfreq.options.catalogue import analysis_options, options_of, own_options
from floodfreq.study.planning.planner import make_plan

from support import command, gev_sample, hourly_flow, write_maxima

FLOODS = gev_sample(25)
DATA_PARAMETERS = {"files", "station", "maxima", "catchments", "results", "sites", "study_keys"}


@pytest.fixture
def river(tmp_path):
    return write_maxima(tmp_path / "river.csv", FLOODS)


def plan_of(river, keys):
    (river.parent / "study.yaml").write_text(f"maxima: river.csv\n{keys}\n")
    return make_plan(river.parent / "study.yaml", river.parent / "out")


@pytest.mark.parametrize("name", ["hydrograph", "reservoir", "route"])
def test_a_function_of_structures_names_its_own_options_and_no_undefined_one(name):
    keywords = set(inspect.signature(getattr(floodfreq, name)).parameters) - {"files", "hydrograph", "fit_keywords"}
    assert {option.name for option in own_options(name)} <= keywords <= {option.name for option in options_of(name)}


@pytest.mark.parametrize("name", ["maxima", "fit", "predict", "fit_region"])
def test_a_functions_signature_and_docstring_have_exactly_the_defined_options(name):
    function = getattr(floodfreq, name)
    parameters = inspect.signature(function).parameters
    assert set(parameters) - DATA_PARAMETERS == {option.name for option in options_of(name)}
    for option in options_of(name):
        assert parameters[option.name].annotation is not inspect.Parameter.empty
        assert f"{option.name} : " in function.__doc__
        assert "".join(option.description.split()) in "".join(function.__doc__.split())


@pytest.mark.parametrize("name", ["maxima", "fit", "predict", "hydrograph", "route", "reservoir"])
def test_a_commands_help_has_every_defined_option(name):
    help_text = command(name, "--help").stdout
    assert [option.flag for option in options_of(name) if f"{option.flag} " not in help_text.replace(",", " ")] == []


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("min_years", 2),
        ("interval", 90),
        ("return_periods", 0.5),
        ("year_start", 13),
        ("min_days", 400),
        ("bootstrap_samples", 3),
        ("shape_prior", "steep"),
        ("climate_factor", -1),
        ("date_order", "sideways"),
        ("likelihood", "best"),
    ],
)
def test_a_bad_value_is_named_as_its_user_wrote_it(river, name, value):
    option = analysis_options()[name]
    with pytest.raises(InputError, match=f"^{name} ") as by_keyword:
        floodfreq.fit(river, **{name: value})
    assert "--" not in str(by_keyword.value)
    assert command("fit", river, option.flag, value).stderr.startswith(f"Error: {option.flag} ")
    section, _, key = option.key.rpartition(".")
    with pytest.raises(InputError, match=option.key) as by_key:
        plan_of(river, f"{section}: {{{key}: {value}}}" if section else f"{key}: {value}")
    assert "--" not in str(by_key.value)


def test_a_remedy_is_named_as_its_user_would_write_it(tmp_path):
    hourly_flow(end="2001-03-01", freq="D").to_csv(tmp_path / "river.csv")
    with pytest.raises(InputError, match=r"Lower the limit with min_days, .* with year_start\."):
        floodfreq.fit(tmp_path / "river.csv")
    assert "Lower the limit with --min-days, " in command("fit", tmp_path / "river.csv").stderr


def test_models_chooses_the_models_as_model_does():
    expected = floodfreq.fit(FLOODS, model="gumbel")["return_levels"]
    pd.testing.assert_frame_equal(floodfreq.fit(FLOODS, models=["gumbel"])["return_levels"], expected)
    with pytest.raises(InputError, match="model"):
        floodfreq.fit(FLOODS, models=["gumbel"], model="glo")


def test_the_published_priors_use_the_area():
    def medians(area):
        return floodfreq.fit(FLOODS[:8], priors="paper", area=area)["gev_parameters"]["mean"].iloc[0]

    # They concern the flood in l/s/km², so the same floods are pulled differently in another catchment.
    assert not np.isclose(medians(3), medians(30_000), rtol=1e-4)
    assert "default_prior" in set(floodfreq.fit(FLOODS, priors="paper")["screening"]["finding"])


# For each option of `fit`, a value that is not its default.
OTHER_VALUES = {
    "return_periods": [7],
    "interval": 0.5,
    "seed": 9,
    "bootstrap_samples": 200,
    "min_years": 30,
    "priors": "paper",
    "years": "1950-",
    "exclude_years": 1976,
    "years_reason": "A dam",
    "season": "June-September",
    "populations": "snow=March-May,rain=June-February",
    "rating_error": 0.2,
    "rating_above": 12,
    "extension_years": "skew",
    "min_correlation": 0.6,
    "shape_prior": "flat",
    "fit_to": "all",
    "low_outliers": 9.0,
    "floods": [20],
    "regional_skew": 0.2,
    "regional_skew_se": 0.3,
    "skew_option": "regional",
    "skew_weighting": "inv",
    "threshold": 20,
    "separation": 3,
    "record_years": 12,
    "trend_terms": "year",
    "trend_in_scale": True,
    "level_year": 2050,
    "design_life": 50,
    "site_area": 50,
    "site_name": "Bridge",
    "area_exponent": 0.9,
    "site_regression": "100:30",
    "regression_error": 0.2,
    "climate_factor": 1.3,
    "climate_name": "2100",
    "fit_durations": [24, 48, 72],
    "likelihood": "paper",
    "durations": [48],
    "year_start": 10,
    "min_days": 100,
    "max_gap_h": 200,
    "fill_from_daily": False,
    "unit": "ft3/s",
    "column": "other",
    "header_row": 3,
    "time_columns": "other",
    "station_column": "other",
    "holds": "record",
    "series": "other",
    "missing": FLOODS[0] / 10,
    "date_order": "dmy",
    "decimal": ",",
    "encoding": "latin-1",
    "sheet": "Floods",
    "keep": "last",
    "output_unit": "ft3/s",
}


@pytest.fixture(scope="module")
def plain():
    return floodfreq.fit(FLOODS / 10)


@pytest.mark.parametrize("name", [option.name for option in options_of("fit") if option.name in analysis_options()])
def test_each_option_changes_a_table_or_says_why_it_cannot(plain, name):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            tables = floodfreq.fit(FLOODS / 10, **{name: OTHER_VALUES[name]})
        except InputError:
            return
    is_reported = any(str(warning.message).startswith(f"{name} has no effect") for warning in caught)
    is_same = set(tables) == set(plain) and all(tables[table].equals(plain[table]) for table in plain)
    assert is_same == is_reported


def test_an_option_without_effect_is_reported_by_the_command_the_study_and_the_other_functions(river):
    assert "Warning: --min-days has no effect" in command("fit", river, "--min-days", 100).stderr
    assert any("atsite.threshold has no effect" in note for note in plan_of(river, "atsite: {threshold: 20}").notes)
    with pytest.warns(FloodfreqWarning, match="interval has no effect: it is no option of maxima"):
        floodfreq.maxima(hourly_flow(freq="D"), interval=0.5)
    with pytest.raises(InputError, match=r"no option 'intervals'.*interval"):
        floodfreq.fit(FLOODS, intervals=0.5)


@pytest.mark.parametrize(
    ("data", "unused"),
    [
        ("years", {"year_start", "date_order", "record_years", "min_days"}),
        ("dates", {"min_days"}),
        ("record", set()),
        ("peaks", {"min_days"}),
    ],
)
def test_a_study_and_the_function_report_the_same_options_for_each_kind_of_data(tmp_path, data, unused):
    years = np.arange(1991, 1991 + FLOODS.size)
    tables = {
        "years": pd.DataFrame({"year": years, "peak_m3s": FLOODS}),
        "dates": pd.DataFrame({"date": [f"{year}-05-17" for year in years], "peak_m3s": FLOODS}),
        "record": hourly_flow(end="2013-01-01", freq="D").reset_index(),
        "peaks": pd.DataFrame(
            {
                "date": [f"{year}-{month:02}-17" for year in years for month in (3, 8)],
                "peak_m3s": 100 + np.random.default_rng(1).exponential(30, 2 * years.size),
            }
        ),
    }
    path = tmp_path / "river.csv"
    tables[data].to_csv(path, index=False)
    model = "pot" if data == "peaks" else "gev"
    of_maxima = {"year_start": 1, "min_days": 300}
    # With record_years, any dated table would be a list of peaks.
    of_reading = {"date_order": "dmy"} | ({"record_years": 25} if data in ("years", "peaks") else {})
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        floodfreq.fit(path, model=model, **of_maxima, **of_reading)
    (tmp_path / "study.yaml").write_text(
        f"discharge: river.csv\natsite: {{models: [{model}]}}\nreading: {of_reading}\nannual_maxima: {of_maxima}\n"
    )
    notes = make_plan(tmp_path / "study.yaml", tmp_path / "out").notes
    for said in ([str(warning.message) for warning in caught], notes):
        assert {name for name in of_maxima | of_reading if f"{name} has no effect" in " ".join(said)} == unused
