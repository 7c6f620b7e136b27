"""Maps as the charts take them: outlines in a flat frame, and each survey's regions or districts on them."""

import math
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry import mapping

from proxfert.places import boundaries
from proxfert.publish.maps import labels, matching
from proxfert.publish.shared import Shared
from proxfert.publish.voice import DIMENSIONS, Voice

Place = tuple[str, str]  # A survey, and a dimension.


class Outline(NamedTuple):
    """A survey's areas, as GeoJSON features, and what a reader is told of them."""

    areas: list[dict[str, Any]]
    notes: list[str]


def outlines(shared: Shared, say: Voice, warn: Callable[[str], None]) -> dict[Place, Outline]:
    """Those that some file fits, and those of the dimensions from boundaries. The table `mapped` then lists them."""
    layers = [layer for path in shared.choice.boundaries for layer in boundaries.read(path)]
    surveys = {(one.survey_id, one.dimension): one for one in _surveys(shared)}
    found = matching.match(layers, list(surveys.values()), warn) | _own_districts(shared)
    shared.connection.execute(
        "create temp table mapped as select unnest(?::varchar[]) as survey_id, unnest(?::varchar[]) as dimension",
        [[key[side] for key in found] for side in (0, 1)],
    )
    return {key: _outline(match, surveys[key], say) for key, match in sorted(found.items())}


def _surveys(shared: Shared) -> list[matching.Survey]:
    """By every dimension that may be of places, chosen or not, so that none takes another's file."""
    renamed: dict[str, dict[int, tuple[str, str]]] = defaultdict(dict)
    for row in shared.rows(
        "from staging.stg_categories where dimension = 'region' and name_in_file != category"
    ):
        renamed[row["survey_id"]][row["code"]] = row["name_in_file"], row["category"]
    rows = shared.rows(f"""
        from surveys join (
            select
                survey_id, dimension,
                map(list(category_code order by category_code), list(category order by category_code)) as regions,
                dimension in (select dimension from marts.small_areas) as has_small_areas
            from (
                select survey_id, dimension, category_code, category from marts.subgroups union
                select survey_id, dimension, category_code, category from staging.stg_districts
            )
            where dimension = 'region' or dimension not in {DIMENSIONS} group by survey_id, dimension
        ) using (survey_id) order by survey_id, dimension
    """)
    return [
        matching.Survey(
            row["survey_id"],
            row["country"],
            row["country_code"],
            range(row["survey_year"], row["survey_year"] + 1 + ("-" in row["label"])),
            row["source"] == "microdata"
            and row["programme"] == "DHS"
            and row["dimension"] == "region",
            row["regions"],
            renamed[row["survey_id"]] if row["dimension"] == "region" else {},
            row["dimension"],
            row["has_small_areas"],
        )
        for row in rows
    ]


def _own_districts(shared: Shared) -> dict[Place, matching.Match]:
    files = {row["dimension"]: row["boundaries"] for row in shared.setting("dimensions")}
    found = {}
    for row in shared.rows("""
        select survey_id, dimension, list(category order by category) as names, list(outline order by category) as wkb
        from staging.stg_districts semi join subgroups using (survey_id, dimension) group by all
    """):
        areas = [boundaries.Area(polygon, {}) for polygon in shapely.from_wkb(row["wkb"])]
        layer = boundaries.Layer(Path(files[row["dimension"]]).name, areas)
        found[row["survey_id"], row["dimension"]] = matching.Match(
            layer, row["names"], row["names"], False
        )
    return found


def _outline(match: matching.Match, survey: matching.Survey, say: Voice) -> Outline:
    layer, renamed = match.layer, {new for _, new in survey.renamed.values()}
    merged: dict[str | int, dict[str, Any]] = {}
    for at, (area, polygon, name, region) in enumerate(
        zip(layer.areas, _framed(layer), match.names, match.regions, strict=True)
    ):
        why = "excluded" if match.is_own and matching.is_excluded(area) else "unmatched"
        own = {
            "name": region if region in renamed else name or say("name.unnamed"),
            "category": region,
            "absence": None if region else say(f"map.{why}"),
        }
        merged.setdefault(region or at, own | {"parts": []})["parts"].append(polygon)
    areas = sorted(merged.values(), key=lambda area: area["name"])
    polygons = [shapely.union_all(shapely.make_valid(area.pop("parts"))) for area in areas]
    spots = labels.placed(polygons, [area["name"] for area in areas])
    for own, polygon, spot in zip(areas, polygons, spots, strict=True):
        rounded = shapely.transform(polygon, lambda xy: xy.round(1))
        own.update(spot, type="Feature", geometry=mapping(rounded))
    if layer.common("DHSCC"):
        made_for = f"{layer.common('SVYTYPE')} {layer.common('SVYYEAR')}".strip()
        notes = [say("map.from_dhs", made_for=made_for)]
    else:
        notes = [say("map.from_file", file=layer.file_name)]
    if layer.common("SVYYEAR") and not match.is_own:
        notes.append(say("map.of_another_survey"))
    if unplaced := [name for name in survey.regions.values() if name not in match.found]:
        notes.append(say("map.unplaced", names=say.words.listed(unplaced)))
    if key := [f"{area['number']} {area['name']}" for area in areas if "number" in area]:
        notes.append(say("map.key", key=", ".join(key)))
    if len(areas) > labels.MOST_LABELS:
        notes.append(say("map.too_many"))
    elif unlabelled := sum("x" not in area for area in areas):
        notes.append(say("map.unlabelled", count=unlabelled))
    return Outline(areas, notes)


def _framed(layer: boundaries.Layer) -> list[Any]:
    """An equirectangular projection, true at the middle latitude. Detail finer than half a unit is dropped."""
    polygons = [area.polygon for area in layer.areas]
    west, _, east, _ = shapely.total_bounds(polygons)
    if east - west > 180:  # The country lies across the date line.
        polygons = shapely.transform(polygons, lambda xy: np.c_[xy[:, 0] % 360, xy[:, 1]])
    west, south, east, north = shapely.total_bounds(polygons)
    squeeze = math.cos(math.radians((south + north) / 2))
    scale = labels.SIDE / (max((east - west) * squeeze, north - south) or 1)
    flat = shapely.transform(polygons, lambda xy: (xy - (west, south)) * (squeeze * scale, scale))
    return list(shapely.simplify(flat, 0.5))
