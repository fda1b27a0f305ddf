"""A study's own sites: one that names a gauge, and one that takes a gauge's floods by the ratio of the areas."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import floodfreq as api

from support import floodfreq, result_table, write_region

pytestmark = pytest.mark.whole_study


def test_the_sites_follow_their_gauges_design_floods_on_every_page_and_after_an_update(tmp_path, open_page):
    study = write_region(tmp_path, 14)
    areas = pd.read_csv(tmp_path / "catchments.csv", dtype={"station": str}).set_index("station")["area_km2"]
    text = study.read_text().replace("gam, loglinear", "loglinear").replace("bootstrap_samples: 100", "models: [gev]")
    transfer = f"transfer: {{stations: {{'2.3': {{site_area: {1.5 * areas['2.3']}, site_name: Mill}}}}}}\n"
    study.write_text(f"{transfer}{text}  sites: sites.csv\n")
    (tmp_path / "sites.csv").write_text(f"site,area_km2,rainfall,gauge\nweir,{areas['2.10']},900,2.10\nford,50,900,\n")
    out = tmp_path / "out"

    def floods_of(table, column, **keys):
        rows = result_table(out, table)
        return rows.loc[(rows[list(keys)] == pd.Series(keys)).all(axis=1), column].to_numpy()

    def run_and_check():
        run = floodfreq("run", study, "--out", out)
        assert run.returncode == 0, run.stderr
        at_weir = floods_of("site_predictions", "design_m3s", site="weir")
        np.testing.assert_allclose(at_weir, floods_of("design_floods", "estimate_m3s", station="2.10"), rtol=1e-6)
        at_mill = floods_of("transferred_floods", "estimate_m3s", site="Mill")
        factor = 1.5 ** result_table(out, "transfers")["area_exponent"].item()
        np.testing.assert_allclose(at_mill, factor * floods_of("design_floods", "estimate_m3s", station="2.3"))
        return at_weir, at_mill

    _, at_mill = run_and_check()
    assert result_table(out, "transfers")["exponent_source"].item() == "region"
    assert api.read_results(out).curve("Mill", 1).level(2) == pytest.approx(at_mill[0], rel=1e-6)
    rows = list(openpyxl.load_workbook(out / "design_floods.xlsx")["Ungauged sites"].values)
    np.testing.assert_allclose(pd.DataFrame(rows[1:], columns=rows[0]).query("site == 'Mill'")["design_m3s"], at_mill)
    page, problems = open_page(out / "report.html")
    assert page.locator("#ungauged-table tbody tr").count() == 2
    page.select_option("#station-list", label="Mill (ungauged)")
    page.wait_for_selector("#predictive-flood")
    assert float(page.inner_text(".headline strong").split()[0].replace(",", "")) == pytest.approx(at_mill[5], rel=5e-3)
    assert problems == []

    maxima = pd.read_csv(tmp_path / "maxima.csv", dtype={"station": str})
    maxima.loc[maxima["station"].isin(["2.3", "2.10"]), "discharge_m3s"] *= 1.3
    maxima.to_csv(tmp_path / "maxima.csv", index=False)
    assert (run_and_check()[1] > 1.1 * at_mill).all()
    assert {"weir", "Mill"} <= set(pd.read_csv(out / "changes.csv", dtype=str)["station"])
