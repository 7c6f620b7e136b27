"""No figure changes unnoticed."""

import json
from pathlib import Path

import pandas as pd
import pytest

from proxfert.project import MARTS
from tests.builds import reference
from tests.support import run


def assert_as_frozen(marts, case):
    frozen = pd.read_csv(reference.PATH).query("case == @case").drop(columns="case")
    frozen, found = (one.set_index(["mart", "column"]) for one in (frozen, reference.digest(marts)))
    pd.testing.assert_frame_equal(found, frozen, rtol=0, atol=1e-6)


def test_every_mart_has_rows_and_the_figures_of_the_reference(simulated):
    assert {name for name, table in simulated.tables.items() if len(table)} == set(MARTS)
    assert_as_frozen(simulated, "simulated")


def test_the_formulas_give_the_figures_worked_by_hand_and_every_mart_has_its_key(simulated, here):
    run("dbt", "test", "--log-level-file", "none", "--warehouse", simulated.path)
    results = json.loads(Path("target/run_results.json").read_text())["results"]
    passed = [result["unique_id"] for result in results if result["status"] == "pass"]
    assert len(passed) == len(results) - 1  # The other is the hook that starts each run.
    assert sum(name.startswith("unit_test") for name in passed) >= 17


@pytest.mark.slow
@pytest.mark.parametrize("case", ["model", "stratified"])
def test_the_model_survey_and_stratified_errors_have_those_of_the_reference(tmp_path, case):
    assert_as_frozen(reference.CASES[case](tmp_path), case)
