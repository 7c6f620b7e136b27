"""Each table, defined once for the report, the workbook, Word and LaTeX."""

from dataclasses import replace

from duckdb import DuckDBPyConnection

from proxfert.publish import glossary
from proxfert.publish.selection import Choice
from proxfert.publish.tables import planning, results, women
from proxfert.publish.tables.layout import JournalTable

_COMPARISONS = ("time", "gap", "gap_change")
_OF_CHANGE = (results.CONCLUSIONS, results.SENSITIVITY, results.COMPOSITION)
_OF_CALENDAR = (women.DISCONTINUATION, women.EFFECTIVENESS, women.PAST_FERTILITY)
_OF_PLANS = (planning.TARGETS, planning.PLANS, planning.PLAN_YEARS)


def for_paper(connection: DuckDBPyConnection, choice: Choice) -> list[JournalTable]:
    """Those that fit a page, by one scheme."""
    scheme, indices = choice.scheme or glossary.USUAL_SCHEME, results.INDICES
    tables = [
        women.WOMEN,
        *women.commonest_methods(connection),
        women.NEED,
        replace(indices, figures=[one for one in indices.figures if one.name != "tf_implied"]),
        results.BIRTHS_AVERTED,
        *(results.decomposition(kind, scheme) for kind in _COMPARISONS),
        *(*_OF_CHANGE, *_OF_CALENDAR),
        *planning.scenarios_side_by_side(connection),
        *_OF_PLANS,
    ]
    return [
        one for one in tables if choice.wants(one.name, one.mart) and one.scheme in (None, scheme)
    ]


def for_workbook(choice: Choice) -> list[JournalTable]:
    """All in full, and by both schemes unless one was chosen."""
    schemes = [choice.scheme] if choice.scheme else list(glossary.SCHEMES)
    tables = [
        *(results.INDICES, results.BIRTHS_AVERTED),
        *(results.decomposition(kind, scheme) for kind in _COMPARISONS[:2] for scheme in schemes),
        *(women.ALL_INDICATORS, women.METHOD_MIX),
        *(results.decomposition("gap_change", scheme) for scheme in schemes),
        *(planning.SCENARIOS, *_OF_PLANS, *_OF_CHANGE, women.NEED, *_OF_CALENDAR),
    ]
    return [
        one for one in tables if choice.wants(one.name, one.mart) and one.scheme in (None, *schemes)
    ]
