"""Results in words: what fertility is, and why it differs. The verdicts and reasons are those of the marts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from proxfert.publish.compose import notes
from proxfert.publish.compose.notes import Style
from proxfert.publish.exhibits.base import (
    COMPONENTS,
    DETERMINANTS,
    EFFECTS,
    KEYS,
    compared,
    completed,
    in_order,
)
from proxfert.publish.shared import Row, Shared
from proxfert.publish.voice import Voice

# A determinant of any other status but `measured` is part of what is unexplained.
_ACCOUNTED_FOR = ("not_in_model", "from_tfr", "no_effect")


def levels(shared: Shared, test: str = "true") -> Iterator[list[Row]]:
    """For each domain and method, a row for each determinant, the largest first."""
    source = f"""
        select effects.*, -births_averted as place, columns('^(tfr_.*|tf|fits)$')
        from ({EFFECTS}) as effects join indices using (survey_id, dimension, category_code, method)
    """
    return grouped(shared, f"from ({source}) where {test}")


def comparisons(shared: Shared, kind: str, test: str = "true") -> Iterator[list[Row]]:
    """For each change over time, or each gap, a row for each component."""
    source = f"""
        select *, list_position({COMPONENTS}, component) as place from ({compared("conclusions", kind, test)})
        join (
            select distinct survey_id, from_survey_id as earlier, dimension, category, method, from_tfr, to_tfr
            from ({compared("decomposition", kind, f"component = 'total' and {test}")})
        ) using (survey_id, dimension, category, method)
        where earlier is not distinct from from_survey_id
    """
    return grouped(shared, source)


def smoothed(shared: Shared) -> Iterator[list[Row]]:
    """For each small area, its TFR and its prevalence."""
    return grouped(
        shared,
        "select *, (measure != 'tfr')::int as place from small_areas where measure in ('tfr', 'cpr_married')",
    )


def grouped(shared: Shared, source: str) -> Iterator[list[Row]]:
    """A query's rows, by what they are of."""
    rows = in_order(shared, completed(source))
    return (list(own) for _, own in groupby(rows, key=lambda row: [row[key] for key in KEYS]))


def longest(groups: Sequence[list[Row]], say: Voice) -> list[Row]:
    """Of a country's changes, that over the longest span. One that has a figure, and stays at home, goes first."""

    def merit(rows: list[Row]) -> tuple[bool, bool, int, int]:
        one, other = (say.surveys[rows[-1][key]] for key in ("from_survey_id", "survey_id"))
        span = other["survey_year"] - one["survey_year"]
        return (
            one["series"] == other["series"],
            rows[-1]["births"] is not None,
            span,
            other["place"],
        )

    return max(groups, key=merit)


def on_level(rows: Sequence[Row], say: Voice, style: Style, *, gives_averted: bool) -> list[str]:
    """The TFR, what the model makes of it, and what it lacks."""
    row, number = rows[0], say.words.number
    if row["flags"] == "suppressed" or style.hides(row["reliability"]):
        return [say("absent.blank")]
    said = []
    if row["tfr_observed"] is not None:
        said += [say("level.tfr", row, tfr=number(row["tfr_observed"], 2))]
        said += _interval(say, row, "tfr_observed_lower", "tfr_observed_upper", "")
    said += notes.on_missing(say, row, notes.statuses(row))
    if row["tfr_predicted"] is None:
        said.append(say("level.no_prediction", row))
    else:
        said.append(say("level.predicted", row, tfr=number(row["tfr_predicted"], 2)))
        said += [say("level.misfit")] * (row["fits"] is False)
        said += [
            say(f"averts.{own['determinant']}", row, births=number(own["births_averted"], 2))
            for own in rows
            if gives_averted
            and own["status"] == "measured"
            and round(own["births_averted"] or 0, 2)
        ]
    return said + notes.on_flags(say, row, ()) + say.maybe(f"caveat.{row['reliability']}")


def on_smoothed(rows: Sequence[Row], say: Voice) -> list[str]:
    """Each with its interval, and what smoothing does."""
    said = []
    for row in (row for row in rows if row["estimate"] is not None):
        scale, decimals = (1, 2) if row["measure"] == "tfr" else (100, 1)
        figures = {
            key: say.words.number(scale * row[key], decimals)
            for key in ("estimate", "lower_95", "upper_95")
        }
        said.append(say(f"smoothed.{row['measure']}", **figures))
    return [*said, *notes.on_flags(say, rows[0], ()), say("smoothed.others_own")] * bool(said)


def on_comparison(
    rows: Sequence[Row], say: Voice, style: Style, *, gives_parts: bool = True
) -> list[str]:
    """A part has a single figure only if it holds, and a range if it depends on assumptions."""
    parts = {row["component"]: row for row in rows}
    total, residual = parts["total"], parts["residual"]
    kind = "gap" if total["from_category"] else "change"
    if total["flags"] == "suppressed" or style.hides(total["reliability"]):
        return [say("absent.blank")]
    if total["births"] is None:
        return [say(f"{kind}.none"), *notes.on_flags(say, total, ())]
    lacking = notes.statuses(total)
    unseen = [name for name, status in lacking.items() if status not in _ACCOUNTED_FOR]
    # Without contraception, nothing that follows can be taken at its face.
    first = {name: lacking.pop(name) for name in ["contraception"] if name in lacking}
    said = [*notes.on_missing(say, total, first), *on_total(total, kind, say)]
    if gives_parts and residual["is_most_of_total"]:
        births = say.words.number(residual["births"], 2, "+")
        said.append(say(f"{kind}.unexplained", births=births))
        said.append(
            say.effects("behind.missing", unseen, total) if unseen else say("behind.nothing")
        )
    if gives_parts:
        said += _on_parts([parts[name] for name in DETERMINANTS], kind, say)
    said += notes.on_missing(say, total, lacking)
    said += notes.on_flags(
        say, total | {"flags": total["flags"].replace("predicted_tfr_used", "")}, ()
    )
    return said + say.maybe(f"caveat.{total['reliability']}")


def terms_of(rows: Sequence[Row], say: Voice) -> list[str]:
    """The meaning of the terms that `on_comparison` may have used."""
    used = [row for row in rows if row["status"] == "measured"]
    names = [row["component"] for row in used] + [f"verdict.{row['verdict']}" for row in used]
    return [text for name in dict.fromkeys(names) for text in say.maybe(f"term.{name}", rows[0])]


def _interval(say: Voice, row: Row, low: str, high: str, sign: str) -> list[str]:
    if row[low] is None or row[low] == row[high]:
        return []
    ends = {
        name: say.words.number(row[key], 2, sign) for name, key in (("low", low), ("high", high))
    }
    return [say("interval", **ends)]


def on_total(total: Row, kind: str, say: Voice) -> list[str]:
    """The two TFRs, and their difference."""
    number, births = say.words.number, round(total["births"], 2)
    before, after = (round(total[key], 2) for key in ("from_tfr", "to_tfr"))
    way = "fell" if births < 0 else "rose"
    if kind == "gap" or before == after or total["verdict"] == "within_sampling_error":
        way = "both"
    basis = "predicted" if "predicted_tfr_used" in total["flags"] else "observed"
    said = [say(f"{kind}.{way}.{basis}", total, before=number(before, 2), after=number(after, 2))]
    is_rough = round(after - before, 2) != births
    said.append(say(f"{kind}.size{'.rounded' * is_rough}", births=number(births, 2, "+")))
    said += _interval(say, total, "lower_95", "upper_95", "+")
    return said + say.maybe(f"{kind}.{total['reason']}")


def _on_parts(parts: Sequence[Row], kind: str, say: Voice) -> list[str]:
    number, said, alike = say.words.number, [], defaultdict(list)
    given = [part for part in parts if part["status"] == "measured"]
    for part in sorted(
        given, key=lambda part: -round(abs(part["births"]), 2) * (part["verdict"] == "holds")
    ):
        name, births = part["component"], part["births"]
        if part["verdict"] == "holds":
            way = "lowered" if births < 0 else "raised"
            said.append(say(f"{kind}.{way}.{name}", part, births=number(abs(births), 2)))
        elif part["reason"] == "variation":
            ends = {end: number(part[end], 2, "+") for end in ("lowest", "highest")}
            tried = say.listed("assumption", part["assumptions_tried"].split(","))
            said.append(say.effects("part.variation", [name], part, assumptions=tried, **ends))
        else:
            alike[part["reason"]].append(name)
    return said + [say.effects(f"part.{reason}", own, parts[0]) for reason, own in alike.items()]


def warnings(shared: Shared, say: Voice) -> list[tuple[Row, str]]:
    """The findings that concern a reader, each with its sentence."""
    rows = shared.rows(
        "from data_quality where severity = 'warning' and detail is not null order by all"
    )
    return [
        (row, text)
        for row in rows
        if row["survey_id"]
        for text in say.maybe(f"finding.{row['check']}", row)
    ]
