"""Reads each output back, as a reader sees it: paragraphs, tables and charts."""

import re
from dataclasses import dataclass, field

import docx
import openpyxl
import pandas as pd

OPEN_ALL = "document.querySelectorAll('details').forEach((one) => (one.open = true))"
_PAGE = """() => {
    const seen = (selector) => [...document.querySelectorAll(selector)].filter((one) => one.checkVisibility());
    const texts = (all) => [...all].map((one) => one.textContent).filter(Boolean);
    return {
        paragraphs: texts(seen("#provenance, #summary > *, #findings li, .why, .texts > p, .texts > h4")),
        tables: seen("table").map((one) => [
            one.caption.textContent, [...one.rows].map((row) => texts(row.cells)),
            one.parentElement.nextSibling.textContent,
        ]),
        charts: seen("figure").map((one) => [
            texts(one.querySelectorAll("p")).join(" "), one.querySelector(".plot").rows,
        ]),
    };
}"""


@dataclass
class Table:
    caption: str
    lines: list
    note: str = ""

    @property
    def cells(self):
        return [cell for line in self.lines[1:] for cell in line]

    def line(self, name):
        """The first whose stub starts with a name, by heading."""
        found = next(line for line in self.lines[1:] if line[0].startswith(name))
        return dict(zip(self.lines[0], found, strict=True))


@dataclass
class Output:
    """A chart is its caption and, where they can be read, its rows."""

    paragraphs: list = field(default_factory=list)
    tables: list = field(default_factory=list)
    charts: list = field(default_factory=list)

    @property
    def text(self):
        tables = (f"{one.caption} {one.note}" for one in self.tables)
        return " ".join([*self.paragraphs, *tables, *(caption for caption, _ in self.charts)])

    def table(self, start):
        [found] = [one for one in self.tables if one.caption.startswith(start)]
        return found


def sentences(text):
    return re.split(r"(?<=\.)(?<!\b[A-Z]\.) (?=[^a-z\d])(?!\(\d)", text)


def printed(value, se, decimals):
    """A cell as it should be: the figure, and two digits of its error."""
    return f"{value:.{decimals}f} [{f'{se:#.2g}'.rstrip('.')}]".replace("-", "−")


def _unnumbered(caption):
    return re.sub(r"^\w+ \d+\. ", "", caption)


def word(path):
    read, before = Output(), ""
    for block in docx.Document(path).iter_inner_content():
        if hasattr(block, "rows"):
            lines = [{cell._tc: cell.text for cell in row.cells} for row in block.rows]
            lines = [[text.replace("\xa0", " ") for text in line.values()] for line in lines]
            read.tables.append(Table(_unnumbered(before), lines))
        elif block.style.name == "Table Note":
            read.tables[-1].note = block.text
        elif block.style.name == "Figure Caption":
            read.charts.append((_unnumbered(block.text), None))
        elif block.text and block.style.name not in ("Caption", "Record"):
            read.paragraphs.append(block.text)
        before = getattr(block, "text", "")
    return read


def workbook(path):
    *sheets, notes = openpyxl.load_workbook(path, read_only=True)
    read = Output([text for (text,) in notes.values])
    for sheet in sheets:
        title, _, *rows = ([_shown(cell) for cell in row] for row in sheet.iter_rows())
        end = next(at for at, row in enumerate(rows) if not any(row))
        lines = [row if any(row[1:]) else row[:1] for row in rows[:end]]
        note = " ".join(row[0] for row in rows[end + 1 :])
        read.tables.append(Table(_unnumbered(title[0]), lines, note))
    notes.parent.close()
    return read


def _shown(cell):
    if not isinstance(cell.value, int | float):
        return cell.value or ""
    return f"{cell.value:.{len(cell.number_format.partition('.')[2])}f}"


def figures(folder):
    captions = sorted(set(folder.glob("*.txt")) - {folder / "record.txt"})
    return Output(
        charts=[
            (path.read_text(encoding="utf-8").strip(), pd.read_csv(path.with_suffix(".csv")))
            for path in captions
        ]
    )


def visit(page, path, address=""):
    page.goto("about:blank")
    page.goto(path.as_uri() + address)
    choose(page)


def choose(page, **choices):
    page.wait_for_selector("body[aria-busy=false]")
    for control, value in choices.items():
        if page.input_value(f"#{control}") != value:
            page.select_option(f"#{control}", value)
            page.wait_for_selector("body[aria-busy=false]")


def report(page):
    """The present view, with every section open."""
    page.evaluate(OPEN_ALL)
    seen = page.evaluate(_PAGE)
    charts = [(caption, pd.DataFrame(rows)) for caption, rows in seen["charts"]]
    return Output(seen["paragraphs"], [Table(*one) for one in seen["tables"]], charts)
