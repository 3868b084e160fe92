"""Every change along a line of a rational field, by elimination and root isolation.

On each face, resultants give a polynomial in the parameter. Between its roots no steady state
appears, merges or leaves, and no block's determinant or Δ_(n−1) changes sign, so no eigenvalue
crosses the imaginary axis. Most roots belong to complex or infeasible branches. The steady states
are therefore solved exactly just below and just above each root, and compared.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from math import copysign, inf

from flint import acb_poly, ctx, fmpq, fmpq_poly

from symstab.algebra import hurwitz, signs
from symstab.algebra.number_field import Algebraic, Exact, ball, univariate
from symstab.algebra.point import Point
from symstab.algebra.polynomial import Poly
from symstab.algebra.systems.lifting import rational_between, real_points, sorted_roots
from symstab.algebra.term import Term, as_term
from symstab.bifurcation.junctions import Arm, Junction, junctions
from symstab.bifurcation.line import Line, Steady, Stratum
from symstab.errors import OutOfReach
from symstab.kernel.steady.solving import Curve

# How near a root its two sides are taken, relative to the gap to the next. A branch that ends like
# a k-th root is then within 10^(−80/k) of its limit, which is below `_NOUGHT` for k up to 4.
_OFFSET = fmpq(1, 10**80)
_NOUGHT = 1e-18
_STEEP = 1e-60


def pair_product(polynomial: Sequence[Term]) -> Term:
    """Return Δ_(n−1), which is ± the product of all λi + λj (Orlando's formula)."""
    return as_term(hurwitz.hurwitz_determinant(polynomial, len(polynomial) - 2))


@dataclass(frozen=True)
class Branches:
    """The steady states on one face, over the open range from `low` to `high`. None is no bound."""

    stratum: Stratum
    low: fmpq | None
    high: fmpq | None

    @cached_property
    def curve(self) -> Curve:
        return Curve(self.stratum.face, self.stratum.line.parameter, {})

    @property
    def _index(self) -> int | None:
        return self.stratum.face.field.ring.index.get(self.stratum.line.parameter)

    @property
    def is_continuum(self) -> bool:
        return any(branch.free and not branch.constraints for branch in self.curve.branches)

    def points(self, value: fmpq) -> list[dict[str, Exact]]:
        """Return the steady states at a value that is not critical, where the general solution holds."""
        face = self.stratum.face
        known = {} if self._index is None else {self._index: value}
        origin = dict.fromkeys(face.field.states, fmpq(0)) | {self.stratum.line.parameter: value}
        points = [
            origin | {face.field.ring.names[index]: coordinate for index, coordinate in point.items()}
            for branch in self.curve.branches
            if not branch.constraints
            for point in real_points(branch, face.domains, known)
        ]
        return [point for point in points if Point(point).holds(face.within)]

    def at(self, value: fmpq) -> list[Steady]:
        return [self.stratum.steady(point) for point in self.points(value)]

    def _samples(self, polys: list[Poly]) -> Iterator[Point]:
        roots = sorted_roots(polys, self._index or 0, self.low, self.high)
        for ends in pairwise([self.low, *roots, self.high]):
            yield from map(Point, self.points(rational_between(*ends)))

    @cached_property
    def critical(self) -> list[Poly]:
        structure = list(self.curve.critical([]))
        if next(self._samples(structure), None) is None:
            return structure
        tests = [(p, [p[-1], pair_product(p)]) for p in self.stratum.polynomials]
        polys = list(self.curve.critical(term for _, terms in tests for term in terms))
        samples = list(self._samples(polys))
        # Blocks whose determinant or Δ_(n−1) vanishes along a whole branch, as at a centre.
        stuck = [
            p for p, terms in tests if any(s.sign(term) == signs.ZERO for s in samples for term in terms)
        ]
        if stuck:
            polys += self.curve.critical(
                as_term(q) for p in stuck for q in hurwitz.closed_half_plane_conditions(p)
            )
        return polys

    def grazing(self, near: Mapping[str, Exact], far: fmpq) -> tuple[tuple[float, bool], ...]:
        """Return the eigenvalues all but on the imaginary axis, at a steady state just beside a root.

        A block that has one has a determinant or Δ_(n−1) that is tiny beside its size at the value `far`.
        """
        here, others, found = Point(near), list(map(Point, self.points(far))), []

        def is_tiny(term: Term) -> bool:
            return abs(here.approximate(term)) < _NOUGHT * min(
                (abs(p.approximate(term)) for p in others), default=0
            )

        for polynomial in self.stratum.polynomials:
            if is_tiny(polynomial[-1]):
                found.append((0.0, False))
            elif len(polynomial) > 2 and is_tiny(pair_product(polynomial)):
                with ctx.workprec(512), suppress(ValueError):  # it raises that for multiple roots
                    roots = acb_poly([ball(here.value(c)).mid() for c in reversed(polynomial)]).roots(
                        tol=1e-120, maxprec=2048
                    )
                    found += [
                        (float(z.imag), z.real.mid() > 0) for z in roots if z.imag * _NOUGHT > abs(z.real)
                    ]
        return tuple(sorted(found))

    @cached_property
    def _factors(self) -> list[fmpq_poly]:
        return [f for poly in self.critical for f, _ in univariate(poly, self._index or 0).factor()[1]]

    def is_critical(self, root: Exact) -> bool:
        if isinstance(root, Algebraic):
            return root.field.minimal in self._factors
        return any(factor(root) == 0 for factor in self._factors)


class ExactScan:
    """The faces of a line, over an open range. `continua` are the ones that are left out."""

    def __init__(self, line: Line, low: fmpq | None, high: fmpq | None) -> None:
        every = [Branches(stratum, low, high) for stratum in line.strata]
        self.low, self.high, self.states = low, high, line.field.states
        self.faces = [branches for branches in every if not branches.is_continuum]
        self.continua = [branches.stratum for branches in every if branches.is_continuum]
        index = line.pinned.ring.index.get(line.parameter, 0)
        self.roots = sorted_roots([poly for face in self.faces for poly in face.critical], index, low, high)
        self.samples = [rational_between(*ends) for ends in pairwise([low, *self.roots, high])]

    def junctions(self) -> list[Junction]:
        return [junction for position in range(len(self.roots)) for junction in self._at_root(position)]

    def _at_root(self, position: int) -> Iterator[Junction]:
        root, (before, after) = self.roots[position], self.samples[position : position + 2]
        below = rational_between(root + (before - root) * _OFFSET, root)
        above = rational_between(root, root + (after - root) * _OFFSET)
        faces = [face for face in self.faces if face.is_critical(root) or face.stratum.jacobian is None]
        around = [point for face in faces for value in (before, after) for point in face.points(value)]
        sizes = {x: max((abs(float(point[x])) for point in around), default=0) or 1.0 for x in self.states}
        arms = [
            replace(_arm(face.stratum.steady(point), value is above, sizes), grazing=face.grazing(point, far))
            for face in faces
            for value, far in ((below, before), (above, after))
            for point in face.points(value)
        ]
        return junctions(root, arms, 1e-12)

    def fleeting(self) -> Iterator[tuple[fmpq, Stratum]]:
        """Yield the rational values at which a face has more steady states than just below or above."""
        for position, root in enumerate(self.roots):
            for face in self.faces if isinstance(root, fmpq) else ():
                with suppress(OutOfReach):
                    beside = sum(len(face.points(value)) for value in self.samples[position : position + 2])
                    if face.is_critical(root) and (
                        (there := face.curve.at(root)).samples or len(there.points) > beside
                    ):
                        yield root, face.stratum

    def between(self, low: Exact | float | None, high: Exact | float | None) -> list[Steady]:
        """Return the steady states after the root `low`, or at the start of the range if it is None."""
        position = next((k + 1 for k, root in enumerate(self.roots) if root is low), 0)
        return self.at(self.samples[position])

    def at(self, value: fmpq) -> list[Steady]:
        """Return the steady states at a value, or just beside it if it is critical."""
        if any(face.is_critical(value) for face in self.faces):
            value += fmpq(1, 10**30)
        return [steady for face in self.faces for steady in face.at(value)]


def _arm(steady: Steady, above: bool, sizes: Mapping[str, float]) -> Arm:
    """Find a branch's limit, given the size that each state has away from the root."""
    shares = {x: abs(value) / sizes[x] for x, value in steady.point.items()}
    limit = {
        x: 0.0 if shares[x] < _NOUGHT else value if shares[x] * _NOUGHT < 1 else copysign(inf, value)
        for x, value in steady.point.items()
    }
    return Arm(steady, above, limit, any(_STEEP < share < _NOUGHT for share in shares.values()))
