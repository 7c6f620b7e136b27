"""Runs each job with the working tree and with an earlier commit, in turn, and prints a Markdown table."""

import os
import platform
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from benchmarks import inputs
from benchmarks.jobs import Cost, Install, in_turn, row

_PARTS = ("model", "india", "archive")
_SCENARIO = "{scenarios: {more_use: {cpr_percent: 40}}, target_tfr: [2.1, 3]}"
# A new settings file runs every step, and this one makes no survey due.
_NO_CHANGE = "standard_errors: jackknife"
_QUIETLY = ("--threads", "2", "--log-level", "none", "--log-level-file", "none", "--no-write-json")


def _model(new: Install, old: Install, model: Path) -> None:
    empty = Install(new.commands, new.folder.with_name("empty"))
    steps = inputs.empty_project(empty.folder)
    before, loading, now, idle, floor = in_turn(
        lambda: old.afresh("build", model),
        lambda: new.afresh("ingest", model),
        lambda: new.afresh("build", model),
        lambda: new.run("build", settings=_NO_CHANGE),
        lambda: empty.afresh("build", *_QUIETLY, program="dbt"),
    )
    row("Model survey, earlier commit", before)
    row("Model survey", now, before, "the earlier commit")
    row("Model survey, ingest alone", loading, before, "the earlier commit")
    row("Every step, with no survey due", idle, before, "the earlier commit")
    row(f"dbt alone, on {steps} empty models", floor, now, "the model survey")
    row("`--help`", in_turn(lambda: new.afresh("--help"))[0])


def _india(new: Install, old: Install, india: Path) -> None:
    places, districts = inputs.districts_of(india, india.parent)
    before, before_again, loading, now, again, stratified, by_district = in_turn(
        lambda: old.afresh("build", india),
        lambda: old.run("build", settings=_SCENARIO),
        lambda: new.afresh("ingest", india),
        lambda: new.afresh("build", india),
        lambda: new.run("build", settings=_SCENARIO),
        lambda: new.afresh("build", india, settings="standard_errors: stratified"),
        lambda: new.afresh("build", india, places, settings=districts),
    )
    row("India's size, earlier commit", before)
    row("India's size", now, before, "the earlier commit")
    row("India's size, ingest alone", loading, before, "the earlier commit")
    row("India's size, stratified", stratified, now, "the default")
    row("India's size, with 707 districts", by_district, now, "the default")
    row("India's size, after adding a scenario, earlier commit", before_again)
    row("India's size, after adding a scenario", again, before_again, "the earlier commit")


def _archive(new: Install, old: Install, folder: Path) -> None:
    first, *files, last = inputs.archive(folder / "archive", inputs.SURVEYS + 2)
    first.unlink()  # So that the last survey is a country's fourth, with two comparisons to make.
    aside = last.rename(folder / last.name)
    tenth = new.afresh("build", *files[: inputs.SURVEYS // 10])
    row("35 surveys", tenth)
    before = old.afresh("build", last.parent)
    row("350 surveys, earlier commit", before)
    whole = new.afresh("build", last.parent)
    row(
        "350 surveys",
        whole,
        before,
        f"the earlier commit, {whole.seconds / tenth.seconds:.1f} of 35",
    )
    aside.rename(last)
    row("One more survey", new.run("build", last.parent), whole, "the full build")
    row("Nothing changed", in_turn(lambda: new.run("build", last.parent))[0])
    last.unlink()
    loading, dbt = new.afresh("ingest", last.parent), new.run("dbt", "build")
    peak = max(loading.gigabytes, dbt.gigabytes)
    both = Cost(loading.seconds + dbt.seconds, peak, dbt.warehouse_gigabytes)
    row("350 surveys, `ingest` and plain `dbt build`", both, whole, "`proxfert build`")


@click.command()
@click.option("--against", required=True, metavar="COMMIT", help="The commit to compare with.")
@click.option("--only", type=click.Choice(_PARTS), multiple=True, help="Run only this part.")
@click.option(
    "--survey",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="A Stata 114 recode to use, and to repeat, in place of the simulated one.",
)
def main(against: str, only: tuple[str, ...], survey: Path | None) -> None:
    """Measure proxfert. Needs about 20 GB in the temporary folder."""
    parts = set(only or _PARTS)
    with TemporaryDirectory() as name:
        folder = Path(name)
        new, old = Install.working_tree(folder / "new"), Install.of_commit(against, folder / "old")
        model, india = folder / "model.dta", folder / "india.dta"
        if survey:
            shutil.copyfile(survey, model)
        else:
            inputs.model_sized(model)
        click.echo(
            f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}\n"
        )
        click.echo("| Job | Seconds | Peak GB | Warehouse GB | Time |\n" + "| --- " * 5 + "|")
        before, now = old.afresh("build", model), new.afresh("build", model)
        row(
            "First build after installing, which parses the project",
            now,
            before,
            "the earlier commit",
        )
        if "model" in parts:
            _model(new, old, model)
        if "india" in parts:
            inputs.india_sized(model, india)
            _india(new, old, india)
            india.unlink()
        if "archive" in parts:
            _archive(new, old, folder)


main()
