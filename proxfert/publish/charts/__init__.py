"""Each chart, defined once for the report, the figures, Word and LaTeX."""

from proxfert.publish import glossary
from proxfert.publish.charts import shapes
from proxfert.publish.charts.shapes import Chart
from proxfert.publish.tables.layout import (
    ANY,
    POSITIVE,
    SHARE,
    Ends,
    component_name,
    interval,
    worded,
)
from proxfert.publish.tables.results import VERDICT
from proxfert.publish.tables.women import CONTRACEPTIVE

_BIRTHS = "Births per woman"
_INTERVALS = "Lines are 95% intervals."
_MARK = f"coalesce(map {glossary.MARKS}[reliability], '')"
_OF = "join named using (survey_id, dimension, category)"
_KEYS = "survey_id, dimension, subgroup, flags, reliability"
_ROW = f"{_KEYS}, name || {_MARK} as label, place"
_PALEST = len(shapes.COLOURS) - 1


def _estimate(name: str, bounds: Ends = ANY) -> str:
    low, high = interval(name, f"{name}_se", bounds)
    return f"{name} as estimate, {low} as lower_95, {high} as upper_95"


def _component(code: str) -> str:
    """A component as a series."""
    return f"{component_name(code)} as series, list_position({list(glossary.COMPONENTS)}, {code}) - 1 as rank"


def _contrasts(mart: str, comparison: str) -> str:
    renamed = "to_survey_id as survey_id, to_category as category"
    return f"(select *, {renamed} from {mart} where comparison = '{comparison}') {_OF}"


def _has_effect(name: str, idle: int, *keys: str) -> str:
    """Sterility outside Stover's model, or abortion that was not measured, is left out."""
    return f"{name} is not null and bool_or({name} != {idle}) over (partition by survey_id, {', '.join(keys)})"


_INDICES = f"""(
    select
        *, unnest({list(glossary.INDICES.values())}) as determinant, unnest([{", ".join(glossary.INDICES)}]) as figure,
        unnest([{"_se, ".join(glossary.INDICES)}_se]) as figure_se
    from indices
) {_OF}"""
_WITH_YEARS = """join (
    select
        survey_id, years,
        row_number() over (partition by country, collection order by survey_year, survey_id) - 1 as round
    from surveys join years using (survey_id)
) using (survey_id)"""

INDICES = Chart(
    "indices",
    "Indices of the proximate determinants",
    f"An index of 1 has no effect; the lower it is, the more it holds fertility down. {_INTERVALS}",
    "indices",
    f"""
    select {_ROW}, method, {_component("determinant")}, {_estimate("figure", SHARE)} from {_INDICES}
    qualify {_has_effect("figure", 1, "method", "determinant")}
    """,
    shapes.dots("Index", domainMax=1.05, nice=False),
    row_ems=3.4,
)
BIRTHS_AVERTED = Chart(
    "births_averted",
    "From total fecundity to the TFR",
    "Each bar is total fecundity, the births that a woman would have if nothing held them down. The "
    "palest part is the TFR that the model predicts, and each other the births that one determinant averts.",
    "inhibiting_effects",
    f"""
    select {_ROW}, method, {_component("determinant")}, rank as place_in_bar, {_estimate("births_averted", POSITIVE)}
    from inhibiting_effects {_OF} qualify {_has_effect("births_averted", 0, "method", "determinant")}
    union all
    select {_ROW}, method, 'Predicted TFR', {_PALEST}, -1, {_estimate("tfr_predicted", POSITIVE)}
    from indices {_OF} where tfr_predicted is not null
    union all
    select {_ROW}, method, 'Observed TFR', null, null, {_estimate("tfr_observed", POSITIVE)}
    from indices {_OF} where tfr_predicted + tfr_observed is not null
    """,
    shapes.stacks(_BIRTHS, "Observed TFR"),
    row_ems=2.4,
)
CHANGE = Chart(
    "change",
    "Change in the TFR due to each determinant, by subgroup",
    f"Dots to the left lowered fertility, and those to the right raised it. {_INTERVALS}",
    "decomposition",
    f"""
    select {_ROW}, from_survey_id, method, scheme, {_component("component")}, {_estimate("births")}
    from {_contrasts("decomposition", "time")} where component not in ('total', 'interaction')
    qualify {_has_effect("births", 0, "from_survey_id", "method", "component")}
    """,
    shapes.dots(_BIRTHS),
    span="pair",
    row_ems=3.8,
)
CONCLUSIONS = Chart(
    "conclusions",
    "Each part of the change in the TFR, and its range over assumptions",
    f"Bars are the range over the assumptions that moved each part, each changed alone. {_INTERVALS}",
    "conclusions",
    f"""
    select
        {_KEYS}, from_survey_id, method, 'log_mean' as scheme, {_component("component")}, series as label,
        rank as place, births as estimate, lower_95, upper_95, lowest, highest, {VERDICT} as verdict
    from {_contrasts("conclusions", "time")} where verdict != 'not_measured'
    """,
    shapes.ranges(_BIRTHS),
    per="subgroup",
    span="pair",
    row_ems=3.2,
)


def _waterfall(name: str, title: str, comparison: str, ends: tuple[str, str]) -> Chart:
    contrast = "survey_id, from_survey_id, subgroup, method, scheme"
    keys = f"{_KEYS}, from_survey_id, method, scheme"
    return Chart(
        name,
        title,
        f"{glossary.RESIDUAL} {_INTERVALS}",
        "decomposition",
        f"""
        with parts as (
            select *, {_component("component")} from {_contrasts("decomposition", comparison)}
            join years using (survey_id)
            join (select survey_id as from_survey_id, years as from_years from years) using (from_survey_id)
            qualify count(births) filter (where component = 'residual') over (partition by {contrast}) > 0
        )
        select
            {keys}, parts.series as label, parts.rank as place,
            if(births < 0, 'Lowers fertility', 'Raises it') as series,
            if(births < 0, 3, 1) as rank, {_estimate("births")},
            from_tfr + sum(births) over (partition by {contrast} order by parts.rank) as "end", "end" - births as start,
            replace(printf('%+.2f', round(births, 2) + 0), '-', chr(8722)) as printed
        from parts where component != 'total' and births != 0
        union all by name
        select
            {keys}, 'TFR, ' || unnest([{ends[0]}, {ends[1]}]) || {_MARK} as label, unnest([-1, 99]) as place,
            'TFR' as series, {_PALEST} as rank, unnest([from_tfr, to_tfr]) as estimate, 0 as start, estimate as "end",
            printf('%.2f', estimate) as printed
        from parts where component = 'total'
        """,
        shapes.waterfall(_BIRTHS),
        per="subgroup",
        span="pair" if comparison == "time" else "survey",
        row_ems=2.4,
    )


WATERFALL = _waterfall(
    "waterfall", "From one survey's TFR to the next", "time", ("from_years", "years")
)
GAP = _waterfall(
    "gaps",
    "From the reference subgroup's TFR to this one's",
    "gap",
    ("from_category", "to_category"),
)
COMPOSITION = Chart(
    "composition",
    "Change in the national TFR from who the women are, and from change within groups",
    f"After Kitagawa (1955). The two parts of all women add up to the change. {_INTERVALS}",
    "composition",
    f"""
    select
        survey_id, from_survey_id, dimension, subgroup, flags, reliability,
        coalesce(name, {worded("category", glossary.TOTALS)}) || {_MARK} as label,
        coalesce(place, if(category = 'all', -1e9, 1e9)) as place, series, rank, {_estimate("births")}
    from (
        select
            *, to_survey_id as survey_id, unnest(['Composition', 'Within groups']) as series, unnest([0, 1]) as rank,
            unnest([composition_births, rate_births]) as births,
            unnest([composition_births_se, rate_births_se]) as births_se
        from composition
    ) left {_OF} where births is not null
    """,
    shapes.dots(_BIRTHS),
    span="pair",
    row_ems=2.8,
)
_YEAR = {
    "field": "year",
    "type": "quantitative",
    "title": None,
    "scale": {"zero": False, "nice": False, "padding": 10},
    "axis": {"format": "d", "tickMinStep": 1, "grid": False},
}
ASFR = Chart(
    "asfr",
    "Age-specific fertility rates in each survey",
    f"A line has no point where too few women are of that age. {_INTERVALS}",
    "age_specific",
    f"""
    select {_KEYS}, age_group, years || {_MARK} as series, round as rank, {_estimate("1000 * asfr", POSITIVE)}
    from age_specific {_OF} {_WITH_YEARS} where asfr is not null
    """,
    shapes.lines(
        {"field": "age_group", "type": "ordinal", "title": "Age", "axis": {"labelAngle": 0}},
        "Births per 1,000 women",
    ),
    per="subgroup",
    span="series",
)
TRENDS = Chart(
    "trends",
    "The indices in each survey",
    f"The lower an index, the more it holds fertility down. {_INTERVALS}",
    "indices",
    f"""
    select {_KEYS}, method, survey_year as year, {_component("determinant")}, {_estimate("figure", SHARE)}
    from {_INDICES}
    qualify {_has_effect("figure", 1, "method", "determinant")}
        and count(distinct survey_id) over (partition by country, subgroup, method) > 1
    """,
    shapes.lines(_YEAR, "Index"),
    per="subgroup",
    span="series",
)
PAST_FERTILITY = Chart(
    "past_fertility",
    "Fertility at ages 15-34 in the years before each survey",
    "Where the lines of two surveys part, births were misdated or left out. A heap just over five "
    f"years before a survey shows births that were dated too early. {_INTERVALS}",
    "past_fertility",
    f"""
    select survey_id, flags, reliability, year, 'Survey of ' || years as series, round as rank,
        {_estimate("tfr_15_34", POSITIVE)}
    from past_fertility {_WITH_YEARS} where tfr_15_34 is not null
    """,
    shapes.lines(_YEAR, "Births per woman, ages 15-34"),
    per="nation",
    span="series",
    population="Women aged 15-34 in each year",
)
METHOD_MIX = Chart(
    "method_mix",
    "Use of each contraceptive method",
    "The six commonest methods are shown apart.",
    "method_mix",
    f"""
    with ranked as (
        select survey_id, contraceptive,
            row_number() over (partition by survey_id order by share desc, contraceptive) - 1 as own_rank
        from method_mix where dimension = 'total' and population = 'married'
    )
    select
        {_ROW}, if(own_rank < 6, {CONTRACEPTIVE}, 'Other methods') as series,
        if(own_rank < 6, own_rank, {_PALEST}) as rank,
        rank as place_in_bar, 100 * sum(share) as estimate
    from method_mix {_OF} join ranked using (survey_id, contraceptive)
    where population = 'married' and share is not null group by all
    """,
    shapes.stacks("Percent using"),
    row_ems=2.4,
    population="Married women aged 15-49",
)
# After Rogers and Stephenson (2018), Figure 1.
COUNTRIES = Chart(
    "countries",
    "Change in the TFR from each country's first survey to its latest",
    "Bars to the left lowered fertility, and bars to the right raised it.",
    "decomposition",
    f"""
    with spans as (
        select * from {_contrasts("decomposition", "time")}
        join (select survey_id, collection, years from surveys join years using (survey_id)) using (survey_id)
        join (
            select survey_id as from_survey_id, country, years as from_years from surveys join years using (survey_id)
        ) using (from_survey_id, country)
        where dimension = 'total'
        qualify dense_rank() over (partition by collection, country, method
            order by survey_year - from_year desc, survey_id, from_survey_id) = 1
    ),
    parts as (
        select *, {_component("component")},
            max(births) filter (where component = 'total') over (partition by survey_id, method) as fall
        from spans qualify count(distinct country) over (partition by collection, method) > 1
    )
    select
        survey_id, collection, flags, reliability, method, scheme,
        format('{{}}, {{}} to {{}}', country, from_years, years) || {_MARK} as label,
        fall as place,
        if(component = 'total', 'Change in the TFR', parts.series) as series,
        if(component = 'total', null, parts.rank) as rank, parts.rank as place_in_bar, {_estimate("births")}
    from parts where births != 0
    """,
    shapes.stacks(_BIRTHS, "Change in the TFR"),
    per="nation",
    span="collection",
    row_ems=2.6,
)


def _map(measure: str, name: str, meaning: str, digits: int) -> Chart:
    printed = f"printf('%.{digits}f', {measure}) || {_MARK}"
    return Chart(
        f"map_{measure}",
        f"{name}, by region",
        f"Darker areas have {meaning}.",
        "indices",
        f"""
        select
            survey_id, flags, reliability, method, category, {measure} as estimate,
            if(contains(flags, 'suppressed'), 'Too few women', {printed}) as printed
        from indices where dimension = 'region' and survey_id in (from mapped)
        qualify bool_or({measure} != 1) over (partition by survey_id, method)
        """,
        shapes.areas(
            [name, f"Darker: {meaning}"], is_darker_when_lower=measure in glossary.INDICES
        ),
        per="nation",
    )


MAPS = (
    _map("cc", "Index of contraception", "more contraception", 3),
    _map("cm", "Index of marriage or sexual exposure", "less marriage or exposure", 3),
    _map("ca", "Index of abortion", "more abortion", 3),
    _map("ci", "Index of postpartum infecundability", "longer infecundability", 3),
    _map("cs", "Index of sterility", "more sterility", 3),
    _map("tfr_observed", "Observed TFR", "higher fertility", 2),
)
FOR_PAPER = (INDICES, CHANGE, CONCLUSIONS, COMPOSITION, ASFR, PAST_FERTILITY, *MAPS)
ALL = (*FOR_PAPER, BIRTHS_AVERTED, WATERFALL, TRENDS, METHOD_MIX, COUNTRIES)
