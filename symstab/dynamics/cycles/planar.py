"""The Poincaré-Bendixson theorem: in the plane, a compact limit set without a steady state is a cycle."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import reduce
from itertools import combinations

from symstab.algebra.formula import TRUE, all_of, positive, zero
from symstab.algebra.term import variable
from symstab.dynamics.argument import BENDIXSON, Argument, step
from symstab.dynamics.cycles import dulac
from symstab.dynamics.phase_region import PhaseRegion, tuple_of
from symstab.kernel.flows.narrowing import AtRest, Recurrent
from symstab.kernel.flows.planar import NoCycle, linearised, sink
from symstab.kernel.flows.region import Coordinates
from symstab.kernel.hypotheses import Rejected
from symstab.prose import Prose, say


def closed_subsystems(phase: PhaseRegion) -> Iterator[tuple[str, ...]]:
    """Yield each single state, and each pair, whose rates depend on no other free state."""
    needs = {x: phase.reduced(phase.rate(x)).variables.intersection(phase.free) for x in phase.free}
    for size in (1, 2):
        for group in combinations(phase.free, size):
            if all(needs[x] <= set(group) for x in group):
                yield group


def at_rest(phase: PhaseRegion, target: Coordinates | None) -> PhaseRegion | None:
    """Show that a compact invariant set holds only steady states of one or two states.

    Without cycles, every α-limit set holds a steady state; and no other orbit comes from a sink.
    """
    for group in closed_subsystems(phase):
        steady = phase.steady(group)
        if phase.quickly.shows(steady):
            continue
        is_only = target and phase.shows(all_of(zero(variable(x) - target[x]) for x in group), steady)
        point = {x: target[x] for x in group} if target and is_only else {}
        there = reduce(lambda smaller, x: smaller.pinning(x, point[x]), point, phase)
        is_sink = there.shows(sink(linearised(phase, group)), TRUE if point else steady)
        if is_sink and (acyclic := _acyclic(phase, group, target)):
            text = say(
                "Each steady state of {} there is a sink, so no other orbit comes from one. Hence{} "
                "there is nothing but steady states.",
                tuple_of(map(variable, group)),
                ", by the Poincaré-Bendixson theorem," if len(group) == 2 else "",
            )
            return phase.by(AtRest(group, acyclic[0], point or None)).because(
                acyclic[1] + _resting(group, text)
            )
    return None


def recurrent(phase: PhaseRegion, target: Coordinates | None) -> PhaseRegion | None:
    """Narrow to where invariant measures live: without cycles, only steady states recur in the plane."""
    for group in closed_subsystems(phase):
        if not phase.quickly.shows(phase.steady(group)) and (acyclic := _acyclic(phase, group, target)):
            text = say("Only the steady states of {} recur there.", tuple_of(map(variable, group)))
            return phase.by(Recurrent(group, acyclic[0])).because(acyclic[1] + _resting(group, text))
    return None


def _acyclic(
    phase: PhaseRegion, group: Sequence[str], target: Coordinates | None
) -> tuple[NoCycle | None, Argument] | None:
    """A state that is positive stays so, and no cycle lies in a line: so a cycle avoids the axes."""
    if len(group) == 1:
        return None, Argument()
    interior = [target] if target and phase.holds(all_of(positive(target[x]) for x in group)) else []
    with suppress(Rejected):
        return dulac.no_cycles(phase, group, interior)
    return None


def _resting(group: Sequence[str], text: Prose) -> Argument:
    return step(text, "Poincaré-Bendixson", BENDIXSON) if len(group) == 2 else step(text, "comparison")
