"""Writes a paper's tables and methods as a LaTeX document, for pdfLaTeX, XeLaTeX or LuaLaTeX."""

import re
import unicodedata
from collections.abc import Callable
from pathlib import Path

from proxfert.publish.export.paper import Paper
from proxfert.publish.export.paper_tables import PrintedTable

_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=1.8cm]{geometry}
\usepackage{array, booktabs, float, graphicx, iftex, longtable}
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
\newcolumntype{L}[1]{>{\raggedright\arraybackslash\hspace{0pt}}p{\dimexpr#1\linewidth-2\tabcolsep}}
\newcolumntype{R}[1]{>{\raggedleft\arraybackslash\hspace{0pt}}p{\dimexpr#1\linewidth-2\tabcolsep}}
\setlength{\parindent}{0pt}
\setlength{\parskip}{6pt}
\begin{document}
"""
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
        "Σ": r"$\Sigma$",
        "≤": r"$\leq$",
        "≥": r"$\geq$",
    }
)
_PAGE_LINES = 52  # A longer table runs on over pages.


def escaped(text: str) -> str:
    """Text that LaTeX prints as it is, with no command and no ligature."""
    return re.sub(r"([-,'])(?=\1)", r"\1{}", text.translate(_ESCAPES))


def write(paper: Paper, path: Path, folder: str, say: Callable[[str], None]) -> None:
    """A whole document, from which each table can be copied. Its figures are PDF files in `folder`."""
    parts = []
    for heading, texts in (("Methods", paper.methods), ("References", paper.references)):
        parts += [rf"\section*{{{heading}}}", *map(escaped, texts)]
    parts += [r"\clearpage", *map(_table, paper.tables)]
    for figure in paper.figures:
        picture = rf"\centering\includegraphics{{{folder}/{figure.name}.pdf}}"
        caption = rf"\small\caption[]{{{escaped(figure.caption)}}}"
        parts.append("\n".join([r"\begin{figure}[H]", picture, caption, r"\end{figure}"]))
    parts += [
        r"\section*{Record}\footnotesize\raggedright\setlength{\parskip}{1pt}",
        *map(escaped, paper.record),
    ]
    body = "\n\n".join(parts)
    others = sorted(character for character in set(body) if ord(character) > 0xFF)
    fallbacks = "".join(
        f"  \\otherwise{{{character}}}{{{ord(character):04X}}}{{{_stand_in(character)}}}\n"
        for character in others
    )
    text = f"{_PREAMBLE.replace('FALLBACKS', fallbacks)}\n{body}\n\n\\end{{document}}\n"
    path.write_text(text, encoding="utf-8")
    if foreign := [c for c in others if c.isalpha() and not _is_in_latin_fonts(c)]:
        say(
            f"Warning: LaTeX's usual fonts lack some letters of your labels ({''.join(foreign[:8])}). "
            r"Compile with xelatex, and add \setmainfont with a font that has them."
        )


def _is_in_latin_fonts(character: str) -> bool:
    return ord(character) < 0x180


def _stand_in(character: str) -> str:
    """The letter without its accents, or else its code."""
    plain = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return escaped(plain or f"[U+{ord(character):04X}]")


def _table(table: PrintedTable) -> str:
    columns = "".join(
        f"{'L' if at < table.stubs else 'R'}{{{share - 0.0001:.4f}}}"
        for at, share in enumerate(table.widths())
    )
    caption = rf"\caption{{{escaped(table.title)}}}"
    head = [r"\toprule", _line(table.header, table), r"\midrule"]
    lines = [*(_line(line, table) for line in table.lines), r"\bottomrule"]
    size = r"\fontsize{7.5}{10}\selectfont\setlength{\tabcolsep}{1.5pt}"
    if len(table.lines) <= _PAGE_LINES:
        opening = [r"\begin{table}[H]", caption, r"\smallskip", size]
        opening.append(rf"\begin{{tabular}}{{{columns}}}")
        closing = [r"\end{tabular}\par\smallskip", escaped(table.note), r"\end{table}"]
    else:
        opening = [r"\clearpage\begingroup", size, rf"\begin{{longtable}}{{{columns}}}"]
        opening += [rf"{caption} \\", *head, r"\endfirsthead"]
        head = [*head, r"\endhead"]
        closing = [r"\end{longtable}", escaped(table.note), r"\par\endgroup"]
    return "\n".join([*opening, *head, *lines, *closing])


def _line(cells: list[str], table: PrintedTable) -> str:
    if not cells[1:]:
        return rf"\addlinespace[2pt]\multicolumn{{{len(table.header)}}}{{l}}{{\textbf{{{escaped(cells[0])}}}}} \\"
    return " & ".join(map(escaped, cells)) + r" \\"
