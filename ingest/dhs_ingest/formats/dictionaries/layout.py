"""What a dictionary tells, whatever its language."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from dhs_ingest import limits
from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Labels, Request
from dhs_ingest.text import open_text

SEVERAL_LINES = "it describes a hierarchical file, with several lines for each case"


@dataclass(frozen=True)
class Field:
    """A column of a flat file: its first and last position, counted from 1.

    Implied decimals are not kept: DHS's codes, weights and factors are the digits as they stand.
    """

    name: str
    first: int
    last: int


@dataclass
class Layout:
    """A flat file's fields, their value labels, and the lines to skip at its top."""

    fields: list[Field] = field(default_factory=list)
    labels: Labels = field(default_factory=dict)
    skipped_lines: int = 0

    def add(self, names: Sequence[str], first: int, last: int) -> None:
        """Add fields that share a span equally."""
        width, rest = divmod(last - first + 1, len(names) or 1)
        if not names or rest or width < 1:
            raise ValueError(f"the positions {first}-{last} do not fit {' '.join(names)[:60]}")
        if len(self.fields) + len(names) > limits.COLUMNS:
            raise ValueError(f"it has more than {limits.COLUMNS:,} columns")
        self.fields += [
            Field(name, first + at * width, first + (at + 1) * width - 1)
            for at, name in enumerate(names)
        ]

    def between(self, first: str, last: str) -> list[str]:
        """The fields from one name to another, in the file's order."""
        names = [one.name.lower() for one in self.fields]
        return names[names.index(first.lower()) : names.index(last.lower()) + 1]


def numbered(first: str, last: str) -> list[str]:
    """The names that `b3_01 to b3_20` stands for."""
    start, end = (re.fullmatch(r"(.*?)([0-9]{1,4})", name) for name in (first, last))
    if not start or not end or start[1].lower() != end[1].lower():
        raise ValueError(f"{first} to {last} is no range of names")
    numbers = range(int(start[2]), int(end[2]) + 1)
    return [f"{start[1]}{number:0{len(start[2])}}" for number in numbers]


def whole_code(text: str) -> int | None:
    """The code in `1`, ` 01` or `1.0`; None for a letter, a fraction or a missing value."""
    match = re.fullmatch(r"\s*([+-]?[0-9]{1,9})(?:\.0*)?\s*", text, re.ASCII)
    return int(match[1]) if match else None


def load(path: Path, request: Request) -> str:
    """The text of a dictionary."""
    if path.stat().st_size > limits.DICTIONARY_BYTES:
        raise InputError(
            f"The dictionary of {request.name} is over the limit of "
            f"{limits.DICTIONARY_BYTES // 2**20} MB. Use the one that came in the DHS download."
        )
    with open_text(path, request.encoding) as file:
        return file.read().replace("\x1a", "")
