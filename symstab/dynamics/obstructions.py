"""The kernel's obstructions as formulas in a new state, for the search to satisfy, and in words."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice

from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    may_hold,
    negation,
    negative,
    placed,
    positive,
    signs_by_form,
    variables_of,
    zero,
)
from symstab.algebra.term import NIL, ONE, Term, substitute, variable
from symstab.dynamics.phase_region import slope
from symstab.kernel.flows.invariance import walls
from symstab.kernel.flows.obstructions import (
    Crossing,
    Instability,
    Leaving,
    Obstacle,
    Rival,
    Runaway,
    Subject,
)
from symstab.kernel.flows.region import Coordinates
from symstab.kernel.hypotheses import Rejected
from symstab.prose import Prose, say
from symstab.system import stability
from symstab.system.enumeration import faces
from symstab.system.face import Face, face_of
from symstab.system.field import Field

_MAX_FACES = 2  # the emptiest, whose steady states are found quickly


@dataclass(frozen=True)
class Obstruction:
    """Wherever `formula` holds, `reason` does. Its new variables are a `place`, on `face` if steady.

    `obstacle` is the kernel's rule for it.
    """

    method: str
    formula: Formula
    reason: Prose
    place: Coordinates = field(default_factory=dict)
    face: Face | None = None
    obstacle: Obstacle | None = None


def _named(
    system: Field, label: str, zeroed: Collection[str] = (), taken: Collection[str] = ()
) -> dict[str, Term]:
    while any(f"{x}[{label}]" in taken for x in system.states):
        label += "'"
    return {x: NIL if x in zeroed else variable(f"{x}[{label}]") for x in system.states}


def obstructions(subject: Subject, taken: Collection[str] = ()) -> list[Obstruction]:
    """Return the conditions on one point under which a statement is false. It avoids the `taken` names."""
    anywhere = dict.fromkeys(subject.field.states, ONE)
    found = (
        replace(each, formula=each.obstacle.at(subject, each.place or anywhere))
        for each in _leads(subject, partial(_named, subject.field, taken=taken))
        if each.obstacle and subject.name in each.obstacle.refutes
    )
    return [each for each in found if each.formula != FALSE]


def _leads(subject: Subject, named: Callable[..., Coordinates]) -> Iterator[Obstruction]:
    system = subject.field
    for x in (x for x in system.states if x not in system.real):
        text = "At one state {} and {}, so the solution through it leaves the state space."
        reason = say(text, zero(variable(x)), negative(slope(x)))
        yield Obstruction("leaving solution", TRUE, reason, named("exit", [x]), None, Leaving(x))
    with suppress(Rejected):
        for number, wall in enumerate(walls(subject.zone)):
            reason = say("At one state {} is zero and falling, so a solution leaves the region there.", wall)
            for zeroed in _corners(subject, wall):
                place = named("exit", zeroed)
                yield Obstruction("leaving solution", TRUE, reason, place, None, Crossing(number))
    for x in system.states:
        alone = "With the other states at zero, " if len(system.states) > 1 else "Here "
        reason = say(
            "{}{} for all large {}, so a solution is unbounded.", alone, positive(slope(x)), variable(x)
        )
        yield Obstruction("unbounded solution", TRUE, reason, obstacle=Runaway(x))
    if subject.name == "attracts" or system.region != TRUE:
        reason = say(
            "The equilibrium is unstable, so almost no solution tends to it from near a state in the region."
        )
        yield Obstruction("unstable equilibrium", TRUE, reason, named("start"), obstacle=Instability())
    else:
        reason = say("The equilibrium has an eigenvalue with positive real part.")
        yield Obstruction("unstable equilibrium", TRUE, reason, obstacle=Instability())
    for face in faces(system) if subject.name in Rival.refutes else ():
        text = "Some positive solutions tend to a boundary steady state, where all absent states decay."
        reason = say(text if face.zeroed else "Another steady state is a positive solution that stays away.")
        if subject.name == "ultimately":
            reason = say("Some positive solutions tend to a steady state at which the bound fails.")
        method = "second steady state" if subject.target else "boundary state"
        yield Obstruction(method, TRUE, reason, named("rival", face.origin), face, Rival())


def _corners(subject: Subject, wall: Term) -> list[frozenset[str]]:
    """Return the states to take as zero where a wall is crossed: none, and then all that the zone may ask."""
    signed = frozenset(subject.field.states) - subject.field.real
    groups = (signed & wall.variables, signed & variables_of(subject.zone))
    touching = (g for g in groups if substitute(wall, dict.fromkeys(g, NIL)).variables.isdisjoint(signed))
    return list(dict.fromkeys([frozenset(), *touching]))


def repellers(system: Field, support: Iterable[str]) -> Iterator[Obstruction]:
    """A steady state is past a Hopf point. This refutes nothing, but shows where to look for cycles."""
    face = face_of(system, set(support) - system.real)
    if face.jacobian:
        place, polynomials = _named(system, "rival", face.origin), stability.block_polynomials(face.jacobian)
        spiral = all_of([stability.unstable(polynomials), *(positive(p[-1]) for p in polynomials)])
        yield Obstruction("repeller", placed(all_of([face.steady, spiral]), place), Prose(), place, face)


def beyond_bound(subject: Subject) -> Iterator[Obstruction]:
    """A steady state breaks a bound. This refutes nothing, but shows where an attractor may."""
    sign = signs_by_form((), subject.field.real)
    for face in islice((face for face in faces(subject.field) if may_hold(face.steady, sign)), _MAX_FACES):
        place, fails = _named(subject.field, "rival", face.origin), negation(subject.zone)
        yield Obstruction("steady state", placed(all_of([face.steady, fails]), place), Prose(), place, face)
