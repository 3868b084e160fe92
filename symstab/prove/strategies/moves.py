"""Choose the next change of variable, or the polynomial to split cases on."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from symstab.algebra import signs
from symstab.algebra.formula import variables_of
from symstab.algebra.polynomial import Poly, coefficients, degree, remembered, used
from symstab.kernel.signs import rules
from symstab.prove.case import Case, once
from symstab.prove.facts import STRICT, Fact, Facts
from symstab.prove.sampling.floats import CERTAIN, Array, Cloud
from symstab.prove.sampling.polynomials import Points, orders_of
from symstab.prove.trees import monomials

_MAX_PIVOT_TERMS = 80
_MAX_LEMMAS = 6
_GENERIC = 1_000_003


@dataclass(frozen=True)
class Shift:
    poly: Poly
    index: int
    squeeze: bool = False

    def applied(self, case: Case) -> Case:
        return case.shifting(self.poly, self.index, squeeze=self.squeeze)

    def before(self, then: rules.Inference) -> rules.Inference:
        return (rules.Squeeze if self.squeeze else rules.Shift)(monomials(self.poly), self.index, then)


@dataclass(frozen=True)
class Split:
    """Take the signs of `poly` in `first`, and then the others."""

    poly: Poly
    first: int


Move: TypeAlias = Shift | Split


_negated = remembered(Poly.__neg__)


def oriented(fact: Fact) -> Poly | None:
    """Return the polynomial that an inequality says is positive, or not negative."""
    if fact.poly is None or fact.allowed in (signs.ZERO, signs.NONZERO):
        return None
    return fact.poly if fact.allowed & signs.POSITIVE else _negated(fact.poly)


@remembered
def _linear(poly: Poly) -> list[tuple[int, Poly, Poly]]:
    return [(i, poly.derivative(i), poly.subs({i: 0})) for i in used(poly) if degree(poly, i) == 1]


@once
def solving_move(case: Case, unknowns: frozenset[str], unknowns_first: bool, seed: int) -> Move | None:
    """Solve an equation for a variable in which it is linear, disturbing the inequalities least.

    With a `seed`, one of the shortest equations is solved for a parameter at random instead, since a
    region that is thin in one chart can be wide in another.
    """
    facts, names = case.facts, case.chart.ring.names
    mentions = Counter(name for formula in case.pending for name in variables_of(formula))
    options: list[tuple[Any, Move]] = []
    for fact in facts.open:
        if fact.allowed != signs.ZERO:
            continue
        if fact.poly is None:
            options.append(((1, 0), Split(min((poly for poly, _ in fact.powers), key=len), signs.ZERO)))
            continue
        for index, lead, rest in _linear(fact.poly):
            a, b = facts.sign(lead), facts.sign(rest)
            if a == signs.ZERO:
                continue
            elsewhere = sum(degree(p, index) for f in facts.open if f is not fact for p, _ in f.powers)
            exact = facts.domains[index] == signs.ANY or (a in STRICT and b in (*STRICT, signs.ZERO))
            disturbed = mentions[names[index]] + elsewhere
            kind = (names[index] in unknowns) != unknowns_first
            rank = (kind, not exact) if unknowns_first else (disturbed > 0, kind, not exact)
            cost = (len(fact.poly) > 1, rank, len(lead) > 1, disturbed, len(fact.poly))
            if a & b & signs.ZERO:
                options.append(((2, len(lead), cost), Split(lead, signs.NONZERO)))
            else:
                options.append(((0, cost), Shift(fact.poly, index)))
    moves = [move for _, move in sorted(options, key=lambda option: option[0])]
    shifts = [m for m in moves if isinstance(m, Shift) and names[m.index] not in unknowns]
    if seed and shifts:
        shortest = min(len(move.poly) for move in shifts)
        return random.Random(seed * shortest).choice([m for m in shifts if len(m.poly) == shortest])
    return moves[0] if moves else None


def freeing_moves(facts: Facts, core: Sequence[Fact]) -> list[Move]:
    """Return the ways, best first, to turn an inequality of the core into the sign of one variable."""
    options: list[tuple[Any, Move]] = []
    for fact in core:
        if (poly := oriented(fact)) is None:
            if fact.poly is None:
                factor = min((p for p, _ in fact.powers if facts.sign(p) not in STRICT), key=len)
                first = signs.POSITIVE if facts.sign(factor) & signs.POSITIVE else signs.NEGATIVE
                options.append(((0, len(factor), 0, 0), Split(factor, first)))
            continue
        for index, lead, rest in _linear(poly) if len(poly) <= _MAX_PIVOT_TERMS else ():
            orders = [degree(p, index) for other in core if other is not fact for p, _ in other.powers]
            if move := _freeing(facts, poly, index, lead, rest):
                if isinstance(move, Split):
                    options.append(((1, len(move.poly), max(orders, default=0), len(poly)), move))
                else:
                    spread = len(rest) if move.squeeze else len(lead)
                    options.append(
                        ((0, len(poly) * any(orders), max(orders, default=0), spread + move.squeeze), move)
                    )
    return [move for _, move in sorted(options, key=lambda option: option[0])]


def _freeing(facts: Facts, poly: Poly, index: int, lead: Poly, rest: Poly) -> Move | None:
    """Trade v for a slack in A·v + B > 0 if the sign of v then holds by itself; or else settle A or B."""
    a, b, domain = facts.sign(lead), facts.sign(rest), facts.domains[index]
    if domain == signs.ANY:
        return (
            Shift(poly, index)
            if not a & signs.ZERO
            else Split(lead, signs.NONZERO)
            if a != signs.ZERO
            else None
        )
    if not signs.within(domain, signs.NONNEGATIVE):
        generator = poly.context().gen(index)
        return Split(generator, signs.POSITIVE) if domain & signs.POSITIVE else Shift(-generator, index)
    if a == signs.POSITIVE and not b & signs.POSITIVE:
        return Shift(poly, index)
    if b == signs.POSITIVE and not a & signs.POSITIVE:
        if domain == signs.POSITIVE:
            return Shift(poly, index, squeeze=True)
        return Split(poly.context().gen(index), signs.POSITIVE)
    doubtful = [p for p, sign in ((lead, a), (rest, b)) if sign & signs.POSITIVE and sign != signs.POSITIVE]
    if not doubtful or not (a | b) & signs.NEGATIVE:
        return None
    return Split(min(doubtful, key=len), signs.POSITIVE)


def promising_variables(poly: Poly, cloud: Cloud, where: Array) -> Iterator[tuple[int, bool]]:
    """Yield each variable whose powers, going by the points in `where`, show that `poly` is not positive.

    Either no term is positive, or (True) it is a quadratic that opens downward and has no two roots.
    """
    exponents, terms = orders_of(poly), Points(cloud.points[:, where][:, :200], ()).terms(poly)
    for index in used(poly):
        groups = exponents[:, index] == np.arange(degree(poly, index) + 1)[:, None]
        values, sizes = groups @ terms, groups @ abs(terms)
        positive = (values > CERTAIN * sizes).any(axis=1)
        if not positive.any():
            yield index, False
        elif len(values) == 3 and not positive[2]:
            discriminant = values[1] ** 2 - 4 * values[2] * values[0]
            if not (discriminant > CERTAIN * sizes.sum(axis=0) ** 2).any():
                yield index, True


def lemma_moves(facts: Facts, poly: Poly, promising: Sequence[tuple[int, bool]]) -> list[Split]:
    """Return splits on the coefficients, or the discriminant, whose sign is still to be shown."""
    options = []
    for index, is_square in promising[:_MAX_LEMMAS]:
        parts = coefficients(poly, index)
        if is_square and len(poly) <= _MAX_PIVOT_TERMS * 3:
            parts = [parts[2], parts[1] ** 2 - 4 * parts[2] * parts[0]]
        elif is_square or facts.domains[index] & signs.NEGATIVE:
            continue
        if doubtful := [part for part in parts if facts.sign(part) & signs.POSITIVE]:
            options.append((max(map(len, doubtful)), min(doubtful, key=len)))
    return [Split(part, signs.POSITIVE) for _, part in sorted(options, key=lambda option: option[0])]


def bounding_move(facts: Facts) -> Move | None:
    """Free a bound such as m < 1 if other facts hold 1 − m: that loses nothing and makes its sign plain."""
    for fact in facts.open:
        if (bound := oriented(fact)) is not None and bound.total_degree() == len(used(bound)) == 1:
            (index,) = used(bound)
            rest, lead = (part.coeffs()[0] for part in coefficients(bound, index))
            others = [poly for other in facts.open if other is not fact for poly, _ in other.powers]
            if any(len(p.subs({index: -rest / lead})) < len(p.subs({index: _GENERIC})) for p in others):
                return next((move for move in freeing_moves(facts, [fact]) if isinstance(move, Shift)), None)
    return None
