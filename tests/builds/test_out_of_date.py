"""What is built again, and that any way to a whole build gives the figures of a fresh one."""

import os
import random

import pytest

from proxfert import project
from proxfert.build import dbt_runner
from proxfert.project import Project
from proxfert.settings.resolved import Recipe
from tests.builds.conftest import BROKEN, MARRIED
from tests.support import assert_same_marts, change, edited, query, recode, refused, run, without

EXPORT = ("export", "--format", "csv", "--out", "out")
ALL = {"KE2000", "KE2010", "UG2005", "RW2005"}


def mark(checkout):
    """No mart reads these columns, so the marks last until a survey's rows are made again."""
    change(checkout.path, "update facts.women set interview_month = '1900-01-01'")
    change(checkout.path, "update estimates.est_indices set log_cm = 99")


def kept(checkout):
    """The surveys whose facts were kept, and those whose results were."""
    marked = (
        "facts.women where year(interview_month) = 1900",
        "estimates.est_indices where log_cm = 99",
    )
    return [set(query(checkout.path, f"from {rows}").survey_id) for rows in marked]


def test_a_new_round_is_built_with_what_it_touches_in_any_batches(checkout, monkeypatch):
    """It splits a pair, and shortens the list of assets that Uganda shares with Kenya."""
    mark(checkout)
    between = edited(without(recode(year=2005, seed=2), "v120"), v000="KE7")
    run("ingest", between.write(checkout.root / "between.dta"))
    with monkeypatch.context() as patch:
        patch.setenv("PROXFERT_BATCH_WOMEN", "900")
        checkout.dbt("build")
    assert kept(checkout) == [{"RW2005"}] * 2
    assert_same_marts(checkout.marts(), checkout.fresh())
    run("remove", "KE2005")
    assert_same_marts(checkout.marts(), checkout.first)


def test_a_target_keeps_the_other_results_whatever_is_set_for_other_dbt_projects(
    checkout, monkeypatch
):
    theirs = {"DBT_TARGET": "prod", "DBT_ENGINE_PROFILES_DIR": "/", "DBT_DEFER": "true"}
    for name, value in theirs.items():
        monkeypatch.setenv(name, value)
    mark(checkout)
    checkout.set("target_tfr: 3")
    run("build")
    assert kept(checkout) == [ALL, ALL]
    assert set(checkout.marts().tables["targets"].target_tfr) == {3}
    assert theirs.items() <= os.environ.items()


def test_with_nothing_changed_dbt_is_not_started(checkout, monkeypatch):
    monkeypatch.setattr(dbt_runner, "build", lambda *_, **__: pytest.fail("nothing had changed"))
    assert "KE2010" in run("build", "files").stdout


def test_each_hash_changes_with_what_goes_into_it(checkout, monkeypatch):
    def hashes(**settings):
        recipe = Recipe.load(None, Project(), settings)
        return recipe.hashes() | {"stamp": recipe.stamp()}

    def first_changed(**settings):
        return next(name for name, own in hashes(**settings).items() if own != before[name])

    before = hashes()
    assert first_changed(rate_window_months=60) == "facts_hash"
    assert first_changed(standard_errors="stratified") == "results_hash"
    assert first_changed(target_tfr=3) == "scenarios_hash"
    (checkout.root / "models" / "another.sql").write_text("select 1")
    assert first_changed() == "stamp"
    checkout.edit(*BROKEN)
    assert first_changed() == "results_hash"
    monkeypatch.setattr(project, "__version__", "99")
    assert first_changed() == "facts_hash"


def test_an_edit_that_was_built_in_part_and_undone_leaves_nothing_behind(checkout):
    run("ingest", "files/RW1.dta", "--replace")
    checkout.dbt("build", "--select", "+women")
    checkout.edit(*MARRIED)
    checkout.dbt("build", "--select", "stg_dhs_women", "women")
    checkout.edit(*MARRIED)
    assert "out of date" in refused(*EXPORT)
    checkout.dbt("build")
    assert_same_marts(checkout.marts(), checkout.first)


def test_a_build_mends_one_mart_that_was_made_with_other_settings(checkout):
    (checkout.root / "other.yml").write_text("rate_window_months: 60")
    checkout.dbt("build", "--select", "+method_options", "--config", "other.yml")
    assert "out of date" in refused(*EXPORT)
    run("build")
    assert_same_marts(checkout.marts(), checkout.first)


def test_a_new_indicator_has_estimates_after_a_run_without_the_seeds(checkout):
    with (checkout.root / "seeds" / "indicator_list.csv").open("a") as seed:
        seed.write("36,proportion_active,Sexually active,share,all women,is_active,all_women,,\n")
    checkout.dbt("run")
    run(*EXPORT)
    checkout.dbt("build")
    assert (
        0 < checkout.marts().one("indicators", "KE2010", indicator="proportion_active").estimate < 1
    )


def test_a_model_of_your_own_stops_no_export_whatever_its_tags(checkout):
    checkout.dbt("build", "--select", "mine")
    assert "Warning" not in run(*EXPORT).stderr


def test_an_export_names_the_settings_that_changed_since_the_build(checkout):
    checkout.set("rate_window_months: 60\ntarget_tfr: 3")
    assert (
        "since the last build: rate_window_months, target_tfr in proxfert.yml"
        in run(*EXPORT).stderr
    )
    (checkout.root / "proxfert.yml").unlink()
    assert "methods, " in run(*EXPORT).stderr


SELECTIONS = ["+women", "+indices", "stg_dhs_women women", "+method_options", "+domains", "indices"]


def interrupt(checkout, _):
    checkout.edit(*BROKEN)
    checkout.dbt("build", fails=True)
    checkout.edit(*BROKEN)


def interrupt_and_retry(checkout, dice):
    interrupt(checkout, dice)
    checkout.dbt("retry")


def select(checkout, dice):
    checkout.dbt("build", "--select", *dice.choice(SELECTIONS).split())


CHANGES = [
    lambda own, dice: own.ingest(
        "KE", "--replace", year=dice.choice([2005, 2010]), seed=dice.randrange(9, 12)
    ),
    lambda own, dice: own.set(
        dice.choice(["", "rate_window_months: 24", "standard_errors: stratified", "target_tfr: 3"])
    ),
    lambda own, _: own.edit(*MARRIED),
    lambda own, _: own.edit("seeds/fertility_models.csv", "15.3,", "15.1,"),
]
RUNS = [
    select,
    select,
    interrupt,
    interrupt_and_retry,
    lambda own, _: own.dbt("run"),
    lambda *_: run("build"),
]


@pytest.mark.parametrize("seed", range(int(os.environ.get("SEQUENCES", "2"))))
def test_any_sequence_of_changes_and_runs_ends_as_a_fresh_build(checkout, monkeypatch, seed):
    dice = random.Random(seed)
    monkeypatch.setenv("PROXFERT_BATCH_WOMEN", dice.choice(["900", "0"]))
    for _ in range(2 + seed // 2):
        for make in dice.sample(CHANGES, dice.randint(1, 2)):
            make(checkout, dice)
        dice.choice(RUNS)(checkout, dice)
    dice.choice(CHANGES)(checkout, dice)
    dice.choice([lambda: run("build"), lambda: checkout.dbt("build")])()
    monkeypatch.delenv("PROXFERT_BATCH_WOMEN")
    assert_same_marts(checkout.marts(), checkout.fresh())
