"""Choosing a language, and a made-up one that shows any English that bypasses the catalogue."""

import re
import shutil
import string
from contextlib import closing

import openpyxl
import pytest
from babel.messages import Catalog, pofile

from proxfert.publish import catalogues
from proxfert.publish.compose.methods import _REFERENCES
from proxfert.publish.words import english
from tests.outputs import every_kind, matrix, reading
from tests.support import query, refused, run

GREEK = "αβψδεφγηιξκλμνοπϊρστθωςχυζ"
TO_GREEK = str.maketrans(string.ascii_letters, GREEK + GREEK.upper())
# Symbols and formats; and names that the user typed, or that a survey has for itself.
THEIRS = [
    "Cm Cc Ca Ci Cs ln exp SVG PNG",
    "dash_nagdeve_2020 regions.geojson by_faith sfaith",
    "ZZ PE ML GH, The DHS Program, INEI",
    "Encuesta Demográfica y de Salud Familiar (ENDES), Instituto Nacional de Estadística e Informática",
]


def made_up(text):
    return re.sub(
        r"\{\w+\}|[^{]+", lambda p: p[0] if p[0][0] == "{" else p[0].translate(TO_GREEK), text
    )


@pytest.fixture
def greek_letters(tmp_path, monkeypatch):
    """One file adds it. Under Greek's code, countries and lists have no Latin letters either."""
    catalog = Catalog("el", fuzzy=False)
    for key, text in english().items():
        own = made_up(text) if isinstance(text, str) else tuple(map(made_up, text))
        catalog.add(text, own, context=key)
    with (tmp_path / "el.po").open("wb") as file:
        pofile.write_po(file, catalog)
    monkeypatch.setattr(catalogues, "LOCALE", tmp_path)


def latin(text):
    return set(re.findall(r"[a-z]{2,}", text.lower()))


@pytest.mark.parametrize("name", ["complete", "peru", "one_round", "table", "blanked"])
def test_no_english_bypasses_the_catalogue(name, greek_letters, kinds, tab, here):
    made = matrix.make(name, "el", kinds, tab, here)
    page, _ = tab
    page.evaluate("document.querySelector('#record').remove()")  # It has the settings, as typed.
    texts = [page.inner_text("body"), page.title()]
    texts += page.eval_on_selector_all("[aria-label]", "all => all.map(one => one.ariaLabel)")
    texts += page.locator("option, svg text").all_text_contents()
    with closing(openpyxl.load_workbook(here / "tables.xlsx", read_only=True)) as book:
        texts += book.sheetnames
    for path in here.glob("figures/*.svg"):
        texts += re.findall(r">([^<]+)</t", path.read_text(encoding="utf-8"))
    for output in made.outputs.values():
        record = tuple(made.said(f"record.{kind}") for kind in ("version", "setting", "file"))
        texts += [
            one for one in output.paragraphs if not one.startswith(record) and record[2] not in one
        ]
        texts += [f"{one.caption} {one.note} {one.lines}" for one in output.tables]
        texts += [caption for caption, _ in output.charts]
    text = "\n".join(texts).replace("\\u", " ").replace("\\x", " ")
    for reference in _REFERENCES.values():
        text = text.replace(reference, "")
    labels = query(
        kinds.path,
        "select distinct category from marts.subgroups anti join seeds.categories using (dimension, category) "
        "where dimension != 'total'",
    ).category
    theirs = latin(" ".join([*labels, *every_kind.REGIONS, *matrix.KINDS, *THEIRS]))
    found = (
        re.search(rf"(?i).{{0,30}}(?<![a-z]){one}(?![a-z]).{{0,30}}", text)
        for one in latin(text) - theirs
    )
    assert not (left := "\n".join(one[0] for one in found)), left


def test_the_setting_builds_nothing_and_the_option_overrides_it(mixed, here):
    shutil.copy(mixed.path, here)
    settings = mixed.path.with_name("proxfert.yml").read_text(encoding="utf-8")
    (here / "proxfert.yml").write_text(settings, encoding="utf-8")
    run("build")
    (here / "proxfert.yml").write_text(f"language: FR\n{settings}", encoding="utf-8")
    export = ("export", "--format", "docx", "--table", "indices", "--country", "Tanzanie")
    assert "changed" not in run(*export, "--out", "fr.docx").stderr
    run(*export, "--out", "es.docx", "--language", "es")
    assert "Building" not in run("build").stderr
    french, spanish = (reading.word(f"{name}.docx").tables[0] for name in ("fr", "es"))
    assert "Tanzanie" in french.caption and "Ensemble des femmes" in french.cells
    assert "determinantes próximos" in spanish.caption

    run("export", "--format", "csv", "--table", "surveys", "--out", "data")
    assert "Tanzania" in (here / "data" / "surveys.csv").read_text(encoding="utf-8")
    (here / "proxfert.yml").write_text("language: French")
    assert "no language 'French'. Choose from: en, es, fr" in refused("build")
