"""No figure changes unnoticed."""

import pandas as pd
import pytest

from tests.builds import reference
from tests.support import run


@pytest.mark.parametrize("errors", reference.ERRORS)
def test_every_mart_has_the_figures_of_the_reference(tmp_path, errors):
    frozen = pd.read_csv(reference.PATH).query("errors == @errors").drop(columns="errors")
    found = reference.digest(reference.marts_of(tmp_path, errors))
    frozen, found = (one.set_index(["mart", "column"]) for one in (frozen, found))
    pd.testing.assert_frame_equal(found.loc[frozen.index], frozen, rtol=0, atol=1e-6)
    if errors == "jackknife":
        said = run(
            "dbt", "test", "--select", "tag:key", "--warehouse", tmp_path / "proxfert.duckdb"
        )
        assert "ERROR=0" in said.output
