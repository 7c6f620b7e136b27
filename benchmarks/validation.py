"""Tests the verdicts, intervals and plans against known causes: python -m benchmarks.validation"""

import json
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from string import ascii_uppercase
from tempfile import TemporaryDirectory
from typing import Any

import click
import duckdb
import pandas as pd

from benchmarks import worlds
from proxfert.demo.simulated_recode import simulate
from proxfert.demo.simulation import Scenario
from proxfert.publish.exhibits.base import DETERMINANTS

METHODS = ("bongaarts_1978", "bongaarts_2015", "stover_1998")
_CHANGING, _UNCHANGING = 36, 12
_TRUE_WOMEN = 100_000
_PLANNED_WOMEN = 1_000_000
CODES = [first + second for first in "XQ" for second in ascii_uppercase]  # Of no country.


def write(first: Scenario, folder: Path, true_women: int) -> tuple[worlds.Truth, dict[str, Any]]:
    """Write a world's surveys. Returns its truth, and a plan for the fall that more use would truly bring."""
    surveys = [simulate(one) for one in worlds.rounds(first)]
    for survey in surveys:
        survey.write(folder / f"{first.country_code}{survey.scenario.year}.dta")
    truth = worlds.truth(first, true_women)
    if truth.tfr_ratio is None:
        return truth, {}
    plan = {
        "survey": f"{first.country_code}{worlds.FIRST}",
        "target_tfr": truth.tfr_ratio * worlds.total_rate(surveys[0].lives, surveys[0].women.v005),
        "year": worlds.SECOND,
        "women": {worlds.SECOND: _PLANNED_WOMEN},
    }
    return truth, {first.country_code: plan}


def settings(plans: Sequence[dict[str, Any]]) -> str:
    """For one build of all the worlds."""
    return json.dumps(
        {"methods": METHODS, "plans": {k: v for own in plans for k, v in own.items()}}
    )


def judged_parts(warehouse: Path, truths: dict[str, worlds.Truth]) -> pd.DataFrame:
    """Each measured determinant of each change, with its truth. That of a subgroup is known only if nothing changed."""
    with duckdb.connect(warehouse, read_only=True) as connection:
        parts = connection.sql(f"""
            select *, left(to_survey_id, 2) as world from marts.conclusions
            where comparison = 'time' and component in {list(DETERMINANTS)} and verdict != 'not_measured'
        """).df()
    parts["is_unchanging"] = [not truths[world].births for world in parts.world]
    parts = parts[parts.is_unchanging | (parts.dimension == "total")]
    truth = pd.Series(
        [truths[row.world].births.get(row.component, 0) for row in parts.itertuples()], parts.index
    )
    holds, is_near = parts.verdict == "holds", (truth / parts.births).between(0.5, 2)
    return parts.assign(
        truth=truth,
        is_right=holds & is_near,
        is_wrong=holds & ~is_near,
        is_covered=truth.between(parts.lower_95, parts.upper_95),
    )


def judged_plans(warehouse: Path, truths: dict[str, worlds.Truth]) -> pd.DataFrame:
    """Each plan's added users and their range, as shares of those truly needed."""
    with duckdb.connect(warehouse, read_only=True) as connection:
        plans = connection.sql(
            "select plan, added_users, added_users_lowest, added_users_highest from marts.plans "
            f"where category = 'all' and year = {worlds.SECOND}"
        ).df()
    plans = plans.set_index("plan")
    needed = pd.Series([truths[world].added_users for world in plans.index], plans.index)
    return plans.div(_PLANNED_WOMEN * needed, axis=0)


def report(parts: pd.DataFrame, plans: pd.DataFrame) -> Iterator[str]:
    """A Markdown table with a column for each method, and a sentence on the plans."""
    columns = {method: _scores(parts[parts.method == method]) for method in METHODS}
    yield f"| | {' | '.join(f'`{method}`' for method in METHODS)} |"
    yield "| --- " * (1 + len(METHODS)) + "|"
    for name in columns[METHODS[0]]:
        yield f"| {name} | {' | '.join(column[name] for column in columns.values())} |"
    asked, is_covered = (
        plans.added_users,
        (plans.added_users_lowest <= 1) & (plans.added_users_highest >= 1),
    )
    yield (
        f"\nThe {len(plans)} plans asked for {asked.mean():.2f} of the users truly needed, from {asked.min():.2f} "
        f"to {asked.max():.2f}. Their range held the truth in {is_covered.sum()}."
    )


def _scores(parts: pd.DataFrame) -> dict[str, str]:
    national, unchanging = parts[parts.dimension == "total"], parts[parts.is_unchanging]
    changing = national[~national.is_unchanging]
    large = changing[changing.truth.abs() >= 0.25]
    return {
        "National `holds` that were wrong": _of(national.is_wrong[national.verdict == "holds"]),
        "True effects of 0.25 births or more that got a right `holds`": _of(large.is_right),
        **{
            f"Of those, {name}: the median of the component over the truth": f"{(own.births / own.truth).median():.2f}"
            for name, own in large.groupby("component")
        },
        "Worlds with no change that got a `holds`, in any subgroup": _of(
            unchanging.groupby("world").is_wrong.any()
        ),
        "With no change: intervals that held 0, subgroups included": _share(unchanging.is_covered),
        "With change: national intervals that held the true effect": _share(changing.is_covered),
    }


def _of(tests: pd.Series) -> str:
    return f"{tests.sum()} of {len(tests)}"


def _share(tests: pd.Series) -> str:
    return f"{tests.mean():.1%} of {len(tests)}"


@click.command()
def main() -> None:
    """Build worlds with known causes, and say how often proxfert was right. Needs 3 GB of temporary disk."""
    drawn = [
        worlds.drawn(number, CODES[number], is_changing=number < _CHANGING)
        for number in range(_CHANGING + _UNCHANGING)
    ]
    with TemporaryDirectory() as name, ProcessPoolExecutor() as pool:
        folder = Path(name)
        click.echo(f"Simulating {len(drawn)} worlds ...", err=True)
        written = list(pool.map(partial(write, folder=folder, true_women=_TRUE_WOMEN), drawn))
        truths = {one.country_code: truth for one, (truth, _) in zip(drawn, written, strict=True)}
        (folder / "proxfert.yml").write_text(settings([plan for _, plan in written]))
        warehouse = folder / "proxfert.duckdb"
        options = ["--warehouse", warehouse.name, "--config", "proxfert.yml"]
        build = [
            sys.executable,
            "-m",
            "proxfert",
            "build",
            *map(str, folder.glob("*.dta")),
            *options,
        ]
        subprocess.run(build, cwd=folder, stdout=subprocess.DEVNULL, check=True)
        parts = judged_parts(warehouse, truths)
        click.echo("\n".join(report(parts, judged_plans(warehouse, truths))))
    wrong = parts[parts.is_wrong & (parts.dimension == "total")]
    click.echo("\nThe wrong national verdicts:")
    click.echo(
        wrong[["world", "method", "component", "births", "truth"]].round(2).to_string(index=False)
    )


if __name__ == "__main__":
    main()
