"""Uniform persistence, one state at a time, by Hutson's theorem on average Lyapunov functions.

Let solutions be absorbed by a compact set in which some states are known to be positive. If a further
state grows on average on every invariant measure in its own face, that face repels, and a smaller
compact set absorbs. Taking the states in turn is what rules out a cycle of faces.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy

from symstab.algebra.atoms import tidy
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import FALSE, nonnegative, positive, zero
from symstab.algebra.term import NIL, Term, pruned, substitute, total, variable
from symstab.dynamics.argument import HOFBAUER_SCHREIBER, HUTSON, step
from symstab.dynamics.attraction.extremes import settled
from symstab.dynamics.attraction.growth import averaged, brood, by_linearity, signed_mean
from symstab.dynamics.attraction.narrowing import AVERAGES, narrowings
from symstab.dynamics.fluxes import Shape, fluxes
from symstab.dynamics.persistence.average import by_product
from symstab.dynamics.phase_region import PhaseRegion, slope
from symstab.kernel.flows.narrowing import Correction, on_average
from symstab.kernel.flows.persistence import (
    Fed,
    Invades,
    InvadesTogether,
    LeavesWall,
    invasion_matrix,
    members,
)
from symstab.kernel.hypotheses import Rejected
from symstab.prose import Prose, say


def persisting(phase: PhaseRegion, wanted: Sequence[str]) -> PhaseRegion:
    """Show that the wanted states stay away from zero. The region must hold a compact attractor."""
    while left := [x for x in wanted if x not in phase.positive]:
        smaller = next((found for rule in (_fed, _invades) for x in left if (found := rule(phase, x))), None)
        if (smaller := smaller or (by_product(phase) if set(wanted) == set(phase.signed) else None)) is None:
            raise Rejected("that {} grows, on average, wherever it is rare", variable(left[0]))
        phase = smaller
    return phase


def away_from(phase: PhaseRegion, wall: Term) -> PhaseRegion | None:
    """Show that solutions with `wall` > 0 stay away from `wall` = 0, which the region must not cross."""
    smaller = phase.trying(LeavesWall(wall))
    text = say("{} grows wherever it is small, so solutions stay away from {}.", wall, zero(wall))
    return smaller and smaller.because(step(text, "average Lyapunov function", HUTSON))


def _fed(phase: PhaseRegion, state: str) -> PhaseRegion | None:
    """No whole orbit lies in the face. None meets it either, since a state that is positive stays so."""
    if phase.is_closed([state]):
        return None
    face = settled(phase.anew().without([state]).where_zero(phase.rate(state)), None)
    if face.shows(FALSE):
        text = say(
            "No whole orbit lies in {}, so {} stays away from zero.", zero(variable(state)), variable(state)
        )
        return phase.by(Fed(state, face.trail)).because(step(text, "comparison"))
    return None


def _invades(phase: PhaseRegion, state: str) -> PhaseRegion | None:
    group = brood(phase, state, [x for x in phase.signed if x not in phase.positive])
    if group is None or (len(group) > 1 and phase.shows(positive(members(group)))):
        return None
    opening = step(say("Take the attractor within the face {}.", zero(members(group))))
    for face in narrowings(phase.anew().without(group), None, AVERAGES):
        for floor, correction, reason in _growth(face, state) if len(group) == 1 else ():
            argument = opening + face.argument + step(reason, "average Lyapunov function", HUTSON)
            return phase.by(Invades(state, face.trail, floor, correction)).because(argument)
        if len(group) > 1 and (smaller := phase.trying(InvadesTogether(tuple(group), face.trail))):
            text = say(
                "There the invasion matrix {} is irreducible and has a positive eigenvalue. "
                "So the face repels, "
                "and {} stays away from zero.",
                sympy.Matrix(
                    [[to_expr(face.reduced(a)) for a in row] for row in invasion_matrix(face, group)]
                ),
                members(group),
            )
            return smaller.because(opening + face.argument + step(text, "invasion rates", HOFBAUER_SCHREIBER))
    return None


def _growth(face: PhaseRegion, state: str) -> Iterator[tuple[Term | None, Correction | None, Prose]]:
    """Yield the ways to show that a state grows on its face, on average."""
    rate, name = face.per_capita(state), slope(state) / variable(state)
    ending = say("So the face repels, and {} stays away from zero.", variable(state))
    text = "There {} is{} {}, which is positive. {}"
    for correction in signed_mean(face, rate, 1, averaged(face, rate, None)):
        term = face.reduced(on_average(face, rate, correction or {}))
        yield None, correction, say(text, name, ", on average," if correction else "", term, ending)
    if (floor := _continuous_floor(face.whole(), state)) is not rate and face.shows(positive(floor)):
        yield floor, {}, say(text, name, " at least", face.reduced(floor), ending)
    for correction in signed_mean(face, rate, 1, [None]):
        yield None, correction, say("{} {}", by_linearity(face, rate, 1, name), ending)


def _continuous_floor(phase: PhaseRegion, state: str) -> Term:
    """Return a lower bound for a growth rate that has no limit at a 0/0 point, as −a·y/(x + y) has none."""
    rate, origin, parts = phase.per_capita(state), dict.fromkeys(phase.signed, 0), []
    for shape, coefficient in fluxes(phase.rate(state) / variable(state), phase.states).items():
        singular = [
            (base, k) for base, k in shape.others if k < 0 and pruned(substitute(base, origin)) is NIL
        ]
        parts.append(coefficient * shape.term)
        for base, exponent in singular[:1]:
            below = [s**exponent * Shape(((base, -exponent),)) * shape for s in fluxes(base, phase.states)]
            scales = [c**exponent for c in fluxes(base, phase.states).values()]
            bounds = [
                c * s.term
                for s, c in zip(below, scales, strict=True)
                if min(s.monomial.values(), default=0) >= 0
            ]
            parts[-1] = (
                coefficient * bounds[0] if bounds and not phase.holds(nonnegative(coefficient)) else NIL
            )
    floor = total(parts)
    is_new = tidy(rate - floor) is not NIL
    return floor if is_new and phase.where_positive(phase.signed).shows(nonnegative(rate - floor)) else rate
