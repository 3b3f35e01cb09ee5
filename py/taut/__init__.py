"""Taut threads one string through a structure of tubes with the least turning."""

from taut.catalogue import example
from taut.errors import InputError, NotApplicable, SolverError
from taut.formats import read
from taut.junctions import Walk
from taut.making import guide
from taut.result import Progress, Result
from taut.solving import solve
from taut.structure import Costs, Edge, Structure, Turn, Vertex
from taut.verify import Verdict, Violation, verify

__version__ = "0.1.0"

__all__ = [
    "Costs",
    "Edge",
    "InputError",
    "NotApplicable",
    "Progress",
    "Result",
    "SolverError",
    "Structure",
    "Turn",
    "Verdict",
    "Vertex",
    "Violation",
    "Walk",
    "example",
    "guide",
    "read",
    "solve",
    "verify",
]
