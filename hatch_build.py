"""Puts the compiled catalogues into the wheel."""

import runpy
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Catalogues(BuildHookInterface):
    """A checkout needs none: it compiles a catalogue as it reads it."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = TemporaryDirectory()
        if version == "editable":
            return
        # Importing the package would need all of its dependencies.
        own = runpy.run_path(f"{self.root}/proxfert/publish/catalogues.py")
        for language in {*own["languages"]()} - {own["ENGLISH"]}:
            path = Path(self._folder.name, f"{language}.mo")
            path.write_bytes(own["compiled"](language))
            build_data["force_include"][str(path)] = f"proxfert/publish/locale/{path.name}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._folder.cleanup()
