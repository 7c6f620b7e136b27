"""The `proxfert` command. Heavy imports wait inside each command, so that --help is instant."""

import atexit
import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from dhs_ingest.errors import InputError
from proxfert import __version__
from proxfert.cli.options import FILE, ExplainingGroup, by_country, common, loading

if TYPE_CHECKING:
    from proxfert.build.pipeline import Pipeline


def say(message: str) -> None:
    """Tell the user something, on standard error."""
    click.echo(message, err=True)


@click.group(
    cls=ExplainingGroup,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__)
def proxfert() -> None:
    """Explain fertility from DHS files with the models of Bongaarts and Stover.

    Start with `proxfert demo`, or with `proxfert build FOLDER` on your DHS downloads.

    Exit status: 0 done, 1 input refused or a check failed, 2 wrong usage.
    """


@proxfert.command()
@click.argument("paths", nargs=-1, type=FILE, metavar="[PATH]...")
@loading
@click.option("--full-refresh", is_flag=True, help="Build every survey again, changed or not.")
@common
def build(paths: Sequence[Path], full_refresh: bool, **given: Any) -> None:
    """Load files, zips or folders, then build and check the marts.

    Only what has changed is read and built. With no PATH, the marts are brought up to date with
    the settings. The warehouse changes only if every check passes.
    """
    _update(paths, build=True, full_refresh=full_refresh, **given)


@proxfert.command()
@click.argument("paths", nargs=-1, required=True, type=FILE, metavar="PATH...")
@loading
@common
def ingest(paths: Sequence[Path], **given: Any) -> None:
    """Load files, zips or folders, and build nothing.

    Takes women's recodes (IR) with their household (HR) and wealth (WI) files, in Stata, SPSS,
    SAS, flat ASCII, Parquet, CSV or xlsx; and summary tables in CSV or xlsx.
    """
    _update(paths, build=False, full_refresh=False, **given)


@proxfert.command()
@click.option(
    "--out", type=FILE, help="The report.  [default: proxfert-report.html by the warehouse]"
)
@common
def demo(out: Path | None, warehouse: Path, config: Path | None) -> None:
    """Try it out, with no download.

    Simulates surveys, adds five published studies, builds, and writes the report.
    """
    from proxfert.demo import countries
    from proxfert.publish import report

    out = out or warehouse.with_name("proxfert-report.html")
    countries.run(_pipeline(warehouse, config), may_share=_is_named_warehouse())
    _print_headline(warehouse)
    report.write(warehouse, out, ())
    say(f"Wrote {out}. Open it in a browser.")


@proxfert.command()
@common
def surveys(warehouse: Path, config: Path | None) -> None:
    """List the surveys that are loaded."""
    from proxfert.cli import listing
    from proxfert.storage.connections import reading

    with reading(warehouse) as connection:
        click.echo(listing.surveys(connection))


@proxfert.command()
@click.argument("ids", nargs=-1, required=True, metavar="ID...")
@common
def remove(ids: Sequence[str], warehouse: Path, config: Path | None) -> None:
    """Remove surveys, or a summary table by its name."""
    from proxfert.storage import ledger
    from proxfert.storage.connections import reading

    with reading(warehouse) as connection:
        last_config = ledger.last_config(connection)
    removed = _pipeline(warehouse, _config(config) or last_config).remove(ids)
    say(f"Removed {', '.join(removed)}.")


@proxfert.command()
@click.option(
    "--docs", type=FILE, metavar="FOLDER", help="Also write Great Expectations' Data Docs."
)
@common
def check(docs: Path | None, warehouse: Path, config: Path | None) -> None:
    """Check the marts with Great Expectations."""
    from proxfert.checks import validation
    from proxfert.publish import selection

    with selection.reading(warehouse) as connection:
        results = validation.run(connection, docs)
    for result in results:
        verdict = result.check.severity if result.findings else "passed"
        breaches = f"{len(result.findings):,} of " if result.findings else ""
        click.echo(f"{verdict:8} {result.check.name} ({breaches}{result.figures:,} figures)")
        for line in result.lines():
            click.echo(f"{'':11}{line}")
    if docs:
        say(f"Wrote {docs / 'index.html'}.")
    if any(result.findings and result.check.severity == "error" for result in results):
        raise InputError(f"{warehouse} failed a check. Run `proxfert build --full-refresh`.")


@proxfert.command()
@click.option(
    "--out", type=FILE, default="proxfert-report.html", show_default=True, help="The page."
)
@by_country
@common
def report(out: Path, countries: Sequence[str], warehouse: Path, config: Path | None) -> None:
    """Write the results as one HTML page.

    It works offline, and holds no microdata.
    """
    from proxfert.publish import report

    report.write(warehouse, out, countries)
    say(f"Wrote {out}.")


@proxfert.command()
@click.option(
    "--format",
    "format_name",
    type=click.Choice(["csv", "parquet", "xlsx", "dta", "duckdb"], case_sensitive=False),
    required=True,
)
@click.option("--out", type=FILE, required=True, help="A file for xlsx and duckdb, else a folder.")
@by_country
@common
def export(
    format_name: str, out: Path, countries: Sequence[str], warehouse: Path, config: Path | None
) -> None:
    """Write the marts as files to share.

    They hold no microdata. xlsx is laid out as a journal's tables; duckdb suits BI tools.
    """
    from proxfert.publish import export

    export.write(warehouse, format_name, out, countries)
    say(f"Wrote {out}.")


@proxfert.command(context_settings={"ignore_unknown_options": True})
@click.argument("arguments", nargs=-1, required=True, type=click.UNPROCESSED, metavar="ARGS...")
@common
def dbt(arguments: Sequence[str], warehouse: Path, config: Path | None) -> None:
    """Run dbt on the packaged project.

    For example: proxfert dbt docs generate

    dbt works on the warehouse itself, and writes target/ and logs/ in this folder.
    """
    from proxfert.build import dbt_runner
    from proxfert.storage.connections import locked, open_if_any

    with locked(warehouse.resolve()):
        if (connection := open_if_any(warehouse)) is not None:
            connection.close()
        sys.exit(0 if dbt_runner.passthrough(arguments, warehouse, config) else 1)


def _config(config: Path | None) -> Path | None:
    from proxfert.settings.yaml_file import DEFAULT_PATH

    return config or (DEFAULT_PATH if DEFAULT_PATH.is_file() else None)


def _is_named_warehouse() -> bool:
    source = click.get_current_context().get_parameter_source("warehouse")
    return source == click.core.ParameterSource.COMMANDLINE


def _pipeline(warehouse: Path, config: Path | None, *, drops_demo: bool = False) -> "Pipeline":
    from proxfert.build.pipeline import Pipeline
    from proxfert.project import Project
    from proxfert.settings.resolved import Recipe

    return Pipeline(warehouse, Recipe.load(_config(config), Project()), say, drops_demo)


def _update(
    paths: Sequence[Path],
    warehouse: Path,
    config: Path | None,
    *,
    build: bool,
    full_refresh: bool,
    **choices: Any,
) -> None:
    import dataclasses

    if choices["survey_id"] is not None and not (paths and choices["survey_id"].strip()):
        raise click.UsageError("--survey-id needs an id, and a file to give it to.")
    pipeline = _pipeline(warehouse, config, drops_demo=not _is_named_warehouse())
    options = dataclasses.replace(pipeline.recipe.ingest_options(), **choices)
    outcomes = pipeline.update(paths, options, build=build, full_refresh=full_refresh)
    failures = [outcome.message for outcome in outcomes if outcome.status == "failed"]
    if build and (not failures or any(outcome.is_in_warehouse for outcome in outcomes)):
        _print_headline(warehouse)
    if failures:
        raise InputError("\nError: ".join(failures))


def _print_headline(warehouse: Path) -> None:
    from proxfert.cli import listing
    from proxfert.publish import selection

    with selection.reading(warehouse) as connection:
        click.echo(listing.headline(connection))


def main() -> None:
    """The console script."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that scratch files are removed.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")  # It gives memory back.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # A name may not fit the terminal's code page.
    atexit.register(gc.freeze)  # Collecting what dbt leaves would take a second, for nothing.
    proxfert()
