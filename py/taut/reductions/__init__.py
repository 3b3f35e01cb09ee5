"""The three hardness proofs as programs: each turns a problem into an instance, and a threading into its answer."""

from taut.reductions.base import Answer, Reduction
from taut.reductions.files import read
from taut.reductions.hamiltonian_cycle import hamiltonian
from taut.reductions.salesperson import tsp
from taut.reductions.satisfiability import one_in_three

__all__ = ["Answer", "Reduction", "hamiltonian", "one_in_three", "read", "tsp"]
