"""The calendar comes whole out of every format, whatever became of its blanks."""

import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dhs_ingest.formats.dataset import Dataset
from dhs_ingest.sources.dhs.calendars import lined_up
from tests import writers
from tests.support import edited, query, recode, run

SURVEY = recode(has_calendar=True, clusters=4)
COLUMNS = ["vcal_1", "vcal_2"]


def stripped(how):
    return SURVEY.women.assign(**{name: SURVEY.women[name].map(how) for name in COLUMNS})


def in_modules(folder):
    """As Peru publishes it: a row for each column of the calendar, and for each birth."""
    women = SURVEY.women
    long = [women[["caseid"]].assign(vcol=n, vcal=women[f"vcal_{n}"]) for n in (1, 2)]
    births = [
        women[["caseid"]].assign(
            bidx=n, **{s: women.get(f"{s}_{n:02}") for s in ("b3", "b6", "b7")}
        )
        for n in range(1, 21)
    ]
    parts = {
        "REC0111": women.filter(regex="^(caseid|v[0-9])"),
        "REC82": pd.concat(long),
        "REC21": pd.concat(births).dropna(subset="b3").astype({"b6": float, "b7": float}),
    }
    for name, table in parts.items():
        pyreadstat.write_sav(table.rename(columns=str.upper), str(folder / f"{name}.sav"))


WRITERS = {
    "stata": lambda to: SURVEY.write(to / "a.dta", version=118),
    "spss": lambda to: writers.spss(SURVEY, to / "a.sav"),
    "sas": lambda to: writers.sas_transport(SURVEY, to / "a.xpt"),
    "flat": lambda to: writers.flat(SURVEY, to / "a.DAT", writers.dcf, trim=True),
    "parquet": lambda to: SURVEY.women.to_parquet(to / "a.parquet"),
    "xlsx": lambda to: SURVEY.women.to_excel(to / "a.xlsx", index=False),
    "csv": lambda to: SURVEY.women.to_csv(to / "a.csv", index=False),
    "csv_without_leading_blanks": lambda to: stripped(str.lstrip).to_csv(to / "a.csv", index=False),
    "csv_trimmed": lambda to: stripped(str.strip).to_csv(to / "a.csv", index=False),
    "modules": in_modules,
}


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_calendar_and_deaths(here, name):
    (here / "files").mkdir()
    WRITERS[name](here / "files")
    run("ingest", "files")
    found = query("proxfert.duckdb", "from raw.women order by row_number")
    for column in COLUMNS:
        assert (
            found[column].fillna("").str.rstrip().tolist()
            == SURVEY.women[column].str.rstrip().tolist()
        )
    assert found.b7_02.sum() == SURVEY.women.b7_02.sum() > 0


def test_trimmed_reasons_that_fit_several_months_are_left_out(here):
    first_only = stripped(str.strip).assign(vcal_2=lambda women: women.vcal_2.str[:1])
    said = run("ingest", edited(SURVEY, first_only).write(here / "a.dta")).stderr
    assert "fit no one month" in said
    assert query("proxfert.duckdb", "from raw.women").vcal_2.isna().all()


def test_unmet_need_that_was_renumbered_is_left_out(here):
    said = run("ingest", edited(SURVEY, v626a=(SURVEY.women.v626a + 2) % 10).write(here / "a.dta"))
    assert "v626a" in said.stderr and "left out" in said.stderr


@given(st.lists(st.text("0PB13", min_size=2, max_size=79), min_size=1, max_size=5))
def test_any_whole_calendar_is_lined_up_as_it_was(calendars):
    events = [months.rjust(80) for months in calendars]
    reasons = [
        "".join(
            "4" if now in "13" and after not in (now, " ") else " "
            for after, now in zip(" " + text, text, strict=False)
        )
        for text in events
    ]
    trimmed = {"vcal_1": calendars, "vcal_2": [text.strip() or None for text in reasons]}
    table = pa.table(trimmed | {"v019": list(map(len, calendars))}).cast(
        pa.schema({"vcal_1": pa.string(), "vcal_2": pa.string(), "v019": pa.int32()})
    )
    found = lined_up(Dataset("a", (), table), None).table
    assert found["vcal_1"].to_pylist() == events
    assert [text or "" for text in found["vcal_2"].to_pylist()] == [t.rstrip() for t in reasons]
