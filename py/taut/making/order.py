"""Among the walks with the same junction graphs, and so the same cost, find one that is easy to build.

Any such walk is an Euler tour of the turns, so it can be made turn by turn (Hierholzer), looking a few steps ahead
for the way that soonest ties up the new tubes. Small routes are then polished against the true measure.
The effort is counted in steps, not seconds, so the same route always gives the same walk.
"""

import random
from collections import Counter
from collections.abc import Callable, Sequence

from taut.making.assembly import ease_of

_LOOKAHEAD_STEPS = 6_000
_POLISH_STEPS = 150_000
_BRIDGE_VISITS = 60
_RUNNERS_UP = 15

Turns = list[dict[int, int]]
"""For each tube end, the ends that the string has yet to turn into from there, and how often."""

State = tuple[int, int, int]
"""A quick estimate of the work: the tubes placed, how many of the first are firmly tied, and how many hang loose."""


def easy_orders(entries: Sequence[int]) -> list[list[int]]:
    """Reorder a walk, given as the tube ends that it goes in by. The first answer is never harder to build.

    The others are runners-up, for when the string's knots leave no free choice of where to start.
    """
    size = 2 * (max(entries) // 2 + 1)
    turns: Turns = [{} for _ in range(size)]
    made = Counter((min(entries[k - 1] ^ 1, end), max(entries[k - 1] ^ 1, end)) for k, end in enumerate(entries))
    for (a, b), count in sorted(made.items()):
        turns[a][b] = turns[b][a] = count
    starts = random.Random(0).sample(range(size), min(size, max(1, _LOOKAHEAD_STEPS // len(entries))))
    depth = 7 if len(entries) <= 5_000 else 4 if len(entries) <= 50_000 else 1
    tours = (_Tour([dict(options) for options in turns], start, depth).run() for start in starts)
    best, *others = sorted(tours, key=_difficulty)
    return [min(polish(best), list(entries), key=_difficulty), *others[:_RUNNERS_UP]]


def _difficulty(tour: list[int]) -> float:
    return ease_of(tour).difficulty


class _Tour:
    """One walk in the making. Tubes are numbered from 1 as they are placed."""

    def __init__(self, turns: Turns, start: int, depth: int) -> None:
        self.turns, self.start, self.depth = turns, start, depth
        self.number = [0] * (len(turns) // 2)

    def run(self) -> list[int]:
        stack, done, state = [self.start], [], (1, 1, 1)
        self.number[self.start >> 1] = 1
        while stack:
            out = stack[-1] ^ 1
            if not self.turns[out]:
                done.append(stack.pop())
                continue
            end = self._choose(out, state)
            self._take(out, end, -1)
            state = _after(state, self.number[end >> 1])
            self.number[end >> 1] = self.number[end >> 1] or state[0]
            stack.append(end)
        # The tour ends by coming back to its first pass.
        return done[:0:-1]

    def _take(self, a: int, b: int, change: int) -> None:
        count = self.turns[a].get(b, 0) + change
        if count:
            self.turns[a][b] = self.turns[b][a] = count
        else:
            del self.turns[a][b], self.turns[b][a]

    def _choose(self, out: int, state: State) -> int:
        options = sorted(self.turns[out])
        if len(options) > 1:
            options.sort(key=lambda end: self._outlook(out, end, state, self.depth))
            if self._strands(out, options[0]):
                return options[1]
        return options[0]

    def _outlook(self, out: int, end: int, state: State, depth: int) -> float:
        """The least sum of loose tubes over the next steps. Ties go to older tubes, which keeps the work compact."""
        number = self.number[end >> 1]
        state = _after(state, number)
        cost = state[2] + (number / state[0] if number else 1) / 2
        if depth <= 1:
            return cost
        self._take(out, end, -1)
        self.number[end >> 1] = number or state[0]
        onward = list(self.turns[end ^ 1])
        # Wide choices are followed less far, which bounds the work at joints with many tubes.
        depth -= max(1, len(onward) - 1)
        cost += min((self._outlook(end ^ 1, after, state, depth) for after in onward), default=0)
        self.number[end >> 1] = number
        self._take(out, end, 1)
        return cost

    def _strands(self, out: int, end: int) -> bool:
        """Would this turn leave a few turns cut off behind it? They would have to be spliced in unplanned."""
        self._take(out, end, -1)
        seen, queue = {out >> 1}, [out >> 1]
        for e in queue:
            if end >> 1 in seen or len(seen) > _BRIDGE_VISITS:
                break
            fresh = {other >> 1 for other in (*self.turns[2 * e], *self.turns[2 * e + 1])} - seen
            seen |= fresh
            queue += sorted(fresh)
        self._take(out, end, 1)
        return end >> 1 not in seen and len(seen) <= _BRIDGE_VISITS


def _after(state: State, number: int) -> State:
    """The state after a pass through the tube of this number, or through a new one for 0."""
    placed, firm, loose = state
    if not number:
        return placed + 1, firm, loose + 1
    return (placed, placed, 0) if number <= firm else (placed, firm, min(loose, number - firm))


def polish(tour: list[int], allowed: Callable[[list[int]], bool] = bool) -> list[int]:
    """Try random changes that keep every turn, and keep those allowed that make the walk no harder."""
    rng, best = random.Random(0), _difficulty(tour)
    for _ in range(min(_POLISH_STEPS // len(tour), len(tour) ** 2)):
        changed = _change(tour, rng)
        difficulty = _difficulty(changed)
        if difficulty <= best and allowed(changed):
            tour, best = changed, difficulty
    return tour


def _change(tour: list[int], rng: random.Random) -> list[int]:
    """Swap the ways on from two passes of one tube. If that splits off a loop, put it back in at another tube."""
    i = rng.randrange(len(tour))
    others = [k for k, end in enumerate(tour) if end >> 1 == tour[i] >> 1 and k != i]
    if not others:
        return tour[i:] + tour[:i] if rng.random() < 0.5 else _backwards(tour[i:] + tour[:i])
    i, j = sorted((i, rng.choice(others)))
    if tour[i] != tour[j]:
        return tour[: i + 1] + _backwards(tour[i + 1 : j]) + tour[j:]
    loop, rest = tour[i:j], tour[:i] + tour[j:]
    shared = {end >> 1 for end in loop}
    at = rng.choice([k for k, end in enumerate(rest) if end >> 1 in shared])
    if rest[at] not in loop:
        loop = _backwards(loop)
    k = loop.index(rest[at])
    return rest[:at] + loop[k:] + loop[:k] + rest[at:]


def _backwards(entries: list[int]) -> list[int]:
    return [end ^ 1 for end in reversed(entries)]
