"""Split a polynomial system into disjoint triangular branches, losing and gaining no solution.

This is Wang's elimination: reduce by pseudo-division, factor at every step, and treat "the pivot's
leading coefficient vanishes" as a case of its own. Variables that are not unknowns are parameters.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from symstab.algebra import signs
from symstab.algebra.polynomial import (
    Poly,
    coefficient_sign,
    coefficients,
    degree,
    degrees,
    exact_quotient,
    irreducible_factors,
    pseudo_remainder,
    used,
)
from symstab.errors import OutOfReach

_LONG = 200  # terms


@dataclass(frozen=True)
class Branch:
    """The points at which `chain` and `constraints` vanish and nothing in `nonzero` does.

    Each (unknown, polynomial) in `chain` holds only parameters, `free` unknowns, and unknowns that
    stand earlier; its leading coefficient does not vanish on the branch. `constraints` are on the
    parameters alone. A branch can be empty, and the signs of the unknowns are still to be checked.
    """

    chain: tuple[tuple[int, Poly], ...]
    constraints: tuple[Poly, ...]
    nonzero: tuple[Poly, ...]
    free: tuple[int, ...]


def decompose(
    equations: Sequence[Poly],
    unknowns: Sequence[int],
    domains: Sequence[int],
    *,
    nonzero: Sequence[Poly] = (),
    degenerate: bool = True,
    max_terms: int = 2_000_000,
    last: int | None = None,
) -> Iterator[Branch]:
    """Yield branches that together hold each solution once, where the variables have the signs `domains`.

    `last` names an unknown to solve for last, with pivots whose signs are plain before it.
    With `degenerate=False`, branches that constrain the parameters are left out; that a case has
    only such branches is then seen at one random point, so the list must not be used as proof
    that nothing else exists. Raises OutOfReach before a step of more than about `max_terms` terms.
    """
    if not equations and not nonzero:
        yield Branch((), (), (), tuple(unknowns))
        return
    context = (equations or nonzero)[0].context()
    strict = [context.gen(index) for index in unknowns if not domains[index] & signs.ZERO]
    elimination = _Elimination(domains, degenerate, max_terms, last)
    start = elimination.excluding(Branch((), (), (), tuple(unknowns)), nonzero)
    if start is not None:
        yield from elimination.solve(list(equations), replace(start, nonzero=(*start.nonzero, *strict)))


@dataclass(frozen=True)
class _Elimination:
    domains: Sequence[int] | None  # None: the variables are complex
    degenerate: bool
    max_terms: int
    last: int | None = None

    def is_definite(self, poly: Poly) -> bool:
        if self.domains is None:
            return poly.is_constant() and not poly.is_zero()
        return not coefficient_sign(poly, self.domains) & signs.ZERO

    def open_factors(self, poly: Poly, branch: Branch) -> list[Poly]:
        for known in branch.nonzero if len(poly) > _LONG else ():  # to divide is far quicker than to factor
            while len(known) > 1 and (quotient := exact_quotient(poly, known)) is not None:
                poly = quotient
        factors = [] if self.is_definite(poly) else irreducible_factors(poly)
        return [factor for factor in factors if factor not in branch.nonzero and not self.is_definite(factor)]

    def excluding(self, branch: Branch, polys: Sequence[Poly]) -> Branch | None:
        for poly in polys:
            if poly.is_zero():
                return None
            branch = replace(branch, nonzero=(*branch.nonzero, *self.open_factors(poly, branch)))
        return branch

    def solve(self, pending: list[Poly], branch: Branch, prime: Sequence[Poly] = ()) -> Iterator[Branch]:
        """Factor the `pending` equations, one case for each factor; those in `prime` are irreducible."""
        if any(poly in branch.nonzero for poly in prime):
            return
        pending = sorted((poly for poly in pending if not poly.is_zero()), key=len)
        if not pending:
            yield from self.eliminate(list(prime), branch)
            return
        factors = self.open_factors(pending[0], branch)
        if any(factor in prime for factor in factors):
            yield from self.solve(pending[1:], branch, prime)
            return
        for position, factor in enumerate(factors):
            if self.degenerate or set(used(factor)) & set(branch.free):
                case = replace(branch, nonzero=(*branch.nonzero, *factors[:position]))
                yield from self.solve(pending[1:], case, [*prime, factor])

    def eliminate(self, equations: list[Poly], branch: Branch) -> Iterator[Branch]:
        for equation in equations:
            if not set(used(equation)) & set(branch.free):
                yield from self.constrain(equation, [e for e in equations if e is not equation], branch)
                return
        if not equations:
            yield branch
            return
        choices = [(e, index) for e in equations for index in used(e) if index in branch.free]
        pivot, index = min(choices, key=lambda choice: self.cost(choice[0], choice[1], equations, branch))
        others = [equation for equation in equations if equation is not pivot]
        lead = coefficients(pivot, index)[-1]
        doubts = self.open_factors(lead, branch)
        regular = replace(branch, nonzero=(*branch.nonzero, *doubts))
        yield from self.reduce(pivot, index, others, regular)
        if doubts:
            tail = pivot - lead * pivot.context().gen(index) ** degree(pivot, index)
            if self.degenerate or self.solvable_somewhere([lead, tail, *others], branch):
                yield from self.solve([lead, tail], branch, others)

    def cost(self, pivot: Poly, index: int, equations: list[Poly], branch: Branch) -> tuple[Any, ...]:
        order = degree(pivot, index)
        growth = sum(remainder_size(other, pivot, index) for other in equations if other is not pivot)
        rest, *_, lead = coefficients(pivot, index)
        doubts = [self.open_factors(lead, branch), self.last is not None and not self.is_definite(rest)]
        return (
            index == self.last,
            order > 1,
            growth > 0,
            order,
            *map(bool, doubts),
            growth,
            len(pivot),
            -index,
        )

    def remainders(self, polys: Sequence[Poly], pivot: Poly, index: int) -> tuple[list[Poly], list[Poly]]:
        """Return the remainders of the polynomials that the pivot reduces, and the other polynomials."""
        touched = [poly for poly in polys if degree(poly, index) >= degree(pivot, index)]
        if any(remainder_size(poly, pivot, index) > self.max_terms for poly in touched):
            raise OutOfReach("elimination needs polynomials with too many terms")
        kept = [poly for poly in polys if degree(poly, index) < degree(pivot, index)]
        return [pseudo_remainder(poly, pivot, index) for poly in touched], kept

    def carry(self, branch: Branch, pivot: Poly, index: int) -> Branch | None:
        """Restate what must not vanish without the pivot's variable, so that it cancels from later steps."""
        reduced, kept = self.remainders(branch.nonzero, pivot, index)
        if degree(pivot, index) > 1:
            return None if any(poly.is_zero() for poly in reduced) else branch
        return self.excluding(replace(branch, nonzero=tuple(kept)), reduced)

    def reduce(self, pivot: Poly, index: int, others: list[Poly], branch: Branch) -> Iterator[Branch]:
        reduced, kept = self.remainders(others, pivot, index)
        if any(degree(poly, index) > 0 for poly in (*reduced, *kept)):
            yield from self.solve(reduced, branch, [pivot, *kept])
        elif (carried := self.carry(branch, pivot, index)) is not None:
            free = tuple(unknown for unknown in branch.free if unknown != index)
            yield from self.solve(
                reduced, replace(carried, chain=((index, pivot), *branch.chain), free=free), kept
            )

    def constrain(self, constraint: Poly, others: list[Poly], branch: Branch) -> Iterator[Branch]:
        """Record an equation among the parameters, and use it if it gives one of them outright."""
        branch = replace(branch, constraints=(*branch.constraints, constraint))
        for index in used(constraint):
            parts = coefficients(constraint, index)
            if len(parts) == 2 and not self.open_factors(parts[1], branch):
                reduced, kept = self.remainders(others, constraint, index)
                if not any(poly.is_zero() for poly in self.remainders(branch.nonzero, constraint, index)[0]):
                    yield from self.solve(reduced, branch, kept)
                return
        yield from self.eliminate(others, branch)

    def solvable_somewhere(self, equations: list[Poly], branch: Branch) -> bool:
        """Say whether there is a complex solution at one random point of parameter space."""
        draw = random.Random(0)
        count = equations[0].context().nvars()
        point = {i: draw.randrange(2**20, 2**40) for i in range(count) if i not in branch.free}
        return solvable_at(point, equations, branch.free, branch.nonzero, self.max_terms)


def solvable_at(
    point: Mapping[int, Any],
    equations: Sequence[Poly],
    unknowns: Sequence[int],
    nonzero: Sequence[Poly],
    max_terms: int,
) -> bool:
    """Say whether there may be a complex solution once `point` gives every variable but the unknowns."""
    elimination = _Elimination(None, True, max_terms)
    start = elimination.excluding(Branch((), (), (), tuple(unknowns)), [poly.subs(point) for poly in nonzero])
    if start is None:
        return False
    return next(elimination.solve([equation.subs(point) for equation in equations], start), None) is not None


def remainder_size(poly: Poly, pivot: Poly, index: int) -> float:
    """Estimate the number of terms of a pseudo-remainder."""
    if degree(poly, index) < 1:
        return 0
    steps = max(degree(poly, index) - degree(pivot, index) + 1, 0)
    dense = 1.0
    for own, other in zip(degrees(poly), degrees(pivot), strict=True):
        dense *= own + steps * other + 1
    sparse = float(len(poly))
    for k in range(1, min(steps, 60) + 1):
        sparse *= (len(pivot) + k - 2) / k
    return max(min(dense, sparse), 1)
