"""The workbook's tables, laid out as a journal prints them."""

from dataclasses import dataclass

from proxfert.publish import glossary

_ORDER = f"source, collection, country, method, list_position({glossary.DIMENSIONS}, dimension), dimension"
_COUNTRY = "concat(country, if(source = 'summary', ' (table ' || collection || ')', ''))"
_PANEL = f"concat({_COUNTRY}, ': ', method)"
_SUBGROUP = "if(dimension = 'total', 'All women', replace(dimension, '_', ' ') || ': ' || {})"
_SURVEYS = "(select survey_id, source, collection, years from surveys join years using (survey_id))"
_UNMEASURED = "contains(flags, 'abortion_not_measured')"


@dataclass(frozen=True)
class Figure:
    """A column of estimates, with its standard errors beside it."""

    heading: str
    digits: int
    is_abortion: bool = False


@dataclass(frozen=True)
class JournalTable:
    """A sheet. Its query gives the panel, the stubs, the reliability, whether abortion was not
    measured, the flags, and then each figure and its standard error."""

    sheet: str
    title: str
    stubs: tuple[str, ...]
    figures: tuple[Figure, ...]
    query: str
    note: str


def _spread(name_column: str, measure: str, names: list[str]) -> str:
    return ", ".join(
        f"any_value({measure}{suffix}) filter (where {name_column} = '{name}')"
        for name in names
        for suffix in ("", "_se")
    )


def _births(names: list[str]) -> tuple[Figure, ...]:
    return tuple(Figure(glossary.COMPONENTS[name], 2, name == "abortion") for name in names)


def _decomposition(comparison: str, scheme: str) -> JournalTable:
    is_time, is_exact = comparison == "time", scheme == "log_mean"
    names = [name for name in glossary.COMPONENTS if name != "interaction" or not is_exact]
    years = "from_years || ' to ' || years"
    stubs = (
        f"{_SUBGROUP.format('to_category')}, "
        f"if(from_country = country, {years}, from_survey_id || ' to ' || to_survey_id)"
        if is_time
        else f"{_SUBGROUP.format('to_category')} || ' against ' || from_category, years"
    )
    return JournalTable(
        sheet=f"{'Change' if is_time else 'Gaps'} ({'log mean' if is_exact else 'Bongaarts-Potter'})",
        title=f"Decomposition of {'change in the TFR' if is_time else 'gaps in the TFR'}, in births per woman",
        stubs=("Subgroup", "Period" if is_time else "Year"),
        figures=_births(names),
        query=f"""
            select {_PANEL}, {stubs}, reliability, {_UNMEASURED}, flags,
                {_spread("component", "births", names)}
            from decomposition
            join {_SURVEYS} on to_survey_id = survey_id
            join (
                select survey_id as from_survey_id, country as from_country, years as from_years
                from surveys join years using (survey_id)
            ) using (from_survey_id)
            join (
                select distinct survey_id as to_survey_id, dimension, category as to_category, category_code
                from indices
            ) using (to_survey_id, dimension, to_category)
            where comparison = '{comparison}' and scheme = '{scheme}'
            group by source, collection, country, from_country, method, dimension, category_code, from_category,
                to_category, from_survey_id, to_survey_id, from_year, survey_year, from_years, years, reliability, flags
            order by {_ORDER}, category_code, from_year, survey_year
        """,
        note="The residual is the change in implied total fecundity. "
        + (
            "The components add up exactly."
            if is_exact
            else "The interaction is the total less the rest."
        ),
    )


_INDEX_COLUMNS = [*glossary.INDICES, "tfr_observed", "tfr_predicted", "tf_implied"]
_DOMAIN_STUBS = (
    f"{_PANEL}, {_SUBGROUP.format('category')}, years, reliability, {_UNMEASURED}, flags"
)
# A region's code may change between surveys, so regions go by name.
_DOMAIN_ORDER = f"{_ORDER}, if(dimension = 'region', 0, category_code), lower(strip_accents(category)), survey_year"

TABLES = (
    JournalTable(
        sheet="Indices",
        title="Indices of the proximate determinants of fertility, by subgroup and year",
        stubs=("Subgroup", "Year"),
        figures=(
            *(Figure(index.title(), 3, index == "ca") for index in glossary.INDICES),
            *(Figure(name, 2) for name in ("Observed TFR", "Predicted TFR", "Implied TF")),
        ),
        query=f"""
            select {_DOMAIN_STUBS}, {", ".join(f"{name}, {name}_se" for name in _INDEX_COLUMNS)}
            from indices join {_SURVEYS} using (survey_id) order by {_DOMAIN_ORDER}
        """,
        note="Cm exposure, Cc contraception, Ca abortion, Ci postpartum infecundability, Cs sterility. "
        "An index of 1 has no effect.",
    ),
    JournalTable(
        sheet="Births averted",
        title="Births per woman averted by each determinant, by subgroup and year",
        stubs=("Subgroup", "Year"),
        figures=_births(list(glossary.DETERMINANTS)),
        query=f"""
            select {_DOMAIN_STUBS}, {_spread("determinant", "births_averted", list(glossary.DETERMINANTS))}
            from inhibiting_effects join {_SURVEYS} using (survey_id)
            group by source, collection, country, method, survey_id, survey_year, dimension, category_code,
                category, years, reliability, flags
            order by {_DOMAIN_ORDER}
        """,
        note="Total fecundity less the predicted TFR, shared out by the logarithms of the indices.",
    ),
    *(
        _decomposition(comparison, scheme)
        for comparison in ("time", "gap")
        for scheme in ("log_mean", "bongaarts_potter")
    ),
    JournalTable(
        sheet="Women",
        title="The women described, by subgroup and year",
        stubs=("Subgroup", "Year"),
        figures=(Figure("Estimate", 3),),
        query=f"""
            select
                format('{{}}: {{}} ({{}}; {{}})', {_COUNTRY}, label, unit, base), {_SUBGROUP.format("category")},
                years, reliability, false, flags, estimate, se
            from described join {_SURVEYS} using (survey_id)
            order by {_DOMAIN_ORDER.replace("method", "position")}
        """,
        note="Each heading gives the unit and the base. Women who were not asked are left out.",
    ),
)
