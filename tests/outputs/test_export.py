"""The exports, and what a BI tool sees."""

import os
import re
import subprocess
import sys

import duckdb
import openpyxl
import pandas as pd
import pyreadstat
import pytest
import sqlalchemy

from proxfert.project import MARTS
from proxfert.publish.formats import latex
from tests.outputs import reading
from tests.outputs.conftest import FORMULA, SCRIPT, export
from tests.support import ROOT, assert_same_rows, need, query, recode, refused, run

READERS = {
    "csv": lambda path: pd.read_csv(path),
    "parquet": pd.read_parquet,
    "dta": lambda path: pyreadstat.read_dta(str(path))[0],
}
OLD_DUCKDB = """
import duckdb, sys
assert duckdb.__version__.startswith("1.1."), duckdb.__version__
connection = duckdb.connect(sys.argv[1], read_only=True)
tables = "select table_schema, table_name from information_schema.tables"
for schema, table in connection.sql(f"{tables} where table_type != 'VIEW' or table_schema = 'facts'").fetchall():
    connection.sql(f"from {schema}.{table}").fetchall()
print(connection.sql("select count(*) from marts.indices").fetchone()[0])
"""


@pytest.mark.parametrize("format_name", READERS)
def test_a_folder_export_has_every_mart_and_nothing_else(mixed, here, format_name):
    folder = export(mixed, format_name, here / "out", "--keep-small-cells")
    assert {path.stem for path in folder.iterdir()} == {*mixed.tables, "record"}
    for name in MARTS:
        table = mixed.tables[name]
        read = READERS[format_name](folder / f"{name}.{format_name}")
        assert (list(read), len(read)) == (list(table), len(table))
    indices = READERS[format_name](folder / f"indices.{format_name}")
    assert indices.cc_se.sum() == pytest.approx(mixed.tables["indices"].cc_se.sum())
    assert {"'" * (format_name == "csv") + FORMULA, SCRIPT} <= set(indices.category)


@pytest.mark.parametrize("format_name", [*READERS, "xlsx", "duckdb", "docx", "latex"])
def test_an_export_of_a_country_with_only_summary_rows_has_empty_tables(mixed, here, format_name):
    out = export(mixed, format_name, here / "out", "--country", "made-up country")
    assert out.stat().st_size > 0
    if format_name in READERS:
        assert READERS[format_name](out / f"age_specific.{format_name}").empty
        assert set(READERS[format_name](out / f"indices.{format_name}").country) == {
            "Made-up country"
        }


def test_no_mart_has_a_column_of_women_or_clusters(mixed):
    columns = {column for table in mixed.tables.values() for column in table}
    assert not [
        c
        for c in columns
        if re.fullmatch(r"h?v\d.*|caseid|.*(cluster_id|replicate|row_number|weight)", c)
    ]


def test_the_database_export_holds_the_described_marts_alone(mixed, here):
    for _ in range(2):
        out = export(mixed, "duckdb", here / "shared.duckdb", "--keep-small-cells")
    assert set(query(out, "from duckdb_tables()").schema_name) == {"marts"}
    assert_same_rows(query(out, "from marts.decomposition"), mixed.tables["decomposition"])
    for path in (out, mixed.path):
        for listing in ("duckdb_tables()", "duckdb_columns()"):
            comments = query(path, f"from {listing} where schema_name = 'marts'").comment
            assert len(comments) >= len(MARTS) and comments.str.len().gt(0).all()


def test_an_export_never_overwrites_a_warehouse(mixed):
    for format_name in ("duckdb", "xlsx"):
        assert "--out" in refused(
            "export", "--format", format_name, "--out", mixed.path, "--warehouse", mixed.path
        )
    assert "Did you mean 'Kenya'" in refused(
        "report", "--country", "Keyna", "--warehouse", mixed.path
    )


def test_the_workbook_is_laid_out_as_tables_and_keeps_text_as_text(mixed, here):
    choice = ["--country", "KE", "--dimension", "region", "--keep-small-cells"]
    book = openpyxl.load_workbook(export(mixed, "xlsx", here / "tables.xlsx", *choice))
    sheets = {"Indices", "Births averted", "Change (log mean)", "Gaps (Bongaarts-Potter)", "Women"}
    assert sheets | {"Method mix", "Gap changes (log mean)", "Scenarios", "Notes"} <= set(
        book.sheetnames
    )
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert any(FORMULA in str(cell.value) for cell in cells)

    def first_line(sheet, panel):
        rows = list(book[sheet].values)
        return dict(
            zip(rows[2][::-1], rows[[row[0] for row in rows].index(panel) + 1][::-1], strict=True)
        )

    index, line = mixed.index("KE2005"), first_line("Indices", "Bongaarts (1978)")
    assert line["Subgroup"] == "All women" and line["Survey"].startswith("2005")
    assert [line["Marriage or exposure (Cm)"], line["SE"]] == pytest.approx([index.cm, index.cm_se])
    wanted = {"to_survey_id": "KE2015", "dimension": "total", "method": "bongaarts_1978"}
    change = mixed.rows("decomposition", scheme="log_mean", component="contraception", **wanted)
    assert first_line("Change (log mean)", "Bongaarts (1978)")["Contraception"] == pytest.approx(
        change.births.item()
    )
    method = next(cell for cell in cells if "the model of Bongaarts (1978)." in str(cell.value))
    lines = len(method.value) / book["Notes"].column_dimensions["A"].width
    assert book["Notes"].row_dimensions[method.row].height >= 15 * lines > 15
    pill = mixed.one("method_mix", "KE2005", population="married", contraceptive="pill")
    assert first_line("Method mix", "All women · 2005")["Married women (%)"] == pytest.approx(
        100 * pill.share
    )


def test_a_method_and_a_dimension_can_be_chosen_and_the_total_comes_along(mixed, here):
    choice = ["--method", "Stover 1998", "--dimension", "residence", "--country", "KE"]
    folder = export(mixed, "parquet", here / "out", *choice)
    for name in ("indices", "decomposition", "gap_changes", "scenarios"):
        table = pd.read_parquet(folder / f"{name}.parquet")
        assert set(table.method) == {"stover_1998"}
        assert set(table.dimension) | {"total"} == {"total", "residence"}
    table = reading.workbook(export(mixed, "xlsx", here / "t.xlsx", *choice)).table("Indices")
    assert [line[0] for line in table.lines[1:]] == [
        "All women",
        "",
        "Residence",
        "Urban",
        "",
        "Rural",
        "",
    ]
    message = refused(
        *("export", "--format", "csv", "--out", "o", "--warehouse", mixed.path),
        *("--dimension", "wealth"),
    )
    assert "Did you mean 'wealth_quintile'" in message


def test_csv_has_the_mark_by_which_excel_knows_utf_8(mixed, here):
    content = (export(mixed, "csv", here / "out") / "indices.csv").read_bytes()
    assert content.startswith(b"\xef\xbb\xbfsurvey_id,") and "Côte".encode() in content


def test_sqlalchemy_lists_and_reads_the_export_as_superset_does(mixed, here):
    out = export(mixed, "duckdb", here / "results.duckdb")
    engine = sqlalchemy.create_engine(f"duckdb:///{out}", connect_args={"read_only": True})
    assert "indices" in sqlalchemy.inspect(engine).get_table_names("results.marts")
    with engine.connect() as connection:
        found = connection.exec_driver_sql(
            "select max(cc) from marts.indices where survey_id = 'KE2015' "
            "and dimension = 'total' and method = 'bongaarts_1978'"
        ).scalar()
    engine.dispose()
    assert found == round(mixed.index("KE2015").cc, 3)


@pytest.mark.parametrize("name", ["marts.duckdb", "Marts.2024.duckdb", "my_marts.duckdb"])
def test_an_export_gets_a_warning_just_when_its_name_makes_queries_ambiguous(mixed, here, name):
    arguments = ["--format", "duckdb", "--out", name, "--warehouse", mixed.path, "--country", "UG"]
    is_warned = "ambiguous" in run("export", *arguments).stderr
    try:
        query(name, "from marts.indices")
    except duckdb.BinderException:
        assert is_warned
    else:
        assert not is_warned and name.startswith("my_")


def test_results_get_the_permissions_of_their_folder_and_not_of_a_private_one(mixed, here):
    (here / "plain").mkdir()
    seen = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            latex, "write", lambda _, path, *__: (seen.append(path.parent.stat()), path.touch())
        )
        export(mixed, "latex", here / "tables.tex", "--country", "UG")
    run("check", "--docs", "site", "--warehouse", mixed.path)
    assert seen[0].st_mode == (here / "site").stat().st_mode == (here / "plain").stat().st_mode


def test_duckdb_1_1_reads_the_warehouse_and_the_export(mixed, here):
    old = os.environ.get("OLD_DUCKDB_PATH", "")
    need(os.path.isdir(old), "DuckDB 1.1 in $OLD_DUCKDB_PATH, as `make test` sets it up")  # noqa: PTH112
    for path in (mixed.path, export(mixed, "duckdb", here / "shared.duckdb")):
        command = [sys.executable, "-c", OLD_DUCKDB, path]
        done = subprocess.run(
            command, env=os.environ | {"PYTHONPATH": old}, capture_output=True, text=True
        )
        assert done.stdout.strip() == str(len(mixed.tables["indices"])), done.stderr


def documented_queries():
    """Those for any database of marts, and those that need the warehouse."""
    page = (ROOT / "docs" / "queries.md").read_text(encoding="utf-8")
    parts = page.split("## On the warehouse\n")
    return [re.findall(r"```sql\n(.*?)```", part, re.DOTALL) for part in parts]


def test_the_documented_queries_run_on_the_export_and_find_rows(mixed, here):
    queries, _ = documented_queries()
    assert len(queries) >= 10
    out = export(mixed, "duckdb", here / "shared.duckdb")
    for sql in queries:
        assert len(query(out, sql)), sql


def test_the_documented_checks_by_hand_give_the_published_figures(mixed):
    _, (*checks, teenagers, _) = documented_queries()
    for name, sql in zip(("tfr", "cpr_married"), checks, strict=True):
        published = mixed.rows("indicators", dimension="total", indicator=name)
        published = published[published.cases > 0].set_index("survey_id").estimate
        by_hand = query(mixed.path, sql).set_index("survey_id")[name]
        assert by_hand.to_dict() == pytest.approx(published.to_dict())
    women = recode(clusters=60, year=2005).women.query("v025 == 1")
    births = women.melt(["v005", "v008", "v011"], list(women.filter(like="b3_")), value_name="date")
    births = births.query("1 <= v008 - date <= 36")
    ours = query(mixed.path, teenagers).query("survey_id == 'TZ2005' and residence == 'urban'")
    assert ours.share.item() == pytest.approx(
        births.query("date - v011 < 240").v005.sum() / births.v005.sum()
    )
