"""The best junction graph known for each vector of pass counts, at one kind of junction.

Finding the best is a travelling-salesman problem, so the table learns instead. When two counts change by one, the best
graph nearly always changes along a short path of turns that are added and removed in alternation.
"""

import math
from collections.abc import Sequence

from taut.costs import Matrix
from taut.junctions import JunctionGraph

_NEAR = 7
"""At a large junction, a new turn goes to one of this many partners."""

Turns = tuple[tuple[int, int], ...]


class Table:
    """A key packs the counts into one integer, `bits` for each slot. An entry's cost only ever falls.

    `prices` tell promising turns from hopeless ones. They affect which entries are found, never what they cost.
    """

    def __init__(self, matrix: Matrix, prices: Sequence[float], bits: int) -> None:
        size = len(matrix)
        self.matrix = matrix
        self.units = [1 << bits * i for i in range(size)]
        self.mask = (1 << bits) - 1
        self.costs: dict[int, float] = {}
        self.graphs: dict[int, Turns] = {}
        self._explored: dict[tuple[int, int], float] = {}
        self._bits = bits
        self._polished: set[int] = set()
        self._prices = prices
        self._near = [
            sorted((j for j in range(size) if j != i), key=lambda j: row[j] - prices[j])[:_NEAR]
            for i, row in enumerate(matrix)
        ]

    def count(self, key: int, slot: int) -> int:
        return key >> self._bits * slot & self.mask

    def learn(self, graph: JunctionGraph) -> int:
        """Enter a connected graph, and give its key."""
        key = sum(self.units[i] + self.units[j] for i, j in graph)
        self._store(key, tuple(graph))
        return key

    def forget(self, keep: set[int]) -> None:
        self.costs = {key: self.costs[key] for key in keep}
        self.graphs = {key: self.graphs[key] for key in keep}
        self._explored.clear()
        self._polished.clear()

    def explore(self, key: int, change: int, window: float) -> bool:
        """From the graph at `key`, find graphs that have this change of one count, and a change of one more.

        Those whose reduced cost is over `window` above the present one are not worth finding. False if this was done.
        """
        if self._explored.get((key, change), 0) >= window:
            return False
        self._explored[key, change] = 1.3 * window
        self.polish(key)
        adding = change > 0
        known = self.costs.get
        for cost, target, path in sorted(
            self._paths(key, (abs(change).bit_length() - 1) // self._bits, adding, window)
        ):
            if cost < known(target, math.inf) * (1 - 1e-9):
                edited = _alternate(self.graphs[key], path, adding) if target != key else None
                if edited is not None and _is_connected(len(self.units), edited):
                    self._store(target, edited)
        return True

    def _paths(self, key: int, a: int, adding: bool, window: float) -> list[tuple[float, int, tuple[int, ...]]]:
        """The alternating paths of up to three turns from slot a, each with the cost and the key that it leads to."""
        sign = 1 if adding else -1
        graph, matrix, units, prices, near = self.graphs[key], self.matrix, self.units, self._prices, self._near
        partners = _partners(len(units), graph)
        odd, base = key + sign * units[a], self.costs[key]
        limit = base + sign * prices[a] + window
        found: list[tuple[float, int, tuple[int, ...]]] = []
        if adding:
            for x in near[a]:
                first = base + matrix[a][x]
                if first - prices[x] < limit:
                    found.append((first, odd + units[x], (a, x)))
                for y in partners[x]:
                    if y != a:
                        row, second = matrix[y], first - matrix[x][y]
                        room = limit - second
                        if prices[y] < room and len(partners[y]) > 1:
                            found.append((second, odd - units[y], (a, x, y)))
                        for z in near[y]:
                            if row[z] - prices[z] < room and z != x:
                                found.append((second + row[z], odd + units[z], (a, x, y, z)))
        elif len(partners[a]) > 1:
            for x in partners[a]:
                first = base - matrix[a][x]
                room = limit - first
                if prices[x] < room and len(partners[x]) > 1:
                    found.append((first, odd - units[x], (a, x)))
                for y in near[x]:
                    if y != a:
                        second = matrix[x][y]
                        if second - prices[y] < room:
                            found.append((first + second, odd + units[y], (a, x, y)))
                        for z in partners[y]:
                            third = second - matrix[y][z]
                            if third + prices[z] < room and z != x and len(partners[z]) > 1:
                                found.append((first + third, odd - units[z], (a, x, y, z)))
        return found

    def polish(self, key: int) -> None:
        """Exchange the ends of two turns for as long as that is cheaper."""
        if key in self._polished:
            return
        self._polished.add(key)
        while len(self.units) > 3 and (better := self._exchange(self.graphs[key])) and self._store(key, better):
            pass

    def _exchange(self, graph: Turns) -> Turns | None:
        matrix = self.matrix
        partners = _partners(len(matrix), graph)
        for a, row in enumerate(matrix):
            for b in partners[a]:
                for c in self._near[b]:
                    if c > a:
                        gain = row[b] * (1 - 1e-9) - matrix[b][c]
                        for d in partners[c]:
                            if row[d] < gain + matrix[c][d] * (1 - 1e-9) and d != a:
                                edited = _alternate(graph, (a, b, c, d, a), False)
                                if edited is not None and _is_connected(len(matrix), edited):
                                    return edited
        return None

    def _store(self, key: int, graph: Turns) -> bool:
        matrix = self.matrix
        cost = sum([matrix[i][j] for i, j in graph])
        if cost >= self.costs.get(key, math.inf):
            return False
        self.costs[key], self.graphs[key] = cost, graph
        return True


def _partners(size: int, graph: Turns) -> list[list[int]]:
    partners: list[list[int]] = [[] for _ in range(size)]
    for i, j in graph:
        partners[i].append(j)
        partners[j].append(i)
    return partners


def _alternate(graph: Turns, path: tuple[int, ...], adding: bool) -> Turns | None:
    """Add and remove the turns along a path in alternation. None if it removes a turn more often than it is there."""
    turns = list(graph)
    i = path[0]
    for j in path[1:]:
        if adding:
            turns.append((i, j))
        elif (i, j) in turns:
            turns.remove((i, j))
        elif (j, i) in turns:
            turns.remove((j, i))
        else:
            return None
        adding, i = not adding, j
    return tuple(turns)


def _is_connected(size: int, graph: Turns) -> bool:
    """Union-find, since this is the search's inner loop and `components` is several times slower."""
    leader = list(range(size))
    for i, j in graph:
        while leader[i] != i:
            leader[i] = i = leader[leader[i]]
        while leader[j] != j:
            leader[j] = j = leader[leader[j]]
        if i != j:
            leader[i] = j
            size -= 1
    return size == 1
