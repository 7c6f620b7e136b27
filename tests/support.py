"""Helpers that the tests share. A build takes seconds, so each module makes a few large ones."""

import os
import shutil
import sys
import zipfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import duckdb
import pandas as pd
import pytest
from click.testing import CliRunner

from proxfert.cli import proxfert
from proxfert.demo.simulated_recode import simulate
from proxfert.demo.simulation import Scenario
from proxfert.project import MARTS
from proxfert.storage import ledger

ROOT = Path(__file__).parents[1]
BIN = Path(sys.executable).parent
INDICES = ["cm", "cc", "ca", "ci", "cs"]


def need(is_there, what):
    """Skip for want of something, except in CI."""
    if not is_there:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def shared(name="", folder="data"):
    path = ROOT.parent / "shared" / folder / name
    need(path.exists(), f"the reference files in ../shared/{folder}")
    return path


def run(*arguments, status=0):
    """Run the command in this process, and check its exit status."""
    result = CliRunner().invoke(proxfert, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output[-1500:]
    return result


def refused(*arguments):
    """The message of a command that must fail."""
    message = run(*arguments, status=1).stderr
    assert "Traceback" not in message
    return message


def query(warehouse, sql, *parameters):
    with duckdb.connect(str(warehouse), read_only=True) as connection:
        return connection.execute(sql, parameters).df()


def loaded(warehouse="proxfert.duckdb"):
    return sorted(query(warehouse, "select survey_id from raw.surveys").survey_id)


def change(warehouse, sql):
    with duckdb.connect(str(warehouse)) as connection:
        connection.execute(sql)


class Marts:
    """Every mart of a warehouse, as data frames."""

    def __init__(self, warehouse):
        self.path = warehouse
        with duckdb.connect(str(warehouse), read_only=True) as connection:
            built = ledger.marts(connection).intersection(MARTS)
            self.tables = {name: connection.execute(f"from marts.{name}").df() for name in built}

    def rows(self, table, **wanted):
        frame = self.tables[table]
        for column, value in wanted.items():
            frame = frame[frame[column] == value]
        return frame

    def one(self, table, survey_id, dimension="total", **wanted):
        frame = self.rows(table, survey_id=survey_id, dimension=dimension, **wanted)
        assert len(frame) == 1
        return frame.iloc[0]

    def index(self, survey_id, method="bongaarts_1978", **wanted):
        return self.one("indices", survey_id, method=method, **wanted)

    def findings(self, survey_id, check):
        return " ".join(self.rows("data_quality", survey_id=survey_id, check=check).detail)


def assert_same_rows(one, other, ignore=()):
    """Equal but for the order of rows, and of floating-point sums."""
    one, other = (frame.drop(columns=list(ignore), errors="ignore") for frame in (one, other))
    keys = [*one.select_dtypes(exclude="float"), *({"target_tfr"} & set(one))]
    one, other = (frame.sort_values(keys).reset_index(drop=True) for frame in (one, other))
    pd.testing.assert_frame_equal(one, other, rtol=1e-7, atol=1e-9)


def assert_same_marts(one, other):
    for name, table in one.tables.items():
        assert_same_rows(table, other.tables[name])


def assert_same_survey(marts, one, other, ignore=()):
    """Two surveys of one warehouse have the same results."""
    ignore = ["survey_id", "from_survey_id", "to_survey_id", "country", *ignore]
    ignore += ["from_category_code", "to_category_code"] * ("category_code" in ignore)
    for name in (
        "indicators",
        "age_specific",
        "indices",
        "age_specific_indices",
        "targets",
        "method_mix",
    ):
        assert len(marts.rows(name, survey_id=one)) > 0
        assert_same_rows(*(marts.rows(name, survey_id=key) for key in (one, other)), ignore)
    gaps = (marts.rows("decomposition", comparison="gap", to_survey_id=key) for key in (one, other))
    assert_same_rows(*gaps, ignore)


@cache
def recode(**changes):
    """A simulated survey, small unless asked otherwise."""
    return simulate(Scenario(**{"clusters": 12, "women_per_cluster": 40} | changes))


def edited(survey, women=None, labels=None, **columns):
    """A simulated survey with other rows, columns or labels."""
    women = (survey.women if women is None else women).assign(**columns)
    return replace(survey, women=women, labels=survey.labels | (labels or {}))


def without(survey, *columns):
    return edited(survey, survey.women.drop(columns=list(columns)))


def write_all(folder, surveys):
    """Stata files, each of the country that its key begins with."""
    folder.mkdir(exist_ok=True)
    for key, survey in surveys.items():
        edited(survey, v000=key[:2] + survey.women.v000.iloc[0][2:]).write(folder / f"{key}.dta")
    return folder


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content.read_bytes() if isinstance(content, Path) else content)
    return path


def copy_of_project(root):
    """The dbt project, in a folder where a test may change it."""
    for folder in ("macros", "models", "seeds", "tests/dbt"):
        shutil.copytree(ROOT / folder, root / folder)
    for name in ("dbt_project.yml", "profiles.yml"):
        shutil.copy(ROOT / name, root)
    return root


def build(folder, *paths, settings=None):
    """Build a warehouse in a folder, and read its marts."""
    options = ["--warehouse", folder / "proxfert.duckdb"]
    if settings:
        (folder / "proxfert.yml").write_text(settings, encoding="utf-8")
        options += ["--config", folder / "proxfert.yml"]
    run("build", *paths, *options)
    return Marts(folder / "proxfert.duckdb")
