"""Every output, for every kind of input: what it says is so.

snapshots/ has the text, for a reviewer to read. A sentence stands there once, where it first appears.
When the text is meant to change, write them again, and read the difference: SNAPSHOTS=write make test
"""

import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import pytest

from proxfert import InputError, Warehouse
from proxfert.publish.choice import Choice
from proxfert.publish.compose import screen
from proxfert.publish.formats import latex, pictures
from proxfert.publish.shared import chosen
from proxfert.publish.words import Words
from proxfert.storage import connections
from tests.outputs import every_kind, reading
from tests.outputs.conftest import squares
from tests.outputs.reading import Output, Table
from tests.support import need

SNAPSHOTS = Path(__file__).with_name("snapshots")
WORDS = Words()
INDEX_OF = {"exposure": "Cm", "contraception": "Cc", "abortion": "Ca", "postpartum": "Ci"}


@dataclass(frozen=True)
class Kind:
    """`lacks` has the status of each determinant that its lead method has no effect for."""

    country: str
    method: str
    dimension: str
    lacks: dict
    data: str


UNMEASURED, UNUSED = {"abortion": "not_measured"}, {"abortion": "reported_not_used"}
SIMULATED = "Simulated women, under the name of a real country"
KINDS = {
    "complete": Kind(
        "DHS model survey",
        "stover_1998",
        "residence",
        UNMEASURED,
        "DHS's model survey, as three rounds",
    ),
    "peru": Kind(
        "Peru",
        "bongaarts_1978",
        "education",
        UNMEASURED | {"contraception": "not_measured"},
        "INEI's ENDES",
    ),
    "nsfg": Kind(
        "United States",
        "bongaarts_1978",
        "residence",
        UNUSED | {"postpartum": "not_measured"},
        "NCHS's NSFG",
    ),
    "ever_married": Kind("Bangladesh", "bongaarts_1978", "residence", UNUSED, SIMULATED),
    "mics": Kind("Tanzania", "bongaarts_1978", "residence", UNMEASURED, SIMULATED),
    # With a map in which every area is filled.
    "one_round": Kind("Mali", "stover_1998", "region", UNUSED, SIMULATED),
    "table": Kind(
        "India", "dash_nagdeve_2020", "total", {"abortion": "from_tfr"}, "Dash and Nagdeve (2020)"
    ),
    "blanked": Kind(
        "Ghana", "stover_1998", "region", UNMEASURED, "DHS's model survey, under another name"
    ),
}


def said(key):
    """A message's longest run of words."""
    return max(re.split(r"\{\w+\}", WORDS.template(key)), key=len).strip()


def on_screen(path, kind):
    choice = Choice([kind.country], [kind.method], keeps_small_cells=True)
    with connections.reading(path) as connection:
        summary = screen.compose(chosen(connection, choice, path))
    table = Table("Indices", [summary.header, *summary.rows], " ".join(summary.notes))
    return Output(summary.changes, [table])


@dataclass
class Made:
    name: str
    kind: Kind
    outputs: dict
    tex: Path


@pytest.fixture(scope="module", params=KINDS)
def made(request, kinds, tab, tmp_path_factory):
    name, kind, folder = request.param, KINDS[request.param], tmp_path_factory.mktemp(request.param)
    warehouse = Warehouse(kinds.path, say=lambda _: None)
    maps = [squares(folder / "regions.geojson", every_kind.REGIONS)] * (name == "one_round")
    of_country = {"countries": [kind.country], "boundaries": maps}

    def export(format_name, out, **more):
        return warehouse.export(
            format_name, folder / out, dimensions=[kind.dimension], **of_country, **more
        )

    page, faults = tab
    reading.visit(page, warehouse.report(folder / "report.html", **of_country))
    reading.choose(page, dimension=kind.dimension)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pictures, "_DOTS_PER_INCH", 36)
        outputs = {
            "screen": on_screen(kinds.path, kind),
            "word": reading.word(export("docx", "paper.docx", intervals=True)),
            "report": reading.report(page),
            "figures": reading.figures(export("figures", "figures")),
            "workbook": reading.workbook(export("xlsx", "tables.xlsx", methods=[kind.method])),
        }
    assert page.evaluate("document.documentElement.scrollHeight") < 30_000 and faults == []
    try:
        path = warehouse.export("brief", folder / "brief.docx", countries=[kind.country], plan=name)
        outputs["brief"] = reading.word(path)
    except InputError as error:
        assert name in ("peru", "table"), error
    return Made(name, kind, outputs, export("latex", "paper.tex", intervals=True))


def snapshot(made):
    lines, seen = [f"Data: {made.kind.data}. Any plan's population is made up."], set()

    def add(heading, own):
        if new := [line for line in dict.fromkeys(own) if line and line not in seen]:
            lines.extend([f"\n{heading}", *new])
        seen.update(own)

    for name, output in made.outputs.items():
        texts = [
            text
            for text in output.paragraphs
            if not re.search(r"SHA-256|\d\.\d\.\d|: [{\d\"]", text)
        ]
        add(f"# {name}", [one for text in texts for one in reading.sentences(text)])
        for table in output.tables:
            cells = [" | ".join(line) for line in table.lines[: 4 if name == "workbook" else 12]]
            add(f"## {name}: {table.caption}", [*cells, *reading.sentences(table.note)])
        for caption, _ in output.charts:
            add(f"## {name}: a chart", reading.sentences(caption))
    return "\n".join([*lines, ""])


def test_the_text_is_that_which_was_reviewed(made):
    path = SNAPSHOTS / f"{made.name}.txt"
    if os.environ.get("SNAPSHOTS") == "write":
        path.write_text(snapshot(made), encoding="utf-8")
    assert snapshot(made).splitlines() == path.read_text(encoding="utf-8").splitlines()


def test_each_determinant_is_given_or_named_as_missing(made):
    title, lacks = said("table.indices.title"), made.kind.lacks
    reasons = {name: said(f"status.{status}.{name}") for name, status in lacks.items()}
    given = {INDEX_OF[name] for name in INDEX_OF if lacks.get(name, "from_tfr") == "from_tfr"}
    for name, output in made.outputs.items():
        tables = [one for one in output.tables if one.caption.startswith(title) or name == "screen"]
        charts = [one for one in output.charts if one[0].startswith(title)]
        assert tables or charts or name == "brief"
        for table in tables:
            assert set(re.findall(r"C[mcai]\b", " ".join(table.lines[0]))) == given, name
        for note in (*(table.note for table in tables), *(caption for caption, _ in charts)):
            assert all(reason in note for reason in reasons.values()), name
        for determinant in INDEX_OF.keys() - {"exposure"}:
            if lacks.get(determinant) != "not_measured":
                assert said(f"status.not_measured.{determinant}") not in output.text, name


def test_the_methods_describe_no_index_that_is_missing(made):
    for name in ("word", "report", "workbook"):
        text = " ".join(made.outputs[name].paragraphs)
        model = "stover_1998" if made.kind.method == "stover_1998" else "bongaarts_1978"
        assert (said(f"methods.contraception.{model}") in text) == (
            made.name not in ("peru", "table")
        )
        assert (said("methods.postpartum") in text) == (made.name != "nsfg")
        assert (said("methods.intervals") in text) == (made.name != "table")


def figures_in(text):
    """Those with decimals or thousands, without their signs."""
    return set(re.findall(r"\d+(?:[.,\u202f]\d+)+", text))


def results_of(output):
    starts = [said(key) for key in ("level.tfr", "change.size", "gap.size")]
    return [text for text in output.paragraphs if any(start in text for start in starts)]


def test_a_figure_in_a_sentence_is_the_one_in_the_table(made):
    fecundity = {WORDS.number(15.3)}
    in_word = figures_in(
        " ".join(cell for one in made.outputs["word"].tables for cell in one.cells)
    )
    for name in ("word", "report"):
        output = made.outputs[name]
        printed = figures_in(" ".join(cell for table in output.tables for cell in table.cells))
        assert results_of(output)
        for text in results_of(output):
            # The page's tables have standard errors, and Word's the intervals.
            assert figures_in(text) - fecundity <= printed | in_word, name
            exact = " ".join(one for one in reading.sentences(text) if said("interval") not in one)
            assert figures_in(exact) - fecundity <= printed, name
    for change in made.outputs["screen"].paragraphs:  # It has every digit, and rounds once.
        assert any(change.endswith(text) for text in made.outputs["word"].paragraphs)
        assert any(change.endswith(text) for text in made.outputs["report"].paragraphs)
    if brief := made.outputs.get("brief"):
        whole = brief.tables[0].lines[-1]
        assert figures_in(" ".join(whole[:6])) <= figures_in(brief.paragraphs[1])


def test_a_note_speaks_of_errors_and_marks_only_where_there_are_some(made):
    signs = "*†‡–"
    for name, output in made.outputs.items():
        for table in output.tables if name != "screen" else ():
            cells, where = " ".join(table.cells), (name, table.caption)
            notes = [
                f"note.{kind}.{how}"
                for kind in ("errors", "intervals")
                for how in ("beside", "spread")
            ]
            has_errors = "[" in cells or WORDS.template("column.se") in table.lines[0]
            assert any(said(key) in table.note for key in notes) == has_errors, where
            for mark in (*signs, *(f"({letter})" for letter in "abcdefgh")):
                assert (f" {mark} " in f" {table.note}") == (mark in cells), (*where, mark)
            assert ("( )" in table.note) == any(re.match(r"\(−?\d", one) for one in table.cells), (
                where
            )
            has_range = WORDS.template("column.tried") in table.lines[0]
            assert (said("term.lowest") in table.note) == has_range, where
            columns = [*zip(*(line for line in table.lines if line[1:]), strict=True), [""]]
            for (heading, *own), beside in pairwise(columns):
                is_telling = beside[0] == WORDS.template("column.se") or heading == WORDS.template(
                    "column.highest"
                )
                assert is_telling or re.search(r"[^-–*0.,() ]", "".join(own)), (*where, heading)
        for caption, rows in output.charts:
            if rows is not None:
                for column, key in (
                    ("lower_95", "note.intervals.drawn"),
                    ("lowest", "note.ranges"),
                ):
                    has = column in rows and rows[column].notna().any()
                    assert (said(key) in caption) == has, (name, caption)


def test_no_reader_sees_a_code(made):
    for name in made.outputs.keys() - {"screen", "workbook"}:
        output = made.outputs[name]
        text = f"{output.text} {' '.join(cell for one in output.tables for cell in one.cells)}"
        text = text.replace("dash_nagdeve_2020", "")  # The name of the user's file.
        assert not re.findall(r"\w+_\w+|[{}]|\b(?:None|null|nan|undefined)\b", text), name


def test_latex_has_words_sentences_and_cells_and_they_fit(made):
    need(shutil.which("pdflatex"), "pdflatex")
    tex, word = made.tex.read_text(encoding="utf-8"), made.outputs["word"]
    texts = [*word.paragraphs, *(one.note for one in word.tables), *(one for one, _ in word.charts)]
    assert [text for text in texts if latex.escaped(text) not in tex] == []
    assert figures_in(" ".join(cell for one in word.tables for cell in one.cells)) <= figures_in(
        tex
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", made.tex.name]
    done = subprocess.run(
        command, cwd=made.tex.parent, capture_output=True, text=True, errors="replace"
    )
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout[-1500:]


def test_a_paper_is_short(made):
    word = made.outputs["word"]
    assert 3 <= len(word.tables) <= 8 and 2 <= len(word.charts) <= 6
    titles = [table.caption for table in word.tables]
    assert not any(title.startswith(said("table.targets.title")) for title in titles)
    assert (made.name == "table") != any(one.startswith(said("table.asfr.title")) for one in titles)
    if made.name not in ("peru", "table"):
        assert WORDS.template("column.e") in word.table(said("table.inputs.title")).lines[0]
