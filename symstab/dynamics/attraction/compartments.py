"""The two usual proofs for a compartment model, tried before any general search.

An infection dies out by comparison, with the left Perron vector as weights (Shuai and van den Driessche,
2013). An endemic state attracts by Volterra terms, whose weights cancel along the flow graph (Guo, Li and
Shuai, 2008).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from symstab.algebra.atoms import fraction, is_linear, tidy
from symstab.algebra.display.compact import length
from symstab.algebra.formula import nonnegative, positive, zero
from symstab.algebra.term import (
    NIL,
    ONE,
    Term,
    derivative,
    function,
    product,
    pruned,
    substitute,
    total,
    variable,
)
from symstab.dynamics.argument import GUO_LI_SHUAI, LASALLE, SHUAI, step
from symstab.dynamics.attraction import extremes, lyapunov
from symstab.dynamics.attraction.descent import by_means
from symstab.dynamics.calculus import cancelling, combination
from symstab.dynamics.fluxes import Shape, falling_weights, fluxes, stoichiometry
from symstab.dynamics.phase_region import PhaseRegion, relation, slope
from symstab.kernel.flows.narrowing import BoundedGain, Constant, Falling, LaSalle, stationary
from symstab.kernel.flows.persistence import invasion_matrix, members
from symstab.kernel.flows.region import Coordinates
from symstab.kernel.hypotheses import Rejected, require
from symstab.prose import say
from symstab.system.boundary import divisors

_MOST_CAPS = 4


def infection_in(phase: PhaseRegion, among: Sequence[str]) -> list[str]:
    """Return those of some states that lie on a cycle of mutual increase, where all of them are rare."""
    face = phase.without(among)
    feeds = {
        y: {x for x in among if x != y and face.reduced(derivative(phase.rate(x), y)) is not NIL}
        for y in among
    }
    for _ in among:
        feeds = {y: reached.union(*(feeds[x] for x in reached)) for y, reached in feeds.items()}
    cyclic = {x for x in among if x in feeds[x]}
    return [x for x in among if x in cyclic or feeds[x] & cyclic]


def eradicated(phase: PhaseRegion, group: list[str], target: Coordinates) -> PhaseRegion:
    """Show that a group is absent from the attractor: at once, or below some caps. Raises Rejected if not."""
    for _ in range(_MOST_CAPS + 1):
        for weights, parts in _comparisons(phase, group, target):
            with suppress(Rejected):
                return _by_comparison(phase, dict(zip(group, weights, strict=True)), parts)
        if (smaller := extremes.capped(phase, None)) is None:
            break
        phase = smaller
    raise Rejected("that {} dies out, by comparison", members(group))


def thresholds(phase: PhaseRegion, group: list[str], target: Coordinates) -> Iterator[list[Term]]:
    """For each way to compare, yield the numbers that it needs below 1: the most gain over the loss."""
    for _ in range(_MOST_CAPS + 1):
        for _, parts in _comparisons(phase, group, target):
            gains = [part for part in parts if isinstance(part, BoundedGain) and part.loss is not NIL]
            numbers = [tidy(part.gain * part.most / part.loss) for part in gains]
            yield [number for number in dict.fromkeys(numbers) if number is not ONE]
        if (smaller := extremes.capped(phase, None)) is None:
            break
        phase = smaller


def _comparisons(
    phase: PhaseRegion, group: list[str], target: Coordinates
) -> Iterator[tuple[list[Term], list[Falling | BoundedGain]]]:
    """Weigh the group where the infection may do best: at the target, at the caps, or in one class alone."""
    face = phase.without(group)
    matrix = [list(map(face.reduced, row)) for row in invasion_matrix(face, group)]
    order = sorted(range(len(group)), key=lambda j: any(face.varies(row[j]) for row in matrix))
    alone = [{y: ONE if y == x else NIL for y in face.free} for x in face.free if divisors(phase.field.rates)]
    capped = {x: phase.ceilings.get(x, NIL) if target[x] is not NIL else NIL for x in face.free}
    tried = []
    for point in (*alone[:1], capped, {x: target[x] for x in face.free}, *alone[1:]):
        there = [[tidy(substitute(row[j], point)) for row in matrix] for j in order]
        if there not in tried and all(fraction(entry)[1] is not NIL for row in there for entry in row):
            tried.append(there)
            columns = [[tidy(substitute(row[j], point)) for row in matrix] for j in range(len(group))]
            for weights in (
                *_by_force(face, matrix, columns),
                cancelling(there, len(group), range(len(group))),
            ):
                place = {**point, **dict.fromkeys(group, NIL)}
                if parts := _by_cause(phase, dict(zip(group, weights, strict=True)), place):
                    yield weights, parts
    if weights := falling_weights([phase.rate(x) for x in group], phase.states):
        yield (
            weights,
            [Falling(phase.field.along(combination(dict(zip(group, weights, strict=True)))))],
        )


def _by_force(face: PhaseRegion, matrix: list[list[Term]], columns: list[list[Term]]) -> Iterator[list[Term]]:
    """Where several states share one force of infection c·x, yield the weights c·V⁻¹."""
    size = len(matrix)
    flows = [[fluxes(row[j], face.states).get(Shape(), NIL) for row in matrix] for j in range(size)]
    new = [[tidy(columns[j][i] - flows[j][i]) for j in range(size)] for i in range(size)]
    force = next((row for row in new if sum(entry is not NIL for entry in row) > 1), None)
    if force and len({tuple(entry is NIL for entry in row) for row in new} - {(True,) * size}) == 1:
        unit = min((entry for entry in force if entry is not NIL), key=length)
        rows = [[*flow, tidy(entry / unit)] for flow, entry in zip(flows, force, strict=True)]
        *weights, scale = cancelling(rows, size + 1, range(size + 1))
        if scale is not NIL:
            yield [tidy(weight / scale) for weight in weights]


def _by_cause(
    phase: PhaseRegion, weights: dict[str, Term], point: Coordinates
) -> list[Falling | BoundedGain]:
    """Split the derivative of the weighted sum by the state that causes each term."""
    gains, losses, rest = dict.fromkeys(weights, NIL), dict.fromkeys(weights, NIL), NIL
    for shape, net in fluxes(phase.field.along(combination(weights)), phase.states).items():
        causes = [x for x in weights for _ in range(shape.monomial.get(x, 0))]
        if len(causes) != 1:
            rest += net * shape.term
        elif len(shape.powers) == 1:
            losses[causes[0]] -= net
        else:
            gains[causes[0]] += net * shape.term / variable(causes[0])
    parts: list[Falling | BoundedGain] = [Falling(rest)] if rest is not NIL else []
    for x, gain in gains.items():
        above, below = (part.args if part.op == "mul" else (part,) for part in fraction(gain))
        share = product(f for f in above if phase.varies(f)) / product(f for f in below if phase.varies(f))
        if gain is NIL:
            parts += [Falling(-tidy(losses[x]) * variable(x))] if tidy(losses[x]) is not NIL else []
        elif phase.doubts(nonnegative((most := tidy(pruned(substitute(share, point)))) - share)):
            return []
        else:
            parts.append(BoundedGain(variable(x), tidy(gain / share), share, most, tidy(losses[x])))
    return parts


def _by_comparison(
    phase: PhaseRegion, weights: dict[str, Term], parts: list[Falling | BoundedGain]
) -> PhaseRegion:
    require(phase.holds(*map(positive, weights.values())), "positive weights")
    form, group = combination(weights), list(weights)
    rest = _emptied(stationary(phase.anew(), form, parts), group)
    shown = [p.cause * (p.gain * p.share - p.loss) if isinstance(p, BoundedGain) else p.term for p in parts]
    text = say(
        "There {} has {}. No term of this is positive, and it stays zero only if {}. "
        "So these states are absent.",
        relation(variable(phase.fresh("L")), "==", form),
        relation(slope(phase.fresh("L")), "==", total(shown)),
        zero(members(group)),
    )
    return phase.by(LaSalle(form, tuple(parts), rest.trail, tuple(group))).because(
        step(text, "Lyapunov-LaSalle", LASALLE, SHUAI)
    )


def _emptied(phase: PhaseRegion, group: list[str]) -> PhaseRegion:
    """Pin the group at zero, one state after another, by the cheap arguments first."""
    for quickly in (True, False):
        while smaller := next(
            filter(
                None,
                (phase.trying(Constant({x: ONE}, NIL, x), quickly) for x in group if x in phase.free),
            ),
            None,
        ):
            phase = smaller
    phase.require(zero(members(group)))
    return phase


def has_total(phase: PhaseRegion) -> bool:
    """Say whether some rate divides by a sum of all the states."""
    return any(
        is_linear(d, phase.states) and d.variables >= {*phase.states} for d in divisors(phase.field.rates)
    )


def has_steady_totals(phase: PhaseRegion) -> bool:
    """Say whether each sum that the rates divide by has a rate of its own, as without deaths from disease."""
    sums = [d for d in divisors(phase.field.rates) if len(d.variables.intersection(phase.states)) > 1]
    return all(
        len(
            {
                tidy(derivative(phase.field.along(d), x) / derivative(d, x))
                for x in d.variables & {*phase.states}
            }
        )
        == 1
        for d in sums
    )


def endemic(phase: PhaseRegion, target: Coordinates) -> PhaseRegion:
    """Show that the attractor is the target, once a total that the rates divide by is constant on it."""
    if any(phase.varies(below) for below in divisors(phase.field.rates)):
        phase = extremes.conserved(phase, target) or phase
    rates = {x: phase.reduced(phase.rate(x)) for x in phase.free}
    core = [x for x in rates if any(x in rate.variables for y, rate in rates.items() if y != x)]
    table = stoichiometry([(1 - target[x] / variable(x)) * rates[x] for x in core], phase.states)
    plain = [shape for shape in table if shape.powers and min(shape.monomial.values(), default=0) >= 0]
    joint = [table[shape] for shape in plain if len(shape.powers) > 1]
    single = [table[shape] for x in reversed(core) for shape in plain if shape.powers == ((variable(x), 1),)]
    weights = cancelling([*joint, *single], len(core), range(len(core)))
    require(phase.holds(*map(positive, weights)), "positive weights for the Volterra terms")
    wells = (variable(x) - target[x] - target[x] * function("log", variable(x) / target[x]) for x in core)
    found = lyapunov.descent_to(
        phase, total(w * well for w, well in zip(weights, wells, strict=True)), target, [by_means]
    )
    return found.because(step(say("These weights cancel the terms along the flow graph."), "", GUO_LI_SHUAI))
