"""The dbt project: where it is, its seeds, and a hash of everything that shapes a result."""

import csv
import hashlib
from dataclasses import dataclass
from pathlib import Path

from proxfert import __version__

_PACKAGE = Path(__file__).parent
_IS_CHECKOUT = (_PACKAGE.parent / "ingest" / "dhs_ingest").is_dir()


@dataclass(frozen=True)
class Project:
    """A dbt project. By default the checkout's, or the one inside the installed package."""

    root: Path = _PACKAGE.parent if _IS_CHECKOUT else _PACKAGE / "dbt"

    def seed(self, name: str) -> list[dict[str, str]]:
        """The rows of a seed, as text."""
        with (self.root / "seeds" / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def marts(self) -> list[str]:
        """The names of the mart tables."""
        return sorted(path.stem for path in (self.root / "models" / "marts").glob("*.sql"))

    def code_hash(self) -> str:
        """Changes with the version, and with any model, macro, seed or module."""
        files = [self.root / "dbt_project.yml", *sorted(_PACKAGE.rglob("*.py"))]
        for folder in ("macros", "models", "seeds"):
            found = (self.root / folder).rglob("*")
            files += sorted(
                path for path in found if path.suffix in (".sql", ".py", ".yml", ".csv")
            )
        digest = hashlib.sha256(__version__.encode())
        for path in files:
            digest.update(path.name.encode() + b"\0" + path.read_bytes())
        return digest.hexdigest()
