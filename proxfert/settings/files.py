"""The files that the settings name: boundaries and census tables. A path starts from the settings' own folder."""

import os
from pathlib import Path

from dhs_ingest.files.finding import sha256
from proxfert.settings.shape import Settings


def located(name: str, folder: Path, place: str) -> Path:
    """Raises ValueError if it is not there."""
    path = folder / os.path.expanduser(name)  # noqa: PTH111  (Path's own raises on an unknown user.)
    if not path.is_file():
        raise ValueError(
            f"{place}: there is no file {path}. Give its path from the folder of the settings."
        )
    return path.resolve()


def hashed(settings: Settings, folder: Path) -> dict[str, list[dict[str, str]]]:
    """Each with its hash, so that an edit makes the build due. A loose shapefile has its names in another file."""
    named = {
        "boundary_files": {
            f"dimensions.{k}.boundaries": own.boundaries for k, own in settings.dimensions.items()
        },
        "census_files": {f"plans.{k}.women": own.census for k, own in settings.plans.items()},
    }
    return {
        kind: [
            {"path": str(file), "sha256": sha256(file)}
            for place, name in own.items()
            if name
            for file in _with_its_table(located(name, folder, place))
        ]
        for kind, own in named.items()
    }


def _with_its_table(path: Path) -> list[Path]:
    tables = (
        path.with_suffix(suffix) for suffix in (".dbf", ".DBF") if path.suffix.lower() == ".shp"
    )
    return [path, *filter(Path.is_file, tables)]
