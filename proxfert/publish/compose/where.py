"""Where a change lay, in words: at which ages, and in starting, spacing or stopping. The marts have tested each."""

from collections.abc import Iterator, Sequence

from proxfert.publish.compose import sentences
from proxfert.publish.exhibits import births
from proxfert.publish.shared import Row, Shared
from proxfert.publish.voice import Voice


def changes(shared: Shared, test: str = "true") -> Iterator[list[Row]]:
    """For each change over time, the rows of marts.family_building, and then those of the age groups."""
    source = f"from ({births.FAMILY_BUILDING.source}) union all by name from ({births.AGE_CHANGE.source})"
    return sentences.grouped(
        shared, f"select * replace (coalesce(place, 0) as place) from ({source}) where {test}"
    )


def on_change(rows: Sequence[Row], say: Voice) -> list[str]:
    """Nothing is named that is within sampling error, or that rests on too few women."""
    sound = [row for row in rows if row["reliability"] != "low" and row["flags"] != "suppressed"]
    ages = [row for row in sound if row["age_group"]]
    is_whole = len(ages) == sum(bool(row["age_group"]) for row in rows)
    said = _on_ages(ages, say, is_whole=is_whole) if ages else []
    said += _on_building({row["indicator"]: row for row in sound if row["indicator"]}, say)
    is_thin = any(row["reliability"] == "caution" and row["is_significant"] for row in sound)
    return said + [say("caveat.caution")] * is_thin


def _on_ages(ages: Sequence[Row], say: Voice, *, is_whole: bool) -> list[str]:
    said = []
    if ages[0]["main_ages"]:
        said.append(say(f"where.most.{_way(sum(row['births'] for row in ages))}", ages[0]))
    for way in ("fell", "rose"):
        own = [
            row["age_group"] for row in ages if row["is_significant"] and _way(row["births"]) == way
        ]
        said += [say(f"where.ages.{way}", ages=say.words.listed(own))] * bool(own)
    is_tested = is_whole and all(row["births_se"] is not None for row in ages)
    return said + [say("where.no_age")] * (
        is_tested and not any(row["is_significant"] for row in ages)
    )


def _on_building(rows: dict[str, Row], say: Voice) -> list[str]:
    def ends(name: str, prefix: str, scale: int, decimals: int) -> dict[str, str]:
        sides = {"before": "from_estimate", "after": "to_estimate"}
        return {
            prefix + end: say.words.number(scale * rows[name][key], decimals)
            for end, key in sides.items()
        }

    said = []
    for name in ("starting_age", "spacing_months", "stopping"):
        if name in rows and rows[name]["is_significant"]:
            figures = (
                ends("no_next_birth_2_plus", "", 100, 1) | ends("no_next_birth_1", "first_", 100, 1)
                if name == "stopping"
                else ends(name, "", 1, 2)
            )
            said.append(say(f"where.{name}.{_way(rows[name]['change'])}", **figures))
    return said


def _way(change: float) -> str:
    return "fell" if change < 0 else "rose"
