"""The shape of proxfert.yml. docs/settings.md explains each key."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from dhs_ingest.errors import nearest


def _listed(value: object) -> object:
    return value if isinstance(value, list) else [value]


Model = Literal["bongaarts_1978", "bongaarts_2015", "stover_1998"]
Determinant = Literal["exposure", "contraception", "abortion", "postpartum", "sterility"]
_DETERMINANT_OF = {
    "cpr_percent": "contraception",
    "effectiveness": "contraception",
    "insusceptibility_months": "postpartum",
    "tar": "abortion",
}
Share = Annotated[float, Field(ge=0, le=1)]
Months = Annotated[int, Field(ge=1, le=120)]
Fecundity = Annotated[float, Field(ge=1, le=50)]
Name = Annotated[str, Field(min_length=1)]
Names = Annotated[list[Name], BeforeValidator(_listed), Field(min_length=1)]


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
    abortion: Literal["supplied", "reported", "last_termination", "westoff", "residual"] | None = (
        None
    )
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
    """A total abortion rate for a survey, or for one of its domains."""

    survey: Name
    tar: Annotated[float, Field(ge=0, le=15)]
    dimension: Name | None = None
    category: Name | None = None

    @model_validator(mode="after")
    def _needs_both(self) -> Self:
        if (self.dimension is None) != (self.category is None):
            raise ValueError("give both dimension and category, or neither.")
        return self


class Dimension(_Section):
    """A variable, with its categories as they are or regrouped; or two dimensions crossed."""

    variable: Name | None = None
    groups: dict[Name, Names] = {}
    rest: Name | None = None
    cross: tuple[Name, Name] | None = None

    @model_validator(mode="after")
    def _is_one_kind(self) -> Self:
        if (self.variable is None) == (self.cross is None) or (self.cross and self.groups):
            raise ValueError("give either variable (with groups, if you like) or cross.")
        if self.rest and (not self.groups or self.rest in self.groups):
            raise ValueError("rest names a further group, for the codes that no group lists.")
        members = [member for group in self.groups.values() for member in set(group)]
        if twice := {member for member in members if members.count(member) > 1}:
            raise ValueError(f"{min(twice)} is in two groups. Keep it in one.")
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

    cpr_percent: Annotated[float, Field(ge=0, le=100)] | None = None
    effectiveness: Share | None = None
    insusceptibility_months: Annotated[float, Field(ge=0, le=48)] | None = None
    tar: Annotated[float, Field(ge=0, le=15)] | None = None
    like: Like | None = None

    @model_validator(mode="after")
    def _changes_each_index_once(self) -> Self:
        given = self.model_dump(exclude_none=True)
        if not given:
            raise ValueError(
                f"it changes nothing. Give one of {', '.join(type(self).model_fields)}."
            )
        if 0 < (self.cpr_percent or 0) < 1:
            raise ValueError("cpr_percent is a percentage. Write 40 for 40%.")
        for figure, determinant in _DETERMINANT_OF.items():
            if figure in given and self.like and determinant in self.like.determinants:
                raise ValueError(f"{figure} and like both set {determinant}. Keep one of them.")
        return self


class Settings(_Section):
    """Everything that a user may set."""

    methods: Names | None = None
    custom_methods: dict[Name, CustomMethod] = {}
    effectiveness_tables: dict[Name, dict[Name, Share]] = {}
    fecundity_adjustment: (
        Annotated[list[Annotated[float, Field(gt=0, le=5)]], Field(min_length=7, max_length=7)]
        | None
    ) = None
    total_fecundity: dict[Model, Fecundity] = {}
    rate_window_months: Months | None = None
    standard_errors: Literal["jackknife", "stratified"] = "jackknife"
    subsamples: list[Subsample] = []
    scenarios: dict[Name, Scenario] = {}
    abortion_rates: list[AbortionRate] = []
    abortion_calendar: dict[Name, Name] = {}
    dimensions: dict[Name, Dimension] = {}
    asset_groups: dict[Name, Names] = {}
    comparisons: list[tuple[Name, Name]] = []
    region_crosswalk: dict[Name, dict[Name, Name]] = {}
    target_tfr: (
        Annotated[list[Annotated[float, Field(gt=0, le=15)]], BeforeValidator(_listed)] | None
    ) = None
