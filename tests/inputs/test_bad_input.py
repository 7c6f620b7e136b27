"""Bad input gets one clear message and exit status 1, and the warehouse stays as it was."""

import struct
import zipfile

import numpy as np
import pytest

from dhs_ingest import limits
from tests import writers
from tests.support import change, edited, loaded, recode, refused, run, without, zipped

SURVEY = recode(year=2000)
WOMEN = SURVEY.women


def cut(write):
    def write_half(path):
        write(path)
        path.write_bytes(path.read_bytes()[: path.stat().st_size // 2 + 7])

    return write_half


def csv(**columns):
    return lambda path: WOMEN.assign(**columns).to_csv(path, index=False)


def first_is(column, value):
    return WOMEN[column].astype(object).mask(WOMEN.index == 0, value)


def nested(path):
    content = SURVEY.write(path.with_suffix(".dta")).read_bytes()
    for depth in range(limits.ZIP_NESTING + 1):
        content = zipped(path, {"a.zip" if depth else "a.dta": content}).read_bytes()


def enormous(path):
    """Twenty members that each declare 4 GB."""
    content = bytearray(zipped(path, {f"{n}.dta": b"0" for n in range(20)}).read_bytes())
    at = -1
    while (at := content.find(b"PK\x01\x02", at + 1)) >= 0:
        content[at + 24 : at + 28] = struct.pack("<I", 4 * 10**9)
    path.write_bytes(content)


BAD = {
    "absent.dta": (lambda path: None, "does not exist"),
    "empty.dta": (lambda path: path.touch(), "damaged"),
    "page.dta": (lambda path: path.write_text("<html>Please log in</html>"), "damaged"),
    "cut.dta": (cut(SURVEY.write), "cut short"),
    "cut118.dta": (cut(lambda path: SURVEY.write(path, 118)), "cut short"),
    "cut.sav": (cut(lambda path: writers.spss(SURVEY, path)), "cut short"),
    "cut.parquet": (cut(WOMEN.to_parquet), "cut short"),
    "cut.csv": (cut(csv()), "cut short"),
    "cut.xlsx": (cut(WOMEN.head().to_excel), "cut short"),
    "cut.dat": (cut(lambda path: writers.flat(SURVEY, path, writers.dcf)), "cut short"),
    "cut.zip": (
        cut(lambda path: zipped(path, {"a.dta": SURVEY.write(path.with_suffix(".dta"))})),
        "cut short",
    ),
    "QXIR41FL.DAT": (lambda path: path.write_text("123\n"), "no dictionary"),
    "cars.dta": (
        edited(SURVEY, WOMEN[["v024"]].rename(columns={"v024": "mpg"})).write,
        "not a DHS women's recode",
    ),
    "papers.zip": (lambda path: zipped(path, {"a.pdf": b"x"}), "holds no data file"),
    "unweighted.dta": (without(SURVEY, "v005").write, "v005 (the sample weight)"),
    "undated.dta": (edited(SURVEY, v008=np.nan).write, "v008 (the date of interview)"),
    "childless.dta": (edited(SURVEY, WOMEN.filter(regex="^v")).write, "birth history"),
    "zero.csv": (csv(v005=0), "every v005 is zero"),
    "negative.csv": (csv(v005=first_is("v005", -5)), "row 2, column v005"),
    "unborn.csv": (csv(v011=first_is("v011", 9999)), "row 2, column v011"),
    "word.csv": (csv(v502=first_is("v502", "it's complicated")), "row 2, column v502"),
    "fraction.csv": (csv(v025=first_is("v025", 1.5)), "not a DHS code"),
    "ambiguous.csv": (
        csv(v005=np.where(WOMEN.index % 2, "950", "1,050")),
        "may be a decimal or may group thousands",
    ),
    "twice.csv": (csv(V005=1), "two columns named v005"),
    "wide.csv": (
        lambda path: path.write_text("v005,v008," + "a," * limits.COLUMNS + "\n"),
        "the limit is 50,000",
    ),
    "long.csv": (lambda path: path.write_text("a" * 2 * limits.LINE_BYTES), "over the limit"),
    "nested.zip": (nested, "zips inside one another"),
    "enormous.zip": (enormous, "50 GB unzipped"),
}


@pytest.fixture(scope="module")
def good_warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("good")
    run("ingest", recode().write(folder / "good.dta"), "--warehouse", folder / "w.duckdb")
    return (folder / "w.duckdb").read_bytes()


@pytest.fixture
def warehouse(here, good_warehouse):
    (here / "proxfert.duckdb").write_bytes(good_warehouse)
    return here / "proxfert.duckdb"


@pytest.mark.parametrize("name", BAD)
def test_bad_file_is_named_with_its_cause(here, warehouse, good_warehouse, name):
    write, cause = BAD[name]
    write(here / name)
    [message] = refused("build", name).splitlines()
    assert name in message and cause in message
    assert warehouse.read_bytes() == good_warehouse
    assert not list(here.glob(".*.work"))


def test_control_characters_never_reach_the_terminal(here):
    escape = "\x1b]0;title\x07\x9b2J\u202e"
    (here / "a.csv").write_text(f"country,year,tfr\nA{escape},2000,4\n", encoding="utf-8")
    (here / "b.csv").write_text(f"country,year,tfr\nB,2000,4{escape}\n", encoding="utf-8")
    said = [
        run("ingest", "a.csv").output,
        run("surveys").output,
        refused("ingest", "b.csv"),
        refused("remove", escape),
        run("export", "--format", "csv", "--out", "o", f"--x{escape}", status=2).output,
    ]
    assert all(text.replace("\n", "").isprintable() for text in said), said
    assert "title" in said[1] and "title" in said[3]


def test_bad_input_makes_no_warehouse(here):
    refused("build", "absent.dta")
    assert "Ingest first" in refused("build")
    assert not (here / "proxfert.duckdb").exists()


@pytest.mark.parametrize("member", ["../../out.dta", "..\\..\\out.dta", "{here}/out.dta"])
def test_a_zip_member_stays_in_its_temporary_folder_and_is_removed(here, member):
    path = here / "a.zip"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(
            zipfile.ZipInfo(member.format(here=here)), SURVEY.write(here / "in.dta").read_bytes()
        )
    (here / "in.dta").unlink()
    run("ingest", path, "--warehouse", "deep/er/w.duckdb")
    assert loaded("deep/er/w.duckdb") == ["QX2000"]
    assert not list(here.rglob("*.dta"))


@pytest.mark.parametrize(
    "command", ["build", "ingest a.dta", "surveys", "remove QX2010", "check", "report", "dbt build"]
)
def test_a_warehouse_of_a_newer_format_is_refused_untouched(warehouse, command):
    change(warehouse, "update raw.warehouse set format_version = 5")
    before = warehouse.read_bytes()
    assert "newer proxfert" in refused(*command.split())
    assert warehouse.read_bytes() == before


def test_a_file_that_is_no_warehouse_is_left_alone(here):
    path = SURVEY.write(here / "women.dta")
    before = path.read_bytes()
    assert "cannot be opened as a warehouse" in refused("ingest", path, "--warehouse", path)
    change("other.duckdb", "create table mine as select 1")
    assert "not a proxfert warehouse" in refused("ingest", path, "--warehouse", "other.duckdb")
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "command",
    ["ingest", "build --survey-id X", "export --format pdf --out a", "ingest a --encoding klingon"],
)
def test_wrong_usage_has_status_2(here, command):
    assert "Usage:" in run(*command.split(), status=2).stderr
