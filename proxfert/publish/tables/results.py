"""The tables of indices, and of why fertility differs."""

from collections.abc import Sequence

from proxfert.publish import glossary
from proxfert.publish.tables.layout import (
    ANY,
    MARK,
    POSITIVE,
    SHARE,
    Ends,
    Figure,
    JournalTable,
    bare,
    column,
    component_name,
    interval,
    spread,
    worded,
)


def _births(key: str, measure: str, names: Sequence[str], bounds: Ends = ANY) -> list[Figure]:
    sql = (measure, f"{measure}_se", MARK)
    ends = interval(*sql[:2], bounds)
    return [
        spread(name, glossary.COMPONENTS[name], 2, f"{key} = '{name}'", sql, p="p_value", ends=ends)
        for name in names
    ]


def with_earlier(rows: str) -> str:
    """Comparisons, under the survey that each ends in, with the country and years that it starts from."""
    return f"""
        select *, to_survey_id as survey_id from {rows}
        join (
            select survey_id as from_survey_id, country as from_country, years as from_years
            from surveys join years using (survey_id)
        ) using (from_survey_id)
    """


def _contrasts(mart: str, test: str) -> str:
    """A mart of comparisons, with the columns of the domain that each ends in."""
    return f"""
        select *, to_category as category from ({with_earlier(f"(from {mart} where {test})")})
        join (
            select distinct survey_id as to_survey_id, dimension, category as to_category, category_code
            from indices
        ) using (to_survey_id, dimension, to_category)
    """


_COMPARISONS = {
    "time": ("change", "Change", "change in the TFR"),
    "gap": ("gaps", "Gaps", "gaps in the TFR"),
    "gap_change": ("gap_changes", "Gap changes", "change in gaps in the TFR"),
}
_PERIOD = """
    if(from_country = country, from_years || ' to ' || years, from_survey_id || ' to ' || to_survey_id)
"""


def decomposition(comparison: str, scheme: str) -> JournalTable:
    """Of change over time, of gaps between subgroups, or of change in those gaps."""
    (own_name, sheet, subject), note = _COMPARISONS[comparison], glossary.SCHEME_NOTES[scheme]
    names = [name for name in glossary.COMPONENTS if name != "interaction" or scheme != "log_mean"]
    mart, measure, test = "decomposition", "births", f"comparison = '{comparison}'"
    if comparison == "gap_change":
        mart, measure, test = "gap_changes", "change", "true"
        note += " Each figure is the later survey's gap less the earlier one's."
    return JournalTable(
        name=own_name,
        sheet=f"{sheet} ({glossary.SCHEMES[scheme]})",
        scheme=scheme,
        title=f"Decomposition of {subject}, in births per woman",
        note=f"{note} {glossary.RESIDUAL}",
        mart=mart,
        source=_contrasts(mart, f"{test} and scheme = '{scheme}'"),
        figures=_births("component", measure, names),
        subgroup="category" if comparison == "time" else "category || ' against ' || from_category",
        period="years" if comparison == "gap" else _PERIOD,
        period_heading="Year" if comparison == "gap" else "Period",
        period_order="[from_year, survey_year]",
    )


INDICES = JournalTable(
    name="indices",
    sheet="Indices",
    title="Indices of the proximate determinants of fertility",
    note="Cm marriage or sexual exposure, Cc contraception, Ca abortion, Ci postpartum infecundability, Cs sterility. "
    "An index of 1 has no effect.",
    mart="indices",
    source="from indices",
    figures=[
        *(column(index, index.title(), 3, SHARE) for index in glossary.INDICES),
        column("tfr_observed", "Observed TFR", 2, POSITIVE),
        column("tfr_predicted", "Predicted TFR", 2, POSITIVE),
        column("tf_implied", "Implied TF", 2, POSITIVE),
    ],
)
BIRTHS_AVERTED = JournalTable(
    name="births_averted",
    sheet="Births averted",
    title="Births per woman averted by each determinant",
    note="Total fecundity less the predicted TFR, shared out by the logarithms of the indices.",
    mart="inhibiting_effects",
    source="from inhibiting_effects",
    figures=_births("determinant", "births_averted", list(glossary.DETERMINANTS), POSITIVE),
)
VERDICT = worded("verdict", glossary.VERDICTS)
CONCLUSIONS = JournalTable(
    name="conclusions",
    sheet="Conclusions",
    scheme="log_mean",
    title="Which parts of the change in the TFR hold, in births per woman",
    note="By the log mean. The range is over the assumptions that moved each part, each changed "
    "alone. A part depends on assumptions if one of these, or the residual, would reverse, halve or "
    "double it. The determinants' tests allow for their number, after Benjamini and Hochberg (1995).",
    mart="conclusions",
    source=_contrasts(
        "conclusions",
        "comparison = 'time' and (component != 'sterility' or verdict != 'not_measured')",
    ),
    entry=component_name("component"),
    entry_order=f"list_position({list(glossary.COMPONENTS)}, component)",
    figures=[
        spread(
            "births",
            "Change",
            2,
            "true",
            ("births", "births_se", MARK),
            p="p_value",
            ends=("lower_95", "upper_95"),
        ),
        bare("lowest", "Lowest", 2, "lowest"),
        bare("highest", "Highest", 2, "highest"),
        bare("tried", "Moved by", None, "replace(assumptions_tried, ',', ', ')"),
        bare("verdict", "Verdict", None, VERDICT),
        bare(
            "reason",
            "Reason",
            None,
            worded("reason", {key: own.label for key, own in glossary.GROUNDS.items()}),
        ),
    ],
    period=_PERIOD,
    period_heading="Period",
    period_order="[from_year, survey_year]",
    stub="Component",
)
SENSITIVITY = JournalTable(
    name="sensitivity",
    sheet="Sensitivity",
    title="The indices under other assumptions",
    note="Each row changes one assumption of the method.",
    mart="sensitivity",
    source="from sensitivity where choice != 'interview'",
    entry=f"{worded('assumption', glossary.ASSUMPTIONS)} || ': ' || {worded('choice', glossary.CHOICES)}",
    entry_order=f"[list_position({list(glossary.ASSUMPTIONS)}, assumption), "
    f"list_position({list(glossary.CHOICES)}, choice)]",
    figures=[
        *(bare(index, index.title(), 3, index) for index in glossary.INDICES),
        bare("tfr_predicted", "Predicted TFR", 2, "tfr_predicted"),
    ],
    stub="Assumption",
)
COMPOSITION = JournalTable(
    name="composition",
    sheet="Composition",
    title="Change in the national TFR from who the women are and from change within groups",
    note="In births per woman, after Kitagawa (1955). Each dimension splits the whole change.",
    mart="composition",
    source=f"""
        select * replace (
            if(category_code is null, {worded("category", glossary.TOTALS)}, category) as category,
            coalesce(category_code, 1e9 + (category = 'all')::integer) as category_code
        )
        from ({with_earlier("composition")})
    """,
    figures=[
        column("composition_births", "Composition", 2),
        column("rate_births", "Within groups", 2),
    ],
    method="null",
    period=_PERIOD,
    period_heading="Period",
    period_order="[from_year, survey_year]",
)
