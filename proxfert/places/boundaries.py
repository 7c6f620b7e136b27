"""Reads shapefiles, zipped or loose, and GeoJSON, into layers of areas."""

import io
import json
import struct
import warnings
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import shapefile
import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape

from dhs_ingest import limits, text
from dhs_ingest.errors import InputError, damaged

_WAY_OUT = "Give a zip from DHS's Spatial Data Repository, or a GeoJSON file."
_FAULTS = (
    *(zipfile.BadZipFile, zlib.error, struct.error, shapefile.ShapefileException, ShapelyError),
    *(ValueError, LookupError, TypeError, AttributeError, EOFError, RuntimeError, OverflowError),
)
# One file of DHS's may hold several surveys, and several levels.
_LAYER_COLUMNS = ("DHSCC", "SVYYEAR", "SVYTYPE", "LEVELRNK")


@dataclass(frozen=True)
class Area:
    """A polygon in degrees, and its properties as text, under names in capitals."""

    polygon: Any
    properties: Mapping[str, str]


@dataclass(frozen=True)
class Layer:
    """The areas that one map shows."""

    file_name: str
    areas: list[Area]

    def common(self, column: str) -> str:
        """A property that all the areas share, or "" if they do not."""
        values = {area.properties.get(column, "") for area in self.areas}
        return values.pop() if len(values) == 1 else ""


def read(path: Path) -> list[Layer]:
    """Every layer of a file."""
    if not path.is_file():
        raise InputError(f"{path} is not a file. {_WAY_OUT}")
    layers = defaultdict(list)
    try:
        with warnings.catch_warnings(action="ignore"):
            for number, features in enumerate(_feature_lists(path)):
                for area in filter(None, map(_area, features)):
                    layers[number, *map(area.properties.get, _LAYER_COLUMNS)].append(area)
    except _FAULTS as error:
        raise damaged(str(path), error) from error
    if not layers:
        raise InputError(f"{path} holds no polygons. {_WAY_OUT}")
    polygons = [area.polygon for areas in layers.values() for area in areas]
    if not np.isfinite(shapely.get_coordinates(polygons)).all():
        raise InputError(
            f"{path} has a coordinate that is no number. Mend it, or download it again."
        )
    west, south, east, north = shapely.total_bounds(polygons)
    if not (-181 <= west <= east <= 361 and -91 <= south <= north <= 91):
        raise InputError(f"{path} is not in degrees. Save it again in WGS 84 (EPSG:4326).")
    return [Layer(path.name, areas) for areas in layers.values()]


def _feature_lists(path: Path) -> Iterator[list[Any]]:
    if path.suffix.lower() == ".shp":
        beside = [file for file in path.parent.iterdir() if file.stem == path.stem]
        beside = [file for file in beside if file.suffix.lower() in (".shp", ".dbf")]
        _check_size(path, sum(file.stat().st_size for file in beside))
        yield from _shapefiles(path, {file.name.lower(): file.read_bytes() for file in beside})
    elif path.suffix.lower() == ".zip" or zipfile.is_zipfile(path):
        members = _members(path)
        yield from _shapefiles(path, members)
        for name in sorted(members):
            if name.endswith(".geojson"):
                yield _features(path, members[name].decode(json.detect_encoding(members[name])))
    else:
        _check_size(path, path.stat().st_size)
        with text.open_text(path) as file:
            yield _features(path, file.read())


def _check_size(path: Path, size: int) -> None:
    if size > limits.BOUNDARY_BYTES:
        raise InputError(
            f"{path} holds over {limits.BOUNDARY_BYTES // 10**6} MB of boundaries. "
            "Keep the countries that you need."
        )


def _members(path: Path) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        wanted = [
            member
            for member in archive.infolist()
            if member.filename.lower().endswith((".shp", ".dbf", ".geojson"))
            and "__MACOSX" not in member.filename
        ]
        _check_size(path, sum(member.file_size for member in wanted))
        return {member.filename.lower(): archive.read(member) for member in wanted}


def _shapefiles(path: Path, files: dict[str, bytes]) -> Iterator[list[Any]]:
    for name in sorted(name for name in files if name.endswith(".shp")):
        if (table := files.get(f"{name.removesuffix('.shp')}.dbf")) is None:
            raise InputError(f"{path} lacks the .dbf file that names its areas. {_WAY_OUT}")
        # Latin-1 keeps the bytes, which then decide their own encoding.
        parts = {"shp": io.BytesIO(files[name]), "dbf": io.BytesIO(table)}
        with shapefile.Reader(**parts, encoding="latin-1") as reader:
            yield [
                {
                    "geometry": one.shape if one.shape.points else None,
                    "properties": {
                        key: text.decode(value.encode("latin-1"))
                        if isinstance(value, str)
                        else value
                        for key, value in one.record.as_dict().items()
                    },
                }
                for one in reader.iterShapeRecords()
            ]


def _features(path: Path, content: str) -> list[Any]:
    if not content.lstrip().startswith("{"):
        raise InputError(f"{path} is neither a shapefile nor GeoJSON. {_WAY_OUT}")
    found = json.loads(content)
    return list(found.get("features", [found] if found.get("type") == "Feature" else []))


def _area(feature: Mapping[str, Any]) -> Area | None:
    if not feature.get("geometry"):
        return None
    parts = shapely.get_parts(shapely.get_parts(shape(feature["geometry"])))
    polygons = [part for part in parts if part.geom_type == "Polygon" and not part.is_empty]
    if not polygons:
        return None
    given = feature.get("properties") or {}
    properties = {key.upper(): _as_text(value) for key, value in given.items()}
    return Area(shapely.force_2d(shapely.MultiPolygon(polygons)), properties)


def _as_text(value: object) -> str:
    """DHS stores codes as floats, and writes NULL for none."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value in (None, "NULL") else text.tidy(str(value))
