"""Seeded properties of our own parsers: damage gives data or a message, and never a crash."""

import time
from contextlib import nullcontext, suppress

import numpy as np
import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dhs_ingest import numerals
from dhs_ingest.errors import InputError
from dhs_ingest.files.archives import data_files
from dhs_ingest.files.finding import Source
from dhs_ingest.formats import readstat, stata
from dhs_ingest.formats.dataset import Request
from dhs_ingest.loading.parsing import parse
from dhs_ingest.sources.dhs import variables
from dhs_ingest.sources.tables import rows
from proxfert.project import Project
from proxfert.settings.resolved import Recipe
from tests import writers
from tests.support import ROOT, edited, recode, zipped

OPTIONS = Recipe.load(None, Project()).ingest_options()
SMALL = recode(clusters=2, women_per_cluster=4)
SMALL = edited(
    SMALL, SMALL.women[["caseid", "v000", "v005", "v008", "v011", "v024", "v312", "b3_01", "b3_02"]]
)
DAMAGE = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.binary(max_size=4)), min_size=1, max_size=4
)


def damaged(content, edits):
    for place, length, replacement in edits:
        at = int(place**2 * len(content))  # Headers come first, and matter most.
        # Half of the edits overwrite, so that offsets still hold; a few cut the file short.
        end = len(content) if length == 12 else at + (len(replacement) if length % 2 else length)
        content = content[:at] + replacement + content[end:]
    return content


def read_all(path):
    for file in data_files(path, path.parent):
        if not isinstance(file, InputError):
            for parsed in parse(file, Source(path, is_explicit=True), OPTIONS):
                if parsed.kind == "summary":
                    rows.parse(parsed.dataset, OPTIONS.methods, OPTIONS.default_method)
                yield parsed.dataset.table


SAMPLES = {
    "a.dta": SMALL.write,
    "b.dta": lambda path: SMALL.write(path, 118),
    "a.csv": lambda path: writers.with_words(SMALL).to_csv(path),
    "table.csv": lambda path: path.write_bytes((ROOT / "examples" / "template.csv").read_bytes()),
    "a.dbf": lambda path: writers.dbase(SMALL.women, path),
    "a.xlsx": SMALL.women.to_excel,
    "a.zip": lambda path: zipped(path, {"a.csv": SMALL.women.to_csv()}),
    "a.dat": lambda path: writers.flat(SMALL, path, writers.dcf),
    "b.DCF": lambda path: writers.flat(SMALL, path.with_suffix(".dat"), writers.dcf),
    "c.DCT": lambda path: writers.flat(SMALL, path.with_suffix(".dat"), writers.dct),
    "d.DO": lambda path: writers.flat(SMALL, path.with_suffix(".dat"), writers.dct),
    "e.SPS": lambda path: writers.flat(SMALL, path.with_suffix(".dat"), writers.sps),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_damage_gives_data_or_a_message(tmp_path, monkeypatch, name):
    # Nothing here waits for the hash, whose thread would still hold the file when the test ends.
    monkeypatch.setattr("dhs_ingest.loading.parsing.sha256", lambda _: "")
    path = tmp_path / name
    SAMPLES[name](path)
    data, whole = path.with_suffix(".dat") if path.suffix.isupper() else path, path.read_bytes()
    assert [table.num_rows for table in read_all(data)] in ([8], [4])

    @given(DAMAGE)
    def check(edits):
        path.write_bytes(damaged(whole, edits))
        with suppress(InputError):
            for table in read_all(data):
                table.validate(full=True)

    check()


@pytest.mark.parametrize("lacking", [[], ["caseid", "v005"]])
def test_an_unzipped_file_is_closed_before_it_is_deleted(tmp_path, monkeypatch, lacking):
    is_there_at_the_end = []

    def slow_hash(path):
        time.sleep(0.3)
        is_there_at_the_end.append(path.exists())

    monkeypatch.setattr("dhs_ingest.loading.parsing.sha256", slow_hash)
    zipped(path := tmp_path / "a.zip", {"a.csv": SMALL.women.drop(columns=lacking).to_csv()})
    with pytest.raises(InputError, match="v005") if lacking else nullcontext():
        list(read_all(path))
    assert is_there_at_the_end == [True]


def test_damaged_settings_give_settings_or_a_message(tmp_path):
    whole, path = (ROOT / "examples" / "proxfert.yml").read_bytes(), tmp_path / "a.yml"
    whole = b"\n".join(line for line in whole.splitlines() if not line.lstrip().startswith(b"#"))

    @given(DAMAGE)
    def check(edits):
        path.write_bytes(damaged(whole, edits))
        with suppress(InputError):
            assert Recipe.load(path, Project()).stamp()

    check()


def column(values, dtype):
    return st.lists(values, min_size=3, max_size=3).map(lambda cells: pd.array(cells, dtype))


@given(
    columns=st.fixed_dictionaries(
        {
            "caseid": column(st.text("ab 1é", max_size=6), object),
            "unread": column(st.text("xy", max_size=9), object),
            "v024": column(st.none() | st.integers(-127, 100), "Int8"),
            "v008": column(st.none() | st.integers(-32767, 32740), "Int16"),
            "v001": column(st.none() | st.integers(-(2**31) + 1, 2147483620), "Int32"),
            "v011": column(st.just(np.nan) | st.floats(-(2.0**100), 2.0**100, width=32), "float32"),
            "v005": column(st.just(np.nan) | st.floats(-1e300, 1e300), "float64"),
        }
    ),
    version=st.sampled_from([114, 117, 118, 119]),
    byteorder=st.sampled_from("<>"),
)
def test_the_fast_stata_reader_equals_pyreadstat(tmp_path, columns, version, byteorder):
    path = tmp_path / "a.dta"
    frame = pd.DataFrame(
        {name: np.asarray(v) if v.dtype.name[0] in "of" else v for name, v in columns.items()}
    )
    frame.to_stata(
        path,
        write_index=False,
        version=version,
        byteorder=byteorder,
        value_labels={"v024": {1: "é"}},
    )
    request = Request(path, "a.dta", variables.STANDARD)
    fast, general = stata.read_records(request), readstat.read_with(pyreadstat.read_dta, request)
    assert fast.table.to_pydict() == general.table.to_pydict()
    assert (fast.header, fast.labels) == (general.header, general.labels)


@pytest.mark.parametrize("what", ["long text", "old version"])
def test_what_the_fast_reader_does_not_know_goes_to_pyreadstat(tmp_path, what):
    path = tmp_path / "a.dta"
    if what == "long text":
        SMALL.women.to_stata(path, version=118, convert_strl=["caseid"])
    else:  # Stata 7's format 111 differs from 113 only in its missing values.
        pyreadstat.write_dta(SMALL.women, str(path), version=8)
        path.write_bytes(b"\x6f" + path.read_bytes()[1:])
    request = Request(path, "a.dta", variables.STANDARD)
    assert stata.read_records(request) is None
    assert (
        stata.read(request).table["v008"].cast(pa.int64()).to_pylist() == SMALL.women.v008.tolist()
    )


@given(st.integers(1000, 10**9), st.sampled_from(",. '"))
def test_whole_numbers_survive_any_thousands_mark(number, mark):
    texts = [f"{value:,}".replace(",", mark) for value in (number, 1234)]
    assert numerals.parse(texts[0], numerals.thousands_mark(texts, is_whole=True)) == number
