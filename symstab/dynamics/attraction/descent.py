"""Ways to show that a function V never grows along solutions, and to say where it is constant.

Each takes the terms ∂V/∂x·x′ of the derivative, and splits their sum into parts for the kernel.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TypeAlias

from symstab.algebra import hurwitz
from symstab.algebra.atoms import fraction, tidy
from symstab.algebra.display.compact import length
from symstab.algebra.formula import all_of, nonnegative, nonpositive, positive, zero
from symstab.algebra.term import NIL, Term, pruned, replacer, substitute, total, variable
from symstab.dynamics.argument import Argument, step
from symstab.dynamics.fluxes import fluxes
from symstab.dynamics.phase_region import PhaseRegion, relation, slope
from symstab.kernel.flows.bounds import leading_minors
from symstab.kernel.flows.narrowing import Definite, Falling, Means, Summand, Vanishing
from symstab.kernel.flows.region import Coordinates
from symstab.kernel.hypotheses import Rejected
from symstab.prose import Prose, joined, say

_MAX_PIECES = 12
_SHOWN = 120  # symbols of a minor

Parts: TypeAlias = Mapping[str, Term]
Descent: TypeAlias = tuple[list[Summand], Argument]
Method: TypeAlias = Callable[[PhaseRegion, Parts, Coordinates], Descent]


def by_quadratic_form(phase: PhaseRegion, parts: Parts, target: Coordinates) -> Descent:
    """Write V′ as a quadratic form in x − x*, whose matrix may vary, and use Sylvester's criterion."""
    gaps = {x: variable(x) - target[x] for x in parts}
    rates = {x: tidy(part / gaps[x]) for x, part in parts.items()}
    if any(
        rate.variables.intersection(phase.states) - set(parts) or not rate.rational for rate in rates.values()
    ):
        raise Rejected("that {} is a quadratic form", slope(phase.fresh("V")))
    rows, constants = zip(
        *(_divided_differences(rates[x], x, list(parts), target) for x in parts), strict=True
    )
    linear = [constant * gap for constant, gap in zip(constants, gaps.values(), strict=True)]
    steps: list[Summand] = [
        (Vanishing if phase.quickly.shows(zero(term)) else Falling)(term) for term in linear
    ]
    linear = [each.term for each in steps if isinstance(each, Falling)]
    names, size = list(parts), range(len(parts))
    matrix = [
        [tidy(-(a[y] + b[x]) / 2) for y, b in zip(names, rows, strict=True)]
        for x, a in zip(names, rows, strict=True)
    ]
    form = {
        (i, j): -(1 + (i != j)) * matrix[i][j] * gaps[names[i]] * gaps[names[j]]
        for i in size
        for j in range(i + 1)
    }
    for i, j in [place for place in form if phase.quickly.shows(zero(matrix[place[0]][place[1]]))]:
        steps.append(Vanishing(form.pop((i, j))))
        matrix[i][j] = matrix[j][i] = NIL
    minors: list[Term] = []
    for block in hurwitz.irreducible_blocks(matrix):
        own, moving = hurwitz.submatrix(matrix, block), [gaps[names[i]] for i in block]
        steps.append(
            Definite(tuple(map(tuple, own)), tuple(moving))
            if len(block) > 1
            else Falling(-own[0][0], moving[0])
        )
        minors += leading_minors(own) if len(block) > 1 else []
    why = say(", by Sylvester's criterion: {}", _positive(minors)) if minors else ""
    text = "Then {} comes to {}, which is never positive{}."
    return steps, step(say(text, slope(phase.fresh("V")), total([*form.values(), *linear]), why))


def _positive(minors: list[Term]) -> Prose:
    if max(map(length, minors)) <= 3 * _SHOWN and max(length(tidy(minor)) for minor in minors) <= _SHOWN:
        return joined((relation(tidy(minor), ">") for minor in minors), ", ")
    return say("the matrix of its negative has positive leading minors")


def _divided_differences(
    rate: Term, own: str, states: list[str], target: Coordinates
) -> tuple[dict[str, Term], Term]:
    """Return a and c with rate = c + Σ a[y]·(y − y*), moving the state's own coordinate last."""
    found = {}
    for y in sorted(states, key=own.__eq__):
        moved = substitute(rate, {y: target[y]})
        found[y], rate = tidy((rate - moved) / (variable(y) - target[y])), moved
    return found, tidy(rate)


def by_means(phase: PhaseRegion, parts: Parts, target: Coordinates) -> Descent:
    """Use m ≥ 1 + log m, which is the AM-GM inequality, on each negative flux m in several states.

    The logarithms split state by state, and log u lies between 1 − 1/u and u − 1.
    """
    at, split = replacer(target), fluxes(total(parts.values()), phase.states)
    own: dict[str, list[Term]] = {}
    logs: dict[Term, Term] = {}
    steps, rows = list[Summand](), []
    for shape, coefficient in split.items():
        states, moved = sorted(shape.term.variables.intersection(phase.states)), shape.term - at(shape.term)
        if phase.holds(zero(coefficient)):
            steps.append(Vanishing(coefficient * moved))
        elif len(states) == 1:
            own.setdefault(states[0], []).append(coefficient * moved)
        elif states:
            phase.require(nonpositive(coefficient))
            rows.append((-coefficient * at(shape.term), dict(shape.powers)))
            for base, exponent in shape.powers:
                logs[base] = logs.get(base, NIL) + coefficient * at(shape.term) * exponent
    for base, weight in logs.items():
        state, *others = sorted(base.variables.intersection(phase.states))
        if others or not phase.shows(all_of([positive(base), positive(at(base))])):
            raise Rejected("that {} is a positive function of one state", base)
        if not phase.holds(zero(weight)):
            side = 1 if phase.holds(nonnegative(weight)) else -1
            phase.require(nonnegative(side * weight))
            rows.append((side * weight, {base: side}))
            own.setdefault(state, []).append(side * weight * ((base / at(base)) ** side - 1))
    table = tuple((weight, tuple(powers.get(base, 0) for base in logs)) for weight, powers in rows)
    level = total(c * at(shape.term) for shape, c in split.items())
    steps.append((Vanishing if phase.holds(zero(level)) else Falling)(level))
    steps += [
        *(Falling(total(terms)) for terms in own.values()),
        Means(tuple(b / at(b) for b in logs), table),
    ]
    text = say(
        "Each term of {} in several states is a negative multiple of a ratio that is 1 at the "
        "equilibrium. By the "
        "AM-GM inequality, {} is at most a sum of terms in one state each, none of which is positive.",
        slope(phase.fresh("V")),
        slope(phase.fresh("V")),
    )
    return steps, step(text)


def directly(phase: PhaseRegion, parts: Parts, _: Coordinates) -> Descent:
    change = total(parts.values())
    phase.require(nonpositive(change), "that {}", relation(slope(phase.fresh("V")), "<="))
    text = say("{} is never positive.", relation(slope(phase.fresh("V")), "==", tidy(change)))
    return [Falling(change)], step(text)


def on_the_face(method: Method) -> Method:
    """Apply a method where the states that are absent at the target are zero, and bound the rest directly."""

    def apply(phase: PhaseRegion, parts: Parts, target: Coordinates) -> Descent:
        absent = {x: NIL for x in parts if target[x] is NIL and x in phase.signed}
        if not absent:
            return method(phase, parts, target)
        present = {x: pruned(substitute(part, absent)) for x, part in parts.items() if x not in absent}
        rest = tidy(total(parts.values()) - total(present.values()))
        pieces = _pieces(phase, rest)
        if not all(phase.quickly.shows(nonpositive(piece)) for piece in pieces):
            phase.require(nonpositive(rest))
            pieces = [rest]
        text = say(
            "The terms of {} in the absent states, {}, are never positive. Leave them out.",
            slope(phase.fresh("V")),
            rest,
        )
        steps, argument = method(phase, present, target) if present else ([], Argument())
        return [*steps, *(Falling(piece) for piece in pieces)], step(text) + argument

    return apply


def _pieces(phase: PhaseRegion, term: Term) -> list[Term]:
    """Split a fraction by the monomials of its numerator, whose signs are easier one at a time."""
    above, below = fraction(term)
    split = [tidy(c * shape.term / below) for shape, c in fluxes(above, phase.states).items()]
    return split if below is not NIL and len(split) <= _MAX_PIECES else [term]


METHODS: tuple[Method, ...] = (
    on_the_face(by_quadratic_form),
    on_the_face(by_means),
    by_quadratic_form,
    directly,
)
