"""Sentences for the screen and the report: what fertility is, why it changed, and which parts of that hold."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from duckdb import DuckDBPyConnection

from proxfert.publish import glossary, methods_text, selection

_KEY = "comparison, from_survey_id, to_survey_id, dimension, from_category, to_category, method"
_DOUBTS = (
    "abortion_sources_differ",
    "abortion_rate_assumed_equal",
    "postpartum_sources_differ",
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
    """Each change over time that passes a test, with its sentences. Verdicts are those of the log mean."""
    options = {
        row["method"]: row for row in selection.rows(connection, f"from {schema}method_options")
    }
    query = f"""
        select
            {_KEY}, scheme, own.country, own.from_year, own.survey_year, from_tfr, to_tfr, own.reliability, own.flags,
            list((component, own.births, own.births_se, verdict, lowest, highest, judged.flags)) as parts
        from (from {schema}decomposition where {test}) as own
        left join (select {_KEY}, component, verdict, lowest, highest, flags from {schema}conclusions) as judged
            using ({_KEY}, component)
        where comparison = 'time' and own.births is not null and from_tfr + to_tfr is not null
        group by all order by own.country, to_survey_id, from_survey_id
    """
    for row in selection.rows(connection, query):
        yield row, _explained(row, options[row["method"]])


def levels(connection: DuckDBPyConnection) -> Iterator[tuple[dict[str, Any], str]]:
    """Each subgroup and method, with sentences on its TFR and on what holds it down."""
    query = """
        select
            survey_id, dimension, category, method, model, tfr_observed, tfr_observed_se, tfr_predicted, tf,
            flags, averted,
            (select amount from warehouse.seeds.constants where name = 'predicted_tfr_tolerance') as tolerance
        from indices
        join (
            select
                survey_id, dimension, category, method,
                list((determinant, births_averted, births_averted_se) order by births_averted desc) as averted
            from inhibiting_effects group by all
        ) using (survey_id, dimension, category, method)
    """
    for row in selection.rows(connection, query):
        yield row, " ".join(_level(row))


def _level(row: dict[str, Any]) -> Iterator[str]:
    observed, predicted = row["tfr_observed"], row["tfr_predicted"]
    if "suppressed" in row["flags"]:
        yield f"No figures are shown. {glossary.FLAGS['suppressed']}"
        return
    if observed is not None:
        margin = glossary.Z_95 * (row["tfr_observed_se"] or 0)
        interval = f" (95% interval {observed - margin:.2f} to {observed + margin:.2f})" * bool(
            margin
        )
        yield f"The TFR is {observed:.2f} births per woman{interval}."
    if predicted is None:
        yield "Some of the model's inputs are missing, so it gives no prediction."
        return
    yield f"The model predicts a TFR of {predicted:.2f}, down from a total fecundity of {row['tf']:g}."
    if observed and abs(predicted / observed - 1) > row["tolerance"]:
        yield "That is far from the observed TFR, so this method fits poorly here."
    names = glossary.component_names(row["model"])
    if ranked := [part for part in row["averted"] if round(part[1] or 0, 2)]:
        parts = "; ".join(f"{names[name].lower()} {births:.2f}" for name, births, _ in ranked)
        yield f"Births averted per woman, largest first: {parts}."
    if ranked[1:] and ranked[0][1] - ranked[1][1] < glossary.Z_95 * sum(
        se or 0 for *_, se in ranked[:2]
    ):
        yield "The intervals of the first two overlap, so their order is uncertain."


def _explained(row: dict[str, Any], options: methods_text.Options) -> str:
    parts = {part[0]: _Part(*part) for part in row["parts"]}
    if row["scheme"] != glossary.USUAL_SCHEME:
        parts = {name: replace(part, lowest=None, highest=None) for name, part in parts.items()}
    flags, total = row["flags"].split(","), parts["total"]
    change = round(100 * total.births)
    subject = "the predicted TFR" if "predicted_tfr_used" in flags else "the TFR"
    levels = f"from {row['from_tfr']:.2f} to {row['to_tfr']:.2f}"
    if change == 0:
        what = f"stayed at {row['to_tfr']:.2f}"
    elif total.is_chance:
        what = f"went {levels}, which is within sampling error of no change"
    else:
        what = f"{'fell' if change < 0 else 'rose'} by {abs(change) / 100:.2f}, {levels}"
    names = glossary.component_names(options["model"])
    moving = [
        parts[name]
        for name in glossary.DETERMINANTS
        if name in parts and abs(parts[name].births) > 1e-9
    ]
    moving.sort(key=lambda part: -abs(part.births))
    left_over = total.births - sum(part.births for part in moving)
    hundredths = rounded_to_total([100 * p.births for p in moving] + [100 * left_over], change)
    labels = [names[part.name].lower() for part in moving] + ["unexplained"]
    split = ", ".join(
        f"{label} {_signed(own / 100)}" for label, own in zip(labels, hundredths, strict=True)
    )
    said = [f"{subject} {what}"]
    if moving or change:
        said[0] += f": {split} births per woman, by {methods_text.name_of(options)}"
        said[0] += " and the scheme of Bongaarts and Potter" * (
            row["scheme"] != glossary.USUAL_SCHEME
        )
    said += [_verdicts(moving, names, flags)] if moving else []
    notes = [glossary.FLAGS[flag] for flag in _DOUBTS if flag in flags]
    notes += ["The comparison rests on too few women to rely on."] * (row["reliability"] == "low")
    return " ".join([*(f"{sentence}." for sentence in said if sentence), *notes])


def _verdicts(parts: Sequence[_Part], names: dict[str, str], flags: list[str]) -> str:
    alike = defaultdict(list)
    for part in parts:
        alike[_verdict(part)].append(names[part.name].lower())
    clauses = [
        f"{in_words(own)} {plural if own[1:] else verb} {rest}"
        for (verb, plural, rest), own in alike.items()
    ]
    clauses += ["abortion was not measured"] * ("abortion_not_measured" in flags)
    text = "; ".join(clauses)
    if any(part.se is None for part in parts):
        text += ". There are no standard errors, so any of this may be chance"
    return text[0].upper() + text[1:]


def _verdict(part: _Part) -> tuple[str, str, str]:
    """A verb, its plural and the rest. With no other assumption to try, nothing is said to hold."""
    if "abortion_from_tfr" in (part.flags or ""):
        return "is", "", "worked out from the TFR, and so cannot explain it"
    if part.is_chance:
        return "is", "are", "within sampling error"
    if part.verdict == "depends_on_assumptions":
        span = (
            "" if part.lowest is None else f" ({_signed(part.lowest)} to {_signed(part.highest)})"
        )
        return "depends", "depend", f"on the assumptions{span}"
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
