"""Maps, the report and the brief show the smoothed figures, and say so."""

import pandas as pd
import pytest

from tests.districts.conftest import IN_WAREHOUSE
from tests.outputs import reading
from tests.outputs.conftest import export, squares
from tests.support import refused, run

CAVEAT = "Unusual districts are pulled too far toward their region, and ranks are unsure."


def maps(by_district, folder, *options):
    """The rows and the caption of each map."""
    out = export(by_district, "figures", folder, "--table", "maps", *options)
    return {
        path.stem: (
            pd.read_csv(path).set_index("category"),
            path.with_suffix(".txt").read_text("utf-8"),
        )
        for path in out.glob("*.csv")
    }


@pytest.fixture(autouse=True)
def _small_pictures(monkeypatch):
    monkeypatch.setattr("proxfert.publish.formats.pictures._DOTS_PER_INCH", 36)


def test_a_dimension_from_boundaries_has_its_maps_with_no_option(by_district, here):
    found = maps(by_district, here / "maps", "--country", "KE")
    truth = by_district.rows("small_areas", survey_id="KE2010", measure="tfr").set_index("category")
    rows, caption = found["kenya-2010-map-tfr-observed-county"]
    assert rows.estimate.to_dict() == truth.estimate.round(2).to_dict() and set(rows.index) == set(
        IN_WAREHOUSE
    )
    assert CAVEAT in caption and "By county." in caption and "it takes its region's" in caption
    margins, _ = found["kenya-2010-map-tfr-observed-margin-county"]
    assert margins.estimate.to_dict() == pytest.approx((1.96 * truth.se).to_dict(), abs=0.01)
    assert margins.estimate["Empty"] > margins.estimate["County 1"]


def test_a_boundary_file_goes_to_the_dimension_that_it_fits_best(by_district, here):
    folder = by_district.root / "twenty_districts"
    for name, dimensions in {"regions": {"region"}, "districts": set()}.items():
        choice = [
            "--country",
            "ZZ",
            "--method",
            "bongaarts_1978",
            "--boundaries",
            folder / f"{name}.geojson",
        ]
        found = maps(
            by_district, here / name, *choice, "--dimension", "region", "--dimension", "coded"
        )
        drawn = {rows.dimension.iloc[0] for rows, _ in found.values()}
        assert drawn == (dimensions or {"coded"})


def test_no_district_is_lent_the_figure_of_a_region(by_district, here):
    path = squares(
        here / "a.geojson", ["North", "Lakes", "Coast", "Hills", "Plains", "Port", "Falls"]
    )
    command = [
        "export",
        "--format",
        "figures",
        "--out",
        "o",
        "--warehouse",
        by_district.path,
        "--boundaries",
        path,
    ]
    assert "For districts, add a dimension" in refused(*command, "--country", "UG")


def test_the_brief_lists_every_district_in_order_and_says_that_they_are_smoothed(by_district, here):
    brief = reading.word(export(by_district, "brief", here / "b.docx", "--plan", "census"))
    [table] = brief.tables
    end = by_district.rows("plans", plan="census", year=2030, is_total=False)
    assert [line[0].rstrip("†") for line in table.lines[1:-1]] == list(
        end.sort_values("births_averted").category[::-1]
    )
    assert "*" not in table.cells and CAVEAT in table.note and "Empty†" in table.cells
    assert "its figures are smoothed" in brief.text and "95% interval" not in brief.text


def test_a_paper_has_the_table_the_maps_and_their_methods(by_district, here):
    paper = reading.word(
        export(by_district, "docx", here / "p.docx", "--country", "KE", "--dimension", "county")
    )
    table = paper.table("Smoothed fertility")
    assert (
        table.line("Lone")["Own TFR"] == "*"
        and table.line("Empty")["Own TFR"] == "–"
        and CAVEAT in table.note
    )
    assert all(
        words in paper.text
        for words in ("Fay and Herriot (1979)", "areas of counties.geojson", "How unsure")
    )
    other = reading.word(export(by_district, "docx", here / "q.docx", "--country", "UG"))
    assert "smoothed" not in other.text.lower()


def test_the_report_leads_with_a_districts_smoothed_figures_and_maps_them(by_district, here, tab):
    page, faults = tab
    run("report", "--warehouse", by_district.path, "--country", "KE")
    reading.visit(page, here / "proxfert-report.html")
    assert len(page.eval_on_selector("#map .plot", "plot => plot.rows")) == len(IN_WAREHOUSE)
    reading.choose(page, dimension="county", subgroup="county:county2")
    own = by_district.one("small_areas", "KE2010", "county", category="County 2", measure="tfr")
    lead = page.inner_text("#summary .lead")
    assert f"rate is {own.estimate:.2f} births per woman" in lead and CAVEAT in lead
    assert (
        reading.report(page).table("Smoothed fertility").line("County 2")["Own TFR"]
        == f"{own.direct:.2f}"
    )
    assert faults == []
