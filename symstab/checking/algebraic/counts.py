"""Count steady states for all parameter values, by the polynomial in a force of infection or in one state."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, combinations, islice, pairwise

from symstab.algebra import signs
from symstab.algebra.formula import all_of, negative, placed
from symstab.algebra.term import NIL, Term, substitute, variable
from symstab.checking.reading import Reading
from symstab.dynamics.calculus import roots
from symstab.dynamics.phase_region import PhaseRegion
from symstab.epidemics.recognition import infected_states, name_forces
from symstab.equilibria.counting.reduction import Reducer, Reduction
from symstab.errors import OutOfReach
from symstab.kernel.assertion import Kind, Predicate
from symstab.kernel.certification import scope_of
from symstab.kernel.evidence import Judgement, Problem
from symstab.kernel.hypotheses import Rejected
from symstab.kernel.setting import Setting
from symstab.kernel.steady.branches import value_of
from symstab.kernel.steady.counting import Counting, Elimination, Few, Many, Plan, Single
from symstab.kernel.translation import Failure
from symstab.naming.discovery import glossary_of
from symstab.naming.rewriting import Rewriter
from symstab.prose import Prose, say
from symstab.system.face import face_of
from symstab.system.values import field_of

COUNTED = ("exists", "unique", "at_least")
_MOST_PLANS = 3
_REASONS: dict[type, str] = {
    Few: "By Descartes' rule of signs it has too few positive roots.",
    Many: "It changes its sign where all coordinates are feasible, so it has such a root.",
    Single: "It changes its sign where all coordinates are feasible, "
    "and by Descartes' rule it has no other positive root.",
}


class Counter:
    """Looks for the kernel's theorems on the number of steady states of one kind."""

    def __init__(self, reading: Reading, kind: Kind) -> None:
        self._reading, self._model = reading, reading.equilibria[kind].model
        self._face = face_of(field_of(self._model), kind.support)
        self._kind = kind
        self._found: list[Reduction] = []

    @cached_property
    def _reducer(self) -> Reducer:
        glossary = glossary_of(self._model)
        name_forces(glossary, self._model, infected_states(self._model) if not self._model.parent else ())
        return Reducer(Rewriter(glossary.without(self._face.origin)), self._face)

    @cached_property
    def _more(self) -> Iterator[Reduction]:
        return islice(self._reducer.reductions(), _MOST_PLANS)

    def _reductions(self) -> Iterator[Reduction]:
        yield from list(self._found)
        for reduction in self._more:
            self._found.append(reduction)
            yield reduction

    def _opened(self, term: Term) -> Term:
        """Open the constants, put in the claim's values, and give the further unknowns names of their own."""
        glossary, helpers = self._reducer.rewriter.glossary, self._reducer.helpers
        constants = {
            x: glossary.opened(variable(x))
            for x in term.variables
            if x in glossary.names and x not in helpers
        }
        return substitute(
            substitute(term, constants | {x: variable(self._name(x)) for x in helpers}), self._reading.values
        )

    def _name(self, x: str) -> str:
        name = f"{x}[named]"
        while name in self._reading.names:
            name += "'"
        return name if x in self._reducer.helpers else x

    def _setting(self, failure: Failure) -> PhaseRegion:
        reading = self._reading
        field, context = reading.face(self._kind).field, reading.problem(failure.setting)
        parts = field, context, scope_of(reading), reading.explorer
        return replace(PhaseRegion.of(*parts), hypotheses=Setting.of(*parts).hypotheses)

    def _plan(self, reduction: Reduction) -> Plan:
        pivots = zip(reduction.owners, (x for x, _ in reduction.formulas), strict=True)
        return Plan(
            {self._name(x): self._opened(value) for x, value in self._reducer.helpers.items()},
            {x: self._opened(rate) for x, rate in self._reducer.rates.items()},
            tuple((self._name(owner), self._name(x)) for owner, x in pivots)[::-1],
            self._name(reduction.unknown),
        )

    def _theorems(
        self, setting: PhaseRegion, predicate: Predicate, reduction: Reduction, truth: bool
    ) -> Iterator[Counting]:
        plan = self._plan(reduction)
        if not truth:
            yield Few(plan)
        if truth or predicate.name == "unique":
            found = Elimination(setting, self._reading.face(self._kind), plan)
            bounds = [root for term in reduction.positive for root in roots(self._opened(term), plan.unknown)]
            constants = [
                variable(name) for name in self._reading.free if name not in self._model.root.symbols
            ]
            vertex = [-found.parts[1] / (2 * found.parts[2])] if len(found.parts) == 3 else []
            points = [NIL, *dict.fromkeys([*bounds, *constants, *vertex]), None]
            intervals = [
                (low, high)
                for a, b in combinations(points, 2)
                for low, high in ((a, b), (b, a))
                if low is not None and high is not NIL
            ]
            holding = (pair for pair in sorted(intervals, key=(NIL, None).__ne__) if found.between(*pair))
            rule = Single if truth and predicate.name == "unique" else Many
            wanted = predicate.number if predicate.name == "at_least" else 1 if truth else 2
            yield from (rule(plan, chain) for chain in _chains(holding, wanted))

    def shown(self, predicate: Predicate, truth: bool, failure: Failure) -> Prose | None:
        """Give the kernel a theorem for this truth value, and return the reason in words."""
        with suppress(OutOfReach):
            setting, face = self._setting(failure), self._reading.face(self._kind)
            for reduction in self._reductions():
                with suppress(Rejected):
                    for theorem in self._theorems(setting, predicate, reduction, truth):
                        with suppress(Rejected):
                            theorem.establish(setting, face, predicate.name, predicate.number)
                            self._reading.explorer.lemmas.theorems.append(
                                Judgement(predicate, truth, theorem)
                            )
                            return self._reason(reduction, theorem)
        return None

    def on_the_edge(self, failure: Failure) -> Iterator[Problem]:
        """Yield problems at whose solutions a steady state is lost, as a state of either sign is zero."""
        reading, face = self._reading, self._reading.face(self._kind)
        for x, sign in zip(face.field.states, face.pattern, strict=True):
            if sign == signs.NONZERO:
                wider = face_of(face.field, set(self._kind.support) - {x})
                context = reading.problem(all_of([failure.setting, placed(wider.steady, {x: NIL})]))
                yield replace(context, unknowns=context.unknowns.union(wider.unknowns))

    def crowded(self, number: int, failure: Failure) -> Problem | None:
        """Return a problem at whose solutions the polynomial has this many positive roots."""
        reading = self._reading
        with suppress(OutOfReach, Rejected):
            for reduction in islice(self._reductions(), 1):
                found = Elimination(self._setting(failure), reading.face(self._kind), self._plan(reduction))
                places = list(accumulate((variable(f"step {k}[#]") for k in range(number)), initial=NIL))
                values = [value_of(found.parts, place) for place in places]
                return Problem(
                    all_of([found.given, *(negative(a * b) for a, b in pairwise(values))]), real=reading.real
                )
        return None

    def _reason(self, reduction: Reduction, theorem: Counting) -> Prose:
        unknown = self._reducer.rewriter.glossary.opened(variable(reduction.unknown))
        text = "For a given value of {} the other equations are linear, and leave a polynomial in it. {}"
        return say(text, unknown, _REASONS[type(theorem)])


def _chains(intervals: Iterator[tuple[Term, Term | None]], size: int) -> Iterator[tuple[Term | None, ...]]:
    """Yield the ends of as many intervals as are wanted, each of which starts where the last one ends."""
    if size == 1:
        yield from intervals
        return
    listed = list(intervals)
    yield from (
        (*chain, high)
        for chain in _chains(iter(listed), size - 1)
        for low, high in listed
        if low is chain[-1]
    )
