"""Reads proxfert.yml, and says what is wrong with it."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from dhs_ingest.errors import InputError, nearest
from dhs_ingest.text import legacy_note, open_text, unicode_encoding
from proxfert.settings.shape import Settings

DEFAULT_PATH = Path("proxfert.yml")


class _TextLoader(yaml.BaseLoader):
    """Keeps every value as text, so that `no` and `01` stay as typed, and refuses repeated keys."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        keys = [key.value for key, _ in node.value]
        for at, (key, _) in enumerate(node.value):
            if key.value in keys[:at]:
                problem = f"'{key.value}' is given twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
        return super().construct_mapping(node, deep)


def read(path: Path | None, overrides: Mapping[str, Any] | None = None) -> Settings:
    """The settings in a file, with any overrides on top. With no file, the defaults."""
    given = _parse(path) if path else {}
    try:
        return Settings.model_validate(given | dict(overrides or {}))
    except ValidationError as error:
        raise InputError(f"{path or '--vars'}: {_explain(error.errors()[0])}") from error


def notes(path: Path | None) -> tuple[str, ...]:
    """What to tell the user about a file that has been read."""
    is_guessed = path is not None and unicode_encoding(path) is None
    return (legacy_note(str(path), "save it as UTF-8"),) if is_guessed else ()


def _parse(path: Path) -> dict[str, Any]:
    try:
        with open_text(path, None) as file:
            text = file.read()
        given = yaml.load(text.replace("\u00a0", " ").expandtabs(4).rstrip("\x1a"), _TextLoader)
    except RecursionError as error:
        raise InputError(f"{path} is nested too deeply. Check its brackets and indents.") from error
    except OSError as error:
        raise InputError(f"{path} cannot be read ({error.strerror}). Check --config.") from error
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        raise InputError(
            f"{path}{f', line {mark.line + 1}' if mark else ''} is not valid YAML "
            f"({getattr(error, 'problem', error)}). Check the indents, and quote any odd text."
        ) from error
    if not isinstance(given or {}, dict):
        raise InputError(f"{path} must hold settings as `name: value`, one on each line.")
    return given or {}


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
