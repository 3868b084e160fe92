"""From a predicate on a steady state, or on a bifurcation, to conditions in the states."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    conjuncts,
    negation,
    nonnegative,
    variables_of,
)
from symstab.algebra.term import product, variable
from symstab.errors import OutOfReach
from symstab.kernel.assertion import Bifurcation
from symstab.kernel.local.centre import asymptotically_stable, steady_bifurcation
from symstab.kernel.local.expansion import Expansion
from symstab.kernel.local.hopf import hopf
from symstab.kernel.local.spectrum import Between, delta, located
from symstab.system.face import Face, face_with
from symstab.system.field import Field


@lru_cache(maxsize=64)
def local(name: str, face: Face) -> Between:
    """Return conditions on a steady state at which the face's Jacobian is its own."""
    matrix = face.jacobian or []
    if name != "asymptotically_stable":
        return located(name, matrix)
    with suppress(OutOfReach):
        return asymptotically_stable(Expansion(face))
    is_decisive = face.field.region == TRUE and face.field.rational
    return Between(
        located("stable", matrix).sure, negation(located("unstable", matrix).sure) if is_decisive else TRUE
    )


def narrowed(field: Field, condition: Formula) -> Field:
    """Return a field whose feasible steady states are those that meet a further condition."""
    further = sorted(variables_of(condition) - {*field.states, *field.parameters})
    return replace(field, region=all_of([field.region, condition]), parameters=(*field.parameters, *further))


@lru_cache(maxsize=64)
def unfolded(face: Face, selected: Formula, point: Bifurcation) -> tuple[Field, Field]:
    """Return fields with the parameter as a further state, whose steady states on the face are bifurcations.

    Each of the first is one, at a value from `low` to `high`, and each that is one is among the second.
    """
    kind, direction, parameter, low, high = (
        point.shape,
        point.direction,
        point.parameter,
        point.low,
        point.high,
    )
    face = face_with(narrowed(face.field, selected), face.pattern)
    field, p = face.field, variable(parameter)
    if field.doubt != FALSE or face.exceptional != FALSE:
        raise OutOfReach("a rate may have no value at such a steady state")
    around = Expansion(face)
    found = (
        hopf(around, parameter, direction)
        if kind == "hopf"
        else steady_bifurcation(around, kind, parameter, direction)
    )
    tests = (delta(each, len(each) - 2) if kind == "hopf" else each[-1] for each in around.polynomials)
    rate, inside = (
        (low - p, TRUE)
        if low is high
        else (product(tests), all_of([nonnegative(p - low), nonnegative(high - p)]))
    )
    admitted = all_of(part for part in conjuncts(field.assumed) if parameter in variables_of(part))
    others = (name for name in (*field.parameters, *sorted(low.variables)) if name != parameter)
    wide = replace(
        field,
        states=(*field.states, parameter),
        rates=(*field.rates, rate),
        parameters=tuple(dict.fromkeys(others)),
    )
    sure, possible = (
        narrowed(wide, all_of([inside, admitted, part])) for part in (found.sure, found.possible)
    )
    return sure, possible
