"""Which algorithms run, and in what order."""

import math
from contextlib import suppress
from importlib import import_module

from taut.algorithms import exact, naive
from taut.algorithms.granularity import granularity
from taut.algorithms.ledger import Ledger
from taut.background import run_engine
from taut.errors import NotApplicable

PAPER_METHODS = ("naive", "junction-tsp", "degree3-perfect", "degree3-double", "degree3", "grid")
METHODS = ("auto", *PAPER_METHODS, "search", "exact")


def run(ledger: Ledger, method: str, role: str, iterations: int | None) -> None:
    problem, budget = ledger.problem, ledger.budget
    ledger.granularity = granularity(problem)
    ledger.raise_bound(math.fsum(problem.tree_costs))
    if method in PAPER_METHODS:
        module = import_module(f"taut.algorithms.{method.replace('-', '_')}")
        ledger.record(module.thread(problem, budget), method)
        return
    with suppress(NotApplicable):
        ledger.record(naive.thread(problem, budget), "naive")
    if (engine := budget.engine) is not None:
        run_engine(ledger, lambda: exact.prove(ledger, engine))
