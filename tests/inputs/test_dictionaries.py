"""Dictionaries are read by their languages' rules, and text by its bytes."""

import gzip
import struct
import zlib

import inflate64
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dhs_ingest import formats
from dhs_ingest.errors import InputError
from dhs_ingest.files.archives import data_files
from dhs_ingest.formats.dataset import Request
from dhs_ingest.formats.dictionaries import spss, stata
from dhs_ingest.text import decode, fold, open_text
from tests import writers
from tests.support import loaded, recode, refused, run, shared, zipped

FIELDS = [
    ("caseid", 1, 15),
    ("v024", 16, 17),
    ("b3_01", 18, 21),
    ("b3_02", 22, 25),
    ("v025", 26, 26),
]
LABELS = {"v024": {1: "N'Djamena. East", 2: "a/b; c"}}
SPSS = {
    "as DHS writes it": """DATA LIST FILE='C:\\x.DAT' RECORDS=1\n /\n CASEID 1-15 (A)\n V024 16-17\n B3$01 18-21
 B3$02 22-25\n V025 26-26\n.\nVARIABLE LABELS\n V024 "Region 1-4"
.\nVALUE LABELS\n V024\n 1 "N'Djamena. East"\n 2 "a/b; c"\n.""",
    "no periods, quoted codes": """data list file=x fixed / caseid 1-15(a) v024 16-17 (F,0) b3_01 b3_02 18-25 v025 26
variable labels v024 'x'\nvalue labels v024 '1' 'N''Djamena. East' "02" 'a/b; c'\nexecute""",
    "comments, ranges and additions": """* Don't read this: DATA LIST / x 1-2.\nDAT LIS /1 caseid 1 - 15 (A) /* id */
 v024 16-17 b3_01 TO b3_02 18-25 v025 26.
VAL LAB /v024 1.0 "N'Djamena." + " East".\nADD VALUE LABELS v024 2, 'a/b; c'.""",
    "formats": """DATA LIST / caseid v024 b3_01 b3_02 v025 (A15, F2.0, 2F4.0, T26, F1).
VALUE LABELS v024 1 "N'Djamena. East" 2 "a/b; c".""",
    "GET DATA": """GET DATA /TYPE=TXT /FILE='a.dat' /ARRANGEMENT=FIXED /FIRSTCASE=1 /VARIABLES=
 /1 caseid 0-14 A15 v024 15-16 F2.0 b3_01 17-20 F4.0 b3_02 21-24 F4.0 v025 25-25 F1.0.
VALUE LABELS v024 1 "N'Djamena. East" 2 "a/b; c".""",
}
DEFINE = """label define R 1 "N'Djamena. East" 2 "a/b; c"\n"""
STATA = {
    "infix": (
        'infix dictionary using "a{.DAT" {\n1 lines\n* a note 3-4\n'
        "str caseid 1: 1-15\nbyte v024 16 - 17 int b3_01-b3_02 18-25\nv025 26\n}",
        """#delimit ;\nlabel define R\n 1 "N'Djamena. East"\n 2 "a/b; c" ;\n#delimit cr\nlabel values v024 R""",
    ),
    "infile": (
        'infile dictionary {\n_column(1) str15 caseid %15s "id, 5% {x}"\n byte v024 :R %2f\n'
        '_column(18) int b3_01 %4.0f "a"\nb3_02 %4f _skip(0) v025 %1f\n}',
        DEFINE,
    ),
    "short commands": (
        "dictionary {\ncaseid %15s\nv024 %2f\nb3_01 %4f\nb3_02 %4f\nv025 %1f\n}",
        """/* label define R 3 "no" */\ncap la de R 1 `"N'Djamena. East"' /// more
 .a "x"\nlab def R 2 "a/b; c", add // done\nla val v024-v024 R""",
    ),
    "a program alone": (
        "",
        "infix str caseid 1-15 v024 16-17 ///\n b3_01 18-21 b3_02 22-25 v025 26 using a.dat\n"
        + DEFINE
        + "label values v024 R",
    ),
}


def spans(layout):
    return [(one.name.lower().replace("$", "_"), one.first, one.last) for one in layout.fields]


@pytest.mark.parametrize("how", SPSS)
def test_spss_syntax(how):
    layout = spss.parse(SPSS[how])
    assert (spans(layout), layout.labels) == (FIELDS, LABELS)


@pytest.mark.parametrize("how", STATA)
def test_stata_dictionaries(how):
    layout = stata.parse(*STATA[how])
    assert (spans(layout), layout.labels) == (FIELDS, LABELS)


@pytest.mark.parametrize(
    "parse",
    [
        lambda: spss.parse("DATA LIST RECORDS=2 /1 a 1 /2 b 1."),
        lambda: stata.parse("infix dictionary {\n2 lines\na 1:1\nb 2:1\n}", ""),
        lambda: stata.parse("dictionary {\na %1f\n_newline\nb %1f\n}", ""),
    ],
)
def test_several_lines_for_each_case_are_refused(parse):
    with pytest.raises(ValueError, match="hierarchical"):
        parse()


LABEL = (
    st.text("ab '\"/.;*é-+(", min_size=1, max_size=12)
    .map(lambda text: " ".join(text.split()))
    .filter(bool)
)


@given(
    st.dictionaries(st.integers(-9, 999), LABEL, min_size=1, max_size=4),
    st.sampled_from([" ", "\n  "]),
)
def test_any_label_survives_either_language(labels, gap):
    quoted = gap.join(f"{code} '" + text.replace("'", "''") + "'" for code, text in labels.items())
    assert spss.parse(f"DATA LIST / a 1.\nVALUE LABELS a{gap}{quoted}.").labels == {"a": labels}
    labels = {code: text.replace("\"'", "x").rstrip('"') or "x" for code, text in labels.items()}
    labels = {code: text.strip() for code, text in labels.items()}
    quoted = gap.join(f'{code} `"{text}"\'' for code, text in labels.items())
    program = f"#delimit ;\nlabel define L {quoted};\nlabel values a L;"
    assert stata.parse("dictionary {\na %1f\n}", program).labels == {"a": labels}


def test_the_real_gzipped_nsfg_file_with_its_infile_dictionary(tmp_path):
    for file in data_files(shared("nsfg/2002FemResp.dat.gz", "more-data"), tmp_path):
        table = formats.read(Request(file.path, file.name, frozenset({"finalwgt", "ager"}))).table
    assert table.num_rows == 7643
    assert round(sum(map(float, table["finalwgt"].to_pylist()))) == 61_560_715
    assert {int(age) for age in table["ager"].to_pylist()} <= set(range(15, 46))


@pytest.mark.parametrize("trim", [str, str.rstrip], ids=["padded", "trimmed"])
@pytest.mark.parametrize("unit", ["bytes", "characters", "cp1252"])
def test_a_flat_file_may_count_bytes_or_characters(tmp_path, unit, trim):
    rows = [("Ségou", 1323, "7"), ("Kayes", 924, ""), ("Côté é", 51, "")]
    lines = [
        trim(
            name
            + " " * (10 - len(name.encode() if unit == "bytes" else name))
            + f"{date:4}{last:>3}"
        )
        for name, date, last in rows
    ]
    (tmp_path / "a.dat").write_bytes(
        "\n".join([*lines, ""]).encode(unit if unit == "cp1252" else "utf-8")
    )
    (tmp_path / "a.sps").write_text("DATA LIST / name 1-10 (A) date 11-14 last 15-17.")
    table = formats.read(Request(tmp_path / "a.dat", "a.dat", frozenset({"name", "date"}))).table
    assert [(row["name"].strip(), int(row["date"])) for row in table.to_pylist()] == [
        row[:2] for row in rows
    ]


NAMES = ["Ségou", "É", "SÃO PAULO", "Côte d’Ivoire", "Ñeembucú", "Nord–Est", "2ª união", "Kasaï"]


@given(st.lists(st.sampled_from(NAMES), min_size=1, max_size=4).map(" ".join))
def test_a_label_reads_alike_in_either_encoding_or_encoded_twice(label):
    twice = label.encode().decode("latin-1").encode()
    assert {decode(label.encode()), decode(label.encode("cp1252")), decode(twice)} == {label}


@pytest.mark.parametrize("label", ["Жалал-Абад", "القاهرة", "Đà Nẵng", "Ọ̀ṣun", "北京"])
def test_a_label_in_another_script_is_kept_even_if_cut_inside_a_letter(label):
    assert decode(label.encode()) == label
    assert decode(f"{label} {label}é".encode()[:-1]).startswith(label)


@given(st.text("éëîçôÉñ’Жع- ", min_size=1), st.integers(1, 200))
def test_a_table_of_numbers_in_utf_8_is_never_taken_for_another_encoding(tmp_path_factory, name, n):
    text = "v000,v005,v008\n" + f"Se{name},1320745.0,1323{',0.0,,1' * 30}\n" * n
    (path := tmp_path_factory.getbasetemp() / "numbers.csv").write_bytes(text.encode())
    with open_text(path) as file:
        assert file.read() == text


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
@pytest.mark.parametrize("plain", [2**22 - 2, 2**23 + 7])
def test_an_accent_far_into_a_file_is_read(tmp_path, encoding, plain):
    text = "1,2\n" * (plain // 4) + " " * (plain % 4) + "Ségou\n"
    (tmp_path / "a.csv").write_bytes(text.encode(encoding))
    with open_text(tmp_path / "a.csv") as file:
        assert file.read()[-6:] == "Ségou\n"


@pytest.mark.parametrize(
    ("one", "other"), [("<18", "18+"), ("1-2", "12"), ("1.5", "15"), ("≥5", "5")]
)
def test_names_that_differ_in_a_sign_stay_apart(one, other):
    assert fold(one) != fold(other)
    assert fold("CÔTE 1 – 2") == fold("cote 1-2")


def deflate64_zip(path, name, content):
    """Python cannot write the method, so the headers are made here."""
    deflater = inflate64.Deflater()
    whole = bytearray(zipped(path, {}).read_bytes())
    packed = deflater.deflate(content) + deflater.flush()
    sizes = struct.pack(
        "<HHHHHIIIHH", 21, 0, 9, 0, 33, zlib.crc32(content), len(packed), len(content), len(name), 0
    )
    local = b"PK\x03\x04" + sizes + name.encode() + packed
    central = b"PK\x01\x02\x15\x00" + sizes + bytes(14) + name.encode()
    whole[8:20] = struct.pack("<HHII", 1, 1, len(central), len(local))
    path.write_bytes(local + central + whole)
    return path


def test_a_deflate64_zip_is_read_and_its_damage_noticed(here):
    path = deflate64_zip(here / "a.zip", "a.csv", recode().women.to_csv().encode())
    whole = path.read_bytes()

    @given(st.integers(40, len(whole) - 200), st.integers(1, 255))
    def check(at, change):
        (here / "b.zip").write_bytes(whole[:at] + bytes([whole[at] ^ change]) + whole[at + 1 :])
        for file in data_files(here / "b.zip", here):
            assert isinstance(file, InputError) or file.path.read_text() == recode().women.to_csv()

    check()
    run("ingest", path)
    assert loaded() == ["QX2010"]


def test_gzipped_files_are_read_with_their_dictionaries(here):
    data = writers.flat(recode(), here / "a.DAT", writers.sps)
    (here / "a.DAT.GZ").write_bytes(packed := gzip.compress(data.read_bytes()))
    data.unlink()
    run("ingest", "a.DAT.GZ")
    inner = {"b.dat.gz": packed, "b.sps": here / "a.SPS"}
    assert "already loaded" in run("ingest", zipped(here / "b.zip", inner)).stderr
    (here / "cut.csv.gz").write_bytes(packed[:500])
    assert "cut short" in refused("ingest", "cut.csv.gz")
