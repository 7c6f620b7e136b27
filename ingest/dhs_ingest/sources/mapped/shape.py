"""A mapping, once read. Each part keeps its place in the file, for messages."""

from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from glob import escape

from dhs_ingest.files.names import unpacked
from dhs_ingest.sources.mapped.entries import Kind
from dhs_ingest.text import fold


@dataclass(frozen=True)
class Words:
    """Text to match, whatever its case, accents and punctuation. `|` is or, and `*` is anything."""

    typed: str

    def match(self, text: str) -> bool:
        """Whether a cell, a label or a file's name is these words."""
        patterns = (
            "*".join(map(fold, one.split("*"))) or escape(one.strip())
            for one in self.typed.split("|")
        )
        return any(fnmatchcase(fold(text) or text, pattern) for pattern in patterns)


# A range of numbers, some words, or None for a blank.
Code = tuple[float, float] | Words | None


@dataclass(frozen=True)
class Column:
    """The first of these canonical names that the file has."""

    names: tuple[str, ...]
    typed: str
    place: str


@dataclass(frozen=True)
class Rule:
    """A row takes the value if each of the columns holds one of its codes."""

    value: str
    tests: tuple[tuple[Column, tuple[Code, ...]], ...]


@dataclass(frozen=True)
class Label:
    """The label that a code must have, if the file has labels."""

    column: Column
    code: str
    words: Words
    place: str


@dataclass(frozen=True)
class Tick:
    """A column that is filled for the users of one method, and that method if no label names it."""

    column: Column
    usual: str


@dataclass(frozen=True)
class Entry:
    """How one answer is made. A date with `months` has the years in its columns."""

    name: str
    kind: Kind
    place: str
    columns: tuple[Column, ...]
    months: tuple[Column, ...] = ()
    rules: tuple[Rule, ...] = ()
    labels: tuple[Label, ...] = ()
    otherwise: str | None = None
    is_optional: bool = False
    usual_labels: tuple[Label, ...] = ()
    ticks: tuple[Tick, ...] = ()
    is_from_labels: bool = False

    def own_columns(self) -> tuple[Column, ...]:
        """The columns without which there is no answer."""
        return (*self.columns, *self.months)

    def all_columns(self) -> Iterator[Column]:
        """Those, and the ones that its rules and labels name."""
        yield from self.own_columns()
        yield from (column for rule in self.rules for column, _ in rule.tests)
        yield from (label.column for label in self.labels)


@dataclass(frozen=True)
class Section:
    """One data file, and the entries that are made from it. A women's file may hold their `births`."""

    file: Words
    place: str
    entries: dict[str, Entry]
    is_optional: bool = False
    births: "Section | None" = None

    def is_named(self, file_name: str) -> bool:
        """Whether a file has this name, with or without its suffix."""
        name = unpacked(file_name)
        return any(map(self.file.match, (file_name, name.name, name.stem)))

    def wanted(self) -> frozenset[str]:
        """Every column that may be needed."""
        columns = [column for entry in self.entries.values() for column in entry.all_columns()]
        columns += [tick.column for entry in self.entries.values() for tick in entry.ticks]
        own = frozenset(name for column in columns for name in column.names)
        return own | self.births.wanted() if self.births else own


@dataclass(frozen=True)
class Mapping:
    """`key` is the file's absolute path, or the name of a mapping that ships with the product."""

    key: str
    sha256: str
    women: Section
    births: Section | None
    ages: tuple[int, int]
    ages_place: str
    survey_id: str | None
    country: str | None
    programme: str | None
    last_year: int | None
    postpartum_months: int
    history_months: int | None
    further_women: tuple[Section, ...] = ()

    def sections(self) -> dict[str, Section]:
        """The sections, by the kind of their file."""
        further = {f"women_{n}": one for n, one in enumerate(self.further_women, 2)}
        return {"women": self.women} | further | ({"births": self.births} if self.births else {})
