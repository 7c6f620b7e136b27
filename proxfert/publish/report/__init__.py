"""One HTML page with its data, scripts and chart library inside."""

import re
from collections.abc import Callable
from pathlib import Path

import vl_convert

from dhs_ingest.errors import InputError
from proxfert.publish import maps, selection, staging
from proxfert.publish.report import payload

_HERE = Path(__file__).parent
_SCRIPTS = ("data.js", "view.js", "tables.js", "charts.js", "page.js")


def write(warehouse: Path, out: Path, choice: selection.Choice, say: Callable[[str], None]) -> None:
    """Write the report, with a map for each survey that some file of boundaries fits."""
    with selection.selection(warehouse, choice, say) as connection:
        if not connection.execute("from indices limit 1").fetchall():
            raise InputError(f"{warehouse} has no results. Load some with `proxfert build PATH`.")
        mapped = maps.of_surveys(connection, choice.boundaries, say)
        parts = {
            "data": "\n".join(payload.blocks(connection, mapped, choice)),
            "style": _text("report.css"),
            "vega": vl_convert.javascript_bundle(),  # type: ignore[call-arg]
            "scripts": "\n".join(map(_text, _SCRIPTS)),
        }
        page = re.sub(r"/\*\[(\w+)\]\*/", lambda slot: parts[slot[1]], _text("page.html"))
        with staging.replacing(out, warehouse) as path:
            path.write_text(page, encoding="utf-8")


def _text(name: str) -> str:
    return (_HERE / name).read_text(encoding="utf-8")
