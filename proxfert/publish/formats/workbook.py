"""Writes a document as an Excel workbook: a sheet for each table, and one for its text."""

import re
import textwrap
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import xlsxwriter

from dhs_ingest.errors import InputError
from proxfert.publish.document import Document, Equation, Table, Text

_EXCEL_ROWS = 2**20
_HEADER_ROW = 2
_TEXT_LETTERS, _LINE_POINTS = 140, 15
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 12},
    "header": {"bold": True, "top": 1, "bottom": 1, "text_wrap": True, "valign": "vcenter"},
    "panel": {"bold": True, "italic": True},
    "stub": {"indent": 1},
    "figure": {"align": "right"},
    "note": {"font_size": 9},
    "wrapped": {"text_wrap": True, "valign": "top"},
}
# LaTeX as one would type it in a cell.
_AS_TYPED = {
    r"\\text\{(.*?)\}|_\{(\w)\}|_": r"\1\2",
    r"\^\{(.*?)\}": r"^(\1)",
    r"\\frac\{(.*?)\}\{(.*?)\}": r"(\1) / (\2)",
    r"\\times": "\N{MULTIPLICATION SIGN}",
    r"\\sum": "\N{N-ARY SUMMATION}",
    r"[\\{}]": "",
}


def write(document: Document, path: Path) -> None:
    """Figures stay numbers, and text is never read as a formula or a link."""
    options = {"strings_to_formulas": False, "strings_to_urls": False, "constant_memory": True}
    with xlsxwriter.Workbook(path, options | {"tmpdir": str(path.parent)}) as book:

        @cache
        def style(name: str, decimals: int | None = None) -> Any:
            shape = {} if decimals is None else {"num_format": f"#,##{0:.{decimals}f}"}
            return book.add_format(_STYLES[name] | shape)

        tables = [block for block in document.blocks if isinstance(block, Table)]
        for number, table in enumerate(tables, 1):
            title = f"{document.labels['table']} {number}. {table.title}"
            _write_table(_sheet(book, table.name), style, title, table)
        texts = [block for block in document.blocks if isinstance(block, Text | Equation)]
        _write_text(_sheet(book, document.labels["notes"]), style, texts)


def _sheet(book: Any, name: str) -> Any:
    """A sheet that prints one page wide."""
    sheet = book.add_worksheet(name)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    return sheet


def _write_table(sheet: Any, style: Any, title: str, table: Table) -> None:
    if _HEADER_ROW + len(table.lines) + len(table.notes) + 2 > _EXCEL_ROWS:
        raise InputError(
            f"{table.name} has too many rows for Excel. Choose some with --country or --method."
        )
    sheet.freeze_panes(_HEADER_ROW + 1, 0)
    sheet.repeat_rows(_HEADER_ROW)
    columns = zip(*(line.cells for line in table.lines if line.cells[1:]), strict=True)
    for at, (heading, cells) in enumerate(zip(table.header, columns, strict=True)):
        longest = max(map(len, (*heading.split(), *(cell.text for cell in cells))))
        sheet.set_column(at, at, min(longest + 3, 70))
    sheet.write_string(0, 0, title, style("title"))
    sheet.set_row(_HEADER_ROW, 3 * _LINE_POINTS)
    sheet.write_row(_HEADER_ROW, 0, table.header, style("header"))
    for row, line in enumerate(table.lines, _HEADER_ROW + 1):
        for at, cell in enumerate(line.cells):
            kind = "panel" if not line.cells[1:] else "stub" if at < table.stubs else "figure"
            if cell.number is not None:
                sheet.write_number(row, at, cell.number, style(kind, cell.decimals))
            elif cell.text:
                sheet.write_string(row, at, cell.text, style(kind))
    sheet.write_column(_HEADER_ROW + len(table.lines) + 2, 0, map(str, table.notes), style("note"))


def _write_text(sheet: Any, style: Any, blocks: Sequence[Text | Equation]) -> None:
    sheet.set_column(0, 0, _TEXT_LETTERS)
    for row, block in enumerate(blocks):
        text = block.text if isinstance(block, Text) else block.latex
        for pattern, typed in _AS_TYPED.items() if isinstance(block, Equation) else ():
            text = re.sub(pattern, typed, text)
        # LibreOffice does not fit a row to its wrapped text.
        sheet.set_row(row, _LINE_POINTS * len(textwrap.wrap(text, _TEXT_LETTERS)))
        is_heading = isinstance(block, Text) and block.style == "heading"
        sheet.write_string(row, 0, text, style("title" if is_heading else "wrapped"))
