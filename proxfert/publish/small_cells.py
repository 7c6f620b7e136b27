"""Which figures could give a respondent away, and the marts with those figures blank."""

from collections.abc import Sequence
from dataclasses import dataclass

from duckdb import DuckDBPyConnection

FEWEST_IN_SUBGROUP = 25
FEWEST_IN_CELL = 10
# Unweighted counts beside a tiny subgroup, or the total less the others would give that one's.
# Rounding down to fives keeps each count on its side of 10, 25 and 50.
ROUNDED_TO = 5

_DOMAIN = "survey_id, dimension, category"
_IS_REST = "category = 'rest' and category_code is null"
_KEYS_AND_SETTINGS = {
    "survey_year",
    "from_year",
    "category_code",
    "position",
    "tf",
    "target_tfr",
} | {"years_ago", "year", "is_lead"}
_FIGURE_TYPES = {"DOUBLE", "INTEGER", "BOOLEAN"}
_FIGURES_IN_WORDS = {
    "conclusions": {"verdict", "reason", "assumptions_tried", "lowest_under", "highest_under"}
}

_SIZES = f"""
    create temp view subgroup_sizes as select {_DOMAIN}, women from warehouse.counts.domain_quality;
    create temp view age_sizes as
    select
        domains.survey_id, dimension, category, age_group, coalesce(women, 0) as women, women_behind_rate,
        married_cases, married_using_cases, exposed_cases, exposed_using_cases
    from warehouse.estimates.est_ages
    join warehouse.counts.domains using (domain_id)
    join warehouse.seeds.age_groups using (age)
"""


def _few(*counts: str) -> str:
    tests = " or ".join(f"{count} between 1 and {FEWEST_IN_CELL - 1}" for count in counts)
    return f"coalesce({tests}, false)"


_SMALL = f"""
    create temp table subgroups as
    with judged as (
        select
            {_DOMAIN}, sizes.women, use.cases as married,
            -- A file that names no clusters counts as one, though it is not.
            coalesce(sizes.women < {FEWEST_IN_SUBGROUP}, false)
            or (contains(use.flags, 'one_cluster') and surveys.clusters is not null) as is_tiny,
            -- The indices would give the use of its few married women back.
            is_tiny or {_few("use.cases")} as is_hidden,
            max(sizes.women) over (partition by survey_id) as all_women,
            max(use.cases) over (partition by survey_id) as all_married
        from subgroup_sizes as sizes
        join warehouse.marts.indicators as use using ({_DOMAIN})
        join warehouse.marts.surveys using (survey_id)
        where use.indicator = 'cpr_married' and surveys.source = 'microdata'
    ),
    outside as (
        select
            *,
            all_women - sum(if(is_tiny, 0, women)) over own as women_outside,
            all_married - sum(if(is_hidden, 0, married)) over own as married_outside,
            bool_or(is_tiny) over own as has_tiny,
            bool_or(is_hidden) over own as has_hidden
        from judged
        window own as (partition by survey_id, dimension)
    )
    select
        {_DOMAIN},
        -- The total less the others would give a few women back, so the next smallest goes too.
        is_tiny or coalesce(
            (has_tiny and women_outside < {FEWEST_IN_SUBGROUP}) or (has_hidden and {_few("married_outside")}), false
        ) and row_number() over (own order by is_hidden, married = 0, women, category) = 1 as is_small,
        is_small or is_hidden as hides_indices,
        bool_or({_few("women")}) over own as is_beside_tiny,
        all_women - sum(women) over own as women_in_none
    from outside
    window own as (partition by survey_id, dimension);

    create temp table ages as
    with judged as (
        select *, {_few("women", "women_behind_rate")} or (women = 0 and women_behind_rate > 0) is true as is_thin
        from age_sizes
    )
    select
        *,
        -- The TFR less the other rates would give a lone blank back, so the next smallest goes too.
        is_thin or (
            sum(is_thin::integer) over domain = 1
            and row_number() over (domain order by is_thin, women_behind_rate nulls last, age_group) = 1
            and women_behind_rate is not null
        ) as is_blank
    from judged
    window domain as (partition by {_DOMAIN});

    create temp view comparisons as
    select distinct from_survey_id, to_survey_id, dimension, from_category, to_category, comparison
    from warehouse.marts.decomposition
    where
        (from_survey_id, dimension, from_category) in (select ({_DOMAIN}) from subgroups where hides_indices)
        or (to_survey_id, dimension, to_category) in (select ({_DOMAIN}) from subgroups where hides_indices)
"""


@dataclass(frozen=True)
class _Rule:
    """Where `test` holds, the figures whose names start with `starts` are blank."""

    test: str
    starts: tuple[str, ...] = ("",)


def _in_subgroups(which: str, key: str = _DOMAIN) -> str:
    return f"({key}) in (select ({_DOMAIN}) from subgroups where {which})"


def _in_ages(which: str, age_group: str = "age_group") -> str:
    return f"({_DOMAIN}, {age_group}) in (select ({_DOMAIN}, age_group) from ages where {which})"


def _in_comparisons(key: str, own_key: str, which: str = "true") -> str:
    pair = "from_survey_id, to_survey_id, dimension"
    return f"({pair}, {key}) in (select ({pair}, {own_key}) from comparisons where {which})"


def _is_small_rest(survey_id: str) -> str:
    """The row of the women in no category, where they are few or a blank category may be among them."""
    return f"""
        ({_IS_REST} and ({survey_id}, dimension) in (
            select (survey_id, dimension) from subgroups
            where hides_indices or women_in_none between 1 and {FEWEST_IN_SUBGROUP - 1}
        ))
    """


_OVER_TIME = "comparison = 'time'"
_IS_SMALL = _in_subgroups("is_small")
_HIDES_INDICES = _in_subgroups("hides_indices")
_SURVEY_IS_SMALL = _in_subgroups("is_small", "survey_id, 'total', 'total'")
_SURVEY_HIDES_INDICES = _in_subgroups("hides_indices", "survey_id, 'total', 'total'")
_BORROWS_HIDDEN = f"""
    ({_DOMAIN}, scenario) in (
        select (own.survey_id, own.dimension, own.category, scenario)
        from warehouse.counts.scenario_domains
        join warehouse.counts.domains as own using (domain_id)
        join warehouse.counts.domains as model on like_domain_id = model.domain_id
        where {_in_subgroups("hides_indices", "model.survey_id, model.dimension, model.category")}
    )
"""
# The first rule blanks a whole subgroup, and its other flags, which can tell as much as a figure.
_RULES: dict[str, Sequence[_Rule]] = {
    "indices": [_Rule(_HIDES_INDICES)],
    "inhibiting_effects": [_Rule(_HIDES_INDICES)],
    "targets": [_Rule(_HIDES_INDICES)],
    "scenarios": [_Rule(f"{_HIDES_INDICES} or {_BORROWS_HIDDEN}")],
    "indicators": [_Rule(_IS_SMALL), _Rule(_few("cases"))],
    "method_mix": [
        _Rule(_IS_SMALL),
        _Rule(
            f"({_DOMAIN}, 'cpr_' || population) in "
            f"(select ({_DOMAIN}, indicator) from warehouse.marts.indicators where {_few('cases')})"
        ),
    ],
    "age_specific": [
        _Rule(_IS_SMALL),
        _Rule(_in_ages("is_blank")),
        _Rule(_in_ages(_few("married_cases")), ("proportion_married", "marital_fertility")),
        _Rule(_in_ages(_few("exposed_cases")), ("proportion_exposed",)),
        _Rule(_in_ages(_few("married_using_cases")), ("cpr_married",)),
        # Teenagers' marital fertility is made from that of the next group.
        _Rule("age_group = '15-19' and " + _in_ages("is_blank", "'20-24'"), ("marital_fertility",)),
    ],
    "age_specific_indices": [
        _Rule(_HIDES_INDICES),
        _Rule(_in_ages(f"is_blank or {_few('exposed_cases', 'exposed_using_cases')}")),
    ],
    "sensitivity": [_Rule(_HIDES_INDICES)],
    **dict.fromkeys(
        ("decomposition", "component_sensitivity", "conclusions"),
        (_Rule(_in_comparisons(*["from_category, to_category"] * 2)),),
    ),
    "composition": [
        _Rule(
            f"{_in_comparisons('category', 'to_category', _OVER_TIME)} "
            f"or {_is_small_rest('from_survey_id')} or {_is_small_rest('to_survey_id')} "
            "or (from_survey_id, to_survey_id) in "
            "(select (from_survey_id, to_survey_id) from comparisons where dimension = 'total')"
        )
    ],
    "plans": [
        _Rule(f"{_HIDES_INDICES} or {_SURVEY_HIDES_INDICES} or {_is_small_rest('survey_id')}")
    ],
    # A gap changes between two categories, each of which is compared over time.
    "gap_changes": [
        _Rule(
            " or ".join(
                _in_comparisons(category, "to_category", _OVER_TIME)
                for category in ("from_category", "to_category")
            )
        )
    ],
    "group_trends": [
        _Rule(
            "collection in (select collection from warehouse.marts.surveys join comparisons "
            "on survey_id = to_survey_id where dimension = 'total')"
        )
    ],
    "asset_loadings": [_Rule(_SURVEY_IS_SMALL)],
    "discontinuation": [
        _Rule(_SURVEY_IS_SMALL),
        _Rule(f"cases < {FEWEST_IN_CELL}"),
        _Rule("reliability = 'low'", ("rate",)),
    ],
    "measured_effectiveness": [_Rule(f"{_SURVEY_IS_SMALL} and source = 'calendar'")],
    "past_fertility": [_Rule(_SURVEY_IS_SMALL), _Rule("reliability = 'low'")],
}
_CHECKS_WITH_FIGURES = [
    *("reported_abortion_not_used", "birth_histories_overlap", "past_use_recalled", "model_fit"),
    *("abortion_published", "plan_beyond_unmet_need", "fallback_effectiveness"),
    *("index_bounds", "age_specific_index_bounds", "varied_index_bounds"),
    *("calendar_births", "calendar_current_status", "calendar_reasons", "calendar_own_methods"),
]
_COUNTS = {"indicators": "cases", "age_specific": "woman_years"}
# Rows that can be blank though no subgroup or cell is small.
_OTHER_ROWS = {
    "discontinuation": ("rates of discontinuation on few episodes", "true"),
    "past_fertility": ("past TFRs on few women", "true"),
    "composition": ("rows of composition for the women in no category", _IS_REST),
    "plans": ("rows of plans for the women in no category", _IS_REST),
}


def find(connection: DuckDBPyConnection) -> None:
    """Work out what is small, into temporary tables that `blanked` reads."""
    connection.execute(_SIZES)
    connection.execute(_SMALL)


def blanked(connection: DuckDBPyConnection, name: str) -> str:
    """A query for all the rows of a mart, with what is small blank and flagged."""
    mart = f"warehouse.marts.{name}"
    if name == "data_quality":
        quotes_figure = (
            f"(method is not null and {_HIDES_INDICES}) "
            f'or ("check" in {_CHECKS_WITH_FIGURES} and {_SURVEY_HIDES_INDICES})'
        )
        return f"from {mart} where ({quotes_figure}) is not true"
    if not (rules := _RULES.get(name)):
        return f"from {mart}"
    tests = {f"is_blank_{number}": rule for number, rule in enumerate(rules)}
    rows = connection.sql(f"from {mart}")
    changes, count = [], _COUNTS.get(name)
    for column, sql_type in zip(rows.columns, rows.types, strict=True):
        is_figure = str(sql_type) in _FIGURE_TYPES or column in _FIGURES_IN_WORDS.get(name, ())
        if is_figure and column not in _KEYS_AND_SETTINGS:
            own = [test for test, rule in tests.items() if column.startswith(rule.starts)]
            shown = column
            if column == count:
                rounded = f"(floor({column} / {ROUNDED_TO}) * {ROUNDED_TO})::{sql_type}"
                shown = f"if(is_rounded, {rounded}, {column})"
            changes.append(f"if({' or '.join(own)}, null, {shown}) as {column}")
    if "flags" in rows.columns:
        changes.append(f"""
            if(is_blank_0, 'suppressed', concat_ws(
                ',', nullif(flags, ''), if(is_rounded, 'count_rounded', null),
                if({" or ".join(tests)}, 'suppressed', null)
            )) as flags
        """)
    judged = ", ".join(f"({rule.test}) is true as {test}" for test, rule in tests.items())
    is_rounded = _in_subgroups("is_beside_tiny") if count else "false"
    return f"""
        select * exclude (is_rounded, {", ".join(tests)}) replace ({", ".join(changes)})
        from (select *, {judged}, {is_rounded} as is_rounded from {mart})
    """


def summary(connection: DuckDBPyConnection) -> str:
    """How much is blank, in the views that `selection` made."""
    [(subgroups, small, comparisons, cells)] = connection.execute(f"""
        with shown as (from subgroups semi join indicators using ({_DOMAIN}))
        select
            count(*), count(*) filter (where hides_indices),
            (
                select count(distinct (from_survey_id, to_survey_id, dimension, to_category))
                from decomposition where flags = 'suppressed'
            ),
            (
                select count(*)
                from (
                    select {_DOMAIN} from indicators where contains(flags, 'suppressed')
                    union all
                    select {_DOMAIN} from ages
                    where is_blank or {_few("married_cases", "exposed_cases", "married_using_cases")}
                )
                semi join (from shown where not is_small) using ({_DOMAIN})
            )
        from shown
    """).fetchall()
    lines = [
        f"subgroups of under {FEWEST_IN_SUBGROUP} women, under {FEWEST_IN_CELL} married or one "
        f"cluster: {small:,} of {subgroups:,}",
        f"comparisons made from them: {comparisons:,}",
        f"cells of under {FEWEST_IN_CELL} women in other subgroups: {cells:,}",
    ] * bool(small or cells)
    for name, (words, test) in _OTHER_ROWS.items():
        [(count,)] = connection.execute(
            f"select count(*) from {name} where {test} and contains(flags, 'suppressed')"
        ).fetchall()
        lines += [f"{words}: {count:,}"] * bool(count)
    if not lines:
        return "Nothing was small enough to blank."
    return "\n  ".join(
        ["Blanked, so that no respondent can be told (--keep-small-cells keeps them):", *lines]
    )
