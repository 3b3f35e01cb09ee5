"""The travelling salesman's problem at one junction: a tour is an order of the slots of a cost matrix."""

from taut.algorithms.tours.quick import good_tour
from taut.algorithms.tours.tour import tour_cost

__all__ = ["good_tour", "tour_cost"]
