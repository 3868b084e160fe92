"""Prove what can be proved of a model's whole solutions with no claim at all."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

from symstab.algebra import hurwitz, signs
from symstab.algebra.atoms import fraction, tidy
from symstab.algebra.display.conditions import to_condition
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import (
    FALSE,
    Formula,
    Sign,
    all_of,
    any_of,
    conjuncts,
    has_sign,
    map_terms,
    nonnegative,
    placed,
    positive,
)
from symstab.algebra.term import NIL, Term, nodes, product, replacer, variable
from symstab.dynamics import obstructions, theorems
from symstab.dynamics.argument import Argument, missing_in
from symstab.dynamics.attraction import compartments, descent
from symstab.dynamics.attraction.candidates import candidates
from symstab.dynamics.boundedness.comparison import Bounds, bounds
from symstab.dynamics.boundedness.floors import away_from_poles
from symstab.dynamics.calculus import factors
from symstab.dynamics.explorer import some_points
from symstab.dynamics.fluxes import fluxes
from symstab.dynamics.overview import GlobalStability, Overview, Result
from symstab.dynamics.phase_region import PhaseRegion
from symstab.equilibria.naming import name_on
from symstab.errors import OutOfReach
from symstab.kernel.flows.obstructions import Subject
from symstab.kernel.flows.region import Coordinates
from symstab.kernel.hypotheses import Rejected, require
from symstab.model import Model
from symstab.model.model import checked_model
from symstab.prose import Prose, say
from symstab.prove import Effort, Problem, climb
from symstab.system import stability
from symstab.system.enumeration import faces
from symstab.system.face import Face, face_of
from symstab.system.values import field_of
from symstab.workers import run_all

_MAX_CONDITIONS = 6
_MAX_COEFFICIENTS = 12
_MAX_CANDIDATES = 2
_NONE_FOUND = "No condition for global stability was found. Not shown: {}."
_MAX_BLOCK = 4
_MAX_UNBOUNDED = 7  # states. In a larger model, every proof of global stability starts from the bounds
_MAX_WAYS = 4  # to compare an infection with a linear one
_MAX_NODES = 70  # of a condition that a reader can use


def survey(model: Model, *, timeout: float = 20, jobs: int | None = None) -> Overview:
    """Return the invariance, the bounds, and a condition for each equilibrium to be globally stable.

    Each part runs in a worker for up to `timeout` seconds. A part that is stopped says so.
    """
    model = checked_model(model, "survey")
    first, second = run_all([partial(_staying, model), partial(_bounds, model)], seconds=timeout, jobs=jobs)
    staying, supports = first.value or (Result(False, say("Not shown: {}.", str(first.error))), [])
    if isinstance(found := second.value, Bounds):
        which = "Every solution" if staying.proved else "Every solution that stays in the state space"
        absorbed = ", and one bounded region absorbs them all" if found.absorbing else ""
        bounded, region = Result(True, say("{} is bounded{}.", which, absorbed), found.argument), found.region
    else:
        bounded, region = (
            Result(False, say("Boundedness is open. Not shown: {}.", found or str(second.error))),
            (),
        )
    if not bounded.proved and len(model.states) > _MAX_UNBOUNDED:
        supports = []
    outcomes = run_all([partial(_equilibrium, model, s) for s in supports], seconds=timeout, jobs=jobs)
    return Overview(staying, bounded, region, tuple(outcome.value for outcome in outcomes if outcome.value))


def _staying(model: Model) -> tuple[Result, list[tuple[str, ...]]]:
    """Return whether solutions stay in the state space, and the faces whose equilibria are worth a look."""
    staying = _invariance(phase := PhaseRegion.whole_of(field_of(model)))
    supports = [tuple(x for x in face.unknowns if x not in model.real) for face in faces(phase.field)]
    return staying, supports if staying.proved else []


def _bounds(model: Model) -> Bounds | Prose:
    """Return the bounds, or what was not shown."""
    try:
        return replace(bounds(PhaseRegion.whole_of(field_of(model))), steps=())
    except Rejected as failure:
        return missing_in(failure)


def _invariance(phase: PhaseRegion) -> Result:
    try:
        return Result(
            True, say("No solution leaves the state space."), away_from_poles(phase, theorems.invariant)
        )
    except Rejected as failure:
        missing = missing_in(failure)
    field = phase.field
    for found in obstructions.obstructions(Subject("invariant", field)):
        real = field.real.union(found.place[x].value for x in field.states if x in field.real)
        if climb(Problem(all_of([field.assumed, found.formula]), real=real), Effort.QUICK):
            return Result(
                False, say("For some parameter values the state space is not invariant. {}", found.reason)
            )
    return Result(False, say("Invariance is open. Not shown: {}.", missing))


def _equilibrium(model: Model, support: tuple[str, ...]) -> Iterator[GlobalStability]:
    """Yield ever better entries, or none if no such steady state is found."""
    face, name = face_of(field_of(model), support), name_on(model, support)
    target = {x: variable(f"{x}[{name}]") if x in face.unknowns else NIL for x in face.field.states}
    with suppress(OutOfReach):
        study = _Study(face, target, name, support)
        if some_points(_context(study.phase), 1):
            yield study.entry(Result(False, say("No condition was found in the time allowed.")))
            yield study.best()


@dataclass(frozen=True)
class _Study:
    face: Face
    target: Coordinates
    name: str
    support: tuple[str, ...]

    @property
    def phase(self) -> PhaseRegion:
        field, names = self.face.field, {x: self.target[x].value for x in self.face.unknowns}
        real = frozenset(name for x, name in names.items() if x in field.real)
        steady = placed(any_of([self.face.steady, self.face.exceptional]), self.target)
        return PhaseRegion.whole_of(field, Problem(steady, real=real, unknowns=frozenset(names.values())))

    def entry(self, result: Result) -> GlobalStability:
        return GlobalStability(self.name, self.support, result)

    def _proved(
        self, argument: Argument, conditions: list[Formula], function: Term | None, sharp: bool
    ) -> GlobalStability:
        when = "under these conditions" if conditions else "whenever it exists"
        also = " They are those of its local stability." if sharp and conditions else ""
        result = Result(True, say("{} is globally stable {}.{}", variable(self.name), when, also), argument)
        shown = tuple(map(to_condition, conditions))
        return replace(self.entry(result), conditions=shown, lyapunov=function and to_expr(function))

    def best(self) -> GlobalStability:
        """Try the conditions of local stability, and then those that a Lyapunov function asks for."""
        phase, missing = self.phase, say("a Lyapunov function")
        if entry := self._eradicating(phase):
            return entry
        largest = max(map(len, hurwitz.irreducible_blocks(self.face.jacobian or [[NIL]])))
        if largest > _MAX_BLOCK or (largest == _MAX_BLOCK and compartments.has_total(phase)):
            return self._unconditional(phase)
        if self.face.jacobian is not None and phase.holds(placed(self.face.smooth, self.target)):
            polynomials = stability.block_polynomials(self.face.jacobian)
            local = map_terms(stability.stable(polynomials), replacer(self.target))
            if phase.quickly.holds(map_terms(stability.unstable(polynomials), replacer(self.target))):
                return self.entry(Result(False, say("{} is always unstable.", variable(self.name))))
            needed = [part for part in conjuncts(local) if not phase.quickly.holds(part)]
            stable = phase.supposing(all_of(needed))
            if all(map(_is_readable, needed)) and some_points(_context(stable), 1):
                try:
                    found = theorems.globally_stable(stable, self.target)
                    return self._proved(
                        found.argument, [_essence(phase, c) for c in needed], found.function, True
                    )
                except Rejected as failure:
                    missing = missing_in(failure)
        for function in islice(candidates(phase, self.target, screened=False), _MAX_CANDIDATES):
            for method in descent.METHODS[:-1]:
                if entry := self._granting(phase, function, method):
                    return entry
        return self.entry(Result(False, say(_NONE_FOUND, missing)))

    def _unconditional(self, phase: PhaseRegion) -> GlobalStability:
        """The conditions of a large block are too long to state, so try with none."""
        try:
            require(compartments.has_steady_totals(phase), "a Lyapunov function")
            argument = away_from_poles(phase, lambda inner: theorems.at_first_try(inner, self.target))
        except Rejected as failure:
            return self.entry(Result(False, say(_NONE_FOUND, missing_in(failure))))
        return self._proved(argument, [], None, False)

    def _eradicating(self, phase: PhaseRegion) -> GlobalStability | None:
        """Ask that an infection's gains stay below its losses, where it does best."""
        group = compartments.infection_in(phase, [x for x in phase.states if self.target[x] is NIL])
        if not group or len(phase.states) < theorems.COMPARTMENTS:
            return None
        for numbers in islice(filter(None, compartments.thresholds(phase, group, self.target)), _MAX_WAYS):
            conditions = [positive(1 - number) for number in numbers]
            supposed = phase.supposing(all_of(conditions))
            if some_points(_context(supposed), 1):
                with suppress(Rejected):
                    argument = away_from_poles(
                        supposed, lambda inner: theorems.by_compartments(inner, self.target)
                    )
                    entry = self._proved(argument, conditions, None, False)
                    return replace(entry, number=to_expr(numbers[0])) if len(numbers) == 1 else entry
        return None

    def _granting(self, phase: PhaseRegion, function: Term, method: descent.Method) -> GlobalStability | None:
        """Make a condition of each inequality that stays open, for as long as they can hold together."""
        granted: list[Formula] = []
        while len(granted) <= _MAX_CONDITIONS:
            supposed = phase.quickly.supposing(all_of(granted))
            if granted and supposed.holds(FALSE):
                return None
            try:
                argument = theorems.by_level_sets(supposed, function, self.target, [method])
            except Rejected as failure:
                new = [c for c in dict.fromkeys(_sufficient(supposed, failure.goal)) if c not in granted]
            else:
                if not climb(_context(supposed), Effort.NORMAL):
                    return None
                return self._proved(argument, _pruned(phase, granted), function, False)
            if not new or not all(map(_is_readable, new)):
                return None
            granted += new
        return None


def _context(phase: PhaseRegion) -> Problem:
    return Problem(phase.hypotheses, real=phase.real, unknowns=phase.unknowns)


def _pruned(phase: PhaseRegion, conditions: list[Formula]) -> list[Formula]:
    """Drop each condition that the others imply."""
    for condition in list(conditions):
        others = [other for other in conditions if other != condition]
        if phase.quickly.supposing(all_of(others)).holds(condition):
            conditions = others
    return conditions


def _is_readable(condition: Formula) -> bool:
    return isinstance(condition, Sign) and sum(1 for _ in nodes([condition.term])) <= _MAX_NODES


def _essence(phase: PhaseRegion, condition: Formula) -> Formula:
    """Drop the factors of a strict inequality that are always positive."""
    if not isinstance(condition, Sign):
        return condition
    term = tidy(condition.term)
    doubtful = [f for f in factors(term) if not phase.quickly.holds(positive(f))]
    rest = tidy(term / product(doubtful))
    for side in (1, -1):
        if phase.quickly.holds(positive(side * rest)):
            return has_sign(tidy(side * product(doubtful)), condition.allowed)
    return condition


def _sufficient(phase: PhaseRegion, goal: Formula | None) -> list[Formula]:
    """Return conditions without states that should imply an inequality: one for each coefficient."""
    goal = goal and conjuncts(goal)[-1]  # what comes before it only says that its terms are defined
    if not isinstance(goal, Sign) or goal.allowed in (signs.ZERO, signs.NONZERO) or not goal.term.rational:
        return []
    term = goal.term if goal.allowed & signs.POSITIVE else -goal.term
    above, below = fraction(term)
    side = -1 if phase.where_positive(phase.states).quickly.shows(positive(-below)) else 1
    coefficients = [side * c for c in fluxes(above, phase.states).values()]
    doubtful = (c for c in coefficients if not phase.quickly.holds(nonnegative(c)))
    wanted = list(islice(doubtful, _MAX_CONDITIONS + 1)) if len(coefficients) <= _MAX_COEFFICIENTS else []
    return [_essence(phase, positive(c)) for c in wanted] if len(wanted) <= _MAX_CONDITIONS else []
