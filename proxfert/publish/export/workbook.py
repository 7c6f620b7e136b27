"""Writes the journal tables and their notes as an Excel workbook."""

import textwrap
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

import xlsxwriter
from duckdb import DuckDBPyConnection

from dhs_ingest.errors import InputError
from proxfert.publish import glossary, methods_details, methods_text, record, selection, tables
from proxfert.publish.tables.layout import LISTED, Cell, Figure, JournalTable, Row

_EXCEL_ROWS = 2**20
_HEADER_ROW = 2
_NOTE_WIDTHS = (40, 110)
_LINE_POINTS, _MOST_POINTS = 15, 409
_UNMEASURED = "abortion_not_measured"
_ERRORS = {
    False: "Standard errors, in brackets, are from {}. Rows of summary tables have none.",
    True: "Lower and upper are the ends of the 95% interval, and p is two-sided. Both are from {}.",
}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 12},
    "heading": {"bold": True, "top": 1, "bottom": 1, "text_wrap": True, "valign": "vcenter"},
    "panel": {"bold": True, "italic": True},
    "stub": {"align": "left", "indent": 1},
    "note": {"font_size": 9},
    "flags": {"font_size": 9, "indent": 1},
    "last": {"font_size": 9, "top": 1},
    "wrapped": {"text_wrap": True, "valign": "top"},
}
_STYLES["centred"] = _STYLES["heading"] | {"align": "center_across"}
_STYLES["figureNone"] = {"align": "center"}
for _digits, _shape in enumerate(("#,##0", "0.0", "0.00", "0.000")):
    _STYLES[f"figure{_digits}"] = {"num_format": _shape}
    _STYLES[f"starred{_digits}"] = {"num_format": f'{_shape}"*"'}
    _STYLES[f"error{_digits}"] = {"num_format": f'"("{_shape}")"', "align": "left"}


@dataclass(frozen=True)
class _Look:
    styles: dict[str, Any]
    dimensions: dict[str, str]
    errors: str
    shows_intervals: bool


def write(connection: DuckDBPyConnection, choice: selection.Choice, path: Path) -> None:
    """Figures stay numbers at full precision, and text is never read as a formula or a link."""
    options = {"strings_to_formulas": False, "strings_to_urls": False, "constant_memory": True}
    with xlsxwriter.Workbook(path, options | {"tmpdir": str(path.parent)}) as book:
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        errors = _ERRORS[choice.shows_intervals].format(selection.standard_errors(connection))
        look = _Look(styles, selection.dimension_names(connection), errors, choice.shows_intervals)
        filled = [
            (table, rows)
            for table in tables.for_workbook(choice)
            if (rows := table.rows(connection))
        ]
        for number, (table, rows) in enumerate(filled, 1):
            _write_table(_sheet(book, table.sheet), look, number, table, rows)
        _write_notes(_sheet(book, "Notes"), look, connection, [table for table, _ in filled])


def _sheet(book: Any, name: str) -> Any:
    """A sheet that prints one page wide."""
    sheet = book.add_worksheet(name)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    return sheet


def _beside(figure: Figure, cell: Cell, look: _Look) -> list[tuple[str, float | None, str]]:
    """The columns after a figure's own: each one's heading, number and style."""
    if not figure.has_error:
        return []
    if not look.shows_intervals:
        return [("", cell.se or None, f"error{figure.digits}")]
    ends = [
        (name, end if cell.se else None, f"figure{figure.digits}")
        for name, end in (("Lower", cell.low), ("Upper", cell.high))
    ]
    return ends + [("p", cell.p, "figure3")] * ("p_value" in figure.sql[3])


def _width(figure: Figure) -> int:
    """Words and counts need room, and so does a heading that has one column to itself."""
    if figure.digits is None:
        return 24
    return 8 if figure.digits and figure.has_error else 14


def _write_table(
    sheet: Any, look: _Look, number: int, table: JournalTable, rows: list[Row]
) -> None:
    styles = look.styles
    if 2 * len(rows) > _EXCEL_ROWS:
        raise InputError(
            f"{table.sheet} has too many rows for Excel. Choose some with --country or --method."
        )
    names = (table.stub, table.period_heading)
    columns = [
        (text, _width(figure))
        for figure, cell in zip(table.figures, rows[0].cells, strict=True)
        for text in (figure.heading, *(heading for heading, *_ in _beside(figure, cell, look)))
    ]
    stubs, last = len(names), len(names) + len(columns)
    sheet.freeze_panes(_HEADER_ROW + 1, 0)
    sheet.repeat_rows(_HEADER_ROW)
    for place, width in enumerate([44, 14, *(width for _, width in columns), 36]):
        sheet.set_column(place, place, width)
    sheet.write_string(0, 0, f"Table {number}. {table.title}", styles["title"])
    sheet.set_row(_HEADER_ROW, 32)
    sheet.write_row(_HEADER_ROW, 0, names, styles["heading"])
    sheet.write_row(_HEADER_ROW, stubs, [text for text, _ in columns], styles["centred"])
    sheet.write_string(_HEADER_ROW, last, "Flags (see Notes)", styles["heading"])
    line, used = _HEADER_ROW, set()
    for panel, members in groupby(rows, key=lambda row: (row.series, row.method, row.topic)):
        sheet.write_string(line := line + 1, 0, ": ".join(filter(None, panel)), styles["panel"])
        for row in members:
            line += 1
            subgroup = {"total": "All women", LISTED: row.subgroup}.get(
                row.dimension, f"{look.dimensions.get(row.dimension)}: {row.subgroup}"
            )
            mark = max(glossary.MARKS.get(cell.mark or "", "") for cell in row.cells)
            used.add(mark)
            sheet.write_string(line, 0, subgroup + mark, styles["stub"])
            period = int(row.period) if row.period.isdecimal() else row.period
            sheet.write(line, 1, period, styles["stub"])
            place = stubs
            for figure, cell in zip(table.figures, row.cells, strict=True):
                is_starred = figure.name in ("ca", "abortion") and _UNMEASURED in row.flags
                used.add("*" * is_starred)
                own = ("", cell.value, f"{'starred' if is_starred else 'figure'}{figure.digits}")
                for _, value, style in (own, *_beside(figure, cell, look)):
                    sheet.write(line, place, value, styles[style])
                    place += 1
            others = [flag for flag in row.flags if flag != _UNMEASURED]
            sheet.write_string(line, last, ", ".join(others), styles["flags"])
    sheet.write_row(line + 1, 0, [table.note, *[""] * last], styles["last"])
    notes = {note[0]: note for note in glossary.MARK_NOTES}
    notes |= {
        glossary.MARKS[k]: f"{glossary.MARKS[k]} It rests on {why}."
        for k, why in table.marks.items()
    }
    has_errors = any(cell.se for row in rows for cell in row.cells)
    shown = [look.errors] * has_errors + [note for mark, note in notes.items() if mark in used]
    sheet.write_column(line + 2, 0, shown, styles["note"])


def _write_notes(
    sheet: Any, look: _Look, connection: DuckDBPyConnection, shown: list[JournalTable]
) -> None:
    styles = look.styles
    used = "select method, list(distinct abortion_source) from indices group by all order by all"
    options = {row["method"]: row for row in selection.rows(connection, "from method_options")}
    methods = [
        (method, methods_details.of_method(connection, options[method], own))
        for method, own in connection.sql(used).fetchall()
    ]
    schemes = list(dict.fromkeys(table.scheme for table in shown if table.scheme))
    methods += [
        ("", text) for text in methods_details.of_results(connection, look.dimensions, schemes)
    ]
    window = next(iter(options.values()))["rate_window_months"]
    sources = """
        select survey_id, concat_ws(', ', country, bare_years, women || ' women', clusters || ' clusters')
        from surveys join years using (survey_id) order by source, survey_id
    """
    sections = {
        "Notes": [
            ("Model", "TFR = Cm x Cc x Ca x Ci x Cs x TF. This workbook holds no microdata."),
            ("Rates", f"They cover the {window} months before the interview."),
            ("Errors", look.errors),
        ],
        "Methods": methods,
        "Flags": [*glossary.FLAGS.items(), ("missing_...", "The survey lacks that variable.")],
        "Sources": connection.sql(sources).fetchall(),
        "References": [
            ("", work)
            for work in methods_text.references(str([methods, [one.note for one in shown]]))
        ],
        "Record": [(entry.name, entry.value) for entry in record.entries(connection)],
    }
    for column, width in enumerate(_NOTE_WIDTHS):
        sheet.set_column(column, column, width)
    line = 0
    for title, entries in sections.items():
        sheet.write_string(line, 0, title, styles["title"])
        for entry in entries:
            line += 1
            # LibreOffice does not fit a row to its wrapped text.
            lines = max(map(len, map(textwrap.wrap, entry, _NOTE_WIDTHS)))
            sheet.set_row(line, min(_LINE_POINTS * max(lines, 1), _MOST_POINTS))
            for column, text in enumerate(entry):
                sheet.write_string(line, column, text, styles["wrapped"])
        line += 2
