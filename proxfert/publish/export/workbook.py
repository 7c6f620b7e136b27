"""Writes the journal tables and their notes as an Excel workbook."""

from itertools import groupby
from pathlib import Path
from typing import Any

import xlsxwriter
from duckdb import DuckDBPyConnection

from dhs_ingest.errors import InputError
from proxfert import __version__
from proxfert.publish import glossary, methods_text, selection
from proxfert.publish.tables import planning, results, women
from proxfert.publish.tables.layout import LISTED, JournalTable, Row

_SCHEMES = ("log_mean", "bongaarts_potter")
_TABLES = (
    results.INDICES,
    results.BIRTHS_AVERTED,
    *(results.decomposition(kind, scheme) for kind in ("time", "gap") for scheme in _SCHEMES),
    women.WOMEN,
    women.METHOD_MIX,
    *(results.decomposition("gap_change", scheme) for scheme in _SCHEMES),
    planning.SCENARIOS,
    *(planning.TARGETS, planning.PLANS, planning.PLAN_YEARS),
    *(results.CONCLUSIONS, results.SENSITIVITY, results.COMPOSITION),
    *(women.DISCONTINUATION, women.EFFECTIVENESS, women.PAST_FERTILITY),
)
_EXCEL_ROWS = 2**20
_HEADER_ROW = 2
_UNMEASURED = "abortion_not_measured"
_ERRORS = "Standard errors, in brackets, are from {}. Rows of summary tables have none."
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 12},
    "heading": {"bold": True, "top": 1, "bottom": 1, "text_wrap": True, "valign": "vcenter"},
    "panel": {"bold": True, "italic": True},
    "stub": {"align": "left", "indent": 1},
    "note": {"font_size": 9},
    "last": {"font_size": 9, "top": 1},
    "wrapped": {"text_wrap": True, "valign": "top"},
}
_STYLES["centred"] = _STYLES["heading"] | {"align": "center_across"}
_STYLES["figureNone"] = _STYLES["errorNone"] = {"align": "left"}
for _digits, _shape in enumerate(("#,##0", "0.0", "0.00", "0.000")):
    _STYLES[f"figure{_digits}"] = {"num_format": _shape}
    _STYLES[f"starred{_digits}"] = {"num_format": f'{_shape}"*"'}
    _STYLES[f"error{_digits}"] = {"num_format": f'"("{_shape}")"', "align": "left"}


def write(connection: DuckDBPyConnection, path: Path) -> None:
    """Figures stay numbers at full precision, and text is never read as a formula or a link."""
    options = {"strings_to_formulas": False, "strings_to_urls": False, "constant_memory": True}
    with xlsxwriter.Workbook(path, options | {"tmpdir": str(path.parent)}) as book:
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        errors = _ERRORS.format(selection.standard_errors(connection))
        filled = ((table, rows) for table in _TABLES if (rows := table.rows(connection)))
        for number, (table, rows) in enumerate(filled, 1):
            _write_table(book.add_worksheet(table.sheet), styles, number, table, rows, errors)
        _write_notes(book.add_worksheet("Notes"), styles, connection, errors)


def _write_table(
    sheet: Any,
    styles: dict[str, Any],
    number: int,
    table: JournalTable,
    rows: list[Row],
    errors: str,
) -> None:
    if 2 * len(rows) > _EXCEL_ROWS:
        raise InputError(
            f"{table.sheet} has too many rows for Excel. Choose some with --country or --method."
        )
    names = (table.stub, table.period_heading)
    stubs, last = len(names), len(names) + 2 * len(table.figures)
    sheet.hide_gridlines(2)
    sheet.freeze_panes(_HEADER_ROW + 1, 0)
    sheet.repeat_rows(_HEADER_ROW)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.set_column(0, 0, 44)
    sheet.set_column(1, 1, 14)
    for at, figure in enumerate(table.figures):
        sheet.set_column(stubs + 2 * at, stubs + 2 * at + 1, 8 if figure.digits else 12)
    sheet.set_column(last, last, 36)
    sheet.write_string(0, 0, f"Table {number}. {table.title}", styles["title"])
    sheet.set_row(_HEADER_ROW, 32)
    sheet.write_row(_HEADER_ROW, 0, names, styles["heading"])
    headings = [text for figure in table.figures for text in (figure.heading, "")]
    sheet.write_row(_HEADER_ROW, stubs, headings, styles["centred"])
    sheet.write_string(_HEADER_ROW, last, "Flags (see Notes)", styles["heading"])
    line, used = _HEADER_ROW, set()
    for panel, members in groupby(rows, key=lambda row: (row.series, row.method, row.topic)):
        sheet.write_string(line := line + 1, 0, ": ".join(filter(None, panel)), styles["panel"])
        for row in members:
            line += 1
            subgroup = {"total": "All women", LISTED: row.subgroup}.get(
                row.dimension, f"{row.dimension.replace('_', ' ')}: {row.subgroup}"
            )
            mark = max(glossary.MARKS.get(cell.mark or "", "") for cell in row.cells)
            used.add(mark)
            sheet.write_string(line, 0, subgroup + mark, styles["stub"])
            period = int(row.period) if row.period.isdecimal() else row.period
            sheet.write(line, 1, period, styles["stub"])
            for at, (figure, cell) in enumerate(zip(table.figures, row.cells, strict=True)):
                is_starred = figure.name in ("ca", "abortion") and _UNMEASURED in row.flags
                used.add("*" * is_starred)
                kind, place = "starred" if is_starred else "figure", stubs + 2 * at
                sheet.write(line, place, cell.value, styles[f"{kind}{figure.digits}"])
                sheet.write(line, place + 1, cell.se or None, styles[f"error{figure.digits}"])
            others = [flag for flag in row.flags if flag != _UNMEASURED]
            sheet.write_string(line, last, ", ".join(others), styles["note"])
    sheet.write_row(line + 1, 0, [table.note, *[""] * last], styles["last"])
    notes = {note[0]: note for note in glossary.MARK_NOTES}
    notes |= {
        glossary.MARKS[k]: f"{glossary.MARKS[k]} It rests on {why}."
        for k, why in table.marks.items()
    }
    has_errors = any(cell.se for row in rows for cell in row.cells)
    shown = [errors] * has_errors + [note for mark, note in notes.items() if mark in used]
    sheet.write_column(line + 2, 0, shown, styles["note"])


def _write_notes(
    sheet: Any, styles: dict[str, Any], connection: DuckDBPyConnection, errors: str
) -> None:
    used = "select method, list(distinct abortion_source) from indices group by all order by all"
    options = {row["method"]: row for row in selection.rows(connection, "from method_options")}
    methods = [
        (method, methods_text.describe(options[method], own))
        for method, own in connection.sql(used).fetchall()
    ]
    window = next(iter(options.values()))["rate_window_months"]
    sources = """
        select survey_id, concat_ws(', ', country, bare_years, file_name, women || ' women', clusters || ' clusters')
        from surveys join years using (survey_id) order by source, survey_id
    """
    sections = {
        f"Made with proxfert {__version__}": [
            ("Model", "TFR = Cm x Cc x Ca x Ci x Cs x TF. This workbook holds no microdata."),
            ("Rates", f"They cover the {window} months before the interview."),
            ("Errors", errors),
        ],
        "Methods": methods,
        "Flags": [*glossary.FLAGS.items(), ("missing_...", "The survey lacks that variable.")],
        "Sources": connection.sql(sources).fetchall(),
        "References": [
            ("", work)
            for work in methods_text.references(str([methods, [table.note for table in _TABLES]]))
        ],
    }
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 40)
    sheet.set_column(1, 1, 110)
    line = 0
    for title, entries in sections.items():
        sheet.write_string(line, 0, title, styles["title"])
        for entry in entries:
            line += 1
            for column, text in enumerate(entry):
                sheet.write_string(line, column, text, styles["wrapped"])
        line += 2
