"""A threadable structure and a variant, laid out in the tables that algorithms read."""

import math
from functools import cached_property

from taut.costs import Matrix, cost_matrix, pricer, tree_cost
from taut.junctions import Junctions
from taut.structure import Structure
from taut.threadable import check_threadable
from taut.variants import check_variant, least_passes, most_passes

UNLIMITED = 10**9
"""The entry of `Problem.most` for an edge with no pass limit."""


class Problem:
    """Edge `incident[v][i]` is in slot i at vertex v, and `matrices[v][i][j]` is the cost of a turn there."""

    def __init__(self, structure: Structure, variant: str = "any") -> None:
        check_variant(variant)
        check_threadable(structure)
        self.structure = structure
        self.variant = variant
        self.ends = structure.ends
        self.incident = structure.incident
        self.turn_cost = pricer(structure)
        self.least = least_passes(variant)
        self.most = [min(most_passes(variant, edge) or UNLIMITED, UNLIMITED) for edge in structure.edges]

    @cached_property
    def matrices(self) -> list[Matrix]:
        return [cost_matrix(self.turn_cost, v, edges) for v, edges in enumerate(self.incident)]

    @cached_property
    def slots(self) -> list[tuple[int, int]]:
        """Each edge's slots at its first and its second end."""
        slots = [[0, 0] for _ in self.ends]
        for v, edges in enumerate(self.incident):
            for i, e in enumerate(edges):
                slots[e][self.ends[e][1] == v] = i
        return [(i, j) for i, j in slots]

    @cached_property
    def tree_costs(self) -> list[float]:
        """The cost of a minimum spanning tree at each junction. Their sum is a lower bound for every variant."""
        return [tree_cost(matrix) for matrix in self.matrices]

    @cached_property
    def max_degree(self) -> int:
        return max(map(len, self.incident))

    def price(self, junctions: Junctions) -> float:
        return math.fsum(
            self.turn_cost(v, edges[i], edges[j])
            for v, (edges, graph) in enumerate(zip(self.incident, junctions, strict=True))
            for i, j in graph
        )
