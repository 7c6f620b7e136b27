"""Data files out of zips, one at a time, within the limits."""

import re
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from dhs_ingest import limits
from dhs_ingest.errors import InputError, OtherFileError, damaged, is_disk_full
from dhs_ingest.files.finding import is_hidden, load_order, printable
from dhs_ingest.files.names import READERS, SIDE_FILES, refuse_by_name

_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OverflowError)


@dataclass(frozen=True)
class DataFile:
    """A file that can be read now: where it is, its own name, and its name for messages."""

    path: Path
    file_name: str
    name: str


@dataclass
class _Allowance:
    """What is left of the limits, over all the zips inside one zip."""

    size: int = limits.UNZIPPED_BYTES
    members: int = limits.ZIP_MEMBERS


def data_files(path: Path, scratch: Path) -> Iterator[DataFile | InputError]:
    """The file itself, or each data file in it. An unzipped one lasts until the next is asked for."""
    name = printable(path.name)
    refuse_by_name(name, name)
    if path.suffix.lower() == ".zip":
        yield from _unzip(DataFile(path, name, name), scratch, _Allowance(), 1)
    else:
        yield DataFile(path, name, name)


def _unzip(
    file: DataFile, scratch: Path, allowance: _Allowance, depth: int
) -> Iterator[DataFile | InputError]:
    try:
        archive = zipfile.ZipFile(file.path)
    except (*_FAULTS, NotImplementedError) as error:
        raise damaged(file.name, error) from error
    with archive:
        _spend(archive, file.name, allowance, depth)
        members = {
            path: member
            for member in archive.infolist()
            if not any(map(is_hidden, (path := _member_path(member)).parts))
        }
        data = [path for path in members if path.suffix.lower() in (*READERS, ".zip")]
        if not data:
            raise OtherFileError(f"{file.name} holds no data file. Give the zip of a recode (IR).")
        for path in sorted(data, key=load_order):
            name = f"{path.name} in {file.name}"
            with TemporaryDirectory(dir=scratch) as folder:
                try:
                    refuse_by_name(name, path.name)
                    target = _extract(archive, members, path, Path(folder), file.name)
                    inner = DataFile(target, path.name, name)
                    if path.suffix.lower() == ".zip":
                        yield from _unzip(inner, scratch, allowance, depth + 1)
                    else:
                        yield inner
                except InputError as error:
                    yield error


def _member_path(member: zipfile.ZipInfo) -> PurePosixPath:
    return PurePosixPath(member.filename.replace("\\", "/"))


def _spend(archive: zipfile.ZipFile, name: str, allowance: _Allowance, depth: int) -> None:
    """Check declared sizes, which suffices: zipfile reads no member past its declared size."""
    allowance.size -= sum(member.file_size for member in archive.infolist())
    allowance.members -= len(archive.infolist())
    for is_over, limit in (
        (depth > limits.ZIP_NESTING, f"{limits.ZIP_NESTING} zips inside one another"),
        (allowance.size < 0, f"{limits.UNZIPPED_BYTES // 10**9} GB unzipped"),
        (allowance.members < 0, f"{limits.ZIP_MEMBERS:,} files in a zip"),
    ):
        if is_over:
            raise InputError(f"{name} is over the limit of {limit}. Unzip the files you need.")


def _extract(
    archive: zipfile.ZipFile,
    members: dict[PurePosixPath, zipfile.ZipInfo],
    path: PurePosixPath,
    folder: Path,
    name: str,
) -> Path:
    """Write a member and its dictionaries into a folder, under a name with no path in it."""
    stem = re.sub(r"[^A-Za-z0-9]", "_", path.stem)[:40] + "_"
    base = str(path.with_suffix("")).lower()
    for other, member in members.items():
        suffix = other.suffix.lower()
        if other != path and not (suffix in SIDE_FILES and str(other).lower() == base + suffix):
            continue
        try:
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise NotImplementedError  # Python cannot bound the memory of the others.
            with archive.open(member) as packed, (folder / (stem + suffix)).open("wb") as target:
                shutil.copyfileobj(packed, target, 2**20)
        except RuntimeError as error:
            raise InputError(
                f"{name} has a password, or is not packed with plain Deflate. "
                "Unzip it yourself, and give the files inside."
            ) from error
        except (*_FAULTS, OSError) as error:
            if is_disk_full(str(error)):
                raise
            raise damaged(name, error) from error
    return folder / (stem + path.suffix.lower())
