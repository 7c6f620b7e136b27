"""The shape of proxfert.yml. docs/settings.md explains each key."""

import re
from itertools import combinations, pairwise
from pathlib import PureWindowsPath
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    model_validator,
)

from dhs_ingest import numerals
from dhs_ingest.errors import nearest
from proxfert.publish.catalogues import ENGLISH, languages


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


def _names(value: object) -> object:
    if isinstance(value, str) and re.fullmatch(r"[0-9]+(, ?[0-9]+)+", value):
        raise ValueError(f"put several codes in brackets, as in [{value}].")
    return _listed(value)


def span_of(member: str) -> tuple[int, int] | None:
    """The codes that a group's member stands for, if it is a code, a range such as 8-17, or 18+."""
    found = re.fullmatch(r"([0-9]{1,9}) *(?:(?:[-\u2013]|to) *([0-9]{1,9})|(\+))?", member.strip())
    if not found:
        return None
    return int(found[1]), 2**31 - 1 if found[3] else int(found[2] or found[1])


def _adding_up(mix: dict[str, float]) -> dict[str, float]:
    if abs((total := sum(mix.values())) - 100) > _ROUNDING_OF_PERCENTS:
        raise ValueError(
            f"the methods add up to {total:g}. Give percents of users that add up to 100."
        )
    return mix


def _decimal(typed: object) -> object:
    """A number may have a decimal comma."""
    number = numerals.parse(typed) if isinstance(typed, str) else None
    return typed if number is None else number


def _headcount(typed: object) -> object:
    """A number of people may be grouped in thousands, or in lakhs."""
    if not isinstance(typed, str):
        return typed
    if re.fullmatch(r"\d{1,3}\.\d{3}|\d{1,2},\d{3}", typed):
        raise ValueError(
            f"in {typed} the mark may be a decimal or may group thousands. Write the number of "
            "women in full, with digits alone."
        )
    return re.sub(r"\D", "", typed) if GROUPED.fullmatch(typed) else _decimal(typed)


GROUPED = re.compile(r"\d{1,3}([\s,.'\u2019])(\d{2,3}\1)*\d{3}")
_ROUNDING_OF_PERCENTS = 0.5
FEWEST_WOMEN = 100
_FASTEST_GROWTH = 0.1  # A year.
Real = Annotated[float, BeforeValidator(_decimal)]
Model = Literal["bongaarts_1978", "bongaarts_2015", "stover_1998"]
Determinant = Literal["exposure", "contraception", "abortion", "postpartum", "sterility"]
_DETERMINANT_OF = {
    "cpr_percent": "contraception",
    "unmet_need_met_percent": "contraception",
    "effectiveness": "contraception",
    "method_mix": "contraception",
    "insusceptibility_months": "postpartum",
    "tar": "abortion",
}
Share = Annotated[Real, Field(ge=0, le=1)]
Months = Annotated[int, Field(ge=1, le=120)]
Fecundity = Annotated[Real, Field(ge=1, le=50)]
Abortions = Annotated[Real, Field(ge=0, le=15)]
Name = Annotated[str, Field(min_length=1)]
# A record of the settings holds no path.
File = Annotated[Name, PlainSerializer(lambda path: PureWindowsPath(path).name, when_used="json")]
Percent = Annotated[Real, Field(ge=0, le=100)]
Mix = Annotated[dict[Name, Percent], AfterValidator(_adding_up)]
Year = Annotated[int, Field(ge=1950, le=2100)]
Births = Annotated[Real, Field(gt=0, le=15)]
Names = Annotated[list[Name], BeforeValidator(_names), Field(min_length=1)]


class _Section(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        for key in given:
            if key not in cls.model_fields:
                raise ValueError(f"'{key}' is not a setting. {nearest(key, cls.model_fields)}")
        return {key: value for key, value in given.items() if value != ""}


class CustomMethod(_Section):
    """A preset with some options changed. An option that is left out keeps the preset's value."""

    based_on: Name
    effectiveness: Name | None = None
    abortion: (
        Literal["supplied", "published", "reported", "last_termination", "westoff", "residual"]
        | None
    ) = None
    termination_window_months: Months | None = None
    termination_under_months: Annotated[int, Field(ge=1, le=10)] | Literal["any"] | None = None
    termination_share: Share | None = None
    adjusts_teenagers: bool | None = None
    postpartum: (
        Literal[
            "mean_insusceptibility", "median_insusceptibility", "breastfeeding", "breastfeeding_mix"
        ]
        | None
    ) = None
    overlap: Literal["none", "amenorrheic", "insusceptible"] | None = None
    overlap_by: Literal["user", "head"] | None = None
    exposes_amenorrheic: bool | None = None
    age_weights: Literal["fecundity", "implied"] | None = None
    population: Literal["all", "married"] | None = None
    sterility: Literal["none", "infecund", "older_nonusers"] | None = None
    total_fecundity: Fecundity | None = None


class AbortionRate(_Section):
    """A total abortion rate for a survey, or for one of its domains, with its range and source."""

    survey: Name
    tar: Abortions
    low: Abortions | None = None
    high: Abortions | None = None
    source: Name | None = None
    dimension: Name | None = None
    category: Name | None = None

    @model_validator(mode="after")
    def _needs_both(self) -> Self:
        if (self.dimension is None) != (self.category is None):
            raise ValueError("give both dimension and category, or neither.")
        if (self.low or 0) > self.tar or (self.high is not None and self.high < self.tar):
            raise ValueError("tar must lie from low to high. Correct one of them.")
        return self


class Dimension(_Section):
    """A variable, with its categories as they are or regrouped; two dimensions crossed; or the areas of a map."""

    variable: Name | None = None
    groups: dict[Name, Names] = {}
    rest: Name | None = None
    cross: tuple[Name, Name] | None = None
    label: Name | None = None
    boundaries: File | None = None
    name: Name | None = None
    small_areas: bool | None = None

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        kinds = [kind for kind in (self.variable, self.cross, self.boundaries) if kind]
        if len(kinds) != 1 or (self.groups and not self.variable):
            raise ValueError(
                "give either variable (with groups, if you like), cross or boundaries."
            )
        if (self.boundaries is None) != (self.name is None):
            raise ValueError(
                "give both boundaries and name, the column of that file that names its areas."
            )
        if self.rest and (not self.groups or self.rest in self.groups):
            raise ValueError("rest names a further group, for the codes that no group lists.")
        members = [member for group in self.groups.values() for member in set(group)]
        if twice := {member for member in members if members.count(member) > 1}:
            raise ValueError(f"{min(twice)} is in two groups. Keep it in one.")
        spans = sorted(
            (span, member, name)
            for name, group in self.groups.items()
            for member in group
            if (span := span_of(member))
        )
        for (lowest, highest), member, _ in spans:
            if lowest > highest:
                raise ValueError(f"the range {member} runs backwards. Put the lower code first.")
        for (span, one, name), (later, other, other_name) in combinations(spans, 2):
            if later[0] <= span[1] and name != other_name:
                raise ValueError(
                    f"{one} and {other} overlap, in two groups. Keep each code in one."
                )
        return self


class Subsample(_Section):
    """A variable whose codes, labels or `blank` mark the women who were not asked some blocks."""

    survey: Name
    variable: Name
    not_asked: Names
    blocks: Names


class Like(_Section):
    """Another category of the same survey, and the determinants whose indices to take from it."""

    dimension: Name
    category: Name
    determinants: Annotated[list[Determinant], BeforeValidator(_listed), Field(min_length=1)] = (
        list(get_args(Determinant))
    )


class Scenario(_Section):
    """What would be different."""

    cpr_percent: Percent | None = None
    unmet_need_met_percent: Percent | None = None
    effectiveness: Share | None = None
    method_mix: Mix | None = None
    insusceptibility_months: Annotated[Real, Field(ge=0, le=48)] | None = None
    tar: Abortions | None = None
    like: Like | None = None

    @model_validator(mode="after")
    def _changes_each_index_once(self) -> Self:
        given = self.model_dump(exclude_none=True)
        if not given:
            raise ValueError(
                f"it changes nothing. Give one of {', '.join(type(self).model_fields)}."
            )
        for name in ("cpr_percent", "unmet_need_met_percent"):
            if 0 < given.get(name, 0) < 1:
                raise ValueError(f"{name} is a percentage. Write 40 for 40%.")
        for one, other in (
            ("cpr_percent", "unmet_need_met_percent"),
            ("effectiveness", "method_mix"),
        ):
            if one in given and other in given:
                raise ValueError(f"{one} and {other} set the same thing. Keep one of them.")
        for figure, determinant in _DETERMINANT_OF.items():
            if figure in given and self.like and determinant in self.like.determinants:
                raise ValueError(f"{figure} and like both set {determinant}. Keep one of them.")
        return self


class Plan(_Section):
    """A TFR to reach by a year, from a survey, for so many women aged 15-49."""

    survey: Name
    target_tfr: Births
    year: Year
    women: dict[Year, Annotated[float, BeforeValidator(_headcount), Field(le=1e10)]] = {}
    by: Name = "total"
    method_mix: Mix | None = None
    census: File | None = None

    @model_validator(mode="before")
    @classmethod
    def _takes_a_table(cls, given: Any) -> Any:
        """A number is no table, and is refused as women with no year."""
        women = given.get("women") if isinstance(given, dict) else None
        if isinstance(women, str) and re.search("[A-Za-z]", women):
            return given | {"women": {}, "census": women}
        return given

    @model_validator(mode="after")
    def _has_a_population(self) -> Self:
        if self.census:
            if self.by == "total" or self.women:
                raise ValueError(
                    "a census table goes with `by`, and takes the place of other numbers of women."
                )
            return self
        if min(self.women.values(), default=0) < FEWEST_WOMEN:
            raise ValueError(
                "it needs a population. Give the number of women aged 15-49 in full, in one year or "
                f"more: `women: {{{self.year}: 2600000}}`."
            )
        check_growth(self.women)
        return self


def check_growth(by_year: dict[int, float]) -> None:
    """Raise ValueError for numbers of women that no population has."""
    for (year, women), (later, more) in pairwise(sorted(by_year.items())):
        if abs((more / women) ** (1 / (later - year)) - 1) >= _FASTEST_GROWTH:
            raise ValueError(
                f"women go from {women:,.0f} in {year} to {more:,.0f} in {later}, and no "
                "population changes by a tenth a year. Give both numbers in full."
            )


def known_language(typed: str) -> str:
    """Its code. Raises ValueError for one that has no catalogue."""
    if (code := typed.strip().lower()) not in languages():
        raise ValueError(f"there is no language '{typed}'. Choose from: {', '.join(languages())}")
    return code


class Settings(_Section):
    """Everything that a user may set."""

    # It is no part of a build, nor of a build's record.
    language: Annotated[str, AfterValidator(known_language)] = Field(ENGLISH, exclude=True)
    methods: Names | None = None
    lead_method: Name | None = None
    custom_methods: dict[Name, CustomMethod] = {}
    effectiveness_tables: dict[Name, dict[Name, Share]] = {}
    fecundity_adjustment: (
        Annotated[list[Annotated[Real, Field(gt=0, le=5)]], Field(min_length=7, max_length=7)]
        | None
    ) = None
    total_fecundity: dict[Model, Fecundity] = {}
    rate_window_months: Months | None = None
    standard_errors: Literal["jackknife", "stratified"] = "jackknife"
    subsamples: list[Subsample] = []
    scenarios: dict[Name, Scenario] = {}
    plans: dict[Name, Plan] = {}
    abortion_rates: list[AbortionRate] = []
    abortion_calendar: dict[Name, Name] = {}
    dimensions: dict[Name, Dimension] = {}
    asset_groups: dict[Name, Names] = {}
    comparisons: list[tuple[Name, Name]] = []
    reference_categories: dict[Name, Name] = {}
    region_crosswalk: dict[Name, dict[Name, Name]] = {}
    target_tfr: Annotated[list[Births], BeforeValidator(_listed)] | None = None
