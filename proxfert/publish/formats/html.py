"""One HTML page with its data, scripts and chart library inside.

Its data are compressed blocks, which it unpacks only when they are chosen, so hundreds of surveys or districts stay
quick. Base64 also keeps users' text from ever being read as HTML.
"""

import base64
import gzip
import html
import json
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import vl_convert
from latex2mathml.converter import convert

from proxfert.publish.compose.page import Page
from proxfert.publish.document import Absent, Block, Equation, Figure, Table
from proxfert.publish.exhibits import shapes

_FILES = Path(__file__).parents[1] / "page"
_SCRIPTS = ("data.js", "view.js", "blocks.js", "charts.js", "page.js")
_FONT_PIXELS = {"wide": 13, "narrow": 11}


def write(page: Page, language: str, path: Path) -> None:
    """The page holds no text of its own: its slots are filled from the catalogue."""
    contents = page.contents()
    words = {name: html.escape(text) for name, text in contents["words"].items()}
    parts = words | {
        "language": language,
        "style": _text("report.css"),
        "vega": _vega(),
        "scripts": "\n".join(map(_text, _SCRIPTS)),
    }
    head, tail = (
        re.sub(r"/\*\[(\w+)\]\*/", lambda slot: parts[slot[1]], half)
        for half in _text("page.html").split("/*[data]*/")
    )
    with path.open("w", encoding="utf-8") as file:
        file.write(head)
        file.writelines(_blocks(page, contents))
        file.write(tail)


@cache
def _vega() -> str:
    return vl_convert.javascript_bundle()  # type: ignore[call-arg]


def _text(name: str) -> str:
    return (_FILES / name).read_text(encoding="utf-8")


def _blocks(page: Page, contents: dict[str, Any]) -> Iterator[str]:
    numbers: dict[str, dict[str, int]] = {}
    count, items = 0, {}

    def block(name: str, place: str, content: Any) -> str:
        nonlocal count
        numbers.setdefault(name, {})[place] = (count := count + 1)
        return _packed(str(count), content)

    yield from (block("subgroups", *own) for own in page.subgroups())
    for item in page.items():
        items[item.name] = described = {"per": item.per, "span": item.span, "specs": {}}
        for place, filed in item.shelves:
            for one in (one for own in filed.values() for one in own if isinstance(one, Figure)):
                described["specs"] = described["specs"] or {
                    name: shapes.sized(one.spec, font) for name, font in _FONT_PIXELS.items()
                }
                mapped = f"{place} {one.datasets['rows'][0]['dimension']}"
                if one.datasets["areas"] and mapped not in numbers.get("areas", {}):
                    yield block("areas", mapped, one.datasets["areas"])
            views = {
                json.dumps(key, separators=(",", ":"), ensure_ascii=False): own
                for key, own in filed.items()
            }
            yield block(item.name, place, {key: [*map(_plain, own)] for key, own in views.items()})
    yield _packed("contents", contents | {"items": items, "blocks": numbers})


def _plain(block: Block | Absent) -> dict[str, Any]:
    match block:
        case Table():
            lines = [
                [own.subgroup, *([c.text, *c.beside] for c in own.cells)] for own in block.lines
            ]
            return {
                "title": block.title,
                "header": block.header,
                "lines": lines,
                "notes": block.notes,
            }
        case Figure():
            own = {
                name: getattr(block, name) for name in ("name", "title", "about", "note", "row_ems")
            }
            return own | {"rows": block.datasets["rows"], "isMap": bool(block.datasets["areas"])}
        case Equation():
            return {"mathml": _mathml(block.latex)}
        case _:
            return block._asdict()


@cache
def _mathml(latex: str) -> str:
    return convert(latex, display="block")


def _packed(name: str, content: Any) -> str:
    text = json.dumps(content, separators=(",", ":"))
    packed = base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()
    return f'<script type="application/octet-stream" id="data-{name}">{packed}</script>\n'
