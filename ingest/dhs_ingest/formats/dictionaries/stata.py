"""Stata's dictionaries (.DCT), for `infix` and for `infile`, and the labels in a .DO file."""

import re
from collections import deque
from collections.abc import Iterator

from dhs_ingest.formats.dictionaries.layout import SEVERAL_LINES, Layout, numbered, whole_code
from dhs_ingest.sources.dhs.variables import canonical
from dhs_ingest.text import tidy

_STRING = r"""`"(?:(?!"').)*"'|"[^"\n]*\""""
_COMMENT = re.compile(
    rf"({_STRING})|/\*(?s:.*?)(?:\*/|\Z)|(?<!\S)///.*\n?|(?<!\S)//.*|^[ \t]*\*.*", re.M
)
_TYPE = re.compile(r"byte|int|long|float|double|str[0-9]*|strL")
_INFIX_TOKEN = re.compile(r"[0-9]+|\w+|\S")
# A label may have quotes inside it, so it runs to the last one before another field begins.
_INFILE_TOKEN = re.compile(
    rf'"(?:(?!%[0-9]+[a-z.]|_column)[^\n])*"|{_STRING}|_\w+\s*\(\s*[0-9]+\s*\)|%\S+|\w+|\S'
)
_WORD = re.compile(rf"{_STRING}|,|[^\s,\"]+")
_DELIMIT = re.compile(r"^[ \t]*#d(?:e|el|eli|elim|elimi|elimit)?\b[ \t]*(;|cr)?.*$", re.M)
_PREFIX = re.compile(r"(cap|qui|noi)[a-z]*:?")


def parse(dictionary: str, program: str) -> Layout:
    """Fields from the dictionary, or else from the program's own `infix`; labels from the program."""
    layout = Layout()
    uses: dict[str, str] = {}
    if dictionary:
        plain = _without_comments(dictionary)
        opening = re.search(r'(infix\s+)?dictionary\b(?:"[^"\n]*"|[^{"])*\{', plain, re.I)
        if opening is None:
            raise ValueError("it does not begin with `dictionary {`")
        body = plain[opening.end() :].rpartition("}")[0]
        if opening[1]:
            _infix(body, layout)
        else:
            uses = _infile(body, layout)
    sets: dict[str, dict[int, str]] = {}
    for words in _statements(program):
        if words[0] == "infix" and not dictionary and "using" in words:
            _infix(" ".join(words[1 : words.index("using")]), layout)
        elif len(words) > 3 and _is_short_for(words[0], "label", 2):
            if _is_short_for(words[1], "define", 2):
                _define(words[2], words[3:], sets)
            elif _is_short_for(words[1], "values", 3):
                *names, name = words[2 : words.index(",") if "," in words else None]
                uses |= dict.fromkeys(_variables(names, layout), name)
    layout.labels = {canonical(variable): sets.get(name, {}) for variable, name in uses.items()}
    return layout


def _without_comments(text: str) -> str:
    return _COMMENT.sub(lambda found: found[1] or " ", text)


def _is_short_for(word: str, keyword: str, least: int) -> bool:
    return len(word) >= least and keyword.startswith(word.lower())


def _infix(body: str, layout: Layout) -> None:
    """Specifications such as `1 lines`, `int v008 1: 43-46` and `b3_01-b3_20 50-129`."""
    tokens = deque(_INFIX_TOKEN.findall(body))
    names: list[str] = []
    while tokens:
        token = tokens.popleft()
        following = tokens[0] if tokens else ""
        if token == "-":
            names += numbered(names.pop(), tokens.popleft())
        elif not token.isdecimal():
            if token == "/":
                raise ValueError(SEVERAL_LINES)
            names += [] if _TYPE.fullmatch(token) else [token]
        elif following == ":" or (not names and _is_short_for(following, "lines", 4)):
            tokens.popleft()
            if token != "1":
                raise ValueError(SEVERAL_LINES)
        elif not names and _is_short_for(following, "firstlineoffile", 5):
            tokens.popleft()
            layout.skipped_lines = int(token) - 1
        else:
            last = token
            if following == "-":
                tokens.popleft()
                last = tokens.popleft()
            layout.add(names, int(token), int(last))
            names = []


def _infile(body: str, layout: Layout) -> dict[str, str]:
    """Lines such as `_column(43) int v008 :dates %4f "Date"`. Returns the label sets they name."""
    uses: dict[str, str] = {}
    position, name = 1, None
    tokens = deque(_INFILE_TOKEN.findall(body))
    while tokens:
        token = tokens.popleft()
        if directive := re.fullmatch(
            r"_(column|skip|lines?|newline|first\w*|lrecl)\W*(\d*)\W*", token
        ):
            kind, number = directive[1], int(directive[2] or 1)
            if kind == "newline" or (kind.startswith("line") and number != 1):
                raise ValueError(SEVERAL_LINES)
            if kind.startswith("first"):
                layout.skipped_lines = number - 1
            position = {"column": number, "skip": position + number}.get(kind, position)
        elif token == ":" and name:
            uses[name] = tokens.popleft()
        elif name and (width := re.match(r"%([0-9]+)", token)):
            layout.add([name], position, position + int(width[1]) - 1)
            position, name = position + int(width[1]), None
        elif re.match(r"\w", token) and not _TYPE.fullmatch(token):
            if name:
                break
            name = token
    if name:
        raise ValueError(f"it gives {name} no width, such as %4f")
    return uses


def _statements(program: str) -> Iterator[list[str]]:
    """Each statement's words. `#delimit` chooses between line ends and semicolons."""
    first, *rest = _DELIMIT.split(_without_comments(program))
    for delimiter, text in zip(["cr", *rest[::2]], [first, *rest[1::2]], strict=True):
        end = "\n" if delimiter == "cr" else ";"
        for statement in re.findall(rf"(?:{_STRING}|[^{end}])+", text):
            words = _WORD.findall(statement)
            while words and _PREFIX.fullmatch(words[0]):
                del words[0]
            if words:
                yield words


def _define(name: str, words: list[str], sets: dict[str, dict[int, str]]) -> None:
    end = words.index(",") if "," in words else len(words)
    labels = sets[name] = {} if "replace" in words[end:] else sets.get(name, {})
    for code, text in zip(words[:end:2], words[1:end:2], strict=False):
        if (number := whole_code(code)) is not None:
            labels[number] = tidy(text[2:-2] if text.startswith('`"') else text.strip('"'))


def _variables(words: list[str], layout: Layout) -> Iterator[str]:
    for word in re.sub(r"\s*-\s*", "-", " ".join(words)).split():
        first, dash, last = word.partition("-")
        if dash:
            yield from layout.between(first, last)
        elif word.endswith("*"):
            yield from (one.name for one in layout.fields if one.name.startswith(word[:-1]))
        else:
            yield word
