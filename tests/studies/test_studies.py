"""Every printed cell agrees with ours, or stands in the list in docs/studies.md."""

import pandas as pd
import pytest

from tests.studies.recompute import compare
from tests.support import ROOT

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def cells(tmp_path_factory):
    return compare(tmp_path_factory.mktemp("studies"))


def documented_rows(width):
    lines = (ROOT / "docs" / "studies.md").read_text(encoding="utf-8").splitlines()
    rows = [
        [cell.strip() for cell in line.strip("|").split("|")] for line in lines if line[:1] == "|"
    ]
    return [row for row in rows if len(row) == width and row[1].isdecimal()]


def described(cell):
    place = " ".join(filter(None, [cell.country, cell.year, cell.category.replace("total", "")]))
    digits = len(cell.printed.partition(".")[2])
    ours = "null" if pd.isna(cell.ours) else f"{cell.ours:.{digits}f}"
    return (cell.study, cell.table, place, cell.quantity, cell.printed, ours)


def counts(cells):
    table = cells.groupby(["study", "table", "verdict"]).size().unstack(fill_value=0)
    return [[*key, *map(str, row)] for key, row in zip(table.index, table.to_numpy(), strict=True)]


def test_the_list_holds_exactly_the_cells_that_disagree_each_with_a_cause(cells):
    listed = documented_rows(7)
    found = map(described, cells[cells.verdict == "disagrees"].itertuples())
    assert sorted(tuple(row[:6]) for row in listed) == sorted(found)
    assert all(row[6] for row in listed)


def test_the_documented_counts_are_the_recomputed_ones(cells):
    assert documented_rows(5) == counts(cells)


def test_rounding_allows_an_index_only_a_few_thousandths(cells):
    indices = cells[cells.quantity.isin(["cm", "ci"]) & (cells.verdict == "agrees")]
    assert len(indices) > 60
    assert indices.tolerance.max() < 0.005
