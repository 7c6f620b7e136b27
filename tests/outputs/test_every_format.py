"""Each output once, on the warehouse of the reference. The other modules here go deeper."""

import re

import pandas as pd
import pyreadstat
import pytest

from tests.outputs import reading
from tests.outputs.conftest import export, squares
from tests.support import query, run


def tfr_in(indices):
    own = indices.query(
        "survey_id == 'TZ2010' and dimension == 'total' and method == 'stover_1998'"
    )
    return f"{own.tfr_observed.item():.2f}"


def indices_in(output):
    """A study has Tanzania too, and its table comes after the survey's."""
    return " ".join(next(one for one in output.tables if one.caption.startswith("Indices")).cells)


READERS = {
    "csv": lambda out: tfr_in(pd.read_csv(out / "indices.csv")),
    "parquet": lambda out: tfr_in(pd.read_parquet(out / "indices.parquet")),
    "dta": lambda out: tfr_in(pyreadstat.read_dta(str(out / "indices.dta"))[0]),
    "duckdb": lambda out: tfr_in(query(out, "from marts.indices")),
    "xlsx": lambda out: indices_in(reading.workbook(out.rename("a.xlsx"))),
    "docx": lambda out: indices_in(reading.word(out)),
    "latex": lambda out: (
        out.read_text("utf-8").partition("caption{Indices of")[2].partition("end{")[0]
    ),
    "brief": lambda out: reading.word(out).text,
}


@pytest.mark.parametrize("format_name", READERS)
def test_each_format_gives_the_tfr_of_the_mart(simulated, here, format_name):
    choice = ["--plan", "by_region"] if format_name == "brief" else ["--dimension", "total"]
    out = export(simulated, format_name, here / "out", "--country", "TZ", *choice)
    tfr = simulated.index("TZ2010").tfr_observed
    assert f"{tfr:.2f}" in READERS[format_name](out)


def test_a_map_has_the_smoothed_figures_of_the_mart(simulated, here):
    rows = simulated.rows("small_areas", measure="tfr")
    choice = ["--country", "TZ", "--dimension", "district", "--table", "maps"]
    boundaries = squares(here / "districts.geojson", rows.category)
    out = export(simulated, "figures", here / "out", *choice, "--boundaries", boundaries)
    drawn = [sorted(own.estimate) for _, own in reading.figures(out).charts]
    assert sorted(rows.estimate.round(2)) in drawn
    [margins] = out.glob("*tfr-observed-margin*.svg")
    assert re.search(r"legend .* values from 0\.0+ to", margins.read_text("utf-8"))


def test_the_report_gives_the_tfr_of_the_mart_in_french(simulated, here, tab):
    run("report", "--country", "TZ", "--language", "fr", "--warehouse", simulated.path)
    page, faults = tab
    reading.visit(page, here / "proxfert-report.html")
    tfr = f"{simulated.index('TZ2010').tfr_observed:.2f}".replace(".", ",")
    assert tfr in reading.report(page).text and faults == []
