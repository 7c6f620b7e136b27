"""Bytes into text, and text into names that can be compared."""

import re
import unicodedata
from functools import lru_cache
from pathlib import Path
from typing import TextIO

from charset_normalizer import from_bytes

LEGACY_ENCODING = "cp1252"
_SAMPLE_BYTES = 2**22
# ftfy leaves letters in its place, and a region so named would not match its other rounds.
_CUT_QUOTE_OR_DASH = re.compile(rb"\xe2\x80(?![\x80-\xbf])")


def _detected(stored: bytes, legacy: str | None) -> str:
    """Unicode, or else the one code page. If it may choose that too, the library misreads UTF-8 tables."""
    best = from_bytes(stored, cp_isolation=["utf_8", "utf_16"], threshold=10).best()
    return best.encoding if best else legacy or LEGACY_ENCODING


def encoding_of(path: Path, legacy: str | None = None) -> str:
    """A file's encoding. An extract can be gigabytes, so its first block with an accent decides."""
    with path.open("rb") as file:
        blocks = iter(lambda: file.read(_SAMPLE_BYTES), b"")
        sample = next((block for block in blocks if not block.isascii()), b"")
        while not sample[-1:].isascii() and (rest_of_letter := file.read(2)):
            sample += rest_of_letter
    return _detected(sample, legacy)


def open_text(path: Path, legacy: str | None = None, newline: str | None = None) -> TextIO:
    """Open a text file, past any byte-order mark."""
    encoding = encoding_of(path, legacy).replace("utf_8", "utf_8_sig")
    return path.open(encoding=encoding, errors="replace", newline=newline)


def legacy_note(name: str, way_out: str) -> str:
    """What to tell the user about a file whose encoding had to be guessed."""
    return (
        f"{name} is not Unicode, and was read as Western European ({LEGACY_ENCODING}). "
        f"If names look wrong, {way_out}."
    )


@lru_cache(maxsize=4096)  # A column of text repeats few values.
def decode(stored: bytes, legacy: str | None = None) -> str:
    """Stored text. The bytes decide, since DHS files often declare the wrong encoding."""
    if stored.isascii():
        return stored.decode()
    stored = _CUT_QUOTE_OR_DASH.sub("\ufffd".encode(), stored)
    # Latin-1 loses no byte of a label that was cut inside a letter, and ftfy reads it as cp1252.
    encoding = _detected(stored, legacy).replace(LEGACY_ENCODING, "latin_1")
    return _mended(stored.decode(encoding, "replace"))


def _mended(text: str) -> str:
    """Text that was once read in the wrong encoding, and saved so, as it was meant."""
    from ftfy import fix_encoding  # Slow to import, and most files are plain ASCII.

    return fix_encoding(text)


def tidy(text: str) -> str:
    """Text with mended and composed accents, single spaces, and no invisible characters."""
    composed = text if text.isascii() else unicodedata.normalize("NFC", _mended(text))
    spaced = " ".join(composed.split())
    return "".join(char for char in spaced if char not in "\ufeff\u200b\0").strip()


def plain(text: str) -> str:
    """Text in lower case with no accents, as patterns of labels expect it."""
    letters = unicodedata.normalize("NFKD", tidy(text)).casefold()
    return "".join(char for char in letters if not unicodedata.combining(char))


def fold_region(name: str) -> str:
    """As `fold`, and without a tag such as India's [bh]. The SQL macro `folded_region` agrees."""
    return fold(re.sub(r"^\s*\[[A-Za-z]{2,3}\]\s*(\S)", r"\1", name))


def fold(text: str) -> str:
    """A name without its case, accents, spaces and punctuation, as the SQL macro `folded` gives.

    Signs stay, and so do marks between digits: <18 is not 18+, and 1-2 is not 12.
    """
    plain = unicodedata.normalize("NFKD", text).casefold().replace("\u2264", "<=")
    plain = re.sub(r"(\d) *[-\u2010-\u2015\u2212/] *(\d)", r"\1~\2", plain.replace("\u2265", ">="))
    plain = re.sub(r"(\d)[.,](\d)", r"\1^\2", plain)
    return "".join(char for char in plain if char.isalnum() or char in "<>=+~^")
