"""Where to cut a closed string so that its worst piece is as easy as possible.

Every step has a whole-number load (its turning) and length. A piece is a run of steps round the circle.
"""

import random
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise


class Ring:
    """The steps of a closed route. No piece may be longer than `longest`, and every single step must fit in that."""

    def __init__(self, loads: Sequence[int], lengths: Sequence[int], longest: int | None = None) -> None:
        self.size = len(loads)
        self.heaviest, self.total = max(loads), sum(loads)
        self._longest = sum(lengths) if longest is None else longest
        # Three laps, so that a lap from any place in the first two needs no wrapping.
        self._load = [0, *accumulate([*loads] * 3)]
        self._length = [0, *accumulate([*lengths] * 3)]

    def fewest(self, limit: int) -> int:
        """The fewest pieces of load at most `limit`, which is no less than the heaviest step."""
        return min(len(self._greedy(start, limit)) - 1 for start in self._window(limit))

    def least_worst(self, count: int) -> int:
        """The least load of the worst piece, over all ways to cut `count` pieces. There must be a way.

        Only a start that beats the best so far is bisected, and in a random order few do.
        """
        best = self.total
        if self._longest >= self._length[self.size]:
            best = min(best, self.total // count + self.heaviest)
        starts = list(self._window(best))
        random.Random(0).shuffle(starts)
        for start in starts:
            if best > self.heaviest and self.suffices(start, count, best - 1):
                low, best = self.heaviest, best - 1
                while low < best:
                    middle = (low + best) // 2
                    low, best = (low, middle) if self.suffices(start, count, middle) else (middle + 1, best)
        return best

    def suffices(self, start: int, count: int, limit: int) -> bool:
        """Do `count` pieces of load at most `limit` go round, with a knot before step `start`?"""
        at = start
        for _ in range(count):
            at = self._reach(at, limit)
            if at >= start + self.size:
                return True
        return False

    def starts(self, count: int, limit: int, effort: int) -> list[int]:
        """The starts that suffice: all of them if `effort` allows, and never none if there are any."""
        first = next(start for start in self._window(limit) if self.suffices(start, count, limit)) % self.size
        tried = range(0, self.size, 1 + self.size * count // effort)
        knots = {(first + bound) % self.size for bound in self.place(first, count, limit)}
        return sorted(knots.union(start for start in tried if self.suffices(start, count, limit)))

    def place(self, start: int, count: int, limit: int) -> list[int]:
        """The `count + 1` bounds of the pieces, counted from a `start` that suffices, as even as `limit` allows."""
        end = start + self.size
        earliest = [end]
        for _ in range(count - 1):
            at = earliest[-1]
            by_load = bisect_left(self._load, self._load[at] - limit)
            earliest.append(max(by_load, bisect_left(self._length, self._length[at] - self._longest)))
        bounds = [start]
        for left in range(count - 1, 0, -1):
            at = bounds[-1]
            low, high = max(earliest[left], at + 1), min(self._reach(at, limit), end - left)
            even = self._load[at] + (self._load[end] - self._load[at]) // (left + 1)
            above = bisect_left(self._load, even, low, high)
            bounds.append(min(max(low, above - 1), above, key=lambda cut: abs(self._load[cut] - even)))
        return [bound - start for bound in (*bounds, end)]

    def _reach(self, at: int, limit: int) -> int:
        by_load = bisect_right(self._load, self._load[at] + limit, at)
        return min(by_load, bisect_right(self._length, self._length[at] + self._longest, at)) - 1

    def _greedy(self, start: int, limit: int) -> list[int]:
        bounds = [start]
        while bounds[-1] < start + self.size:
            bounds.append(self._reach(bounds[-1], limit))
        return bounds

    def _window(self, limit: int) -> range:
        """A short run of places, one of which is a knot in any cutting within `limit`: no piece can span it."""
        low, high = min(pairwise(self._greedy(0, limit)), key=lambda piece: piece[1] - piece[0])
        return range(low + 1, min(high, low + self.size) + 1)
