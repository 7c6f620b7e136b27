"""The tables that describe the women: their use of contraception, and their past fertility."""

from proxfert.publish import glossary
from proxfert.publish.tables.layout import (
    MARK,
    JournalTable,
    bare,
    column,
    listed,
    percent,
    spread,
    worded,
)

_CONTRACEPTIVE = worded("contraceptive", glossary.CONTRACEPTIVES | {"all": "All methods"})

WOMEN = JournalTable(
    sheet="Women",
    title="The women described",
    note="Each heading gives the unit and the base. Women who were not asked are left out.",
    mart="indicators",
    source="from described",
    figures=[column("estimate", "Estimate", 3, se="se")],
    method="null",
    topic="format('{} ({}; {})', label, unit, base)",
    topic_order="position",
)
METHOD_MIX = JournalTable(
    sheet="Method mix",
    title="Use of each contraceptive method",
    note="The shares of the methods add up to the share who use any.",
    mart="method_mix",
    source="from method_mix",
    figures=[
        spread(name, heading, 3, f"population = '{name}'", ("share", "share_se", MARK))
        for name, heading in (("married", "Share of married women"), ("all", "Share of all women"))
    ],
    method="null",
    topic="replace(contraceptive, '_', ' ')",
)
DISCONTINUATION = JournalTable(
    sheet="Discontinuation",
    title="Percent of episodes of use that ended within 12 months, by reason",
    note="Life-table rates for the months from 3 to 62 before the interview. Those who switched "
    "are also counted under their reason. Episodes are weighted.",
    mart="discontinuation",
    source=listed("from discontinuation", _CONTRACEPTIVE, "(contraceptive = 'all')::integer"),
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
    sheet="Effectiveness",
    title="Failure rates and effectiveness, from the calendar",
    note="Failures are under-reported, so effectiveness is an upper bound. A method with under 250 "
    "episodes takes the median of Polis et al. (2016), or else the WHO's value.",
    mart="measured_effectiveness",
    source=listed(
        "select * rename (source as basis) from measured_effectiveness", _CONTRACEPTIVE, "0"
    ),
    figures=[
        bare("failure_rate", "Failure in 12 months (%)", 1, "100 * failure_rate"),
        bare("effectiveness", "Effectiveness", 3, "effectiveness"),
        bare("basis", "Source", None, worded("basis", glossary.EFFECTIVENESS_SOURCES)),
    ],
    method="null",
    stub="Method",
    marks={"caution": "a subsample that is not random", "low": "a filtered extract"},
)
PAST_FERTILITY = JournalTable(
    sheet="Past fertility",
    title="Fertility at ages 15-34 in the years before each survey",
    note="From the birth histories. Births are often dated too early, to just over five years "
    "before a survey.",
    mart="past_fertility",
    source=listed(
        "from past_fertility where not contains(flags, 'beyond_birth_history')",
        "year::varchar",
        "year",
    ),
    figures=[column("tfr_15_34", "Births per woman", 2)],
    method="null",
    period_heading="Survey",
    stub="Year",
    marks={
        "caution": "125-249 woman-years at some age",
        "low": "under 125 woman-years at some age",
    },
)
