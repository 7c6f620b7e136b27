"""The report, in headless Chromium."""

import re
import shutil
from pathlib import Path

import pandas as pd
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


@pytest.fixture(scope="module")
def tab(browser):
    """A page, and its console errors and network requests."""
    page, faults = browser.new_page(), []
    page.set_default_timeout(15_000)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    own = ("file:", "data:", "blob:")
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    return page, faults


@pytest.fixture
def page(tab, report):
    """The report at its first view, with every section open. Any fault fails the test."""
    page, faults = tab
    faults.clear()
    page.set_viewport_size({"width": 1200, "height": 800})
    visit(page, report)
    yield page
    assert faults == []


def visit(page, path):
    page.goto("about:blank")
    page.goto(path.as_uri())
    choose(page)
    page.evaluate("document.querySelectorAll('details').forEach((one) => (one.open = true))")


def choose(page, **choices):
    page.wait_for_selector("body[aria-busy=false]")
    for control, value in choices.items():
        if page.input_value(f"#{control}") != value:
            page.select_option(f"#{control}", value)
            page.wait_for_selector("body[aria-busy=false]")


def drawn(page, section, series=None):
    rows = pd.DataFrame(page.eval_on_selector(f"#{section} .plot", "plot => plot.rows"))
    assert page.locator(f"#{section} .plot svg .role-mark > *").count()
    order = ["later", *rows.filter(["place", "year", "rank", "age_group"])]
    rows = rows.assign(later=rows.get("dimension", "") != "total").sort_values(order)
    return rows if series is None else rows[rows.series == series]


def near(values):
    return pytest.approx(list(values), abs=1e-4)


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
    cc = drawn(page, "indices", "Contraception")
    assert list(cc.estimate) == near(indices.cc)
    assert list(cc.upper_95) == near(indices.cc + indices.t_95 * indices.cc_se)
    assert list(drawn(page, "stack", "Predicted TFR").estimate) == near(indices.tfr_predicted)
    assert list(drawn(page, "stack", "Observed TFR").estimate) == near(indices.tfr_observed)
    averted = shown("inhibiting_effects", method=method, determinant="contraception")
    assert list(drawn(page, "stack", "Contraception").estimate) == near(averted.births_averted)
    ages = drawn(page, "ages").query("survey_id == @survey_id")
    assert list(ages.estimate) == near(
        1000 * shown("age_specific", dimension="total").sort_values("age_group").asfr
    )
    assert list(drawn(page, "trends", "Contraception").estimate) == near(
        mixed.index(key, method).cc for key in ("KE2005", "KE2015")
    )
    assert f"{indices.cm.iloc[1]:.3f} ({indices.cm_se.iloc[1]:.3f})" in page.inner_text(
        "#indices-table"
    )
    assert f"{indices.tfr_observed.iloc[0]:.2f}" in page.inner_text("#summary")


@pytest.mark.parametrize("scheme", ["log_mean", "bongaarts_potter"])
def test_the_waterfall_goes_from_one_tfr_to_the_other_and_the_words_follow_it(page, mixed, scheme):
    choose(page, country="Kenya", scheme=scheme)
    start, *steps, end = drawn(page, "waterfall").estimate
    rows = mixed.rows(
        "decomposition",
        to_survey_id="KE2015",
        dimension="total",
        method="bongaarts_1978",
        scheme=scheme,
    )
    contraception = rows.set_index("component").births["contraception"]
    assert [start, steps[1], end] == near(
        [rows.from_tfr.iloc[0], contraception, rows.to_tfr.iloc[0]]
    )
    assert start + sum(steps) == pytest.approx(end, abs=1e-3)
    lead = page.inner_text("#summary .lead")
    assert f"contraception −{-contraception:.2f}" in lead and "Bongaarts (1978)" in lead
    assert f"from {start:.2f} to {end:.2f}" in lead
    assert ("By the log mean, " in lead) == (scheme != "log_mean")


def test_the_first_view_takes_the_lead_method_and_keeps_what_needs_the_1978_model(
    page, led_by_stover, here
):
    run("report", "--country", "KE", "--out", "led.html")
    visit(page, here / "led.html")
    assert page.input_value("#method") == "stover_1998" and "Stover (1998)" in page.inner_text(
        "#summary .lead"
    )
    assert "a TFR of 2.1, by Bongaarts (1978)" in page.inner_text("#targets")
    choose(page, survey="KE2005")
    captions = page.locator("#scenarios caption").all_inner_texts()
    assert {"more use" in text: "by Bongaarts (1978)" in text for text in captions} == {
        True: True,
        False: False,
    }


def test_it_leads_with_the_verdicts_and_is_careful_where_the_error_covers_zero(page):
    choose(page, country="Kenya")
    assert "fell" in page.inner_text("#summary .lead")
    assert page.locator(".section:visible").first.get_attribute("id") == "conclusions"
    assert "Holds" in page.inner_text("#conclusions-table")
    choose(page, country="Tanzania")
    assert (
        "within sampling error" in (text := page.inner_text("#summary .lead"))
        and "fell" not in text
    )


def test_unreliable_cells_and_unmeasured_abortion_are_marked(page):
    choose(page, country="Uganda")
    text = page.inner_text("#indices-table")
    assert "Urban‡" in text and "1.000*" in text and "Unreliable" in text
    choose(page, method="haq_2019")
    assert "*" not in page.inner_text("#indices-table")
    choose(page, country="Zambia")
    assert page.locator("#findings li").count() and "_" not in page.inner_text("#findings")


def test_a_capped_index_is_marked(page, mixed):
    view = {"dimension": "region", "method": "dash_nagdeve_2020"}
    choose(page, country="Tanzania", **view)
    rows = mixed.rows("indices", survey_id="TZ2015", **view)
    capped = set(rows.category[rows["flags"].str.contains("capped")])
    lines = page.inner_text("#indices-table").splitlines()
    marked = {name for name in rows.category for x in lines if x.startswith(name) and "‖" in x}
    assert capped and marked == capped and "‖ It came out beyond 0 to 1" in lines[-1]
    choose(page, method="bongaarts_1978")
    assert "‖" not in page.inner_text("#indices-table")


def test_many_subgroups_are_shortened_and_can_be_searched(page):
    choose(page, country="Mali", dimension="district")
    assert "Showing 20 of 45" in page.inner_text("#shortened")
    assert page.locator("#indices-table tbody tr").count() == 21
    page.fill("#search", "cèrcle 4")
    choose(page)
    names = page.locator("#indices-table tbody th").all_inner_texts()
    assert [re.sub(r"\D", "", name) for name in names[1:]] == ["4", *map(str, range(40, 46))]
    choose(page, dimension="residence")
    assert not page.is_visible("#search")


def test_a_small_subgroup_shows_no_figure_anywhere(page):
    choose(page, country="Kenya", dimension="faith", subgroup="faith:alone")
    assert page.inner_text("#dimension option:checked") == "Church or mosque"
    assert not re.search(r"\d\.\d", page.inner_text("#summary"))
    for table in ("indices-table", "scenarios-table", "gaps-table"):
        lines = [x for x in page.inner_text(f"#{table}").splitlines() if x.startswith("Alone")]
        assert lines and all("¶" in line and not re.search(r"\d\.\d", line) for line in lines)
    assert not re.findall(r"\b(NaN|undefined|null)\b", page.inner_text("main"))


def test_the_mix_scenarios_gap_changes_and_countries_equal_the_marts(page, mixed):
    choose(page, country="Kenya", dimension="residence")
    method = {"method": "bongaarts_1978"}
    pill = mixed.one("method_mix", "KE2015", population="married", contraceptive="pill")
    assert drawn(page, "mix", "Pill").estimate.iloc[0] == pytest.approx(100 * pill.share, abs=1e-3)
    more = mixed.one("scenarios", "KE2015", scenario="more_use", **method)
    assert f"{more.tfr_scenario:.2f} ({more.tfr_scenario_se:.2f})" in page.inner_text(
        "#scenarios-table"
    )
    by_log_mean = {"scheme": "log_mean", **method}
    gap = mixed.rows(
        "gap_changes",
        to_survey_id="KE2015",
        dimension="residence",
        component="total",
        **by_log_mean,
    ).iloc[0]
    assert f"{abs(gap.change):.2f} ({gap.change_se:.2f})" in page.inner_text("#gap-changes-table")
    changes = mixed.rows(
        "decomposition", dimension="total", component="contraception", **by_log_mean
    )
    changes = changes.set_index("to_survey_id").births
    assert list(drawn(page, "countries", "Contraception").estimate) == near(
        changes[["KE2015", "TZ2015"]]
    )
    assert "Stover (1998)" in page.inner_text("#sensitivity-table")


def test_the_address_holds_the_view_and_a_choice_outlasts_a_country_that_lacks_it(page):
    view = {
        "country": "Kenya",
        "dimension": "wealth_quintile",
        "subgroup": "wealth_quintile:poorest",
        "method": "stover_1998",
    }
    choose(page, **view)
    page.reload()
    choose(page)
    assert {name: page.input_value(f"#{name}") for name in view} == view
    choose(page, country="Made-up country (table template)")
    choose(page, country="Tanzania")
    assert {name: page.input_value(f"#{name}") for name in view} == view | {"country": "Tanzania"}


def test_every_section_follows_the_subgroup_or_says_why_not(page, mixed):
    choose(page, country="Kenya", dimension="residence", subgroup="residence:rural")
    for section in ("conclusions", "waterfall", "trends", "ages"):
        assert set(drawn(page, section).subgroup) == {"residence:rural"}
    assert "It is for all women" in page.inner_text("#countries .why")
    said = {}
    for category in ("urban", "rural"):
        choose(page, subgroup=f"residence:{category}")
        said[category] = page.inner_text("#gaps .why")
    reference = mixed.rows(
        "decomposition", comparison="gap", dimension="residence"
    ).from_category.iloc[0]
    assert [name for name, why in said.items() if "reference" in why] == [reference]


def test_the_map_colours_each_region_and_names_what_it_cannot(page, mixed, tmp_path):
    arguments = ["--out", out := tmp_path / "map.html", "--boundaries", mali_boundaries()]
    assert (
        "Ménaka" in run("report", "--warehouse", mixed.path, "--country", "ML", *arguments).stderr
    )
    visit(page, out)
    assert "more contraception" in page.text_content("#map svg")
    choose(page, **{"map-shows": "map_cm"})
    regions = mixed.rows("indices", survey_id="ML2015", dimension="region", method="bongaarts_1978")
    assert list(drawn(page, "map").sort_values("category").estimate) == near(
        regions.sort_values("category").cm
    )
    text = page.inner_text("#map")
    assert page.text_content("#map svg").count("Not surveyed") >= 1
    assert "Centre" in page.text_content("#map svg") and "Segou" not in page.text_content(
        "#map svg"
    )
    assert "No polygon was found for: Ménaka." in text and "The DHS Program" in text


def test_the_heading_counts_the_women_and_the_record_names_the_file(page, mixed):
    choose(page, country="Kenya", survey="KE2015")
    survey = mixed.rows("surveys", survey_id="KE2015").iloc[0]
    said = f"Survey KE2015: {survey.women:,} women in {survey.clusters} clusters."
    assert page.inner_text("#provenance").endswith(said)
    assert survey.sha256 in page.inner_text("#record") and str(
        mixed.path.parent
    ) not in page.inner_text("#record")


def test_labels_stay_text(page):
    choose(page, country="Kenya", dimension="region", survey="KE2015")
    choose(page, subgroup=page.get_attribute("#subgroup option:has-text('script')", "value"))
    assert FORMULA in (text := page.inner_text("#indices-table")) and SCRIPT in text
    assert "</script>" in page.text_content("#stack")
    assert page.evaluate("window.ran") is None


def test_every_country_draws_without_holes_on_a_phone(page):
    page.set_viewport_size({"width": 380, "height": 700})
    for country in page.locator("#country option").all_inner_texts():
        choose(page, country=country)
        assert not re.findall(r"\b(NaN|undefined|null)\b|\[object", page.inner_text("main")), (
            country
        )
        assert page.evaluate("document.documentElement.scrollWidth") <= 380
        edges = page.eval_on_selector_all(
            ".se", "all => all.map((one) => one.getBoundingClientRect().right)"
        )
        assert max(edges, default=0) <= 380
    choose(page, country="Zambia")
    assert "no prediction" in page.inner_text("#stack")
    choose(page, country="Made-up country (table template)")
    assert "no standard errors" in page.inner_text("#provenance")


def test_a_saved_chart_stands_alone(page):
    choose(page, country="Kenya", dimension="wealth_quintile", subgroup="wealth_quintile:poorest")
    saved = {}
    for kind in ("SVG", "PNG"):
        with page.expect_download() as download:
            page.click(f"#waterfall >> text=Save {kind}")
        saved[kind] = Path(download.value.path()).read_bytes()
    assert saved["PNG"].startswith(b"\x89PNG")
    words = " ".join(re.sub("<[^>]*>", " ", saved["SVG"].decode()).split())
    for part in (
        "Kenya",
        "Poorest",
        "Women aged 15-49",
        "Bongaarts (1978)",
        "Source:",
        "Lowers fertility",
    ):
        assert part in words


def test_print_shows_the_closed_sections_and_focus_stays_clear_of_the_bar(page):
    page.reload()
    choose(page, country="Kenya")
    assert not page.is_visible("#mix svg")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.is_visible("#mix svg")
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert not page.is_visible("#mix svg")
    page.focus("#made summary")
    clearance = """(document.activeElement.getBoundingClientRect().top
        - document.querySelector('nav').getBoundingClientRect().bottom)"""
    for _ in range(20):
        page.keyboard.press("Shift+Tab")
        assert page.evaluate(clearance) >= 0


def test_a_report_can_be_limited_to_some_countries_and_tells_two_surveys_of_a_year_apart(
    page, one_year, here
):
    run("report", "--out", "r.html", "--country", "TZ", "--country", "uganda")
    visit(page, here / "r.html")
    assert page.inner_text("#country").split() == ["Tanzania", "Uganda"]
    names = ["2015 (TZ2005)", "2015 (TZ2015)"]
    assert page.locator("#survey option").all_inner_texts() == names
    assert "From {} to {}".format(*names) in page.inner_text("body")
