"""A copy of the dbt project with a built warehouse, put back as it was before each test.

It stays in one folder, since dbt parses a project again when it moves.
"""

import shutil
from contextlib import chdir
from dataclasses import dataclass
from pathlib import Path

import pytest

from proxfert.project import Project
from tests.support import Marts, copy_of_project, edited, query, recode, run, write_all

SETTINGS = """
methods: [bongaarts_1978, rogers_stephenson_2018]
asset_groups: {a: [KE, UG]}
scenarios: {like_town: {like: {dimension: residence, category: urban}}}
"""
SURVEYS = {
    "KE1": recode(year=2000),
    "KE3": recode(year=2010, seed=3),
    "UG1": recode(year=2005, seed=4),
    "RW1": recode(year=2005, seed=6),
}
OWN_MODELS = {
    "mine.sql": "women",
    "staging/from_staging.sql": "stg_women",
    "facts/from_births.sql": "births",
    "marts/from_marts.sql": "indices",
}
BY_SURVEY = "select survey_id, count(*) as n from {{{{ ref('{}') }}}} group by all"
MARRIED = (
    "models/staging/dhs/stg_dhs_women.sql",
    "not distinct from 'married'",
    "not distinct from 'never'",
)
BROKEN = ("models/replicates/int_inputs_from_tables.sql", "starts_with(", "no_such_function(")
_KEPT = ("macros", "models", "seeds")


@dataclass
class Checkout:
    root: Path
    first: Marts | None = None

    @property
    def path(self):
        return self.root / "proxfert.duckdb"

    def dbt(self, *arguments, fails=False):
        if arguments[0] == "build":
            arguments += ("--exclude-resource-type", "unit_test")
        if arguments[0] in ("build", "run") and not fails:  # No retry will read the results.
            arguments += ("--no-write-json",)
        return run("dbt", *arguments, "--log-level-file", "none", status=int(fails)).output

    def ingest(self, code, *options, **changes):
        survey = edited(recode(**changes), v000=f"{code}7")
        run("ingest", survey.write(self.root / f"{code}{changes.get('year')}.dta"), *options)

    def edit(self, name, old, new):
        """Make the edit, or undo it if it is there."""
        text = (file := self.root / name).read_text()
        assert old in text or new in text
        file.write_text(text.replace(new, old) if new in text else text.replace(old, new))

    def set(self, more):
        (self.root / "proxfert.yml").write_text(SETTINGS + more)

    def marts(self):
        return Marts(self.path)

    def fresh(self):
        """The marts of a first build of the same files."""
        (other := self.root / "fresh.duckdb").unlink(missing_ok=True)
        files = query(self.path, "select path from raw.files order by all").path
        run("build", *files, "--warehouse", other)
        return Marts(other)


@pytest.fixture(scope="session")
def _built(tmp_path_factory):
    root, saved = (
        copy_of_project(tmp_path_factory.mktemp("project")),
        tmp_path_factory.mktemp("saved"),
    )
    for name, parent in OWN_MODELS.items():
        tagged = "{{ config(tags=['estimates']) }}" * (name == "mine.sql")
        (root / "models" / name).write_text(tagged + BY_SURVEY.format(parent))
    checkout = Checkout(root)
    with pytest.MonkeyPatch.context() as patch, chdir(root):
        patch.setattr(Project.__init__, "__defaults__", (root,))
        checkout.set("")
        run("ingest", write_all(root / "files", SURVEYS))
        run("dbt", "build", "--log-level-file", "none")
    shutil.copy(root / "target" / "run_results.json", root / "first_run.json")
    checkout.first = checkout.marts()
    shutil.copy(checkout.path, saved)
    for name in _KEPT:
        shutil.copytree(root / name, saved / name)
    return checkout, saved


@pytest.fixture
def checkout(_built, monkeypatch):
    own, saved = _built
    for name in _KEPT:
        shutil.rmtree(own.root / name)
    shutil.copytree(saved, own.root, dirs_exist_ok=True)
    own.set("")
    monkeypatch.chdir(own.root)
    monkeypatch.setattr(Project.__init__, "__defaults__", (own.root,))
    return own
