"""Find a Lyapunov function, and the steps by which the kernel applies LaSalle's principle to it."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from symstab.algebra.formula import all_of, smooth, zero
from symstab.algebra.term import Term, derivative, variable
from symstab.dynamics.argument import LASALLE, step
from symstab.dynamics.attraction.candidates import as_written, candidates
from symstab.dynamics.attraction.descent import METHODS, Method
from symstab.dynamics.attraction.extremes import pinned_at, settled
from symstab.dynamics.phase_region import PhaseRegion, relation, slope
from symstab.kernel.flows.narrowing import LaSalle, stationary
from symstab.kernel.flows.region import Coordinates
from symstab.kernel.hypotheses import Rejected
from symstab.prose import say


def at_target(phase: PhaseRegion, target: Coordinates) -> bool:
    return phase.shows(all_of(zero(variable(x) - target[x]) for x in phase.states))


def descent_to(
    phase: PhaseRegion, function: Term, target: Coordinates, methods: Sequence[Method] = METHODS
) -> PhaseRegion:
    """Show that the only compact invariant set in the region is the target."""
    name, moving = phase.fresh("V"), [x for x in phase.states if x in function.variables]
    phase.require(
        smooth([function], phase.states), "that {} is smooth wherever solutions can tend", variable(name)
    )
    parts = {x: derivative(function, x) * as_written(phase, x) for x in moving}
    failures = []
    for method in methods:
        try:
            steps, argument = method(phase, parts, target)
            still = stationary(phase.anew(), function, steps)
        except Rejected as failure:
            failures.append(failure)
            continue
        if not at_target(rest := settled(still, target), target):
            raise Rejected("that the equilibrium is the only whole orbit on which {}", zero(slope(name)))
        text = say(
            "The equilibrium is the only whole bounded orbit on which {} (LaSalle's principle).",
            zero(slope(name)),
        )
        argument = step(say("Let {}.", relation(variable(name), "==", function))) + argument
        smaller = phase.by(LaSalle(function, tuple(steps), pinned_at(rest, target).trail, phase.states))
        return smaller.because(argument + step(text, "Lyapunov-LaSalle", LASALLE))
    raise failures[-1]


def descended(phase: PhaseRegion, target: Coordinates | None) -> PhaseRegion | None:
    """Find a Lyapunov function in the free states."""
    if target and len(phase.free) > 1:
        for function in candidates(phase, target):
            with suppress(Rejected):
                return descent_to(phase, function, target)
    return None
