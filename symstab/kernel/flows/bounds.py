"""Bounds on solutions by comparison: a function with bounded level sets falls wherever it is large.

Khalil, Nonlinear Systems, 3rd edition, Theorem 4.18.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain

from symstab.algebra import hurwitz
from symstab.algebra.atoms import fraction, is_linear, powers_of, tidy
from symstab.algebra.formula import (
    TRUE,
    Formula,
    all_of,
    defined,
    negative,
    nonpositive,
    positive,
    smooth,
    zero,
)
from symstab.algebra.term import NIL, Term, as_term, derivative, total, variable
from symstab.kernel.flows.invariance import state_space, trap, walls
from symstab.kernel.flows.region import R, Region
from symstab.kernel.hypotheses import require
from symstab.kernel.rule import Rule


def confining(region: Region, function: Term) -> tuple[list[str], list[str]]:
    """Return the states that each level set of a function bounds, and those that it keeps away from zero.

    It must be a positive definite quadratic, or a sum of functions of one state that are bounded below.
    """
    region.orthant().interior.require(smooth([function], region.states), "that {} is smooth", function)
    states = [x for x in region.states if x in function.variables]
    slopes = {x: tidy(derivative(function, x)) for x in states}
    if all(slope.variables.isdisjoint(set(states) - {x}) for x, slope in slopes.items()):
        return states, [x for x in states if _is_well(region, function, slopes[x], x)]
    hessian = [[tidy(derivative(slopes[x], y)) for y in states] for x in states]
    is_definite = not region.varies(*chain(*hessian)) and region.holds(
        *map(positive, leading_minors(hessian))
    )
    require(is_definite, "that the level sets of {} are bounded", function)
    return states, []


def leading_minors(matrix: Sequence[Sequence[Term]]) -> list[Term]:
    """Return what must be positive for a symmetric matrix to be positive definite (Sylvester)."""
    return [as_term(hurwitz.determinant(hurwitz.submatrix(matrix, range(k + 1)))) for k in range(len(matrix))]


def _is_well(region: Region, function: Term, slope: Term, state: str) -> bool:
    """Require that the antiderivative tends to +∞ at infinity, and say whether it does at zero too."""
    above, below = (powers_of(part, state) or {(0,): NIL} for part in fraction(slope))
    growth = max(above)[0] - max(below)[0]
    rises = slope.rational and growth >= -1 and (state in region.signed or growth % 2)
    rises = rises and region.holds(positive(above[max(above)] / below[max(below)]))
    require(rises, "that {} tends to infinity with {}", function, variable(state))
    has_pole, lowest = state in region.signed and min(below) > (0,), above[min(above)] / below[min(below)]
    is_floored = state not in region.signed or region.holds(
        negative(lowest) if has_pole else defined([lowest])
    )
    require(is_floored, "that {} is bounded below near {}", function, zero(variable(state)))
    return has_pole


@dataclass(frozen=True)
class Confinement:
    """Each solution that stays in the state space is bounded in the states `held`, and lies in `region`.

    That is so for some value of each new constant. If `absorbing`, one value serves all in the limit.
    """

    region: Region
    held: frozenset[str] = frozenset()
    absorbing: bool = True


class Bounding(Rule):
    """Let W = `function` be finite on the faces, with level sets that bound its states, and let it fall
    where it is large. Then these states are bounded too, and W is at most a new constant called `name`.
    """

    function: Term
    name: str

    @abstractmethod
    def falls(self, known: Confinement) -> bool:
        """Require that W falls where it is large. Say whether one bound serves all starts in the limit."""

    def extend(self, known: Confinement) -> Confinement:
        absorbing = self.falls(known)
        held, repelled = confining(known.region, self.function)
        require(
            not repelled and known.region.shows(defined([self.function])),
            "that {} is finite on the faces",
            self.function,
        )
        region = known.region.introducing(self.name, self.function)
        below = region.where(nonpositive(self.function - variable(self.name)))
        return Confinement(below, known.held.union(held), known.absorbing and absorbing)


class Piece(Rule):
    """A summand of W′ that is at most scale·state^power. With the power 0, the state is not read."""

    term: Term
    scale: Term
    state: str
    power: int


class Dominated(Bounding):
    """W′ is at most a constant plus, for each state of W not yet held, a polynomial in it that tends to −∞.

    So W′ ≤ −1 wherever W is large.
    """

    pieces: tuple[Piece, ...]

    def falls(self, known: Confinement) -> bool:
        region, function = known.region, self.function
        new = [x for x in region.states if x in function.variables and x not in known.held]
        rest = tidy(region.field.along(function) - total(piece.term for piece in self.pieces))
        require(rest is NIL, "that the terms add up to the derivative of {}", function)
        for piece in self.pieces:
            is_power = piece.power == 0 or (piece.power > 0 and piece.state in new)
            require(is_power and not region.varies(piece.scale), "that each bound is a power of one state")
            region.dense.require(nonpositive(piece.term - piece.scale * variable(piece.state) ** piece.power))
        for x in new:
            own = [piece for piece in self.pieces if piece.state == x]
            top = max((piece.power for piece in own), default=0)
            lead = total(piece.scale for piece in own if piece.power == top)
            falls = top > 0 and (x in region.signed or top % 2 == 0) and region.holds(negative(lead))
            require(falls, "that the derivative of {} tends to −∞ with {}", function, variable(x))
        return True


class Barred(Bounding):
    """Above a constant `level`, W′ ≤ `upper` < 0, and `upper` holds only states that W or `held` bound.

    So W′ stays away from zero between any two higher levels.
    """

    level: Term
    upper: Term

    def falls(self, known: Confinement) -> bool:
        region, function, upper = known.region, self.function, self.upper
        is_own = upper.variables & set(region.states) <= known.held | function.variables
        is_uniform = is_own and not region.varies(self.level) and region.holds(defined([self.level]))
        require(is_uniform, "that the bound on the derivative of {} is uniform", function)
        falls = all_of([nonpositive(region.field.along(function) - upper), negative(upper)])
        region.require(falls, given=positive(function - self.level))
        return True


class Monotone(Bounding):
    """W′ ≤ 0, so its start bounds W."""

    def falls(self, known: Confinement) -> bool:
        known.region.require(nonpositive(known.region.field.along(self.function)))
        return False


def bounds(region: Region, steps: Iterable[Bounding]) -> bool:
    """Show that solutions that stay in the state space are bounded. Say whether one set absorbs them all."""
    known = Confinement(region.whole())
    for step in steps:
        known = step.extend(known)
    require(known.held == set(region.states), "that every state is bounded")
    return known.absorbing


def is_bounded(region: Region, zone: Formula) -> bool:
    """Say whether each state is held down by a linear wall that rises with none."""
    flat = [
        wall
        for wall in walls(all_of([zone, region.field.region]))
        if is_linear(wall, region.states) and not region.field.real & {*region.states}
    ]
    slopes = [{x: tidy(derivative(wall, x)) for x in region.states} for wall in flat]
    return all(
        any(region.holds(negative(s[x]), *map(nonpositive, s.values())) for s in slopes)
        for x in region.states
    )


def attractor(region: R, zone: Formula, steps: Iterable[Bounding]) -> R:
    """Return a region that holds the compact attractor of all solutions from a closed zone.

    The field is Lipschitz on it, no solution leaves it, and a state that is positive stays so.
    Smith and Thieme, Dynamical Systems and Population Persistence, Theorem 2.33.
    """
    if zone == TRUE:
        state_space(region).require_flow()
    else:
        trap(region, zone)
    require(
        is_bounded(region, zone) or bounds(region, steps), "that one bounded region absorbs all solutions"
    )
    return region.where(zone)
