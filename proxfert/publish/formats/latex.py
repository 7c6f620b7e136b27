"""Writes a document as LaTeX, for pdfLaTeX, XeLaTeX or LuaLaTeX."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from pathlib import Path

import vl_convert
from babel import Locale

from proxfert.publish.document import Block, Cell, Document, Equation, Figure, Table, Text
from proxfert.publish.formats import pictures, widths

_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=1.8cm]{geometry}
\usepackage{amsmath, array, booktabs, float, graphicx, iftex, longtable}
\usepackage[labelsep=period]{caption}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \usepackage{lmodern}
  % What pdfLaTeX prints for a character that its fonts lack.
  \makeatletter
  \newcommand{\otherwise}[3]{\@ifundefined{u8:\detokenize{#1}}{\DeclareUnicodeCharacter{#2}{#3}}{}}
  \makeatother
FALLBACKS\else
  \usepackage{fontspec} % For another script, add \setmainfont{...} with a font that has it.
\fi
\usepackage{babel}
\babelprovide[import=CODE, main]{LANGUAGE}
\newcolumntype{L}[1]{>{\raggedright\arraybackslash\hspace{0pt}}p{\dimexpr#1\linewidth-2\tabcolsep}}
\newcolumntype{R}[1]{>{\raggedleft\arraybackslash\hspace{0pt}}p{\dimexpr#1\linewidth-2\tabcolsep}}
\setlength{\emergencystretch}{3em} % For a LaTeX that cannot hyphenate the language.
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\begin{document}
"""
# pylatexenc changes quotes, and turns Cyrillic into commands that only Russian documents have.
_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {character: f"{{{character}}}" for character in "[]*"}  # Or a line's end would take them.
    | dict.fromkeys(map(chr, (*range(32), 127)), " ")
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\textquotedbl{}",
        "`": r"\textasciigrave{}",
        "\N{MINUS SIGN}": r"\textminus{}",
        "\N{NARROW NO-BREAK SPACE}": r"\,",
        "≤": r"$\leq$",
        "≥": r"$\geq$",
    }
)
_TEXTS = {
    "heading": r"\section*{TEXT}",
    "subheading": r"\subsection*{TEXT}",
    "small": r"{\footnotesize\raggedright TEXT\par}",
}
_PAGE_LINES = 52  # A longer table runs on over pages.


def escaped(text: str) -> str:
    """Text that LaTeX prints as it is, with no command and no ligature."""
    return re.sub(r"([-,'])(?=\1)", r"\1{}", text.translate(_ESCAPES))


def write(document: Document, path: Path, folder: str, say: Callable[[str], None]) -> None:
    """A whole document, from which each table can be copied. It takes its figures from `folder`."""
    names = [
        rf"\renewcommand{{\{kind}name}}{{{escaped(label)}}}"
        for kind, label in document.labels.items()
    ]
    body = "\n\n".join([*names, *(_block(block, folder) for block in document.blocks)])
    others = sorted(character for character in set(body) if ord(character) > 0xFF)
    fallbacks = "".join(
        f"  \\otherwise{{{character}}}{{{ord(character):04X}}}{{{_stand_in(character)}}}\n"
        for character in others
    )
    language = str(Locale.parse(document.language).english_name).split()[0].lower()
    preamble = _PREAMBLE.replace("CODE", document.language).replace("LANGUAGE", language)
    text = f"{preamble.replace('FALLBACKS', fallbacks)}\n{body}\n\n\\end{{document}}\n"
    path.write_text(text, encoding="utf-8")
    if foreign := [c for c in others if c.isalpha() and not _is_in_latin_fonts(c)]:
        say(
            f"Warning: LaTeX's usual fonts lack some letters of your labels ({''.join(foreign[:8])}). "
            r"Compile with xelatex, and add \setmainfont with a font that has them."
        )


def write_figures(figures: list[Figure], folder: Path) -> None:
    """As PDF files."""
    for figure in figures:
        (folder / f"{figure.name}.pdf").write_bytes(vl_convert.svg_to_pdf(pictures.svg(figure)))


def _block(block: Block, folder: str) -> str:
    match block:
        case Text():
            return _TEXTS.get(block.style, "TEXT").replace("TEXT", escaped(block.text))
        case Equation():
            return rf"\[ {block.latex} \]"
        case Table():
            return _table(block)
        case Figure():
            picture = rf"\centering\includegraphics{{{folder}/{block.name}.pdf}}"
            caption = rf"\small\caption[]{{{escaped(block.caption)}}}"
            return "\n".join([r"\begin{figure}[H]", picture, caption, r"\end{figure}"])


def _is_in_latin_fonts(character: str) -> bool:
    return ord(character) < 0x180


def _stand_in(character: str) -> str:
    """The letter without its accents, or else its code."""
    plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return escaped(plain or f"[U+{ord(character):04X}]")


def _table(table: Table) -> str:
    shares, scale = widths.of(table)
    columns = "".join(
        f"{'L' if at < table.stubs else 'R'}{{{share - 0.0001:.4f}}}"
        for at, share in enumerate(shares)
    )
    caption = rf"\caption{{{escaped(table.title)}}}"
    head = [r"\toprule", " & ".join(map(escaped, table.header)) + r" \\", r"\midrule"]
    lines = [*(_line(line.cells, table) for line in table.lines), r"\bottomrule"]
    size = rf"\fontsize{{{7.5 * scale:.1f}}}{{10}}\selectfont\setlength{{\tabcolsep}}{{2pt}}"
    # A cell may take a line for its figure, and one for each thing beside it.
    height = sum(max(1 + len(cell.beside) for cell in line.cells) for line in table.lines)
    if height <= _PAGE_LINES:
        opening = [r"\begin{table}[H]", caption, r"\smallskip", size]
        opening.append(rf"\begin{{tabular}}{{{columns}}}")
        closing = [r"\end{tabular}\par\smallskip", escaped(table.note), r"\end{table}"]
    else:
        opening = [r"\begingroup", size, rf"\begin{{longtable}}{{{columns}}}"]
        opening += [rf"{caption} \\", *head, r"\endfirsthead"]
        head = [*head, r"\endhead"]
        closing = [r"\end{longtable}", escaped(table.note), r"\par\endgroup"]
    return "\n".join([*opening, *head, *lines, *closing])


def _line(cells: Sequence[Cell], table: Table) -> str:
    if not cells[1:]:
        heading = rf"\textbf{{{escaped(cells[0].text)}}}"
        return rf"\addlinespace[2pt]\multicolumn{{{len(table.header)}}}{{l}}{{{heading}}} \\*"
    return " & ".join(map(_cell, cells)) + r" \\"


def _cell(cell: Cell) -> str:
    """An interval stays on one line."""
    return " ".join([escaped(cell.text), *(rf"\mbox{{{escaped(one)}}}" for one in cell.beside)])
