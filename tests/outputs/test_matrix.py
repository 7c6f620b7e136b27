"""Every output, for every kind of input, in every language: what it says is so.

snapshots/ has the text, for a reviewer to read. A sentence stands there once, where it first appears.
Of a translation it has the prose alone. When the text is meant to change, write them again, and read
the difference: SNAPSHOTS=write make test-all
"""

import os
import re
import shutil
import subprocess
from itertools import pairwise, product
from pathlib import Path

import docx
import pytest

from proxfert.publish.catalogues import languages
from proxfert.publish.formats import latex
from tests.outputs import matrix, reading
from tests.support import need

SNAPSHOTS = Path(__file__).with_name("snapshots")
INDEX_OF = {"exposure": "Cm", "contraception": "Cc", "abortion": "Ca", "postpartum": "Ci"}


@pytest.fixture(scope="module", params=[*product(matrix.KINDS, languages())], ids="-".join)
def made(request, kinds, tab, tmp_path_factory):
    return matrix.make(*request.param, kinds, tab, tmp_path_factory.mktemp("matrix"))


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
        if made.words.language != "en":
            continue
        for table in output.tables:
            cells = [" | ".join(line) for line in table.lines[: 4 if name == "workbook" else 12]]
            add(f"## {name}: {table.caption}", [*cells, *reading.sentences(table.note)])
        for caption, _ in output.charts:
            add(f"## {name}: a chart", reading.sentences(caption))
    return "\n".join([*lines, ""])


def test_the_text_is_that_which_was_reviewed(made):
    path = SNAPSHOTS / made.words.language / f"{made.name}.txt"
    if os.environ.get("SNAPSHOTS") == "write":
        path.parent.mkdir(exist_ok=True)
        path.write_text(snapshot(made), encoding="utf-8")
    assert snapshot(made).splitlines() == path.read_text(encoding="utf-8").splitlines()


def test_each_determinant_is_given_or_named_as_missing(made):
    title, lacks = made.said("table.indices.title"), made.kind.lacks
    reasons = {name: made.said(f"status.{status}.{name}") for name, status in lacks.items()}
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
                assert made.said(f"status.not_measured.{determinant}") not in output.text, name


def test_the_methods_describe_no_index_that_is_missing(made):
    for name in ("word", "report", "workbook"):
        text = " ".join(made.outputs[name].paragraphs)
        model = "stover_1998" if made.kind.method == "stover_1998" else "bongaarts_1978"
        assert (made.said(f"methods.contraception.{model}") in text) == (
            made.name not in ("peru", "table")
        )
        # The table gives the nation's Ci, and months only for subgroups, which the report alone shows.
        has_months = name == "report" if made.name == "table" else made.name != "nsfg"
        assert (made.said("methods.postpartum") in text) == has_months
        assert (made.said("methods.intervals") in text) == (made.name != "table")


def figures_in(text):
    """Those with decimals or thousands, without their signs."""
    return set(re.findall(r"\d+(?:[.,\u202f]\d+)+", text))


def results_of(made, output):
    starts = [made.said(key) for key in ("level.tfr", "change.size", "gap.size")]
    return [text for text in output.paragraphs if any(start in text for start in starts)]


def test_a_figure_in_a_sentence_is_the_one_in_the_table(made):
    fecundity = {made.words.number(15.3)}
    in_word = figures_in(
        " ".join(cell for one in made.outputs["word"].tables for cell in one.cells)
    )
    for name in ("word", "report"):
        output = made.outputs[name]
        printed = figures_in(" ".join(cell for table in output.tables for cell in table.cells))
        assert results_of(made, output)
        for text in results_of(made, output):
            # The page's tables have standard errors, and Word's the intervals.
            assert figures_in(text) - fecundity <= printed | in_word, name
            exact = " ".join(
                one for one in reading.sentences(text) if made.said("interval") not in one
            )
            assert figures_in(exact) - fecundity <= printed, name
    # The screen has every digit, and rounds once.
    for change in made.outputs.get("screen", reading.Output()).paragraphs:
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
            has_errors = "[" in cells or made.words.template("column.se") in table.lines[0]
            assert any(made.said(key) in table.note for key in notes) == has_errors, where
            for mark in (*signs, *(f"({letter})" for letter in "abcdefgh")):
                assert (f" {mark} " in f" {table.note}") == (mark in cells), (*where, mark)
            assert ("( )" in table.note) == any(re.match(r"\(−?\d", one) for one in table.cells), (
                where
            )
            has_range = made.words.template("column.tried") in table.lines[0]
            assert (made.said("term.lowest") in table.note) == has_range, where
            columns = [*zip(*(line for line in table.lines if line[1:]), strict=True), [""]]
            for (heading, *own), beside in pairwise(columns):
                is_telling = beside[0] == made.words.template(
                    "column.se"
                ) or heading == made.words.template("column.highest")
                assert is_telling or re.search(r"[^-–*0.,() ]", "".join(own)), (*where, heading)
        for caption, rows in output.charts:
            if rows is not None:
                for column, key in (
                    ("lower_95", "note.intervals.drawn"),
                    ("lowest", "note.ranges"),
                ):
                    has = column in rows and rows[column].notna().any()
                    assert (made.said(key) in caption) == has, (name, caption)


def test_no_reader_sees_a_code(made):
    for name in made.outputs.keys() - {"screen", "workbook"}:
        output = made.outputs[name]
        text = f"{output.text} {' '.join(cell for one in output.tables for cell in one.cells)}"
        text = text.replace("dash_nagdeve_2020", "")  # The name of the user's file.
        assert not re.findall(r"\w+_\w+|[{}]|\b(?:None|null|nan|undefined)\b", text), name


def test_latex_has_words_sentences_and_cells_and_they_fit(made):
    need(shutil.which("pdflatex"), "pdflatex")
    tex, word = (made.folder / "paper.tex").read_text(encoding="utf-8"), made.outputs["word"]
    texts = [*word.paragraphs, *(one.note for one in word.tables), *(one for one, _ in word.charts)]
    assert [text for text in texts if latex.escaped(text) not in tex] == []
    assert figures_in(" ".join(cell for one in word.tables for cell in one.cells)) <= figures_in(
        tex.replace(r"\,", "\N{NARROW NO-BREAK SPACE}")
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    done = subprocess.run(
        command, cwd=made.folder, capture_output=True, text=True, errors="replace"
    )
    assert done.returncode == 0 and "Overfull" not in done.stdout, done.stdout[-1500:]


def test_a_paper_is_short(made):
    word = made.outputs["word"]
    assert 3 <= len(word.tables) <= 8 and 2 <= len(word.charts) <= 6
    titles = [table.caption for table in word.tables]
    assert not any(title.startswith(made.said("table.targets.title")) for title in titles)
    assert (made.name == "table") != any(
        one.startswith(made.said("table.asfr.title")) for one in titles
    )
    if made.name not in ("peru", "table"):
        assert (
            made.words.template("column.e") in word.table(made.said("table.inputs.title")).lines[0]
        )


def test_documents_declare_their_language_and_have_its_decimal_mark(made):
    language = made.words.language
    document = docx.Document(made.folder / "paper.docx")
    assert set(document.styles.element.xpath("//w:lang/@w:val")) == {language}
    assert f"import={language}," in (made.folder / "paper.tex").read_text(encoding="utf-8")
    indices = made.outputs["word"].table(made.said("table.indices.title"))
    drawn = " ".join(path.read_text(encoding="utf-8") for path in made.folder.glob("figures/*.svg"))
    for text in (" ".join(indices.cells), " ".join(re.findall(r">([^<]+)</t", drawn))):
        assert set(re.findall(r"\b0([.,])\d", text)) == {made.words.decimal_mark}
