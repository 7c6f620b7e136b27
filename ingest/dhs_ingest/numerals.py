"""Numbers as people and spreadsheets write them."""

import re
from collections.abc import Collection

_MISSING = re.compile(
    r"|n[ad]|#?n/[ad]|n\.[ad]\.|<na>|nan|null|#null!|\.[a-z]?|\.\.|\*+|[-\u2013\u2014]"
)
_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[+-]?[0-9]{1,2})?")
_MOST_THOUSANDS_AS_UNITS = 30


def is_missing(text: str) -> bool:
    """Whether a cell is empty, or holds what R, Stata or a spreadsheet writes for empty."""
    return bool(_MISSING.fullmatch(text.strip().lower()))


def parse(text: str, thousands: str = "") -> float | None:
    """The number in a cell, with a decimal point or comma; None if it holds anything else."""
    plain = text.strip().lower().replace("\u2212", "-").lstrip("'")
    if thousands:
        plain = plain.replace(thousands, "")
    return float(plain.replace(",", ".")) if _NUMBER.fullmatch(plain) else None


def thousands_mark(texts: Collection[str], *, is_whole: bool) -> str:
    """The mark that groups thousands in a column, or "" if none does.

    Raises ValueError, with an example, where "1,050" could be read either way and it matters.
    """
    for mark in ",. \u00a0\u202f'\u2019":
        marked = [text for text in texts if mark in text]
        grouped = re.compile(rf"[1-9][0-9]{{0,2}}({re.escape(mark)}[0-9]{{3}})+([.,]0{{1,2}})?")
        if not marked or not all(grouped.fullmatch(text) for text in marked):
            continue
        if mark not in ",." or any(text.count(".") + text.count(",") > 1 for text in marked):
            return mark
        if is_whole:
            return "" if all(text.endswith("000") for text in marked) else mark
        if any((parse(text) or 0) > _MOST_THOUSANDS_AS_UNITS for text in texts if mark not in text):
            raise ValueError(marked[0])
    return ""
