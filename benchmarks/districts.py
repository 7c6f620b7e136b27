"""Tests the smoothed figures of districts against their true ones: python -m benchmarks.districts"""

from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import click
import numpy as np
import pandas as pd
from numpy.polynomial import Polynomial

from benchmarks import worlds
from benchmarks.validation import CODES
from proxfert import Warehouse
from proxfert.demo.simulated_recode import REGION_EFFECT, simulate
from proxfert.demo.simulation import Scenario

MEASURES = {"tfr": "TFR", "cpr_married": "Prevalence", "unmet_need_married": "Unmet need"}
_SETTINGS = (
    "{methods: [bongaarts_1978], dimensions: {district: {variable: sdist, small_areas: true}}}"
)
_SAMPLES, _DISTRICTS, _REGIONS, _MOST_UNUSUAL = 40, 64, 8, 10
_SPREAD = 0.25  # Of the districts' effects on status, within a region.
_STATUSES, _TRUE_WOMEN = np.linspace(-1, 2, 7), 60_000


def drawn(number: int, code: str) -> Scenario:
    """A survey of 64 districts, each with six clusters of 25 women, and with an effect of its own."""
    effects = np.random.default_rng([2, number]).normal(0, _SPREAD, _DISTRICTS)
    return Scenario(
        code,
        seed=number + 1,
        clusters=6 * _DISTRICTS,
        women_per_cluster=25,
        regions=tuple(f"Region {region}" for region in range(_REGIONS)),
        district_effects=tuple(effects),
        has_calendar=True,
    )


def levels(status: float, women: int = _TRUE_WOMEN) -> dict[str, float]:
    """The figures of a large district with that effect, in which each woman is a cluster."""
    alone = replace(drawn(0, "QX"), seed=0, regions=("All",), district_effects=(status,))
    survey = simulate(replace(alone, clusters=women, women_per_cluster=1))
    married = survey.women[survey.women.v502 == 1]
    return {
        "status": status,
        "tfr": worlds.total_rate(survey.lives, np.ones(women)),
        "cpr_married": (married.v312 > 0).mean(),
        "unmet_need_married": married.v626a.isin([1, 2]).mean(),
    }


def judged(
    smoothed: pd.DataFrame, surveys: Sequence[Scenario], known: pd.DataFrame
) -> pd.DataFrame:
    """Rows of marts.small_areas with their `truth`, from a curve through the `known` levels."""
    effects = {f"{one.country_code}{one.year}": one.district_effects for one in surveys}
    rows = smoothed[smoothed.survey_id.isin(effects) & smoothed.measure.isin(MEASURES)]
    own = np.array([effects[row.survey_id][row.category_code - 1] for row in rows.itertuples()])
    status = own + REGION_EFFECT * ((rows.category_code - 1) % _REGIONS)
    curves = {
        name: Polynomial.fit(known.status, known[name], min(3, len(known) - 1)) for name in MEASURES
    }
    rows = rows.assign(
        truth=[curves[name](at) for name, at in zip(rows.measure, status, strict=True)],
        effect=abs(own),
    )
    return rows.assign(
        is_covered=rows.truth.between(rows.lower_95, rows.upper_95),
        is_unusual=rows.groupby(["survey_id", "measure"]).effect.rank(ascending=False)
        <= _MOST_UNUSUAL,
    )


def error(rows: pd.DataFrame, column: str) -> float:
    """The root of the mean squared error."""
    return float(((rows[column] - rows.truth) ** 2).mean() ** 0.5)


def report(rows: pd.DataFrame) -> Iterator[str]:
    """A Markdown table."""
    yield "| | Error of own figure | Of smoothed one | Intervals that held the truth | In the ten most unusual |"
    yield "| --- " * 5 + "|"
    for name, label in MEASURES.items():
        own = rows[rows.measure == name]
        errors = " | ".join(f"{error(own, column):#.2g}" for column in ("direct", "estimate"))
        yield f"| {label} | {errors} | {own.is_covered.mean():.0%} | {own.is_covered[own.is_unusual].mean():.0%} |"


def _write(survey: Scenario, folder: Path) -> Path:
    return simulate(survey).write(folder / f"{survey.country_code}.dta")


@click.command()
def main() -> None:
    """Build surveys of districts whose true figures are known, and say how near proxfert came."""
    surveys = [drawn(number, CODES[number]) for number in range(_SAMPLES)]
    with TemporaryDirectory() as name, ProcessPoolExecutor() as pool:
        known = pd.DataFrame(pool.map(levels, _STATUSES))
        files = list(pool.map(_write, surveys, [Path(name)] * len(surveys)))
        (settings := Path(name, "proxfert.yml")).write_text(_SETTINGS)
        warehouse = Warehouse(Path(name, "proxfert.duckdb"), settings, say=lambda _: None)
        warehouse.build(files)
        click.echo("\n".join(report(judged(warehouse.table("small_areas"), surveys, known))))


if __name__ == "__main__":
    main()
