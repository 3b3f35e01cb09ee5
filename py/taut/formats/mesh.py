"""Points, lines and faces as a file gives them, before clean-up."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from taut import limits
from taut.formats.source import MAX_RAW, check_raw
from taut.formats.text import LineError
from taut.structure import Point

MESH_TOLERANCE = 1e-6
DRAWING_TOLERANCE = 1e-4

Pair = tuple[int, int]


@dataclass
class Mesh:
    """`first_id` is the number by which the file knows its first point. Without one, joints are numbered afresh.

    A `drawing` has its crossings split and is welded more loosely. A `triangulated` format has no other polygons.
    """

    first_id: int | None = None
    drawing: bool = False
    triangulated: bool = False
    points: list[Point] = field(default_factory=list)
    lines: list[Pair] = field(default_factory=list)
    faces: list[Sequence[int]] = field(default_factory=list)
    sides: int = 0

    def add_point(self, point: Point) -> int:
        index = len(self.points)
        if index >= MAX_RAW:
            check_raw(index + 1, "points")
        self.points.append(point)
        return index

    def add_polyline(self, corners: Sequence[int]) -> None:
        self._count(len(corners) - 1)
        self.lines.extend(pairwise(corners))

    def add_face(self, corners: Sequence[int]) -> None:
        """A face of two corners is a line."""
        if len(corners) == 2:
            self.add_polyline(corners)
        else:
            self._count(len(corners))
            self.faces.append(corners)

    def add_points(self, points: Sequence[Point], line: int) -> range:
        """Add points that were computed, and so may have overflowed."""
        for x, y, z in points:
            if not abs(x) + abs(y) + abs(z) <= limits.MAX_MAGNITUDE:
                raise LineError(line, f"this shape has a coordinate beyond the limit of {limits.MAX_MAGNITUDE:g}.")
        self.points += points
        check_raw(len(self.points), "points")
        return range(len(self.points) - len(points), len(self.points))

    def add_run(self, points: Sequence[Point], line: int) -> None:
        """Add a polyline with points of its own. One that ends where it began is closed."""
        closed = len(points) > 2 and points[0] == points[-1]
        corners = self.add_points(points[:-1] if closed else points, line)
        self.add_polyline([*corners, corners[0]] if closed else corners)

    def _count(self, sides: int) -> None:
        self.sides += sides
        if self.sides > MAX_RAW:
            check_raw(self.sides, "lines and sides of faces")
