"""What a dbt user does every day, in a copy of the project with models of her own."""

import json
import re
import shutil
import subprocess

import duckdb
import pytest

from proxfert.checks.suites import all_checks
from proxfert.project import MARTS
from tests.builds.conftest import BROKEN, BY_SURVEY, OWN_MODELS
from tests.support import BIN, ROOT, assert_same_marts, change, copy_of_project, query, recode, run


def artifact(root, name):
    return json.loads((root / "target" / f"{name}.json").read_text())


def own_tables(checkout):
    """The surveys that each of the user's models holds."""
    tables = query(checkout.path, "from duckdb_tables() where table_name ~ 'mine|from_.*'")
    assert len(tables) == len(OWN_MODELS)
    names = tables.schema_name + "." + tables.table_name
    return [set(query(checkout.path, f"from {name}").survey_id) for name in names]


def test_one_build_runs_the_unit_tests_and_the_key_of_every_mart(checkout):
    results = json.loads((checkout.root / "first_run.json").read_text())["results"]
    passed = [result["unique_id"] for result in results if result["status"] == "pass"]
    assert sum(name.startswith("unit_test") for name in passed) >= 17
    assert all(any(f".{mart}_has_its_key" in name for name in passed) for mart in MARTS)


def test_the_checks_wait_for_every_table_that_they_read(checkout):
    with duckdb.connect(str(checkout.path), read_only=True) as connection:
        queries = " ".join(check.query for check in all_checks(connection))
    model = (ROOT / "models" / "quality" / "expectation_findings.py").read_text()
    read = set(re.findall(r"(?:marts|seeds)\.(\w+)", queries))
    assert {"indices", "plans"} < read <= set(re.findall(r'ref\("(\w+)', model))


def test_a_mart_builds_alone(checkout):
    change(checkout.path, "drop table marts.indices")
    checkout.dbt("build", "--select", "indices")
    assert_same_marts(checkout.marts(), checkout.first)


def test_a_step_that_needs_scratch_says_so_and_changes_nothing(checkout):
    assert "select +est_indices" in checkout.dbt("run", "--select", "est_indices", fails=True)
    run("export", "--format", "parquet", "--out", "out")


def test_a_mart_that_breaks_its_contract_is_refused_and_stays_as_it_was(checkout):
    checkout.edit("models/marts/group_trends.sql", " as p\n", "::float as p\n")
    assert "p float" in checkout.dbt("run", "--select", "group_trends", fails=True)
    assert checkout.marts().tables["group_trends"].p.dtype == "float64"


def test_a_mart_with_a_repeated_key_fails_the_build(checkout):
    checkout.edit(
        "models/marts/group_trends.sql", "from means", "from (select means.* from means, range(2))"
    )
    assert "group_trends_has_its_key" in checkout.dbt(
        "build", "--select", "group_trends", fails=True
    )


def test_show(checkout):
    assert "| KE20" in checkout.dbt("show", "--select", "women", "--limit", "2000")
    assert "1920" in checkout.dbt("show", "--inline", "select count(*) from {{ ref('women') }}")


def test_docs_and_compiled_sql_of_every_public_model(checkout):
    root = checkout.root
    checkout.dbt("docs", "generate")
    manifest, catalog = artifact(root, "manifest"), artifact(root, "catalog")["nodes"]
    ours = [
        node
        for node in manifest["nodes"].values()
        if node["resource_type"] in ("model", "seed") and node["path"] not in OWN_MODELS
    ]
    assert all(node["description"] for node in [*ours, *manifest["sources"].values()])
    shutil.copy(root / "proxfert.duckdb", "another name.duckdb")
    with duckdb.connect("another name.duckdb", read_only=True) as connection:
        for node in (node for node in ours if node.get("access") == "public"):
            stored = connection.sql(f"from {node['schema']}.{node['alias']}")
            assert list(catalog[node["unique_id"]]["columns"]) == stored.columns
            if node["language"] == "sql" and '"scratch".' not in node["compiled_code"]:
                assert len(connection.sql(node["compiled_code"]).fetchall()) == len(stored), node[
                    "name"
                ]
            if node["schema"] in ("facts", "marts"):
                described = {
                    name for name, column in node["columns"].items() if column["description"]
                }
                assert described == set(stored.columns), node["name"]
                assert node["contract"]["enforced"] == (node["schema"] == "marts")


def test_a_ref_to_a_scratch_step_is_refused_when_dbt_parses(checkout):
    (checkout.root / "models" / "marts" / "nosy.sql").write_text(BY_SURVEY.format("int_indices"))
    assert "private" in checkout.dbt("parse", fails=True)


def test_a_retry_finishes_the_build_and_leaves_no_scratch(checkout):
    checkout.ingest("TZ", year=2005)
    checkout.edit(*BROKEN)
    checkout.dbt("build", fails=True)
    checkout.edit(*BROKEN)
    checkout.dbt("retry")
    assert (
        own_tables(checkout) == [set(checkout.first.tables["surveys"].survey_id) | {"TZ2005"}] * 4
    )
    assert "scratch" not in set(query(checkout.path, "from information_schema.tables").table_schema)
    assert not list(checkout.root.glob("*.scratch*"))
    run("export", "--format", "parquet", "--out", "out")


@pytest.mark.parametrize(
    ("sql", "advice"),
    [
        ("update raw.warehouse set format_version = 99", "newer proxfert"),
        ("drop table raw.warehouse", "Ingest first"),
    ],
)
def test_plain_dbt_refuses_a_warehouse_that_it_cannot_build(checkout, monkeypatch, sql, advice):
    monkeypatch.setattr("proxfert.storage.connections.open_if_any", lambda _: None)
    change(checkout.path, sql)
    assert advice in checkout.dbt("build", fails=True)


@pytest.mark.slow
def test_the_example_has_the_project_as_a_local_package(here):
    own = shutil.copytree(
        ROOT / "examples" / "own_project", copy_of_project(here) / "examples" / "own_project"
    )
    run("ingest", recode().write(own / "a.dta"), "--warehouse", own / "proxfert.duckdb")
    for arguments in (
        ["deps"],
        ["build", "--exclude-resource-type", "unit_test", "--vars", "{target_tfr: 3, her_own: 1}"],
    ):
        done = subprocess.run([BIN / "dbt", *arguments], cwd=own, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout[-3000:]
    assert set(query(own / "proxfert.duckdb", "from marts.targets").target_tfr) == {3}
    teenagers = recode().women.query("v008 - v011 < 240")
    expected = teenagers.v005[teenagers.v201 > 0].sum() / teenagers.v005.sum()
    assert query(
        own / "proxfert.duckdb", "from teenage_mothers"
    ).share_mothers.item() == pytest.approx(expected)
    run("report", "--warehouse", own / "proxfert.duckdb")


@pytest.mark.parametrize(
    ("name", "old", "new", "check"),
    [
        ("macros/formulas.sql", "(1 - {{ fecundity_adj", "(1 + {{ fecundity_adj", "index_bounds"),
        ("macros/counting.sql", "{{ age }} - 59)", "{{ age }} - 60)", "tfr_is_sum_of_asfrs"),
    ],
    ids=["a sign in Cc", "a month in two age groups"],
)
def test_a_fault_in_our_arithmetic_fails_the_build(checkout, name, old, new, check):
    checkout.edit(name, old, new)
    assert f"{check}: " in run("build", status=1).stderr
