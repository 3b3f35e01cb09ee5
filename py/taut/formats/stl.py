"""STL, as text or binary. The size tells them apart, since binary files may also begin with "solid"."""

import re
import struct

from taut.errors import InputError
from taut.formats.decoding import looks_binary
from taut.formats.mesh import Mesh
from taut.formats.source import MAX_RAW, Source, check_raw
from taut.formats.text import LineError, point
from taut.structure import is_number

HEADER_BYTES = 84
TRIANGLE_BYTES = 50


def claimed_triangles(data: bytes) -> int:
    return int.from_bytes(data[HEADER_BYTES - 4 : HEADER_BYTES], "little")


def spare_bytes(data: bytes) -> int:
    """How much longer the file is than a binary one with its count of triangles."""
    return len(data) - HEADER_BYTES - TRIANGLE_BYTES * claimed_triangles(data)


def read(source: Source) -> Mesh:
    mesh = Mesh(triangulated=True)
    (_read_binary if spare_bytes(source.data) == 0 or looks_binary(source.data) else _read_text)(mesh, source)
    return mesh


def _read_binary(mesh: Mesh, source: Source) -> None:
    data = source.data
    count, (room, rest) = claimed_triangles(data), divmod(max(0, len(data) - HEADER_BYTES), TRIANGLE_BYTES)
    if count == 0 and room and not rest:
        count = room
        source.note(f"The header gives no number of triangles, so the {room:,} that the file holds were read.")
    else:
        source.skip("byte after the last triangle|bytes after the last triangle", max(0, spare_bytes(data)))
    check_raw(3 * count, f"corners (its header claims {count:,} triangles)")
    if count > room:
        raise InputError(f"the header claims {count:,} triangles, and the file holds {room:,}; is it cut short?")
    body = memoryview(data)[HEADER_BYTES : HEADER_BYTES + TRIANGLE_BYTES * count]
    for k, values in enumerate(struct.iter_unpack("<12x9f2x", body)):
        if not is_number(sum(values)):
            raise InputError(f"triangle {k + 1:,} has a coordinate that is not a finite number.")
        mesh.points += (values[:3], values[3:6], values[6:])
        mesh.add_face(range(3 * k, 3 * k + 3))


def _read_text(mesh: Mesh, source: Source) -> None:
    text, line, seen = source.text.lower(), 1, 0
    for loop in re.finditer(r"outer\s++loop", text):
        line += text.count("\n", seen, loop.start())
        seen, end = loop.start(), text.find("endloop", loop.end())
        if end < 0:
            raise LineError(line, "this facet has no endloop; is the file cut short?")
        words = text[loop.end() : end].split(maxsplit=4 * MAX_RAW)
        if len(words) < 12 or len(words) % 4 or words[::4].count("vertex") * 4 != len(words):
            raise LineError(line, "this facet must have three vertices, each the word vertex and three numbers.")
        try:
            mesh.add_face([mesh.add_point(point(words[k + 1 : k + 4], line)) for k in range(0, len(words), 4)])
        except LineError:
            # Only a fault is worth the time that it takes to find each vertex's own line.
            for vertex in re.compile(r"vertex\s+(\S+)\s+(\S+)\s+(\S+)").finditer(text, seen, end):
                point(vertex.groups(), line + text.count("\n", seen, vertex.start()))
            raise
    source.skip("damaged facet", max(0, text.count("endloop") - len(mesh.faces)))
    if mesh.faces and "endsolid" not in text[seen:].replace("end solid", "endsolid"):
        source.note("The file has no closing endsolid, so it may be cut short.")
