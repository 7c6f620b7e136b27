"""Writes a paper's tables and methods as a Word document."""

from collections.abc import Mapping
from io import BytesIO
from pathlib import Path
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Cm, Pt, RGBColor

from proxfert.publish.export.paper import Paper
from proxfert.publish.export.paper_tables import PrintedTable

_PAGE_CM, _MARGIN_CM = (21, 29.7), 1.8
_TEXT_CM = _PAGE_CM[0] - 2 * _MARGIN_CM
_FONT = "Times New Roman"
Styles = Mapping[str, tuple[float, float, float]]  # Size, and space before and after, in points.
_STYLES = {
    "Normal": (11, 0, 6),
    "Heading 1": (13, 12, 6),
    "Caption": (10, 16, 4),
    "Table Text": (8, 1, 1),
    "Table Note": (8, 3, 6),
    "Figure": (10, 16, 2),
    "Figure Caption": (9, 2, 6),
    "Record": (8, 0, 2),
}
_DOTS_PER_INCH = 300
_CELL_MARGIN_TWIPS = 40
_NOT_IN_XML = dict.fromkeys([*range(32), 0xFFFE, 0xFFFF], " ")


def write(paper: Paper, path: Path) -> None:
    """The methods, the references, the tables, the figures and the record."""
    document = new_document(_STYLES, _FONT)
    for heading, texts in (("Methods", paper.methods), ("References", paper.references)):
        add_text(document, heading, "Heading 1")
        for text in texts:
            add_text(document, text, "Normal")
    for number, table in enumerate(paper.tables, 1):
        caption = add_text(document, f"Table {number}. {table.title}", "Caption")
        caption.paragraph_format.keep_with_next = True
        add_table(document, table)
        add_text(document, table.note, "Table Note").paragraph_format.keep_together = True
    for number, figure in enumerate(paper.figures, 1):
        holder = document.add_paragraph(style="Figure")
        holder.paragraph_format.keep_with_next = True
        picture = holder.add_run().add_picture(BytesIO(figure.png(_DOTS_PER_INCH)))
        picture._inline.docPr.set("descr", f"Figure {number}. Its caption follows.")
        add_text(
            document, f"Figure {number}. {figure.caption}", "Figure Caption"
        ).paragraph_format.keep_together = True
    add_text(document, "Record", "Heading 1")
    for line in paper.record:
        add_text(document, line, "Record")
    document.save(str(path))


def new_document(styles: Styles, font: str) -> Any:
    """An A4 document. Every kind of text has a style, so that another look takes one change."""
    document = docx.Document()
    document.core_properties.author, document.core_properties.comments = "", ""
    section = document.sections[0]
    section.page_width, section.page_height = map(Cm, _PAGE_CM)
    section.left_margin = section.right_margin = Cm(_MARGIN_CM)
    section.top_margin = section.bottom_margin = Cm(_MARGIN_CM)
    _set_styles(document, styles, font)
    return document


def add_text(document: Any, text: str, style: str) -> Any:
    """Add a paragraph, and return it."""
    return document.add_paragraph(text.translate(_NOT_IN_XML), style)


def _set_styles(document: Any, styles: Styles, font: str) -> None:
    for name, (size, before, after) in styles.items():
        if name not in document.styles:
            document.styles.add_style(name, document.styles["Normal"].type)
        style = document.styles[name]
        style.element.get_or_add_rPr()._remove_rFonts()  # The theme's fonts would win.
        style.font.name, style.font.size, style.font.color.rgb = font, Pt(size), RGBColor(0, 0, 0)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(after), 1
    document.styles["Table Text"].paragraph_format.keep_with_next = True  # On one page, if it fits.
    figure = document.styles.add_style("Table Figure", document.styles["Normal"].type)
    figure.base_style = document.styles["Table Text"]
    figure.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT


def add_table(document: Any, table: PrintedTable) -> None:
    """Add a table, with rules above and below its header and at its end."""
    made = document.add_table(0, len(table.header))
    made.autofit = False
    for column, share in zip(made.columns, table.widths(), strict=True):
        column.width = Cm(share * _TEXT_CM)
    margins = _element("tblCellMar", {})
    for side in ("left", "right"):
        margins.append(_element(side, {"w": _CELL_MARGIN_TWIPS, "type": "dxa"}))
    made._tbl.tblPr.insert_element_before(margins, "w:tblLook")
    # A style is slow to find by its name, and there are thousands of cells.
    text_style, figure_style = (document.styles[f"Table {k}"].style_id for k in ("Text", "Figure"))
    for at, line in enumerate([table.header, *table.lines]):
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
            if rules:
                borders = _element("tcBorders", {})
                borders.extend(_element(side, {"val": "single", "sz": 6}) for side in rules)
                cell._tc.get_or_add_tcPr().append(borders)


def _element(tag: str, attributes: dict[str, object]) -> Any:
    return OxmlElement(
        f"w:{tag}", {qn(f"w:{key}"): str(value) for key, value in attributes.items()}
    )
