"""An assertion at one point, evaluated exactly. Truth is three-valued: None is not known."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import product
from math import prod
from typing import TypeAlias

from flint import fmpq

from symstab.algebra import signs
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    every,
    failing,
    nonnegative,
    opposite,
    placed,
    positive,
    some,
    variables_of,
)
from symstab.algebra.number_field import Exact, Real
from symstab.algebra.point import Point
from symstab.algebra.systems.lifting import rational_bounds
from symstab.algebra.term import NIL, Term, variable
from symstab.errors import OutOfReach
from symstab.kernel.assertion import (
    COUNTING,
    LOCAL,
    Clause,
    Junction,
    Kind,
    Leaf,
    Predicate,
    Relation,
    by_leaves,
    leaves_of,
    looked_at,
)
from symstab.kernel.auditor import Auditor
from symstab.kernel.local.statements import local
from symstab.kernel.steady.solving import SteadyStates, steady_states
from symstab.kernel.translation import Translation
from symstab.system.constants import as_states
from symstab.system.face import Face

Solver: TypeAlias = Callable[[Kind], SteadyStates]
Oracle: TypeAlias = Callable[[Predicate], bool | None]  # for the predicates that are not algebraic
MAX_BEZOUT = 200  # past this, whole exponents such as Hill coefficients make elimination slower than search
_UNKNOWN = SteadyStates((), (), complete=False)


class Instance:
    """Values for the parameters and bare states, and one steady state for some kinds. The others are 1.

    With a `solver` for the steady states, nothing is worked out again for these values alone.
    """

    def __init__(
        self,
        translation: Translation,
        values: Mapping[str, Real],
        auditor: Auditor,
        solver: Solver | None = None,
    ) -> None:
        self.translation, self.assertion, self.auditor = translation, translation.assertion, auditor
        self._base = {
            name: values.get(name, fmpq(1)) for name in (*translation.parameters, *self.assertion.bare)
        }
        self.point = Point({**values, **self._base})
        rational = {p: value for p in translation.parameters if isinstance(value := self._base[p], fmpq)}
        self.values = rational if len(rational) == len(translation.parameters) and not solver else None
        self.steady_states = cache(solver or self._solve)
        self.exception: dict[str, Exact] = {}  # a state at which an `always` fails

    @property
    def special(self) -> Translation:
        """The translation for these very values, in which a singularity may cancel."""
        return self.translation.fixing(self.values or {})

    def holds(self, formula: Formula) -> bool | None:
        return self.point.holds(formula) if variables_of(formula) <= self.point.values.keys() else None

    def _solve(self, kind: Kind) -> SteadyStates:
        face = self.translation.face(kind)
        if self.values is None or not self.values.keys() >= set(face.field.parameters):
            return _UNKNOWN
        with suppress(OutOfReach):
            if face.field.rational and face.exceptional == FALSE:
                return steady_states(face, self.values)
            fixed = self.special.face(kind)
            if not fixed.field.rational and (wide := as_states(fixed.field)).rational:
                fixed = Face(
                    wide, (*fixed.pattern, *[signs.POSITIVE] * (len(wide.states) - len(fixed.pattern)))
                )
            is_small = fixed.field.rational and prod(e.total_degree() for e in fixed.equations) <= MAX_BEZOUT
            return (
                steady_states(fixed, {}) if face.field.rational or is_small else self.auditor.enclosed(fixed)
            )
        return _UNKNOWN

    def _sure(self, doubt: Callable[[Translation], Formula]) -> Translation | None:
        """Return a translation that is not in doubt here."""
        if self.holds(doubt(self.translation)) is False:
            return self.translation
        return self.special if self.holds(doubt(self.special)) is False else None

    @cached_property
    def present(self) -> list[Kind]:
        """The kinds for which the point gives a steady state."""

        def is_steady(kind: Kind) -> bool | None:
            is_odd = self.holds(self.translation.at(kind, self.translation.face(kind).exceptional))
            return self.holds(self.translation.steady(kind)) or (
                is_odd and self.holds(self.special.steady(kind))
            )

        return list(filter(is_steady, self.translation.kinds))

    def variants(self) -> Iterator[Instance]:
        """Yield this instance with each choice of steady states for the kinds that it looks at."""
        kinds = looked_at(*self.assertion.clauses)
        for choice in product(*(self.steady_states(kind).points or [None] for kind in kinds)):
            variant, chosen = copy(self), {k: s for k, s in zip(kinds, choice, strict=True) if s is not None}
            values = dict(self._base)
            for kind, steady in chosen.items():
                names = self.translation.coordinates(kind)
                values |= {
                    names[x].value if x in names else x: v
                    for x, v in steady.items()
                    if names.get(x) is not NIL
                }
            variant.point, variant.present = Point(values), list(chosen)
            yield variant

    @property
    def is_exhausted_by_variants(self) -> bool:
        found = map(self.steady_states, looked_at(*self.assertion.clauses))
        return all(states.complete and not states.samples for states in found)

    def is_absent(self, kind: Kind) -> bool | None:
        if kind in self.present or (states := self.steady_states(kind)).points:
            return False
        return states.complete or None

    @property
    def missing(self) -> list[Kind]:
        """The kinds that refute the claim by having no steady state here."""
        return [kind for kind in self.assertion.required if self.is_absent(kind)]

    def hypotheses_hold(self, oracle: Oracle | None = None) -> bool | None:
        """Say whether the point lies within the claim."""
        signed = (positive(variable(name)) for name in self._base if name not in self.assertion.real)
        if (standing := self.holds(all_of([*signed, self.translation.standing]))) is False:
            return False
        given, present = self.assertion.given, self.present
        if self.missing:
            given = tuple(clause for clause in given if not looked_at(clause))
        elif not (
            there := every(
                k in present or (False if self.is_absent(k) else None) for k in self.translation.presumed
            )
        ):
            return there
        own = leaves_of(*(given if self.missing else self.assertion.clauses))
        meaningful = every(map(self._is_defined, own))
        return meaningful and every([standing, *(self.has_truth(clause, True, oracle) for clause in given)])

    def _is_defined(self, leaf: Leaf) -> bool | None:
        if lacking := [kind for kind in leaf.about if kind not in self.present]:
            is_total = self.translation.meaningful([leaf], leaf.about) == TRUE
            return is_total or some(map(self.is_absent, lacking)) or None
        if isinstance(leaf, Relation):
            sure = self._sure(lambda t: t.compared(leaf).doubt)
            return self.holds(sure.compared(leaf).domain) if sure else self._lacks_jacobian(leaf)
        sure = self._sure(lambda t: t.domain(leaf)[1])
        return self.holds(sure.domain(leaf)[0]) if sure else None

    def _lacks_jacobian(self, relation: Relation) -> bool | None:
        return self.holds(self.special.compared(relation).missing) or None

    def fails(self, oracle: Oracle | None = None) -> bool | None:
        """Say whether this is a counterexample."""
        inside = self.hypotheses_hold(oracle)
        if inside is False or self.missing:
            return inside
        statement, conditions = self.assertion.statement, Junction("and", self.assertion.iff)
        ways = (
            every([self.has_truth(statement, stated, oracle), self.has_truth(conditions, not stated, oracle)])
            for stated in ((False, True) if conditions.parts else (False,))
        )
        return every([inside, some(ways)])

    def has_truth(self, clause: Clause, truth: bool, oracle: Oracle | None = None) -> bool | None:
        """Say whether a clause has this truth value. One about an absent steady state has neither."""
        return by_leaves(clause, truth, partial(self._leaf, oracle), every, some)

    def _leaf(self, oracle: Oracle | None, leaf: Leaf, truth: bool) -> bool | None:
        if lacking := [kind for kind in leaf.about if kind not in self.present]:
            return False if some(map(self.is_absent, lacking)) else None
        if isinstance(leaf, Predicate):
            value = self._predicate(leaf, oracle)
        elif sure := self._sure(lambda t: t.compared(leaf).doubt):
            value = self.holds(sure.compared(leaf).formula)
        else:
            value = opposite(self._lacks_jacobian(leaf))
        return value if truth else opposite(value)

    def jacobian(self, kind: Kind) -> list[list[Term]] | None:
        """Return the Jacobian at the point's steady state of this kind, if it is known to have one."""
        sure = self._with_jacobian(kind)
        return sure.jacobian(kind) if sure else None

    def _with_jacobian(self, kind: Kind) -> Translation | None:
        sure = self._sure(lambda t: t.at(kind, failing(t.face(kind).smooth)))
        return sure if sure and sure.face(kind).jacobian else None

    def _predicate(self, leaf: Predicate, oracle: Oracle | None) -> bool | None:
        name, kind, translation = leaf.name, leaf.kind, self.translation
        if name == "always":
            return self._always(leaf)
        if name == "bifurcation":
            certain, possible = translation.bounding(leaf)
            return True if self.steady_states(certain).points else False if self.is_absent(possible) else None
        if kind is None or name not in (*LOCAL, *COUNTING):
            return oracle(leaf) if oracle else None
        if name in LOCAL:
            if sure := self._with_jacobian(kind):
                bounds = local(name, sure.whole_face(kind))
                if self.holds(sure.at(kind, bounds.sure)):
                    return True
                return False if self.holds(sure.at(kind, bounds.possible)) is False else None
            return (
                False
                if name != "asymptotically_stable"
                and self.holds(self.special.at(kind, self.special.face(kind).rough))
                else None
            )
        return opposite(self.is_absent(kind)) if name == "exists" else self._counting(leaf, kind)

    def _counting(self, leaf: Predicate, kind: Kind) -> bool | None:
        """Evaluate a count, or `near`. A sample stands for a continuum, which has more than any number."""
        states, box = self.steady_states(kind), self.translation.box(leaf)
        if leaf.name == "at_least":
            return (
                bool(states.samples) or len(states.points) >= leaf.number or opposite(states.complete or None)
            )
        if leaf.name == "unique":
            is_single = len(states.points) == 1 if states.complete else None
            return False if len(states.points) > 1 or states.samples else is_single
        found = some(Point(point).holds(box) for point in states.points)
        if found or (states.complete and not states.samples):
            return found
        special, inside = self.special, self.translation.at(kind, box, " near")
        there = self._somewhere(all_of([special.steady(kind, " near"), inside]), ())
        return there or (there if special.face(kind).exceptional == FALSE else None)

    def _always(self, leaf: Predicate) -> bool | None:
        """The condition holds at every interior state if it is defined and false at none."""
        if (sure := self._sure(lambda t: t.domain(leaf)[1])) is None:
            return None
        opposed = sure.necessary(leaf.inner[0], False, dict.fromkeys(leaf.about, True))
        exception = all_of([sure.meaningful(leaf.inner, leaf.about), opposed])
        return opposite(self._somewhere(exception, leaf.field.states))

    def _somewhere(self, formula: Formula, ranging: Sequence[str]) -> bool | None:
        """Say whether a formula holds somewhere, with the point's parameters and steady states."""
        coordinates = (term for kind in self.present for term in self.translation.coordinates(kind).values())
        settled = set(self._base).union(*(term.variables for term in coordinates)).difference(ranging)
        known = {name: self.point.values[name] for name in sorted(settled & variables_of(formula))}
        exact = {name: value for name, value in known.items() if isinstance(value, fmpq)}
        ends = {name: rational_bounds(value) for name, value in known.items() if name not in exact}
        bounds = [
            nonnegative(term) for x, (a, b) in ends.items() for term in (variable(x) - a, b - variable(x))
        ]
        problem = self.translation.problem(placed(all_of([formula, *bounds]), exact))
        problem = replace(problem, real=problem.real | self.special.real)
        if self.auditor.impossible(problem):
            return False
        found = self.auditor.example(problem)
        values = {
            name: (found or {}).get(name, fmpq(1)) for name in sorted({*variables_of(formula), *ranging})
        }
        signed = (positive(variable(name)) for name in values if name not in problem.real)
        if found is None or not Point({**values, **known}).holds(all_of([*signed, formula])):
            return None
        self.exception = {name: values[name] for name in ranging}
        return True
