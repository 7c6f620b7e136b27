"""Writes a document for Word. Every kind of text has a style, so that another look takes one change."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import Any

import docx
import mathml2omml
import vl_convert
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Cm, Pt, RGBColor
from latex2mathml.converter import convert

from proxfert.publish.document import Document, Equation, Figure, Table, Text
from proxfert.publish.formats import pictures, widths

_PAGE_CM, _MARGIN_CM = (21, 29.7), 1.8
_TEXT_CM = _PAGE_CM[0] - 2 * _MARGIN_CM
_DOTS_PER_INCH = 300
_CELL_MARGIN_TWIPS = 40
_NOT_IN_XML = dict.fromkeys([*range(32), 0xFFFE, 0xFFFF], " ")
_STYLE_OF = {
    "title": "Heading 1",
    "heading": "Heading 1",
    "subheading": "Heading 2",
    "lead": "Answer",
    "body": "Normal",
    "bullet": "List Bullet",
    "small": "Record",
}


@dataclass(frozen=True)
class Look:
    """Each style has its size, and its space before and after, in points."""

    font: str
    figure_size: tuple[int, int]
    styles: Mapping[str, tuple[float, float, float]]


PAPER = Look(
    "Times New Roman",
    pictures.COLUMN,
    {
        "Normal": (11, 0, 6),
        "Heading 1": (13, 12, 6),
        "Heading 2": (11, 8, 3),
        "Caption": (10, 16, 4),
        "Table Text": (8, 1, 1),
        "Table Note": (8, 3, 6),
        "Figure": (10, 16, 2),
        "Figure Caption": (9, 2, 6),
        "Record": (8, 0, 2),
    },
)
BRIEF = Look(
    "Arial",
    pictures.PAGE,
    {
        "Normal": (10, 0, 6),
        "Heading 1": (16, 0, 8),
        "Heading 2": (12, 10, 4),
        "Answer": (11.5, 0, 8),
        "List Bullet": (9.5, 0, 3),
        "Figure": (10, 0, 0),
        "Table Text": (8.5, 1, 1),
        "Table Note": (8, 3, 0),
        "Record": (6.5, 8, 0),
    },
)


def write(composed: Document, look: Look, path: Path) -> None:
    """On A4. Where tables and figures are not numbered, each has its title as a heading."""
    document = _new_document(look, composed.language)
    counts: Counter[str] = Counter()

    def add(text: str, style: str) -> Any:
        return document.add_paragraph(text.translate(_NOT_IN_XML), style).paragraph_format

    def numbered(kind: str, text: str) -> str:
        counts[kind] += 1
        return f"{composed.labels[kind]} {counts[kind]}. {text}"

    for at, block in enumerate(composed.blocks):
        match block:
            case Text():
                add(block.text, _STYLE_OF[block.style]).page_break_before = (
                    block.style == "title" and at > 0
                )
            case Equation():
                math = mathml2omml.convert(convert(block.latex, display="block"))
                document.add_paragraph()._p.append(
                    parse_xml(f"<m:oMathPara {nsdecls('m')}>{math}</m:oMathPara>")
                )
            case Table():
                title = (
                    numbered("table", block.title)
                    if composed.labels
                    else block.title.removesuffix(".")
                )
                add(title, "Caption" if composed.labels else "Heading 2").keep_with_next = True
                _add_table(document, block)
                add(block.note, "Table Note").keep_together = True
            case Figure():
                if not composed.labels:
                    add(block.title.removesuffix("."), "Heading 2")
                holder = document.add_paragraph(style="Figure")
                holder.paragraph_format.keep_with_next = bool(composed.labels)
                png = vl_convert.svg_to_png(
                    pictures.svg(block, look.figure_size), ppi=_DOTS_PER_INCH
                )
                picture = holder.add_run().add_picture(BytesIO(png))
                picture._inline.docPr.set("descr", block.title.translate(_NOT_IN_XML))
                if composed.labels:
                    add(numbered("figure", block.caption), "Figure Caption").keep_together = True
    document.save(str(path))


def _new_document(look: Look, language: str) -> Any:
    document = docx.Document()
    properties = document.core_properties
    properties.author, properties.comments, properties.language = "", "", language
    for declared in document.styles.element.iter(qn("w:lang")):
        declared.set(qn("w:val"), language)
    section = document.sections[0]
    section.page_width, section.page_height = map(Cm, _PAGE_CM)
    section.left_margin = section.right_margin = Cm(_MARGIN_CM)
    section.top_margin = section.bottom_margin = Cm(_MARGIN_CM)
    _set_styles(document, look)
    return document


def _set_styles(document: Any, look: Look) -> None:
    for name, (size, before, after) in look.styles.items():
        if name not in document.styles:
            document.styles.add_style(name, document.styles["Normal"].type)
        style = document.styles[name]
        style.element.get_or_add_rPr()._remove_rFonts()  # The theme's fonts would win.
        style.font.name, style.font.size, style.font.color.rgb = (
            look.font,
            Pt(size),
            RGBColor(0, 0, 0),
        )
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
    document.styles["Table Text"].paragraph_format.keep_with_next = (
        look is PAPER
    )  # On one page, if it fits.
    figure = document.styles.add_style("Table Figure", document.styles["Normal"].type)
    figure.base_style = document.styles["Table Text"]
    figure.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT


def _add_table(document: Any, table: Table) -> None:
    """With rules above and below its header and at its end."""
    made = document.add_table(0, len(table.header))
    made.autofit = False
    shares, scale = widths.of(table)
    for column, share in zip(made.columns, shares, strict=True):
        column.width = Cm(share * _TEXT_CM)
    margins = _element("tblCellMar", {})
    for side in ("left", "right"):
        margins.append(_element(side, {"w": _CELL_MARGIN_TWIPS, "type": "dxa"}))
    made._tbl.tblPr.insert_element_before(margins, "w:tblLook")
    # A style is slow to find by its name, and there are thousands of cells.
    text_style, figure_style = (document.styles[f"Table {k}"].style_id for k in ("Text", "Figure"))
    # What stands beside a figure may go on the next line, but does not break.
    lines = [
        [
            " ".join(piece.replace(" ", "\N{NO-BREAK SPACE}") for piece in widths.pieces(cell))
            for cell in line.cells
        ]
        for line in table.lines
    ]
    size = Pt(round(2 * scale * document.styles["Table Text"].font.size.pt) / 2)
    for at, line in enumerate([table.header, *lines]):
        row = made.add_row()
        cells = row.cells if line[1:] else [row.cells[0].merge(row.cells[-1])]
        rules = ["top", "bottom"] if at == 0 else ["bottom"] * (at == len(table.lines))
        if at == 0:
            row._tr.get_or_add_trPr().append(_element("tblHeader", {}))
        for place, (cell, text) in enumerate(zip(cells, line, strict=True)):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = text_style if place < table.stubs else figure_style
            run = paragraph.add_run(text.translate(_NOT_IN_XML))
            if at == 0 or not line[1:]:
                run.bold = True
            if scale < 1:
                run.font.size = size
            if rules:
                borders = _element("tcBorders", {})
                borders.extend(_element(side, {"val": "single", "sz": 6}) for side in rules)
                cell._tc.get_or_add_tcPr().append(borders)


def _element(tag: str, attributes: dict[str, object]) -> Any:
    return OxmlElement(
        f"w:{tag}", {qn(f"w:{key}"): str(value) for key, value in attributes.items()}
    )
