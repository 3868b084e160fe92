"""A simple zero eigenvalue: the first terms of the flow on the centre manifold, and what they decide."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from symstab.algebra import signs
from symstab.algebra.atoms import fraction, powers_of
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    Sign,
    all_of,
    any_of,
    conjuncts,
    has_sign,
    negation,
    negative,
    nonnegative,
    nonzero,
    positive,
    smooth,
    zero,
)
from symstab.algebra.term import NIL, Term, product, pruned, substitute
from symstab.kernel.local.expansion import Expansion, dot, null_vector, on_face, solved, transposed
from symstab.kernel.local.spectrum import Between
from symstab.kernel.local.walls import enters, rate_per_head, slope_along


@dataclass(frozen=True)
class Centre:
    """The block with this `number` is singular, and the null vectors are scaled by their entry at `place`.

    That entry is `scale`. On the centre manifold, u′ is (`square`·u²/2 + …)/(w·v).
    """

    around: Expansion
    number: int
    place: int

    @cached_property
    def v(self) -> list[Term]:
        return null_vector(self.around.matrix, self.place)

    @cached_property
    def w(self) -> list[Term]:
        return null_vector(transposed(self.around.matrix), self.place)

    @property
    def scale(self) -> Term:
        return self.v[self.place]

    @property
    def is_invasion(self) -> bool:
        return self.place in self.around.face.zeroed

    @property
    def others(self) -> list[list[Term]]:
        """The characteristic polynomials of the blocks, without the zero root."""
        return [p[:-1] if k == self.number else p for k, p in enumerate(self.around.polynomials)]

    @property
    def is_singular(self) -> Formula:
        return all_of([zero(self.around.polynomials[self.number][-1]), nonzero(self.scale)])

    @property
    def trace(self) -> Term:
        """That of the adjugate, so that w·v is this times `scale`."""
        return product([(-1) ** (len(self.v) - 1), *(polynomial[-1] for polynomial in self.others)])

    def back(self, side: list[Term]) -> list[Term]:
        """Return `scale` times the solution of J·z = −side that is zero at `place`."""
        return solved(
            self.around.matrix, [-term for term in side], [i for i in range(len(side)) if i != self.place]
        )[1]

    @cached_property
    def square(self) -> Term:
        return dot(self.w, self.around.form(self.v, self.v))

    @cached_property
    def cube(self) -> Term:
        """Where `square` is zero, the next coefficient times `scale`."""
        form, v = self.around.form, self.v
        return self.scale * dot(self.w, form(v, v, v)) + 3 * dot(self.w, form(v, self.back(form(v, v))))

    def attracts(self) -> Between:
        """Decide asymptotic stability, if the field is analytic and the other eigenvalues are stable.

        Each solution nearby follows one on the centre manifold (Carr, Applications of Centre Manifold
        Theory, 2.4). So the point is stable if `cube` turns both halves inward, or if solutions cannot reach
        the half that `square` turns outward. It is not if a ray along an outward half is in the state space,
        since the solutions that do converge then form a surface that the ray crosses.
        """
        face, drift, flat = self.around.face, self.square * self.trace, zero(self.square)
        inward, outward = (all_of([flat, sign(self.cube * self.trace)]) for sign in (negative, positive))
        reached = {side: enters(face, face.field.space, self._ray(side)) for side in (1, -1)}
        escapes = any_of(all_of([reached[k], any_of([positive(k * drift), outward])]) for k in reached)
        barred = [self._barred_by(wall) for wall in conjuncts(face.field.space) if isinstance(wall, Sign)]
        return Between(any_of([self._barred_by_orthant(), *barred, inward]), negation(escapes))

    def _ray(self, side: int) -> list[Term]:
        """Return the direction along v whose entry at `place` has this sign."""
        return [side * self.scale * entry for entry in self.v]

    def _barred_by(self, wall: Sign) -> Formula:
        """No solution crosses an invariant wall through the point, and the outward half lies behind it."""
        face = self.around.face
        outward = slope_along(face, wall.term, self._ray(1)) * self.square * self.trace
        _, below = rate_per_head(self.around, wall.term)
        invariant = all_of([zero(wall.term), smooth([wall.term], face.field.states), nonzero(below)])
        return all_of([on_face(face, invariant), has_sign(outward, signs.NONZERO & ~wall.allowed)])

    def _barred_by_orthant(self) -> Formula:
        """If no absent state turns negative, their part of J is Metzler, so v and w have one sign there.

        That is Perron and Frobenius. So w·x, which is u to first order, stays on the side of the orthant.
        """
        inward = negative(self.square * self.trace)
        return all_of([inward, _is_kept(self.around)]) if self.is_invasion else FALSE


def _is_kept(around: Expansion) -> Formula:
    """Return a condition under which no absent state turns negative: no coefficient of its inflow does."""
    field, needs = around.face.field, list[Formula]()
    for i in around.face.zeroed:
        above, below = fraction(pruned(substitute(around.rates[i], {field.states[i]: NIL})))
        is_signed = field.rational and not (above * below).variables & field.real & {*field.states}
        if above is not NIL and not is_signed:
            return FALSE
        needs += [] if above is NIL else map(nonnegative, powers_of(above * below, *field.states).values())
    return all_of(needs)


def centres(around: Expansion) -> Iterator[Centre]:
    """At a simple zero eigenvalue the adjugate has a trace, so some `scale` here is not zero."""
    for number, block in enumerate(around.blocks):
        if on_face(around.face, nonzero(around.polynomials[number][-1])) != TRUE:
            yield from (Centre(around, number, place) for place in block)
