"""The methods section. It describes what was done for the surveys and tables at hand, and nothing else."""

import tomllib
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from proxfert.publish.compose import equations, notes, settings
from proxfert.publish.document import Block, Equation, Text
from proxfert.publish.exhibits.base import EXPLAINED, INDICES
from proxfert.publish.exhibits.results import ASSUMPTIONS, SENSITIVITY
from proxfert.publish.shared import Row, Shared
from proxfert.publish.voice import Voice

Said = Iterator[str | Equation]

_REFERENCES = tomllib.loads(Path(__file__).with_name("references.toml").read_text("utf-8"))
_MOST_SURVEYS_NAMED = 8
# The paragraphs that follow the data and the indices, each of some messages of the catalogue.
_TOPICS = (
    ("averted", "decomposition", "change", "gaps", "gap_changes", "composition"),
    ("sensitivity",),
    ("verdicts",),
    ("ages", "orders", "family_building"),
    ("women", "need", "past_fertility", "discontinuation", "effectiveness"),
    ("small_areas",),
    ("scenarios", "targets", "plans", "area_plans"),
)
_NOT_OF_ALL = {"orders", "family_building", "small_areas", "area_plans"}


class Methods:
    """It reads once what was done, and can then describe any part of that."""

    def __init__(self, shared: Shared, say: Voice) -> None:
        self._say, self._settings = say, settings.Described(shared, say)
        self._keeps_small_cells = shared.choice.keeps_small_cells
        given = ", ".join(f"count({name}) > 0 as {name}" for name in (*INDICES, "u", "i", "tar"))
        self._done = shared.rows(f"""
            select
                survey_id, method, abortion_source, postpartum_source, {given}, count(tfr_observed) > 0 as tfr,
                count(tfr_predicted) > 0 as is_predicted, any_value(flags) filter (where dimension = 'total') as flags
            from ({EXPLAINED}) where flags != 'suppressed' group by all order by all
        """)
        self._has_topic = shared.rows("""
            select survey_id, if(indicator = 'tfr_order_1', 'orders', 'family_building') as topic
            from indicators
            where indicator in ('tfr_order_1', 'starting_age', 'spacing_months') and estimate is not null
            union select survey_id, 'small_areas' from small_areas
            union select survey_id, 'area_plans' from plans where contains(flags, 'smoothed')
        """)
        self._tried = shared.rows(f"""
            select distinct survey_id, method, place, assumption, choice, {SENSITIVITY.entry} as entry,
                assumption = 'abortion' and contains(flags, 'abortion_modelled') as is_published
            from ({SENSITIVITY.source})
            join (select method, effectiveness, postpartum from method_options) using (method)
            join (select survey_id, dimension, category, method, abortion_source from indices)
                using (survey_id, dimension, category, method)
            where flags not like 'suppressed%' and choice != case assumption
                when 'effectiveness' then effectiveness when 'postpartum' then postpartum
                when 'abortion' then abortion_source else method
            end
            order by place, choice
        """)

    def describe(
        self,
        results: Collection[tuple[str, str]],
        dimensions: Sequence[str],
        topics: Collection[str],
        schemes: Sequence[str],
    ) -> tuple[list[Block], list[Block]]:
        """The section and its references, for some pairs of a survey and a method."""
        say = self._say
        say.cited.clear()
        done = [row for row in self._done if (row["survey_id"], row["method"]) in results]
        surveys = notes.surveys_of(say, ({"survey_id": key} for key, _ in results))
        paragraphs = [self._data(surveys, done), self._settings.subgroups(surveys, dimensions)]
        for method in sorted({row["method"] for row in done}) * ("indices" in topics):
            paragraphs.append(self._indices([row for row in done if row["method"] == method]))
        tried = [row for row in self._tried if (row["survey_id"], row["method"]) in results]
        paragraphs.append(self._errors(surveys))
        ids = {survey["survey_id"] for survey in surveys}
        has = {row["topic"] for row in self._has_topic if row["survey_id"] in ids}
        topics = {*topics} - (_NOT_OF_ALL - has)
        topics |= {"small_areas"} if "area_plans" in topics else set()
        for group in _TOPICS:
            said = (self._topic(name, surveys, schemes, tried) for name in group if name in topics)
            paragraphs.append(chain.from_iterable(said))
        blocks = [block for paragraph in paragraphs for block in _joined(paragraph)]
        works = sorted({_REFERENCES[work] for work in say.cited})
        return blocks, [Text("body", work) for work in works]

    def _with_equation(self, key: str, row: Row | None = None, **given: Any) -> Said:
        yield self._say(f"methods.{key}", row, **given)
        yield from equations.after(key, self._say)

    def _data(self, surveys: Sequence[Row], done: Sequence[Row]) -> Said:
        say, number = self._say, self._say.words.number
        of_women = [survey for survey in surveys if survey["source"] == "microdata"]
        if len(of_women) > _MOST_SURVEYS_NAMED:
            women = number(sum(survey["women"] for survey in of_women))
            yield say("methods.surveys", surveys=len(of_women), women=women)
        else:
            yield from (on_sample(say, survey) for survey in of_women)
        yield from notes.on_sources(say, surveys)
        yield from notes.on_women(say, of_women)
        if of_women:
            yield say("methods.weighted")
            yield from [say("methods.ever_married")] * any(
                s["is_ever_married_sample"] for s in of_women
            )
        if any(row["tfr"] and say.surveys[row["survey_id"]] in of_women for row in done):
            yield say("methods.rates", next(iter(say.methods.values())))
        if len(of_women) < len(surveys):
            yield say("methods.tables")

    def _indices(self, done: Sequence[Row]) -> Said:
        """One method. Of a published table, only what was worked out from its inputs is described."""
        say, options = self._say, self._say.methods[done[0]["method"]]
        model = options["model"]
        of_women = [row for row in done if say.surveys[row["survey_id"]]["source"] == "microdata"]
        yield say(f"methods.{options['kind']}", options, model=say.cite(model))
        product = "product" if options["sterility"] == "none" else "product_with_sterility"
        yield from self._with_equation(product, options)
        yield from notes.by_survey(
            say,
            {
                r["survey_id"]: notes.on_missing(say, r, notes.statuses(r))
                for r in done
                if r["flags"]
            },
        )
        yield from [say("methods.no_prediction")] * (not any(row["is_predicted"] for row in done))
        if any(row["cm"] for row in of_women):
            yield from self._exposure(options)
        if any(row["cc"] for row in of_women) or any(row["cc"] and row["u"] for row in done):
            yield from self._contraception(options, bool(of_women))
        # A study's table gives the Ca that its own method made.
        own = options["abortion"] if options["abortion"] in ("residual", "westoff") else "given"
        sources = sorted(
            {r["abortion_source"].replace("given", own) for r in done if r["ca"]} - {"given"}
        )
        if any(row["ca"] and row["tar"] for row in done):
            yield from self._with_equation(f"abortion.{model}")
        for source in sources:
            is_early = source == "last_termination" and options["termination_under_months"]
            share = say.words.number(100 * (options["termination_share"] or 0))
            yield from self._with_equation(
                f"rate.{source}{'.early' * bool(is_early)}", options, percent=share
            )
        if "supplied" in sources:
            yield from self._settings.abortion_rates({row["survey_id"] for row in done})
        if any(row["ci"] and row["i"] for row in done):
            yield from self._postpartum(options, done, bool(of_women))
        if options["sterility"] != "none" and any(row["cs"] for row in of_women):
            yield say(f"methods.sterility.{options['sterility']}")

    def _exposure(self, options: Row) -> Said:
        model = options["model"]
        if model == "stover_1998":
            yield self._say(f"methods.active.{options['population']}")
            return
        yield from self._with_equation(f"exposure.{model}")
        if model == "bongaarts_2015":
            yield self._say(
                f"methods.exposed{'.amenorrheic' * bool(options['exposes_amenorrheic'])}"
            )
        elif options["adjusts_teenagers"]:
            yield self._say("methods.teenagers")

    def _contraception(self, options: Row, is_of_women: bool) -> Said:
        say, model = self._say, options["model"]
        yield from self._with_equation(f"contraception.{model}")
        if not is_of_women:
            return
        if model == "stover_1998":
            yield say(f"methods.users.{options['population']}")
        if model != "bongaarts_1978":
            yield from say.maybe(f"methods.overlap.{options['overlap']}")
        if model == "bongaarts_2015":
            yield from self._settings.by_age(options)
        if options["effectiveness"] == "measured":
            yield from self._with_equation("effectiveness")
        else:
            yield from self._settings.effectiveness(options["effectiveness"])

    def _postpartum(self, options: Row, done: Sequence[Row], is_of_women: bool) -> Said:
        is_mix = options["postpartum"] == "breastfeeding_mix"
        yield from self._with_equation("postpartum_mix" if is_mix else "postpartum")
        sources = {row["postpartum_source"].partition("_to_")[0] for row in done if row["ci"]}
        for source in sorted(
            {"breastfeeding" if "breast" in one else one for one in sources} - {"given"}
        ):
            yield from self._with_equation(f"months.{source}")
        if is_of_women:
            yield self._say("methods.current_status")

    def _errors(self, surveys: Sequence[Row]) -> Said:
        for kind in sorted({survey["standard_errors"] for survey in surveys} - {None}):
            yield self._say(f"methods.errors.{kind}")
            yield self._say("methods.intervals")
        if not self._keeps_small_cells:
            yield self._say("methods.rounded")

    def _topic(
        self, topic: str, surveys: Sequence[Row], schemes: Sequence[str], tried: Sequence[Row]
    ) -> Said:
        say = self._say
        has_errors = any(survey["standard_errors"] for survey in surveys)
        if topic == "decomposition":
            for scheme in schemes:
                yield from self._with_equation(f"scheme.{scheme}")
                yield say(f"methods.rest.{scheme}")
        elif topic == "sensitivity":
            choices = defaultdict(list)
            for row in tried:
                choices[row["assumption"]].append(say(row["entry"], row))
            yield from [say("methods.sensitivity")] * bool(choices)
            for name in (name for name in ASSUMPTIONS if name in choices):
                yield say(
                    f"methods.tried.{name}",
                    choices=say.words.listed([*dict.fromkeys(choices[name])]),
                )
            if any(row["is_published"] for row in tried):
                yield say("methods.tried.published")
        else:
            yield from self._with_equation(topic)
            yield from say.maybe(f"methods.{topic}.{'errors' if has_errors else 'no_errors'}")
            yield from say.maybe(f"methods.{topic}.end")
        if topic == "scenarios":
            yield from self._settings.scenarios()


def on_sample(say: Voice, survey: Row) -> str:
    """How many women a survey has."""
    counts = {name: say.words.number(survey[name] or 0) for name in ("women", "clusters")}
    kind = "ever_married" if survey["is_ever_married_sample"] else "all"
    return say(f"sample.{kind}{'.clusters' * ((survey['clusters'] or 0) > 1)}", survey, **counts)


def _joined(said: Iterable[str | Equation]) -> Iterator[Block]:
    """Sentences run on as a paragraph, up to an equation."""
    run: list[str] = []
    for one in (*said, None):
        if isinstance(one, str):
            run.append(one)
            continue
        if run:
            yield Text("body", " ".join(run))
        if one:
            yield one
        run = []
