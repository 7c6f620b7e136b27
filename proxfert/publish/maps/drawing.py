"""Maps as the charts take them: outlines in a flat frame, and each survey's regions on them."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from duckdb import DuckDBPyConnection
from shapely.geometry import mapping

from proxfert.publish.maps import boundaries, matching

_MOST_LABELS = 30
_SIDE = 1000  # Of the frame. Detail finer than half a unit is dropped.


def maps(
    connection: DuckDBPyConnection, paths: Sequence[Path], say: Callable[[str], None]
) -> dict[str, dict[str, Any]]:
    """The `areas` and the `note` of each survey that has a map."""
    layers = [layer for path in paths for layer in boundaries.read(path)]
    surveys = _surveys(connection)
    found = matching.match(layers, surveys, say)
    return {
        survey.survey_id: _map(found[survey.survey_id], survey)
        for survey in surveys
        if survey.survey_id in found
    }


def _surveys(connection: DuckDBPyConnection) -> list[matching.Survey]:
    is_dhs = (
        "programme = 'DHS'" if "programme" in connection.sql("from surveys").columns else "true"
    )
    rows = connection.sql(f"""
        select
            survey_id, country, country_code, survey_year, bare_years, source = 'microdata' and {is_dhs},
            map(list(category_code order by category_code), list(category order by category_code))
        from (select distinct survey_id, category_code, category from indices where dimension = 'region')
        join surveys using (survey_id) join years using (survey_id)
        group by all order by survey_id
    """).fetchall()
    renamed = _renamed(connection)
    return [
        matching.Survey(
            key,
            country,
            code,
            range(year, year + 1 + ("-" in years)),
            is_coded,
            regions,
            renamed[key],
        )
        for key, country, code, year, years, is_coded, regions in rows
    ]


def _renamed(connection: DuckDBPyConnection) -> dict[str, dict[int, tuple[str, str]]]:
    """Each survey's regions that the crosswalk renamed or merged."""
    renamed: dict[str, dict[int, tuple[str, str]]] = defaultdict(dict)
    for survey_id, code, old, new in connection.sql(
        "select survey_id, code, name_in_file, category from warehouse.staging.stg_categories "
        "where dimension = 'region' and name_in_file != category"
    ).fetchall():
        renamed[survey_id][code] = old, new
    return renamed


def _map(match: matching.Match, survey: matching.Survey) -> dict[str, Any]:
    layer = match.layer
    polygons = _framed([area.polygon for area in layer.areas])
    source = layer.file_name
    if layer.common("DHSCC"):
        made_for = f"{layer.common('SVYTYPE')} {layer.common('SVYYEAR')}".strip()
        source = f"The DHS Program, Spatial Data Repository ({made_for})"
    notes = [f"Boundaries: {source}."]
    if layer.common("SVYYEAR") and not match.is_own:
        notes.append(
            "They were drawn for another survey and are matched by name, so borders may differ."
        )
    if unplaced := [name for name in survey.regions.values() if name not in match.found]:
        notes.append(f"No polygon was found for: {', '.join(unplaced)}.")
    merged = defaultdict(list)
    for at, (area, polygon, name, region) in enumerate(
        zip(layer.areas, polygons, match.names, match.regions, strict=True)
    ):
        why = (
            "Not surveyed" if match.is_own and matching.is_excluded(area) else "Not in this survey"
        )
        merged[region or at].append((polygon, name, region, None if region else why))
    renamed = {new for _, new in survey.renamed.values()}
    areas = []
    for parts in merged.values():
        (_, name, region, absence), polygon = (
            parts[0],
            shapely.union_all([shapely.make_valid(p[0]) for p in parts]),
        )
        x, y = _centre(polygon)
        areas.append(
            {
                "type": "Feature",
                "geometry": mapping(shapely.transform(polygon, lambda xy: xy.round(1))),
                "name": region if region in renamed else name,
                "category": region,
                "absence": absence,
                "x": x,
                "y": y,
                "is_labelled": len(merged) <= _MOST_LABELS,
            }
        )
    return {"note": " ".join(notes), "areas": areas}


def _framed(polygons: list[Any]) -> list[Any]:
    """An equirectangular projection, true at the middle latitude, from the corner (0, 0)."""
    west, _, east, _ = shapely.total_bounds(polygons)
    if east - west > 180:  # The country lies across the date line.
        polygons = shapely.transform(polygons, lambda xy: np.c_[xy[:, 0] % 360, xy[:, 1]])
    west, south, east, north = shapely.total_bounds(polygons)
    squeeze = math.cos(math.radians((south + north) / 2))
    scale = _SIDE / (max((east - west) * squeeze, north - south) or 1)
    flat = shapely.transform(polygons, lambda xy: (xy - (west, south)) * (squeeze * scale, scale))
    return list(shapely.simplify(flat, 0.5))


def _centre(polygon: Any) -> list[float]:
    """The point deepest inside its largest part, where a label has most room."""
    largest = max(shapely.get_parts(polygon), key=shapely.area)
    point = shapely.maximum_inscribed_circle(largest, 1) if largest.area else largest
    return [round(value, 1) for value in shapely.get_coordinates(point)[0].tolist()]
