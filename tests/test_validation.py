"""Three small worlds of the validation, whose causes of change are known."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks import validation, worlds
from proxfert.demo.simulated_recode import simulate
from proxfert.demo.simulation import ABORTION, Change, Scenario
from tests.support import build, query

pytestmark = pytest.mark.slow

BASE = Scenario(
    "XA",
    worlds.FIRST,
    clusters=200,
    has_calendar=True,
    hides_abortions=True,
    fecundability_spread=0.5,
    premarital_activity=0.5,
    single_fecundability=0.5,
    contraceptive_use=0.15,
)
WORLDS = {
    "XA": (Change("contraceptive_use", 0.5, (2010, 2015)),),
    "XB": (Change("contraceptive_use", 0.5, (2018, 2020)),),
    "XC": (),
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("validation")
    (files := folder / "files").mkdir()
    written = {
        code: validation.write(replace(BASE, country_code=code, changes=changes), files, 20_000)
        for code, changes in WORLDS.items()
    }
    marts = build(
        folder, files, settings=validation.settings([plan for _, plan in written.values()])
    )
    return marts, {code: truth for code, (truth, _) in written.items()}


@pytest.fixture
def parts(built):
    return validation.judged_parts(built[0].path, built[1])


def test_a_settled_rise_in_use_holds_by_every_method_and_nothing_else_does(parts):
    held = parts[parts.verdict == "holds"]
    assert set(held.method) == set(validation.METHODS) and held.is_right.all()
    assert set(zip(held.world, held.component, strict=True)) == {("XA", "contraception")}


def test_a_surge_in_use_is_overstated_and_the_calendar_shows_it(parts):
    surge = parts.query("world == 'XB' and component == 'contraception'")
    assert (surge.births < 2 * surge.truth).all() and set(surge.reason) == {"variation"}
    assert set(surge.highest_under) == {"timing: calendar"}


def test_timing_by_the_calendar_moves_both_indices_by_the_ratio_of_the_two_k(built):
    marts, _ = built
    k = (
        query(marts.path, "from estimates.est_past_protection where table_name = 'who'")
        .set_index("survey_id")
        .k
    )
    rho, (one, other) = np.sqrt(k["XB2020"] / k["XB2010"]), map(marts.index, ("XB2010", "XB2020"))
    log_mean = (other.tfr_observed - one.tfr_observed) / np.log(
        other.tfr_observed / one.tfr_observed
    )
    rows = marts.rows("component_sensitivity", choice="calendar", method="bongaarts_1978")
    births = (
        rows.query("to_survey_id == 'XB2020' and dimension == 'total'")
        .set_index("component")
        .births
    )
    assert births["contraception"] == pytest.approx(
        log_mean * np.log((1 - (1 - other.cc) * rho) / (1 - (1 - one.cc) / rho))
    )
    assert births.drop("total").sum() == pytest.approx(births["total"])
    assert set(rows.comparison) == {"time"}


def test_the_rounds_of_one_history_agree_on_the_past(built):
    assert set(built[0].rows("data_quality", check="birth_histories_overlap").severity) == {"info"}


def test_a_plan_asks_for_about_the_users_that_are_truly_needed(built, parts):
    plans = validation.judged_plans(built[0].path, built[1])
    assert (
        len(plans) == 3
        and (plans.added_users_lowest < 1).all()
        and (plans.added_users_highest > 1).all()
    )
    assert "| National `holds` that were wrong | 0 of 1 |" in "".join(
        validation.report(parts, plans)
    )


def test_a_verdict_is_wrong_if_the_truth_is_outside_half_to_twice_it(built):
    marts, truths = built
    other = truths | {"XA": replace(truths["XA"], births={"contraception": -0.2})}
    assert validation.judged_parts(marts.path, other).is_wrong.sum() == len(validation.METHODS)


def test_wives_apart_have_no_sex_and_hidden_abortions_cost_births_unseen():
    small = replace(BASE, clusters=60, has_calendar=False)
    usual, apart, aborting = (
        simulate(replace(small, **own))
        for own in ({}, {"share_apart": 0.5}, {"abortion_probability": 0.5})
    )
    tfr, *lower = (worlds.total_rate(one.lives, one.women.v005) for one in (usual, apart, aborting))
    assert max(lower) < 0.9 * tfr and ABORTION not in aborting.women.filter(like="p32").to_numpy()
    active = [one.lives.is_active[one.lives.is_married].mean() for one in (usual, apart)]
    assert active[1] / active[0] == pytest.approx(0.5, abs=0.06)
