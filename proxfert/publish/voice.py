"""Says the catalogue's messages of rows of the marts, and names what the rows are of."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from proxfert.publish.shared import Row, Shared
from proxfert.publish.words import Words

DIMENSIONS = ["total", "residence", "region", "education", "wealth_quintile", "asset_tercile"]
SURVEY_ORDER = "source, collection, country, survey_year, survey_id"
# A translation may write {tfr:enfant|enfants}, for the form that goes with that figure.
_AGREEING = re.compile(r"\{(\w+):([^{}|]*)\|([^{}|]*)\}")
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]")


class Voice:
    """A message's places are filled by name: with what is given, a name made from the row, a column of the row,
    a constant of the seeds, or a citation. `cited` gathers the works that have been cited.
    """

    def __init__(self, shared: Shared, words: Words) -> None:
        self.words = words
        self.cited: set[str] = set()
        self.methods = {row["method"]: row for row in shared.rows("from method_options")}
        self.constants = {row["name"]: row["amount"] for row in shared.rows("from seeds.constants")}
        self.subjects = {row["code"]: row["subject"] for row in shared.rows("from seeds.subjects")}
        self._labels = {
            row["dimension"]: row["dimension_label"]
            for row in shared.rows("select distinct dimension, dimension_label from subgroups")
        }
        self._bases = {r["indicator"]: r["base"] for r in shared.rows("from seeds.indicator_list")}
        countries = {row["country"]: row for row in shared.rows("from seeds.countries")}
        surveys = shared.rows(f"from surveys order by {SURVEY_ORDER}")
        self.surveys = {survey["survey_id"]: survey for survey in surveys}
        for place, survey in enumerate(surveys):
            survey["country"] = self._country(survey["country"], countries)
            for name in ("title", "publisher"):
                survey[name] = next(iter(self.maybe(f"survey.{survey[name]}")), survey[name])
            is_table = survey["source"] == "summary"
            survey["series"] = self("name.table", survey) if is_table else survey["country"]
            survey["place"] = place
        # Two files of one country and year, such as a state's and the nation's, are told apart by their ids.
        alike = Counter((survey["series"], survey["label"]) for survey in surveys)
        for survey in surveys:
            is_alone = alike[survey["series"], survey["label"]] == 1
            survey["years"] = survey["label"] if is_alone else self("name.survey", survey)

    def _country(self, name: str, known: Mapping[str, Row]) -> str:
        """An area in brackets stays as it is, and so does a country that we do not know."""
        bare = name if name in known else name.partition(" (")[0]
        if (row := known.get(bare)) is None:
            return name
        return self.words.country(bare, row["country_code"], row["iso_code"]) + name[len(bare) :]

    def __call__(self, key: str, row: Row | None = None, /, **given: Any) -> str:
        """A message. A place named `count` chooses its plural."""
        row = row or {}
        template = self.words.template(self.key(key, row), given.get("count", 1))
        places = _Places(self, row, given)
        if "|" in template:
            is_singular = self.words.is_singular
            template = _AGREEING.sub(
                lambda forms: forms[2 if is_singular(str(places[forms[1]])) else 3], template
            )
        return template.format_map(places)

    def key(self, key: str, row: Row) -> str:
        """In the 1978 model, exposure is marriage."""
        if key.endswith(".exposure") and row.get("method"):
            is_marriage = self.methods[row["method"]]["model"] == "bongaarts_1978"
            return key.removesuffix("exposure") + ("marriage" if is_marriage else "sex")
        return key

    def maybe(self, key: str, row: Row | None = None, /, **given: Any) -> list[str]:
        """The message, if the catalogue has one."""
        return [self(key, row, **given)] if self.key(key, row or {}) in self.words else []

    def listed(self, prefix: str, codes: Sequence[str], row: Row | None = None) -> str:
        """The names of some codes, as a list."""
        return self.words.listed([self(f"{prefix}.{code}", row) for code in codes])

    def effects(self, key: str, determinants: Sequence[str], row: Row, **given: Any) -> str:
        """A sentence on the effects of one determinant or several."""
        names = self.listed("of", determinants, row)
        return self(key, row, determinants=names, count=len(determinants), **given)

    def dimensions(self) -> list[str]:
        """The usual ones first."""
        own = sorted(self._labels.keys() - DIMENSIONS)
        return [name for name in DIMENSIONS if name in self._labels] + own

    def dimension(self, name: str) -> str:
        """As it stands within a sentence."""
        usual = self.maybe(f"dimension.{name}")
        return self._labels.get(name) or (usual[0] if usual else name.replace("_", " "))

    def subgroup(self, row: Row, column: str = "category") -> str:
        """A survey's labels, and the user's, stay as they are."""
        if row.get("pool"):
            return self(f"pool.{row['pool']}")
        usual = self.maybe(f"category.{row['dimension']}.{row[column]}")
        return usual[0] if usual else capital(_CONTROLS.sub(" ", row[column]))

    def whose(self, row: Row) -> str:
        """A subgroup, with its dimension."""
        return capital(self("name.subgroup" if row["dimension"] == "total" else "name.whose", row))

    def method(self, name: str) -> str:
        """A preset is named for its study."""
        if self.methods[name]["kind"] == "own":
            return self("name.own_method", name=name.replace("_", " "))
        return self.cite(name)

    def of_indicator(self, row: Row, column: str) -> str:
        """Its label, unit or base. The last number in one is the survey's own."""
        key = {
            "label": f"indicator.{row['indicator']}",
            "unit": f"unit.{row['unit']}",
            "base": f"base.{self._bases[row['indicator']]}",
        }[column]
        return self(key, last=["", *re.findall(r"\d+", row[column])][-1])

    def cite(self, work: str) -> str:
        """A study, by its authors and year."""
        self.cited.add(work)
        return self(f"work.{work}")

    def period(self, row: Row) -> str:
        """The years of a row's survey, or of the two that it compares."""
        if not row.get("from_survey_id"):
            return str(self.surveys[row["survey_id"]]["years"])
        one, other = (self.surveys[row[key]]["country"] for key in ("from_survey_id", "survey_id"))
        return self("name.span" if one == other else "name.span_abroad", row)


class _Places(dict[str, Any]):
    def __init__(self, say: Voice, row: Row, given: Mapping[str, Any]) -> None:
        super().__init__(given)
        self._say, self._row = say, row

    def __missing__(self, name: str) -> str:
        say, row = self._say, self._row
        match name:
            case "subgroup":
                return say.subgroup(row)
            case "reference":
                return say.subgroup(row, "from_category")
            case "dimension":
                return say.dimension(row["dimension"])
            case "method":
                return say.method(row["method"])
            case "period":
                return say.period(row)
            case "label" | "unit" | "base" if "indicator" in row:
                return say.of_indicator(row, name)
            case "years" | "country" | "series":
                return str(say.surveys[row["survey_id"]][name])
            case "earlier_years" | "earlier_country":
                return str(say.surveys[row["from_survey_id"]][name.removeprefix("earlier_")])
        if name not in row and name not in say.constants:
            return say.cite(name)
        value = row[name] if name in row else say.constants[name]
        return say.words.number(value) if isinstance(value, float) else str(value)


def capital(text: str) -> str:
    """With its first letter a capital, and the others as they are."""
    return text[:1].upper() + text[1:]
