"""The report, in headless Chromium."""

import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.outputs.conftest import FORMULA, SCRIPT, mali_boundaries
from tests.support import need, run

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


@pytest.fixture(scope="module")
def browser():
    found = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    need(found, "Chromium or Chrome on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=QUIET)


@pytest.fixture(scope="module")
def report(mixed):
    run("report", "--warehouse", mixed.path, "--out", out := mixed.path.with_name("report.html"))
    return out


@pytest.fixture
def page(browser, report):
    """The open report. Any console error or network request fails the test."""
    page, faults = browser.new_page(), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on(
        "request",
        lambda request: (
            request.url.startswith(("file:", "data:", "blob:")) or faults.append(request.url)
        ),
    )
    page.goto(report.as_uri())
    choose(page)
    yield page
    page.close()
    assert faults == []


def choose(page, **choices):
    page.wait_for_selector("body[aria-busy=false]")
    for control, value in choices.items():
        if page.input_value(f"#{control}") != value:
            page.select_option(f"#{control}", value)
            page.wait_for_selector("body[aria-busy=false]")


def traces(page, figure):
    return page.eval_on_selector(f"#{figure} .plot", "plot => plot.data")


def near(values):
    return pytest.approx(list(values), abs=1e-5)


@pytest.mark.parametrize(
    ("survey_id", "dimension", "method"),
    [("KE2015", "residence", "bongaarts_1978"), ("KE2005", "education", "stover_1998")],
)
def test_the_controls_choose_figures_that_equal_the_marts(
    page, mixed, survey_id, dimension, method
):
    choose(page, country="Kenya", survey=survey_id, dimension=dimension, method=method)

    def shown(table, **wanted):
        rows = mixed.rows(table, survey_id=survey_id, **wanted)
        rows = rows[rows.dimension.isin(["total", dimension])]
        return rows.assign(later=rows.dimension != "total").sort_values(["later", "category_code"])

    indices = shown("indices", method=method)
    assert traces(page, "indices")[1]["x"] == near(indices.cc)
    assert traces(page, "indices")[1]["error_x"]["array"] == near(1.96 * indices.cc_se)
    assert traces(page, "stack")[0]["x"] == near(indices.tfr_predicted)
    assert traces(page, "stack")[2]["x"] == near(
        shown("inhibiting_effects", method=method, determinant="contraception").births_averted
    )
    assert traces(page, "fit")[2]["x"] == near(indices.tfr_observed)
    assert traces(page, "age-fertility")[0]["y"] == near(
        shown("age_specific", dimension="total").sort_values("age_group").asfr
    )
    assert traces(page, "trend-indices")[1]["y"] == near(
        mixed.index(key, method).cc for key in ("KE2005", "KE2015")
    )
    assert traces(page, "methods")[0]["x"] == near(
        shown("indices", dimension="total").sort_values("method").tfr_predicted
    )
    assert f"{indices.cm.iloc[1]:.3f} ({indices.cm_se.iloc[1]:.3f})" in page.inner_text(
        "#indices-table"
    )
    assert f"The TFR is {indices.tfr_observed.iloc[0]:.2f}" in page.inner_text("#summary")


@pytest.mark.parametrize("scheme", ["log_mean", "bongaarts_potter"])
def test_the_waterfall_goes_from_one_tfr_to_the_other(page, mixed, scheme):
    choose(page, country="Kenya", scheme=scheme)
    start, *steps, end = traces(page, "waterfall")[0]["x"]
    rows = mixed.rows(
        "decomposition",
        to_survey_id="KE2015",
        dimension="total",
        method="bongaarts_1978",
        scheme=scheme,
    )
    assert [start, steps[1], start + sum(steps), end] == near(
        [
            rows.from_tfr.iloc[0],
            rows.set_index("component").births["contraception"],
            *rows.to_tfr[:2],
        ]
    )


def test_the_sentences_are_careful_where_the_error_covers_zero(page):
    choose(page, country="Kenya")
    assert (
        "the TFR fell by" in (text := page.inner_text("#summary"))
        and "contraception lowered it" in text
    )
    choose(page, country="Tanzania")
    assert (
        "within sampling error of no change" in (text := page.inner_text("#summary"))
        and "fell" not in text
    )


def test_unreliable_cells_and_unmeasured_abortion_are_marked(page):
    choose(page, country="Uganda")
    text = page.inner_text("#indices-table")
    assert "Urban‡" in text and "1.000*" in text and "Unreliable" in text
    choose(page, method="haq_2019")
    assert "*" not in page.inner_text("#indices-table")
    assert "Warning" in page.inner_text("#findings")


def test_a_small_subgroup_shows_no_figure_anywhere(page):
    choose(page, country="Kenya", dimension="faith", subgroup="faith:alone")
    assert "No figures are shown" in page.inner_text("#summary")
    for table in ("indices-table", "scenario-table", "gaps-table"):
        [line] = [x for x in page.inner_text(f"#{table}").splitlines() if x.startswith("Alone")]
        assert "¶" in line and not re.search(r"\d\.\d", line)
    assert not re.findall(r"\b(NaN|undefined|null)\b", page.inner_text("main"))


def test_the_mix_scenarios_gap_changes_and_countries_equal_the_marts(page, mixed):
    choose(page, country="Kenya", dimension="residence", scenario="more_use")
    method = {"method": "bongaarts_1978"}
    pill = mixed.one("method_mix", "KE2015", population="married", contraceptive="pill")
    [drawn] = [trace for trace in traces(page, "mix") if trace["name"] == "Pill"]
    assert drawn["x"][0] == pytest.approx(100 * pill.share, abs=1e-3)
    more = mixed.one("scenarios", "KE2015", scenario="more_use", **method)
    assert f"{more.tfr_scenario:.2f} ({more.tfr_scenario_se:.2f})" in page.inner_text(
        "#scenario-table"
    )
    by_log_mean = {"scheme": "log_mean", **method}
    gap = mixed.rows(
        "gap_changes",
        to_survey_id="KE2015",
        dimension="residence",
        component="total",
        **by_log_mean,
    ).iloc[0]
    assert f"{abs(gap.change):.2f} ({gap.change_se:.2f})" in page.inner_text("#gaps-table")
    changes = mixed.rows(
        "decomposition", dimension="total", component="contraception", **by_log_mean
    )
    changes = changes.set_index("to_survey_id").births
    assert traces(page, "countries")[1]["x"] == near(changes[["KE2015", "TZ2015"]])
    assert "Bongaarts (1978)" in page.inner_text("#methods-table")


def test_the_contents_lead_to_the_sections_that_are_shown(page):
    for country, has_trends in (("Kenya", True), ("Uganda", False)):
        choose(page, country=country)
        links = page.eval_on_selector_all("#contents a", "all => all.map(a => [a.text, a.hash])")
        assert ("Trends" in dict(links)) == has_trends and "Map by region" not in dict(links)
        assert all(page.inner_text(target).startswith(text) for text, target in links)


def test_the_map_colours_each_region_and_names_what_it_cannot(page, mixed, tmp_path):
    arguments = ["--out", out := tmp_path / "map.html", "--boundaries", mali_boundaries()]
    assert "Ménaka" in run("report", "--warehouse", mixed.path, *arguments).stderr
    page.goto(out.as_uri())
    choose(page, country="Mali", mapped="cm")
    regions = mixed.rows("indices", survey_id="ML2015", dimension="region", method="bongaarts_1978")
    assert traces(page, "map")[0]["marker"]["color"] == near(
        regions.sort_values("category_code").cm[:6]
    )
    assert page.locator("#map .shapelayer path").count() == 9
    text = page.inner_text("#map")
    assert "Not surveyed (white): Tombouctou, Gao and Kidal." in text
    assert "No polygon was found for: Ménaka." in text and "The DHS Program" in text


def test_the_heading_counts_the_surveys_women_and_clusters(page, mixed):
    choose(page, country="Kenya", survey="KE2015")
    survey = mixed.rows("surveys", survey_id="KE2015").iloc[0]
    said = f"Survey KE2015: {survey.women:,} women in {survey.clusters} clusters."
    assert page.inner_text("#provenance").endswith(said)


def test_labels_stay_text(page):
    choose(page, country="Kenya", dimension="region", subgroup=f"region:{SCRIPT}")
    assert FORMULA in (text := page.inner_text("#indices-table")) and SCRIPT in text
    assert "</script>" in page.text_content("#stack")
    assert page.evaluate("window.ran") is None


def test_every_country_draws_without_holes_on_a_phone(page):
    page.set_viewport_size({"width": 380, "height": 700})
    page.reload()
    choose(page)
    for country in page.eval_on_selector_all(
        "#country option", "options => options.map(o => o.value)"
    ):
        choose(page, country=country)
        assert not re.findall(r"\b(NaN|undefined|null)\b|\[object", page.inner_text("main")), (
            country
        )
        assert page.evaluate("document.documentElement.scrollWidth") <= 380
    choose(page, country="Zambia")
    assert "no prediction" in page.inner_text("#stack")
    choose(page, country="Made-up country (table template)")
    assert "no standard errors" in page.inner_text("#provenance")


@pytest.mark.parametrize(("kind", "opening"), [("SVG", b"<svg"), ("PNG", b"\x89PNG")])
def test_charts_save(page, kind, opening):
    with page.expect_download() as download:
        page.click(f"#stack >> text=Save {kind}")
    assert Path(download.value.path()).read_bytes().startswith(opening)


def test_a_report_can_be_limited_to_some_countries(page, mixed, tmp_path):
    run(
        "report",
        "--warehouse",
        mixed.path,
        "--out",
        tmp_path / "some.html",
        "--country",
        "KE",
        "--country",
        "uganda",
    )
    page.goto((tmp_path / "some.html").as_uri())
    choose(page)
    assert page.inner_text("#country").split() == ["Kenya", "Uganda"]


def test_two_surveys_of_one_country_and_year_are_told_apart(page, one_year, here):
    run("report", "--out", "r.html", "--country", "TZ")
    page.goto((here / "r.html").as_uri())
    choose(page)
    names = ["2015 (TZ2005)", "2015 (TZ2015)"]
    assert page.locator("#survey option").all_inner_texts() == names
    assert "From {} to {}".format(*names) in page.inner_text("body")
