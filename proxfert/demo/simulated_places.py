"""Made-up districts on a made-up island, and a GPS file that puts a simulated survey's clusters in them."""

import json
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from shapely.geometry import mapping

_CENTRE, _RADIUS = (-28, 2), 1.5  # Degrees, in the open Atlantic.


def write(
    districts: pd.Series,
    names: Sequence[str],
    survey: tuple[str, int],
    places: Path,
    boundaries: Path,
) -> None:
    """`districts` has each cluster's place among the `names`, which run from west to east."""
    cells = _cells(len(names))
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": mapping(cell)}
        for name, cell in zip(names, cells, strict=True)
    ]
    boundaries.write_text(json.dumps({"type": "FeatureCollection", "features": features}), "utf-8")
    x, y = shapely.get_coordinates(shapely.point_on_surface(cells))[districts.to_numpy()].round(5).T
    table = {
        "DHSCC": survey[0],
        "DHSYEAR": survey[1],
        "DHSCLUST": districts.index,
        "LATNUM": y,
        "LONGNUM": x,
    }
    pd.DataFrame(table).to_csv(places, index=False)


def _cells(count: int) -> np.ndarray:
    """The areas nearest to each of some points, which spiral evenly over the island."""

    def around(angles: np.ndarray, reach: np.ndarray | float) -> np.ndarray:
        shore = _RADIUS * reach * (1 + 0.12 * np.sin(3 * angles) + 0.06 * np.cos(7 * angles))
        return np.asarray(_CENTRE + np.c_[1.3 * shore * np.cos(angles), shore * np.sin(angles)])

    turns = np.arange(count)
    points = around(turns * np.pi * (3 - 5**0.5), np.sqrt((turns + 0.5) / count))
    island = shapely.Polygon(around(np.linspace(0, 2 * np.pi, 120), 1))
    cells = shapely.voronoi_polygons(
        shapely.multipoints(points[points[:, 0].argsort()]), extend_to=island, ordered=True
    )
    return np.asarray(
        shapely.set_precision(shapely.intersection(shapely.get_parts(cells), island), 1e-4)
    )
