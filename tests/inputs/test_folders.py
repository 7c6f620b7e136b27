"""Folders of mixed downloads, and files that are loaded twice."""

import duckdb
import pyarrow as pa
import pytest

from dhs_ingest import formats
from dhs_ingest.store import surveys
from tests import writers
from tests.support import edited, loaded, query, recode, refused, run, without, zipped

SURVEY = recode()
OTHER = recode(seed=2)


@pytest.fixture
def folder(here):
    folder = here / "downloads"
    (folder / "old").mkdir(parents=True)
    SURVEY.write(folder / "QXIR71FL.DTA")
    return folder


def births(path):
    return edited(SURVEY, SURVEY.women.filter(regex="^v").assign(bidx=1, b3=1300)).write(path)


def test_other_recodes_and_stray_files_are_skipped_with_a_line_each(folder):
    births(folder / "old" / "renamed.dta")
    zipped(folder / "QXMR71DT.ZIP", {"QXMR71FL.DTA": b"never read"})
    (folder / "paper.pdf").write_bytes(b"%PDF")
    (folder / "budget.csv").write_text("item,cost\ntea,3\n")
    (folder / ".DS_Store").write_bytes(b"\0")
    lines = run("ingest", folder).stderr.splitlines()
    assert [
        sum(name in line and line.startswith("Skipped") for line in lines)
        for name in ("renamed.dta", "QXMR71DT", "paper.pdf", "budget.csv", "DS_Store")
    ] == [1, 1, 1, 1, 0]
    assert loaded() == ["QX2010"]


@pytest.mark.parametrize(
    ("recode_name", "what"),
    [("BR", "a births recode"), ("MR", "a men's recode"), ("KR", "a children's recode")],
)
def test_another_recode_alone_is_refused_with_the_right_name(here, recode_name, what):
    message = refused("ingest", births(here / f"KE{recode_name}72FL.DTA"))
    assert f"is {what}" in message and "KEIR72FL.DTA" in message


def test_one_survey_in_several_formats_loads_once(folder):
    writers.spss(SURVEY, folder / "QXIR71FL.SAV")
    writers.with_words(SURVEY).to_csv(folder / "all.csv")
    SURVEY.women.iloc[:, :30].assign(b3_01=SURVEY.women.b3_01).to_csv(folder / "a few columns.csv")
    for options in ([], ["--replace"]):
        run("ingest", folder, *options)
        assert query("proxfert.duckdb", "from raw.files").file_name.tolist() == ["QXIR71FL.DTA"]
        assert len(query("proxfert.duckdb", "from raw.women")) == 480


@pytest.mark.parametrize(
    "other", [OTHER, without(SURVEY, "v536")], ids=["other rows", "fewer columns"]
)
def test_a_different_file_for_a_loaded_id_needs_replace_or_another_id(folder, here, other):
    run("ingest", folder)
    path = other.write(here / "other.dta")
    message = refused("ingest", path)
    assert "--replace" in message and "--survey-id" in message
    run("ingest", path, "--replace")
    run("ingest", folder / "QXIR71FL.DTA", "--survey-id", "first")
    files = query("proxfert.duckdb", "from raw.files order by survey_id")
    assert files[["survey_id", "file_name"]].to_numpy().tolist() == [
        ["QX2010", "other.dta"],
        ["first", "QXIR71FL.DTA"],
    ]
    assert len(query("proxfert.duckdb", "from raw.women")) == 960


def test_a_format_that_blanks_the_codes_for_missing_is_still_the_same_survey(here):
    survey = edited(SURVEY, v106=SURVEY.women.v106.mask(SURVEY.women.index < 9, 9))
    writers.spss(survey, here / "QXIR71FL.SAV", missing_ranges={"V106": [9]})
    survey.write(here / "QXIR71FL.DTA")
    assert "1 loaded, 1 unchanged" in run("ingest", here).stderr


def test_one_bad_file_does_not_stop_the_good_ones(folder):
    (folder / "KEIR61FL.DTA").write_bytes((folder / "QXIR71FL.DTA").read_bytes()[:50_000])
    message = refused("ingest", folder)
    assert "1 loaded, 1 failed" in message and "KEIR61FL.DTA is damaged or cut short" in message
    assert loaded() == ["QX2010"]


def test_an_unchanged_folder_is_not_read_and_changes_nothing(folder, here, monkeypatch):
    births(folder / "renamed.dta")
    run("ingest", folder)
    before = (here / "proxfert.duckdb").read_bytes()
    (folder / "new paper.pdf").touch()
    monkeypatch.setattr(formats, "read", lambda request: pytest.fail(f"read {request.name}"))
    assert "already loaded" in run("ingest", folder).stderr
    assert (here / "proxfert.duckdb").read_bytes() == before


def test_a_file_changed_in_place_is_noticed(folder):
    run("ingest", folder)
    OTHER.write(folder / "QXIR71FL.DTA")
    assert "--replace" in refused("ingest", folder)


def test_a_removed_survey_loads_again(folder):
    run("ingest", folder)
    assert "Did you mean 'QX2010'" in refused("remove", "qx2011")
    run("remove", "QX2010")
    assert loaded() == [] and query("proxfert.duckdb", "from raw.women").empty
    run("ingest", folder)
    assert "QXIR71FL.DTA" in run("surveys").stdout


def test_a_folder_with_nothing_to_load_is_an_error(here):
    (here / "empty").mkdir()
    assert "holds no DHS women's recode" in refused("build", "empty")


def test_a_loaded_file_is_let_go_before_the_folders_one_commit():
    with duckdb.connect() as connection:
        connection.execute("create schema raw; create table raw.notes (detail varchar); begin")
        before = pa.total_allocated_bytes()
        surveys.insert_rows(connection, "notes", [{"detail": "x" * 10**6}])
        assert connection.execute("select count(*) from raw.notes").fetchall() == [(1,)]
        assert pa.total_allocated_bytes() - before < 10**6
