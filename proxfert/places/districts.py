"""Which district each cluster of a GPS file is in, for the dimensions that come from boundaries."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import shapely

from dhs_ingest.errors import InputError, nearest
from dhs_ingest.text import fold, fold_region
from proxfert.places import boundaries

_REACH_KM = 10  # DHS moves a cluster by at most this.
_KM_IN_DEGREE = 111.2
_LEAST_SHARE_INSIDE = 0.1  # Fewer may be a neighbour's clusters, along its border.
_DETAIL = 1 / 4000  # Of the map's side.
SCHEMA = pa.schema(
    dict.fromkeys(("survey_id", "dimension", "category", "region"), pa.string())
    | {"category_code": pa.int32(), "clusters": pa.list_(pa.int32()), "outline": pa.binary()}
)


class Cluster(NamedTuple):
    """One that has a place, with its region and its number of women."""

    survey_id: str
    cluster: int
    longitude: float
    latitude: float
    region: str | None
    women: int


def table(dimensions: Sequence[tuple[str, str, str]], clusters: Sequence[Cluster]) -> pa.Table:
    """One row per dimension, survey that lies on its map, and district. A dimension is its name, file and column."""
    rows = []
    for dimension, path, column in dimensions:
        names, polygons = _areas(Path(path), column, dimension)
        found = [
            row | {"survey_id": survey_id, "dimension": dimension}
            for survey_id, own in groupby(
                sorted(clusters, key=lambda one: one[:2]), lambda one: one.survey_id
            )
            for row in _districts(names, polygons, list(own))
        ]
        if clusters and not found:
            surveys = ", ".join(sorted({one.survey_id for one in clusters})[:3])
            raise InputError(
                f"dimensions.{dimension}: the clusters of {surveys} do not lie in {Path(path).name}, so it "
                "seems to be of another country. Give the boundaries of the survey's country, or load the "
                "GPS file of the survey that they are for."
            )
        rows += found
    return pa.Table.from_pylist(rows, SCHEMA)


def _areas(path: Path, column: str, dimension: str) -> tuple[list[str], Any]:
    """A file of several levels repeats a name at the finer ones, so the coarsest that has the column is taken."""
    layers = boundaries.read(path)
    named = [
        layer
        for layer in layers
        if any(area.properties.get(column.upper()) for area in layer.areas)
    ]
    if not named:
        columns = {
            name
            for layer in layers
            for area in layer.areas
            for name, own in area.properties.items()
            if own
        }
        raise InputError(
            f"dimensions.{dimension}.name: {path.name} has no column '{column}'. {nearest(column.upper(), columns)}"
        )
    areas = [
        a
        for a in min(named, key=lambda layer: len(layer.areas)).areas
        if a.properties.get(column.upper())
    ]
    return [a.properties[column.upper()] for a in areas], shapely.make_valid(
        [a.polygon for a in areas]
    )


def _districts(
    names: Sequence[str], polygons: Any, clusters: Sequence[Cluster]
) -> Iterator[dict[str, Any]]:
    """Areas of one name are one district, unless they lie in two regions."""
    points, flat = _in_km(clusters, polygons)
    (near, areas), km = shapely.STRtree(flat).query_nearest(
        points, max_distance=_REACH_KM, return_distance=True, all_matches=False
    )
    if (km == 0).sum() < _LEAST_SHARE_INSIDE * len(clusters):
        return
    held = defaultdict(list)
    for at, area in zip(near, areas, strict=True):
        held[area].append(clusters[at])
    tree, merged = shapely.STRtree(points), defaultdict(list)
    for area, name in enumerate(names):
        women = Counter[str]()
        for one in held[area] or [clusters[tree.nearest(flat[area])]]:
            women[one.region or ""] += one.women
        merged[fold_region(name) or name, max(sorted(women), key=women.__getitem__)].append(area)
    namesakes = Counter(name for name, _ in merged)
    west, south, east, north = shapely.total_bounds(polygons)
    detail = _DETAIL * max(north - south, east - west if east - west < 180 else 0)
    for code, ((name, region), own) in enumerate(
        sorted(merged.items(), key=lambda one: (one[0][0], fold(one[0][1]))), 1
    ):
        yield {
            "category_code": code,
            "category": names[own[0]] + f" ({region})" * (namesakes[name] > 1),
            "region": region or None,
            "clusters": sorted(one.cluster for area in own for one in held[area]),
            "outline": shapely.to_wkb(shapely.simplify(shapely.union_all(polygons[own]), detail)),
        }


def _in_km(clusters: Sequence[Cluster], polygons: Any) -> tuple[Any, Any]:
    """Both on a plane that is true at the clusters' middle latitude, and unbroken at the date line."""
    places = np.array([(one.longitude, one.latitude) for one in clusters])
    scale = _KM_IN_DEGREE * np.array([math.cos(math.radians(np.median(places[:, 1]))), 1])

    def flattened(xy: np.ndarray) -> np.ndarray:
        return np.asarray(np.c_[(xy[:, 0] - places[0, 0] + 180) % 360, xy[:, 1]] * scale)

    return shapely.points(flattened(places)), shapely.transform(polygons, flattened)
