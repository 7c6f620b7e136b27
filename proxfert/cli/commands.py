"""The `proxfert` command. Each command is a thin caller of `Warehouse`."""

import atexit
import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from dhs_ingest.errors import for_terminal
from proxfert import InputError, SomeRefusedError, Warehouse, __version__
from proxfert.cli.options import FILE, ExplainingGroup, common, in_language, loading, sharing
from proxfert.warehouse import EXPORT_FORMATS, SCHEMES


def say(message: str) -> None:
    """Tell the user something, on standard error."""
    click.echo(for_terminal(message), err=True)


def _print(result: str) -> None:
    click.echo(for_terminal(result))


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
def build(paths: Sequence[Path], warehouse: Path, config: Path | None, **choices: Any) -> None:
    """Load files, zips or folders, then build and check the marts.

    Only what has changed is read and built. With no PATH, the marts are brought up to date with
    the settings. The warehouse changes only if every check passes.
    """
    try:
        _open(warehouse, config).build(*paths, **choices)
    except SomeRefusedError:
        _print_headline(warehouse)
        raise
    _print_headline(warehouse)


@proxfert.command()
@click.argument("paths", nargs=-1, required=True, type=FILE, metavar="PATH...")
@loading
@common
def ingest(paths: Sequence[Path], warehouse: Path, config: Path | None, **choices: Any) -> None:
    """Load files, zips or folders, and build nothing.

    Takes women's recodes (IR) with their household (HR), wealth (WI) and GPS (GE) files, in Stata, SPSS,
    SAS, flat ASCII, Parquet, dBase, CSV or xlsx; MICS's wm.sav and bh.sav; other surveys, with --mapping;
    summary tables; and files saved from DHS's API or STATcompiler.
    """
    _open(warehouse, config).ingest(*paths, **choices)


@proxfert.command()
@click.option(
    "--out", type=FILE, help="The report.  [default: proxfert-report.html by the warehouse]"
)
@in_language
@common
def demo(out: Path | None, language: str | None, warehouse: Path, config: Path | None) -> None:
    """Try it out, with no download.

    Simulates surveys, adds five published studies, builds, and writes the report and a plan's brief.
    """
    out = out or warehouse.with_name("proxfert-report.html")
    own = _open(warehouse, config)
    own.demo()
    _print_headline(warehouse)
    own.report(out, language=language)
    say(f"Wrote {out}. Open it in a browser.")
    if plans := own.sql("select distinct plan from marts.plans order by all").plan.tolist():
        quiet = Warehouse(warehouse, config, say=lambda _: None)
        brief = out.with_name("proxfert-brief.docx")
        quiet.export("brief", brief, plan=plans[0], language=language)
        say(f"Wrote {brief}, a brief on the plan {plans[0]}.")


@proxfert.command()
@common
def surveys(warehouse: Path, config: Path | None) -> None:
    """List the surveys that are loaded."""
    from proxfert.cli import listing

    _print(listing.surveys(warehouse))


@proxfert.command()
@click.argument("ids", nargs=-1, required=True, metavar="ID...")
@common
def remove(ids: Sequence[str], warehouse: Path, config: Path | None) -> None:
    """Remove surveys, or a summary table by its name."""
    removed = _open(warehouse, config).remove(*ids)
    say(f"Removed {', '.join(removed)}.")


@proxfert.command()
@click.option(
    "--docs", type=FILE, metavar="FOLDER", help="Also write Great Expectations' Data Docs."
)
@common
def check(docs: Path | None, warehouse: Path, config: Path | None) -> None:
    """Check the marts with Great Expectations."""
    results = _open(warehouse, config).check(docs)
    for result in results:
        verdict = result.check.severity if result.findings else "passed"
        breaches = f"{len(result.findings):,} of " if result.findings else ""
        _print(f"{verdict:8} {result.check.name} ({breaches}{result.figures:,} figures)")
        for line in result.lines():
            _print(f"{'':11}{line}")
    if docs:
        say(f"Wrote {docs / 'index.html'}.")
    if any(result.findings and result.check.severity == "error" for result in results):
        raise InputError(f"{warehouse} failed a check. Run `proxfert build --full-refresh`.")


@proxfert.command()
@click.option(
    "--out", type=FILE, default="proxfert-report.html", show_default=True, help="The page."
)
@sharing
@common
def report(out: Path, warehouse: Path, config: Path | None, **choices: Any) -> None:
    """Write the results as one HTML page.

    It works offline, holds no microdata, and leaves small cells blank.
    """
    _open(warehouse, config).report(out, **choices)
    say(f"Wrote {out}.")


@proxfert.command()
@click.option(
    "--format",
    "format_name",
    type=click.Choice(EXPORT_FORMATS, case_sensitive=False),
    required=True,
)
@click.option(
    "--out",
    type=FILE,
    required=True,
    help="A folder for csv, parquet, dta and figures, else a file.",
)
@click.option(
    "--method", "methods", multiple=True, metavar="NAME", help="Only this method. May be repeated."
)
@click.option(
    "--dimension",
    "dimensions",
    multiple=True,
    metavar="NAME",
    help="Only this dimension, beside the total. May be repeated.",
)
@click.option(
    "--table",
    "tables",
    multiple=True,
    metavar="NAME",
    help="Only this table or figure, or a model of your own. May be repeated.",
)
@click.option(
    "--scheme",
    type=click.Choice(SCHEMES),
    help="How differences are decomposed.  [default: log_mean]",
)
@click.option(
    "--intervals", is_flag=True, help="95% intervals and p-values, in place of standard errors."
)
@click.option("--plan", metavar="NAME", help="The plan of a brief, if there are several.")
@sharing
@common
def export(
    format_name: str, out: Path, warehouse: Path, config: Path | None, **choices: Any
) -> None:
    """Write the results as files to share.

    They hold no microdata, and leave small cells blank. docx and latex give a paper's tables,
    figures and methods, figures each figure as PDF, SVG and PNG, xlsx every table,
    duckdb suits BI tools, and brief gives two pages of Word on a plan.
    """
    _open(warehouse, config).export(format_name, out, **choices)
    say(f"Wrote {out}.")


@proxfert.command()
@click.argument("folder", type=FILE, default=".")
def init(folder: Path) -> None:
    """Start a settings file, and a dbt project of your own that uses ours.

    It overwrites nothing. In FOLDER, `proxfert dbt build` then builds your models too.
    """
    from proxfert.build import own_project

    own_project.start(folder.expanduser(), say)
    say("In that folder, load files with `proxfert ingest PATH`, and run `proxfert dbt build`.")


@proxfert.command(context_settings={"ignore_unknown_options": True})
@click.argument("arguments", nargs=-1, required=True, type=click.UNPROCESSED, metavar="ARGS...")
@common
def dbt(arguments: Sequence[str], warehouse: Path, config: Path | None) -> None:
    """Run dbt on proxfert's project, or on your own if this folder has one.

    For example: proxfert dbt docs generate

    dbt works on the warehouse itself, and writes target/ and logs/ in this folder.
    """
    sys.exit(0 if _open(warehouse, config).dbt(*arguments) else 1)


def _open(warehouse: Path, config: Path | None) -> Warehouse:
    """Only a warehouse that the user names may hold the demo's surveys beside her own."""
    source = click.get_current_context().get_parameter_source("warehouse")
    is_named = source == click.core.ParameterSource.COMMANDLINE
    return Warehouse(warehouse, config, say=say, mixes_with_demo=is_named, shows_bar=True)


def _print_headline(warehouse: Path) -> None:
    from proxfert.cli import listing

    _print(listing.headline(warehouse))


def main() -> None:
    """The console script."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that scratch files are removed.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")  # It gives memory back.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its idle threads would spin.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # A name may not fit the terminal's code page.
    gc.set_threshold(5_000_000)  # A command makes millions of lasting objects, and little garbage.
    atexit.register(gc.freeze)  # Collecting what dbt leaves would take a second, for nothing.
    proxfert()
