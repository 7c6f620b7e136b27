"""The dbt project: where it is, its seeds, and a hash of everything that shapes a result."""

import csv
import hashlib
import os
import sys
from dataclasses import dataclass
from pathlib import Path

from proxfert import __version__

_PACKAGE = Path(__file__).parent
_IS_CHECKOUT = (_PACKAGE.parent / "ingest" / "dhs_ingest").is_dir()

PLANS_METHOD = "bongaarts_1978"  # Plans, targets and changes in use need its model.
MARTS = (
    *("age_specific", "age_specific_indices", "asset_loadings", "data_quality", "decomposition"),
    *("group_trends", "indicators", "indices", "inhibiting_effects", "method_options"),
    *("surveys", "targets"),
    *("counts", "gap_changes", "method_mix", "scenarios"),
    *("discontinuation", "measured_effectiveness", "past_fertility"),
    *("sensitivity", "component_sensitivity", "conclusions", "composition", "plans"),
    *("absences", "subgroups", "age_decomposition", "order_decomposition", "family_building"),
    "small_areas",
)
_BATCH_WOMEN = 550_000  # Leaves room in the default memory limit, so that nothing spills.


def batch_women() -> int:
    """How many women a build works on at a time. A survey is never split."""
    return int(os.environ.get("PROXFERT_BATCH_WOMEN", _BATCH_WOMEN)) or sys.maxsize


@dataclass(frozen=True)
class Project:
    """A dbt project. By default the checkout's, or the one inside the installed package."""

    root: Path = _PACKAGE.parent if _IS_CHECKOUT else _PACKAGE / "dbt"

    def seed(self, name: str) -> list[dict[str, str]]:
        """The rows of a seed, as text."""
        with (self.root / "seeds" / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    @classmethod
    def of_dbt_run(cls, folder: Path) -> "Project":
        """The project that dbt runs in a folder: ours, or one that has ours as a package."""
        roots = (folder, folder / "dbt_packages" / "proxfert")
        return next(
            (cls(root) for root in roots if (root / "macros" / "by_survey.sql").is_file()), cls()
        )

    def code_hash(self, models: tuple[str, ...] = ("",)) -> str:
        """Changes with the version, any macro or seed, and the models in these folders.

        Of our Python, only the principal component and the placing of clusters shape a stored figure.
        The checks judge them all.
        """
        files = [self.root / "dbt_project.yml", _PACKAGE / "principal_component.py"]
        files += sorted((_PACKAGE / "places").glob("*.py"))
        files += sorted((_PACKAGE / "checks").glob("*.py")) if "" in models else []
        for folder in ("macros", "seeds", *(f"models/{name}" for name in models)):
            found = (self.root / folder).rglob("*")
            files += sorted(
                path for path in found if path.suffix in (".sql", ".py", ".yml", ".csv")
            )
        digest = hashlib.sha256(__version__.encode())
        for path in files:
            digest.update(path.name.encode() + b"\0" + path.read_bytes())
        return digest.hexdigest()
