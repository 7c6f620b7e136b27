"""A composed document. Its text is finished and plain: a format only escapes it and lays it out."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

TextStyle = Literal["title", "heading", "subheading", "lead", "body", "bullet", "small"]


class Text(NamedTuple):
    """A heading or a paragraph."""

    style: TextStyle
    text: str


class Equation(NamedTuple):
    """In LaTeX, with no fraction inside another."""

    latex: str


class Cell(NamedTuple):
    """`beside` has its standard error, or its interval and p. `number` is for a spreadsheet."""

    text: str
    beside: Sequence[str] = ()
    number: float | None = None
    decimals: int = 0


class Line(NamedTuple):
    """A line of one cell is a heading."""

    cells: Sequence[Cell]
    subgroup: str | None = None


class Note(NamedTuple):
    """One with a `mark` is of the lines or figures that bear it."""

    text: str
    mark: str = ""

    def __str__(self) -> str:
        return f"{self.mark} {self.text}".lstrip()


@dataclass(frozen=True)
class Table:
    """The first `stubs` columns are names, and the rest figures. `name` is short enough for a sheet's."""

    name: str
    title: str
    header: Sequence[str]
    stubs: int
    lines: Sequence[Line]
    notes: Sequence[Note]

    @property
    def note(self) -> str:
        """All its notes, as a paragraph."""
        return " ".join(map(str, self.notes))


@dataclass(frozen=True)
class Figure:
    """`spec` is Vega-Lite with no size, and reads `datasets`. `name` is safe as a file's.

    `row_ems` is the height of each row, in a chart that has rows.
    """

    name: str
    title: str
    about: str
    note: str
    spec: dict[str, Any]
    datasets: dict[str, list[dict[str, Any]]]
    row_ems: float | None

    @property
    def caption(self) -> str:
        """All that it needs to stand alone."""
        return f"{self.title} {self.about} {self.note}"


class Absent(NamedTuple):
    """In place of a table or a figure that has nothing to show: why. It may be empty."""

    why: str


Block = Text | Equation | Table | Figure


@dataclass(frozen=True)
class Document:
    """`labels` has the words for a table, a figure and the notes. Without them, nothing is numbered."""

    language: str
    blocks: Sequence[Block]
    labels: dict[str, str] = field(default_factory=dict)
