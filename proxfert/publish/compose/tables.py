"""Turns a table's rows into finished text. What differs between the rows becomes a stub or a panel."""

from collections.abc import Iterator, Sequence
from itertools import product
from string import ascii_lowercase
from typing import Any, NamedTuple

from proxfert.publish.compose import notes
from proxfert.publish.compose.notes import BLANK, NONE, SIGNS, Style
from proxfert.publish.document import Absent, Cell, Line, Note, Table
from proxfert.publish.exhibits import layout
from proxfert.publish.exhibits.layout import PARTS, PEOPLE, Column
from proxfert.publish.shared import Row
from proxfert.publish.voice import Voice, capital
from proxfert.publish.words import decimals_of_error

_LETTERS = [f"({''.join(own)})" for size in (1, 2) for own in product(ascii_lowercase, repeat=size)]
_LEAST_P = 0.001


class _Datum(NamedTuple):
    value: Any
    se: float | None = None
    low: float | None = None
    high: float | None = None
    p: float | None = None
    mark: str | None = None


_HIDDEN = _Datum(None, mark="blank")


def tabulate(table: layout.Table, rows: Sequence[Row], say: Voice, style: Style) -> Table | Absent:
    """No column is empty, or holds nothing but a figure that has no effect."""
    data = {column: _data(rows, at, style) for at, column in enumerate(table.columns)}
    shown = {column: own for column, own in data.items() if _tells(column, own)}
    subjects = {*table.subjects, *(column.subject for column in data)}
    if not shown:
        is_blank = any(_HIDDEN in own for own in data.values())
        why = notes.why_absent(say, rows, subjects, is_blank)
        return Absent(" ".join(why + say.maybe(table.message("absent")) * (not is_blank)))
    if table.most:
        largest = sorted(shown, key=lambda column: -(shown[column][0].value or 0))
        shown = {column: shown[column] for column in largest[: table.most]}
    # A list has no line for what it lacks.
    kept = [
        (row, cells)
        for row, *cells in zip(rows, *shown.values(), strict=True)
        if not row["entry"] or any(cell.value is not None or cell is _HIDDEN for cell in cells)
    ]
    rows, grid = [row for row, _ in kept], [cells for _, cells in kept]
    nil = {c.subject for c in data.keys() - shown.keys() if any(d.value == c.idle for d in data[c])}
    parts = [row["component"] for row in rows if "component" in row]
    pools = [f"pool.{row['pool']}" for row in rows if row["pool"]]
    said = notes.of_rows(say, rows, subjects, {*parts, *(column.subject for column in shown)}, nil)
    is_shown = [any(cell is not _HIDDEN for cell in cells) for cells in grid]
    common, partial = notes.split([own for own, is_so in zip(said, is_shown, strict=True) if is_so])
    letters = dict(zip(partial, _LETTERS, strict=False))
    suffixes = [
        ("" if style.is_as_dhs else max(SIGNS.get(cell.mark or "", "") for cell in cells))
        + "".join(f" {letters[text]}" for text in own if text in letters)
        for own, cells in zip(said, grid, strict=True)
    ]
    of_all = rows[0] | ({} if len({row["method"] for row in rows}) == 1 else {"method": None})
    columns = [
        printed
        for column, own in zip(shown, zip(*grid, strict=True), strict=True)
        for printed in _printed(column, own, of_all, say, style)
    ]
    stubs, lines = _lines(table, rows, suffixes, [*zip(*(c for _, c in columns), strict=True)], say)
    return Table(
        name=say(table.message(f"sheet.{rows[0]['scheme']}" if rows[0]["scheme"] else "sheet")),
        title=" ".join(
            [say(table.message("title"), of_all), *notes.place_of(say, rows, table.per)]
        ),
        header=[*stubs, *(heading for heading, _ in columns)],
        stubs=len(stubs),
        lines=lines,
        notes=[
            *map(Note, _explained(table, [*shown], [*parts, *pools], grid, of_all, say, style)),
            *map(Note, common),
            *(Note(text, letter) for text, letter in letters.items()),
            *_on_marks(table, rows, grid, say, style),
            *map(Note, notes.on_women(say, notes.surveys_of(say, rows)) * (table.basis == "women")),
            *map(Note, notes.on_method(say, rows)),
        ],
    )


def _data(rows: Sequence[Row], at: int, style: Style) -> list[_Datum]:
    keys = [f"{part}_{at}" for part in PARTS]
    data = (_Datum._make([row[key] for key in keys]) for row in rows)
    return [
        _HIDDEN
        if style.hides(one.mark) and (one.value is not None or one.mark == "suppressed")
        else _Datum(None)
        if one.value is None
        else one
        if decimals_of_error(one.se) is not None
        else _Datum(one.value, mark=one.mark)
        for one in data
    ]


def _tells(column: Column, data: Sequence[_Datum]) -> bool:
    return any(
        one.se
        or (isinstance(one.value, str))
        or (one.value is not None and round(one.value, column.decimals) != column.idle)
        for one in data
    )


def _printed(
    column: Column, data: Sequence[_Datum], row: Row, say: Voice, style: Style
) -> Iterator[tuple[str, list[Cell]]]:
    """A column's heading and cells. In a spreadsheet, what stands beside a figure has columns of its own."""
    words, decimals = say.words, column.decimals

    def number(value: float | None, decimals: int | None) -> Cell:
        if value is None or decimals is None:
            return Cell("")
        return Cell(words.number(value, decimals), (), value, decimals)

    def cell(one: _Datum) -> Cell:
        if one.value is None:
            return Cell(BLANK if one is _HIDDEN else NONE)
        if decimals is None:
            return Cell(capital(words.listed([say(key) for key in one.value.split(",")])))
        text, beside = words.number(one.value, decimals), []
        if style.is_as_dhs:
            text = {"caution": f"({text})", "low": text + SIGNS["low"]}.get(one.mark or "", text)
        if one.se and not style.shows_intervals:
            beside = [f"[{number(one.se, decimals_of_error(one.se)).text}]"]
        elif one.se:
            low, high = (number(end, decimals).text for end in (one.low, one.high))
            beside = [say("cell.interval", low=low, high=high), *_p(one.p, say)]
        return Cell(text, () if style.is_spread else beside, one.value, decimals)

    yield say(f"column.{column.name}", row), [cell(one) for one in data]
    parts = (("low", "high", "p") if style.shows_intervals else ("se",)) * style.is_spread
    for part in parts:
        values = [getattr(one, part) for one in data]
        if any(value is not None for value in values):
            own = (
                decimals if part in ("low", "high") else decimals_of_error(v) or 0 for v in values
            )
            yield say(f"column.{part}"), list(map(number, values, own))


def _p(p: float | None, say: Voice) -> list[str]:
    if p is None:
        return []
    if p < _LEAST_P:
        return [say("cell.small_p", p=say.words.number(_LEAST_P))]
    return [say("cell.p", p=say.words.number(p, decimals_of_error(p)))]


def _lines(
    table: layout.Table,
    rows: Sequence[Row],
    suffixes: Sequence[str],
    figures: Sequence[Sequence[Cell]],
    say: Voice,
) -> tuple[list[str], list[Line]]:
    """The headings of the stubs, and the lines."""
    first, is_list = rows[0], bool(rows[0]["entry"])
    series = [say.surveys[row["survey_id"]]["series"] for row in rows]

    def differ(*keys: str) -> bool:
        return any(row[key] != first[key] for row in rows for key in keys)

    has_series = len({*series}) > 1
    is_by_country = has_series and not is_list and all(row["dimension"] == "total" for row in rows)
    has_periods = differ("survey_id", "from_survey_id")
    has_methods = differ("method") and bool(first["shown_under"])
    has_subgroups = differ("dimension", "category")
    lines: list[Line] = []
    before: tuple[Any, ...] = (None, None, None)
    for row, own_series, suffix, cells in zip(rows, series, suffixes, figures, strict=True):
        panel = [
            *[own_series] * (has_series and not is_by_country),
            *([say.method(row["method"])] if has_methods else []),
            *([capital(say(row["topic"], row))] if row["topic"] else []),
            *([say.whose(row)] if is_list and has_subgroups else []),
            *([say.period(row)] if is_list and has_periods else []),
        ]
        if panel and panel != before[0]:
            lines.append(Line([Cell(capital(" · ".join(panel)))]))
        is_new = (panel, row["dimension"]) != before[:2]
        is_part = row["dimension"] != "total" and row["pool"] != "all"
        if is_new and is_part and not is_list and table.basis != "brief":
            lines.append(Line([Cell(capital(say.dimension(row["dimension"])))]))
        key = row["entry"] or ("name.gap" if row["from_category"] else "name.subgroup")
        name = own_series if is_by_country else capital(say(key, row))
        stubs = [name if is_new or is_list or name != before[2] else ""]
        stubs += [say.period(row)] if has_periods and not is_list else []
        stubs[-1] += suffix
        lines.append(Line([*map(Cell, stubs), *cells], None if is_list else row["subgroup"]))
        before = (panel, row["dimension"], name)
    stub = say.maybe(table.message("stub"), first) or [
        say("column.country" if is_by_country else "column.subgroup")
    ]
    period = say("column.period" if first["from_survey_id"] else "column.survey")
    return [capital(stub[0]), *[period] * (has_periods and not is_list)], lines


def _explained(
    table: layout.Table,
    columns: Sequence[Column],
    parts: Sequence[str],
    grid: Sequence[Sequence[_Datum]],
    row: Row,
    say: Voice,
    style: Style,
) -> list[str]:
    """The table's own note, the meaning of each term that it uses, and that of its brackets."""
    cells = [cell for own in grid for cell in own]
    terms = [*parts, *(column.name for column in columns)]
    terms += [cell.value for cell in cells if isinstance(cell.value, str)]
    said = say.maybe(table.message("note"), row)
    said += dict.fromkeys(text for term in terms for text in say.maybe(f"term.{term}", row))
    if any(cell.se for cell in cells):
        kind = "errors" if not style.shows_intervals else "intervals"
        said.append(say(f"note.{kind}.{'spread' if style.is_spread else 'beside'}"))
        said += [say("note.p")] * (style.shows_intervals and any(c.p is not None for c in cells))
    if not style.keeps_small_cells and any(column.subject == PEOPLE for column in columns):
        said.append(say("note.people_rounded"))
    return said


def _on_marks(
    table: layout.Table,
    rows: Sequence[Row],
    grid: Sequence[Sequence[_Datum]],
    say: Voice,
    style: Style,
) -> list[Note]:
    signs = SIGNS | {"blank": BLANK} | ({"caution": "( )"} if style.is_as_dhs else {})
    marks = {cell.mark for own in grid for cell in own if style.is_as_dhs or cell is _HIDDEN}
    if not style.is_as_dhs:  # A line bears only the worst of its marks.
        marks |= {max((c.mark for c in own if c.mark in SIGNS), default=None) for own in grid}
    said = [
        Note(text, signs[m]) for m, text in notes.on_marks(say, marks, table.basis, rows).items()
    ]
    has_dash = any(cell.value is None and cell is not _HIDDEN for own in grid for cell in own)
    return said + [Note(say("mark.none"), NONE)] * has_dash
