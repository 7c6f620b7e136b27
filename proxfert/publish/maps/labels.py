"""Where a map's labels go. Each is its area's name where that hides nothing, and else a number for the key."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import shapely

from proxfert.publish.exhibits.shapes import MAP_EMS

SIDE = 1000  # Of a map's frame.
_EM = SIDE / MAP_EMS
_MOST_NAMES, MOST_LABELS = 30, 150
_MOST_HIDDEN = 1 / 3  # Of any area.


def placed(polygons: Sequence[Any], names: Sequence[str]) -> Iterator[dict[str, Any]]:
    """For each area, the `x` and `y` of its label, its `number` if it has one, and a line to it if it lies outside.

    An area has no label if no place near it is free, or if there are very many.
    """
    if len(names) > MOST_LABELS:
        yield from ({} for _ in names)
        return
    tree, numbers = shapely.STRtree(polygons), 0
    taken: list[Any] = []

    def is_free(x: float, y: float, letters: int, lines: int) -> bool:
        across, down = 0.28 * _EM * letters, 0.5 * _EM * lines
        box = shapely.box(x - across, y - down, x + across, y + down)
        under = (polygons[at] for at in tree.query(box))
        if any(shapely.intersects(box, taken)) or any(
            box.intersection(one).area > _MOST_HIDDEN * one.area for one in under
        ):
            return False
        taken.append(box)
        return True

    for polygon, name in zip(polygons, names, strict=True):
        x, y = _centre(polygon)
        if len(names) <= _MOST_NAMES and is_free(x, y, max(len(name), 5), 2):
            yield {"x": x, "y": round(y + _EM / 2)}  # Of its first line.
            continue
        number = str(numbers + 1)
        spot = next((one for one in _around(x, y) if is_free(*one, len(number), 1)), None)
        if spot is None:
            yield {}
            continue
        numbers += 1
        line = {} if spot == (x, y) else {"to_x": x, "to_y": y}
        yield {"x": spot[0], "y": spot[1], "number": number, **line}


def _around(x: float, y: float) -> Iterator[tuple[float, float]]:
    yield x, y
    for ems in (1.5, 3):
        for angle in (step * math.pi / 4 for step in range(8)):
            yield round(x + ems * _EM * math.cos(angle)), round(y + ems * _EM * math.sin(angle))


def _centre(polygon: Any) -> list[float]:
    """The point deepest inside its largest part, where a label has most room."""
    largest = max(shapely.get_parts(polygon), key=shapely.area)
    point = shapely.maximum_inscribed_circle(largest, 1) if largest.area else largest
    return [round(value, 1) for value in shapely.get_coordinates(point)[0].tolist()]
