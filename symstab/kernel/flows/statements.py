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
    strictly,
    variables_of,
)
from symstab.algebra.number_field import Real
from symstab.algebra.point import Point
from symstab.algebra.term import NIL, variable
from symstab.errors import OutOfReach
from symstab.kernel.assertion import Junction, Leaf, Predicate, Relation, by_leaves, leaves_of
from symstab.kernel.flows.obstructions import Obstacle, Subject
from symstab.kernel.hypotheses import require
from symstab.kernel.rule import Theorem
from symstab.kernel.setting import Setting
from symstab.kernel.translation import Translation


def subject_of(translation: Translation, predicate: Predicate) -> Subject:
    def exact(leaf: Leaf, truth: bool) -> Formula:
        if not isinstance(leaf, Relation) or (found := translation.compared(leaf)).doubt != FALSE:
            raise OutOfReach("the conditions of `traps` and `attracts` must be plain relations in the states")
        return found.formula if truth else negation(found.formula)

    zone = by_leaves(Junction("and", predicate.inner), True, exact, all_of, any_of)
    name, field, kind = predicate.name, translation.field(predicate), predicate.kind
    # A zero factor hides a need of the states. Those of the parameters are hypotheses of the claim.
    needs = all_of(translation.compared(leaf).domain for leaf in leaves_of(*predicate.inner))
    seen = conjuncts(defined(atom.term for atom in atoms(zone)))
    domain = all_of(f for f in conjuncts(needs) if f not in seen and variables_of(f) & {*field.states})
    if name != "ultimately":
        zone = all_of([zone, domain])
    if name in ("invariant", "traps") and field.region != TRUE:
        return Subject("traps", replace(field, region=TRUE), all_of([field.region, zone]), domain)
    target = (translation.face(kind), translation.coordinates(kind)) if kind else ()
    return Subject(name, field, zone, domain, *target)


def everywhere_inside(translation: Translation, predicate: Predicate) -> Formula:
    """Return what the `always` hypotheses of a claim say of each state whose signed states are positive."""
    given = [c for c in translation.assertion.given if isinstance(c, Predicate) and c.name == "always"]
    own = [c for c in given if c.field == predicate.field and set(c.about) <= set(translation.presumed)]
    field = translation.field(predicate)
    return all_of(
        any_of(
            [
                translation.necessary(c.inner[0]),
                failing(translation.meaningful(c.inner, c.about)),
                translation.doubt(c.inner),
                failing(strictly(field.region, field.states)),
            ]
        )
        for c in own
    )


class ObstructedAt(Theorem):
    """An obstacle is at a place, at one point of the parameters."""

    obstacle: Obstacle
    place: Mapping[str, Real]

    def decides(self, statement: str, truth: bool) -> bool:
        return not truth and statement in self.obstacle.refutes

    def show(self, setting: Setting, subject: Subject, point: Point) -> None:
        values, place = dict(point.values), {}
        for x, value in self.place.items():
            name = setting.fresh(f"{x}[#]")
            setting = setting.introducing(name)
            place[x], values[name] = NIL if value == 0 else variable(name), value
        formula = all_of([negation(subject.field.doubt), self.obstacle.at(subject, place)])
        is_there = variables_of(formula) <= values.keys() and Point(values).holds(formula)
        require(is_there, "that the obstacle is there")
