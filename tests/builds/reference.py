"""Surveys of every kind, and a digest of their marts that any change in a figure would move.

tests/data/reference_marts.csv holds the digests. When figures are meant to change, check which did, list
them in docs/upgrading.md, and write the digests again: python -m tests.builds.reference
"""

import zlib
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from tests.sources import mics
from tests.support import ROOT, build, edited, recode, run, shared, write_all

PATH = ROOT / "tests" / "data" / "reference_marts.csv"
SETTINGS = """
dimensions:
  poor_by_place: {cross: [residence, education]}
  district: {variable: sdist, small_areas: true}
target_tfr: [2.1, 3]
scenarios:
  own: {cpr_percent: 50, tar: 1}
  borrowed: {like: {dimension: residence, category: urban}}
plans:
  by_region: {survey: TZ2010, by: region, target_tfr: 5.5, year: 2015, women: {2010: 900000, 2015: 990000}}
  by_district: {survey: TZ2010, by: district, target_tfr: 5.5, year: 2015, women: {2010: 900000}}
"""


def simulated(folder):
    whole, sixty = recode(clusters=30), recode(clusters=60, has_calendar=True)
    is_asked = whole.women.v002 % 2 == 0
    in_part = {name: whole.women[name].where(is_asked) for name in ("v536", "v531", "v312", "v313")}
    surveys = {
        "KE1": whole,
        "KE2": recode(clusters=30, year=2015, seed=2, contraceptive_use=0.5),
        "UG1": edited(whole, **in_part),
        "BD1": recode(clusters=30, seed=3, is_ever_married_sample=True),
        "TZ1": edited(sixty, sdist=sixty.women.v001 % 12 + 1),
    }
    mapped = mics.write(folder / "mics", *mics.tables(whole.women, months_later=120))
    run("ingest", mapped, "--survey-id", "KE2020", "--warehouse", folder / "proxfert.duckdb")
    tables = [ROOT / "examples" / name for name in ("studies", "colombia_2010.csv", "template.csv")]
    return [write_all(folder / "files", surveys), *tables]


CASES = {
    "simulated": lambda folder: build(folder, *simulated(folder), settings=SETTINGS),
    "model": lambda folder: build(folder, shared("ZZIR62DT.ZIP"), settings=SETTINGS),
    "stratified": lambda folder: build(
        folder,
        shared("ZZIR62DT.ZIP"),
        *simulated(folder),
        settings=f"{SETTINGS}standard_errors: stratified",
    ),
}


def digest(marts):
    """For each column of figures: how many it has, and their sum under weights that follow each row's text."""
    rows = []
    for name, table in sorted(marts.tables.items()):
        if len(table):
            text = table.select_dtypes(exclude="float").drop(columns="sha256", errors="ignore")
            cells = text.astype(object).where(text.notna(), "").to_numpy()
            weights = [1 + zlib.crc32("|".join(map(str, row)).encode()) / 2**32 for row in cells]
            # A share of a change of almost nothing is huge, and would hide the others.
            figures = table.select_dtypes("float").assign(rows=1.0)
            bounded = figures / (1 + figures.abs())
            rows += [
                (name, column, own.count(), float((own * weights).sum()))
                for column, own in bounded.items()
            ]
    return pd.DataFrame(rows, columns=["mart", "column", "figures", "weighted_sum"])


if __name__ == "__main__":
    digests = []
    for case, built in CASES.items():
        with TemporaryDirectory() as name:
            digests.append(digest(built(Path(name))).assign(case=case))
    pd.concat(digests).to_csv(PATH, index=False, float_format="%.9f")
