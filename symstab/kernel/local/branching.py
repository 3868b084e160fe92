"""Folds, transcritical points and pitchforks: how the steady states branch at a simple zero eigenvalue.

Let v and w be the right and left null vectors of J, and z solve J·z = −f_p but for one row. Near the point,
the steady states are the zeros of one analytic function r(u, p), with u along v, and r_u/(w·v) has the sign
of the eigenvalue near zero (Golubitsky and Schaeffer, Singularities and Groups in Bifurcation Theory I,
I.3 and I.4). The conditions on r are those of their chapter II.9. They agree with Sotomayor's (Perko,
Differential Equations and Dynamical Systems, 4.2), but need no branch to be known.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial
from typing import TypeAlias

from symstab.algebra.atoms import tidy
from symstab.algebra.formula import FALSE, TRUE, Formula, all_of, negative, nonzero, positive, zero
from symstab.algebra.term import NIL, ONE, Term, function, pruned, substitute
from symstab.kernel.assertion import Bifurcation
from symstab.kernel.local.centre import Centre, centres
from symstab.kernel.local.expansion import Expansion, dot
from symstab.kernel.local.spectrum import Between, both, either, exact, hyperbolic, provided
from symstab.kernel.local.walls import Branch

Tangent: TypeAlias = tuple[Term, Term]  # its multiples of (v, 0) and of (z, 1)·`Centre.scale`


def branching(around: Expansion, point: Bifurcation, selected: Formula) -> Between:
    """The field must be analytic in the states and the parameter, with no other eigenvalue on the axis."""

    def at(centre: Centre) -> Between:
        reduced = _Reduced(centre, point.parameter)
        if point.shape == "transcritical":
            shape = reduced.transcritical(point.direction, selected)
        else:
            shape = reduced.fold() if point.shape == "fold" else reduced.pitchfork()
        shape = provided(around.analytic(point.parameter), shape)
        return both([exact(centre.is_singular), shape, *map(hyperbolic, centre.others)])

    return either(map(at, centres(around)))


@dataclass(frozen=True)
class _Reduced:
    """The function r. Up to powers of `scale`, r_uu is the centre's `square` and r_uuu its `cube`."""

    centre: Centre
    parameter: str

    @cached_property
    def _z(self) -> list[Term]:
        return self.centre.back(self.centre.around.form(by=(self.parameter,)))

    def _weighed(self, *vectors: list[Term], times: int = 0) -> Term:
        """Return w times a derivative of f: along the vectors, and so many times by the parameter."""
        form = self.centre.around.form(*vectors, by=(self.parameter,) * times)
        return self.centre.scale**times * dot(self.centre.w, form)

    @property
    def r_p(self) -> Term:
        return self._weighed(times=1)

    @cached_property
    def r_up(self) -> Term:
        return self._weighed(self.centre.v, times=1) + self._weighed(self.centre.v, self._z)

    @cached_property
    def r_pp(self) -> Term:
        """It is zero at an invasion, where u = 0 is the face's own branch."""
        w, z = self._weighed, self._z
        return NIL if self.centre.is_invasion else pruned(w(times=2) + 2 * w(z, times=1) + w(z, z))

    def fold(self) -> Between:
        """If r_p ≠ 0 and r_uu ≠ 0, the steady states form a parabola. Both its halves must be feasible."""
        if self.centre.is_invasion:
            return exact(FALSE)
        curve = self._branch((ONE, NIL), (NIL, ONE), lag=0)
        return both([exact(all_of([nonzero(self.r_p), nonzero(self.centre.square)])), curve.passes_through])

    def pitchfork(self) -> Between:
        """If r_p = r_uu = 0 while r_up and r_uuu are not, a parabola crosses a trunk.

        It is a pitchfork if all of both is feasible, and none if neither half of the parabola is.
        """
        centre = self.centre
        shape = all_of([zero(self.r_p), zero(centre.square), nonzero(self.r_up), nonzero(centre.cube)])
        along, across = (-self.r_pp / (2 * self.r_up), ONE), (1 / centre.scale, NIL)
        trunk, arms = self._branch(along, across), self._branch(across, along)
        whole = both([trunk.passes_through, arms.passes_through])
        return both([exact(shape), Between(whole.sure, either(map(arms.is_feasible, (1, -1))).possible)])

    def transcritical(self, direction: str, selected: Formula) -> Between:
        """If r_p = 0, r_uu ≠ 0 and r_up² > r_uu·r_pp, two branches cross, and exchange an unstable direction.

        The steady state's own branch is the face's at an invasion, and otherwise either that is feasible on
        both sides. The other must have a feasible half. That is forward if it has the fewer unstable
        directions, which is where r_u/(w·v) is negative along it, and backward if it has the more.
        """
        centre, r_uu, r_up, r_pp = self.centre, self.centre.square, self.r_up, self.r_pp
        if r_pp is NIL:
            apart = nonzero(r_up)
            tangents = [(NIL, ONE), (1 / centre.scale, -r_uu / (2 * r_up * centre.scale))]
            growths = [r_up * centre.scale * centre.trace, r_uu * centre.trace]
        else:
            apart, root = positive(r_up**2 - r_uu * r_pp), function("sqrt", r_up**2 - r_uu * r_pp)
            tangents = [((side * root - r_up) / r_uu, ONE) for side in (1, -1)]
            growths = [side * centre.scale * centre.trace for side in (1, -1)]
        first, second = self._branch(*tangents), self._branch(*reversed(tangents))
        roles = [(first, second, growths[1]), *[(second, first, growths[0])] * (not centre.is_invasion)]
        crossed = either(_crossed(*each, direction, selected) for each in roles)
        return both([exact(all_of([zero(self.r_p), nonzero(r_uu), apart])), crossed])

    def _vector(self, tangent: Tangent) -> list[Term]:
        pairs = zip([*self.centre.v, NIL], [*self._z, self.centre.scale], strict=True)
        return [pruned(dot(tangent, pair)) for pair in pairs]

    def _branch(self, tangent: Tangent, other: Tangent, *, lag: int = 1) -> Branch:
        absent = self.centre.around.face.zeroed if pruned(tangent[0]) is NIL else self._bystanders
        following = partial(self._following, self._vector(other), lag)
        return Branch(self.centre.around, self.parameter, absent, self._vector(tangent), following)

    def _following(self, other: list[Term], lag: int, branch: Branch) -> list[Term]:
        """The terms of f at the next order fix the next coefficient but for a multiple of `other`.

        Those `lag` orders higher, weighed by w, are affine in that multiple, and must vanish too.
        """
        centre, order = self.centre, len(branch.series) + 1
        known = [*(entry / centre.scale for entry in centre.back(branch.residual(order))), NIL]

        def shifted(multiple: Term) -> list[Term]:
            return [pruned(a + multiple * b) for a, b in zip(known, other, strict=True)]

        at_zero, at_one = (dot(centre.w, branch.residual(order + lag, shifted(c))) for c in (NIL, ONE))
        return shifted(at_zero / (at_zero - at_one))

    @cached_property
    def _bystanders(self) -> list[int]:
        """Absent states outside the singular block, whose rates vanish when they all do.

        Those rates are M times those states, with M regular, so the states are zero on every branch.
        """
        around = self.centre.around
        found = [i for i in around.face.zeroed if i not in around.blocks[self.centre.number]]
        for _ in around.face.zeroed:
            origin = {around.states[i]: NIL for i in found}
            found = [i for i in found if tidy(pruned(substitute(around.rates[i], origin))) is NIL]
        return found


def _crossed(own: Branch, other: Branch, growth: Term, direction: str, selected: Formula) -> Between:
    """`growth` has the sign of the small eigenvalue on the half s > 0 of the other branch.

    A branch that ends at a wall is surely not the own one only if the other goes on, and `where` selects it.
    """
    sign = {"forward": negative, "backward": positive}.get(direction)
    halves = (
        both([exact(sign(side * growth)), other.is_feasible(side)]) if sign else other.is_feasible(side)
        for side in (1, -1)
    )
    is_own = own.passes_through
    if is_own.possible != TRUE:
        rival = both([other.passes_through, *(other.satisfies(selected, side) for side in (1, -1))])
        is_own = either([is_own, Between(FALSE, (~rival).possible)])
    return both([is_own, either([other.passes_through, *halves])])
