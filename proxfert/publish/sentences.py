"""Why fertility changed, and which parts of that hold, in a few sentences. The screen and the report share them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from duckdb import DuckDBPyConnection

from proxfert.publish import glossary, methods_text, selection

_KEY = "comparison, from_survey_id, to_survey_id, dimension, from_category, to_category, method"
_DOUBTS = (
    "borders_may_differ",
    "selected_on_marriage",
    "abortion_sources_differ",
    "postpartum_sources_differ",
)
_NO_VERDICTS = (
    "select *, null as lowest, null as highest, null as verdict from {}decomposition limit 0"
)


@dataclass(frozen=True)
class _Part:
    name: str
    births: float
    se: float | None
    verdict: str | None
    lowest: float | None
    highest: float | None
    flags: str | None

    @property
    def is_chance(self) -> bool:
        return self.se is not None and abs(self.births) <= glossary.Z_95 * self.se


def changes(
    connection: DuckDBPyConnection, test: str, schema: str = ""
) -> Iterator[tuple[dict[str, Any], str]]:
    """Each change over time that passes a test, with its sentences. They take the log mean."""
    has_verdicts = selection.has(connection, "conclusions")
    verdicts = f"from {schema}conclusions" if has_verdicts else _NO_VERDICTS.format(schema)
    options = {
        row["method"]: row for row in selection.rows(connection, f"from {schema}method_options")
    }
    query = f"""
        select
            {_KEY}, own.country, own.from_year, own.survey_year, from_tfr, to_tfr, own.reliability, own.flags,
            list((component, own.births, own.births_se, verdict, lowest, highest, judged.flags)) as parts
        from (from {schema}decomposition where scheme = 'log_mean' and ({test})) as own
        left join (select {_KEY}, component, verdict, lowest, highest, flags from ({verdicts})) as judged
            using ({_KEY}, component)
        where comparison = 'time' and own.births is not null and from_tfr + to_tfr is not null
        group by all order by own.country, to_survey_id, from_survey_id
    """
    for row in selection.rows(connection, query):
        yield row, _explained(row, options[row["method"]])


def _explained(row: dict[str, Any], options: methods_text.Options) -> str:
    parts = {part[0]: _Part(*part) for part in row["parts"]}
    flags, total = row["flags"].split(","), parts["total"]
    start, end = (round(100 * row[name]) for name in ("from_tfr", "to_tfr"))
    subject = "the predicted TFR" if "predicted_tfr_used" in flags else "the TFR"
    levels = f"from {start / 100:.2f} to {end / 100:.2f}"
    if start == end:
        what = f"stayed at {end / 100:.2f}"
    elif total.is_chance:
        what = f"went {levels}, which is within sampling error of no change"
    else:
        what = f"{'fell' if end < start else 'rose'} by {abs(end - start) / 100:.2f}, {levels}"
    names = glossary.component_names(options["model"])
    if "abortion_rate_assumed_equal" in flags:
        names["abortion"] = "The formula for abortion"
    moving = [
        parts[name]
        for name in glossary.DETERMINANTS
        if name in parts and abs(parts[name].births) > 1e-9
    ]
    moving.sort(key=lambda part: -abs(part.births))
    left_over = total.births - sum(part.births for part in moving)
    hundredths = rounded_to_total([100 * p.births for p in moving] + [100 * left_over], end - start)
    labels = [names[part.name].lower() for part in moving] + ["unexplained"]
    split = ", ".join(
        f"{label} {_signed(own / 100)}" for label, own in zip(labels, hundredths, strict=True)
    )
    said = [f"{subject} {what}"]
    if moving or start != end:
        said[0] += f": {split} births per woman, by {methods_text.name_of(options)}"
    said += [_verdicts(moving, names, flags)] if moving else []
    notes = [glossary.FLAGS[flag] for flag in _DOUBTS if flag in flags]
    notes += ["The comparison rests on too few women to rely on."] * (row["reliability"] == "low")
    return " ".join([*(f"{sentence}." for sentence in said if sentence), *notes])


def _verdicts(parts: Sequence[_Part], names: dict[str, str], flags: list[str]) -> str:
    alike = defaultdict(list)
    for part in parts:
        alike[_verdict(part, flags)].append(names[part.name].lower())
    clauses = [
        f"{in_words(own)} {plural if own[1:] else verb} {rest}"
        for (verb, plural, rest), own in alike.items()
    ]
    clauses += ["abortion was not measured"] * ("abortion_not_measured" in flags)
    text = "; ".join(clauses)
    if any(part.se is None for part in parts):
        text += ". There are no standard errors, so any of this may be chance"
    return text[0].upper() + text[1:]


def _verdict(part: _Part, flags: list[str]) -> tuple[str, str, str]:
    """A verb, its plural and the rest. With no other assumption to try, nothing is said to hold."""
    if part.name == "abortion" and "abortion_rate_assumed_equal" in flags:
        return "shows", "", "no change in abortion, whose rate was assumed to be the same"
    if "abortion_from_tfr" in (part.flags or ""):
        return "is", "", "worked out from the TFR, and so cannot explain it"
    if part.is_chance:
        return "is", "are", "within sampling error"
    if part.verdict == "depends_on_assumptions":
        span = f"{_signed(part.lowest)} to {_signed(part.highest)}"
        return "depends", "depend", f"on the assumptions ({span})"
    if part.verdict == "holds" and "not_varied" not in (part.flags or ""):
        return "holds", "hold", "under every assumption tried"
    return "was", "were", "not tried under other assumptions"


def in_words(names: Sequence[str]) -> str:
    """A list, with `and` before its last."""
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def rounded_to_total(figures: Sequence[float], total: int) -> list[int]:
    """Whole numbers that add up to a total. Those that were nearest to the other side give way."""
    whole = [round(figure) for figure in figures]
    while missing := total - sum(whole):
        step = 1 if missing > 0 else -1
        whole[max(range(len(whole)), key=lambda at: step * (figures[at] - whole[at]))] += step
    return whole


def _signed(births: float | None) -> str:
    return f"{births:+z.2f}"
