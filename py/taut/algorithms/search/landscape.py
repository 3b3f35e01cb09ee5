"""The state of the search: a vector of pass counts at each junction, and the tables that price it."""

from collections.abc import Sequence

from taut.algorithms.base import Budget
from taut.algorithms.prices import Prices
from taut.algorithms.search.table import Table
from taut.costs import Matrix
from taut.junctions import JunctionGraph, Junctions, pass_counts
from taut.problem import Problem

_MOST_TURNS_STORED = 4_000_000


class Landscape:
    """Alike junctions share a table. `order[v]` lists the slots of v in the order that its table uses."""

    def __init__(
        self, problem: Problem, matrices: Sequence[Matrix], prices: Prices, start: Junctions, budget: Budget
    ) -> None:
        self.problem = problem
        self.matrices = matrices
        self.prices = prices
        bits = (2 * max(12, *pass_counts(problem.structure, start), min(len(problem.ends) // 4, 120))).bit_length()
        self.most = (1 << bits) - 3
        """The largest count that leaves room in a key for a worm's changes."""
        self.order: list[list[int]] = []
        self.place: list[list[int]] = []
        self.tables: list[Table] = []
        kinds: dict[tuple[str, ...], Table] = {}
        for matrix, earned in zip(matrices, prices, strict=True):
            budget.check()
            order, kind = _classify(matrix)
            if kind not in kinds:
                kinds[kind] = Table([[matrix[i][j] for j in order] for i in order], [earned[i] for i in order], bits)
            self.order.append(order)
            self.place.append(sorted(range(len(order)), key=order.__getitem__))
            self.tables.append(kinds[kind])
        self._kinds = list(kinds.values())
        self.keys = [0] * len(matrices)
        self.adopt(start)

    def adopt(self, junctions: Junctions) -> bool:
        """Move to this route, unless its counts are too large for the keys."""
        if max(pass_counts(self.problem.structure, junctions)) > self.most:
            return False
        for v, (table, place, graph) in enumerate(zip(self.tables, self.place, junctions, strict=True)):
            self.keys[v] = table.learn([(place[i], place[j]) for i, j in graph])
        return True

    def graph(self, v: int) -> JunctionGraph:
        order = self.order[v]
        return [(order[i], order[j]) for i, j in self.tables[v].graphs[self.keys[v]]]

    def cost(self, v: int, key: int) -> float:
        return self.tables[v].costs[key]

    def count(self, v: int, key: int, slot: int) -> int:
        return self.tables[v].count(key, self.place[v][slot])

    def trim(self) -> None:
        """Keep the memory bounded: past a limit, forget all but the present state."""
        if sum(len(table.graphs) * len(table.units) for table in self._kinds) > _MOST_TURNS_STORED:
            used: dict[Table, set[int]] = {table: set() for table in self._kinds}
            for table, key in zip(self.tables, self.keys, strict=True):
                used[table].add(key)
            for table, keys in used.items():
                table.forget(keys)


def _classify(matrix: Matrix) -> tuple[list[int], tuple[str, ...]]:
    """An order of the slots that does not depend on their numbering, and the costs in that order, to six digits.

    Ties are broken by number, so alike junctions may be missed, which only costs time.
    """
    if len(matrix) > 16:
        return list(range(len(matrix))), (str(id(matrix)),)
    rounded = [[f"{cost:.0f}" if cost.is_integer() else f"{cost:.6g}" for cost in row] for row in matrix]
    profile = [sorted(row) for row in rounded]
    order: list[int] = []
    rest = list(range(len(matrix)))
    while rest:
        order.append(min(rest, key=lambda i: ([rounded[i][j] for j in order], profile[i])))
        rest.remove(order[-1])
    return order, tuple(rounded[i][j] for k, i in enumerate(order) for j in order[:k])
