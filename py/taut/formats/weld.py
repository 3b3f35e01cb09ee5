"""Finding the points that coincide, in time near linear in their number."""

import math
from collections.abc import Sequence
from itertools import product

from taut.structure import Point

_CELL = 8
"""The width of a grid cell, in tolerances: most points are then far enough from its walls to look in no other."""
_CROWD = 8
"""A cell that wide can hold hundreds of points. Once one has this many, the grid is made as fine as it can be."""


def extent(points: Sequence[Point]) -> float:
    """The size of a model: the diagonal of its bounding box."""
    return math.hypot(*(max(axis) - min(axis) for axis in ([p[k] for p in points] for k in range(3)))) if points else 0


class Welder:
    """Gives each point the index of the nearest earlier point within `reach`, or else keeps it as a new one.

    Kept points never move, so a row of close points cannot pull one another into one.
    """

    def __init__(self, reach: float, origin: Point) -> None:
        self.reach = reach if reach > 1e-200 else 0.0
        self._width = _CELL * self.reach
        # Round coordinates, and a flat model's one height, should fall in the middle of a cell.
        self._origin = [x - self._width / 2 for x in origin]
        self._coarse = True
        self._exact: dict[Point, int] = {}
        self._cells: dict[tuple[float, ...], list[tuple[Point, int]]] = {}

    def add(self, point: Point, index: int) -> int:
        found = self._exact.get(point)
        if found is None:
            found = self._exact[point] = self._near(point, index) if self.reach else index
        return found

    def _near(self, point: Point, index: int) -> int:
        width, (ox, oy, oz), cells = self._width, self._origin, self._cells
        reach, far = self.reach, self._width - self.reach
        i, x = divmod(point[0] - ox, width)
        j, y = divmod(point[1] - oy, width)
        k, z = divmod(point[2] - oz, width)
        found, least = index, reach
        for cell in product(
            (i, i - 1) if x < reach else (i, i + 1) if x >= far else (i,),
            (j, j - 1) if y < reach else (j, j + 1) if y >= far else (j,),
            (k, k - 1) if z < reach else (k, k + 1) if z >= far else (k,),
        ):
            for other, kept in cells.get(cell, ()):
                if (distance := math.dist(point, other)) <= least:
                    found, least = kept, distance
        if found == index:
            neighbours = cells.setdefault((i, j, k), [])
            neighbours.append((point, index))
            if self._coarse and len(neighbours) > _CROWD:
                self._refine()
        return found

    def _refine(self) -> None:
        kept = [entry for cell in self._cells.values() for entry in cell]
        self._coarse, self._width, self._cells = False, 2 * self.reach, {}
        for entry in kept:
            cell = tuple((x - origin) // self._width for x, origin in zip(entry[0], self._origin, strict=True))
            self._cells.setdefault(cell, []).append(entry)
