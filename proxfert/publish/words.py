"""The catalogue, and how its language writes numbers and lists.

locale/messages.pot has every word that a reader sees. A message's `msgctxt` is the key by which a row chooses it.
"""

from collections.abc import Sequence
from functools import cache
from math import floor, log10
from pathlib import Path

from babel import lists, numbers, support
from babel.messages import pofile

LOCALE = Path(__file__).with_name("locale")
_FINEST = 6  # Decimals of a standard error. Anything under that is the noise of floating point.


@cache
def english() -> dict[str, str | Sequence[str]]:
    """Each message by its key. One that has a plural is a pair."""
    with (LOCALE / "messages.pot").open("rb") as file:
        return {one.context: one.id for one in pofile.read_po(file) if one.context}


class Words:
    """The messages of one language."""

    def __init__(self, language: str = "en") -> None:
        self.language = language
        self._translations = support.Translations.load(LOCALE, [language])
        self._templates: dict[tuple[str, int], str] = {}
        self._signs = str.maketrans(
            {
                ",": numbers.get_group_symbol(language),
                ".": numbers.get_decimal_symbol(language),
                "-": "\N{MINUS SIGN}",
            }
        )

    def __contains__(self, key: str) -> bool:
        return key in english()

    def template(self, key: str, count: int = 1) -> str:
        """A message, with its places still open."""
        if (key, count) not in self._templates:
            message = english()[key]
            self._templates[key, count] = str(
                self._translations.pgettext(key, message)
                if isinstance(message, str)
                else self._translations.npgettext(key, message[0], message[1], count)
            )
        return self._templates[key, count]

    def number(self, value: float, decimals: int | None = None, sign: str = "") -> str:
        """With no `decimals`, as many as it has. With the `sign` +, a zero has none."""
        shape = ".12g" if decimals is None else f".{decimals}f"
        sign = sign if sign and round(value, decimals or 0) else ""
        return f"{value:{sign}z,{shape}}".translate(self._signs)

    def listed(self, names: Sequence[str]) -> str:
        """A list, with `and` before its last."""
        return lists.format_list(names, locale=self.language)


def decimals_of_error(value: float | None) -> int | None:
    """Those that show a standard error or a p to two digits, as it is shared. None where there is no error."""
    if not value or value < 10**-_FINEST:
        return None
    return max(0, min(_FINEST, 1 - floor(log10(value) + 1e-9)))
