"""Whether a ray or a branch of steady states stays in the state space, near the point that it starts from.

A wall is a sign condition g of the state space, be it an absent state's or one of `region`. Along an
analytic curve, g has the sign of its first Taylor coefficient that is not zero.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import islice
from math import factorial
from typing import TypeAlias

from symstab.algebra import signs
from symstab.algebra.atoms import fraction, is_linear, powers_of
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    Sign,
    all_of,
    any_of,
    has_sign,
    map_atoms,
    negation,
    nonzero,
    smooth,
    strictly,
    zero,
)
from symstab.algebra.term import (
    NIL,
    ONE,
    Term,
    derivative,
    nodes,
    product,
    pruned,
    substitute,
    total,
    variable,
)
from symstab.kernel.local.expansion import Expansion, dot, on_face
from symstab.kernel.local.spectrum import Between, both
from symstab.system.face import Face

Next: TypeAlias = Callable[["Branch"], list[Term]]
_HIGHEST_ORDER = 5  # of contact with a wall, which a Hill coefficient raises
# Further coefficients are written down in case the first is zero, unless that would take seconds:
_FEW_SYMBOLS, _FEW_NODES = 6, 30  # in the field, and in the first coefficient


def slope_along(face: Face, wall: Term, direction: Sequence[Term]) -> Term:
    return dot([pruned(substitute(derivative(wall, x), face.origin)) for x in face.field.states], direction)


def enters(face: Face, space: Formula, direction: Sequence[Term]) -> Formula:
    """Return where a short ray in this direction lies in the space. It may run along a wall that is flat."""
    states = face.field.states

    def passes(wall: Sign) -> Formula:
        allowed = wall.allowed if is_linear(wall.term, states) else wall.allowed & signs.NONZERO
        active = on_face(face, all_of([smooth([wall.term], states), zero(wall.term)]))
        inward = all_of([active, has_sign(slope_along(face, wall.term, direction), allowed)])
        return any_of([on_face(face, strictly(wall, states)), inward])

    return map_atoms(space, passes)


def rate_per_head(around: Expansion, wall: Term, absent: Sequence[int] = ()) -> tuple[Term, Term]:
    """Return h as a fraction, where ∇g·f = h·g while the `absent` states are zero; 1 if g is zero then.

    Where its denominator is not zero, the wall is invariant, and h·g = 0 at every steady state nearby.
    """
    origin = {around.states[i]: NIL for i in absent}
    change = dot([derivative(wall, x) for x in around.states], around.rates)
    wall, change = (pruned(substitute(term, origin)) for term in (wall, change))
    return (ONE, ONE) if wall is NIL else fraction(change / wall)


class Branch:
    """An analytic curve of steady states through the point, on which the `absent` states stay zero.

    In the states and then the parameter, it is the point plus Σ c_k·s^k. `series` holds the `tangent` c_1,
    and c_2, … as far as they have been needed; `following` gives the next. A `side` is the sign of s.
    """

    def __init__(
        self, around: Expansion, parameter: str, absent: Sequence[int], tangent: list[Term], following: Next
    ) -> None:
        self.around, self.parameter, self.absent = around, parameter, absent
        self.series, self._following, self._names = [tangent], following, (*around.states, parameter)
        self._coefficient, self._holds = cache(self._expanded), cache(self._passes)

    def _taylor(self, term: Term, order: int, *further: list[Term]) -> Term:
        """Return a Taylor coefficient of a term along the series so far, with some further c_k."""
        s, origin, series = variable("#s"), self.around.face.origin, [*self.series, *further][:order]
        curve = {
            x: origin.get(x, variable(x)) + total(c[i] * s**k for k, c in enumerate(series, 1))
            for i, x in enumerate(self._names)
        }
        term = pruned(substitute(term, curve))
        for _ in range(order):
            term = derivative(term, s.value)
        return pruned(substitute(term, {s: NIL})) / factorial(order)

    def residual(self, order: int, *further: list[Term]) -> list[Term]:
        return [self._taylor(rate, order, *further) for rate in self.around.rates]

    def _expanded(self, term: Term, order: int) -> Term:
        """Return a term without division that has the sign of a Taylor coefficient along the branch."""
        while len(self.series) < order:
            self.series.append(self._following(self))
        return product(fraction(self._taylor(term, order)))

    def _leading(self, wall: Term) -> list[tuple[int, Term]]:
        """Return the first coefficient after the constant that is not identically 0, and maybe two more."""
        every = ((order, self._coefficient(wall, order)) for order in range(1, _HIGHEST_ORDER + 1))
        order, first = next((each for each in every if each[1] is not NIL), (_HIGHEST_ORDER, NIL))
        face = self.around.face
        is_small = len(face.field.ring.names) <= _FEW_SYMBOLS and len([*nodes([first])]) <= _FEW_NODES
        may_vanish = is_small and on_face(face, nonzero(first)) != TRUE
        return [(order, first), *islice(every, 2 * may_vanish)]

    def _rests_in(self, wall: Term) -> Formula:
        """If the point is steady at all values of p, that is the branch whose states have no slope."""
        face, p = self.around.face, self.parameter
        moving = (fraction(rate)[0] for rate in face.rates or () if p in rate.variables)
        needs = [wall, *(part for rate in moving for part in powers_of(rate, p).values())]
        if p in total(needs).variables:
            return FALSE
        needs += (self._coefficient(variable(x), 1) for x in self.around.states)
        return on_face(face, all_of(map(zero, needs)))

    def _stays_in(self, wall: Term) -> Formula:
        """Along the branch h·g = 0. Both are analytic, so g is zero throughout unless h is."""
        above, below = rate_per_head(self.around, wall, self.absent)
        varies = any_of(nonzero(self._coefficient(above, order)) for order in (0, 1))
        return any_of([on_face(self.around.face, all_of([nonzero(below), varies])), self._rests_in(wall)])

    def _passes(self, side: int, wall: Sign) -> Formula:
        """Return where the half is clear of the wall, stays in it, or leaves it to the allowed side."""
        face, strict = self.around.face, wall.allowed & signs.NONZERO
        if pruned(substitute(wall.term, {self.around.states[i]: NIL for i in self.absent})) is NIL:
            return has_sign(NIL, wall.allowed)
        clear = on_face(face, strictly(wall, self._names))
        if clear == TRUE or (active := on_face(face, zero(wall.term))) == FALSE:
            return clear
        stays = self._stays_in(wall.term)
        leaves: Formula = FALSE
        for order, coefficient in reversed(self._leading(wall.term) if stays not in (TRUE, active) else []):
            later = all_of([zero(coefficient), leaves])
            leaves = any_of([has_sign(side**order * coefficient, strict), later])
        along = any_of([all_of([active, leaves]), stays if wall.allowed & signs.ZERO else FALSE])
        analytic = [self.around.analytic(self.parameter), on_face(face, smooth([wall.term], self._names))]
        return any_of([clear, all_of([*analytic, along])])

    def satisfies(self, formula: Formula, side: int) -> Between:
        """Say whether a formula holds along one half of the branch, close to the point."""
        holds, fails = (map_atoms(f, partial(self._holds, side)) for f in (formula, negation(formula)))
        return Between(holds, negation(fails))

    def is_feasible(self, side: int) -> Between:
        return self.satisfies(self.around.face.field.space, side)

    @property
    def passes_through(self) -> Between:
        return both(map(self.is_feasible, (1, -1)))
