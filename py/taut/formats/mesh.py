"""Points, lines and faces as a file gives them, before clean-up."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from taut.formats.source import MAX_RAW, check_raw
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

    def add_points(self, points: Iterable[Point]) -> list[int]:
        return [self.add_point(point) for point in points]

    def _count(self, sides: int) -> None:
        self.sides += sides
        if self.sides > MAX_RAW:
            check_raw(self.sides, "lines and sides of faces")
