"""Every check of Great Expectations can fail. A fault of ours is an error, and a trait of the data a warning."""

import re
import shutil
import sys
from contextlib import ExitStack

import duckdb
import numpy as np
import pytest

from proxfert.checks import second_process, validation
from proxfert.checks.expectations import Judge
from proxfert.checks.suites import all_checks
from tests.support import build, change, edited, recode, run, write_all

pytestmark = pytest.mark.slow

SETTINGS = (
    "plans: {one: {survey: KE2015, target_tfr: 5.5, year: 2030, by: region, women: {2015: 900000}}}\n"
    "dimensions: {district: {variable: sdist, small_areas: true}}"
)
ALL_USE = recode(clusters=30, contraceptive_use=0.95, sterilized_share_of_users=1)
IS_STERILIZED = (ALL_USE.women.v502 == 1) & (ALL_USE.women.v002 > 1)
SURVEYS = {
    "KE1": recode(clusters=30),
    "KE2": recode(clusters=50, year=2015, seed=2, has_calendar=True, district_effects=(0,) * 6),
    "UG": edited(
        ALL_USE,
        **{
            name: ALL_USE.women[name].mask(IS_STERILIZED, code)
            for name, code in (("v312", 6), ("v313", 3))
        },
    ),
}
URBAN = "where dimension = 'residence'"
OF_1978 = (
    "where method_id in (select method_id from staging.stg_methods where method = 'bongaarts_1978')"
)
ERRORS = [
    ("index_bounds", f"marts.indices set ci = -0.01 {URBAN}"),
    ("index_bounds", f"marts.indices set cm = 'nan' {URBAN}"),
    ("index_bounds", f"estimates.est_indices set uncapped_cc = 1.2 {OF_1978}"),
    ("index_bounds", f"estimates.est_indices set uncapped_ca = 1.2 {OF_1978}"),
    ("age_specific_index_bounds", f"marts.age_specific_indices set cc = 1.01 {URBAN}"),
    ("age_specific_index_bounds", "estimates.est_age_indices set uncapped_cm = 1.01"),
    ("varied_index_bounds", "estimates.est_sensitivity set uncapped_cs = 1.01"),
    ("tfr_is_sum_of_asfrs", f"marts.age_specific set asfr = asfr + 1e-6 {URBAN}"),
    ("tfr_is_sum_of_asfrs", f"marts.indicators set estimate = null {URBAN}"),
    ("tfr_is_sum_of_asfrs", "facts.women set births_months_ago = [] where woman_id < 9"),
    ("share_bounds", f"marts.indicators set estimate = 1.01 {URBAN}"),
    ("share_bounds", f"marts.method_mix set share = -0.01 {URBAN}"),
    ("method_mix_adds_up", f"marts.method_mix set share = share * 0.999 {URBAN}"),
    ("counts_give_indicators", "marts.counts set numerator = numerator + (age_group = 'all')::int"),
    (
        "counts_give_indicators",
        "marts.counts set denominator = denominator + (measure = 'asfr')::int",
    ),
    ("predicted_tfr_is_product", f"marts.indices set tf = 15 {URBAN}"),
    (
        "predicted_tfr_is_product",
        "marts.indices set ci = 0.9 * ci, tfr_predicted = 0.9 * tfr_predicted",
    ),
    (
        "components_add_up",
        "marts.decomposition set births = births + (component = 'residual')::int / 1000",
    ),
    ("components_add_up", "marts.decomposition set births = -births"),
    ("ages_add_up", "marts.age_decomposition set births = births + 1e-6 where is_total"),
    (
        "ages_add_up",
        "marts.age_decomposition set births = births + 0.001 where component = 'residual'",
    ),
    ("orders_add_up", "marts.order_decomposition set births = 0 where birth_order = '4+'"),
    ("smoothed_between_own_figures", "marts.small_areas set estimate = 2 * estimate"),
    ("discontinuation_bounds", "marts.discontinuation set rate = 1.01"),
    ("reasons_add_up", "marts.discontinuation set rate = rate / 2 where reason = 'failure'"),
    ("own_assumption_repeats_method", "marts.sensitivity set cc = 0.99 * cc"),
    ("composition_adds_up", "marts.composition set rate_births = rate_births + 0.001"),
    (
        "plan_reaches_its_target",
        "marts.plans set births_averted = 0.99 * births_averted where category = 'North'",
    ),
]


@pytest.fixture(scope="module")
def marts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("checks")
    return build(folder, write_all(folder / "files", SURVEYS), settings=SETTINGS)


@pytest.fixture
def before(here, marts):
    shutil.copy(marts.path, here)


def checks(severity):
    with duckdb.connect("proxfert.duckdb", read_only=True) as connection:
        return [one for one in all_checks(connection) if one.severity == severity]


@pytest.mark.parametrize(("check", "corruption"), ERRORS)
def test_each_error_fails_on_a_corrupted_table(before, check, corruption, monkeypatch):
    own = [one for one in checks("error") if one.name == check]
    monkeypatch.setattr(validation, "all_checks", lambda _: own)
    change("proxfert.duckdb", f"update {corruption}")
    assert f"error    {check} (" in run("check", status=1).stdout


def test_no_error_is_without_such_a_test(before):
    assert {one.name for one in checks("error")} == {name for name, _ in ERRORS}


def test_an_index_that_the_data_take_past_its_bound_is_a_warning(before, marts):
    said = run("check").stdout
    assert all(f"warning  {one.name} (" in said for one in checks("warning"))
    row = marts.index("UG2010")
    assert row.cc == 0 and "cc_capped" in row["flags"]
    assert re.search(
        r"Cc by bongaarts_1978 \(-0\.0\d\d\)", marts.findings("UG2010", "index_bounds")
    )
    assert "Cc by bongaarts_1978" not in marts.findings("KE2015", "index_bounds")


@pytest.mark.parametrize(
    ("check", "sound", "corruption"),
    [
        ("implied_tf_in_range", "tf_implied = tf", "tf_implied = 30"),
        (
            "predicted_tfr_near_observed",
            "tfr_predicted = tfr_observed",
            "tfr_predicted = 2 * tfr_observed",
        ),
    ],
)
def test_each_warning_on_fit_shows_only_for_a_misfit(before, check, sound, corruption, monkeypatch):
    warnings = checks("warning")
    monkeypatch.setattr(validation, "all_checks", lambda _: warnings)
    change("proxfert.duckdb", f"update marts.indices set {sound}")
    assert f"warning  {check}" not in run("check").stdout
    change("proxfert.duckdb", f"update marts.indices set {corruption}")
    assert f"warning  {check}" in run("check").stdout


def test_a_check_made_in_parts_sees_every_figure(before, monkeypatch):
    change("proxfert.duckdb", "update marts.indices set cc = 1.5 where method = 'haq_2019'")
    whole = run("check", status=1).stdout
    monkeypatch.setattr(validation, "_FIGURES_AT_A_TIME", 2048)
    verdicts = re.compile(r".* figures\)")
    assert verdicts.findall(run("check", status=1).stdout) == verdicts.findall(whole)
    assert max(int(n.replace(",", "")) for n in re.findall(r"([\d,]+) figures", whole)) > 2048


def test_one_check_of_other_figures_takes_nothing_from_the_last(before):
    [check] = (one for one in checks("error") if one.name == "index_bounds")
    judge, figures = Judge(), np.array([[0.5, 0.5, 2], [0.5, 0.5, 0.5], [-1, 0.5, 0.5]])
    assert [judge.breaches(check, observed) for observed in figures] == [[2], [], [0]]


def test_data_docs_are_written_on_request(here, before):
    run("check", "--docs", "site")
    assert "index_bounds" in (here / "site" / "index.html").read_text()


@pytest.mark.parametrize("is_killed", [False, True])
def test_the_second_process_finds_a_breach_and_its_death_skips_no_check(
    before, monkeypatch, is_killed
):
    change("proxfert.duckdb", "update marts.indices set cc = 1.5 where dimension = 'total'")
    with monkeypatch.context() as patch:
        patch.delitem(sys.modules, "great_expectations")
        (running := ExitStack()).enter_context(second_process.started())
    with running:
        [process] = second_process._running
        if is_killed:
            process.kill()
        assert "error    index_bounds (24 of" in run("check", status=1).stdout
        assert (process.poll() is None) != is_killed
    assert process.poll() is not None
