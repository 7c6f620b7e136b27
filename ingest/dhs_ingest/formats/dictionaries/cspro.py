"""CSPro's .DCF dictionaries."""

import re

from dhs_ingest import limits
from dhs_ingest.formats.dictionaries.layout import SEVERAL_LINES, Layout, whole_code
from dhs_ingest.sources.dhs.variables import canonical
from dhs_ingest.text import tidy

_FLAGS = re.IGNORECASE | re.MULTILINE | re.ASCII


def parse(text: str) -> Layout:
    """Fields and labels. An item with occurrences gives one field for each."""
    layout = Layout()
    item: list[str] = []
    if len(re.findall(r"^\[Record\]", text, _FLAGS)) > 1:
        raise ValueError(SEVERAL_LINES)
    for section, body in re.findall(r"^\[(\w+)\][ \t]*\n((?:(?!\[).*\n?)*)", text, _FLAGS):
        if section.lower() == "item":
            keys = {key.lower(): value for key, value in re.findall(r"^(\w+)=(.*)", body, _FLAGS)}
            name, start = keys["name"].strip(), int(keys["start"])
            count = min(int(keys.get("occurrences", 1)), limits.COLUMNS + 1)
            item = [f"{name}_{n + 1}" for n in range(count)] if "occurrences" in keys else [name]
            layout.add(item, start, start + count * int(keys["len"]) - 1)
        elif section.lower() == "valueset":
            values = re.findall(r"^Value='?([^;'\n]*)'?;(.*)", body, _FLAGS)
            labels = {
                c: tidy(words) for code, words in values if (c := whole_code(code)) is not None
            }
            for name in item:
                layout.labels.setdefault(canonical(name), labels)
    return layout
