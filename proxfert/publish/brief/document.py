"""Lays a brief out in Word."""

from io import BytesIO
from pathlib import Path

from docx.shared import Cm

from proxfert.publish import glossary
from proxfert.publish.brief import chart, words
from proxfert.publish.brief.figures import Plan, Row
from proxfert.publish.export import word
from proxfert.publish.export.paper_tables import PrintedTable

_STYLES = {
    "Normal": (10.5, 0, 6),
    "Heading 1": (17, 0, 10),
    "Heading 2": (12, 12, 4),
    "Answer": (12.5, 0, 8),
    "List Bullet": (10, 0, 3),
    "Table Text": (8.5, 1, 1),
    "Table Note": (8.5, 3, 0),
    "Record": (6.5, 8, 0),
}
_LONGEST_NAME = 36  # A row then takes one line, and the pages stay two.


def write(plan: Plan, path: Path) -> None:
    """The answer, a figure, a table and the assumptions."""
    document = word.new_document(_STYLES, "Arial")
    document.styles["Table Text"].paragraph_format.keep_with_next = False
    word.add_text(document, words.title(plan), "Heading 1")
    word.add_text(document, " ".join(words.answer(plan)), "Answer")
    word.add_text(document, words.wanted(plan), "Normal")
    word.add_text(document, "Users of contraception, year by year", "Heading 2")
    picture = document.add_picture(BytesIO(chart.png(plan)), width=Cm(16))
    picture._inline.docPr.set(
        "descr", "Bars of users in each year, with those that the plan adds on top."
    )
    if plan.shown:
        table = _table(plan)
        word.add_text(document, table.title, "Heading 2")
        word.add_table(document, table)
        word.add_text(document, table.note, "Table Note")
    word.add_text(document, "What this assumes", "Heading 2")
    for sentence in words.assumptions(plan):
        word.add_text(document, sentence, "List Bullet")
    word.add_text(document, plan.record, "Record")
    document.save(str(path))


def _table(plan: Plan) -> PrintedTable:
    end = plan.years[-1]
    year, dimension = end["year"], plan.dimension
    lines = [_line(_name(row), row) for row in plan.shown]
    if plan.pooled:
        lines.append(
            _line(f"Other {words.kind(plan)} ({plan.too_small + plan.too_many})", plan.pooled)
        )
    lines.append(_line("Whole country", end | {"tfr_now": plan.years[0]["tfr"]}))
    header = [
        *(dimension, "Births averted", "Added users", "Use now", f"Use in {year}"),
        *("Births per woman now", f"In {year}", "Wanted now"),
    ]
    title = f"Where: by {dimension.lower()} in {year}, in order of births averted"
    return PrintedTable(title, header, 1, lines, words.table_notes(plan))


def _name(row: Row) -> str:
    name: str = row["category"][:1].upper() + row["category"][1:]
    if len(name) > _LONGEST_NAME:
        name = name[: _LONGEST_NAME - 1] + "…"
    return name + glossary.MARKS.get(row["reliability"], "")


def _line(name: str, row: Row) -> list[str]:
    married = row["married_women"]
    users = (row["users"] - row["added_users"], row["users"])
    return [
        name,
        *(words.about(row[key]) for key in ("births_averted", "added_users")),
        *(f"{own / married:z.0%}" if married > 0.5 else "" for own in users),
        *(
            "" if row.get(key) is None else f"{row[key]:.1f}"
            for key in ("tfr_now", "tfr", "wanted_tfr")
        ),
    ]
