"""Data files out of zips and .gz files, one at a time, within the limits."""

import re
import shutil
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from dhs_ingest import limits
from dhs_ingest.errors import InputError, OtherFileError, damaged, is_disk_full
from dhs_ingest.files import compression
from dhs_ingest.files.finding import is_hidden, load_order, printable, sha256
from dhs_ingest.files.names import (
    READERS,
    refuse_by_name,
    side_files,
    side_names,
    suffix_of,
    unpacked,
)

_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, OverflowError)


@dataclass(frozen=True)
class DataFile:
    """A file that can be read now: where it is, its own name, and its name for messages.

    `inside` has its folders in a zip, below those that all the zip's data files share.
    """

    path: Path
    file_name: str
    name: str
    inside: tuple[str, ...] = ()


@dataclass
class _Allowance:
    """What is left of the limits, over all the zips inside one zip."""

    size: int = limits.UNZIPPED_BYTES
    members: int = limits.ZIP_MEMBERS


def data_files(path: Path, scratch: Path) -> Iterator[DataFile | InputError]:
    """The file itself, or each data file in it. An unzipped one lasts until the next is asked for."""
    name = printable(path.name)
    refuse_by_name(name, name)
    yield from _opened(DataFile(path, name, name), scratch, _Allowance(), 1)


def with_hashes(
    path: Path, hashes: Collection[str], scratch: Path
) -> Iterator[tuple[DataFile, str]]:
    """Files that were loaded from a path and are still there, unchanged, each with its hash."""
    for file in data_files(path, scratch) if path.is_file() else ():
        if isinstance(file, DataFile) and (digest := sha256(file.path)) in hashes:
            yield file, digest


def _opened(
    file: DataFile, scratch: Path, allowance: _Allowance, depth: int
) -> Iterator[DataFile | InputError]:
    if file.path.suffix.lower() == ".zip":
        yield from _unzip(file, scratch, allowance, depth)
    elif file.path.suffix.lower() == ".gz":
        with TemporaryDirectory(dir=scratch) as folder:
            yield from _opened(_gunzip(file, Path(folder), allowance), scratch, allowance, depth)
    else:
        yield file


def _gunzip(file: DataFile, folder: Path, allowance: _Allowance) -> DataFile:
    """Unpack a .gz file beside copies of its dictionaries. It declares no size, so count it."""
    target = folder / unpacked(file.path.name)
    for suffix, side_file in side_files(file.path).items():
        shutil.copyfile(side_file, target.with_suffix(suffix))
    with _unpacking(file.name), target.open("wb") as out:
        for block in compression.gzip_blocks(file.path):
            allowance.size -= out.write(block)
            _check(allowance, file.name, 0)
    return DataFile(target, unpacked(file.file_name).name, file.name, file.inside)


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
        data = [path for path in members if suffix_of(path.name) in (*READERS, ".zip")]
        if not data:
            raise OtherFileError(f"{file.name} holds no data file. Give the zip of a recode (IR).")
        levels = zip(*(path.parent.parts for path in data), strict=False)
        shared = len(list(takewhile(lambda names: len(set(names)) == 1, levels)))
        for path in sorted(data, key=load_order):
            name = f"{path.name} in {file.name}"
            with TemporaryDirectory(dir=scratch) as folder:
                try:
                    refuse_by_name(name, path.name)
                    target = _extract(archive, members, path, Path(folder), file.name)
                    inner = DataFile(
                        target, path.name, name, file.inside + path.parent.parts[shared:]
                    )
                    yield from _opened(inner, scratch, allowance, depth + 1)
                except InputError as error:
                    yield error


def _member_path(member: zipfile.ZipInfo) -> PurePosixPath:
    return PurePosixPath(member.filename.replace("\\", "/"))


def _spend(archive: zipfile.ZipFile, name: str, allowance: _Allowance, depth: int) -> None:
    """Check declared sizes, which suffices: no member is read past its declared size."""
    allowance.size -= sum(member.file_size for member in archive.infolist())
    allowance.members -= len(archive.infolist())
    _check(allowance, name, depth)


def _check(allowance: _Allowance, name: str, depth: int) -> None:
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
    plain = path.with_name(unpacked(path.name).name)
    stem = re.sub(r"[^A-Za-z0-9]", "_", plain.stem)[:40] + "_"
    targets = {path: folder / (stem + path.name[len(plain.stem) :].lower())}
    beside = (other.name for other in members if other.parent == path.parent)
    for suffix, side_name in side_names(path.name, beside).items():
        targets[path.with_name(side_name)] = folder / (stem + suffix)
    for member, target in targets.items():
        with _unpacking(name), target.open("wb") as out:
            out.writelines(compression.member_blocks(archive, members[member]))
    return targets[path]


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    try:
        yield
    except RuntimeError as error:
        raise InputError(
            f"{name} has a password, or is not packed with Deflate. "
            "Unzip it yourself, and give the files inside."
        ) from error
    except (*_FAULTS, OSError) as error:
        if is_disk_full(str(error)):
            raise
        raise damaged(name, error) from error
