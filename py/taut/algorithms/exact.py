"""The exact method: the tight integer program on the engine, for all four variants."""

import math
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace

from taut.algorithms.ledger import Ledger
from taut.algorithms.program.connectivity import ARBORESCENCE_DEGREE
from taut.algorithms.program.formulation import Formulation
from taut.engines.base import Engine
from taut.problem import Problem

_OPTIONS = {"mip_rel_gap": 1e-9}


def prove(ledger: Ledger, engine: Engine, until: float = math.inf) -> None:
    """Branch and bound from the ledger's route, until the question is answered or the time `until` has come."""
    ledger.stage = "proof"
    while ledger.budget.until(until):
        formulation = Formulation(ledger.problem, ledger.budget, ledger.cost)
        if ledger.problem.max_degree > ARBORESCENCE_DEGREE:
            relax(ledger, engine, formulation, until)
        _branch(ledger, engine, formulation, until)
        # A route far below the scale of the program is beyond the engine's precision, so set the scale anew.
        if ledger.cost > formulation.size / 10:
            return


def relax(ledger: Ledger, engine: Engine, formulation: Formulation, until: float = math.inf) -> None:
    """Raise the bound by the linear program. The cuts that this finds stay in the formulation."""
    program = formulation.program
    with closing(engine.load(replace(program, integer=[False] * len(program.costs)))) as model:
        while seconds := ledger.budget.until(until):
            solution = model.solve(seconds)
            if solution.status != "optimal" or solution.values is None:
                return
            ledger.raise_bound(formulation.bound(solution.bound), "exact")
            if not (cuts := formulation.cuts(solution.values)):
                return
            model.add_rows(cuts)
            program.rows.extend(cuts)


def _branch(ledger: Ledger, engine: Engine, formulation: Formulation, until: float) -> None:
    """Solve, and solve again with more cuts for as long as the optimum has a large junction in pieces."""
    rejected: list[Sequence[float]] = []

    def on_solution(values: Sequence[float]) -> None:
        if (junctions := formulation.decode(values)) is None:
            rejected.append(values)
        else:
            ledger.offer(junctions, "exact")

    def on_bound(bound: float) -> bool:
        ledger.raise_bound(formulation.bound(bound), "exact")
        return ledger.budget.expired

    with closing(engine.load(formulation.program)) as model:
        while seconds := ledger.budget.until(until):
            route = ledger.route
            start = route and formulation.encode(route.junctions)
            solution = model.solve(seconds, options=_OPTIONS, start=start, on_solution=on_solution, on_bound=on_bound)
            if solution.status == "infeasible":
                ledger.refute(_no_threading(ledger.problem), "exact")
                return
            if solution.values is not None:
                on_solution(solution.values)
            on_bound(solution.bound)
            if solution.status != "optimal" or not rejected or rejected[-1] is not solution.values:
                return
            for values in rejected[-4:]:
                model.add_rows(formulation.cuts(values, integral=True))
            rejected.clear()


def _no_threading(problem: Problem) -> str:
    limited = any(edge.max_passes for edge in problem.structure.edges)
    what = "has a minimum spanning tree at every junction" if problem.variant == "perfect" else "of this variant"
    limits = f"{' and' if problem.variant == 'perfect' else ''} keeps within the pass limits" if limited else ""
    return f"No threading {what}{limits}: the integer program has no solution."
