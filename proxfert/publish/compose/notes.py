"""What is said under a table or a chart, and of whom it is. Each note is chosen by the rows above it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from proxfert.publish.exhibits.base import DETERMINANTS, INDICES
from proxfert.publish.shared import Row
from proxfert.publish.voice import Voice

BLANK, NONE = "*", "\N{EN DASH}"
SIGNS = {"caution": "†", "low": "‡"}
_MOST_NAMED = 6


@dataclass(frozen=True)
class Style:
    """As in DHS reports, or with a sign after the name; with intervals or standard errors, in a column each or not."""

    keeps_small_cells: bool
    is_as_dhs: bool = False
    shows_intervals: bool = False
    is_spread: bool = False

    def hides(self, reliability: str | None) -> bool:
        """DHS prints no figure that is unreliable."""
        return reliability == "suppressed" or (
            reliability == "low" and self.is_as_dhs and not self.keeps_small_cells
        )


def statuses(row: Row) -> dict[str, str]:
    """Why each determinant that a row lacks is missing."""
    found = dict(flag.split(".") for flag in (row["flags"] or "").split(",") if "." in flag)
    return {name: found[name] for name in DETERMINANTS if name in found}


def on_missing(say: Voice, row: Row, lacking: dict[str, str]) -> list[str]:
    """A status has a sentence for each determinant, or one for several. One with neither goes without saying."""
    said, alike = [], defaultdict(list)
    for determinant, status in lacking.items():
        if own := say.maybe(f"status.{status}.{determinant}", row):
            said += own
        elif f"status.{status}" in say.words:
            alike[status].append(determinant)
    return said + [say.effects(f"status.{status}", own, row) for status, own in alike.items()]


def on_flags(say: Voice, row: Row, shown: Collection[str | None]) -> list[str]:
    """A flag about a determinant is noted only where that one is shown."""
    return [
        text
        for flag in sorted({*(row["flags"] or "").split(",")})
        if say.subjects.get(flag) not in DETERMINANTS or say.subjects[flag] in shown
        for text in say.maybe(f"flag.{flag}", row)
    ]


def of_rows(
    say: Voice,
    rows: Iterable[Row],
    subjects: Collection[str | None],
    shown: Collection[str | None],
    nil: Collection[str | None] = (),
) -> list[list[str]]:
    """For each row: which of the `subjects` it lacks and why, and its flags. Those in `nil` came to nothing."""
    known: dict[tuple[str, str], list[str]] = {}
    said = []
    for row in rows:
        if (key := (row["flags"], row["method"])) not in known:
            lacking = {name: "no_effect" for name in DETERMINANTS if name in nil} | statuses(row)
            lacking = {
                name: lacking[name] for name in DETERMINANTS if name in lacking.keys() & subjects
            }
            # An index that was capped at 1 has no column, and must not pass for one that was measured so.
            capped = {
                name for index, name in INDICES.items() if f"{index}_capped" in (row["flags"] or "")
            }
            noted = {*shown, *capped.intersection(nil)}
            known[key] = [*on_missing(say, row, lacking), *on_flags(say, row, noted)]
        said.append(known[key])
    return said


def split(notes: Sequence[Sequence[str]]) -> tuple[list[str], list[str]]:
    """Those of every row, and those of some."""
    every = [*dict.fromkeys(text for own in notes for text in own)]
    common = [text for text in every if all(text in own for own in notes)]
    return common, [text for text in every if text not in common]


def by_name(say: Voice, notes: dict[str, list[str]]) -> list[str]:
    """One that is not of all says whom it is of."""
    common, partial = split([*notes.values()])
    return common + [
        _of(say, text, [key for key in notes if text in notes[key]]) for text in partial
    ]


def by_survey(say: Voice, notes: dict[str, list[str]]) -> list[str]:
    """The same, by the surveys' ids. One that is of all a country's surveys names the country."""
    common, partial = split([*notes.values()])
    surveys = [say.surveys[key] for key in notes]
    key = "name.years" if len({one["series"] for one in surveys}) == 1 else "name.country_years"
    for text in partial:
        not_all = {one["series"] for one in surveys if text not in notes[one["survey_id"]]}
        names = dict.fromkeys(
            say(key, one) if one["series"] in not_all else one["series"]
            for one in surveys
            if text in notes[one["survey_id"]]
        )
        common.append(_of(say, text, [*names]))
    return common


def _of(say: Voice, note: str, names: Sequence[str]) -> str:
    key = "note.of_named" if len(names) <= _MOST_NAMED else "note.of_some"
    return say(key, names=say.words.listed(names), note=note)


def on_marks(
    say: Voice, marks: Collection[str | None], basis: str, rows: Sequence[Row]
) -> dict[str, str]:
    """What each reliability that is marked means."""
    if any("subsample_not_random" in (row["flags"] or "") for row in rows):
        basis = "subsample"
    if all("smoothed" in (row["flags"] or "") for row in rows):
        basis = "smoothed"
    found = {mark: say(f"mark.{mark}.{basis}") for mark in SIGNS if mark in marks}
    return found | ({"blank": say("mark.blank")} if "blank" in marks else {})


def why_absent(
    say: Voice, rows: Sequence[Row], subjects: Collection[str | None], is_blank: bool
) -> list[str]:
    """Why rows give nothing to show."""
    if is_blank:
        return [say("absent.blank")]
    return [*dict.fromkeys(text for own in of_rows(say, rows, subjects, ()) for text in own)]


def surveys_of(say: Voice, rows: Iterable[Row]) -> list[Row]:
    """Those that the rows rest on, in order."""
    ids = {row.get(key) for row in rows for key in ("survey_id", "from_survey_id")} - {None}
    return sorted((say.surveys[str(key)] for key in ids), key=lambda survey: survey["place"])


def place_of(say: Voice, rows: Sequence[Row], per: str) -> list[str]:
    """The country and years, where the rows have one country; and the subgroup, where they are of one."""
    said, first = [], rows[0]
    if len({say.surveys[row["survey_id"]]["series"] for row in rows}) == 1:
        spans = {(row["from_survey_id"], row["survey_id"]): row for row in rows}.values()
        periods = sorted(say.period(row) for row in spans)
        said.append(say("about.place", first, periods=say.words.listed(periods)))
    if per == "subgroup" and {row["subgroup"] for row in rows} == {first["subgroup"]} - {
        "total:total"
    }:
        said.append(say("about.subgroup", first))
    return said


def on_women(say: Voice, surveys: Sequence[Row]) -> list[str]:
    """The ages of the women, by survey where they differ."""
    return by_survey(
        say, {one["survey_id"]: [say("about.ages", one)] for one in surveys if one["oldest_age"]}
    )


def on_method(say: Voice, rows: Sequence[Row]) -> list[str]:
    """The method and the scheme, where the rows have one."""
    first = rows[0]
    said = [say("about.method", first)] if first["method"] else []
    said *= all(row["method"] == first["method"] for row in rows)
    return said + say.maybe(f"about.{first['scheme']}")


def on_sources(say: Voice, surveys: Iterable[Row]) -> list[str]:
    """Where the figures come from."""

    def kind(survey: Row) -> str:
        if survey["source"] == "summary":
            return "table"
        if survey["is_simulated"]:
            return "simulated"
        return "published" if survey["publisher"] else "named" if survey["title"] else "unnamed"

    return [*dict.fromkeys(say(f"source.{kind(survey)}", survey) for survey in surveys)]
