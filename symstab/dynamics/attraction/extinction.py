"""Extinction: states are absent from a compact invariant set if some function falls wherever they are not.

Backwards in time such a function rises and is bounded, so it is constant on the α-limit set.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from symstab.algebra.atoms import tidy
from symstab.algebra.formula import positive, zero
from symstab.algebra.term import NIL, ONE, Term, derivative, function, substitute, variable
from symstab.dynamics.argument import LASALLE, step
from symstab.dynamics.attraction.extremes import pinned_at, settled
from symstab.dynamics.attraction.growth import averaged, brood, by_linearity
from symstab.dynamics.calculus import cancelling, combination
from symstab.dynamics.fluxes import Shape, fluxes
from symstab.dynamics.phase_region import PhaseRegion, relation, slope
from symstab.kernel.flows.narrowing import Extinct, Falling, LaSalle, TwoStages, on_average, stationary
from symstab.kernel.flows.persistence import invasion_matrix, members
from symstab.kernel.flows.region import Coordinates
from symstab.kernel.hypotheses import Rejected, require
from symstab.prose import say


def dying(phase: PhaseRegion, target: Coordinates | None) -> PhaseRegion | None:
    """Find a group of states that dies out."""
    mortal = [x for x in phase.free if x in phase.signed and x not in phase.positive]
    mortal = [x for x in mortal if not target or target[x] is NIL]
    groups = [group for x in mortal if (group := brood(phase, x, mortal))]
    for position, group in enumerate(groups):
        if group not in groups[:position]:
            methods = [_alone] if len(group) == 1 else [_by_weights, _two_stages]
            for method in methods:
                if smaller := method(phase, group, target):
                    return smaller
    return None


def _alone(phase: PhaseRegion, group: list[str], target: Coordinates | None) -> PhaseRegion | None:
    (x,) = group
    rate, name = phase.per_capita(x), slope(x) / variable(x)
    for correction in averaged(phase, rate, target):
        if smaller := phase.trying(Extinct(x, correction)):
            text = "There the time average of {} is that of {}, which is negative. So {}."
            bound = phase.reduced(on_average(phase, rate, correction))
            return smaller.because(step(say(text, name, bound, zero(variable(x))), "time averages"))
    smaller = phase.trying(Extinct(x, None))
    return smaller and smaller.because(
        step(say("{} So {}.", by_linearity(phase, rate, -1, name), zero(variable(x))), "time averages")
    )


def _by_weights(phase: PhaseRegion, group: list[str], target: Coordinates | None) -> PhaseRegion | None:
    """Weigh the group as the left eigenvector of its invasion matrix does."""
    for weights in _weights(phase.without(group), group, target):
        form = combination(dict(zip(group, weights, strict=True)))
        change = phase.field.along(form)
        with suppress(Rejected):
            require(phase.holds(*map(positive, weights)), "positive weights")
            parts = (Falling(change),)
            rest = settled(stationary(phase.anew(), form, parts), None)
            rest.require(zero(members(group)))
            steps = pinned_at(rest, dict.fromkeys(group, NIL)).trail
            smaller = phase.by(LaSalle(form, parts, steps, tuple(group)))
            text = say(
                "There {} has {}, which is never positive, and stays zero only if {}. So these states "
                "are absent.",
                relation(variable(phase.fresh("L")), "==", form),
                relation(slope(phase.fresh("L")), "==", phase.reduced(change)),
                zero(members(group)),
            )
            return smaller.because(step(text, "comparison", LASALLE))
    return None


def _weights(face: PhaseRegion, group: list[str], target: Coordinates | None) -> Iterator[list[Term]]:
    """Cancel all columns of the invasion matrix but one: at the target, and where the others are largest."""
    size = len(group)
    matrix = [[face.reduced(entry) for entry in row] for row in invasion_matrix(face, group)]
    order = sorted(range(size), key=lambda j: any(face.varies(row[j]) for row in matrix))
    yield [ONE] * size
    for point in ({x: face.ceilings.get(x, NIL) for x in face.free}, *([target] if target else [])):
        yield cancelling(
            [[tidy(substitute(row[j], point)) for row in matrix] for j in order], size, range(size)
        )


def _two_stages(phase: PhaseRegion, group: list[str], target: Coordinates | None) -> PhaseRegion | None:
    for young, adult in (group, group[::-1]) if len(group) == 2 else ():
        u, v = variable(young), variable(adult)
        births, maturing = phase.reduced(phase.rate(young)), phase.reduced(phase.rate(adult))
        b, d = tidy(derivative(maturing, young)), tidy(-derivative(maturing, adult))
        a = -fluxes(phase.rate(young), phase.states).get(Shape(((u, 1),)), NIL)
        h = tidy(substitute(births, {young: 0}) / v)
        is_staged = phase.holds(positive(b), positive(a + d))
        for correction in averaged(phase, b * h - a * d, target) if is_staged else ():
            if not (smaller := phase.trying(TwoStages(young, adult, (a, b, d, h), correction))):
                continue
            bound = on_average(phase, b * h - a * d, correction)
            text = say(
                "There the derivative of {} is at most {}. The time average of this is that of {}, which is "
                "negative while {} is present. So {}.",
                tidy(a + d) * function("log", v) + b * u / v,
                b * h - tidy(a) * d,
                phase.reduced(bound),
                v,
                zero(u + v),
            )
            return smaller.because(step(text, "time averages"))
    return None
