"""Where a mapping's file is, and what tells whether it has been edited."""

import hashlib
from pathlib import Path

_SHIPPED = Path(__file__).with_name("shipped")


def shipped() -> dict[str, Path]:
    """The mappings that come with the product, by name."""
    return {path.stem: path for path in sorted(_SHIPPED.glob("*.yml"))}


def key_of(given: Path) -> str:
    """A file's absolute path or, where there is no such file, the name of a shipped mapping."""
    return str(given if str(given) in shipped() and not given.is_file() else given.resolve())


def path_of(key: str) -> Path:
    """The file that a key stands for."""
    return shipped().get(key, Path(key))


def sha256(key: str) -> str | None:
    """A hash of the mapping and of all that it may be based on; None if its file is gone."""
    if not path_of(key).is_file():
        return None
    paths = (path_of(key), *shipped().values())
    return hashlib.sha256(b"\0".join(path.read_bytes() for path in paths)).hexdigest()


def is_edited(key: str, loaded_hash: str) -> bool:
    """Whether the mapping is still there, and differs from the one that a survey was loaded by."""
    return sha256(key) not in (None, loaded_hash)
