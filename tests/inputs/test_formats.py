"""Every format gives the same marts as the Stata file."""

import gzip

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from tests import writers
from tests.support import (
    ROOT,
    Marts,
    assert_same_rows,
    assert_same_survey,
    edited,
    query,
    recode,
    run,
    zipped,
)

SURVEY = edited(recode(), labels={"v024": {1: "Coast", 2: "Côte d'Or", 3: "North"}})
WORDS = writers.with_words(SURVEY)


def stata(version):
    def write(path):
        pyreadstat.write_dta(
            SURVEY.women, str(path), version=version, variable_value_labels=SURVEY.labels
        )

    return write


def csv(**options):
    return lambda path: WORDS.to_csv(path, **{"index": False} | options)


def titled_csv(path):
    lines = WORDS.rename(columns=str.upper).to_csv(index=False).splitlines()
    path.write_text(
        "\n".join(["My extract, v005 in millionths", "", *lines[:9], ",,,", "", *lines[9:]]),
        "utf-8",
    )


def titled_workbook(path):
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"About": ["an extract"]}).to_excel(book, sheet_name="Read me")
        WORDS.to_excel(book, sheet_name="Data", startrow=2, startcol=1, index=False)


def r_factors(path):
    """foreign::write.dta numbers every factor from 1."""
    factors = {
        name: pd.Categorical(WORDS[name])
        for name in ("v024", "v025", "v106", "v312", "v405", "v502", "m4_1")
    }
    women = SURVEY.women.assign(
        **{name: np.where(f.codes < 0, np.nan, f.codes + 1) for name, f in factors.items()}
    )
    edited(
        SURVEY, women, {name: dict(enumerate(f.categories, 1)) for name, f in factors.items()}
    ).write(path)


def download(path):
    inner = SURVEY.write(path.parent / "inner.dta")
    zipped(
        path,
        {
            "docs/QXIR71.DOC": b"words",
            "QXIR71FL.MAP": b"map",
            "QXIR71FL.DTA": inner,
            "__MACOSX/._QXIR71FL.DTA": b"x",
        },
    )


def bundle(path):
    download(inner := path.parent / "inner.zip")
    zipped(path, {"QXBR71DT.ZIP": b"not opened", "folder/qxir71dt.zip": inner})


def flat_download(path):
    data = writers.flat(SURVEY, path.parent / "inner.dat", writers.dcf)
    zipped(path, {"QXIR71FL.DAT": data, "qxir71fl.dcf": data.with_suffix(".DCF")})


FORMATS = {
    **{f"stata{version}.dta": stata(version) for version in (8, 10, 12, 13, 14, 15)},
    "dollars.SAV": lambda path: writers.spss(SURVEY, path),
    "dots.zsav": lambda path: writers.spss(SURVEY, path, ".", compress=True),
    "sas.xpt": lambda path: writers.sas_transport(SURVEY, path),
    "cspro.DAT": lambda path: writers.flat(SURVEY, path, writers.dcf),
    "infix.DAT": lambda path: writers.flat(SURVEY, path, writers.dct, "\n"),
    "syntax.dat": lambda path: writers.flat(SURVEY, path, writers.sps, trim=True),
    "words.parquet": lambda path: WORDS.astype({"v025": "category"}).to_parquet(path),
    "codes.csv": lambda path: SURVEY.women.assign(v024=WORDS.v024).to_csv(path, index=False),
    "words.csv": csv(),
    "marked.csv": csv(encoding="utf-8-sig", lineterminator="\r\n"),
    "unicode.txt": csv(encoding="utf-16", sep="\t"),
    "european.CSV": csv(encoding="cp1252", sep=";", decimal=","),
    "from_r.csv": csv(index=True, na_rep="NA", quoting=2),
    "r_table.txt": csv(index=True, index_label=False, na_rep="NA", sep=" ", quoting=2),
    "thousands.csv": lambda path: WORDS.assign(
        **{n: WORDS[n].map("{:,.0f}".format) for n in ("v005", "v008")}
    ).to_csv(path),
    "titled.csv": titled_csv,
    "titled.xlsx": titled_workbook,
    "factors.dta": r_factors,
    "download.ZIP": download,
    "bundle.zip": bundle,
    "flat.zip": flat_download,
}


@pytest.fixture(scope="module")
def marts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formats")
    warehouse = ["--warehouse", folder / "proxfert.duckdb"]
    (folder / "settings.yml").write_text(
        "methods: [bongaarts_1978, bongaarts_2015, haq_2019, sheikh_stover]"
    )
    for name, write in {"reference.dta": SURVEY.write, **FORMATS}.items():
        write(folder / name)
        run("ingest", folder / name, "--survey-id", name, *warehouse)
    run("build", *warehouse, "--config", folder / "settings.yml")
    return Marts(folder / "proxfert.duckdb")


@pytest.mark.parametrize("name", FORMATS)
def test_format_gives_the_marts_of_the_stata_file(marts, name):
    # Regions given as words have no codes of their own.
    assert_same_survey(marts, "reference.dta", name, ignore=["category_code"])


def test_sas_data_set_gives_the_rows_of_its_csv_twin_and_its_programs_labels(here):
    data = ROOT / "tests" / "data"
    (here / "QXIR71FL.SAS7BDAT").write_bytes(
        gzip.decompress((data / "simulated.sas7bdat.gz").read_bytes())
    )
    (here / "QXIR71FL.SAS").write_text(writers.sas_program({"v024": {1: "North"}}))
    run("ingest", "QXIR71FL.SAS7BDAT", "--survey-id", "sas")
    run("ingest", data / "simulated.csv", "--survey-id", "csv")
    sas, twin = (
        query("proxfert.duckdb", "from raw.women where survey_id = ?", key)
        for key in ("sas", "csv")
    )
    assert len(sas) == 30
    assert_same_rows(sas, twin, ["survey_id"])
    assert query("proxfert.duckdb", "select label from raw.value_labels").label.tolist() == [
        "North"
    ]
