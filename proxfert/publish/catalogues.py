"""Which languages there are, and their translations.

locale/ has one .po file for each. The wheel has each compiled, as a .mo file: hatch_build.py calls `compiled`.
"""

from io import BytesIO
from pathlib import Path

LOCALE = Path(__file__).with_name("locale")
ENGLISH = "en"


def languages() -> list[str]:
    """Their codes."""
    return [ENGLISH, *sorted({path.stem for path in LOCALE.glob("*.[pm]o")})]


def compiled(language: str) -> bytes:
    """A language's catalogue, as gettext reads it."""
    from babel.messages import mofile, pofile

    if not (source := LOCALE / f"{language}.po").exists():
        return source.with_suffix(".mo").read_bytes()
    with source.open("rb") as file:
        mofile.write_mo(made := BytesIO(), pofile.read_po(file, abort_invalid=True))
    return made.getvalue()
