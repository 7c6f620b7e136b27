"""The tables that describe the women: their marriage, contraception, needs and past fertility."""

from dataclasses import replace

from duckdb import ConstantExpression, DuckDBPyConnection

from proxfert.project import Project
from proxfert.publish import glossary
from proxfert.publish.tables.layout import (
    MARK,
    POSITIVE,
    SHARE,
    Figure,
    JournalTable,
    bare,
    column,
    national,
    percent,
    spread,
    worded,
)

CONTRACEPTIVE = worded("contraceptive", glossary.CONTRACEPTIVES | {"all": "All methods"})
_MOST_CONTRACEPTIVES = 6
_LEAST = {row["name"]: row["amount"] for row in Project().seed("constants")}
# DHS marks a share or a mean by its own cases, and not by the woman-years of its subgroup.
_BY_OWN_CASES = f"""
    case
        when contains(flags, 'suppressed') then 'suppressed'
        when cases = 0 then null
        when cases < {_LEAST["low_cases"]} then 'low'
        when cases < {_LEAST["caution_cases"]} then 'caution'
    end
"""
_INDICATOR_MARK = f"if(unit like '% per woman', {MARK}, {_BY_OWN_CASES})"
_WOMEN = "max(cases) filter (where indicator = 'proportion_married')"


def _indicator(
    name: str, heading: str, digits: int, test: str, scale: str = "1", mark: str = _INDICATOR_MARK
) -> Figure:
    value, se, low, high = (
        f"{scale} * {one}" for one in ("estimate", "se", "lower_95", "upper_95")
    )
    return spread(name, heading, digits, test, (value, se, mark), ends=(low, high))


ALL_INDICATORS = JournalTable(
    name="women",
    sheet="Women",
    title="The women described",
    note="Each heading gives the unit and the base. Women who were not asked are left out.",
    mart="indicators",
    source="from described",
    figures=[_indicator("estimate", "Estimate", 3, "true", mark=MARK)],
    method="null",
    topic="format('{} ({}; {})', label, unit, base)",
    topic_order="position",
)
INDICATORS_OF_ONE = replace(
    ALL_INDICATORS,
    note="Women who were not asked are left out.",
    figures=[
        _indicator("share", "Percent", 1, "unit = 'share'", "100"),
        _indicator("other", "Figure", 2, "unit != 'share'"),
    ],
    topic="null",
    topic_order="null",
    entry="format('{} ({}{})', label, if(unit = 'share', '', unit || '; '), base)",
    entry_order="position",
    stub="Indicator",
)


def _indicators(headings: dict[str, tuple[str, int]], *first: Figure) -> JournalTable:
    scale = "if(unit = 'share', 100, 1)"
    return replace(
        ALL_INDICATORS,
        source=f"""
            from described
            where indicator in {list(headings)} and cases is distinct from 0
                and survey_id in (select survey_id from surveys where source = 'microdata')
            qualify count(estimate) filter (where indicator != 'tfr') over (partition by survey_id) > 0
        """,
        figures=[
            *first,
            *(
                _indicator(name, text, digits, f"indicator = '{name}'", scale)
                for name, (text, digits) in headings.items()
            ),
        ],
        topic="null",
        topic_order="null",
    )


WOMEN = replace(
    _indicators(
        {
            "proportion_married": ("Married (%)", 1),
            "median_age_first_marriage": ("Median age at marriage", 1),
            "mean_children_ever_born": ("Children ever born", 2),
            "cpr_married": ("Using any method (%)", 1),
            "mcpr_married": ("Using a modern method (%)", 1),
            "mean_insusceptibility": ("Months insusceptible", 1),
        },
        Figure(
            "women",
            "Women",
            0,
            (_WOMEN, "null", f"if({_WOMEN} is null, 'suppressed', null)", *["null"] * 3),
        ),
    ),
    note="Women aged 15-49, whose number is unweighted. Use is among the married, age at marriage "
    "among those aged 25-49, and insusceptibility is the mean after a birth.",
)
NEED = replace(
    _indicators(
        {
            "unmet_need_spacing_married": ("Need for spacing (%)", 1),
            "unmet_need_limiting_married": ("Need for limiting (%)", 1),
            "unmet_need_married": ("Unmet need (%)", 1),
            "wanted_tfr": ("Wanted TFR", 2),
            "tfr": ("TFR", 2),
        }
    ),
    name="need",
    sheet="Need",
    title="Unmet need and wanted fertility",
    note="Unmet need is among married women. The wanted TFR leaves out births beyond a woman's "
    "ideal number of children.",
)
METHOD_MIX = JournalTable(
    name="method_mix",
    sheet="Method mix",
    title="Use of each contraceptive method",
    note="The shares of the methods add up to the share who use any.",
    mart="method_mix",
    source="from method_mix",
    figures=[
        column("share", heading, 3, SHARE, f"population = '{name}'")
        for name, heading in (("married", "Share of married women"), ("all", "Share of all women"))
    ],
    method="null",
    topic="replace(contraceptive, '_', ' ')",
)
METHOD_MIX_OF_ONE = replace(
    METHOD_MIX,
    figures=[
        percent(name, heading, f"population = '{name}'", "share")
        for name, heading in (("married", "Married women (%)"), ("all", "All women (%)"))
    ],
    topic="null",
    entry=CONTRACEPTIVE,
    stub="Method",
)


def commonest_methods(connection: DuckDBPyConnection) -> list[JournalTable]:
    """A table for each country, since each has its own commonest methods."""
    commonest = connection.sql(f"""
        select country, list(contraceptive order by share desc, contraceptive)[:{_MOST_CONTRACEPTIVES}]
        from (
            select country, contraceptive, max(share) as share from method_mix
            where dimension = 'total' and population = 'married' group by all
        )
        group by country order by country
    """).fetchall()
    return [
        replace(
            METHOD_MIX,
            title="Percent of married women who use each of the commonest methods",
            note="Other methods are not shown.",
            source=f"""
                from method_mix
                left join (
                    select survey_id, dimension, category, cases from indicators where indicator = 'cpr_married'
                ) using (survey_id, dimension, category)
                where population = 'married' and country = {ConstantExpression(country)}
            """,
            figures=[
                percent(
                    name,
                    glossary.plain_name(name),
                    f"contraceptive = '{name}'",
                    "share",
                    mark=_BY_OWN_CASES,
                )
                for name in contraceptives
            ],
            topic="null",
        )
        for country, contraceptives in commonest
    ]


DISCONTINUATION = JournalTable(
    name="discontinuation",
    sheet="Discontinuation",
    title="Percent of episodes of use that ended within 12 months, by reason",
    note="Life-table rates for the months from 3 to 62 before the interview. Those who switched "
    "are also counted under their reason. Episodes are weighted.",
    mart="discontinuation",
    source=national("from discontinuation"),
    entry=CONTRACEPTIVE,
    entry_order="contraceptive = 'all'",
    figures=[
        *(
            percent(name, text, f"reason = '{name}'", "rate")
            for name, text in glossary.REASONS.items()
        ),
        bare("episodes", "Episodes", 0, "episodes"),
    ],
    method="null",
    stub="Method",
    marks={"caution": "125-249 unweighted episodes", "low": "fewer than 125 unweighted episodes"},
)
EFFECTIVENESS = JournalTable(
    name="effectiveness",
    sheet="Effectiveness",
    title="Failure rates and effectiveness, from the calendar",
    note="Failures are under-reported, so effectiveness is an upper bound. A method with under 250 "
    "episodes takes the median of Polis et al. (2016), or else the WHO's value.",
    mart="measured_effectiveness",
    source=national("select * rename (source as basis) from measured_effectiveness"),
    entry=CONTRACEPTIVE,
    figures=[
        bare("failure_rate", "Failure in 12 months (%)", 1, "100 * failure_rate"),
        bare("effectiveness", "Effectiveness", 3, "effectiveness"),
        bare("basis", "Source", None, worded("basis", glossary.EFFECTIVENESS_SOURCES)),
    ],
    method="null",
    stub="Method",
)
PAST_FERTILITY = JournalTable(
    name="past_fertility",
    sheet="Past fertility",
    title="Fertility at ages 15-34 in the years before each survey",
    note="From the birth histories. Births are often dated too early, to just over five years "
    "before a survey.",
    mart="past_fertility",
    source=national("from past_fertility where not contains(flags, 'beyond_birth_history')"),
    entry="year::varchar",
    figures=[column("tfr_15_34", "Births per woman", 2, POSITIVE)],
    method="null",
    period_heading="Survey",
    stub="Year",
    marks={
        "caution": "125-249 woman-years at some age",
        "low": "under 125 woman-years at some age",
    },
)
