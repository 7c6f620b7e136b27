"""The report's sections. Each shows charts and tables that the exports have too."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from proxfert.publish import charts, glossary
from proxfert.publish.charts.shapes import Chart
from proxfert.publish.tables import planning, results, women
from proxfert.publish.tables.layout import JournalTable

_NO_CHANGE = "There is no change to explain, since {subgroup} cannot be compared with another survey by this method."
_NATIONAL = "It is for all women, since {}."


@dataclass(frozen=True)
class Section:
    """A closed section opens on a click. `absent` says why it is empty; without that, it is then left out.

    `national` says why it does not follow the subgroup. Of several charts, the reader chooses one.
    """

    id: str
    title: str
    charts: Sequence[Chart] = ()
    tables: Sequence[JournalTable] = ()
    absent: str = ""
    national: str = ""
    is_open: bool = False
    is_of_pair: bool = False


def _by_both_schemes(comparison: str) -> list[JournalTable]:
    return [results.decomposition(comparison, scheme) for scheme in glossary.SCHEMES]


_METHODS = replace(
    results.INDICES,
    method="null",
    entry="(select name from method_names where key = method)",
    stub="Method",
)
PARTS = {
    "Why fertility changed": (
        Section(
            "conclusions",
            "Which conclusions hold",
            [charts.CONCLUSIONS],
            [results.CONCLUSIONS],
            "There are no verdicts for {subgroup}. They need two surveys, and the log mean.",
            is_open=True,
            is_of_pair=True,
        ),
        Section(
            "change",
            "Change by subgroup",
            [charts.CHANGE],
            _by_both_schemes("time"),
            _NO_CHANGE,
            is_open=True,
            is_of_pair=True,
        ),
        Section(
            "waterfall",
            "From one TFR to the next",
            [charts.WATERFALL],
            absent=_NO_CHANGE,
            is_of_pair=True,
        ),
        Section(
            "composition",
            "Who the women are, or change within groups",
            [charts.COMPOSITION],
            [results.COMPOSITION],
            is_of_pair=True,
        ),
        Section(
            "trends",
            "Trends",
            [charts.TRENDS],
            absent="There is no trend, since no other survey has {subgroup}.",
        ),
        Section(
            "countries",
            "All countries",
            [charts.COUNTRIES],
            national=_NATIONAL.format("subgroups differ between countries"),
        ),
    ),
    "What holds fertility down": (
        Section("indices", "Indices", [charts.INDICES], [results.INDICES], is_open=True),
        Section(
            "stack",
            "Births averted",
            [charts.BIRTHS_AVERTED],
            [results.BIRTHS_AVERTED],
            "There is no prediction to draw, since some of the model's inputs are missing.",
        ),
        Section("map", "Map", charts.MAPS, national="It shows every region.", is_open=True),
        Section(
            "gaps",
            "Gaps between subgroups",
            [charts.GAP],
            _by_both_schemes("gap"),
            "There is no chart for {subgroup}. "
            "Choose a subgroup other than the reference, against which the gaps are measured.",
        ),
        Section(
            "gap-changes", "Changes in gaps", tables=_by_both_schemes("gap_change"), is_of_pair=True
        ),
    ),
    "What could be": (
        Section(
            "plans",
            "Plans",
            tables=[planning.PLANS],
            national="A plan has its own subgroups, and takes the 1978 model.",
            is_open=True,
        ),
        Section("targets", "Targets", tables=[planning.TARGETS]),
        Section("scenarios", "Scenarios", tables=[planning.SCENARIOS]),
    ),
    "The women": (
        Section(
            "women",
            "Marriage, contraception and need",
            tables=[women.WOMEN, women.NEED, women.INDICATORS_OF_ONE],
        ),
        Section("mix", "Method mix", [charts.METHOD_MIX], [women.METHOD_MIX_OF_ONE]),
        Section(
            "discontinuation",
            "Discontinuation",
            tables=[women.DISCONTINUATION, women.EFFECTIVENESS],
            national=_NATIONAL.format("subgroups have too few episodes of use"),
        ),
        Section(
            "ages",
            "Fertility by age",
            [charts.ASFR],
            absent="There are no rates by age for {subgroup}.",
        ),
    ),
    "How far to trust it": (
        Section(
            "sensitivity", "Other assumptions and methods", tables=[results.SENSITIVITY, _METHODS]
        ),
        Section(
            "past",
            "Birth histories",
            [charts.PAST_FERTILITY],
            national=_NATIONAL.format("single years need many births"),
        ),
    ),
}
