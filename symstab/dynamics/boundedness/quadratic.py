"""Boundedness where states take either sign: a sum of squares, or an energy, that falls when it is large."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from symstab.algebra.atoms import tidy
from symstab.algebra.formula import positive
from symstab.algebra.term import Term, pruned, total, variable
from symstab.dynamics.argument import Argument, step
from symstab.dynamics.attraction.candidates import energies
from symstab.dynamics.calculus import cancelling
from symstab.dynamics.fluxes import fluxes, stoichiometry
from symstab.dynamics.phase_region import PhaseRegion, relation, slope
from symstab.kernel.flows.bounds import Barred, Bounding, Dominated, Monotone, Piece, bounds
from symstab.kernel.hypotheses import Rejected
from symstab.prose import say


def by_squares(phase: PhaseRegion, name: str) -> tuple[Bounding, Argument]:
    """Bound all states by one step of the kernel, whose new constant has this name."""
    forms, letter = list(_forms(phase)), variable(phase.fresh("W"))
    large = 1 + total(variable(name) ** 2 for name in phase.field.parameters)

    taken: Bounding

    def is_taken(taken: Bounding) -> bool:
        with suppress(Rejected):
            bounds(phase, [taken])
            return True
        return False

    for form in forms:
        change = phase.field.along(form)
        parts = fluxes(change, phase.states)
        pieces = tuple(
            Piece(c * s.term, c, *next(iter(s.monomial.items()), ("", 0))) for s, c in parts.items()
        )
        is_apart = not any(shape.others or len(shape.powers) > 1 for shape in parts)
        if is_apart and is_taken(taken := Dominated(form, name, pieces)):
            where = say("tends to −∞ far from the origin")
        elif is_taken(taken := Barred(form, name, large, change)):
            where = say("is negative where {}", relation(letter, ">", large))
        else:
            continue
        text = say(
            "{} has {}, which {}. So some level set of {} absorbs all solutions.",
            relation(letter, "==", form),
            relation(slope(letter.value), "==", total(tidy(c) * s.term for s, c in parts.items())),
            where,
            letter,
        )
        return taken, step(text, "comparison")
    for form in (*forms, *energies(phase)):
        if is_taken(taken := Monotone(form, name)):
            return taken, step(say("{} never grows, and its level sets are bounded.", form), "comparison")
    raise Rejected("a sum of squares of the states that falls when it is large")


def _forms(phase: PhaseRegion) -> Iterator[Term]:
    """Yield sums of squares, without and with shifts, whose weights cancel mixed terms of the derivative."""
    points = [variable(x) for x in phase.states]
    basis, size = [*(x**2 for x in points), *points], len(points)
    table = stoichiometry([phase.field.along(term) for term in basis], phase.states)
    mixed = [table[s] for s in sorted(table, key=lambda s: -s.degree) if len(s.powers) > 1]
    for length in (size, 2 * size):
        weights = cancelling([row[:length] for row in mixed], length, range(size))
        if phase.holds(*map(positive, weights[:size])):
            yield pruned(total(weight * term for weight, term in zip(weights, basis, strict=False)))
    yield total(basis[:size])
