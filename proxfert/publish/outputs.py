"""The report and the exports. Each opens the shared marts, composes a document, and has a format write it."""

import re
from collections.abc import Callable, Collection
from pathlib import Path

from dhs_ingest.errors import InputError, UsageError, nearest
from proxfert.project import MARTS
from proxfert.publish import own_models, record, staging
from proxfert.publish.choice import EVERY_TABLE, Choice
from proxfert.publish.compose import brief, workbook
from proxfert.publish.compose.page import Page
from proxfert.publish.compose.paper import Paper
from proxfert.publish.document import Document, Figure
from proxfert.publish.exhibits import base, lists
from proxfert.publish.formats import data, html, latex, pictures, word
from proxfert.publish.formats import workbook as excel
from proxfert.publish.shared import Shared, opened
from proxfert.publish.words import Words
from proxfert.storage import connections

Warn = Callable[[str], None]

_PER_TABLE = {"csv": data.write_csv, "parquet": data.write_parquet, "dta": data.write_stata}
_KINDS = {"report": ".html", "xlsx": ".xlsx", "docx": ".docx", "brief": ".docx", "latex": ".tex"}


def write(warehouse: Path, format_name: str, out: Path, choice: Choice, warn: Warn) -> None:
    """Write the report, one document, workbook or database, or a folder of marts or of figures."""
    _check_choice(choice)
    with opened(warehouse, choice, warn) as shared:
        _check_names(format_name, choice, own_models.found(shared))
        if format_name in (*_PER_TABLE, "figures"):
            _write_folder(shared, format_name, out, warn)
        elif format_name == "duckdb":
            data.refuse_warehouse(out)
            connections.warn_of_name(out, ["marts"], warn)
            with staging.file(out, warehouse, None) as path:
                data.write_database(shared, _tables(shared, warn), path)
        else:
            if not shared.rows("from indices limit 1"):
                raise InputError(
                    f"{warehouse} has no results. Load some with `proxfert build PATH`."
                )
            with staging.file(out, warehouse, _KINDS[format_name]) as path:
                say = base.voice(shared)
                if format_name == "report":
                    html.write(Page(shared, say, warn), say.words.language, path)
                elif format_name == "xlsx":
                    excel.write(workbook.compose(shared, say), path)
                elif format_name == "brief":
                    word.write(brief.compose(shared, say), word.BRIEF, path)
                elif format_name == "docx":
                    word.write(Paper(shared, say, warn).document(), word.PAPER, path)
                else:
                    _write_latex(shared, Paper(shared, say, warn).document(), out, path, warn)


def _check_names(format_name: str, choice: Choice, own: Collection[str]) -> None:
    exhibits = {
        "figures": lists.CHARTS,
        **dict.fromkeys(("docx", "latex"), (*lists.TABLES, *lists.CHARTS)),
    }.get(format_name, lists.TABLES)
    known = {EVERY_TABLE, *(name for one in exhibits for name in (one.name, one.mart))}
    known |= {*MARTS, *own} if format_name in (*_PER_TABLE, "duckdb") else set()
    for name in choice.tables:
        if name not in known:
            way = (
                "Take csv, parquet, dta or duckdb for it." if name in own else nearest(name, known)
            )
            raise UsageError(f"--format {format_name} has no table '{name}'. {way}")


def _check_choice(choice: Choice) -> None:
    if "conclusions" in choice.tables and choice.scheme == "bongaarts_potter":
        raise UsageError("The conclusions are by the log mean. Leave out --scheme, or that table.")
    if "counts" in choice.tables and not choice.keeps_small_cells:
        raise UsageError(
            "counts would give blank cells back. To export it, add --keep-small-cells."
        )


def _tables(shared: Shared, warn: Warn) -> data.Tables:
    """The chosen marts, and those of the user's own models that she names."""
    named = {*shared.choice.tables}
    own = {
        name: (own_models.rows(shared, *place, warn), data.described(shared, *place))
        for name, place in own_models.found(shared).items()
        if name in named
    }
    wanted = named | {one.mart for one in lists.TABLES if one.name in named - own.keys()}
    is_all = not named or EVERY_TABLE in named
    marts = (name for name in shared.marts() if is_all or name in wanted)
    return {name: data.mart(shared, name) for name in marts} | own


def _record(shared: Shared) -> list[str]:
    return record.lines(record.entries(shared), Words())


def _write_latex(shared: Shared, document: Document, out: Path, path: Path, warn: Warn) -> None:
    name = re.sub("[^A-Za-z0-9]+", "-", f"{out.stem} figures").strip("-")
    latex.write(document, path, name, warn)
    if figures := [block for block in document.blocks if isinstance(block, Figure)]:
        with staging.folder(out.parent / name, _record(shared), warn) as folder:
            latex.write_figures(figures, folder)


def _write_folder(shared: Shared, format_name: str, out: Path, warn: Warn) -> None:
    if out.is_file() or out.suffix.lower() in (f".{format_name}", ".pdf", ".png", ".svg"):
        raise InputError(
            f"{out} names a file, but {format_name} takes one file for each table or figure. "
            "Give --out the name of a folder."
        )
    if format_name == "figures":
        if not (figures := Paper(shared, base.voice(shared), warn).figures()):
            raise InputError(
                "The chosen surveys have no such figure. Choose others, or give --boundaries for maps."
            )
        with staging.folder(out, _record(shared), warn) as folder:
            pictures.write_all(figures, folder)
        warn(f"{len(figures)} figures. Choose with --table, --country, --method and --dimension.")
        return
    if not shared.choice.keeps_small_cells and (counts := out / f"counts.{format_name}").exists():
        raise InputError(
            f"{counts} may be from an export that kept small cells, and would give the blanks of "
            "this one back. Delete it, or give --out another folder."
        )
    tables = _tables(shared, warn)
    with staging.folder(out, _record(shared), warn) as folder:
        for name, table in tables.items():
            _PER_TABLE[format_name](*table, folder / f"{name}.{format_name}")
