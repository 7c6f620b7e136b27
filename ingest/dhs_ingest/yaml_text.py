"""YAML as people save it, within limits, with every value left as text. Nothing in it is run."""

import io
import re
from pathlib import Path
from typing import Any

import yaml

from dhs_ingest import limits
from dhs_ingest.errors import InputError
from dhs_ingest.text import open_text


def compose(path: Path, name: str, option: str) -> yaml.Node | None:
    """The file's nodes, each of which knows its line. `option` is the one that names the file."""
    try:
        with open_text(path) as file:
            text = file.read(limits.YAML_BYTES + 1)
    except OSError as error:
        raise InputError(f"{name} cannot be read ({error.strerror}). Check {option}.") from error
    if len(text) > limits.YAML_BYTES:
        raise InputError(
            f"{name} is over the limit of {limits.YAML_BYTES // 10**6} MB for YAML. Check {option}."
        )
    stream = io.StringIO(text.replace("\u00a0", " ").expandtabs(4).rstrip("\x1a"))
    stream.name = name
    try:
        _check_size(stream, name)
        stream.seek(0)
        node: yaml.Node | None = yaml.compose(stream, yaml.BaseLoader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        raise InputError(
            f"{name}{f', line {mark.line + 1}' if mark else ''} is not valid YAML "
            f"({getattr(error, 'problem', error)}). Check the indents, and quote any odd text."
        ) from error
    return node


def compose_ours(path: Path, name: str) -> yaml.Node | None:
    """The same for a file that comes with the product. It needs no limits, so libyaml may read it."""
    stream = io.StringIO(path.read_text(encoding="utf-8"))
    stream.name = name
    node: yaml.Node | None = yaml.compose(stream, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
    return node


def place(node: yaml.Node) -> str:
    """A node, named as the user would look for it."""
    return f"{node.start_mark.name}, line {node.start_mark.line + 1}"


def pairs(node: yaml.MappingNode) -> dict[str, tuple[yaml.Node, yaml.Node]]:
    """The key and the value under each name."""
    found: dict[str, tuple[yaml.Node, yaml.Node]] = {}
    for key, value in _with_whole_numbers(node):
        if not isinstance(key, yaml.ScalarNode):
            raise InputError(f"{place(key)}: a name must stand before the colon. Check the line.")
        if key.value in found:
            raise InputError(f"{place(key)}: '{key.value}' is given twice. Keep one of them.")
        found[key.value] = key, value
    return found


def _with_whole_numbers(node: yaml.MappingNode) -> list[tuple[yaml.Node, yaml.Node]]:
    """In braces, YAML cuts 1,800,000 or 3,5 at its commas, and takes the rest for empty entries."""
    entries: list[tuple[yaml.Node, yaml.Node]] = []
    for key, value in node.value:
        if entries and value.value == "" and are_cut_apart(entries[-1][1], key):
            name, start = entries.pop()
            text = f"{start.value},{key.value}"
            key, value = name, yaml.ScalarNode(start.tag, text, start.start_mark, key.end_mark)
        entries.append((key, value))
    return entries


def are_cut_apart(one: yaml.Node, other: yaml.Node) -> bool:
    """Whether only a comma, with no space, stands between two runs of digits."""
    return (
        all(isinstance(node, yaml.ScalarNode) and not node.style for node in (one, other))
        and one.end_mark.index + 1 == other.start_mark.index
        and bool(re.fullmatch(r"[0-9][0-9,.\s]*", f"{one.value},{other.value}"))
    )


def plain(node: yaml.Node) -> Any:
    """A node as dicts, lists and text, so that `no` and `01` stay as typed."""
    if isinstance(node, yaml.MappingNode):
        return {name: plain(value) for name, (_, value) in pairs(node).items()}
    return list(map(plain, node.value)) if isinstance(node, yaml.SequenceNode) else node.value


def _check_size(stream: io.StringIO, name: str) -> None:
    """Count the depth and the values, with each alias as large and as deep as what it repeats."""
    values, deepest = 0, [0]
    opened: list[tuple[str | None, int]] = []
    anchors: dict[str | None, tuple[int, int]] = {}
    for event in yaml.parse(stream, yaml.BaseLoader):
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, values))
            deepest.append(len(opened))
            anchors[event.anchor] = limits.YAML_VALUES, 0  # Inside itself, it has no end.
        elif isinstance(event, yaml.CollectionEndEvent):
            (anchor, before), depth = opened.pop(), deepest.pop()
            anchors[anchor] = values - before, depth - len(opened)
            deepest[-1] = max(deepest[-1], depth)
        elif isinstance(event, yaml.AliasEvent):
            size, depth = anchors.get(event.anchor, (0, 0))
            values, deepest[-1] = values + size, max(deepest[-1], len(opened) + depth)
        values += 1
        if deepest[-1] > limits.YAML_DEPTH:
            raise InputError(f"{name} is nested too deeply. Check its brackets and indents.")
        if values > limits.YAML_VALUES:
            raise InputError(
                f"{name} holds over {limits.YAML_VALUES:,} values, with its aliases written out. "
                "Remove some."
            )
