"""An analyst's own work on the warehouse: sums, codes, merges, and exports of her models."""

import re
import shutil

import pandas as pd
import pyreadstat
import pytest

from tests.outputs.test_export import READERS, documented_queries
from tests.support import change, query, recode, refused, run

MINE = """
select survey_id, residence as "Where ""she"" lives", count(*) as n, avg(age_years)::decimal(4, 1) as age,
    min(interview_month) as began, list(distinct is_married) as states, '=1+1' as note
from facts.women group by all
"""
OF_WOMEN = {
    "from facts.women": "the column woman_id",
    "select * from facts.births where months_ago < 12": "the column woman_id",
    "select trim(case_id) as who from facts.women where age_years < 20": "its column who",
    "select random() as x from facts.women where survey_id = 'KE2005'": "as many rows",
    "select age_years, is_using from facts.women where age_years < 20": "rows are alike",
}
NOT_CODES = {
    *(
        "survey_id",
        "from_survey_id",
        "to_survey_id",
        "country",
        "country_code",
        "country_group",
        "subregion",
        "region",
    ),
    *(
        "category",
        "from_category",
        "to_category",
        "subgroup",
        "dimension",
        "dimension_label",
        "collection",
    ),
    *(
        "label",
        "base",
        "unit",
        "title",
        "publisher",
        "programme",
        "file_name",
        "sha256",
        "description",
        "detail",
    ),
    *(
        "scenario",
        "plan",
        "asset",
        "asset_group",
        "variable",
        "method",
        "lead_method",
        "age_group",
        "choice",
    ),
    *(
        "flags",
        "check",
        "subject",
        "assumptions_tried",
        "fecundity_adjustment",
        "lowest_under",
        "highest_under",
        "measure",
        "effectiveness_table",
    ),
}


@pytest.fixture
def mine(mixed, here):
    shutil.copyfile(mixed.path, "proxfert.duckdb")
    change("proxfert.duckdb", f'create table "My-model" as {MINE}')


def test_the_rows_that_are_no_totals_add_up_to_the_change(kinds):
    wanted = {
        "dimension": "total",
        "from_survey_id": "ZZ2005",
        "to_survey_id": "ZZ2015",
        "method": "bongaarts_2015",
    }
    for mart in ("decomposition", "conclusions", "age_decomposition"):
        rows = kinds.rows(
            mart, **wanted, **({"scheme": "log_mean"} if mart == "decomposition" else {})
        )
        assert rows.births[~rows.is_total].sum() == pytest.approx(-0.94, abs=0.005), mart


def test_a_mart_marks_its_totals_and_gives_codes_to_sort_by(kinds):
    for name, table in kinds.tables.items():
        parts = table.filter(
            items=["component", "contraceptive", "reason", "age_group", "category", "year"]
        )
        has_totals = (
            parts.drop(columns="category", errors="ignore")
            .isin(["total", "all", "any"])
            .any(axis=None)
        )
        assert "is_total" in table or not has_totals, name
        codes = {f"{column}_code" for column in table if column.endswith("category")}
        assert codes <= set(table) or name in ("absences", "data_quality", "subgroups"), name


def test_a_coded_columns_description_lists_its_values(kinds):
    columns = query(
        kinds.path, "from duckdb_columns() where schema_name = 'marts' and data_type = 'VARCHAR'"
    )
    unlisted = {
        (table, column, value)
        for table, column, comment in zip(
            columns.table_name, columns.column_name, columns.comment, strict=True
        )
        if column not in NOT_CODES and "seeds/" not in comment and "such as" not in comment
        for value in kinds.tables[table][column].dropna().unique()
        if value not in comment and (table, column) != ("method_options", "source")
    }
    assert unlisted == set()
    for comment in columns.query("column_name in ('component', 'determinant')").comment:
        assert re.search(r"exposure \(in reports, Marriage", comment)


def test_the_documented_file_of_facts_merges_onto_the_recode(mixed, here):
    *_, copy = documented_queries()[1]
    query(mixed.path, copy.replace("KE2015", "TZ2005"))
    women = recode(clusters=60, year=2005).women
    merged = women.assign(case_id=women.caseid.str.strip()).merge(
        pd.read_csv("facts.csv"), validate="1:1"
    )
    assert len(merged) == len(women) and merged.is_using.equals((merged.v312 > 0).astype(int))


def test_a_mapped_woman_has_her_own_id(kinds):
    ids = query(kinds.path, "select case_id from facts.women where survey_id = 'US2002'").case_id
    assert ids.is_unique and set(ids) >= {"1", "2298", "12571"}


@pytest.mark.filterwarnings("ignore::pandas.errors.InvalidColumnName")
@pytest.mark.parametrize("format_name", [*READERS, "duckdb"])
def test_her_model_is_exported_with_a_warning(mine, here, format_name):
    out = "out.duckdb" if format_name == "duckdb" else "out"
    options = ["--table", "My-model", "--table", "surveys", "--country", "TZ"]
    said = run("export", "--format", format_name, "--out", out, *options).stderr
    assert "Our small-cell rules do not cover it" in said
    if format_name == "duckdb":
        rows = query(out, "from marts.my_model")
    else:
        assert {path.stem for path in (here / out).iterdir()} == {"my_model", "surveys", "record"}
        rows = READERS[format_name](here / out / f"my_model.{format_name}")
    assert rows.groupby("survey_id").n.sum().to_dict() == {"TZ2005": 2400, "TZ2015": 2400}
    assert rows.age.astype(float).between(25, 35).all()
    assert set(rows.note) == {"'=1+1" if format_name == "csv" else "=1+1"}
    assert format_name != "dta" or pyreadstat.read_dta(f"{out}/my_model.dta")[1].number_columns == 7


@pytest.mark.parametrize("sql", OF_WOMEN)
def test_a_model_with_a_row_for_each_woman_is_refused(mine, here, sql):
    change("proxfert.duckdb", f"create table hers as {sql}")
    said = refused(
        "export", "--format", "csv", "--out", "out", "--table", "hers", "--keep-small-cells"
    )
    assert OF_WOMEN[sql] in said and not (here / "out").exists()


def test_only_her_own_models_are_taken_and_only_when_she_names_them(mine, here):
    for name in ("births", "est_ages", "hidden"):
        assert (
            "has no table"
            in run("export", "--format", "csv", "--out", "out", "--table", name, status=2).stderr
        )
    said = run(
        "export", "--format", "docx", "--out", "a.docx", "--table", "my_model", status=2
    ).stderr
    assert "Take csv, parquet, dta or duckdb" in said
    run("export", "--format", "parquet", "--out", "out", "--table", "all", "--country", "UG")
    assert not (here / "out" / "my_model.parquet").exists()
    change("proxfert.duckdb", "create table one as select 1 as n")
    assert "no survey_id" in refused(
        "export", "--format", "csv", "--out", "o", "--table", "one", "--country", "TZ"
    )
