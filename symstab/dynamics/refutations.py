"""Theorems whose conclusion is that a statement on whole solutions is false."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, islice
from itertools import product as choices

import numpy as np
from flint import fmpq

from symstab.algebra.atoms import tidy
from symstab.algebra.formula import TRUE, Formula, all_of, nonnegative, nonpositive, positive, zero
from symstab.algebra.term import NIL, ONE, Term, as_term, derivative, function, substitute, total, variable
from symstab.dynamics.argument import SMITH_THIEME, Argument, concluded, step
from symstab.dynamics.attraction.candidates import separable
from symstab.dynamics.boundedness import invariance
from symstab.dynamics.boundedness.comparison import bounds
from symstab.dynamics.calculus import cancelling, roots
from symstab.dynamics.persistence.average import attracting_boundary
from symstab.dynamics.phase_region import PhaseRegion, relation, slope
from symstab.dynamics.theorems import attractor
from symstab.kernel.flows import theorems as kernel
from symstab.kernel.flows.obstructions import Subject
from symstab.kernel.flows.persistence import members
from symstab.kernel.flows.region import Coordinates
from symstab.kernel.hypotheses import Rejected
from symstab.prose import say
from symstab.prove.sampling.rounding import rounded

_LEVELS = [as_term(fmpq(10) ** k) for k in (0, 2, 5, 12)]
_MAX_STATES = 4  # of a model in which corners of the state space are tried


def not_persistent(phase: PhaseRegion) -> Argument:
    """A small state never grows; or no steady state lies in the interior; or the boundary attracts."""
    subject = Subject("persistent", phase.field)
    for x, level in choices(phase.signed, (1 / level for level in _LEVELS[1:])):
        text = say(
            "{} wherever {}, so a solution that starts there never rises.",
            nonpositive(slope(x)),
            relation(variable(x), "<=", level),
        )
        with suppress(Rejected):
            return concluded(step(text, "comparison"), kernel.Sinking(x, level), phase.quickly, subject)
    bounding, inner = attractor(phase)
    with suppress(Rejected):
        text = say("Uniform persistence would give a steady state in the interior, and there is none.")
        argument = inner.argument + step(text, "no interior steady state", SMITH_THIEME)
        return concluded(argument, kernel.NoInteriorState(bounding), phase, subject)
    if found := attracting_boundary(inner):
        return concluded(found[1], kernel.AttractingBoundary(bounding, *found[0]), phase, subject)
    raise Rejected("that positive solutions come near the boundary")


def unbounded(phase: PhaseRegion) -> Argument:
    """A function that rises along a bounded solution is constant on its limit set."""
    subject = Subject("bounded", phase.field)
    with suppress(Rejected):
        return _escaping(phase, subject)
    states = phase.signed
    if not all(phase.is_closed([x]) for x in states):
        raise Rejected("that some solution is unbounded")
    rates = [phase.per_capita(x) for x in states]
    rows = [[tidy(derivative(rate, x)) for rate in rates] for x in states]
    weights = cancelling([row for row in rows if not phase.varies(*row)], len(states), range(len(states)))
    form = total(p * function("log", variable(x)) for p, x in zip(weights, states, strict=True))
    rate = tidy(total(p * g for p, g in zip(weights, rates, strict=True)))
    text = say("{} has the derivative {}, which is positive, so no positive solution is bounded.", form, rate)
    argument = invariance.state_space(phase) + step(text, "unbounded solution")
    return concluded(argument, kernel.GrowingProduct(tuple(weights)), phase, subject)


def _escaping(phase: PhaseRegion, subject: Subject) -> Argument:
    """Try half-spaces far out, and their parts on which one other state is at rest."""
    for form, zone, start in () if _is_bounded(phase) else _far_zones(phase):
        text = say(
            "No solution leaves the region where {}, and {} rises throughout it. "
            "So one that starts there is unbounded.",
            zone,
            form,
        )
        if not phase.where(zone).doubts(positive(phase.field.along(form))):
            with suppress(Rejected):
                return concluded(
                    step(text, "unbounded solution"), kernel.Escape(zone, form, start), phase.quickly, subject
                )
    raise Rejected("that some solution is unbounded")


def _is_bounded(phase: PhaseRegion) -> bool:
    with suppress(Rejected):
        return bool(bounds(phase))
    return False


def _far_zones(phase: PhaseRegion) -> Iterator[tuple[Term, Formula, Coordinates]]:
    ones, rates = dict.fromkeys(phase.states, ONE), dict(zip(phase.states, phase.field.rates, strict=True))
    yield from _unstable_cones(phase)
    for level in _LEVELS if len(ones) <= _MAX_STATES else _LEVELS[:1]:
        everyone = dict.fromkeys(phase.states, level)
        yield members(ones), nonnegative(members(ones) - level), everyone
        yield members(ones), all_of(nonnegative(variable(x) - level) for x in ones), everyone
        for pair in combinations(phase.signed, 2) if 2 < len(ones) <= _MAX_STATES + 1 else ():  # mutualists
            walls = (nonnegative((variable(x) - level) * (1 if x in pair else -1)) for x in ones)
            yield members(pair), all_of(walls), everyone
        for x in phase.states:
            for side in (1,) if x in phase.signed else (1, -1):
                form, start = side * variable(x), ones | {x: side * level}
                yield form, nonnegative(form - level), start
                for y in (y for y in ones if y != x and len(ones) <= _MAX_STATES):
                    for rest in (b for b in (*roots(rates[y], y), NIL) if not phase.varies(b)):
                        yield (
                            form,
                            all_of([nonnegative(form - level), zero(variable(y) - rest)]),
                            start | {y: rest},
                        )


def _unstable_cones(phase: PhaseRegion) -> Iterator[tuple[Term, Formula, Coordinates]]:
    """Where some states obey linear equations of their own, follow the direction that grows fastest."""
    rows = {x: {y: tidy(derivative(phase.rate(x), y)) for y in phase.states} for x in phase.states}
    group = [x for x, row in rows.items() if all(entry.op == "number" for entry in row.values())]
    while outside := [x for x in group if any(rows[x][y] is not NIL for y in rows if y not in group)]:
        group = [x for x in group if x not in outside]
    if len(group) < 2:
        return
    rates, vectors = np.linalg.eig([[float(rows[x][y].value) for x in group] for y in group])
    fastest = vectors[:, np.argmax(rates.real)].real
    weights = dict(zip(group, (rounded(w, 3) for w in fastest / max(fastest, key=abs)), strict=True))
    form = total(weight * variable(x) for x, weight in weights.items())
    orthant = all_of(nonnegative(variable(x) * (1 if w > 0 else -1)) for x, w in weights.items() if w)
    for level in _LEVELS:
        start = dict.fromkeys(phase.states, ONE) | {x: weight * level for x, weight in weights.items()}
        yield from ((form, all_of([nonnegative(form - level), cone]), start) for cone in (TRUE, orthant))


def _integrals(phase: PhaseRegion, target: Coordinates) -> Iterator[Term]:
    """Yield functions that are least at an interior target, and may be constant along solutions."""
    if all(target[x] is not NIL for x in phase.signed):
        yield from (f for f in islice(separable(phase, target), 3) if f.variables.issuperset(phase.states))


def not_attracting(phase: PhaseRegion, target: Coordinates) -> Argument:
    subject = Subject("globally_stable", phase.field, target=target)
    text = "{} is constant along solutions and least only at the equilibrium, so no other one tends to it."
    for integral in _integrals(phase, target):
        with suppress(Rejected):
            argument = step(say(text, relation(variable(phase.fresh("V")), "==", integral)), "first integral")
            return concluded(argument, kernel.FirstIntegral(integral), phase, subject)
    return _escaping(phase, subject)


def centre(phase: PhaseRegion, target: Coordinates) -> Argument:
    text = (
        "{} is constant along solutions and least at an isolated steady state, so nearby orbits are closed."
    )
    for integral in _integrals(phase, target) if len(phase.states) == 2 else ():
        with suppress(Rejected):
            argument = step(say(text, relation(variable(phase.fresh("V")), "==", integral)), "first integral")
            return concluded(
                argument, kernel.Centre(integral, target), phase, Subject("oscillates", phase.field)
            )
    raise Rejected("a first integral")


def explicit_centre(phase: PhaseRegion) -> Argument:
    """Apply `centre` where each state's growth rate is zero at one level of the other."""
    if len(phase.states) == 2:
        x, y = phase.states
        levels = {x: roots(phase.rate(y), x), y: roots(phase.rate(x), y)}
        point = {name: found[0] if found else NIL for name, found in levels.items()}
        if phase.holds(*(zero(substitute(rate, point)) for rate in phase.field.rates)):
            return centre(phase, point)
    raise Rejected("a first integral")
