"""What a dbt user does every day, in a copy of the project with models of her own."""

import json
import shutil
import subprocess

import duckdb
import pytest

from tests.support import BIN, ROOT, Marts, change, copy_of_project, edited, query, recode, run

OWN_MODELS = {
    "mine.sql": "women",
    "staging/from_staging.sql": "stg_women",
    "facts/from_births.sql": "births",
    "counts/from_counts.sql": "cluster_rates",
    "marts/from_marts.sql": "indices",
}
BY_SURVEY = "select survey_id, count(*) as n from {{{{ ref('{}') }}}} group by all"


def dbt(root, *arguments, fails=False):
    """Plain dbt, at the root of a project."""
    command = [BIN / "dbt", *arguments, "--log-level-file", "none"]
    done = subprocess.run(command, cwd=root, capture_output=True, text=True)
    assert bool(done.returncode) == fails, done.stdout[-3000:]
    return done.stdout


def artifact(root, name):
    return json.loads((root / "target" / f"{name}.json").read_text())


def ingest(root, code):
    path = edited(recode(), v000=f"{code}7").write(root / f"{code}.dta")
    run("ingest", path, "--warehouse", root / "proxfert.duckdb")


def own_tables(root):
    """The women of each survey that the user's models hold."""
    tables = query(
        root / "proxfert.duckdb", "from duckdb_tables() where table_name ~ 'mine|from_.*'"
    )
    assert len(tables) == len(OWN_MODELS)
    return [
        dict(query(root / "proxfert.duckdb", f"from {row.schema_name}.{row.table_name}").to_numpy())
        for row in tables.itertuples()
    ]


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = copy_of_project(tmp_path_factory.mktemp("dbt"))
    for name, parent in OWN_MODELS.items():
        (root / "models" / name).write_text(BY_SURVEY.format(parent))
    build = ("build", "--vars", "{target_tfr: 3, her_own: 1}")  # Other vars mean another parse.
    assert "Ingest first" in dbt(root, *build, fails=True)
    ingest(root, "KE")
    dbt(root, *build)
    shutil.copy(root / "target" / "run_results.json", root / "target" / "first.json")
    return root


def test_one_build_tests_checks_and_leaves_no_scratch(root):
    results = artifact(root, "first")["results"]
    assert (
        sum(r["unique_id"].startswith("unit_test") and r["status"] == "pass" for r in results) >= 17
    )
    marts = Marts(root / "proxfert.duckdb")
    assert set(marts.tables["targets"].target_tfr) == {3}
    assert "implied_tf_in_range" in set(marts.tables["data_quality"].check)
    assert set(query(marts.path, "from information_schema.tables").table_schema) == {
        "raw", "seeds", "meta", "staging", "facts", "counts", "estimates", "quality", "marts", "main",
    }  # fmt: skip


def test_a_mart_builds_alone_and_a_scratch_step_says_what_it_needs(root):
    change(root / "proxfert.duckdb", "drop table marts.indices")
    dbt(root, "build", "--select", "indices")
    assert len(Marts(root / "proxfert.duckdb").tables["indices"]) == 8 * 17
    assert "select +est_indices" in dbt(root, "run", "--select", "est_indices", fails=True)


def test_a_mart_that_breaks_its_contract_is_refused_and_stays_as_it_was(root):
    before = query(root / "proxfert.duckdb", "from marts.group_trends")
    model = root / "models" / "marts" / "group_trends.sql"
    model.write_text((sound := model.read_text()).replace("*", "* replace (p::float as p)"))
    try:
        assert "p float" in dbt(root, "run", "--select", "group_trends", fails=True)
    finally:
        model.write_text(sound)
    assert query(root / "proxfert.duckdb", "from marts.group_trends").dtypes.equals(before.dtypes)


def test_show(root):
    for model in ("women", "cluster_shares", "indices"):
        assert "| KE2010" in dbt(root, "show", "--select", model, "--limit", "1")
    assert "480" in dbt(root, "show", "--inline", "select count(*) from {{ ref('women') }}")


def test_docs_and_compiled_sql_of_every_public_model(root, here):
    dbt(root, "docs", "generate")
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
            if node["language"] == "sql":
                assert len(connection.sql(node["compiled_code"]).fetchall()) == len(stored), node[
                    "name"
                ]
            if node["schema"] in ("facts", "marts"):
                described = {
                    name for name, column in node["columns"].items() if column["description"]
                }
                assert described == set(stored.columns), node["name"]
                assert node["contract"]["enforced"] == (node["schema"] == "marts")


def test_a_ref_to_a_scratch_step_is_refused_when_dbt_parses(root):
    (model := root / "models" / "marts" / "nosy.sql").write_text(BY_SURVEY.format("int_indices"))
    try:
        assert "private" in dbt(root, "parse", fails=True)
    finally:
        model.unlink()


def test_own_models_hold_every_survey_after_an_ingest_a_retry_and_another_build(root):
    before = own_tables(root)
    ingest(root, "UG")
    model = root / "models" / "replicates" / "int_measures.sql"
    model.write_text((sound := model.read_text()) + "\nwhere no_such_column")
    dbt(root, "build", "--exclude-resource-type", "unit_test", fails=True)
    model.write_text(sound)
    dbt(root, "retry")
    after = own_tables(root)
    assert after == [counts | {"UG2010": counts["KE2010"]} for counts in before]
    dbt(root, "run")
    assert own_tables(root) == after


def test_a_warehouse_of_a_newer_format_is_refused(root):
    change(root / "proxfert.duckdb", "update raw.warehouse set format_version = 3")
    try:
        assert "newer proxfert" in dbt(root, "build", fails=True)
    finally:
        change(root / "proxfert.duckdb", "update raw.warehouse set format_version = 2")


def test_the_example_has_the_project_as_a_local_package(here):
    own = shutil.copytree(
        ROOT / "examples" / "own_project", copy_of_project(here) / "examples" / "own_project"
    )
    ingest(own, "KE")
    dbt(own, "deps")
    dbt(own, "build", "--exclude-resource-type", "unit_test")
    teenagers = recode().women.query("v008 - v011 < 240")
    expected = teenagers.v005[teenagers.v201 > 0].sum() / teenagers.v005.sum()
    assert query(
        own / "proxfert.duckdb", "from teenage_mothers"
    ).share_mothers.item() == pytest.approx(expected)
    run("report", "--warehouse", own / "proxfert.duckdb")
