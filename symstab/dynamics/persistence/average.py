"""Uniform persistence from one average Lyapunov function, P = Π x^p (Hofbauer 1981, Hutson 1984).

It covers faces that are joined in a cycle, where no state can be taken first.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import TypeAlias

from symstab.algebra.formula import all_of, negative, positive, zero
from symstab.algebra.point import Point
from symstab.algebra.term import ONE, Term, as_term, total, variable
from symstab.dynamics.argument import HUTSON, Argument, step
from symstab.dynamics.attraction.growth import by_linearity, signed_mean
from symstab.dynamics.attraction.narrowing import AVERAGES, narrowings
from symstab.dynamics.phase_region import PhaseRegion, slope, tuple_of
from symstab.errors import OutOfReach
from symstab.kernel.flows.persistence import OnFace, ProductGrows, members
from symstab.numeric.validated import validated_states
from symstab.prose import say
from symstab.prove.sampling.rounding import rounded
from symstab.system.enumeration import faces

Hints: TypeAlias = tuple[tuple[Term, ...], tuple[OnFace, ...]]  # the powers, and the way on each face


def by_product(phase: PhaseRegion) -> PhaseRegion | None:
    """Show that the boundary repels. The region must hold a compact attractor of all solutions."""
    if found := _on_every_face(phase, 1):
        text = say(
            "So {} is an average Lyapunov function, and the whole boundary repels.",
            variable(phase.fresh("P")),
        )
        conclusion = step(text, "average Lyapunov function", HUTSON)
        return phase.by(ProductGrows(*found[0])).because(found[1] + conclusion)
    return None


def attracting_boundary(phase: PhaseRegion) -> tuple[Hints, Argument] | None:
    """Show that P tends to zero near the boundary, once solutions have left an origin that repels."""
    origin, rates = phase.without(phase.signed), map(phase.per_capita, phase.signed)
    if len(phase.signed) < len(phase.states) or not origin.shows(all_of(map(positive, rates))):
        return None
    opening = step(say("Every state grows near the origin, so solutions stay away from it."))
    if found := _on_every_face(phase.where(positive(members(phase.signed))), -1):
        text = say("A product of powers of the states tends to zero along solutions near the boundary.")
        return found[0], phase.argument + opening + found[1] + step(text, "attracting boundary")
    return None


def _on_every_face(phase: PhaseRegion, side: int) -> tuple[Hints, Argument] | None:
    """Find powers for which log P rises (side = 1) or falls (−1), on average, on every face."""
    states = phase.signed
    if len(states) < 3 or not all(phase.is_closed([x]) for x in states):
        return None
    for weights in _weights(phase, side):
        rate = total(p * phase.per_capita(x) for p, x in zip(weights, states, strict=True))
        names = variable(phase.fresh("P")), tuple_of(map(variable, states)), tuple_of(weights)
        argument = step(say("Let {} be the product of {} to the powers {}.", *names))
        faces = []
        for x in states:
            if (found := _on_average(phase.anew().without([x]), rate, side)) is None:
                break
            argument += step(say("Take the attractor within the face {}.", zero(variable(x)))) + found[1]
            faces.append(found[0])
        else:
            return (tuple(weights), tuple(faces)), argument
    return None


def _on_average(face: PhaseRegion, rate: Term, side: int) -> tuple[OnFace, Argument] | None:
    sign, name = positive if side > 0 else negative, slope(face.fresh("P")) / variable(face.fresh("P"))
    for smaller in narrowings(face, None, AVERAGES):
        for way in signed_mean(smaller, rate, side, [{}, None]):
            reason = by_linearity(smaller, rate, side, name) if way is None else say("There {}.", sign(name))
            return OnFace(smaller.trail, way), smaller.argument + step(reason)
    return None


def _weights(phase: PhaseRegion, side: int) -> Iterator[list[Term]]:
    """Yield equal powers; and without parameters, those that do best at the boundary's steady states."""
    size = len(phase.signed)
    yield [ONE] * size
    if phase.field.parameters:
        return
    from scipy.optimize import linprog

    with suppress(OutOfReach, ValueError):
        boundary = [face for face in faces(phase.field) if face.zeroed and (face.unknowns or side > 0)]
        points = [Point(point) for face in boundary for point in validated_states(face, {}).points]
        rows = [[*(-side * p.approximate(phase.per_capita(x)) for x in phase.signed), 1] for p in points]
        best = linprog([0] * size + [-1], rows, [0] * len(rows), bounds=[(1e-3, 1)] * size + [(0, 1)])
        if best.success and best.x[-1] > 0:
            yield [as_term(rounded(p, 4)) for p in best.x[:-1]]
