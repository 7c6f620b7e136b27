"""Makes every output of one kind of input, in one language, and reads each back."""

import re
from dataclasses import dataclass
from pathlib import Path

import pytest

from proxfert import InputError, Warehouse
from proxfert.publish.choice import Choice
from proxfert.publish.compose import screen
from proxfert.publish.formats import pictures
from proxfert.publish.shared import chosen
from proxfert.publish.words import Words
from proxfert.storage import connections
from tests.outputs import every_kind, reading
from tests.outputs.conftest import squares
from tests.outputs.reading import Output, Table


@dataclass(frozen=True)
class Kind:
    """`lacks` has the status of each determinant that its lead method has no effect for."""

    country: str
    method: str
    dimension: str
    lacks: dict
    data: str


UNMEASURED, UNUSED = {"abortion": "not_measured"}, {"abortion": "reported_not_used"}
SIMULATED = "Simulated women, under the name of a real country"
KINDS = {
    "complete": Kind(
        "DHS model survey",
        "stover_1998",
        "residence",
        UNMEASURED,
        "DHS's model survey, as three rounds",
    ),
    "peru": Kind(
        "Peru",
        "bongaarts_1978",
        "education",
        UNMEASURED | {"contraception": "not_measured"},
        "INEI's ENDES",
    ),
    "nsfg": Kind(
        "United States",
        "bongaarts_1978",
        "residence",
        UNUSED | {"postpartum": "not_measured"},
        "NCHS's NSFG",
    ),
    "ever_married": Kind("Bangladesh", "bongaarts_1978", "residence", UNUSED, SIMULATED),
    "mics": Kind("Tanzania", "bongaarts_1978", "residence", UNMEASURED, SIMULATED),
    # With a map in which every area is filled.
    "one_round": Kind("Mali", "stover_1998", "region", UNUSED, SIMULATED),
    "table": Kind(
        "India", "dash_nagdeve_2020", "total", {"abortion": "from_tfr"}, "Dash and Nagdeve (2020)"
    ),
    "blanked": Kind(
        "Ghana", "stover_1998", "region", UNMEASURED, "DHS's model survey, under another name"
    ),
}


def on_screen(path, kind):
    choice = Choice([kind.country], [kind.method], keeps_small_cells=True)
    with connections.reading(path) as connection:
        summary = screen.compose(chosen(connection, choice, path))
    table = Table("Indices", [summary.header, *summary.rows], " ".join(summary.notes))
    return Output(summary.changes, [table])


@dataclass
class Made:
    name: str
    kind: Kind
    words: Words
    outputs: dict
    folder: Path

    def said(self, key):
        """A message's longest run of words."""
        return max(re.split(r"\{.*?\}", self.words.template(key)), key=len).strip()


def make(name, language, kinds, tab, folder):
    kind, warehouse = KINDS[name], Warehouse(kinds.path, say=lambda _: None)
    maps = [squares(folder / "regions.geojson", every_kind.REGIONS)] * (name == "one_round")
    asked = {"countries": [kind.country], "language": language}

    def export(format_name, out, **more):
        return warehouse.export(
            format_name, folder / out, dimensions=[kind.dimension], boundaries=maps, **asked, **more
        )

    page, faults = tab
    reading.visit(page, warehouse.report(folder / "report.html", boundaries=maps, **asked))
    reading.choose(page, dimension=kind.dimension)
    outputs = {"screen": on_screen(kinds.path, kind)} if language == "en" else {}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pictures, "_DOTS_PER_INCH", 36)
        outputs |= {
            "word": reading.word(export("docx", "paper.docx", intervals=True)),
            "report": reading.report(page),
            "figures": reading.figures(export("figures", "figures")),
            "workbook": reading.workbook(export("xlsx", "tables.xlsx", methods=[kind.method])),
        }
    assert page.evaluate("document.documentElement.scrollHeight") < 30_000 and faults == []
    assert page.get_attribute("html", "lang") == language
    try:
        path = warehouse.export("brief", folder / "brief.docx", plan=name, **asked)
        outputs["brief"] = reading.word(path)
    except InputError as error:
        assert name in ("peru", "table"), error
    export("latex", "paper.tex", intervals=True)
    return Made(name, kind, Words(language), outputs, folder)
