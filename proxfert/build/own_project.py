"""A user's own dbt project, which has ours as a package."""

import json
import re
from collections.abc import Callable
from pathlib import Path

import yaml

from dhs_ingest.errors import InputError
from proxfert.project import Project

PACKAGE_VARIABLE = "PROXFERT_PACKAGE"
_PACKAGES = f"""\
# Where proxfert's own dbt project is. `proxfert dbt` sets ${PACKAGE_VARIABLE}, so it finds that on any
# machine. For plain dbt, correct the path if proxfert moves, and run `dbt deps`.
"""
_SETTINGS = """\
# Your settings for proxfert. Each is an example, and is switched off: take the # from its lines to use it.
# The survey ids are the demo's, and the figures are made up. `proxfert surveys` lists your own ids.

"""


def start(folder: Path, say: Callable[[str], None]) -> None:
    """Write each file that the folder lacks."""
    if folder.is_file():
        raise InputError(f"{folder} is a file. Give `proxfert init` the name of a folder.")
    for name, text in _files(Project().root).items():
        (path := folder / name).parent.mkdir(parents=True, exist_ok=True)
        try:
            with path.open("x", encoding="utf-8") as file:
                file.write(text)
            say(f"Wrote {path}.")
        except FileExistsError:
            say(f"Kept {path}, which was there.")
    if not is_in(folder):
        say(
            f"Warning: {folder / 'packages.yml'} does not name proxfert. Add:\n{_package(Project().root)}"
        )


def is_in(folder: Path) -> bool:
    """Whether the folder holds one."""
    packages = folder / "packages.yml"
    return (
        (folder / "dbt_project.yml").is_file()
        and packages.is_file()
        and b"proxfert" in packages.read_bytes().lower()
    )


def has_our_package(folder: Path) -> bool:
    """Whether `dbt deps` has linked this very install into it."""
    return (folder / "dbt_packages" / "proxfert").resolve() == Project().root.resolve()


def _files(root: Path) -> dict[str, str]:
    def text(name: str) -> str:
        return (root / name).read_text("utf-8")

    settings = text("examples/proxfert.yml").partition("\n\n")[2]
    copied = ("dbt_project.yml", "models/teenage_mothers.sql")
    return {
        "proxfert.yml": _SETTINGS + re.sub("^(?=[^#\n])", "#", settings, flags=re.MULTILINE),
        **{name: text(f"examples/own_project/{name}") for name in copied},
        "profiles.yml": text("profiles.yml").replace("proxfert:", "my_study:", 1),
        "packages.yml": _PACKAGES + _package(root),
    }


def _package(root: Path) -> str:
    path = json.dumps(str(root), ensure_ascii=False)
    local = f"{{{{ env_var('{PACKAGE_VARIABLE}', {path}) }}}}"
    return yaml.safe_dump({"packages": [{"local": local}]}, allow_unicode=True, width=10_000)
