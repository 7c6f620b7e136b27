"""Sentences for the screen and the report: what fertility is, why it changed, and which parts of that hold."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from duckdb import DuckDBPyConnection

from proxfert.publish import glossary, methods_text, selection
from proxfert.publish.tables.layout import POSITIVE, interval

_KEY = "comparison, from_survey_id, to_survey_id, dimension, from_category, to_category, method"
_DOUBTS = (
    "abortion_sources_differ",
    "abortion_rate_assumed_equal",
    "postpartum_sources_differ",
    "abortion_from_tfr",
)


@dataclass(frozen=True)
class _Part:
    name: str
    births: float | None
    reason: str
    lowest: float | None
    highest: float | None
    flags: str


def changes(
    connection: DuckDBPyConnection, test: str, schema: str = ""
) -> Iterator[tuple[dict[str, Any], str]]:
    """Each change over time that passes a test, with its sentences. Verdicts are those of marts.conclusions."""
    options = {
        row["method"]: row for row in selection.rows(connection, f"from {schema}method_options")
    }
    query = f"""
        select
            {_KEY}, scheme, own.country, own.from_year, own.survey_year, from_tfr, to_tfr, own.reliability, own.flags,
            list((component, own.births, reason, lowest, highest, judged.flags)) as parts
        from (from {schema}decomposition where {test}) as own
        join (select {_KEY}, component, reason, lowest, highest, flags from {schema}conclusions) as judged
            using ({_KEY}, component)
        where comparison = 'time' and from_tfr + to_tfr is not null
        group by all order by own.country, to_survey_id, from_survey_id
    """
    for row in selection.rows(connection, query):
        yield row, _explained(row, options[row["method"]])


def levels(connection: DuckDBPyConnection) -> Iterator[tuple[dict[str, Any], str]]:
    """Each subgroup and method, with sentences on its TFR and on what holds it down."""
    low, high = interval("tfr_observed", "nullif(tfr_observed_se, 0)", POSITIVE)
    lowest, highest = interval("births_averted", "births_averted_se")
    query = f"""
        select
            survey_id, dimension, category, method, model, tfr_observed, tfr_predicted, tf,
            {low} as low, {high} as high, flags, averted,
            (select amount from warehouse.seeds.constants where name = 'predicted_tfr_tolerance') as tolerance
        from indices
        join (
            select
                survey_id, dimension, category, method,
                list((determinant, births_averted, {lowest}, {highest}) order by births_averted desc) as averted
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
        ends = f" (95% interval {row['low']:.2f} to {row['high']:.2f})" if row["high"] else ""
        yield f"The TFR is {observed:.2f} births per woman{ends}."
    if predicted is None:
        yield "Some of the model's inputs are missing, so it gives no prediction."
        return
    yield f"The model predicts a TFR of {predicted:.2f}, down from a total fecundity of {row['tf']:g}."
    if observed and abs(predicted / observed - 1) > row["tolerance"]:
        yield "That is far from the observed TFR, so this method fits poorly here."
    names = glossary.component_names(row["model"])
    if ranked := [part for part in row["averted"] if round(part[1] or 0, 2)]:
        parts = "; ".join(f"{names[name].lower()} {births:.2f}" for name, births, *_ in ranked)
        yield f"Births averted per woman, largest first: {parts}."
    if ranked[1:] and None not in (*ranked[0], *ranked[1]) and ranked[0][2] < ranked[1][3]:
        yield "The intervals of the first two overlap, so their order is uncertain."


def _explained(row: dict[str, Any], options: methods_text.Options) -> str:
    parts = {part[0]: _Part(*part) for part in row["parts"]}
    flags, total = row["flags"].split(","), parts["total"]
    change = _hundredths(total.births or 0)
    subject = "the predicted TFR" if "predicted_tfr_used" in flags else "the TFR"
    levels = f"from {row['from_tfr']:.2f} to {row['to_tfr']:.2f}"
    if change == 0:
        what = f"stayed at {row['to_tfr']:.2f}"
    elif total.reason == "interval_holds_zero":
        what = f"went {levels}, which is within sampling error of no change"
    else:
        what = f"{'fell' if change < 0 else 'rose'} by {abs(change) / 100:.2f}, {levels}"
    names = {key: name.lower() for key, name in glossary.component_names(options["model"]).items()}
    births = {
        name: own for name in glossary.DETERMINANTS if abs(own := parts[name].births or 0) > 1e-9
    }
    moving = sorted(births, key=lambda name: -abs(births[name]))
    left_over = (total.births or 0) - sum(births.values())
    shown = {names[name]: births[name] for name in moving} | {"unexplained": left_over}
    split = ", ".join(f"{label} {_signed(own)}" for label, own in shown.items())
    is_usual = row["scheme"] == glossary.USUAL_SCHEME
    said = [f"{subject} {what}"]
    if moving or change:
        said[0] += f": {split} births per woman, by {methods_text.name_of(options)}"
        said[0] += " and the scheme of Bongaarts and Potter" * (not is_usual)
    if moving:
        verdicts = _verdicts([parts[name] for name in (*_unknown(parts, flags), *moving)], names)
        verdicts += _on_abortion(parts["abortion"], flags)
        said.append(
            verdicts[0].upper() + verdicts[1:] if is_usual else f"By the log mean, {verdicts}"
        )
    if total.reason == "birth_histories_disagree":
        said.append(f"The change itself is {glossary.GROUNDS[total.reason].rest}")
    raised = {*flags, *parts["abortion"].flags.split(",")}
    notes = [glossary.FLAGS[flag] for flag in _DOUBTS if flag in raised]
    if (
        any(parts[name].reason == "variation" for name in moving)
        and "no_standard_error" in total.flags
    ):
        notes.append("There are no standard errors, so any of this may be chance.")
    notes += ["The comparison rests on too few women to rely on."] * (row["reliability"] == "low")
    sums = {
        _hundredths(row["to_tfr"]) - _hundredths(row["from_tfr"]),
        sum(map(_hundredths, shown.values())),
    }
    notes += ["Figures are rounded, so they may not add up."] * (sums != {change})
    return " ".join([*(f"{sentence}." for sentence in said), *notes])


def _hundredths(births: float) -> int:
    return round(100 * round(births, 2))


def _unknown(parts: dict[str, _Part], flags: list[str]) -> list[str]:
    """The determinants that have no figure, unless a note says why."""
    noted = {flag.split("_")[0] for flag in _DOUBTS if flag in flags}
    return [
        name for name in glossary.DETERMINANTS if parts[name].births is None and name not in noted
    ]


def _verdicts(parts: Sequence[_Part], names: dict[str, str]) -> str:
    alike = defaultdict(list)
    for part in parts:
        ground = glossary.GROUNDS[part.reason]
        has_span = part.reason == "variation"
        span = f" ({_signed(part.lowest)} to {_signed(part.highest)})" if has_span else ""
        alike[ground.verbs, ground.rest + span].append(names[part.name])
    return "; ".join(
        f"{in_words(own)} {verbs[len(own) > 1]} {rest}" for (verbs, rest), own in alike.items()
    )


def _on_abortion(part: _Part, flags: list[str]) -> str:
    """Why a Ca of 1 on both sides explains nothing."""
    if part.births is None or "abortion_not_measured" not in flags:
        return ""
    if "reported_abortion_not_used" in flags:
        return "; this method does not use the reported abortions"
    return "; abortion was not measured"


def in_words(names: Sequence[str]) -> str:
    """A list, with `and` before its last."""
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _signed(births: float | None) -> str:
    return f"{births:+z.2f}"
