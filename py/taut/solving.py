"""`solve`: check the settings, run the schedule, and give the verified result."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from taut import schedule
from taut.algorithms.base import Budget, OutOfTime
from taut.algorithms.ledger import Ledger
from taut.engines import INSTALL_HINT, find_engine
from taut.errors import InputError, quoted
from taut.problem import Problem
from taut.result import Progress, Result
from taut.structure import Structure, check_amount, is_count, is_index, with_model, with_pass_limit
from taut.verify import at_most


def solve(
    structure: Structure | Any,
    *,
    variant: str = "any",
    cost: str | None = None,
    method: str = "auto",
    time_limit: float = 10.0,
    seed: int = 0,
    iterations: int | None = None,
    max_passes: int | None = None,
    max_cost: float | None = None,
    start: Result | None = None,
    on_progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Find a threading of least cost for a `Structure` or a networkx graph.

    The solve ends with a proof, after `time_limit` seconds, or at Ctrl-C, and gives the best route so far.

    - `cost` replaces the structure's costs by a model, and `max_passes` limits every edge.
    - `max_cost` asks the decision question: the solve stops once it knows whether a threading costs at most that.
    - `iterations` limits the search by its steps and leaves the engine out, so that a `seed` reproduces the run.
    - `start` is an earlier result, also of a slightly different structure, to go on from.
    - `on_progress` is called on the calling thread, a few times a second.

    Raises `InputError` for a structure that cannot be threaded, and `NotApplicable` for a method that does not fit.
    """
    return solve_in_role(
        "all", structure, variant, cost, method, time_limit, seed, iterations, max_passes, max_cost, start, on_progress
    )


def solve_in_role(
    role: str,
    structure: Structure | Any,
    variant: str = "any",
    cost: str | None = None,
    method: str = "auto",
    time_limit: float = 10.0,
    seed: int = 0,
    iterations: int | None = None,
    max_passes: int | None = None,
    max_cost: float | None = None,
    start: Result | None = None,
    on_progress: Callable[[Progress], object] | None = None,
) -> Result:
    """As `solve`. The roles "search" and "prove" are the two halves of "all", for two workers that share nothing."""
    started = time.monotonic()
    _check_settings(method, time_limit, seed, iterations, max_cost)
    if not isinstance(structure, Structure):
        from taut.formats import from_networkx

        structure = from_networkx(structure)
    problem = Problem(with_pass_limit(with_model(structure, cost), max_passes), variant)
    budget = Budget(started + time_limit, seed, find_engine())
    ledger = Ledger(problem, budget, method, max_cost, on_progress, started)
    try:
        schedule.run(ledger, method, role, iterations)
    except (OutOfTime, KeyboardInterrupt):
        pass
    finally:
        budget.deadline = -math.inf
    result = ledger.result()
    result = replace(result, note=result.note or _advice(result, max_cost, budget.engine is not None))
    ledger.stage = "done"
    ledger.report()
    return result


def _check_settings(method: str, time_limit: float, seed: int, iterations: int | None, max_cost: float | None) -> None:
    if method not in schedule.METHODS:
        raise InputError(f"there is no method {quoted(method)}; choose from {', '.join(schedule.METHODS)}.")
    if time_limit != math.inf:
        check_amount(time_limit, "the time limit")
    if max_cost is not None:
        check_amount(max_cost, "the cost limit")
    if not is_index(seed):
        raise InputError(f"the seed must be a whole number, not {quoted(seed)}.")
    if iterations is not None and not is_count(iterations):
        raise InputError(f"the number of iterations must be a whole number from 1 up, not {quoted(iterations)}.")


def _advice(result: Result, max_cost: float | None, has_engine: bool) -> str:
    """The answer to the decision question, and what would bring a better result."""
    more = "allow more time" if has_engine else INSTALL_HINT
    if max_cost is not None:
        if result.cost is not None and at_most(result.cost, max_cost):
            return f"Yes: this threading costs at most {max_cost:.12g}."
        if not at_most(result.lower_bound, max_cost):
            return f"No: every threading costs more than {max_cost:.12g}."
        return f"It is not known whether a threading costs at most {max_cost:.12g}; to find out, {more}."
    if result.status == "unknown":
        return f"No threading was found, and none was ruled out; to find out, {more}."
    if result.status == "feasible" and not has_engine:
        return f"For proofs and tighter bounds, {more}."
    return ""
