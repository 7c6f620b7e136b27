"""The dictionaries that DHS ships with flat files: CSPro (.DCF), Stata (.DCT, .DO), SPSS, SAS."""

import re
from dataclasses import dataclass
from pathlib import Path

from dhs_ingest import limits
from dhs_ingest.errors import InputError
from dhs_ingest.formats.dataset import Labels, Request
from dhs_ingest.sources.dhs.variables import canonical
from dhs_ingest.text import open_text, tidy

_FLAGS = re.IGNORECASE | re.MULTILINE | re.ASCII
_NUMBER = r"[0-9]{1,9}"
_QUOTED = r"""(?:"[^"\n]*")+|(?:'[^'\n]*')+"""
_CODE_AND_LABEL = re.compile(rf"(?<![\w.])(-?{_NUMBER})\s*=?\s*({_QUOTED})", _FLAGS)
_SPAN = rf"({_NUMBER})(?:[ \t]*-[ \t]*({_NUMBER}))?"


@dataclass(frozen=True)
class Field:
    """A column of a flat file: its first and last character, counted from 1."""

    name: str
    first: int
    last: int


def load(path: Path, request: Request) -> str:
    """The text of a dictionary."""
    if path.stat().st_size > limits.DICTIONARY_BYTES:
        raise InputError(
            f"The dictionary of {request.name} is over the limit of "
            f"{limits.DICTIONARY_BYTES // 2**20} MB. Use the one that came in the DHS download."
        )
    with open_text(path, request.encoding) as file:
        return file.read()


def cspro(text: str) -> tuple[list[Field], Labels]:
    """Fields and labels of a .DCF. An item with occurrences gives one field for each."""
    fields: list[Field] = []
    labels: Labels = {}
    item: list[str] = []
    if len(re.findall(r"^\[Record\]", text, _FLAGS)) > 1:
        raise ValueError("it describes a hierarchical file, with several kinds of record")
    for section, body in re.findall(r"^\[(\w+)\]\n((?:(?!\[).*\n?)*)", text, _FLAGS):
        if section.lower() == "item":
            keys = {key.lower(): value for key, value in re.findall(r"^(\w+)=(.*)", body, _FLAGS)}
            start, length = int(keys["start"]), int(keys["len"])
            count = int(keys.get("occurrences", 1))
            if len(fields) + count > limits.COLUMNS:
                raise ValueError(f"it has more than {limits.COLUMNS:,} columns")
            name = keys["name"].strip()
            item = [f"{name}_{n + 1}" for n in range(count)] if "occurrences" in keys else [name]
            fields += [
                Field(name, start + n * length, start + (n + 1) * length - 1)
                for n, name in enumerate(item)
            ]
        elif section.lower() == "valueset":
            values = re.findall(rf"^Value=(-?{_NUMBER});(.*)", body, _FLAGS)
            for name in item:
                labels.setdefault(canonical(name), {int(c): tidy(words) for c, words in values})
    return fields, labels


def stata_fields(text: str) -> list[Field]:
    """Fields of an infix dictionary, such as `int v008 1: 43-46`."""
    return _fields(rf"^[ \t]*(?:\w+[ \t]+)?([a-z]\w*)[ \t]+(?:1:[ \t]*)?{_SPAN}[ \t]*$", text)


def stata_labels(text: str) -> Labels:
    """Labels of a .DO file."""
    sets = _label_sets(rf"label\s+define\s+(\w+)((?:\s+-?{_NUMBER}\s+(?:{_QUOTED}))+)", text)
    return _attach(re.findall(r"label\s+values\s+(\w+)\s+(\w+)", text, _FLAGS), sets)


def spss(text: str) -> tuple[list[Field], Labels]:
    """Fields and labels of an .SPS program."""
    data_list = re.search(r"^\s*DATA LIST.*\n(?s:(.*?))\.[ \t]*$", text, _FLAGS)
    if data_list is None:
        raise ValueError("it has no DATA LIST")
    fields = _fields(rf"(?<![\w$.])([a-z][\w$.]*)[ \t]+{_SPAN}", data_list[1])
    after = re.split(r"^\s*VALUE LABELS", text, maxsplit=1, flags=_FLAGS)[1:]
    pattern = rf"(?<![\w$.])([a-z][\w$.]*)((?:\s+-?{_NUMBER}\s+(?:{_QUOTED}))+)"
    sets = _label_sets(pattern, "".join(after))
    return fields, {canonical(name): labels for name, labels in sets.items()}


def sas_labels(text: str) -> Labels:
    """Labels of a .SAS program."""
    sets = _label_sets(rf"value\s+(\w+)((?:\s+-?{_NUMBER}\s*=\s*(?:{_QUOTED}))+)", text)
    return _attach(re.findall(r"attrib\s+(\w+)[^\n]*?format\s*=\s*(\w+)", text, _FLAGS), sets)


def _fields(pattern: str, text: str) -> list[Field]:
    found = re.findall(pattern, text, _FLAGS)
    return [Field(name, int(first), int(last or first)) for name, first, last in found]


def _label_sets(pattern: str, text: str) -> Labels:
    return {
        name.lower(): {
            int(code): tidy(quoted[1:-1].replace(quoted[0] * 2, quoted[0]))
            for code, quoted in _CODE_AND_LABEL.findall(body)
        }
        for name, body in re.findall(pattern, text, _FLAGS)
    }


def _attach(uses: list[tuple[str, str]], sets: Labels) -> Labels:
    return {canonical(variable): sets.get(name.lower(), {}) for variable, name in uses}
