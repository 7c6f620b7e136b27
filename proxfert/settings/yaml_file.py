"""Reads proxfert.yml, and says what is wrong with it."""

import re
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from dhs_ingest import yaml_text
from dhs_ingest.errors import InputError, nearest
from dhs_ingest.text import LEGACY_ENCODING, encoding_of, legacy_note
from proxfert.settings.shape import Settings

DEFAULT_PATH = Path("proxfert.yml")
_LISTS_OF_DECIMALS = ("target_tfr", "fecundity_adjustment")


def read(path: Path | None, overrides: Mapping[str, Any] | None = None) -> Settings:
    """The settings in a file, with any overrides on top. With no file, the defaults."""
    given = _parse(path) if path else {}
    try:
        return Settings.model_validate(given | dict(overrides or {}))
    except ValidationError as error:
        raise refusal(path, _explain(error.errors()[0]), overrides) from error


def refusal(path: Path | None, fault: str, overrides: Mapping[str, Any] | None) -> InputError:
    """An error that names the line. `fault` starts with the setting's place, such as plans.first.year."""
    if path is None or re.split("[.:]", fault)[0] in (overrides or {}):
        return InputError(f"--vars: {fault}")
    node, place, rest = yaml_text.compose(path, str(path), "--config"), str(path), fault
    while step := _step(node, rest):
        name, key, node = step
        place, rest = yaml_text.place(key), rest.removeprefix(name).lstrip(".: ")
    return InputError(f"{place}: {fault}")


def _step(node: yaml.Node | None, rest: str) -> tuple[str, yaml.Node, yaml.Node] | None:
    """The entry of a node that a message goes on to name: by its key, its number or in quotes."""
    entries = {}
    if isinstance(node, yaml.MappingNode):
        entries = yaml_text.pairs(node)
    elif isinstance(node, yaml.SequenceNode):
        entries = {str(number): (one, one) for number, one in enumerate(node.value, 1)}
    named = [n for n in entries if rest.startswith((f"{n}.", f"{n}:", f"'{n}' "))]
    return next(((name, *entries[name]) for name in sorted(named, key=len, reverse=True)), None)


def notes(path: Path | None) -> tuple[str, ...]:
    """What to tell the user about a file that has been read."""
    if path is None or encoding_of(path) != LEGACY_ENCODING:
        return ()
    return (legacy_note(path.name, "save it as UTF-8"),)


def _parse(path: Path) -> dict[str, Any]:
    node = yaml_text.compose(path, str(path), "--config")
    given = yaml_text.plain(node) if node else None
    if not isinstance(given or {}, dict):
        raise InputError(f"{path} must hold settings as `name: value`, one on each line.")
    if isinstance(node, yaml.MappingNode):
        for name, (_, value) in yaml_text.pairs(node).items():
            if name in _LISTS_OF_DECIMALS and isinstance(value, yaml.SequenceNode):
                _refuse_decimal_commas(name, value.value)
    return given or {}


def _refuse_decimal_commas(name: str, listed: list[yaml.Node]) -> None:
    """[2,1] may be one number or two. With a decimal point, or an odd one over, it is a list."""
    runs = [[node] for node in listed[:1]]
    for one, other in pairwise(listed):
        if yaml_text.are_cut_apart(one, other):
            runs[-1].append(other)
        else:
            runs.append([other])
    for run in runs:
        if len(run) % 2 == 0 and all(node.value.isdecimal() for node in run):
            one, other = run[0].value, run[1].value
            raise InputError(
                f"{yaml_text.place(run[0])}: {name}: {one},{other} may be one number or two. "
                f"Write {one}.{other}, or put a space after the comma."
            )


def _explain(error: Any) -> str:
    place = ".".join(
        str(part + 1) if isinstance(part, int) else part
        for part in error["loc"]
        if part not in ("[key]", "constrained-int")
    )
    if error["type"] == "value_error":
        fault = str(error["ctx"]["error"])
    elif error["type"] == "literal_error":
        choices = re.findall(r"'(\w+)'", error["ctx"]["expected"])
        fault = f"'{error['input']}' is not a choice. {nearest(str(error['input']), choices)}"
    elif error["type"] == "missing":
        fault = "it is missing. Add it."
    else:
        expected = re.sub(r" or instance of \w+", "", error["msg"]).replace(
            "Input should", "it should"
        )
        fault = f"{expected}, not {error['input']!r}. docs/settings.md has an example."
    return f"{place}: {fault}" if place else fault
