"""Minimum-weight perfect matching in pure Python, in exact integer arithmetic, with a checked proof."""

from taut.engines.matching.certificate import SCALE, Duals, Matching, WeightedEdge
from taut.engines.matching.matcher import Matcher, match
from taut.engines.matching.weights import Units

__all__ = ["SCALE", "Duals", "Matcher", "Matching", "Units", "WeightedEdge", "match"]
