"""A recode in modules: which belong together, and which are refused. The women are simulated."""

import shutil

import pandas as pd
import pyreadstat
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dhs_ingest.errors import InputError
from dhs_ingest.files.archives import data_files
from dhs_ingest.files.finding import Source
from dhs_ingest.loading.parsing import join, parse
from tests import writers
from tests.inputs.test_parsers import DAMAGE, OPTIONS, damaged
from tests.support import loaded, query, recode, refused, run, zipped

SURVEY = recode()
WRITERS = {
    "csv": lambda table, path: table.to_csv(path, index=False),
    "dbf": writers.dbase,
    "dta": lambda table, path: table.to_stata(path, write_index=False),
    "parquet": lambda table, path: table.to_parquet(path),
    "sav": lambda table, path: pyreadstat.write_sav(table, str(path)),
    "xlsx": lambda table, path: table.to_excel(path, index=False),
}


def cut(women):
    def long(letter, index, key):
        entries = [
            women.filter(regex=rf"^(caseid|{letter}\d_0?{n})$")
            .rename(columns=lambda name: name.split("_")[0])
            .assign(**{index: n})
            for n in range(1, 21)
        ]
        return pd.concat(entries).dropna(subset=key)

    wide = {"first": "01", "use": "23", "postpartum": "4", "marriage": "56"}
    tables = {name: women.filter(regex=rf"^(caseid|v[{own}]\d\da?)$") for name, own in wide.items()}
    return tables | {
        "use": tables["use"].iloc[::-1],
        "births": long("b", "bidx", "b3"),
        "maternity": long("m", "midx", "m4"),
    }


MODULES = cut(SURVEY.women)
LATER = cut(recode(year=2014, seed=5).women)


def write(folder, tables, *suffixes):
    folder.mkdir(parents=True, exist_ok=True)
    for at, (name, table) in enumerate(tables.items()):
        suffix = (suffixes or ["csv"])[at % (len(suffixes) or 1)]
        WRITERS[suffix](table, folder / f"{name}.{suffix}")
    return folder


def women(warehouse="proxfert.duckdb"):
    rows = query(warehouse, "from raw.women order by survey_id, row_number")
    return rows.assign(caseid=rows.caseid.str.strip())


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    kept = SURVEY.women.filter(regex=r"^(caseid|v[0-6]\d\da?|[bm]\d_\d+)$")
    kept.to_parquet(folder / "whole.parquet")
    run("ingest", folder / "whole.parquet", "--warehouse", folder / "w.duckdb")
    return women(folder / "w.duckdb")


def test_modules_in_any_format_loose_or_zipped_give_the_whole_recode(here, whole):
    folder = write(here / "files", MODULES, *WRITERS)
    zipped(folder / "7-Modulo66.zip", {"7-Modulo66/first.csv": folder / "first.csv"})
    (folder / "first.csv").unlink()
    run("ingest", folder)
    pd.testing.assert_frame_equal(women(), whole)
    assert "Loaded" not in run("ingest", folder).output


@pytest.mark.parametrize("given", ["files", "files/use.csv"])
def test_a_module_that_comes_later_completes_the_survey(here, whole, given):
    write(here / "files", {name: own for name, own in MODULES.items() if name != "use"})
    assert "RE223132" in run("ingest", "files").output and women().v312.isna().all()
    write(here / "files", {"use": MODULES["use"]})
    run("ingest", given)
    pd.testing.assert_frame_equal(women(), whole)
    assert query("proxfert.duckdb", "from raw.notes where check_name = 'missing_module'").empty


def test_a_module_that_is_gone_takes_nothing_away(here, whole):
    run("ingest", write(here / "files", MODULES))
    (here / "files" / "use.csv").unlink()
    run("ingest", "files")
    assert "an extract of" in refused("ingest", shutil.move(here / "files", here / "moved"))
    pd.testing.assert_frame_equal(women(), whole)


def test_each_folder_is_one_survey_and_one_folder_of_two_is_refused(here, whole):
    write(here / "apart" / "a", MODULES), write(here / "apart" / "b", LATER)
    write(write(here / "mixed", MODULES), {f"{name}2": own for name, own in LATER.items()})
    assert "its own folder" in refused("ingest", "mixed", "--warehouse", "mixed.duckdb")
    run("ingest", "apart")
    assert len(loaded()) == 2
    own = women().query("survey_id == @whole.survey_id[0]").reset_index(drop=True)
    pd.testing.assert_frame_equal(own, whole, check_dtype=False)


@pytest.mark.parametrize(
    ("name", "table", "fault"),
    [
        ("use", MODULES["use"].head(300), "have no row"),
        ("use", pd.concat([MODULES["use"], MODULES["use"].head(1)]), "keys repeat"),
        ("use", MODULES["use"].assign(caseid="9" + MODULES["use"].caseid), "key of no woman"),
        ("births", pd.concat([MODULES["births"], MODULES["births"].head(1)]), "keys repeat"),
        ("births", MODULES["births"].head(400), "other births than v201"),
        ("births", LATER["births"], "after their interview"),
    ],
    ids=["cut", "repeated", "other keys", "repeated birth", "cut births", "another year's births"],
)
def test_keys_that_fit_poorly_are_refused_with_both_files(here, name, table, fault):
    message = refused("ingest", write(here / "files", MODULES | {name: table}))
    assert fault in message and f"{name}.csv" in message and "first.csv" in message


def test_births_alone_are_refused(here):
    births = MODULES["births"].merge(MODULES["first"])
    assert "births" in refused("ingest", write(here / "files", {"a": births}) / "a.csv").lower()
    assert "module" in refused("ingest", write(here / "long", {"b": MODULES["births"]}) / "b.csv")


def test_a_damaged_module_is_joined_or_refused(tmp_path):
    folder = write(tmp_path / "files", cut(SURVEY.women.head(40)))
    sound = {name: (folder / f"{name}.csv").read_bytes() for name in MODULES}

    def parsed(name):
        source = Source(folder / f"{name}.csv", is_explicit=True)
        return [
            one
            for file in data_files(source.path, tmp_path)
            for one in parse(file, source, OPTIONS)
        ]

    modules = {name: parsed(name) for name in MODULES}

    @given(st.sampled_from(["use", "births", "maternity"]), DAMAGE)
    def check(name, edits):
        (folder / f"{name}.csv").write_bytes(damaged(sound[name], edits))
        try:
            [survey] = join(
                [one for own in (modules | {name: parsed(name)}).values() for one in own], OPTIONS
            )
        except InputError as error:
            assert ".csv" in str(error)
        else:
            assert survey.dataset.table.num_rows == 40

    check()
