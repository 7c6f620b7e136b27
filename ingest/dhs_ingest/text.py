"""Bytes into text, whatever encoding they were saved in or claim to be in."""

import codecs
import re
import unicodedata
from pathlib import Path
from typing import TextIO

LEGACY_ENCODING = "cp1252"
_LOST = "\ufffd"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def _as_legacy(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    stray = error.object[error.start : error.end]
    is_cut_quote_or_dash = stray == b"\xe2\x80"
    return _LOST if is_cut_quote_or_dash else stray.decode(LEGACY_ENCODING, "replace"), error.end


codecs.register_error("legacy", _as_legacy)


def open_text(path: Path, encoding: str | None, newline: str | None = None) -> TextIO:
    """Open a text file. Bytes that are not Unicode are in `encoding`, or else in the legacy one."""
    if known := unicode_encoding(path) or encoding:
        return path.open(encoding=known, errors="replace", newline=newline)
    return path.open(encoding="utf-8", errors="legacy", newline=newline)


def unicode_encoding(path: Path) -> str | None:
    """The Unicode encoding that the file is in, or None for a legacy code page."""
    with path.open("rb") as file:
        start = file.read(512)
        for mark, encoding in _MARKS:
            if start.startswith(mark):
                return encoding
        if start.count(0) > len(start) / 4:
            return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
        file.seek(0)
        decoder = codecs.getincrementaldecoder("utf-8")()
        try:
            while block := file.read(2**22):
                decoder.decode(block)
            decoder.decode(b"", final=True)
        except UnicodeDecodeError:
            return None
    return "utf-8"


def legacy_note(name: str, way_out: str) -> str:
    """What to tell the user about a file whose encoding had to be guessed."""
    return (
        f"{name} is not Unicode, and was read as Western European ({LEGACY_ENCODING}). "
        f"If names look wrong, {way_out}."
    )


def decode(stored: bytes, encoding: str | None) -> str:
    """Stored text. The bytes decide, since DHS files often declare the wrong encoding."""
    if stored.isascii():
        return stored.decode()
    text = stored.decode("utf-8", errors="replace")
    if lost := text.count(_LOST) - stored.count(_LOST.encode()):
        kept = sum(not char.isascii() for char in text) - lost
        is_cut = stored.count(b"\xe2\x80") >= lost
        is_damaged_unicode = kept > lost or (encoding is None and (kept == lost or is_cut))
        return text if is_damaged_unicode else stored.decode(encoding or LEGACY_ENCODING, "replace")
    for misread_as in (LEGACY_ENCODING, "latin-1"):
        try:
            return text.encode(misread_as).decode("utf-8")
        except UnicodeError:
            continue
    return text


def tidy(text: str) -> str:
    """Text with composed accents, single spaces, and no invisible characters."""
    spaced = " ".join(unicodedata.normalize("NFC", text).split())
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
