"""The tables of a paper, as text: each for one country and method, and about a page long."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from string import ascii_lowercase

from proxfert.publish import glossary, methods_text
from proxfert.publish.tables.layout import LISTED, Cell, Figure, JournalTable, Row

_PAGE_ROWS = 48
_PAGE_LETTERS, _WIDEST = 122, 40  # Of a table's type: across the page, and in one column.
_MINUS = "\N{MINUS SIGN}"
_NONE = "\N{EN DASH}"
_UNMEASURED = "abortion_not_measured"
# What DHS prints, and what stands in for its asterisk where small cells are kept.
_MARK_NOTES = {
    "(": "Figures in parentheses rest on 25-49 unweighted cases, or on 125-249 woman-years at some age.",
    "*": "An asterisk stands for a figure that is not shown: it rests on fewer than 25 unweighted "
    "cases, under 125 woman-years at some age, or one cluster.",
    "‡": glossary.MARK_NOTES[1],
    "§": "§ Abortion was not measured, so Ca is set to 1.",
    "[": "Standard errors are in square brackets.",
    _NONE: "A dash means that there is no such figure.",
}
_INTERVAL_NOTE = "95% intervals are in square brackets, with two-sided p-values after differences."


@dataclass(frozen=True)
class Style:
    """How to print. `options` are those of each method, and `dimensions` their headings."""

    options: dict[str, methods_text.Options]
    dimensions: dict[str, str]
    shows_low: bool
    shows_intervals: bool


@dataclass(frozen=True)
class PrintedTable:
    """A line of one cell is a heading. The first `stubs` columns are names, and the rest figures."""

    title: str
    header: list[str]
    stubs: int
    lines: list[list[str]]
    note: str

    def widths(self) -> list[float]:
        """Each column's share of the page's width."""
        columns = list(zip(self.header, *(line for line in self.lines if line[1:]), strict=True))
        # A heading may wrap between its words. So may a cell, where the page is too narrow for it.
        least = [1.15 * _longest(column[:1], " ") for column in columns]
        least = [
            max(own, _longest(column[1:], " ")) + 1.5
            for own, column in zip(least, columns, strict=True)
        ]
        wished = [
            max(own, min(_longest(column[1:], "\n") + 1.5, _WIDEST))
            for own, column in zip(least, columns, strict=True)
        ]
        spare, short = _PAGE_LETTERS - sum(least), sum(wished) - sum(least)
        part = max(0, min(1, spare / short)) if short else 0
        letters = [low + part * (high - low) for low, high in zip(least, wished, strict=True)]
        return [own / sum(letters) for own in letters]


def _longest(cells: Sequence[str], between: str) -> int:
    return min(max(len(word) for cell in cells for word in cell.split(between)), _WIDEST)


def printed(
    table: JournalTable, rows: Sequence[Row], style: Style
) -> Iterator[tuple[tuple[str, bool, str], PrintedTable]]:
    """Each table, after a key that keeps a country's together.

    Countries that have no subgroups here share a table.
    """
    with_subgroups = {row.series for row in rows if row.dimension != "total"}
    alone = {(row.origin, row.country) for row in rows if row.series not in with_subgroups}
    sharing = Counter(origin for origin, _ in alone)
    groups = defaultdict(list)
    for row in rows:
        is_pooled = row.series not in with_subgroups and sharing[row.origin] > 1
        place = f"By country{row.origin}" if is_pooled else row.series
        own = row._replace(subgroup=row.country) if is_pooled else row
        groups[place, is_pooled, row.method, row.topic].append(own)
    for (place, is_pooled, method, topic), members in groups.items():
        for page in _pages(members):
            about = [place]
            if len(periods := {row.period for row in page}) == 1:
                about += periods
            title = f"{table.title}{f': {topic}' if topic else ''}. {', '.join(about)}"
            note = f"{table.note}{f' Method: {methods_text.name_of(style.options[method])}.' if method else ''}"
            made = _table(table, page, title, note, style, is_pooled=is_pooled)
            yield (page[0].origin, is_pooled, place), made


def _pages(rows: list[Row]) -> list[list[Row]]:
    """A dimension stays whole, even if it is longer than a page."""
    pages: list[list[Row]] = [[]]
    for _, group in groupby(rows, key=lambda row: row.dimension):
        members = list(group)
        has_subgroups = any(row.dimension != "total" for row in pages[-1])
        if has_subgroups and len(pages[-1]) + len(members) > _PAGE_ROWS:
            pages.append([])
        pages[-1] += members
    return pages


def _table(
    table: JournalTable, rows: list[Row], title: str, note: str, style: Style, *, is_pooled: bool
) -> PrintedTable:
    shown = [
        (at, figure)
        for at, figure in enumerate(table.figures)
        if _is_worth_a_column(figure, [row.cells[at] for row in rows])
    ] or list(enumerate(table.figures))
    has_periods = len({row.period for row in rows}) > 1
    figures = [
        [_text(row.cells[at], figure, row.flags, style) for at, figure in shown] for row in rows
    ]
    letters, flag_notes = _flag_notes(
        [
            row.flags if set(cells) - {"*"} else None
            for row, cells in zip(rows, figures, strict=True)
        ]
    )
    lines = []
    for before, row, cells, own in zip([None, *rows], rows, figures, letters, strict=False):
        is_new_dimension = before is None or before.dimension != row.dimension
        if is_new_dimension and row.dimension not in ("total", LISTED):
            lines.append([style.dimensions[row.dimension]])
        name = "All women" if row.dimension == "total" and not is_pooled else _capital(row.subgroup)
        is_new = is_new_dimension or (before is not None and before.subgroup != row.subgroup)
        stubs = [name if is_new else "", *[row.period] * has_periods]
        lines.append([*stubs[:-1], stubs[-1] + own, *cells])
    used = {character for cells in figures for cell in cells for character in cell}
    notes = [
        note,
        *(text for mark, text in _mark_notes(table, style).items() if mark in used),
        *flag_notes,
    ]
    stub_headings = ["Country" if is_pooled else table.stub, *[table.period_heading] * has_periods]
    method = rows[0].method
    names = glossary.component_names(style.options[method]["model"]) if method else {}
    header = [*stub_headings, *(names.get(figure.name, figure.heading) for _, figure in shown)]
    return PrintedTable(title, header, len(stub_headings), lines, " ".join(notes))


def _mark_notes(table: JournalTable, style: Style) -> dict[str, str]:
    notes = _MARK_NOTES | ({"[": _INTERVAL_NOTE} if style.shows_intervals else {})
    if not table.marks:
        return notes
    return notes | {
        "(": f"Figures in parentheses rest on {table.marks['caution']}.",
        "*": f"An asterisk stands for a figure that is not shown: it rests on {table.marks['low']}.",
        "‡": f"‡ Unreliable: it rests on {table.marks['low']}.",
    }


def _is_worth_a_column(figure: Figure, cells: list[Cell]) -> bool:
    """Sterility is Stover's alone. The other models' has no effect."""
    idle = {"cs": 1, "sterility": 0}.get(figure.name)
    return any(cell.value not in (None, "", idle) for cell in cells)


def _text(cell: Cell, figure: Figure, flags: list[str], style: Style) -> str:
    if cell.mark == "suppressed" or (cell.mark == "low" and not style.shows_low):
        return "*"
    if cell.value is None:
        return _NONE
    if isinstance(cell.value, str) or figure.digits is None:
        return str(cell.value)
    text = _fixed(cell.value, figure.digits)
    if figure.name in ("ca", "abortion") and _UNMEASURED in flags:
        text += "§"
    text = {"caution": f"({text})", "low": f"{text}‡"}.get(cell.mark or "", text)
    if not cell.se or cell.low is None or cell.high is None:
        return text
    if not style.shows_intervals:
        return f"{text} [{_fixed(cell.se, figure.digits)}]"
    low, high = (_fixed(end, figure.digits) for end in (cell.low, cell.high))
    p = "" if cell.p is None else " p<0.001" if cell.p < 0.001 else f" p={cell.p:.3f}"
    return f"{text} [{low}, {high}]{p}"


def _fixed(value: float, digits: int) -> str:
    return f"{value:z,.{digits}f}".replace("-", _MINUS)


def _flag_notes(flags: list[list[str] | None]) -> tuple[list[str], list[str]]:
    """Each row's letters, and the notes. A flag of every row that shows a figure needs no letter."""
    raised = [set(own) for own in flags if own is not None]
    noted = [flag for flag in glossary.READERS_FLAGS if any(flag in own for own in raised)]
    common = [flag for flag in noted if all(flag in own for own in raised)]
    lettered = dict(zip((f for f in noted if f not in common), ascii_lowercase, strict=False))
    letters = [
        ", ".join(letter for flag, letter in lettered.items() if flag in (own or ()))
        for own in flags
    ]
    notes = [glossary.READERS_FLAGS[flag] for flag in common]
    notes += [f"({letter}) {glossary.READERS_FLAGS[flag]}" for flag, letter in lettered.items()]
    return [f" ({own})" if own else "" for own in letters], notes


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]
