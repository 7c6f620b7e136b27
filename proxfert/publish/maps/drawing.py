"""Maps as the charts take them: outlines in a flat frame, and each survey's regions on them."""

import math
from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry import mapping

from proxfert.publish.maps import boundaries, labels, matching
from proxfert.publish.shared import Shared
from proxfert.publish.voice import Voice


class Outline(NamedTuple):
    """A survey's areas, as GeoJSON features, and what a reader is told of them."""

    areas: list[dict[str, Any]]
    notes: list[str]


def outlines(shared: Shared, say: Voice, warn: Callable[[str], None]) -> dict[str, Outline]:
    """The map of each survey that some file fits. The table `mapped` then lists those surveys."""
    layers = [layer for path in shared.choice.boundaries for layer in boundaries.read(path)]
    surveys = {survey.survey_id: survey for survey in _surveys(shared)} if layers else {}
    found = matching.match(layers, list(surveys.values()), warn)
    shared.connection.execute(
        "create temp table mapped as select unnest(?::varchar[])", [list(found)]
    )
    return {key: _outline(match, surveys[key], say) for key, match in sorted(found.items())}


def _surveys(shared: Shared) -> list[matching.Survey]:
    renamed: dict[str, dict[int, tuple[str, str]]] = defaultdict(dict)
    for row in shared.rows(
        "from staging.stg_categories where dimension = 'region' and name_in_file != category"
    ):
        renamed[row["survey_id"]][row["code"]] = row["name_in_file"], row["category"]
    rows = shared.rows("""
        from surveys join (
            select
                survey_id,
                map(list(category_code order by category_code), list(category order by category_code)) as regions
            from subgroups where dimension = 'region' group by all
        ) using (survey_id) order by survey_id
    """)
    return [
        matching.Survey(
            row["survey_id"],
            row["country"],
            row["country_code"],
            range(row["survey_year"], row["survey_year"] + 1 + ("-" in row["label"])),
            row["source"] == "microdata" and row["programme"] == "DHS",
            row["regions"],
            renamed[row["survey_id"]],
        )
        for row in rows
    ]


def _outline(match: matching.Match, survey: matching.Survey, say: Voice) -> Outline:
    layer, renamed = match.layer, {new for _, new in survey.renamed.values()}
    merged: dict[str | int, dict[str, Any]] = {}
    for at, (area, polygon, name, region) in enumerate(
        zip(layer.areas, _framed(layer), match.names, match.regions, strict=True)
    ):
        why = "excluded" if match.is_own and matching.is_excluded(area) else "unmatched"
        own = {
            "name": region if region in renamed else name,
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
    if unlabelled := sum("x" not in area for area in areas):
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
