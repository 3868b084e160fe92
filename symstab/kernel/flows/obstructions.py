"""Conditions on one state, called `place`, under which a statement on whole solutions is false.

The hypotheses of each are the parts of the formula that it returns.
"""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass, replace
from dataclasses import field as attribute
from typing import ClassVar

from symstab.algebra import hurwitz, signs
from symstab.algebra.atoms import fraction, powers_of
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    any_of,
    atoms,
    negation,
    negative,
    nonnegative,
    nonzero,
    placed,
    positive,
    smooth,
    strictly,
    zero,
)
from symstab.algebra.term import NIL, replacer, variable
from symstab.kernel.flows.invariance import walls
from symstab.kernel.flows.region import Coordinates, flat_walls
from symstab.kernel.hypotheses import require
from symstab.kernel.rule import Rule
from symstab.system import stability
from symstab.system.face import Face, face_of
from symstab.system.field import Field, defined_somewhere, not_identically_zero


@dataclass(frozen=True)
class Subject:
    """A statement on whole solutions. One on attraction has a `target`, which is a steady state on `face`.

    `zone` is the condition of `traps` or `attracts`, or the bound of `ultimately`. Outside `domain` one of
    its expressions is undefined, and nothing that happens there refutes the statement.
    """

    name: str
    field: Field
    zone: Formula = TRUE
    domain: Formula = TRUE
    face: Face | None = None
    target: Coordinates = attribute(default_factory=dict)


def _near(subject: Subject, place: Coordinates, *conditions: Formula) -> Formula:
    """Return that the conditions hold at a state of the state space, near which the field is Lipschitz."""
    field, whole = subject.field, all_of(conditions)
    terms = [*field.rates, *(atom.term for atom in atoms(whole))]
    return placed(all_of([field.space, smooth(terms, field.states, corners=True), whole]), place)


def _open(subject: Subject) -> Formula:
    """Return the condition that the zone and the region hold near a point too."""
    return strictly(all_of([subject.zone, subject.field.region]), subject.field.states)


def _positive(field: Field) -> Formula:
    return all_of(positive(variable(x)) for x in field.states if x not in field.real)


def _face_at(field: Field, place: Coordinates) -> Face:
    return face_of(field, (x for x in field.states if place[x] is not NIL and x not in field.real))


class Obstacle(Rule):
    refutes: ClassVar[tuple[str, ...]]

    @abstractmethod
    def formula(self, subject: Subject, place: Coordinates) -> Formula: ...

    def at(self, subject: Subject, place: Coordinates) -> Formula:
        """Return a condition on the parameters and the place under which the statement is false."""
        require(subject.name in self.refutes, "that `{}` refutes such a statement", type(self).__name__)
        require(place.keys() == set(subject.field.states), "that a place gives the states, and nothing else")
        return self.formula(subject, place)


class Leaving(Obstacle):
    """A signed state is zero and its rate is negative, so the solution leaves the state space."""

    refutes = ("invariant", "traps", "bounded", "persistent", "globally_stable", "ultimately")
    state: str

    def formula(self, subject: Subject, place: Coordinates) -> Formula:
        field, zone = subject.field, subject.zone if subject.name == "traps" else TRUE
        require(self.state in set(field.states) - field.real, "that only a state with a sign can lose it")
        rate = field.rates[field.states.index(self.state)]
        return _near(subject, place, zero(variable(self.state)), negative(rate), zone)


class Crossing(Obstacle):
    """The field points outwards on the wall of this `number`, at a state of the zone or a limit of such.

    On a face of the orthant the rates need only extend continuously. Every solution from there has that
    derivative, and there is one (Peano).
    """

    refutes = ("traps",)
    number: int

    def formula(self, subject: Subject, place: Coordinates) -> Formula:
        field, others, face = subject.field, walls(subject.zone), _face_at(subject.field, place)
        require(self.number in range(len(others)), "that the zone has such a wall")
        wall, is_closed = others.pop(self.number), all(a.allowed & signs.ZERO for a in atoms(subject.zone))
        within = all_of((nonnegative if is_closed else positive)(other) for other in others)
        on_wall = [smooth([wall], field.states), zero(wall), within, strictly(subject.domain, field.states)]
        if not (face.zeroed and is_closed):
            return _near(subject, place, _positive(field), *on_wall, negative(field.along(wall)))
        if face.rates is None:
            return FALSE
        change = replace(field, rates=face.rates).along(wall)
        return placed(all_of([face.inside, face.regular, *on_wall, negative(change)]), place)


class Runaway(Obstacle):
    """A state's axis is invariant, and there its rate is positive at all large values. No place is read."""

    refutes = ("bounded", "globally_stable")
    state: str

    def formula(self, subject: Subject, _place: Coordinates) -> Formula:
        field, state = subject.field, self.state
        require(state in field.states, "that {} is a state", variable(state))
        on_axis = replacer({y: NIL for y in field.states if y != state})
        rates = dict(zip(field.states, map(on_axis, field.rates), strict=True))
        above, below = (powers_of(part, state) for part in fraction(rates[state]))
        counts = subject.name == "bounded" or len(rates) == 1  # an axis holds no other positive solution
        if not (field.rational and field.region == TRUE and above and counts):
            return FALSE
        moving = any_of(not_identically_zero(fraction(f)[0], [state]) for x, f in rates.items() if x != state)
        rises = positive(above[max(above)] * below[max(below)])
        return all_of([defined_somewhere(rates.values(), [state], field.real), negation(moving), rises])


class Instability(Obstacle):
    """The target has an eigenvalue with positive real part, so it is not stable in the whole orthant.

    In a part of that, the place shows that the starts hold an open set. But the solutions that tend to
    the target form a null set: Shub, Global Stability of Dynamical Systems, Theorem III.7.
    """

    refutes = ("globally_stable", "attracts")

    def formula(self, subject: Subject, place: Coordinates) -> Formula:
        face, field = subject.face, subject.field
        is_whole = subject.name == "globally_stable" and field.region == TRUE
        if face is None or face.jacobian is None or not (is_whole or field.rational):
            return FALSE
        unstable = placed(all_of([face.smooth, stability.exactly("unstable", face.jacobian)]), subject.target)
        if is_whole:
            return unstable
        analytic = placed(smooth(field.rates, field.states), subject.target)
        return all_of([unstable, analytic, _near(subject, place, _positive(field), _open(subject))])


class Rival(Obstacle):
    """Positive solutions tend to a steady state that is not the target, breaks the bound or lacks a state.

    One with no absent state is such a solution itself. Otherwise the absent states must decay, and be fed
    by no other, so that its stable manifold holds positive solutions.
    """

    refutes = ("persistent", "ultimately", "globally_stable", "attracts")

    def formula(self, subject: Subject, place: Coordinates) -> Formula:
        field, target, face = subject.field, subject.target, _face_at(subject.field, place)
        stray: Formula = TRUE
        if subject.name == "ultimately":
            continuous = smooth((a.term for a in atoms(subject.zone)), field.states, corners=True)
            stray = all_of([negation(subject.zone), continuous, strictly(subject.domain, field.states)])
            subject = replace(subject, zone=TRUE)
        is_alike = target and _face_at(field, target) == face
        differs = any_of(nonzero(place[x] - target[x]) for x in field.states) if is_alike else TRUE
        if face.zeroed:
            reached = _entered(subject, face)
        else:
            reached = FALSE if subject.name == "persistent" else subject.zone
        return all_of([placed(all_of([face.steady, reached, stray]), place), differs])


def _entered(subject: Subject, face: Face) -> Formula:
    """Return that positive solutions from the zone tend to a steady state on a face."""
    field, jacobian = subject.field, face.jacobian
    present = [j for j in range(len(face.pattern)) if j not in face.zeroed]
    if jacobian is None or any(jacobian[i][j] is not NIL for i in face.zeroed for j in present):
        return FALSE
    decay = stability.exactly("stable", hurwitz.submatrix(jacobian, face.zeroed))
    reached, flat = all_of([face.smooth, decay, _open(subject)]), flat_walls(field.region, field.states)
    if subject.zone != TRUE or field.region == TRUE or flat != field.region:
        return reached
    # The region is convex. If it holds all small positive states, some lie near any of its points.
    room = placed(strictly(field.region, field.states), dict.fromkeys(field.states, NIL))
    return any_of([reached, all_of([face.smooth, stability.exactly("stable", jacobian), room])])
