"""An incremental build always equals a full one, through `proxfert build` and plain `dbt build`."""

import shutil

import pytest

from proxfert import project
from proxfert.build import dbt_runner
from proxfert.project import Project
from tests.support import (
    ROOT,
    Marts,
    assert_same_marts,
    change,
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
SETTINGS = "methods: [bongaarts_1978, rogers_stephenson_2018]\nasset_groups: {a: [KE, UG]}\n"


def rebuilt():
    shutil.copyfile("proxfert.duckdb", "full.duckdb")
    run("build", "--full-refresh", "--warehouse", "full.duckdb")
    return Marts("full.duckdb")


@pytest.fixture
def own_project(here, monkeypatch):
    """A copy of the dbt project, whose seeds a test may change."""
    root = here / "project"
    for folder in ("macros", "models", "seeds", "tests/dbt"):
        shutil.copytree(ROOT / folder, root / folder)
    for name in ("dbt_project.yml", "profiles.yml"):
        shutil.copy(ROOT / name, root)
    monkeypatch.setattr(Project.__init__, "__defaults__", (root,))
    return root


@pytest.mark.parametrize("tool", ["proxfert", "dbt"])
def test_incremental_equals_full_after_each_kind_of_change(here, own_project, monkeypatch, tool):
    def refresh():
        run("build") if tool == "proxfert" else run(
            "dbt", "build", "--exclude-resource-type", "unit_test"
        )
        return Marts("proxfert.duckdb")

    def untouched():
        """Rows that are made again lose this mark."""
        return set(query("proxfert.duckdb", "from marts.surveys where sha256 = 'mark'").survey_id)

    def mark():
        change("proxfert.duckdb", "update marts.surveys set sha256 = 'mark'")

    (here / "proxfert.yml").write_text(SETTINGS)
    run("ingest", write_all(here / "first", SURVEYS))
    monkeypatch.setenv("PROXFERT_BATCH_WOMEN", "1500" if tool == "proxfert" else "0")
    first = refresh()
    monkeypatch.delenv("PROXFERT_BATCH_WOMEN")
    assert len(first.tables["surveys"]) == 5

    # An added round splits a pair, and shortens the asset list of UG too. TZ is replaced, RW stays.
    mark()
    run("ingest", write_all(here / "added", {"KE2": without(recode(year=2005, seed=2), "v120")}))
    run("ingest", edited(recode(year=2005, seed=7), v000="TZ7").write(here / "tz.dta"), "--replace")
    added = refresh()
    assert untouched() == {"RW2005"}
    added.tables["surveys"] = (full := rebuilt()).tables["surveys"]
    assert_same_marts(added, full)
    assert (
        len(added.rows("decomposition", comparison="time").groupby(["from_year", "survey_year"]))
        == 3
    )

    # A removal: what is left of KE and UG is as it was at first.
    run("remove", "KE2005")
    assert untouched() == {"RW2005"}
    removed = Marts("proxfert.duckdb")
    removed.tables["surveys"] = (full := rebuilt()).tables["surveys"]
    assert_same_marts(removed, full)
    assert removed.index("KE2010").cc == pytest.approx(first.index("KE2010").cc)

    # After any of these no row is kept, so the build is a full one.
    seed = own_project / "seeds" / "fertility_models.csv"
    for alter, tf in (
        (lambda: seed.write_text(seed.read_text().replace("15.3", "15")), 15),
        (
            lambda: (here / "proxfert.yml").write_text(
                SETTINGS + "total_fecundity: {bongaarts_1978: 14}"
            ),
            14,
        ),
        (lambda: monkeypatch.setattr(project, "__version__", "99"), 14),
    ):
        mark()
        alter()
        assert set(refresh().rows("indices", method="bongaarts_1978").tf) == {tf}
        assert untouched() == set()

    monkeypatch.setattr(dbt_runner, "build", lambda *_, **__: pytest.fail("nothing had changed"))
    assert "KE2010" in run("build", "first/RW1.dta").stdout
