"""Rules that take a region which holds the compact attractor of the positive solutions, and cut off a face.

A face repels if a function that vanishes on it grows, on average, under every invariant measure there:
Hutson, A theorem on average Liapunov functions (1984), Theorem 2.5; for groups of states, Hofbauer and
Schreiber, Robust permanence for interacting structured populations (2010), Theorem 1.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain

from symstab.algebra import hurwitz, signs
from symstab.algebra.atoms import tidy
from symstab.algebra.formula import FALSE, all_of, has_sign, negative, nonnegative, positive, smooth, zero
from symstab.algebra.term import NIL, Term, as_term, derivative, total, variable
from symstab.kernel.flows.narrowing import Averaging, Correction, Narrowing, mean_sign
from symstab.kernel.flows.region import R, Region, Restriction, followed
from symstab.kernel.hypotheses import require
from symstab.kernel.rule import Rule
from symstab.system import stability


def members(group: Iterable[str]) -> Term:
    return total(map(variable, group))


def _face(region: R, group: Sequence[str]) -> R:
    is_signed = len(set(group) & set(region.signed)) == len(group) > 0
    require(is_signed, "that only states with a sign are kept from zero, each once")
    return region.without(group)


class Repelling(Restriction):
    """The smaller region holds the attractor of the positive solutions that start off some wall."""


class Persisting(Repelling):
    """The wall is a face of the orthant, so that no positive solution starts on it."""


class Fed(Persisting):
    """A state persists if `steps` leave no whole orbit in its face.

    None meets the face either, since a state that is positive stays so.
    """

    state: str
    steps: tuple[Narrowing, ...]

    def apply(self, region: R) -> R:
        face = followed(
            _face(region, [self.state]).where_zero(region.rate(self.state)), self.steps, Narrowing
        )
        face.require(FALSE, "that no whole orbit lies in {}", zero(variable(self.state)))
        return region.where_positive([self.state])


class Invades(Persisting):
    """A state persists if x′/x, or a continuous `floor` below it, has a positive mean on its face."""

    state: str
    steps: tuple[Averaging, ...]
    floor: Term | None
    correction: Correction | None

    def apply(self, region: R) -> R:
        growth = region.per_capita(self.state)
        if self.floor is not None:
            region.whole().dense.where_positive([self.state]).require(nonnegative(growth - self.floor))
        face = followed(_face(region, [self.state]), self.steps, Averaging)
        mean_sign(face, self.floor or growth, 1, self.correction)
        return region.where_positive([self.state])


def invasion_matrix(region: Region, group: Sequence[str]) -> list[list[Term]]:
    """Return the group's own block of the Jacobian. It is still to be taken where the group is absent."""
    return [[derivative(region.rate(x), y) for y in group] for x in group]


class InvadesTogether(Persisting):
    """The sum of a group persists if its block of the Jacobian is Metzler, irreducible and unstable.

    The block must be constant along each orbit that `steps` leave on the face. The group's rates must
    vanish on the whole face of the orthant: only then are they, to first order, the block times the group.
    """

    group: tuple[str, ...]
    steps: tuple[Averaging, ...]

    def apply(self, region: R) -> R:
        group, size = self.group, range(len(self.group))
        closed, wide = _face(region, group), region.orthant().without(group)
        is_closed = all(wide.reduced(region.rate(x)) is NIL for x in group) or wide.shows(wide.steady(group))
        require(is_closed and closed.shows(closed.steady(group)), "that the group stays absent")
        face, block = followed(closed, self.steps, Averaging), invasion_matrix(region, group)
        face.require(all_of(has_sign(a, signs.ANY) for a in chain(*block)), "that the group has a Jacobian")
        matrix = [list(map(face.reduced, row)) for row in block]
        is_steady = not face.varies(*chain(*matrix)) or face.shows(face.steady(face.free))
        require(is_steady, "that the invasion matrix is constant in time")
        links = [
            [a if i != j and face.shows(positive(a)) else NIL for j, a in enumerate(matrix[i])] for i in size
        ]
        is_metzler = face.shows(all_of(nonnegative(matrix[i][j]) for i in size for j in size if i != j))
        is_linked = is_metzler and len(hurwitz.irreducible_blocks(links)) == 1
        require(is_linked, "that each stage leads to every other")
        is_odd = face.shows(negative(as_term(hurwitz.charpoly(matrix)[-1])))
        grows = is_odd or face.shows(stability.exactly("unstable", matrix))
        require(grows, "that the invasion matrix has a positive eigenvalue")
        return region.where(positive(members(group)))


class OnFace(Rule):
    """The way to the sign of a mean on one face."""

    steps: tuple[Averaging, ...]
    correction: Correction | None


def on_every_face(region: Region, side: int, powers: Sequence[Term], faces: Sequence[OnFace]) -> None:
    """Show that each face is invariant, and log Π x^p rises (side = 1) or falls (−1) on it on average."""
    states = region.signed
    has_powers = len(powers) == len(faces) == len(states) and region.holds(*map(positive, powers))
    require(has_powers, "that each state has a positive power")
    rate = total(p * region.per_capita(x) for p, x in zip(powers, states, strict=False))
    for x, way in zip(states, faces, strict=False):
        region.without([x]).require(zero(region.rate(x)), "that {} stays absent", variable(x))
        mean_sign(followed(region.without([x]), way.steps, Averaging), rate, side, way.correction)


class ProductGrows(Persisting):
    """Every signed state persists if one product of their positive powers grows on every face."""

    powers: tuple[Term, ...]
    faces: tuple[OnFace, ...]

    def apply(self, region: R) -> R:
        on_every_face(region, 1, self.powers, self.faces)
        return region.interior


class LeavesWall(Repelling):
    """Let a smooth w be nowhere negative in the region, and w′ > 0 or w′/w > 0 where it is zero.

    Then solutions that start with w > 0 stay away from w = 0.
    """

    wall: Term

    def apply(self, region: R) -> R:
        wall = self.wall
        change, face = region.field.along(wall), region.where(zero(wall))
        repels = face.shows(positive(change)) or face.shows(positive(tidy(change / wall)))
        is_smooth = region.shows(smooth([wall], region.states))
        require(repels and is_smooth, "that {} grows wherever it is small", wall)
        return region.where(positive(wall))
