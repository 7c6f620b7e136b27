"""What tables and charts have in common: the rows that they read, and the order of those."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from proxfert.project import PLANS_METHOD
from proxfert.publish.catalogues import ENGLISH
from proxfert.publish.shared import Row, Shared
from proxfert.publish.voice import DIMENSIONS, SURVEY_ORDER, Voice
from proxfert.publish.words import Words

INDICES = {
    "cm": "exposure",
    "cc": "contraception",
    "ca": "abortion",
    "ci": "postpartum",
    "cs": "sterility",
}
DETERMINANTS = list(INDICES.values())
COMPONENTS = [*DETERMINANTS, "residual", "interaction", "total"]
# What a row is of. A source gives those that apply. `pool` is `rest` or `all`, for a row that is no category.
KEYS = (
    *("survey_id", "from_survey_id", "dimension", "category", "from_category", "pool"),
    *("method", "shown_under", "scheme"),
)
POOL = "if(category_code is null, category, null) as pool"


@dataclass(frozen=True, kw_only=True)
class Exhibit:
    """`source` is a query of `mart`. The user chooses it by `name`, and its messages go by `key`, if that differs.

    It shows the subgroups of a dimension, one subgroup, or the nation; in one survey, a pair, a country's series,
    or a collection of countries. `topics` are the paragraphs of the methods that it needs. `subjects` are the
    determinants that it would show, where its source leaves out those that are missing.
    """

    name: str
    mart: str
    source: str
    key: str = ""
    per: Literal["dimension", "subgroup", "nation"] = "dimension"
    span: Literal["survey", "pair", "series", "collection"] = "survey"
    topics: Sequence[str] = ()
    subjects: Sequence[str] = ()

    def message(self, part: str) -> str:
        """The key of its title, its note or the like."""
        return f"{type(self).__name__.lower()}.{self.key or self.name}.{part}"

    def rows(self, shared: Shared) -> Iterator[Row]:
        """In the order of printing."""
        return in_order(shared, completed(self.source))


def completed(source: str) -> str:
    """A query with all of KEYS, and a `place` among the rows that share them."""
    nulls = ", ".join(f"null::varchar as {key}" for key in KEYS)
    return f"""
        select * replace (
            coalesce(dimension, 'total') as dimension, coalesce(category, 'total') as category,
            coalesce(shown_under, method) as shown_under
        )
        from (from ({source}) union all by name (select {nulls}, 0 as place limit 0))
    """


def in_order(
    shared: Shared, query: str, *, within: str = "place", first: str = "scheme"
) -> Iterator[Row]:
    """By country, method, `first`, subgroup and period, and `within` those. Each row gains its `subgroup`."""
    return shared.stream(f"""
        select own.*, subgroup
        from ({query}) as own
        join survey_places using (survey_id)
        join dimension_places using (dimension)
        left join subgroup_places using (survey_id, dimension, category)
        left join (select survey_id as from_survey_id, survey_place as from_place from survey_places)
            using (from_survey_id)
        order by
            series_place, shown_under, scheme, {first}, dimension_place, pool = 'all' nulls first,
            subgroup_place, subgroup, from_place, survey_place, {within}, method
    """)


def voice(shared: Shared) -> Voice:
    """Also makes the tables by which `in_order` sorts. Regions go by name, since their codes may change."""
    shared.connection.execute(f"""
        create temp table survey_places as
        select
            survey_id, row_number() over (order by {SURVEY_ORDER}) - 1 as survey_place,
            dense_rank() over (order by source, collection, country) as series_place
        from surveys;
        create temp table dimension_places as
        select distinct dimension, (list_position({DIMENSIONS}, dimension), dimension) as dimension_place
        from warehouse.shared.subgroups
    """)
    shared.connection.execute("""
        create temp table subgroup_places as
        select distinct on (survey_id, dimension, category)
            survey_id, dimension, category, subgroup,
            if(dimension = 'region', 0, min(category_code) over (partition by series_place, subgroup)) as subgroup_place
        from warehouse.shared.subgroups join survey_places using (survey_id)
    """)
    return Voice(shared, Words(shared.choice.language or ENGLISH))


def with_statuses(rows: str, part: str, *keys: str) -> str:
    """Rows of determinants, each with the status of all its fellows among its flags, as `abortion.not_measured`."""
    return f"""
        select * replace (concat_ws(',', flags, string_agg({part} || '.' || status, ',') filter (
            where status != 'measured' and {part} in {DETERMINANTS}
        ) over (partition by survey_id, dimension, category, method, {", ".join(keys) or "method"})) as flags)
        from ({rows})
    """


def by_its_end(mart: str, comparison: str | None, test: str = "true") -> str:
    """A mart of comparisons, under the domain that each ends in. A change in a gap is of neither kind."""
    return f"""
        select * replace (
            if({comparison == "gap"}, null, from_survey_id) as from_survey_id,
            if({comparison == "time"}, null, from_category) as from_category
        ), to_survey_id as survey_id, to_category as category
        from {mart} where {test} {f"and comparison = '{comparison}'" if comparison else ""}
    """


def compared(mart: str, comparison: str | None, test: str = "true") -> str:
    """The same, for a mart of determinants."""
    keys = ["from_survey_id", *["scheme"] * (mart != "conclusions")]
    return with_statuses(by_its_end(mart, comparison, test), "component", *keys)


def or_by_the_1978_model(source: str, topic: str) -> str:
    """What a method cannot give is shown under it by the 1978 model."""
    return f"""
        select own.*, shown_under from ({source}) as own
        join (select distinct survey_id, method as shown_under from indices) using (survey_id)
        where method in (shown_under, '{PLANS_METHOD}')
        qualify method = shown_under
            or not bool_or(method = shown_under) over (partition by survey_id, shown_under, {topic})
    """


EFFECTS = with_statuses("from inhibiting_effects", "determinant")
# marts.indices, with the statuses among its flags.
EXPLAINED = f"""
    select indices.* replace (effects.flags as flags) from indices
    join (from ({EFFECTS}) where determinant = 'exposure') as effects
        using (survey_id, dimension, category_code, method)
"""
