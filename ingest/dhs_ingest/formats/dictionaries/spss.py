"""SPSS syntax (.SPS): DATA LIST or GET DATA for the fields, and VALUE LABELS."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress

from dhs_ingest import limits
from dhs_ingest.formats.dictionaries.layout import SEVERAL_LINES, Layout, numbered, whole_code
from dhs_ingest.sources.dhs.variables import canonical
from dhs_ingest.text import tidy

Tokens = deque[str]

_TOKEN = re.compile(
    r"""(?:"[^"]*")+|(?:'[^']*')+|/\*.*?(?:\*/|$)|[0-9]+(?:\.[0-9]+)?"""
    r"|(?:[^\W\d]|[@#$])(?:[\w@#$.]*[\w@#$])?|\S"
)
# The period that ends a command is optional, so these words also begin a new one.
# A keyword may be cut to three letters.
_COMMAND = re.compile(
    r"\s*[+.-]?\s*(dat\w* +lis|get +dat|(add +)?val\w* +lab|var\w* +(lab|lev|wid|ali)|mis\w* +val"
    r"|file +(han|lab|typ)|(formats?|exe|execute|x?save|recode|compute|display|set|title)\b)",
    re.IGNORECASE,
)
_COMMENT = re.compile(r"\s*(\*|comment\b)", re.IGNORECASE)
_FORMAT = re.compile(r"([0-9]*)([a-z]+)([0-9]*)(?:\.[0-9]+)?", re.IGNORECASE)


def parse(text: str) -> Layout:
    """Fields and labels."""
    layout = Layout()
    for tokens in _commands(text):
        if _take(tokens, "dat", "lis"):
            _data_list(tokens, layout)
        elif _take(tokens, "get", "dat"):
            _get_data(tokens, layout)
        elif _take(tokens, "val", "lab"):
            _value_labels(tokens, layout, adds=False)
        elif _take(tokens, "add", "val", "lab"):
            _value_labels(tokens, layout, adds=True)
    if not layout.fields:
        raise ValueError("it has no DATA LIST")
    return layout


def _commands(text: str) -> Iterator[Tokens]:
    tokens: Tokens = deque()
    in_comment = False
    for line in text.split("\n"):
        is_flush = not line[:1].isspace()
        if in_comment and is_flush and _COMMAND.match(line):
            in_comment = False
        if in_comment or (_COMMENT.match(line) and (is_flush or not tokens)):
            in_comment = bool(line.strip()) and not line.rstrip().endswith(".")
            continue
        if _COMMAND.match(line):
            yield tokens
            tokens, line = deque(), line.lstrip("+.- \t")
        tokens += (token for token in _TOKEN.findall(line) if not token.startswith("/*"))
        if tokens and tokens[-1] == ".":
            tokens.pop()
            yield tokens
            tokens = deque()
    yield tokens


def _take(tokens: Tokens, *starts: str) -> bool:
    """Move past the next tokens, if they begin so."""
    if len(tokens) < len(starts) or not all(
        token.lower().startswith(start) for token, start in zip(tokens, starts, strict=False)
    ):
        return False
    for _ in starts:
        tokens.popleft()
    return True


def _is_name(token: str) -> bool:
    return token[0].isalpha() or token[0] in "@#$_"


def _names(tokens: Tokens, expand: Callable[[str, str], list[str]]) -> list[str]:
    names: list[str] = []
    while tokens and (_is_name(tokens[0]) or tokens[0] == ","):
        name = tokens.popleft()
        if name.lower() == "to" and names and tokens:
            names += expand(names.pop(), tokens.popleft())
        elif name != ",":
            names.append(name)
    return names


def _span(tokens: Tokens) -> tuple[int, int]:
    first = int(tokens.popleft())
    return first, int(tokens.popleft()) if _take(tokens, "-") else first


def _bracketed(tokens: Tokens) -> str:
    """What stands in the brackets that come next, if any do."""
    inside = []
    if _take(tokens, "("):
        while (token := tokens.popleft()) != ")":
            inside.append(token if token.isdecimal() else f"{token} ")
    return "".join(inside)


def _record_mark(tokens: Tokens, layout: Layout) -> None:
    if _take(tokens, "/"):
        number = tokens.popleft() if tokens and tokens[0].isdecimal() else "1"
        if layout.fields or number != "1":
            raise ValueError(SEVERAL_LINES)


def _data_list(tokens: Tokens, layout: Layout) -> None:
    while tokens[0] != "/":
        option = tokens.popleft().lower()
        if option in ("free", "list"):
            raise ValueError("its data are not in fixed columns")
        if _take(tokens, "="):
            value = tokens.popleft()
            if option.startswith("rec") and value != "1":
                raise ValueError(SEVERAL_LINES)
            if option == "skip":
                layout.skipped_lines = int(value)
    position = 1
    while tokens:
        _record_mark(tokens, layout)
        names = _names(tokens, numbered)
        if tokens[0] == "(":
            position = _by_formats(names, _bracketed(tokens), position, layout)
        else:
            first, last = _span(tokens)
            layout.add(names, first, last)
            position = last + 1
            _bracketed(tokens)


def _by_formats(names: list[str], formats: str, position: int, layout: Layout) -> int:
    """Fields by widths, as in `(A15, 2X, 3F4.0, T40, F1)`. Returns the next position."""
    waiting = deque(names)
    for repeats, kind, digits in _FORMAT.findall(formats):
        count = min(int(repeats or 1), limits.COLUMNS)
        if kind.upper() == "X":
            position += count
        elif kind.upper() == "T":
            position = int(digits)
        else:
            end = position + count * int(digits)
            layout.add([waiting.popleft() for _ in range(count)], position, end - 1)
            position = end
    if waiting:
        raise ValueError(f"it gives no format for {waiting[0]}")
    return position


def _get_data(tokens: Tokens, layout: Layout) -> None:
    """GET DATA counts positions from 0, and gives each field a format."""
    while not _take(tokens, "/", "var"):
        if _take(tokens, "/", "firstcase", "="):
            layout.skipped_lines = int(tokens[0]) - 1
        tokens.popleft()
    _take(tokens, "=")
    while tokens:
        _record_mark(tokens, layout)
        name = tokens.popleft()
        first, last = _span(tokens)
        layout.add([name], first + 1, last + 1)
        tokens.popleft()


def _text(tokens: Tokens) -> str:
    """The next string, with any that `+` joins to it; or the next number."""
    token = tokens.popleft()
    if token in ("-", "+"):
        return token + tokens.popleft()
    if token[0] not in "'\"":
        return token
    parts = [token]
    while len(tokens) > 1 and tokens[0] == "+" and tokens[1][0] in "'\"":
        tokens.popleft()
        parts.append(tokens.popleft())
    return "".join(part[1:-1].replace(part[0] * 2, part[0]) for part in parts)


def _value_labels(tokens: Tokens, layout: Layout, *, adds: bool) -> None:
    with suppress(IndexError):  # A last code with no label.
        while tokens:
            _take(tokens, "/")
            names = list(map(canonical, _names(tokens, layout.between)))
            for name in names:
                layout.labels[name] = layout.labels.get(name, {}) if adds else {}
            while tokens and tokens[0] != "/" and not _is_name(tokens[0]):
                if _take(tokens, ","):
                    continue
                code = whole_code(_text(tokens))
                _take(tokens, ",")
                label = tidy(_text(tokens))
                if code is not None:
                    for name in names:
                        layout.labels[name][code] = label
