"""The constants and settings that a referee needs to repeat the work, in words."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from proxfert.publish.shared import Row, Shared
from proxfert.publish.voice import Voice

_CHANGES = (
    *("cpr_percent", "unmet_need_met_percent", "effectiveness"),
    *("insusceptibility_months", "tar"),
)
_LISTS = ("abortion_rates", "region_crosswalk", "groups", "dimensions", "scenarios")


class Described:
    """Those of the last build."""

    def __init__(self, shared: Shared, say: Voice) -> None:
        self._say = say
        self._set = {name: shared.setting(name) for name in _LISTS}
        self._ages = shared.rows("from seeds.age_groups order by age")
        self._effectiveness = shared.rows("""
            select table_name, code, contraceptive, effectiveness from (
                from seeds.effectiveness union all by name
                select unnest(effectiveness, max_depth := 2) from meta.settings
            ) left join (select code, contraceptive from seeds.contraceptives) using (code)
            order by code
        """)

    def effectiveness(self, table: str) -> Iterator[str]:
        """A table's source and its values."""
        say = self._say
        yield from say.maybe(f"methods.effectiveness_table.{table}") or [
            say("methods.effectiveness_table.own")
        ]
        rows = [row for row in self._effectiveness if row["table_name"] == table]
        values = [
            say(
                "name.value",
                name=self._contraceptive(row),
                value=say.words.number(row["effectiveness"]),
            )
            for row in rows
        ]
        yield say("methods.effectiveness_values", values=say.words.joined(values))

    def _contraceptive(self, row: Row) -> str:
        if row["contraceptive"]:
            return self._say(f"column.contraceptive.{row['contraceptive']}")
        return self._say("name.coded_method" if row["code"] else "name.any_other_method", row)

    def by_age(self, options: Row) -> Iterator[str]:
        """The constants of the 2015 model."""
        say = self._say

        def listed(values: Sequence[float]) -> str:
            join = say.words.joined if say.words.decimal_mark == "," else say.words.listed
            return join([say.words.number(value) for value in values])

        own = options["fecundity_adjustment"]
        adjustments = own.split(",") if own else [row["fecundity_adjustment"] for row in self._ages]
        yield say("methods.adjustments", values=listed([*map(float, adjustments)]))
        weights = listed([row["fecundity_per_1000"] for row in self._ages])
        yield say(f"methods.weights.{options['age_weights']}", values=weights)

    def abortion_rates(self, surveys: Collection[str]) -> Iterator[str]:
        """Those that the user supplied."""
        for rate in (rate for rate in self._set["abortion_rates"] if rate["survey_id"] in surveys):
            whose = "subgroup" if rate["category"] and rate["dimension"] != "total" else "nation"
            yield self._say(f"methods.supplied.{whose}", rate)
            yield self._say(
                "methods.supplied.source" if rate["source"] else "methods.supplied.no_source", rate
            )
            for end in ("low", "high"):
                yield from [self._say(f"methods.supplied.{end}", rate)] * (rate[end] is not None)

    def subgroups(self, surveys: Sequence[Row], dimensions: Sequence[str]) -> Iterator[str]:
        """How each dimension is defined."""
        say = self._say
        if not (surveys := [survey for survey in surveys if survey["source"] == "microdata"]):
            return
        yield from (text for name in dimensions for text in say.maybe(f"methods.dimension.{name}"))
        for entry in self._set["region_crosswalk"] * ("region" in dimensions):
            for place in dict.fromkeys(
                say(
                    "name.country_years" if one["survey_id"] == entry["place"] else "name.series",
                    one,
                )
                for one in surveys
                if entry["place"] in (one["survey_id"], one["country"], one["country_code"])
            ):
                yield say("methods.crosswalk", entry, where=place)
        for own in (own for own in self._set["dimensions"] if own["dimension"] in dimensions):
            if own["boundaries"]:
                yield say("methods.from_boundaries", own, file=Path(own["boundaries"]).name)
                continue
            if not own["variable"]:
                one, other = (say.dimension(own[f"{key}_crossed"]) for key in ("first", "second"))
                yield say("methods.crossed", own, one=one, other=other)
                continue
            yield say("methods.own_dimension", own)
            groups = defaultdict(list)
            for row in self._set["groups"]:
                if row["dimension"] == own["dimension"]:
                    groups[row["category"]].append(row["member"] or say("name.all_others"))
            for name, members in groups.items():
                yield say("methods.group", name=name, members=say.words.listed(members))

    def scenarios(self) -> Iterator[str]:
        """What each changes."""
        for own in self._set["scenarios"]:
            yield from on_scenario(self._say, own)


def on_scenario(say: Voice, own: Row) -> list[str]:
    """A sentence for each thing that a scenario changes."""
    name = own["scenario"].replace("_", " ")
    said = [say(f"scenario.{key}", own, name=name) for key in _CHANGES if own[key] is not None]
    if own["mix"]:
        said.append(say("scenario.mix", name=name, mix=mix_in_words(say, own["mix"])))
    if own["like_dimension"]:
        like = {"dimension": own["like_dimension"], "category": own["like_category"]}
        said.append(say.effects("scenario.like", own["like_determinants"], like, name=name))
    return said


def mix_in_words(say: Voice, mix: Sequence[Row]) -> str:
    """The percent of each contraceptive."""
    names = (say(f"column.contraceptive.{part['contraceptive']}") for part in mix)
    return say.words.joined(
        [say("name.percent", part, name=name) for part, name in zip(mix, names, strict=True)]
    )
