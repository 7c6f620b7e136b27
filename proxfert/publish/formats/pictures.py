"""Figures as SVG, PDF and PNG, drawn with no browser."""

import re
from collections.abc import Sequence
from pathlib import Path

import duckdb
import pyarrow as pa
import vl_convert

from proxfert.publish.document import Figure
from proxfert.publish.exhibits import shapes
from proxfert.publish.formats import data

COLUMN = (250, 7)  # The width of a journal's column, 88 mm, and its type, in points.
PAGE = (450, 9)
_DOTS_PER_INCH = 600
_ONLY_FOR_DRAWING = {"subgroup", "place", "line", "rank", "printed", "missing", "tip"}


def svg(figure: Figure, size: tuple[int, int] = COLUMN) -> str:
    """Its units are points."""
    width, font = size
    spec = shapes.sized(figure.spec, font) | {"width": width, "datasets": figure.datasets}
    if figure.row_ems:
        spec["height"] = {"step": figure.row_ems * font, "for": "position"}
    return vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])


def write_all(figures: Sequence[Figure], folder: Path) -> None:
    """Each in three formats, with its caption and its data."""
    for figure in figures:
        drawn = svg(figure)
        contents = {
            "pdf": vl_convert.svg_to_pdf(drawn),
            "png": vl_convert.svg_to_png(drawn, ppi=_DOTS_PER_INCH),
            "svg": re.sub(r'(width|height)="([0-9.]+)"', r'\1="\2pt"', drawn, count=2).encode(),
            "txt": f"{figure.caption}\n".encode(),
        }
        for suffix, content in contents.items():
            (folder / f"{figure.name}.{suffix}").write_bytes(content)
        rows = figure.datasets["rows"]
        names = dict.fromkeys(name for row in rows for name in row if name not in _ONLY_FOR_DRAWING)
        columns = {name: [row.get(name) for row in rows] for name in names}
        columns = {name: own for name, own in columns.items() if any(v is not None for v in own)}
        if "label" in columns:
            columns["label"] = [" ".join(str(label).split()) for label in columns["label"]]
        with duckdb.connect() as connection:
            data.write_csv(
                connection.from_arrow(pa.table(columns)), {}, folder / f"{figure.name}.csv"
            )
