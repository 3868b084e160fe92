"""Random admissible points. They only save the search for a proof of what is false."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy

import numpy as np

from symstab.algebra import signs
from symstab.algebra.formula import Formula, conjuncts, has_sign, variables_of
from symstab.algebra.rational import Ring
from symstab.algebra.term import Term
from symstab.prove.chart import Chart
from symstab.prove.sampling.floats import Array, Cloud
from symstab.system.field import Field

_POINTS = 4000
_REDRAWS = 30
_ENOUGH = 0.9  # of the points, that meet the assumptions
_CLEAR = 1e-9


class Scatter:
    """States and parameters over many decades. Half of the points lie around the `usual` values."""

    def __init__(self, field: Field, usual: Mapping[str, float]) -> None:
        self._ring = Ring([*field.states, *field.parameters, *sorted(variables_of(field.assumed))])
        random, names = np.random.default_rng(0), self._ring.names

        spreads, is_odd = np.array([0.7, 1.5, 3.0])[np.arange(_POINTS) % 3], np.arange(_POINTS) % 2

        def drawn(name: str) -> Array:
            size = np.exp(random.standard_normal(_POINTS) * spreads)
            side = random.choice([1, -1], _POINTS) if name in field.real else 1
            return size * side * np.where(is_odd, abs(usual.get(name) or 1.0), 1.0)

        points = np.array(list(map(drawn, names)))
        with np.errstate(all="ignore"):
            for _ in range(_REDRAWS):
                if (self._at(points).of_formula(field.assumed, lambda _: False) > 0).mean() > _ENOUGH:
                    break
                for part in conjuncts(field.assumed):
                    broken = self._at(points).of_formula(part, lambda _: False) <= 0
                    for name in sorted(variables_of(part)) if broken.any() else ():
                        points[self._ring.index[name], broken] = drawn(name)[broken]
            kept = self._at(points).of_formula(field.assumed, lambda _: False) > 0
        self._cloud = self._at(points if np.all(kept) else points[:, kept])

    def anew(self) -> Scatter:
        """Return the same points without the values of terms at them, which take room."""
        twin = copy(self)
        twin._cloud = self._at(self._cloud.points)
        return twin

    def _at(self, points: Array) -> Cloud:
        return Cloud(Chart(self._ring, 0), points)

    def where(self, formula: Formula) -> Array:
        """Say of each point whether the formula clearly holds there."""
        if not self._cloud.points.size:
            return np.zeros(0, bool)
        with np.errstate(all="ignore"):
            margin = self._cloud.of_formula(formula, lambda _: False)
        return np.broadcast_to(margin > _CLEAR, self._cloud.points.shape[1])

    def values(self, term: Term) -> Array:
        with np.errstate(all="ignore"):
            return np.broadcast_to(self._cloud.term(term).value, self._cloud.points.shape[1])

    def signs(self, term: Term) -> int:
        """Return the strict signs that a term is seen to take."""
        return sum(
            sign for sign in (signs.POSITIVE, signs.NEGATIVE) if self.where(has_sign(term, sign)).any()
        )
