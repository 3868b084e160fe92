"""Cycles and steady states of one or two states whose rates depend on no other.

Perko, Differential Equations and Dynamical Systems, 3rd edition, Sections 3.7 (Poincaré-Bendixson),
3.9 (Dulac's criterion) and 3.12 (a cycle surrounds a steady state).
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence

from symstab.algebra import hurwitz
from symstab.algebra.atoms import fraction, tidy
from symstab.algebra.formula import (
    FALSE,
    Formula,
    all_of,
    defined,
    negative,
    nonpositive,
    nonzero,
    placed,
    positive,
    smooth,
    zero,
)
from symstab.algebra.term import NIL, Term, derivative, pruned, substitute, total, variable
from symstab.kernel.flows.region import Coordinates, R, Region
from symstab.kernel.hypotheses import require
from symstab.kernel.rule import Rule
from symstab.system.field import not_identically_zero


def plane_of(region: R, pair: Sequence[str]) -> R:
    """Return a region that holds the inside of any cycle, and in which the field is smooth."""
    plane = region.convex().where_positive(pair)
    for x in pair:
        need = smooth([plane.reduced(plane.rate(x))], plane.states)
        plane.require(need, "that the rate of {} is smooth in the interior", variable(x))
    return plane


def surrounded(plane: R, pair: Sequence[str]) -> tuple[R, Coordinates]:
    """Name the steady state that any cycle has inside it."""
    names = {}
    for x in pair:
        names[x] = plane.fresh(f"{x}[cycle]")
        plane = plane.introducing(names[x])
    centre = {x: variable(name) for x, name in names.items()}
    steady = placed(all_of(zero(plane.reduced(plane.rate(x))) for x in pair), centre)
    return plane.supposing(steady, names.values(), [names[x] for x in pair if x not in plane.signed]), centre


def divergence(plane: Region, pair: Sequence[str], multiplier: Term, exponents: Sequence[Term]) -> Term:
    """Return div(H·f)/(x^α·y^β), where H is the multiplier times x^α·y^β."""
    rates = {x: plane.reduced(plane.rate(x)) for x in pair}
    logs = total(k * rates[x] / variable(x) for k, x in zip(exponents, pair, strict=True) if k is not NIL)
    return total(derivative(multiplier * rate, x) for x, rate in rates.items()) + pruned(multiplier * logs)


class NoCycle(Rule):
    """A reason why a convex plane, in which the field is smooth, holds no cycle."""

    @abstractmethod
    def show(self, plane: Region, pair: Sequence[str]) -> None: ...


class NoCentre(NoCycle):
    """It holds no steady state for a cycle to surround."""

    def show(self, plane: Region, pair: Sequence[str]) -> None:
        steady = all_of(zero(plane.reduced(plane.rate(x))) for x in pair)
        plane.require(FALSE, "that no steady state has both states positive", given=steady)


class Dulac(NoCycle):
    """For a smooth H = multiplier·x^α·y^β, div(H·f) has one sign and is zero on no open set.

    The sign is shown as divergence/scale ≤ peak ≤ 0, for a `scale` that is smooth and nowhere zero.
    If `centred`, the terms may hold the steady state that the cycle would surround.
    """

    multiplier: Term
    exponents: tuple[Term, Term]
    scale: Term
    peak: Term
    centred: bool

    def show(self, plane: Region, pair: Sequence[str]) -> None:
        multiplier, exponents = self.multiplier, self.exponents
        known = surrounded(plane, pair)[0] if self.centred else plane
        is_planar = multiplier.variables & set(plane.states) <= set(pair) and not plane.varies(*exponents)
        has_powers = all(x in plane.signed or k is NIL for x, k in zip(pair, exponents, strict=True))
        require(is_planar and has_powers, "that the multiplier is a function on the plane")
        needs = [smooth([multiplier, self.scale, *exponents], plane.states), nonzero(self.scale)]
        known.require(all_of(needs), "that {} is smooth in the interior", multiplier)
        term = tidy(divergence(plane, pair, multiplier, exponents) / self.scale)
        below = all_of([nonpositive(tidy(term - self.peak)), nonpositive(self.peak)])
        known.require(below, "that the divergence {} has one sign", term)
        is_thin = term.rational and known.holds(not_identically_zero(fraction(term)[0], plane.states))
        is_thin = is_thin or known.shows(negative(term))
        require(is_thin, "that the divergence {} vanishes on no open set", term)


def acyclic(region: Region, group: Sequence[str], how: NoCycle | None) -> Formula:
    """Show that a group has no cycle, and return that it is at rest. A cycle avoids the axes."""
    rates = [region.reduced(region.rate(x)) for x in group]
    needs = {y for rate in rates for y in rate.variables if y in region.states}
    is_closed = needs <= set(group) <= set(region.free) and len(set(group)) == len(group) == (2 if how else 1)
    require(is_closed and defined(rates) != FALSE, "that one or two states depend on no other")
    if how:
        how.show(plane_of(region, group), group)
    return region.steady(group)


def linearised(region: Region, group: Sequence[str]) -> list[list[Term]]:
    """Return the Jacobian at a steady state, within the pins. Its equations simplify the diagonal."""

    def entry(x: str, y: str) -> Term:
        rate = region.reduced(region.rate(x))
        if x == y and x in region.positive and pruned(substitute(rate, {x: NIL})) is NIL:
            return variable(x) * tidy(derivative(tidy(rate / variable(x)), x))
        return derivative(rate, y)

    return [[entry(x, y) for y in group] for x in group]


def sink(jacobian: list[list[Term]], side: int = 1) -> Formula:
    """Return that a steady state of one or two states is a sink, or with side −1 a source."""
    trace = negative(side * total(row[i] for i, row in enumerate(jacobian)))
    return trace if len(jacobian) == 1 else all_of([trace, positive(hurwitz.determinant(jacobian))])
