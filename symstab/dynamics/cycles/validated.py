"""From a simulated cycle to a proved one, in the interior or on a face."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from flint import arb, fmpq

from symstab.algebra.point import Point
from symstab.algebra.term import Term, substitute, variable
from symstab.dynamics.argument import Argument, step
from symstab.dynamics.cycles.orbit import Orbit, periodic_orbit
from symstab.dynamics.phase_region import PhaseRegion
from symstab.prose import joined, say
from symstab.simulation.ending import Ending
from symstab.system.field import Field


@dataclass(frozen=True)
class Cycle:
    """A periodic orbit through `start`, on which the states in `absent` are zero and the others positive.

    `is_reached` says that positive solutions tend to it: it is interior, or all absent states decay.
    """

    start: Mapping[str, Any]
    absent: tuple[str, ...]
    is_reached: bool
    argument: Argument


def proved_cycle(field: Field, ending: Ending) -> Cycle | None:
    """Validate the cycle on which a solution of a field without parameters seems to end."""
    phase = PhaseRegion.whole_of(field)
    absent = tuple(x for x in phase.signed if ending.ranges[x][1] <= 0)
    face = phase.without(absent)
    if not ending.period or not phase.is_closed(absent):
        return None
    rates = tuple(face.reduced(phase.rate(x)) for x in face.free) if absent else field.rates
    orbit = periodic_orbit(replace(field, states=tuple(face.free), rates=rates), ending.point, ending.period)
    if orbit is None or not _has_values(face, orbit, field.rates):
        return None
    start = {x: orbit.start.get(x, fmpq(0)) for x in field.states}
    is_reached = all(_decays(face, orbit, x) for x in absent)
    text = say(
        "A periodic orbit of period {} passes through {}, to the digits shown. This is proved by "
        "Taylor's method "
        "in interval arithmetic over {} steps, and Krawczyk's test.{}",
        format(orbit.period, ".5g"),
        joined(
            (say("{} = {}", variable(x), format(float(value), ".5g")) for x, value in start.items()), ", "
        ),
        len(orbit.times),
        " Each absent state decays over one period, so positive solutions tend to it."
        if absent and is_reached
        else "",
    )
    return Cycle(start, absent, is_reached, step(text, "validated periodic orbit"))


def _has_values(face: PhaseRegion, orbit: Orbit, terms: Iterable[Term]) -> bool:
    """Say whether terms are continuous along the orbit. In lowest terms on the face, a pole may cancel."""
    there = [substitute(face.on_face(term), face.pins) for term in terms] if face.pins else []
    return all(Point(tube).value(term) is not None for term in there for tube in orbit.tubes)


def _decays(face: PhaseRegion, orbit: Orbit, state: str) -> bool:
    """Enclose a Floquet exponent: the integral over one period of the state's growth rate when it is rare."""
    if not face.whole().is_closed([state]) or not _has_values(face, orbit, [face.per_capita(state)]):
        return False
    rate = face.reduced(face.per_capita(state))
    values = [Point(tube).value(rate) for tube in orbit.tubes]
    if None in values:
        return False
    return bool(sum((arb(value) * time for value, time in zip(values, orbit.times, strict=True)), arb(0)) < 0)
