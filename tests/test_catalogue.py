"""The catalogue has a message for every code that the marts can give."""

import re

import pytest
from babel.messages import pofile

from proxfert.project import Project
from proxfert.publish.catalogues import LOCALE, languages
from proxfert.publish.compose.methods import _REFERENCES
from proxfert.publish.exhibits import lists, planning, results, women
from proxfert.publish.words import Words, decimals_of_error, english

SEED = Project().seed
TRANSLATED = languages()[1:]


def test_every_verdict_method_contraceptive_and_column_has_its_words():
    tables = (*lists.TABLES, results.METHODS, women.INDICATORS, women.EVERY_METHOD, planning.BRIEF)
    reasons = [row for row in SEED("verdicts") if row["verdict"] != "not_measured"]
    failed = {row["reason"] for row in reasons if row["verdict"] != "holds"}
    wanted = {
        *(f"{kind}verdict.{row['verdict']}" for row in reasons for kind in ("", "term.")),
        *(f"reason.{reason}" for reason in failed),
        *(f"part.{reason}" for reason in failed - {"birth_histories_disagree"}),
        *(f"work.{row['method']}" for row in SEED("methods")),
        *(f"category.{row['dimension']}.{row['category']}" for row in SEED("categories")),
        *(f"choice.effectiveness.{row['table_name']}" for row in SEED("effectiveness")),
        *(f"column.{column.name}" for table in tables for column in table.columns),
        *(one.message("title") for one in (*tables, *lists.CHARTS)),
    }
    assert wanted - english().keys() == set()
    assert {key[5:] for key in english() if key.startswith("work.")} == _REFERENCES.keys()


def test_no_threshold_of_the_seeds_is_typed_into_a_mark():
    marks = [text for key, text in english().items() if key.startswith("mark.")]
    assert marks and not re.search(r"\d", " ".join(marks))


def test_the_catalogue_has_the_indicators_as_the_seed_has_them():
    for row in SEED("indicator_list"):
        keys = {"label": f"indicator.{row['indicator']}"}
        for column, key in (keys | {c: f"{c}.{row[c]}" for c in ("unit", "base")}).items():
            last = ["", *re.findall(r"\d+", row[column])][-1]
            assert english()[key].format(last=last) == row[column]


@pytest.mark.parametrize("language", TRANSLATED)
def test_every_message_is_translated_with_the_same_places(language):
    def places(text):
        assert not re.search("[{}]", re.sub(r"\{\w+(:[^{}|]*\|[^{}|]*)?\}", "", text)), text
        return set(re.findall(r"\{(\w+)", text))

    with (LOCALE / f"{language}.po").open("rb") as file:
        own = {one.context: one for one in pofile.read_po(file) if one.context}
    # The screen is in English, as the commands are.
    wanted = {key: text for key, text in english().items() if not key.startswith("screen.")}
    assert {key: one.id for key, one in own.items()} == wanted
    for key, one in own.items():
        texts, sources = (one.string, one.id) if one.pluralizable else ([one.string], [one.id])
        assert all(texts) and not one.fuzzy, key
        assert [places(texts[0]), places(texts[-1])] == [places(sources[0]), places(sources[-1])], (
            key
        )


@pytest.mark.parametrize("language", languages())
def test_sheets_and_countries_have_names_of_their_own(language):
    words = Words(language)
    sheets = {text: words.template(key) for key, text in english().items() if ".sheet" in key}
    assert len({name.lower() for name in sheets.values()}) == len(sheets)
    assert all(re.fullmatch(r"[^][:*?/\\]{1,31}", name) for name in sheets.values())
    countries = SEED("countries")
    names = {words.country(r["country"], r["country_code"], r["iso_code"]) for r in countries}
    assert len(names) == len(countries)


def test_french_and_spanish_have_their_own_signs_and_singulars():
    french, spanish = Words("fr"), Words("es")
    assert french.number(-12345.6, 1) == "−12\N{NARROW NO-BREAK SPACE}345,6"
    assert spanish.number(-12345.6, 1) == "−12.345,6"
    figures = (0.5, 1, -1.99, 2, 1000)
    assert [n for n in figures if french.is_singular(french.number(n))] == [0.5, 1, -1.99]
    assert [n for n in figures if spanish.is_singular(spanish.number(n))] == [1]
    assert french.country("Peru", "PE", "PER") == "Pérou"


def test_numbers_have_a_true_minus_and_a_zero_has_no_sign():
    number = Words().number
    assert [number(-0.004, 2, "+"), number(0.5, 2, "+"), number(-1234.5, 1)] == [
        "0.00",
        "+0.50",
        "−1,234.5",
    ]
    assert [decimals_of_error(se) for se in (0.0055, 0.01, 0.99, 12.0, 4900.0, 1e-17)] == [
        4,
        3,
        2,
        0,
        0,
        None,
    ]
