"""Narrow down a compact invariant set: where a function is greatest or least on it, its derivative is zero.

This is the comparison argument without its epsilons. Each rule takes a region that holds the set,
and returns a smaller one that does, or None.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from symstab.algebra.atoms import tidy
from symstab.algebra.formula import FALSE, any_of, conjuncts, nonnegative, nonpositive, positive, zero
from symstab.algebra.term import NIL, ONE, Term, substitute, total, variable
from symstab.dynamics.argument import step
from symstab.dynamics.calculus import cancelling, combination, roots
from symstab.dynamics.fluxes import fluxes, stoichiometry
from symstab.dynamics.phase_region import PhaseRegion, relation
from symstab.kernel.flows.narrowing import Cap, Constant, Pin
from symstab.kernel.flows.region import Coordinates
from symstab.prose import say


def pinned(phase: PhaseRegion, target: Coordinates | None) -> PhaseRegion | None:
    """Find a state whose rate is zero at one value only."""
    for x in phase.free:
        rate = phase.rate(x)
        values = [target[x]] if target else [b for b in roots(phase.reduced(rate), x) if not phase.varies(b)]
        if not target and x in phase.signed and x not in phase.positive:
            values.insert(0, NIL)
        for value in values:
            if smaller := phase.trying(Constant({x: ONE}, value, x), quickly=not target):
                settled = relation(variable(x), "==", value)
                text = say(
                    "At the extremes of {} there, its rate is zero. This forces {}.", variable(x), settled
                )
                return smaller.because(step(text, "comparison"))
    return None


def settled(phase: PhaseRegion, target: Coordinates | None) -> PhaseRegion:
    """Pin as many states as can be."""
    while smaller := pinned(phase, target):
        phase = smaller
    return phase


def pinned_at(phase: PhaseRegion, point: Coordinates) -> PhaseRegion:
    """Pin the states that are still free, where the region leaves them no choice. Raises Rejected if not."""
    for x in (x for x in phase.free if x in point):
        phase = phase.by(Pin(x, point[x]))
    return phase


def capped(phase: PhaseRegion, _: Coordinates | None) -> PhaseRegion | None:
    """Find a state, or a sum of states, that cannot be constant above some level."""
    singles = [{x: ONE} for x in phase.free if x in phase.signed]
    for weights in (*singles, *_totals(phase)):
        form = combination(weights)
        for level in _levels(phase, weights):
            floored = not phase.quickly.holds(nonnegative(level))
            bound = any_of([nonpositive(form - level), nonpositive(form) if floored else FALSE])
            if bound in conjuncts(phase.conditions) or phase.quickly.shows(bound):
                break
            if smaller := phase.trying(Cap(weights, level, floored), quickly=True):
                shown = any_of([nonpositive(form - level), zero(form) if floored else FALSE])
                text = say("There {} cannot have a maximum above {}, so {}.", form, level, shown)
                ceilings = {x: tidy(level / w) for x, w in weights.items()} | dict(phase.ceilings)
                return replace(smaller, ceilings=ceilings).because(step(text, "comparison"))
    return None


def conserved(phase: PhaseRegion, _: Coordinates | None) -> PhaseRegion | None:
    """Find a sum of states that tends to a constant, and use it to drop one of them."""
    for weights in _totals(phase):
        form = combination(weights)
        x = next((x for x in reversed(weights) if not phase.is_closed([x])), next(iter(weights)))
        for level in _levels(phase, weights):
            if smaller := phase.trying(Constant(weights, level, x), quickly=True):
                text = say(
                    "At the extremes of {} there, its rate is zero. This forces {}, which fixes {}.",
                    form,
                    relation(form, "==", level),
                    variable(x),
                )
                return smaller.because(step(text, "comparison"))
    return None


def _change(phase: PhaseRegion, weights: dict[str, Term]) -> Term:
    return total(weight * phase.rate(x) for x, weight in weights.items())


def _totals(phase: PhaseRegion) -> Iterator[dict[str, Term]]:
    """Yield sums over states that pass fluxes to each other: plain, and weighted so that those cancel."""
    states = [x for x in phase.free if x in phase.signed]
    fixed = {x: value for x, value in phase.pins.items() if value is NIL or not phase.varies(value)}
    table = stoichiometry([substitute(phase.rate(x), fixed) for x in states], phase.states)
    groups: list[set[int]] = []
    for shape in sorted(table, key=lambda shape: -shape.degree):
        linked = {i for i, coefficient in enumerate(table[shape]) if coefficient is not NIL}
        if len(linked) > 1 and shape.powers:
            groups.append(linked.union(*(group for group in groups if group & linked)))
    seen: list[dict[str, Term]] = []
    for group in map(sorted, groups):
        rows = [[row[i] for i in group] for shape, row in table.items() if len(shape.powers) > 1]
        for weights in ([ONE] * len(group), cancelling(rows, len(group), range(len(group)))):
            named = {states[i]: weight for i, weight in zip(group, weights, strict=True)}
            if named not in seen and all(phase.quickly.holds(positive(weight)) for weight in weights):
                seen.append(named)
                yield named


def _levels(phase: PhaseRegion, weights: dict[str, Term]) -> list[Term]:
    """Return the levels at which a sum stops growing when it is all in one state, lowest first as a rule."""
    x = next(iter(weights))
    others = [y for y in phase.free if y != x and y in phase.signed]
    change = _change(phase, weights)
    high = {y: phase.ceilings[y] for y in others if y in phase.ceilings and y not in weights}
    alone = [phase.without(others).reduced(change)]
    alone.append(phase.without(y for y in others if y not in high).reduced(substitute(change, high)))
    if len(weights) > 1:
        alone.append(_without_losses(alone[0], x))
    return list(
        dict.fromkeys(tidy(weights[x] * b) for f in alone for b in roots(f, x) if not phase.varies(b))
    )


def _without_losses(rate: Term, state: str) -> Term:
    """Drop the negative terms of first degree in a state, such as deaths and harvests."""
    parts = fluxes(rate, tuple(sorted(rate.variables)))
    return total(c * s.term for s, c in parts.items() if s.monomial.get(state) != 1 or c.value > 0)
