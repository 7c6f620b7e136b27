"""An incremental build always equals a full one, through `proxfert build` and plain `dbt build`."""

import shutil

import pytest

from proxfert import project
from proxfert.build import dbt_runner
from proxfert.project import Project
from proxfert.settings.resolved import Recipe
from tests.support import (
    Marts,
    assert_same_marts,
    change,
    copy_of_project,
    edited,
    query,
    recode,
    run,
    without,
    write_all,
)

SURVEYS = {
    "KE1": recode(year=2000),
    "KE3": recode(year=2010, seed=3),
    "UG1": recode(year=2005, seed=4),
    "TZ1": recode(year=2005, seed=5),
    "RW1": recode(year=2005, seed=6),
}
SETTINGS = """
methods: [bongaarts_1978, rogers_stephenson_2018]
asset_groups: {a: [KE, UG]}
scenarios: {like_town: {like: {dimension: residence, category: urban}}}
"""


def rebuilt():
    shutil.copyfile("proxfert.duckdb", "full.duckdb")
    run("build", "--full-refresh", "--warehouse", "full.duckdb")
    return Marts("full.duckdb")


def mark():
    """No mart reads these columns, so the marks last until a survey's rows are made again."""
    change("proxfert.duckdb", "update facts.births set woman_id = -1")
    change("proxfert.duckdb", "update estimates.est_indices set log_cm = 99")


def marked(table):
    where = "woman_id = -1" if table == "facts.births" else "log_cm = 99"
    return set(query("proxfert.duckdb", f"from {table} where {where}").survey_id)


@pytest.fixture
def own_project(here, monkeypatch):
    """A copy of the dbt project, whose seeds a test may change."""
    root = copy_of_project(here / "project")
    monkeypatch.setattr(Project.__init__, "__defaults__", (root,))
    (here / "proxfert.yml").write_text(SETTINGS)
    run("ingest", write_all(here / "first", SURVEYS))
    return root


def test_incremental_equals_full_after_each_change_of_surveys(here, own_project, monkeypatch):
    monkeypatch.setenv("PROXFERT_BATCH_WOMEN", "1500")
    assert "Surveys still to build: 2" in run("build").stderr
    monkeypatch.delenv("PROXFERT_BATCH_WOMEN")
    first = Marts("proxfert.duckdb")
    assert len(first.tables["surveys"]) == 5

    # An added round splits a pair, and shortens the asset list of UG too. TZ is replaced, RW stays.
    mark()
    run("ingest", write_all(here / "added", {"KE2": without(recode(year=2005, seed=2), "v120")}))
    run("ingest", edited(recode(year=2005, seed=7), v000="TZ7").write(here / "tz.dta"), "--replace")
    with monkeypatch.context() as patch:
        patch.setenv("PROXFERT_BATCH_WOMEN", "1000")  # KE's rounds fall into two batches.
        run("dbt", "build", "--exclude-resource-type", "unit_test")
    assert query("proxfert.duckdb", "from duckdb_tables() where schema_name = 'scratch'").empty
    added = Marts("proxfert.duckdb")
    assert marked("facts.births") == marked("estimates.est_indices") == {"RW2005"}
    assert_same_marts(added, rebuilt())
    changes = added.rows("decomposition", comparison="time")
    assert len(changes.groupby(["from_year", "survey_year"])) == 3

    # A removal: what is left of KE and UG is as it was at first.
    run("remove", "KE2005")
    assert marked("facts.births") == {"RW2005"}
    removed = Marts("proxfert.duckdb")
    for marts in (first, removed):
        marts.tables = {
            name: table[table.country != "Tanzania"] if "country" in table else table
            for name, table in marts.tables.items()
        }
    assert_same_marts(removed, first)
    assert set(query("proxfert.duckdb", "from facts.women").survey_id) == {
        "KE2000", "KE2010", "UG2005", "TZ2005", "RW2005",
    }  # fmt: skip

    # A new target and scenario count no woman again, and keep the other estimates of old surveys.
    mark()
    (here / "proxfert.yml").write_text(SETTINGS.replace("urban", "rural") + "target_tfr: 3")
    run("build", write_all(here / "last", {"RW2": recode(year=2015, seed=8)}))
    asked = Marts("proxfert.duckdb")
    assert set(asked.tables["targets"].target_tfr) == {3}
    assert len(marked("facts.births")) == len(marked("estimates.est_indices")) == 5
    assert_same_marts(asked, rebuilt())

    # A target alone makes no estimate again. Other errors do, and still count no woman.
    (here / "proxfert.yml").write_text(SETTINGS + "target_tfr: 4")
    run("build")
    targets = Marts("proxfert.duckdb").tables["targets"]
    assert set(targets.target_tfr) == {4} and len(targets) == len(asked.tables["targets"])
    assert len(marked("estimates.est_indices")) == 5
    (here / "proxfert.yml").write_text(SETTINGS + "standard_errors: stratified")
    run("build")
    assert len(marked("facts.births")) == 5 and marked("estimates.est_indices") == set()

    seed = own_project / "seeds" / "fertility_models.csv"
    seed.write_text(seed.read_text().replace("15.3,", "15,"))
    run("build")
    assert set(Marts("proxfert.duckdb").rows("indices", method="bongaarts_1978").tf) == {15}
    assert marked("facts.births") == set()

    monkeypatch.setattr(dbt_runner, "build", lambda *_, **__: pytest.fail("nothing had changed"))
    assert "KE2010" in run("build", "first/RW1.dta").stdout


def test_a_new_version_or_a_counting_setting_changes_the_fingerprint(
    here, own_project, monkeypatch
):
    def hashes(**settings):
        recipe = Recipe.load(None, Project(), settings)
        return recipe.counts_hash(), recipe.estimates_hash(), recipe.scenarios_hash(), recipe.hash()

    def changed(**settings):
        return [one != other for one, other in zip(before, hashes(**settings), strict=True)]

    before = hashes()
    assert changed(rate_window_months=60) == [True, True, True, True]
    assert changed(standard_errors="stratified") == [False, True, True, True]
    assert changed(target_tfr=3) == [False, False, True, True]
    assert changed(scenarios={"more": {"tar": 1}}) == [False, False, True, True]
    (own_project / "models" / "mine.sql").write_text("select 1")
    assert changed() == [False, False, False, True]
    monkeypatch.setattr(project, "__version__", "99")
    assert changed() == [True, True, True, True]
