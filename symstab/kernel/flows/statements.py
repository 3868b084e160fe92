"""From a predicate of an assertion to what the theorems take."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    any_of,
    atoms,
    conjuncts,
    defined,
    failing,
    negation,
    variables_of,
)
from symstab.algebra.number_field import Real
from symstab.algebra.point import Point
from symstab.algebra.term import NIL, variable
from symstab.errors import OutOfReach
from symstab.kernel.assertion import Junction, Leaf, Predicate, Relation, by_leaves
from symstab.kernel.evidence import require
from symstab.kernel.flows.obstructions import Subject, obstruction
from symstab.kernel.translation import Translation


def subject_of(translation: Translation, predicate: Predicate) -> Subject:
    def exact(leaf: Leaf, truth: bool) -> Formula:
        if not isinstance(leaf, Relation) or (found := translation.compared(leaf)).doubt != FALSE:
            raise OutOfReach("the conditions of `traps` and `attracts` must be plain relations in the states")
        formula = found.formula if truth else negation(found.formula)
        lost = set(conjuncts(found.domain)) - set(conjuncts(defined(atom.term for atom in atoms(formula))))
        return all_of([formula, *(need for need in conjuncts(found.domain) if need in lost)])

    zone, kind = by_leaves(Junction("and", predicate.inner), True, exact, all_of, any_of), predicate.kind
    place = (translation.face(kind), translation.coordinates(kind)) if kind else ()
    field = translation.field(predicate)
    if predicate.name in ("invariant", "traps") and field.region != TRUE:
        return Subject("traps", replace(field, region=TRUE), all_of([field.region, zone]))
    found = Subject(predicate.name, field, zone, *place)
    return replace(found, number=predicate.number) if predicate.name == "at_least" else found


def everywhere_inside(translation: Translation, predicate: Predicate) -> Formula:
    """Return what the `always` hypotheses of a claim say of each interior state."""
    given = [c for c in translation.assertion.given if isinstance(c, Predicate) and c.name == "always"]
    own = [c for c in given if c.field == predicate.field and set(c.about) <= set(translation.presumed)]
    return all_of(
        any_of(
            [
                translation.necessary(c.inner[0]),
                failing(translation.meaningful(c.inner, c.about)),
                translation.doubt(c.inner),
            ]
        )
        for c in own
    )


def obstructed_at(
    subject: Subject, point: Point, name: str, place: Mapping[str, Real], *details: str | int
) -> None:
    """Show that a statement is false at some parameter values, by an obstruction at a place."""
    names = {x: NIL if place[x] == 0 else variable(f"{x}[#]") for x in place}
    formula = all_of([negation(subject.field.doubt), obstruction(subject, name, names, *details)])
    values = {**point.values, **{f"{x}[#]": value for x, value in place.items()}}
    require(
        variables_of(formula) <= values.keys() and Point(values).holds(formula), "that the obstacle is there"
    )
