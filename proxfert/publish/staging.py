"""Writes a result whole or not at all, and over nothing but an earlier result."""

import secrets
import shutil
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from dhs_ingest.errors import InputError

RECORD = "record.txt"
# The lines by which a folder's record says which files are ours.
_OURS, _COVERS, _EARLIER = "Made with proxfert", "This record covers ", "From an earlier export: "
_UNFINISHED = f"{_OURS}. The export was not finished, so this record covers nothing. Export again."
# By its suffix, what a file of each kind holds: a member of its zip, or bytes near its start.
_SIGNS = {
    ".docx": "word/document.xml",
    ".xlsx": "xl/workbook.xml",
    ".html": "<!doctype html",
    ".tex": "\\documentclass",
}


@contextmanager
def file(out: Path, warehouse: Path, kind: str | None) -> Iterator[Path]:
    """A path at which to write a file that then takes the place of `out`, if that is of the same kind."""
    if out.exists() and (out.is_dir() or out.samefile(warehouse)):
        what = "a folder" if out.is_dir() else "the warehouse itself"
        raise InputError(f"{out} is {what}. Give --out the name of a file to write.")
    if kind and out.is_file() and out.stat().st_size and not _is_of_kind(out, kind):
        raise InputError(
            f"{out} is there already, and is no {kind} file, so it is not replaced. Give --out another name."
        )
    with _beside(out) as stage:
        yield (staged := stage / f"staged{out.suffix}")
        _move(staged, out)


@contextmanager
def folder(out: Path, record: Sequence[str], say: Callable[[str], None]) -> Iterator[Path]:
    """A folder to fill, whose files then go into `out`. At no time does the record there vouch for a mix."""
    with _beside(out / RECORD) as stage:
        yield stage
        new = sorted(path.name for path in stage.iterdir())
        ours = _listed_in(out)
        if theirs := [
            name for name in (*new, RECORD) if (out / name).exists() and name not in ours
        ]:
            raise InputError(
                f"{out / theirs[0]} is not from an earlier export, so it is not replaced, and nothing "
                "was changed. Move it, or give --out another name."
            )
        earlier = sorted(name for name in ours - {*new, RECORD} if (out / name).exists())
        records = {
            "unfinished": [_UNFINISHED, *(_EARLIER + name for name in (*new, *earlier))],
            RECORD: [*record, *(_COVERS + n for n in new), *(_EARLIER + n for n in earlier)],
        }
        for name, lines in records.items():
            (stage / name).write_text("\n".join([*lines, ""]), encoding="utf-8")
        _move(stage / "unfinished", out / RECORD)
        for name in (*new, RECORD):
            _move(stage / name, out / name)
    if earlier:
        say(
            f"Note: {out} still holds files of an earlier export, such as {earlier[0]}. {RECORD} lists them."
        )


def _listed_in(out: Path) -> set[str]:
    """The files of earlier exports. A record that lists none is of the whole folder."""
    if not (out / RECORD).is_file():
        return set()
    lines = (out / RECORD).read_text(encoding="utf-8", errors="replace").splitlines()
    if not (lines and lines[0].startswith(_OURS)):
        return set()
    named = {
        line.removeprefix(start)
        for line in lines
        for start in (_COVERS, _EARLIER)
        if line.startswith(start)
    }
    return {RECORD, *(named or (path.name for path in out.iterdir() if path.is_file()))}


def _is_of_kind(path: Path, kind: str) -> bool:
    if path.suffix.lower() == kind:
        return True
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            return _SIGNS[kind] in archive.namelist()
    with path.open("rb") as opened:
        return opened.read(100).lower().startswith(_SIGNS[kind].encode())


@contextmanager
def _beside(out: Path) -> Iterator[Path]:
    """Not a TemporaryDirectory, whose private permissions a file takes along on Windows."""
    stage = out.parent / f".proxfert-{secrets.token_hex(4)}"
    stage.mkdir(parents=True)
    try:
        yield stage
    finally:
        shutil.rmtree(stage, ignore_errors=True)


def _move(staged: Path, out: Path) -> None:
    try:
        staged.replace(out)
    except PermissionError as error:
        raise InputError(
            f"{out} is open in another program, or is read-only. Close it there, or give "
            "--out another name."
        ) from error
