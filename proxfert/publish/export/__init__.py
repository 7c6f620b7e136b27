"""The marts as files to share. They read `selection` alone, so none can hold microdata."""

import re
from collections.abc import Callable
from pathlib import Path

from duckdb import DuckDBPyConnection

from dhs_ingest.errors import InputError, UsageError, nearest
from proxfert.project import MARTS
from proxfert.publish import charts, record, selection, staging, tables
from proxfert.publish.export import figures, files, latex, paper, word, workbook
from proxfert.storage import connections

_PER_TABLE = {"csv": files.write_csv, "parquet": files.write_parquet, "dta": files.write_stata}
_FIGURE_DOTS_PER_INCH = 600


def write(
    warehouse: Path,
    format_name: str,
    out: Path,
    choice: selection.Choice,
    say: Callable[[str], None],
) -> None:
    """Write one document, workbook or database, or a folder of marts or of figures."""
    _check_names(format_name, choice)
    with selection.selection(warehouse, choice, say) as connection:
        if format_name in (*_PER_TABLE, "figures"):
            _refuse_file(out, format_name)
            if format_name == "figures":
                _write_figures(connection, choice, out, warehouse, say)
            else:
                _write_marts(connection, _marts(choice), format_name, out, warehouse)
            _save(
                out / "record.txt", "\n".join([*record.lines(connection), ""]).encode(), warehouse
            )
            return
        if format_name == "duckdb":
            files.refuse_warehouse(out)
            connections.warn_of_name(out, ["marts"], say)
        with staging.replacing(out, warehouse) as path:
            if format_name == "duckdb":
                files.write_database(connection, _marts(choice), path)
            elif format_name == "xlsx":
                workbook.write(connection, choice, path)
            elif format_name == "brief":
                from proxfert.publish import brief

                brief.write(connection, choice.plan, path)
            elif format_name == "docx":
                word.write(paper.compose(connection, choice, say), path)
            else:
                made, folder = (
                    paper.compose(connection, choice, say),
                    re.sub("[^A-Za-z0-9]+", "-", f"{out.stem} figures").strip("-"),
                )
                for figure in made.figures:
                    _save(out.parent / folder / f"{figure.name}.pdf", figure.pdf(), warehouse)
                latex.write(made, path, folder, say)


def _check_names(format_name: str, choice: selection.Choice) -> None:
    drawn = (
        charts.ALL
        if format_name == "figures"
        else charts.FOR_PAPER * (format_name in ("docx", "latex"))
    )
    known = {name for chart in drawn for name in (chart.group, chart.mart)}
    if format_name != "figures":
        known |= {
            name for one in tables.for_workbook(selection.Choice()) for name in (one.name, one.mart)
        }
    if format_name in (*_PER_TABLE, "duckdb"):
        known |= {*MARTS}
    for name in choice.tables:
        if name not in known:
            raise UsageError(
                f"--format {format_name} has no table '{name}'. {nearest(name, known)}"
            )
    if "conclusions" in choice.tables and choice.scheme == "bongaarts_potter":
        raise UsageError("The conclusions are by the log mean. Leave out --scheme, or that table.")


def _marts(choice: selection.Choice) -> list[str]:
    behind = {one.mart for one in tables.for_workbook(choice)}
    if "counts" in choice.tables and not choice.keeps_small_cells:
        raise UsageError(
            "counts would give blank cells back. To export it, add --keep-small-cells."
        )
    return [name for name in selection.names(choice) if choice.wants(name) or name in behind]


def _refuse_file(out: Path, format_name: str) -> None:
    if out.is_file() or out.suffix.lower() in (f".{format_name}", ".pdf", ".png", ".svg"):
        raise InputError(
            f"{out} names a file, but {format_name} takes one file for each table or figure. "
            "Give --out the name of a folder."
        )


def _save(out: Path, content: bytes, warehouse: Path) -> None:
    with staging.replacing(out, warehouse) as path:
        path.write_bytes(content)


def _write_figures(
    connection: DuckDBPyConnection,
    choice: selection.Choice,
    out: Path,
    warehouse: Path,
    say: Callable[[str], None],
) -> None:
    drawn = list(
        figures.compose(
            connection, charts.ALL, paper.chosen_results(connection, choice), choice, say
        )
    )
    if not drawn:
        raise InputError(
            "The chosen surveys have no such figure. Choose others, or give --boundaries for maps."
        )
    for figure in drawn:
        in_points = re.sub(r'(width|height)="([0-9.]+)"', r'\1="\2pt"', figure.svg, count=2)
        contents = {
            "pdf": figure.pdf(),
            "png": figure.png(_FIGURE_DOTS_PER_INCH),
            "svg": in_points.encode(),
        }
        for suffix, content in (contents | {"txt": f"{figure.caption}\n".encode()}).items():
            _save(out / f"{figure.name}.{suffix}", content, warehouse)
        connection.register("figure", figure.data())
        with staging.replacing(out / f"{figure.name}.csv", warehouse) as path:
            files.write_csv(connection, "figure", path)
    say(f"{len(drawn)} figures. Choose with --table, --country, --method and --dimension.")


def _write_marts(
    connection: DuckDBPyConnection, names: list[str], format_name: str, out: Path, warehouse: Path
) -> None:
    if "counts" not in names and (counts := out / f"counts.{format_name}").exists():
        raise InputError(
            f"{counts} may be from an export that kept small cells, and would give the blanks of "
            "this one back. Delete it, or give --out another folder."
        )
    for name in names:
        with staging.replacing(out / f"{name}.{format_name}", warehouse) as path:
            _PER_TABLE[format_name](connection, name, path)
