"""Keep solutions away from a pole: a total such as N, by which the rates divide, rises where it is small."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from symstab.algebra.atoms import is_linear, tidy
from symstab.algebra.formula import TRUE, Formula, positive
from symstab.algebra.term import NIL, Term, derivative, product, pruned, substitute, total, variable
from symstab.dynamics.argument import Argument, step
from symstab.dynamics.fluxes import Shape, fluxes
from symstab.dynamics.phase_region import PhaseRegion, relation, slope
from symstab.kernel.flows.invariance import state_space
from symstab.kernel.flows.theorems import Floor, Floorable, Floored
from symstab.kernel.hypotheses import Rejected
from symstab.prose import say
from symstab.system.boundary import divisors

_FEW_STATES = 4  # in a total. With more, each inequality would be taken on every face apart
_TEXT = "{} has {}, which is positive where {}. So each solution stays where {}, for some {} > 0."


def away_from_poles(
    phase: PhaseRegion, proof: Callable[[PhaseRegion], Argument], zone: Formula = TRUE
) -> Argument:
    """Give a proof in the whole state space, or else above a floor, where the field is Lipschitz."""
    poles = [
        d
        for d in divisors(phase.field.rates)
        if pruned(substitute(d, dict.fromkeys(phase.signed, NIL))) is NIL
    ]
    is_quicker = any(len(d.variables.intersection(phase.states)) > _FEW_STATES for d in poles)
    for form in poles if poles and (is_quicker or not _is_regular(phase)) else ():
        if phase.varies(form) and is_linear(form, phase.states):
            change = total(
                net * shape.term for shape, net in fluxes(phase.field.along(form), phase.states).items()
            )
            level, name = _level(phase, form, change), phase.fresh("m")
            floor = Floor(form, name, level, fluxes(change, phase.states).get(Shape(), NIL) / 2)
            try:
                inner = floor.above(phase, zone)
            except Rejected:
                continue
            found, letter = proof(inner), variable(inner.fresh("N"))
            text = say(
                _TEXT,
                relation(letter, "==", form),
                relation(
                    slope(letter.value), "==", tidy(change) if is_linear(change, phase.states) else change
                ),
                relation(letter, "<=", level),
                relation(letter, ">=", variable(name)),
                variable(name),
            )
            assert isinstance(found.derivation, Floorable)
            derivation = Floored(floor, found.derivation)
            return replace(step(text, "comparison") + found, derivation=derivation)
    return proof(phase)


def _level(phase: PhaseRegion, form: Term, change: Term) -> Term:
    """Return a value of the form below which its losses should be less than its inflow."""
    inflow, losses = fluxes(change, phase.states).get(Shape(), NIL), dict[Term, None]()
    for shape, net in fluxes(change, phase.states).items():
        weight = product(derivative(form, x) ** k for x, k in shape.monomial.items() if x in form.variables)
        parts = (tidy(-c * own.term / weight) for own, c in fluxes(net, phase.field.parameters).items())
        losses |= dict.fromkeys(part for part in parts if shape.powers and phase.holds(positive(part)))
    return tidy(inflow / (2 * total(losses or [1]) + (0 if is_linear(change, phase.states) else inflow)))


def _is_regular(phase: PhaseRegion) -> bool:
    with suppress(Rejected):
        state_space(phase).require_flow()
        return True
    return False
