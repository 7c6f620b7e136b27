"""Typed tables of published figures."""

import openpyxl
import pytest

from tests.support import assert_same_rows, loaded, query, refused, run

CLEAN = """country,year,dimension,category,tfr,tmfr,cpr_percent,effectiveness,insusceptibility_months
Côte d'Ivoire,1993,,,5.25,7,55.8,0.9,12.5
Côte d'Ivoire,2011,residence,urban,4,,20,0.9,
"""
AS_SAVED = {
    "two encodings": CLEAN.encode().replace("ô".encode(), "ô".encode("cp1252"), 1),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "european": ("sep=;\n" + CLEAN.replace(",", ";").replace(".", ",")).encode("cp1252"),
    "percents and spans": CLEAN.replace("55.8", "55.8%")
    .replace("0.9", "90 %")
    .replace("1993", "1993–94")
    .encode(),
    "title, gaps and capitals": (
        "Table 1, by country\n\n"
        + CLEAN.replace("country,year", "Country , YEAR")
        .replace("cpr_percent", "CPR percent")
        .replace("\n", "\r\n,,\r\n")
        + "Source: DHS\n"
    ).encode(),
    "semicolons, and more notes with commas than rows": (
        "Table 3. Fertility, marriage and contraception, Côte d'Ivoire\n\n"
        + CLEAN.replace(",", ";").replace(".", ",")
        + "\nSource: DHS, 1993 and 2011\nNote: women aged 15-49, married, in three years\n"
    ).encode(),
    "from R": "".join(
        f'"{n or ""}",{line.replace(",,", ",NA,").replace(",,", ",NA,")}\n'
        for n, line in enumerate(CLEAN.splitlines())
    ).encode(),
}


def rows_of(here, name, table):
    run("ingest", here / name, "--survey-id", table)
    return query(
        "proxfert.duckdb",
        "select * replace (survey_id[2:] as survey_id) from raw.summary_rows where survey_id[1] = ?",
        table,
    )


@pytest.fixture
def clean_rows(here):
    (here / "clean.csv").write_text(CLEAN, "utf-8")
    return rows_of(here, "clean.csv", "a")


@pytest.mark.parametrize("how", AS_SAVED)
def test_a_table_reads_alike_however_it_was_saved(here, clean_rows, how):
    (here / "saved.csv").write_bytes(AS_SAVED[how])
    assert_same_rows(rows_of(here, "saved.csv", "b"), clean_rows)


def test_a_workbook_with_percent_cells_reads_like_the_csv(here, clean_rows):
    book = openpyxl.Workbook()
    book.active.append(["A title"])
    for line in CLEAN.splitlines():
        book.active.append(
            [float(cell) if cell[:1].isdigit() else cell or None for cell in line.split(",")]
        )
    for cell, value in (("G3", 0.558), ("H3", 0.9)):
        book.active[cell] = value
        book.active[cell].number_format = "0.0%"
    book.save("book.xlsx")
    assert_same_rows(rows_of(here, "book.xlsx", "b"), clean_rows)


@pytest.mark.parametrize(
    ("old", "new", "place", "cause"),
    [
        ("55.8", "155.8", "row 2, column cpr_percent", "between 0 and 100"),
        ("55.8", "0.558", "row 2, column cpr_percent", "proportion or a percentage"),
        (",4,", ",-4,", "row 3, column tfr", "impossible"),
        (",4,", ",4a,", "row 3, column tfr", "not a plain number"),
        ("2011", "11", "row 3, column year", "not a year"),
        ("residence", "", "row 3, column dimension", "needs a dimension"),
        ("2011,residence,urban", "1993,,", "row 3", "a second row"),
        ("5.25", "5,25", "row 2", "more cells than the header"),
        ("cpr_percent", "cpr_precent", "'cpr_precent'", "cpr_percent"),
    ],
)
def test_an_impossible_value_is_refused_with_its_row_and_column(here, old, new, place, cause):
    (here / "table.csv").write_text(CLEAN.replace(old, new), "utf-8")
    message = refused("build", "table.csv")
    assert "table.csv" in message and place in message and cause in message


def test_an_edited_table_needs_replace_and_is_replaced_whole(here):
    (here / "table.csv").write_text(CLEAN, "utf-8")
    run("ingest", "table.csv")
    (here / "table.csv").write_text(CLEAN.replace("2011", "2012"), "utf-8")
    assert "--replace" in refused("ingest", "table.csv")
    run("ingest", "table.csv", "--replace")
    assert loaded() == ["table:Côte d'Ivoire:1993", "table:Côte d'Ivoire:2012"]
    run("remove", "table")
    assert loaded() == []
