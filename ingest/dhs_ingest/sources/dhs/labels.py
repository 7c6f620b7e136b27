"""Where a file has value labels, they say what a code means.

R numbers a factor's levels from 1 and pandas from 0, so a file that went through either keeps
its labels and loses its codes.
"""

import pyarrow as pa
import pyarrow.compute as pc

from dhs_ingest import numerals
from dhs_ingest.errors import InputError
from dhs_ingest.sources.dhs import variables, words

# Words with no standard code are numbered from here, clear of DHS's codes for "missing".
FIRST_OWN_CODE = 101
_LAST_FIXED_METHOD = 9  # Later codes of v312 differ between surveys.


def moves(
    name: str, column: str, values: pa.ChunkedArray, labels: dict[int, str]
) -> dict[int, float | None]:
    """The right code for each one that its label shows to be wrong."""
    if not labels or column in words.OWN_CATEGORIES or column not in variables.STANDARD:
        return {}
    unanswered: dict[int, float | None] = {
        code: words.no_answer_code(column, label)
        for code, label in labels.items()
        if words.is_no_answer(label)
    }
    meant = _meanings(column, {c: label for c, label in labels.items() if c not in unanswered})
    if not _is_renumbered(column, meant):
        lowest_missing = (words.missing_code(column) or 0) - 2
        return {code: right for code, right in unanswered.items() if code < lowest_missing}
    right = unanswered | meant
    if column == "v312":
        right = {code: FIRST_OWN_CODE + code for code in labels} | right
    for code in sorted(set(pc.unique(values).drop_null().to_pylist()) - right.keys()):
        what = f"the label '{labels[code]}', which is not DHS's" if code in labels else "no label"
        raise InputError(
            f"{name}: the labels of {column} show that its codes were renumbered, and {code:g} has "
            f"{what}. Save the variable with the codes of the recode."
        )
    return dict.fromkeys(labels) | right


def confirms(column: str, labels: dict[int, str]) -> bool:
    """Whether some standard label stands on its own code."""
    return any(words.standard_code(column, label) == code for code, label in labels.items())


def _meanings(column: str, labels: dict[int, str]) -> dict[int, float]:
    """Standard codes; and numbers, which a factor has as the labels of codes that had none."""
    meant = {}
    for code, label in labels.items():
        standard = words.standard_code(column, label)
        if (meaning := numerals.parse(label) if standard is None else standard) is not None:
            meant[code] = meaning
    return meant


def _is_renumbered(column: str, meant: dict[int, float]) -> bool:
    """A second code with a standard meaning is no sign, if the standard code has it too."""
    return any(
        meant.get(int(right)) != right and (column != "v312" or right <= _LAST_FIXED_METHOD)
        for right in meant.values()
    )
