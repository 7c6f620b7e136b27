"""Writes a result without leaving half of it."""

import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dhs_ingest.errors import InputError


@contextmanager
def replacing(out: Path, source: Path) -> Iterator[Path]:
    """A path at which to write a file that then takes the place of `out`."""
    if out.exists() and (out.is_dir() or out.samefile(source)):
        what = "a folder" if out.is_dir() else "the warehouse itself"
        raise InputError(f"{out} is {what}. Give --out the name of a file to write.")
    # Not a TemporaryDirectory, whose private permissions a file takes along on Windows.
    folder = out.parent / f".proxfert-{secrets.token_hex(4)}"
    folder.mkdir(parents=True)
    try:
        yield (staged := folder / f"staged{out.suffix}")
        try:
            staged.replace(out)
        except PermissionError as error:
            raise InputError(
                f"{out} is open in another program, or is read-only. Close it there, or give "
                "--out another name."
            ) from error
    finally:
        shutil.rmtree(folder, ignore_errors=True)
