"""Makes the inputs, runs every job beside its baseline, and prints a Markdown table."""

import os
import platform
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from benchmarks import inputs, jobs
from benchmarks.jobs import Cost

_SURVEYS, _WOMEN_EACH = 350, 14_286
_PARTS = ("start", "india", "archive")


def _row(job: str, cost: Cost, ratio: str = "", target: str = "") -> None:
    click.echo(f"| {job} | {cost.seconds:.2f} | {cost.gigabytes:.2f} | {ratio} | {target} |")


def _size(folder: Path) -> str:
    return f"warehouse {(folder / 'proxfert.duckdb').stat().st_size / 1e6:,.0f} MB"


def _median(measure: Callable[[], Cost]) -> Cost:
    return sorted((measure() for _ in range(3)), key=lambda cost: cost.seconds)[1]


def _fresh(folder: Path, command: str, *paths: Path) -> Cost:
    (folder / "proxfert.duckdb").unlink(missing_ok=True)
    return jobs.tool(folder, "proxfert", command, *paths)


def _start(folder: Path, model: Path) -> None:
    """Start-up costs: the first run, which parses the project, and the later ones, which do not."""
    trivial = jobs.trivial_project(folder / "trivial")
    imported = _median(lambda: jobs.run(folder, sys.executable, "-c", "import great_expectations"))
    _row("Import of Great Expectations", imported)
    for runs, measure in (("first run", lambda job: job()), ("later runs", _median)):
        baseline = measure(lambda: jobs.tool(trivial, "dbt", "build"))
        cost = measure(lambda: _fresh(folder, "build", model))
        ratio = cost.seconds / (baseline.seconds + imported.seconds)
        _row(f"`dbt build` of as many trivial models, {runs}", baseline)
        _row(f"Model-sized survey, {runs}", cost, f"{ratio:.2f} of dbt plus import", "1.5")
    _row("`proxfert --help`", _median(lambda: jobs.tool(folder, "proxfert", "--help")), "", "0.3 s")


def _india(folder: Path, india: Path, r: float) -> None:
    for job, command, target in (
        ("India-sized file, ingest alone", "ingest", "0.25 R, 1 GB"),
        ("India-sized file to checked marts", "build", "1 R, 2 GB"),
    ):
        cost = _fresh(folder, command, india)
        _row(job, cost, f"{cost.seconds / r:.2f} R; {_size(folder)}", target)


def _archive(folder: Path, r: float) -> None:
    first, *files, last = inputs.archive(folder / "archive", _SURVEYS + 2, _WOMEN_EACH)
    first.unlink()  # So that the last survey is a country's fourth, with two comparisons to make.
    aside = last.rename(folder / last.name)
    tenth = _median(lambda: _fresh(folder, "build", *files[: _SURVEYS // 10]))
    _row("35 surveys, half a million women", tenth, f"{tenth.seconds / r:.2f} R; {_size(folder)}")
    whole = _fresh(folder, "build", last.parent)
    growth = f"{whole.seconds / tenth.seconds:.1f} and {whole.gigabytes / tenth.gigabytes:.1f}"
    ratio = f"{whole.seconds / r:.2f} R; {growth} times the tenth's time and memory"
    _row("350 surveys, 5 million women", whole, f"{ratio}; {_size(folder)}", "10 R, 4 GB; 10 times")
    aside.rename(last)
    more = jobs.tool(folder, "proxfert", "build", last.parent)
    _row(
        "One more survey, a fourth round",
        more,
        f"{more.seconds / whole.seconds:.3f} of the full build",
        "0.1",
    )
    same = _median(lambda: jobs.tool(folder, "proxfert", "build", last.parent))
    _row("That folder again, unchanged", same, "", "2 s")
    _row("Its report", jobs.tool(folder, "proxfert", "report"))


@click.command()
@click.option("--only", type=click.Choice(_PARTS), multiple=True, help="Run only this part.")
@click.option(
    "--survey",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A Stata 114 recode to use, and to repeat, in place of the simulated one.",
)
def main(only: tuple[str, ...], survey: Path | None) -> None:
    """Measure proxfert. Needs about 12 GB in the temporary folder."""
    parts = set(only or _PARTS)
    click.echo(
        f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n"
    )
    click.echo("| Job | Seconds | Peak GB | Ratio | Target |\n| --- | --- | --- | --- | --- |")
    with TemporaryDirectory() as name:
        folder = Path(name)
        model, india = folder / "model.dta", folder / "india.dta"
        if survey:
            shutil.copyfile(survey, model)
        else:
            inputs.model_sized(model)
        if "start" in parts:
            _start(folder, model)
        else:
            _fresh(folder, "build", model)  # So that dbt's parse is cached, as after `start`.
        if parts - {"start"}:
            inputs.india_sized(model, india)
            baseline = jobs.read_columns(folder, india)
            _row("R: pyreadstat reads our columns of the India-sized file", baseline, "1 R")
        if "india" in parts:
            _india(folder, india, baseline.seconds)
        if "archive" in parts:
            india.unlink()
            _archive(folder, baseline.seconds)


main()
