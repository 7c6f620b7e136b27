"""One HTML page with its data, scripts and chart library inside."""

import importlib.util
import re
from collections.abc import Callable, Sequence
from pathlib import Path

from dhs_ingest.errors import InputError
from proxfert.publish import selection, staging
from proxfert.publish.report import payload

_HERE = Path(__file__).parent
_SCRIPTS = (
    "data.js",
    "words.js",
    "charts.js",
    "change_charts.js",
    "map.js",
    "drawing.js",
    "sections.js",
    "planning.js",
    "page.js",
)


def write(
    warehouse: Path,
    out: Path,
    choice: selection.Choice,
    boundaries: Sequence[Path],
    say: Callable[[str], None],
) -> None:
    """Write the report, with a map for each survey that some file of `boundaries` fits."""
    with selection.selection(warehouse, choice, say) as connection:
        if not connection.execute("from indices limit 1").fetchall():
            raise InputError(f"{warehouse} has no results. Load some with `proxfert build PATH`.")
        maps = {}
        if boundaries:
            from proxfert.publish.maps import drawing

            maps = drawing.maps(connection, boundaries, say)
        parts = {
            "data": "\n".join(payload.blocks(connection, maps, choice)),
            "style": _text(_HERE / "report.css"),
            "plotly": _text(_plotly_folder() / "package_data" / "plotly.min.js"),
            "scripts": "\n".join(_text(_HERE / name) for name in _SCRIPTS),
        }
        page = re.sub(r"/\*\[(\w+)\]\*/", lambda slot: parts[slot[1]], _text(_HERE / "page.html"))
        with staging.replacing(out, warehouse) as path:
            path.write_text(page, encoding="utf-8")


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _plotly_folder() -> Path:
    spec = importlib.util.find_spec("plotly")
    if spec is None or spec.origin is None:
        raise InputError("The report needs the package plotly. Install proxfert again.")
    return Path(spec.origin).parent
