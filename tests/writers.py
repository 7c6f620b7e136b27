"""Writes a simulated survey in each format, as DHS and its users do."""

import re

import numpy as np
import pandas as pd
import pyreadstat
import shapefile

from dhs_ingest.sources.dhs.words import COUNTS, SPELLINGS
from proxfert.demo.simulation import ABORTION, BIRTH
from tests.support import edited


def _occurrences(name, mark):
    return re.sub(r"_(\d+)$", lambda match: mark + match[1], name).upper()


def spss(survey, path, mark="$", **options):
    women = survey.women.rename(columns=lambda name: _occurrences(name, mark))
    labels = {name.upper(): codes for name, codes in survey.labels.items()}
    pyreadstat.write_sav(women, str(path), variable_value_labels=labels, **options)
    return path


def dbase(table, path):
    with path.open("wb") as stream, shapefile.Writer(dbf=stream) as file:
        for name, column in table.items():
            file.field(name.upper(), *(("N", 9) if column.dtype.kind in "if" else ("C", 80)))
        for row in table.astype(object).where(table.notna(), None).to_numpy():
            file.record(*row)


def sas_transport(survey, path):
    pyreadstat.write_xport(survey.women.rename(columns=str.upper), str(path))
    path.with_suffix(".SAS").write_text(sas_program(survey.labels))
    return path


def sas_program(labels):
    values = [
        f"value F{name}_\n"
        + "".join(f'  {code} = "{text}"\n' for code, text in codes.items())
        + ";\n"
        for name, codes in labels.items()
    ]
    uses = [f'attrib {name.upper()} label="a; b" format=F{name}_.;\n' for name in labels]
    return "proc format;\n" + "".join(values) + "data x;\n" + "".join(uses)


def with_words(survey):
    """The rows with labels in place of codes, as R's `as_factor` gives them."""
    standard = {
        name: {code: text.split("|")[0].title() for code, text in codes.items()}
        for name, codes in SPELLINGS.items()
        if name == "m4_1" or name not in COUNTS
    }
    labelled = {
        name: codes for name, codes in (standard | survey.labels).items() if name in survey.women
    }
    return survey.women.assign(
        **{name: survey.women[name].map(codes) for name, codes in labelled.items()}
    )


def with_calendar(survey):
    """The pregnancies in a calendar, as Pakistan 2017-18 has them, and no pregnancy history."""
    interviews = survey.women.v008.to_numpy()
    start = interviews.min() - 70
    events = np.where(start + 79 - np.arange(80) <= interviews[:, None], "0", " ")
    outcomes = np.full(events.shape, " ")
    for months_ago, outcome, women in survey.lives.endings:
        if months_ago < 65:
            cells = women, start + 79 - (interviews[women] - months_ago)
            events[cells] = "B" if outcome == BIRTH else "T"
            outcomes[cells] = {BIRTH: " ", ABORTION: "A"}.get(outcome, "M")
    calendars = {"vcal_1": list(map("".join, events)), "vcal_6": list(map("".join, outcomes))}
    return edited(survey, survey.women.filter(regex="^(?!p3)"), v017=start, **calendars)


def flat(survey, path, dictionary, line_end="\r\n", trim=False):
    cells = survey.women.map(
        lambda cell: cell if isinstance(cell, str) else "" if pd.isna(cell) else f"{cell:.0f}"
    )
    wide = {"caseid": 15, "v005": 8, "vcal_1": 80, "vcal_2": 80}
    widths = {name: wide.get(name, 4) for name in cells}
    lines = ["".join(map(str.rjust, row, widths.values())) for row in cells.to_numpy()]
    path.write_bytes(
        "".join((line.rstrip() if trim else line) + line_end for line in lines).encode()
    )
    starts = dict(zip(widths, pd.Series([1, *widths.values()]).cumsum(), strict=False))
    spans = {name: (starts[name], starts[name] + widths[name] - 1) for name in widths}
    for suffix, text in dictionary(spans, survey.labels).items():
        path.with_suffix(suffix).write_text(
            text, encoding="utf-8-sig" if suffix == ".DCF" else "cp1252", newline="\r\n"
        )
    return path


def dcf(spans, labels):
    text = "[Dictionary]\nVersion=CSPro 7.0\n\n[Record]\nName=RECORD1\n"
    for name, (first, last) in spans.items():
        stem, _, place = name.partition("_")
        if place and int(place) > 1:
            continue
        text += f"\n[Item]\nLabel=x\nName={stem.upper()}\nStart={first}\nLen={last - first + 1}\n"
        if place:
            count = sum(other.startswith(f"{stem}_") for other in spans)
            text += f"Occurrences={count}\n"
        if name in labels:
            text += "\n[ValueSet]\nName=VS\n" + "".join(
                f"Value={c};{t}\n" for c, t in labels[name].items()
            )
    return {".DCF": text}


def dct(spans, labels):
    fields = "".join(f"    int {name}  1: {a}-{b}\n" for name, (a, b) in spans.items())
    do = "#delimit ;\n" + "".join(
        f"label define L{name}\n" + "".join(f'  {c} "{t}"\n' for c, t in codes.items()) + ";\n"
        for name, codes in labels.items()
    )
    do += "#delimit cr\n" + "".join(f"label values {name} L{name}\n" for name in labels)
    return {".DCT": 'infix dictionary using "x.DAT" {\n1 lines\n' + fields + "}\n", ".DO": do}


def sps(spans, labels):
    fields = "".join(f"    {_occurrences(name, '$')}  {a}-{b}\n" for name, (a, b) in spans.items())
    values = " /".join(
        f"{name.upper()}\n" + "".join(f'   {c} "{t}"\n' for c, t in codes.items())
        for name, codes in labels.items()
    )
    return {
        ".SPS": f"DATA LIST FILE='x.DAT' RECORDS=1\n  /\n{fields}.\nVALUE LABELS\n  {values}.\nEXECUTE.\n"
    }
