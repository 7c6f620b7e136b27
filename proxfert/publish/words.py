"""The catalogue, and how its language writes numbers and lists.

locale/messages.pot has every word that a reader sees. A message's `msgctxt` is the key by which a row chooses it.
"""

import gettext
import re
from collections.abc import Sequence
from decimal import Decimal
from functools import cache, reduce
from io import BytesIO
from math import floor, log10
from typing import Any

from babel import Locale, core, lists, numbers
from babel.messages import pofile

from proxfert.publish.catalogues import ENGLISH, LOCALE, compiled

_FINEST = 6  # Decimals of a standard error. Anything under that is the noise of floating point.


@cache
def english() -> dict[str, str | Sequence[str]]:
    """Each message by its key. One that has a plural is a pair."""
    with (LOCALE / "messages.pot").open("rb") as file:
        return {one.context: one.id for one in pofile.read_po(file) if one.context}


class Words:
    """The messages of one language."""

    def __init__(self, language: str = ENGLISH) -> None:
        self.language = language
        self._locale = Locale.parse(language)
        self._translations = (
            gettext.NullTranslations()
            if language == ENGLISH
            else gettext.GNUTranslations(BytesIO(compiled(language)))
        )
        self._templates: dict[tuple[str, int], str] = {}
        self._group = numbers.get_group_symbol(language)
        self.decimal_mark = numbers.get_decimal_symbol(language)
        self._signs = str.maketrans(
            {",": self._group, ".": self.decimal_mark, "-": "\N{MINUS SIGN}"}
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

    def joined(self, parts: Sequence[str]) -> str:
        """A list whose parts may have commas of their own."""
        pair = self.template("name.joined")
        return reduce(lambda one, other: pair.format(one=one, other=other), parts) if parts else ""

    def is_singular(self, figure: str) -> bool:
        """Whether a noun is singular after a printed figure. In French, it is under 2."""
        digits = re.sub(r"[^\d.]", "", figure.replace(self._group, "").replace(",", "."))
        return self._locale.plural_form(Decimal(digits or 0)) == "one"

    def country(self, name: str, code: str, iso_code: str) -> str:
        """A country of the seeds, whose English name is `name`."""
        if f"country.{code}" in self:
            return self.template(f"country.{code}")
        if self.language == ENGLISH:
            return name
        [territory] = core.get_global("territory_aliases")[iso_code]
        return str(self._locale.territories[territory])

    def chart_config(self) -> dict[str, Any]:
        """For Vega, whose own descriptions for screen readers are only in English."""
        signs = {"decimal": self.decimal_mark, "thousands": self._group}
        number = signs | {"grouping": [3], "currency": ["", ""]}
        return {"locale": {"number": number}, "aria": self.language == ENGLISH}


def decimals_of_error(value: float | None) -> int | None:
    """Those that show a standard error or a p to two digits, as it is shared. None where there is no error."""
    if not value or value < 10**-_FINEST:
        return None
    return max(0, min(_FINEST, 1 - floor(log10(value) + 1e-9)))
