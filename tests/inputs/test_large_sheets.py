"""A small table on a worksheet whose formats reach its far corner."""

import csv
import zipfile

import openpyxl
import pandas as pd
import pytest
from openpyxl.styles import Font

from tests.support import ROOT, query, run, zipped


def rows_of(path):
    run("ingest", path, "--replace")
    return query("proxfert.duckdb", "from raw.summary_rows order by all")


@pytest.mark.parametrize("far", ["A1048576", "XFD1048576", "XFD1", "AZ1:AZ1048576"])
def test_empty_cells_far_away_change_nothing(here, far):
    book = openpyxl.Workbook()
    for row in csv.reader((ROOT / "examples" / "template.csv").read_text().splitlines()):
        book.active.append(row)
    book.save("table.xlsx")
    right = rows_of("table.xlsx")
    if ":" not in far:
        book.active[far].font = Font(bold=True)
    book.save("far.xlsx")
    with zipfile.ZipFile("far.xlsx") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    if ":" in far:
        merged = f'</sheetData><mergeCells><mergeCell ref="{far}"/></mergeCells>'.encode()
        parts = {name: text.replace(b"</sheetData>", merged) for name, text in parts.items()}
    pd.testing.assert_frame_equal(rows_of(zipped(here / "table.xlsx", parts)), right)
