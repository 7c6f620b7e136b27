"""The files behind the paths that a user gives, and what tells whether one has changed."""

import hashlib
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePath

from dhs_ingest.files.names import READERS, dhs_name, side_files, suffix_of


@dataclass(frozen=True)
class Source:
    """A file to load. One that was found in a folder may be skipped; one given by name may not."""

    path: Path
    is_explicit: bool

    @property
    def key(self) -> str:
        """The file's absolute path, as text that a database can hold."""
        return printable(str(self.path.resolve()))

    def signature(self) -> str:
        """Changes whenever the file or its dictionary does, and costs no reading."""
        files = [self.path]
        if READERS.get(suffix_of(self.path.name)) in ("flat", "sas"):
            files += side_files(self.path).values()
        stats = [file.stat() for file in files]
        return " ".join(f"{s.st_size}:{s.st_mtime_ns}:{s.st_ctime_ns}" for s in stats)


def printable(name: str) -> str:
    """A file name with any bytes that are not UTF-8 replaced."""
    return name.encode(errors="replace").decode()


def find(paths: Iterable[Path]) -> list[Source]:
    """Every file given or under a folder given, in the order in which to load them."""
    found: dict[Path, Source] = {}
    for path in paths:
        if path.is_dir():
            for file in _walk(path):
                found.setdefault(file.resolve(), Source(file, is_explicit=False))
        else:
            found[path.resolve()] = Source(path, is_explicit=True)
    return sorted(found.values(), key=lambda source: load_order(source.path))


def load_order(path: PurePath) -> tuple[bool, bool, int, str]:
    """Women's recodes before their companions, downloads before extracts, Stata first."""
    name, suffix = dhs_name(path.name), suffix_of(path.name)
    if suffix == ".zip":
        suffix = {"SV": ".sav", "FL": ".dat", "SD": ".sas7bdat"}.get(path.stem[6:8].upper(), ".dta")
    rank = list(READERS).index(suffix) if suffix in READERS else len(READERS)
    return bool(name and name["recode"] in ("HR", "WI", "GE")), name is None, rank, str(path)


def is_hidden(name: str) -> bool:
    """Whether a file or folder is one that systems and editors leave behind."""
    return name.startswith((".", "~$", "__MACOSX")) and name not in (".", "..")


def sha256(path: Path) -> str:
    """The hash of a file's content."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _walk(top: Path) -> Iterator[Path]:
    visited = set()

    def fail(error: OSError) -> None:
        raise error

    for folder, folders, files in os.walk(top, onerror=fail, followlinks=True):
        visited.add(os.path.realpath(folder))
        folders[:] = [
            name
            for name in sorted(folders)
            if not is_hidden(name) and os.path.realpath(Path(folder, name)) not in visited
        ]
        yield from (Path(folder, name) for name in files if not is_hidden(name))
