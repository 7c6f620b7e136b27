"""The report, in headless Chromium."""

import re
from pathlib import Path

import pandas as pd
import pytest

from tests.outputs import reading
from tests.outputs.conftest import FORMULA, SCRIPT, mali_boundaries
from tests.outputs.reading import choose, printed
from tests.support import run


@pytest.fixture(scope="module")
def report(mixed):
    run("report", "--warehouse", mixed.path, "--out", out := mixed.path.with_name("report.html"))
    return out


@pytest.fixture
def page(tab, report):
    """The report at its first view, with every section open. Any fault fails the test."""
    page, faults = tab
    faults.clear()
    page.set_viewport_size({"width": 1200, "height": 800})
    visit(page, report)
    yield page
    assert faults == []


def visit(page, path, address=""):
    reading.visit(page, path, address)
    page.evaluate(reading.OPEN_ALL)


def drawn(page, section, series=None):
    rows = pd.DataFrame(page.eval_on_selector(f"#{section} .plot", "plot => plot.rows"))
    assert page.locator(f"#{section} .plot svg .role-mark > *").count()
    return rows if series is None else rows[rows.series == series]


def rounded(values, decimals):
    return pytest.approx([round(value, decimals) for value in values])


@pytest.mark.parametrize(
    ("survey_id", "dimension", "method"),
    [("KE2015", "residence", "bongaarts_1978"), ("KE2005", "education", "stover_1998")],
)
def test_the_controls_choose_figures_that_are_the_marts_rounded_once(
    page, mixed, survey_id, dimension, method
):
    choose(page, country="Kenya", survey=survey_id, dimension=dimension, method=method)

    def shown(table, **wanted):
        rows = mixed.rows(table, survey_id=survey_id, **wanted)
        rows = rows[rows.dimension.isin(["total", dimension])]
        return rows.assign(later=rows.dimension != "total").sort_values(["later", "category_code"])

    indices = shown("indices", method=method)
    cc = drawn(page, "indices", "Contraception")
    assert list(cc.estimate) == rounded(indices.cc, 3)
    assert list(cc.upper_95) == rounded(indices.cc + indices.t_95 * indices.cc_se, 3)
    assert list(drawn(page, "stack", "Predicted TFR").estimate) == rounded(indices.tfr_predicted, 2)
    assert list(drawn(page, "stack", "Observed TFR").estimate) == rounded(indices.tfr_observed, 2)
    averted = shown("inhibiting_effects", method=method, determinant="contraception").births_averted
    assert list(drawn(page, "stack", "Contraception").estimate) == rounded(averted, 2)
    ages = drawn(page, "ages").query("survey_id == @survey_id")
    rates = shown("age_specific", dimension="total").sort_values("age_group").asfr
    assert list(ages.estimate) == rounded(1000 * rates, 0)
    trend = (mixed.index(key, method).cc for key in ("KE2005", "KE2015"))
    assert list(drawn(page, "trends", "Contraception").estimate) == rounded(trend, 3)
    assert printed(indices.cm.iloc[1], indices.cm_se.iloc[1], 3) in page.inner_text(
        "#indices-table"
    )
    assert f"{indices.tfr_observed.iloc[0]:.2f}" in page.inner_text("#summary")


@pytest.mark.parametrize("scheme", ["log_mean", "bongaarts_potter"])
def test_the_waterfall_goes_from_one_tfr_to_the_other_and_has_the_interval_of_the_whole(
    page, mixed, scheme
):
    choose(page, country="Kenya", scheme=scheme)
    rows = drawn(page, "waterfall")
    start, *steps, whole, end = rows.estimate
    wanted = {"to_survey_id": "KE2015", "dimension": "total", "method": "bongaarts_1978"}
    parts = mixed.rows("decomposition", scheme=scheme, **wanted).set_index("component")
    total = parts.loc["total"]
    right = [total.from_tfr, parts.births["contraception"], total.births, total.to_tfr]
    assert [start, steps[1], whole, end] == rounded(right, 2)
    assert start + sum(steps) == pytest.approx(end, abs=0.03)
    assert [rows.upper_95.iloc[-2]] == rounded([total.births + total.t_95 * total.births_se], 2)
    assert f"from {start:.2f} to {end:.2f}" in page.inner_text("#summary .lead")
    assert ("Potter" in page.inner_text("#waterfall")) == (scheme != "log_mean")
    assert "by the log mean" in page.inner_text("#conclusions-table")


def test_the_first_view_takes_the_lead_method_and_keeps_what_needs_the_1978_model(
    page, led_by_stover, here
):
    run("report", "--country", "KE", "--out", "led.html")
    visit(page, here / "led.html")
    assert page.input_value("#method") == "stover_1998"
    assert "From 2005 to 2015, by Stover (1998)" in page.inner_text("#summary")
    assert "Method: Bongaarts (1978)" in page.inner_text("#targets")
    choose(page, survey="KE2005")
    assert page.locator("#scenarios .panel", has_text="Scenario").all_inner_texts() == [
        "Stover (1998) · Scenario: as the few",
        "Bongaarts (1978) · Scenario: more use",
    ]


def test_it_leads_with_the_verdicts_defines_them_and_is_careful_where_the_error_covers_zero(page):
    choose(page, country="Kenya")
    assert "fell" in page.inner_text("#summary .lead")
    assert page.locator(".section:visible").first.get_attribute("id") == "conclusions"
    assert all(one in page.inner_text("#conclusions-table") for one in ("Holds", "A part holds if"))
    choose(page, country="Tanzania")
    lead = page.inner_text("#summary .lead")
    assert "within sampling error of no change" in lead and "fell" not in lead


def test_unreliable_lines_are_marked_and_an_index_with_no_effect_has_no_column(page):
    choose(page, country="Uganda")
    text = page.inner_text("#indices-table")
    assert "Urban‡" in text and "Unreliable" in text and "(Ca)" not in text
    choose(page, method="haq_2019")
    assert "(Ca)" in page.inner_text("#indices-table")


def test_a_capped_index_is_marked(page, mixed):
    view = {"dimension": "region", "method": "dash_nagdeve_2020"}
    choose(page, country="Tanzania", **view)
    rows = mixed.rows("indices", survey_id="TZ2015", **view)
    table = reading.report(page).table("Indices of")
    assert rows["flags"].str.contains("ca_capped").all() and "(Ca)" not in " ".join(table.lines[0])
    assert "The index Ca came out beyond 0 to 1" in table.note


def test_many_subgroups_are_shortened_and_a_search_minds_no_accent_space_or_hyphen(page):
    choose(page, country="Mali", dimension="district")
    assert "Showing 20 of 45" in page.inner_text("#shortened")
    for typed in ("cèrcle 4", "Cercle-4", " cercle4"):
        page.fill("#search", typed)
        choose(page)
        _, *names = (line[0] for line in reading.report(page).table("The women").lines[2:])
        assert [re.sub(r"\D", "", name) for name in names] == ["4", *map(str, range(40, 46))]
    choose(page, dimension="residence")
    assert not page.is_visible("#search")


def test_a_small_subgroup_shows_no_figure_anywhere_and_keeps_its_place_in_a_chart(page):
    choose(page, country="Kenya", dimension="faith", subgroup="faith:alone")
    assert page.inner_text("#dimension option:checked") == "Church or mosque"
    assert not re.search(r"\d\.\d", page.inner_text("#summary"))
    lines = [
        line
        for table in reading.report(page).tables
        for line in table.lines
        if line[0].startswith("Alone")
    ]
    assert len(lines) > 5 and {cell for line in lines for cell in line[1:]} == {"*"}
    assert "Alone*" in page.text_content("#indices svg") and "* Not shown" in page.inner_text(
        "#indices figure"
    )
    assert "No figures are shown" in page.inner_text("#conclusions .why")


def test_the_mix_scenarios_gap_changes_and_countries_equal_the_marts(page, mixed):
    choose(page, country="Kenya", dimension="residence")
    method = {"method": "bongaarts_1978"}
    pill = mixed.one("method_mix", "KE2015", population="married", contraceptive="pill")
    assert [drawn(page, "mix", "Pill").estimate.iloc[0]] == rounded([100 * pill.share], 1)
    more = mixed.one("scenarios", "KE2015", scenario="more_use", **method)
    assert printed(more.tfr_scenario, more.tfr_scenario_se, 2) in page.inner_text(
        "#scenarios-table"
    )
    by_log_mean = {"scheme": "log_mean", **method}
    of_kenya = {"to_survey_id": "KE2015", "dimension": "residence", "component": "total"}
    gap = mixed.rows("gap_changes", **of_kenya, **by_log_mean).iloc[0]
    assert printed(gap.change, gap.change_se, 2) in page.inner_text("#gap-changes-table")
    assert "but a part is not" in page.inner_text("#gap-changes-table")
    changes = mixed.rows(
        "decomposition", dimension="total", component="contraception", **by_log_mean
    )
    changes = changes.set_index("to_survey_id").births[["KE2015", "TZ2015"]]
    assert list(drawn(page, "countries", "Contraception").estimate) == rounded(changes, 2)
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


def test_back_goes_to_the_last_view_a_link_opens_its_sections_and_an_unknown_country_is_named(
    page, report
):
    choose(page, country="Tanzania")
    choose(page, country="Uganda")
    page.go_back()
    page.wait_for_function("() => document.title.startsWith('Tanzania')")
    assert not page.is_visible("#unknown")
    page.evaluate("location.hash = 'country=Narnia&open=ages'")
    page.wait_for_selector("#unknown")
    assert "does not have “Narnia”" in page.inner_text("#unknown")
    assert page.eval_on_selector_all(".section[open]", "all => all.map((one) => one.id)") == [
        "ages"
    ]


def test_every_section_follows_the_subgroup_or_says_why_not(page, mixed):
    choose(page, country="Kenya", dimension="residence", subgroup="residence:rural")
    for section in ("conclusions", "waterfall", "trends", "ages"):
        assert set(drawn(page, section).subgroup) == {"residence:rural"}
    assert "It is for all women" in page.inner_text("#countries .why")
    gap = mixed.rows("conclusions", comparison="gap", to_survey_id="KE2015", dimension="residence")
    gap = gap.query("method == 'bongaarts_1978' and component == 'total'").iloc[0]
    choose(page, subgroup=f"residence:{gap.to_category}")
    ends = f"{gap.lower_95:+.2f} to {gap.upper_95:+.2f}".replace("-", "−")
    assert ends in page.inner_text("#gaps .texts") and "is the reference" not in page.inner_text(
        "#gaps"
    )
    bars = drawn(page, "gaps").set_index("place")
    assert [bars.lower_95[7]] == rounded([gap.lower_95], 2)
    assert (
        bars.end[[-1, 99]].tolist()
        == bars.estimate[[-1, 99]].tolist()
        == pytest.approx([bars.start[7], bars.end[7]])
    )
    choose(page, subgroup=f"residence:{gap.from_category}")
    assert "This subgroup is the reference" in page.inner_text("#gaps .texts")


def test_the_map_colours_each_region_and_names_what_it_cannot(page, mixed, tmp_path):
    arguments = ["--out", out := tmp_path / "map.html", "--boundaries", mali_boundaries()]
    assert (
        "Ménaka" in run("report", "--warehouse", mixed.path, "--country", "ML", *arguments).stderr
    )
    visit(page, out)
    assert "higher fertility" in page.text_content("#map svg")
    choose(page, **{"map-shows": "chart.map_cm.title"})
    regions = mixed.rows("indices", survey_id="ML2015", dimension="region", method="bongaarts_1978")
    shown = drawn(page, "map").sort_values("category").estimate
    assert list(shown) == rounded(regions.sort_values("category").cm, 3)
    text = page.inner_text("#map figure")
    assert "Not surveyed" in text and "Centre" in text and "Segou" not in text
    assert "No polygon was found for: Ménaka." in text and "The DHS Program" in text
    assert re.search(r"Key: 1 Bamako", text)  # Its name would hide it.


def test_the_heading_counts_the_women_and_the_record_names_the_file(page, mixed):
    choose(page, country="Kenya", survey="KE2015")
    survey = mixed.rows("surveys", survey_id="KE2015").iloc[0]
    assert f"{survey.women:,} women in {survey.clusters} clusters" in page.inner_text("#provenance")
    record = page.inner_text("#record")
    assert survey.sha256 in record and str(mixed.path.parent) not in record


def test_labels_stay_text(page):
    choose(page, country="Kenya", dimension="region", survey="KE2015")
    choose(page, subgroup=page.get_attribute("#subgroup option:has-text('script')", "value"))
    assert FORMULA in (text := page.inner_text("#indices-table")) and SCRIPT in text
    assert "</script>" in page.text_content("#stack")
    assert page.evaluate("window.ran") is None


@pytest.mark.parametrize("width", [380, 740])
def test_every_country_draws_without_holes_on_a_phone(page, width):
    page.set_viewport_size({"width": width, "height": 360})
    for country in page.locator("#country option").all_inner_texts():
        choose(page, country=country)
        holes = re.findall(r"\b(NaN|undefined|null)\b|\[object", page.inner_text("main"))
        assert not holes and page.evaluate("document.documentElement.scrollWidth") <= width, country
    choose(page, country="Zambia")
    assert "Births averted need every index" in page.inner_text("#stack")
    choose(page, country="Made-up country (table template)")
    assert "no standard errors" in page.inner_text("#provenance")


def saved(page, section, kind):
    with page.expect_download() as download:
        page.click(f"#{section} >> text=Save {kind}")
    return download.value.suggested_filename, Path(download.value.path()).read_bytes()


def words_in(svg):
    return " ".join(re.sub("<[^>]*>", " ", svg.decode()).split())


def test_a_saved_chart_stands_alone(page):
    choose(page, country="Kenya", dimension="wealth_quintile", subgroup="wealth_quintile:poorest")
    assert saved(page, "waterfall", "PNG")[1].startswith(b"\x89PNG")
    name, svg = saved(page, "waterfall", "SVG")
    assert name == "kenya-2015-waterfall-wealth-quintile-poorest-bongaarts-1978.svg"
    for part in ("Kenya, 2005 to 2015", "Poorest", "aged 15-49", "Bongaarts (1978)", "Source:"):
        assert part in words_in(svg)
    choose(page, country="Mali", dimension="district")
    assert "Showing 20 of 45 subgroups" in words_in(saved(page, "mix", "SVG")[1])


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
