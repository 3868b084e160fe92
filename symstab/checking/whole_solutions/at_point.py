"""The truth of statements on whole solutions at one point of parameter space."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial

from flint import fmpq

from symstab.algebra.formula import FALSE, TRUE, all_of, conjuncts, placed, variables_of
from symstab.algebra.number_field import Real
from symstab.algebra.point import Point
from symstab.algebra.term import NIL
from symstab.checking.reading import Reading
from symstab.checking.whole_solutions.simulated import Simulations
from symstab.checking.whole_solutions.statement import SolutionStatement
from symstab.claim import statements
from symstab.dynamics.argument import Argument, missing_in, step
from symstab.dynamics.obstructions import Obstruction
from symstab.errors import OutOfReach
from symstab.kernel.assertion import WHOLE, Predicate
from symstab.kernel.certification import check
from symstab.kernel.evidence import Judgement
from symstab.kernel.flows.statements import ObstructedAt
from symstab.kernel.hypotheses import Rejected
from symstab.kernel.instance import Instance
from symstab.kernel.steady.solving import SteadyStates
from symstab.model import Statement
from symstab.numeric.validated import validated_states
from symstab.prose import Prose
from symstab.prove import find
from symstab.system.face import Face

_MOST_CURVED = 6  # equations that are not linear, past which elimination does not end
_BY_ORBIT = "a periodic orbit enclosed by Taylor's method in interval arithmetic"
_BY_STRAY = "a solution enclosed by Taylor's method in interval arithmetic"
_BY_RIVAL = "interval arithmetic"


@dataclass(frozen=True)
class Ruling:
    """A statement's truth at a point, and why. An `obstruction` holds at `place`."""

    truth: bool
    argument: Argument
    remarks: tuple[Prose, ...] = ()
    obstruction: Obstruction | None = None
    place: Mapping[str, Real] = field(default_factory=dict)


@dataclass
class PointOracle:
    """An oracle for `Instance`. It tries obstructions, then theorems, then what intervals can enclose.

    With `useful`, it seeks only those truth values. `count` is the number of solutions to simulate.
    """

    reading: Reading
    instance: Instance
    count: int = 4
    useful: frozenset[tuple[Predicate, bool]] | None = None
    rulings: dict[Statement, Ruling | None] = field(default_factory=dict)
    missing: dict[Statement, Prose] = field(default_factory=dict)

    def __call__(self, predicate: Predicate) -> bool | None:
        statement = self._statements.get(predicate)
        if statement is not None and statement not in self.rulings:
            self.rulings[statement] = (
                self._obstruction(statement)
                or self._theorem(statement)
                or self._enclosed_rival(statement)
                or self._orbit(statement)
                or self._stray(statement)
            )
        ruling = None if statement is None else self.rulings[statement]
        return ruling.truth if ruling else None

    @cached_property
    def _statements(self) -> dict[Predicate, Statement]:
        own = statements(*self.reading.claim.conditions)
        return {
            self.reading.predicate(s): s for s in own if s.kind in WHOLE and self.instance.values is not None
        }

    def here(self, statement: Statement) -> SolutionStatement:
        return SolutionStatement(self.reading, statement, self.instance.special)

    def _is_useful(self, stated: SolutionStatement, truth: bool) -> bool:
        return self.useful is None or (stated.predicate, truth) in self.useful

    def obstructed(self, statement: Statement, found: Obstruction, point: Point) -> Ruling | None:
        """Put an obstruction to the kernel, at the place that the point gives it."""
        if not variables_of(found.formula) <= point.values.keys() or not point.holds(found.formula):
            return None
        assert found.obstacle
        stated = self.here(statement)
        place = {
            x: point.values.get(t.value, fmpq(1)) if t.variables else fmpq(0) for x, t in found.place.items()
        }
        theorem = ObstructedAt(found.obstacle, place or dict.fromkeys(stated.field.states, fmpq(1)))
        lemma, explorer = Judgement(stated.predicate, False, theorem), self.reading.explorer
        try:
            check(lemma, self.instance.special, TRUE, explorer, self.instance.point)
        except Rejected:
            return None
        explorer.lemmas.theorems.append(lemma)
        return Ruling(False, step(found.reason, found.method), (), found, place)

    def _obstruction(self, statement: Statement) -> Ruling | None:
        stated = SolutionStatement(self.reading, statement)
        if not stated.field.rational or stated.field.real & set(stated.field.parameters):
            stated = self.here(statement)  # a value can change the form of such a field
        for found in stated.obstructions:
            for extra in self._places(stated, found):
                if ruling := self.obstructed(
                    statement, found, Point({**self.instance.point.values, **extra})
                ):
                    return ruling
        return None

    def _places(self, stated: SolutionStatement, found: Obstruction) -> Iterator[Mapping[str, Real]]:
        names = {x: term.value for x, term in found.place.items() if term is not NIL}
        is_open = bool(names) and not found.face
        if not names:
            yield {}
        elif found.face and not _is_too_large(found.face):
            with suppress(OutOfReach, ZeroDivisionError):
                states = self._steady_states(found.face)
                yield from ({name: steady[x] for x, name in names.items()} for steady in states.points)
                is_open = bool(states.samples)  # a continuum has other points than these
        if is_open:
            problem = stated.problem(all_of(map(self.reading.steady, stated.predicate.about)), found)
            known = self.instance.point.values.items()
            exact = {n: v for n, v in known if isinstance(v, fmpq) and n not in names.values()}
            if point := find(replace(problem, hypotheses=placed(problem.hypotheses, exact))):
                yield {name: point.values.get(name, fmpq(1)) for name in names.values()}

    @cached_property
    def _steady_states(self) -> Callable[[Face], SteadyStates]:
        return cache(partial(validated_states, values=self.instance.values or {}))

    def _theorem(self, statement: Statement) -> Ruling | None:
        stated = self.here(statement)
        for truth in (truth for truth in (True, False) if self._is_useful(stated, truth)):
            try:
                phase = stated.phase(all_of(map(self.instance.special.possible, stated.predicate.about)))
                return Ruling(truth, *stated.shown(phase, truth))
            except Rejected as failure:
                self.missing.setdefault(statement, missing_in(failure))
        return None

    @cached_property
    def simulations(self) -> Simulations:
        return Simulations(self.instance, self.count)

    def suggestion(self, predicate: Predicate) -> bool | None:
        """Return the truth if it is known, and otherwise what simulation suggests."""
        truth = self(predicate)
        if truth is None and predicate in self._statements:
            return self.simulations(self.here(self._statements[predicate]))
        return truth

    def _orbit(self, statement: Statement) -> Ruling | None:
        stated, truth = self.here(statement), statement.kind == "oscillates"
        if not self._is_useful(stated, truth) or not (found := self.simulations.cycle_against(stated)):
            return None
        return self._outside_kernel(stated, Ruling(truth, found), _BY_ORBIT)

    def _stray(self, statement: Statement) -> Ruling | None:
        stated = self.here(statement)
        if not self._is_useful(stated, False) or not (found := self.simulations.stray_from_zone(stated)):
            return None
        return self._outside_kernel(stated, Ruling(False, found), _BY_STRAY)

    def _enclosed_rival(self, statement: Statement) -> Ruling | None:
        """No ball can be seen to satisfy an equation, so take Krawczyk's test for the steady state's own."""
        stated = self.here(statement)
        if stated.field.rational or stated.field.doubt != FALSE:
            return None
        for found in stated.obstructions:
            if found.face is None:
                continue
            proved = conjuncts(placed(found.face.steady, found.place))
            rest = all_of(part for part in conjuncts(found.formula) if part not in proved)
            with suppress(OutOfReach, ZeroDivisionError):
                for steady in self._steady_states(found.face).points:
                    own = {term.value: steady[x] for x, term in found.place.items() if term is not NIL}
                    values = {**self.instance.point.values, **own}
                    if variables_of(rest) <= values.keys() and Point(values).holds(rest):
                        ruling = Ruling(False, step(found.reason, found.method), (), found, steady)
                        return self._outside_kernel(stated, ruling, _BY_RIVAL)
        return None

    def _outside_kernel(self, stated: SolutionStatement, ruling: Ruling, method: str) -> Ruling:
        self.reading.explorer.lemmas.rulings.append(
            (stated.predicate, self.instance.special.values, ruling.truth, method)
        )
        return ruling


def _is_too_large(face: Face) -> bool:
    return (
        face.field.rational and sum(equation.total_degree() > 1 for equation in face.equations) > _MOST_CURVED
    )
