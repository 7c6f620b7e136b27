"""What a load is told, and what it tells back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from dhs_ingest.sources.dhs.variables import STANDARD

Choices = Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class Calendar:
    """Months to add to a country's CMC dates, where they lie in a range, to make them Gregorian."""

    country_code: str
    first_cmc: int
    last_cmc: int
    months_to_add: int


@dataclass(frozen=True)
class Round:
    """A country's interviews in a range of years are the survey of `survey_year`."""

    country_code: str
    first_year: int
    last_year: int
    survey_year: int


@dataclass(frozen=True)
class Contraceptive:
    """A method, and the pattern of its labels in lower case with no accents."""

    name: str
    is_modern: bool
    label_pattern: str


@dataclass(frozen=True)
class Extra:
    """A variable to read beyond the standard ones: from every survey, a country's, or one."""

    variable: str
    survey_id: str | None = None
    country_code: str | None = None
    is_required: bool = True


@dataclass(frozen=True)
class Options:
    """How to load.

    `abortion_calendars` names a calendar column for each survey that has one. `choices` has the
    seeds' categories and contraceptives, for mappings, and `mapping` is the key of one. Of the
    `contraceptives`, a label stands for the first whose pattern it has.
    """

    calendars: tuple[Calendar, ...]
    rounds: tuple[Round, ...]
    combined_files: Mapping[str, str]
    methods: tuple[str, ...]
    default_method: str
    extra_codes: tuple[Extra, ...] = ()
    abortion_calendars: Mapping[str, str] = field(default_factory=dict)
    choices: Choices = field(default_factory=dict)
    mapping: str | None = None
    survey_id: str | None = None
    replace: bool = False
    encoding: str | None = None
    is_demo: bool = False
    contraceptives: tuple[Contraceptive, ...] = ()

    @property
    def extra_texts(self) -> frozenset[str]:
        """The further variables that are text."""
        return frozenset(self.abortion_calendars.values()) - STANDARD

    @property
    def extras(self) -> frozenset[str]:
        """All the further variables."""
        return self.extra_texts.union(extra.variable for extra in self.extra_codes)

    def extras_of(self, survey_id: str, country_code: str | None) -> dict[str, bool]:
        """The further variables of one survey, and whether a build needs each."""
        own = [
            extra
            for extra in self.extra_codes
            if extra.survey_id in (None, survey_id) and extra.country_code in (None, country_code)
        ]
        if (column := self.abortion_calendars.get(survey_id)) in self.extra_texts:
            own.append(Extra(column))
        return {
            one.variable: one.is_required for one in sorted(own, key=lambda one: one.is_required)
        }


@dataclass(frozen=True)
class Outcome:
    """What became of one file, or of one survey in it, and what to tell the user besides."""

    status: Literal["loaded", "unchanged", "skipped", "failed"]
    message: str
    survey_ids: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def is_in_warehouse(self) -> bool:
        """Whether the file's data is loaded, now or from before."""
        return self.status in ("loaded", "unchanged")

    def tell(self, say: Callable[[str], None]) -> None:
        """Say that it was loaded, if it was, and give its notes."""
        if self.status == "loaded":
            say(f"Loaded {self.message}")
        for note in self.notes:
            say(f"Note: {note}")
