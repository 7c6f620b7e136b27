"""The value labels in a .SAS program."""

import re

from dhs_ingest.formats.dataset import Labels
from dhs_ingest.sources.dhs.variables import canonical
from dhs_ingest.text import tidy

_FLAGS = re.IGNORECASE | re.ASCII
_PAIR = r"""(-?[0-9]{1,9})\s*=\s*((?:"[^"\n]*")+|(?:'[^'\n]*')+)"""


def labels(text: str) -> Labels:
    """The formats that `attrib` gives to variables."""
    formats = {
        found[1].lower(): {
            int(code): tidy(quoted[1:-1].replace(quoted[0] * 2, quoted[0]))
            for code, quoted in re.findall(_PAIR, found[2], _FLAGS)
        }
        for found in re.finditer(rf"value\s+(\w+)((?:\s+{_PAIR})+)", text, _FLAGS)
    }
    uses = re.findall(r"attrib\s+(\w+)[^\n]*?format\s*=\s*(\w+)", text, _FLAGS)
    return {canonical(variable): formats.get(name.lower(), {}) for variable, name in uses}
