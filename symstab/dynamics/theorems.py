"""The statements on whole solutions, each with a derivation that the kernel takes, or else Rejected."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from symstab.algebra import signs
from symstab.algebra.formula import TRUE, Formula, all_of, atoms, negation, nonnegative, smooth, zero
from symstab.algebra.term import NIL, Term, derivative, substitute, total, variable
from symstab.dynamics.argument import BENDIXSON, SMITH_THIEME, Argument, concluded, step
from symstab.dynamics.attraction import compartments, extremes, lyapunov
from symstab.dynamics.attraction.candidates import candidates
from symstab.dynamics.attraction.descent import METHODS, Method
from symstab.dynamics.attraction.narrowing import AVERAGES, EVERY_ORBIT, narrowings
from symstab.dynamics.boundedness import invariance
from symstab.dynamics.boundedness.comparison import Bounds, bounds
from symstab.dynamics.calculus import roots
from symstab.dynamics.cycles import dulac, planar
from symstab.dynamics.persistence.invasion import away_from, persisting
from symstab.dynamics.phase_region import PhaseRegion, relation, slope
from symstab.kernel.flows import bounds as absorption
from symstab.kernel.flows import theorems as kernel
from symstab.kernel.flows.bounds import Bounding, confining, is_bounded
from symstab.kernel.flows.invariance import state_space, walls
from symstab.kernel.flows.narrowing import LaSalle, Recurrent
from symstab.kernel.flows.obstructions import Subject
from symstab.kernel.flows.persistence import members
from symstab.kernel.flows.region import Coordinates
from symstab.kernel.hypotheses import Rejected
from symstab.prose import joined, say

COMPARTMENTS = 4  # from this many states, the general search is slow


@dataclass(frozen=True)
class Attraction:
    """A proof of global stability, and the Lyapunov function that gives it, if one alone does."""

    argument: Argument
    function: Term | None = None


def invariant(phase: PhaseRegion) -> Argument:
    return concluded(
        invariance.state_space(phase), kernel.Invariant(), phase, Subject("invariant", phase.field)
    )


def traps(phase: PhaseRegion, zone: Formula) -> Argument:
    return concluded(
        invariance.trap(phase, zone), kernel.Trapped(), phase, Subject("traps", phase.field, zone)
    )


def _bounds(phase: PhaseRegion, zone: Formula) -> Bounds:
    return Bounds(True, (), step(say("The region is bounded."))) if is_bounded(phase, zone) else bounds(phase)


def bounded(phase: PhaseRegion) -> Argument:
    staying, found = invariance.state_space(phase), _bounds(phase, TRUE)
    return concluded(
        staying + found.argument, kernel.Bounded(found.steps), phase, Subject("bounded", phase.field)
    )


def attractor(phase: PhaseRegion, zone: Formula = TRUE) -> tuple[tuple[Bounding, ...], PhaseRegion]:
    """Return the steps that bound all solutions from a closed zone, and a region with their attractor."""
    if zone == TRUE:
        state_space(phase).require_flow()
    staying = invariance.state_space(phase) if zone == TRUE else invariance.trap(phase, zone)
    found = _bounds(phase, zone)
    text = say("So a compact invariant set attracts all these solutions.")
    return found.steps, absorption.attractor(phase, zone, found.steps).because(
        staying + found.argument + step(text, "", SMITH_THIEME)
    )


def persistent(phase: PhaseRegion) -> Argument:
    bounding, inner = attractor(phase)
    inner = persisting(inner, phase.signed)
    return concluded(
        inner.argument, kernel.Persistent(bounding, inner.trail), phase, Subject("persistent", phase.field)
    )


def ultimately(phase: PhaseRegion, subject: Subject, truth: bool = True) -> Argument:
    """Narrow down the attractor until the bound holds, or fails, wherever its two sides part no further."""
    wall, goal = kernel.margin_of(subject.zone), subject.zone if truth else negation(subject.zone)
    rule, extreme = (kernel.Eventually, "least") if truth else (kernel.Exceeded, "greatest")
    bounding, start = attractor(phase)
    text = "Where {} is {} on the attractor, its derivative {} is zero, and that gives {}."
    for wanted in ([], phase.signed):
        inner = persisting(start, wanted)
        for smaller in narrowings(replace(inner, trail=()), None, EVERY_ORBIT):
            if smaller.shows(goal, zero(phase.field.along(wall))):
                reason = say(text, wall, extreme, smaller.reduced(phase.field.along(wall)), goal)
                theorem = rule(bounding, inner.trail, smaller.trail)
                return concluded(smaller.argument + step(reason, "comparison"), theorem, phase, subject)
    raise Rejected("that {} wherever the derivative of {} is zero", goal, wall)


def _aim(phase: PhaseRegion, target: Coordinates, zone: Formula = TRUE) -> Subject:
    return Subject("globally_stable" if zone == TRUE else "attracts", phase.field, zone, target=target)


def globally_stable(phase: PhaseRegion, target: Coordinates) -> Attraction:
    """Look for a Lyapunov function, and then narrow down the attractor of the positive solutions."""
    if len(phase.states) == 1:
        text = say("{} is positive below the equilibrium and negative above it.", slope(phase.states[0]))
        with suppress(Rejected):
            return Attraction(
                concluded(step(text, "phase line"), kernel.PhaseLine(), phase, _aim(phase, target))
            )
    state_space(phase)
    target = _plain(phase, target)
    if len(phase.signed) == len(phase.states) >= COMPARTMENTS:
        with suppress(Rejected):
            return Attraction(by_compartments(phase, target))
    for function in candidates(phase, target):
        with suppress(Rejected):
            return Attraction(by_level_sets(phase, function, target), function)
    try:
        return Attraction(_on_the_attractor(phase, target, TRUE, _shrunk))
    except Rejected:
        if found := _by_total(phase, target):
            return found
        raise


def at_first_try(phase: PhaseRegion, target: Coordinates) -> Argument:
    """Give one of the usual proofs for a large model, with no further search."""
    if compartments.has_total(phase):
        return by_compartments(phase, target)
    return globally_stable(phase, target).argument


def by_compartments(phase: PhaseRegion, target: Coordinates) -> Argument:
    target = _plain(phase, target)
    absent = [x for x in phase.states if target[x] is NIL]
    if group := compartments.infection_in(phase, absent):
        return _on_the_attractor(
            phase,
            target,
            TRUE,
            lambda inner, _: _shrunk(compartments.eradicated(inner, group, target), target, ""),
        )
    if absent or not compartments.has_total(phase):
        raise Rejected("that this is a compartment model with a total")
    return _on_the_attractor(phase, target, TRUE, compartments.endemic)


def _by_total(phase: PhaseRegion, target: Coordinates) -> Attraction | None:
    """Take the total population for a state, and let the states with inflow take any sign."""
    name, fed = phase.fresh("N"), [x for x in phase.signed if not phase.is_closed([x])]
    if not fed:
        return None
    inner, whole = kernel.with_total(phase, name, fed), members(phase.states)
    centre = {x: target.get(x, total(target.values())) for x in inner.states}
    opening = step(say("Put {} in place of {}.", relation(variable(name), "==", whole), variable(fed[0])))
    for function in candidates(inner, centre):
        with suppress(Rejected):
            descent, bounding, argument = _level_sets(inner, function, centre, METHODS)
            argument = invariance.state_space(phase) + opening + argument
            argument = concluded(
                argument, kernel.LevelSets(descent, bounding, (name, *fed)), phase, _aim(phase, target)
            )
            return Attraction(argument, substitute(function, {name: whole}))
    return None


def by_function(phase: PhaseRegion, function: Term, target: Coordinates, zone: Formula = TRUE) -> Argument:
    """Prove attraction with a given Lyapunov function, on its level sets or else on the attractor."""
    target = dict(_plain(phase, target))
    for x in phase.states:  # the function may hold a coordinate's formula in place of its name
        spellings = (b for b in roots(derivative(function, x), x) if not phase.varies(b))
        target[x] = next((b for b in spellings if phase.holds(zero(b - target[x]))), target[x])

    def descended(inner: PhaseRegion, target: Coordinates) -> PhaseRegion:
        while smaller := extremes.capped(inner, target):
            inner = smaller
        return lyapunov.descent_to(inner, function, target)

    try:
        return by_level_sets(phase, function, target)
    except Rejected as failure:
        with suppress(Rejected):
            return _on_the_attractor(phase, target, zone, descended)
        raise failure


def by_level_sets(
    phase: PhaseRegion, function: Term, target: Coordinates, methods: Sequence[Method] = METHODS
) -> Argument:
    descent, bounding, argument = _level_sets(phase, function, target, methods)
    return concluded(argument, kernel.LevelSets(descent, bounding, ()), phase, _aim(phase, target))


def _level_sets(
    phase: PhaseRegion, function: Term, target: Coordinates, methods: Sequence[Method]
) -> tuple[LaSalle, tuple[Bounding, ...], Argument]:
    name = variable(phase.fresh("V"))
    try:
        held, repelled = confining(phase, function)
    except Rejected as failure:
        raise Rejected(failure.what, name, *failure.values[1:]) from None
    state_space(phase).require_flow(repelled)
    if any(target[x] is NIL for x in repelled):
        raise Rejected("that {} is finite at the equilibrium", name)
    bounding, start = (
        ((), phase.because(invariance.state_space(phase)))
        if len(held) == len(phase.states)
        else attractor(phase)
    )
    found = lyapunov.descent_to(start.where_positive(repelled), function, target, methods)
    text = say(
        "The level sets of {} are closed, and bound {}. So the equilibrium is stable and attracts every "
        "positive solution.",
        name,
        joined(map(variable, held), ", "),
    )
    return found.trail[-1], bounding, found.argument + step(text)


def attracts(phase: PhaseRegion, target: Coordinates, zone: Formula) -> Argument:
    """Show that the target attracts all positive solutions, or that the zone traps and is attracted."""
    try:
        return globally_stable(phase, target).argument
    except Rejected as failure:
        try:
            attractor(phase, all_of(map(nonnegative, walls(zone))))
        except Rejected:
            raise failure from None
    return _on_the_attractor(phase, _plain(phase, target), zone, _shrunk)


def _on_the_attractor(
    phase: PhaseRegion,
    target: Coordinates,
    zone: Formula,
    narrow: Callable[[PhaseRegion, Coordinates], PhaseRegion],
) -> Argument:
    bounding, inner = attractor(phase, all_of(map(nonnegative, walls(zone))))
    for atom in atoms(zone):
        if not atom.allowed & signs.ZERO and phase.varies(atom.term):
            inner = away_from(inner, *walls(atom)) or inner
    inner = persisting(inner, [x for x in phase.signed if target[x] is not NIL])
    last = narrow(replace(inner, trail=()), target)
    text = say(
        "The attractor of these solutions is therefore the equilibrium alone, and an attractor is stable."
    )
    argument = last.argument + step(text, "", SMITH_THIEME)
    theorem = kernel.PointAttractor(zone != TRUE, bounding, inner.trail, last.trail)
    return concluded(argument, theorem, phase, _aim(phase, target, zone))


def _shrunk(
    phase: PhaseRegion, target: Coordinates, opening: str = "Take the attractor of these solutions."
) -> PhaseRegion:
    for smaller in narrowings(phase.because(step(say(opening))) if opening else phase, target, EVERY_ORBIT):
        if lyapunov.at_target(smaller, target):
            return smaller
    unsettled = smaller.free or list(phase.states)
    if mortal := [x for x in unsettled if target[x] is NIL and x in phase.signed]:
        raise Rejected(
            "that {} dies out, by comparison, time averages or a Lyapunov function", variable(mortal[0])
        )
    raise Rejected(
        "a Lyapunov function or a Dulac multiplier for ({})", joined(map(variable, unsettled), ", ")
    )


def _plain(phase: PhaseRegion, target: Coordinates) -> Coordinates:
    """Put zero for each coordinate of either sign that must be zero."""
    return {
        x: NIL if x not in phase.signed and phase.holds(zero(value)) else value for x, value in target.items()
    }


def no_cycles(phase: PhaseRegion, centre: Coordinates | None = None) -> Argument:
    """Narrow down a periodic orbit in the interior, until it is a point or lies where Dulac excludes it."""
    interior = phase.where_positive(phase.free)
    regular = smooth(map(interior.on_face, phase.field.rates), phase.free, corners=True)
    interior.require(regular, "that the field is Lipschitz in the interior")
    place = say(" of the face {}", all_of(zero(variable(x)) for x in phase.absent)) if phase.absent else ""
    opening = step(say("Suppose that a periodic orbit lies in the interior{}.", place))
    rules = (lambda smaller, _: planar.recurrent(smaller, centre), *AVERAGES)
    for smaller in narrowings(interior, None, rules):
        if smaller.shows(all_of(map(zero, phase.field.rates))):
            argument = (
                opening
                + smaller.argument
                + step(say("So every state is constant on it, and it is no cycle."))
            )
            return concluded(
                argument, kernel.NoCycleWithin(smaller.trail), phase, Subject("no_cycles", phase.field)
            )
    if len(smaller.free) == 2:
        raise Rejected("a Dulac multiplier for ({}, {})", *map(variable, smaller.free))
    raise Rejected("that a periodic orbit would lie in a plane, where the Bendixson-Dulac criterion applies")


def by_multiplier(phase: PhaseRegion, multiplier: Term) -> Argument:
    """Apply a given Dulac multiplier: in the whole interior, or else below the caps on a cycle."""
    plane = phase.interior
    while True:
        try:
            how, argument = dulac.by_multiplier(plane, phase.states, multiplier)
        except Rejected:
            if (smaller := extremes.capped(plane, None)) is None:
                raise
            plane = smaller
        else:
            steps, subject = plane.by(Recurrent(phase.states, how)).trail, Subject("no_cycles", phase.field)
            return concluded(plane.argument + argument, kernel.NoCycleWithin(steps), phase, subject)


def no_cycles_at_all(phase: PhaseRegion) -> Argument:
    """Exclude periodic orbits on every face."""
    state_space(phase).require_flow()
    each = [no_cycles(face) for face in kernel.cycle_faces(phase)]
    argument = sum(each, invariance.state_space(phase)) + step(say("No cycle lies on a line."))
    faces = tuple(own.derivation for own in each if isinstance(own.derivation, kernel.NoCycleWithin))
    return concluded(argument, kernel.NoCycleAnywhere(faces), phase, Subject("oscillates", phase.field))


def oscillates(phase: PhaseRegion) -> Argument:
    if len(phase.states) != 2:
        raise Rejected("a periodic orbit: the Poincaré-Bendixson theorem needs two states")
    bounding, inner = attractor(phase)
    inner = persisting(inner, phase.signed)
    text = say(
        "At every interior steady state the Jacobian has positive trace and determinant, so no other "
        "solution tends to one. By the Poincaré-Bendixson theorem each of them tends to a periodic orbit."
    )
    argument = inner.argument + step(text, "Poincaré-Bendixson", BENDIXSON)
    return concluded(
        argument, kernel.AroundSources(bounding, inner.trail), phase, Subject("oscillates", phase.field)
    )
