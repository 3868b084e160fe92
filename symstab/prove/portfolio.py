"""Run the searches on a problem, cheapest first."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import filterfalse

from symstab.algebra import signs
from symstab.algebra.formula import (
    FALSE,
    Formula,
    Sign,
    all_of,
    conjuncts,
    disjuncts,
    has_sign,
    negation,
    signs_by_form,
    variables_of,
)
from symstab.algebra.number_field import exact_sign
from symstab.algebra.point import Point
from symstab.algebra.rational import Ring
from symstab.algebra.term import Term
from symstab.kernel.evidence import Problem
from symstab.kernel.signs.purification import purified
from symstab.kernel.signs.rules import Inference
from symstab.prove.budget import Budget
from symstab.prove.case import Case
from symstab.prove.effort import Effort
from symstab.prove.proof import Proof
from symstab.prove.sampling.offering import Found
from symstab.prove.search import Manner, Search
from symstab.prove.strategies.abstraction import Abstraction, is_identity

Accept = Callable[[Point], bool]

_BUDGETS = {
    Effort.QUICK: Budget(cases=40, terms=400, points=400),
    Effort.NORMAL: Budget(cases=150, terms=6000, points=600, climb=25, z3_steps=25_000, focus=4),
    Effort.FULL: Budget(cases=400, terms=30_000, points=1200, climb=60, z3_steps=100_000, focus=8),
}
_FEW_VARIABLES = 9
_RESTARTS = {Effort.NORMAL: range(1, 3), Effort.FULL: range(3, 7)}
_CLIMBS = {
    effort: Budget(cases=200, terms=6000, points=points, climb=steps, algebra=False)
    for effort, points, steps in ((Effort.QUICK, 400, 8), (Effort.NORMAL, 500, 300), (Effort.FULL, 500, 300))
}


@lru_cache(maxsize=1024)
def prove(problem: Problem, effort: Effort = Effort.NORMAL) -> Proof | None:
    """Return a proof that the problem has no counterexample, or None if none was found."""
    attempt = _Attempt(problem, None)
    return next((proof for level in _up_to(effort) if (proof := attempt.at(level))), None)


def find(problem: Problem, effort: Effort = Effort.NORMAL, accept: Accept | None = None) -> Point | None:
    """Return an exactly confirmed counterexample that `accept` takes, or None if none was found."""
    answers = (decide(problem, level, accept) for level in _up_to(effort))
    answer = next((answer for answer in answers if answer), None)
    return answer if isinstance(answer, Point) else None


def decide(
    problem: Problem, effort: Effort, accept: Accept | None = None, doubts: list[Point] | None = None
) -> Proof | Point | None:
    """Look for a proof and a counterexample together, at this one level of effort.

    `doubts` collects the candidates that exact arithmetic could neither confirm nor rule out.
    """
    try:
        return _Attempt(problem, _confirming(problem, accept, doubts)).at(effort)
    except Found as found:
        return found.point


def climb(problem: Problem, effort: Effort, accept: Accept | None = None) -> Point | None:
    """Look for an exactly confirmed counterexample by the search in floats alone."""
    try:
        _Attempt(problem, _confirming(problem, accept)).walk(problem.failure, _CLIMBS[effort])
    except Found as found:
        return found.point
    return None


def _confirming(
    problem: Problem, accept: Accept | None, doubts: list[Point] | None = None
) -> Callable[[Point], None]:
    failure = problem.failure

    def offer(point: Point) -> None:
        positives = (name for name in problem.variables if name not in problem.real)
        inside = all(exact_sign(point.values[name]) == signs.POSITIVE for name in positives)
        holds = inside and point.holds(failure)
        if holds and (accept is None or accept(point)):
            raise Found(point)
        if holds is None and doubts is not None:
            doubts.append(point)

    return offer


def sign_under(
    term: Term,
    hypotheses: Formula,
    real: frozenset[str] = frozenset(),
    unknowns: frozenset[str] = frozenset(),
    effort: Effort = Effort.QUICK,
) -> int:
    """Return a mask that is proved to hold the term's sign wherever the hypotheses hold and it is defined."""
    possible = signs_by_form(conjuncts(hypotheses), real)(term)
    for sign in signs.each(possible):
        is_in_doubt = possible != sign and (sign != signs.ZERO or possible != signs.ANY)
        if is_in_doubt and prove(
            Problem(hypotheses, has_sign(term, signs.ANY & ~sign), real, unknowns), effort
        ):
            possible &= ~sign
    return possible


@lru_cache(maxsize=64)
def _examples(problem: Problem) -> list[Point]:
    found: list[Point] = []
    _Attempt(problem, found.append).walk(problem.failure, replace(_CLIMBS[Effort.NORMAL], climb=100))
    return found


@lru_cache(maxsize=256)
def _prove_as_it_is(problem: Problem, effort: Effort) -> Proof | None:
    attempt = _Attempt(problem, None, abstracting=False)
    return next((proof for level in _up_to(effort) if (proof := attempt.at(level))), None)


def _up_to(effort: Effort) -> list[Effort]:
    return [level for level in Effort if level <= effort]


@dataclass
class _Attempt:
    problem: Problem
    offer: Callable[[Point], None] | None
    abstracting: bool = True
    hopeless: bool = False

    def __post_init__(self) -> None:
        problem = self.problem
        self.failure, added = purified(problem.failure, problem.real)
        hypotheses = set(conjuncts(purified(problem.hypotheses, problem.real)[0]))
        self.goal = all_of(f for f in conjuncts(self.failure) if f not in hypotheses)
        self.real, self.unknowns = problem.real | {*added}, problem.unknowns | {*added}
        self.ring = Ring(sorted(variables_of(problem.failure) | variables_of(self.failure)))

    def walk(
        self, formula: Formula, budget: Budget, *, proving: bool = False, manner: Manner = "parameters first"
    ) -> Inference | None:
        search = Search(budget, self.unknowns, self.goal, None if proving else self.offer, manner=manner)
        step = search.run(Case.start(formula, self.ring.names, self.real, budget.terms))
        self.hopeless |= search.candidates.leaks > 0 and formula is self.failure
        return step

    def at(self, effort: Effort) -> Proof | None:
        trees = (
            strategy(self, effort) for strategy in _STRATEGIES[effort] if self.offer or not self.hopeless
        )
        tree = next((tree for tree in trees if tree), None)
        return Proof(self.ring.names, tree, self.problem) if tree else None

    def budget(self, effort: Effort) -> Budget:
        budget = _BUDGETS[effort]
        # What cancels in the end is never factored, so an identity can afford more terms.
        return replace(budget, terms=8 * budget.terms) if is_identity(self.goal) else budget

    @cached_property
    def abstraction(self) -> Abstraction:
        parts = tuple(tuple(map(self._pure, group)) for group in self.problem.parts)
        pure = Problem(self.failure, real=self.real, unknowns=self.unknowns, parts=parts)
        return Abstraction(pure, self.goal, _prove_as_it_is, _examples)

    def _pure(self, part: Term) -> Term:
        """Return a subterm as it stands in the purified problem."""
        if part.rational:
            return part
        marked = all_of([self.problem.failure, Sign(part, signs.ANY)])
        last = conjuncts(purified(marked, self.problem.real)[0])[-1]
        return last.term if isinstance(last, Sign) else part

    @property
    def has_equations(self) -> bool:
        return any(map(_is_equation, conjuncts(self.failure)))


def _climbing(attempt: _Attempt, effort: Effort) -> None:
    """Look for a counterexample in floats alone, with roots and logarithms as they are."""
    if attempt.offer and (effort == Effort.QUICK or not is_identity(attempt.goal)):
        attempt.walk(attempt.problem.failure, _CLIMBS[effort])


def _climbing_each_way(attempt: _Attempt, effort: Effort) -> None:
    """Start afresh several times, with one way for the goal to fail at a time."""
    problem = attempt.problem
    ways = disjuncts(negation(problem.goal))
    for seed in _RESTARTS[effort] if attempt.offer and ways and not is_identity(attempt.goal) else ():
        formula = all_of([problem.hypotheses, ways[-seed % len(ways)]])
        attempt.walk(formula, replace(_CLIMBS[effort], seed=seed))


def _without_equations(attempt: _Attempt, effort: Effort) -> Inference | None:
    if not attempt.has_equations:
        return None
    budget, inequalities = attempt.budget(effort), filterfalse(_is_equation, conjuncts(attempt.failure))
    return attempt.walk(all_of(inequalities), replace(budget, cases=budget.cases / 2), proving=True)


def _solving_for_parameters(attempt: _Attempt, effort: Effort) -> Inference | None:
    return attempt.walk(attempt.failure, attempt.budget(effort))


def _if_few_variables(attempt: _Attempt, effort: Effort) -> Inference | None:
    """With many variables, more cases and more steps of z3 only use up the time."""
    return _solving_for_parameters(attempt, effort) if len(attempt.ring.names) <= _FEW_VARIABLES else None


def _solving_for_unknowns(attempt: _Attempt, effort: Effort) -> Inference | None:
    if not attempt.problem.unknowns:
        return None
    return attempt.walk(attempt.failure, attempt.budget(effort), manner="unknowns first")


def _freeing_hypotheses_first(attempt: _Attempt, effort: Effort) -> Inference | None:
    is_worthwhile = attempt.abstracting and not attempt.hopeless and attempt.problem.goal != FALSE
    return attempt.walk(attempt.failure, attempt.budget(effort), manner="eager") if is_worthwhile else None


def _abstracting(attempt: _Attempt, effort: Effort) -> Inference | None:
    return attempt.abstraction.proof() if attempt.abstracting and not attempt.hopeless else None


_STRATEGIES: dict[Effort, list[Callable[[_Attempt, Effort], Inference | None]]] = {
    Effort.QUICK: [_climbing, _without_equations, _solving_for_parameters, _solving_for_unknowns],
    Effort.NORMAL: [
        _climbing,
        _without_equations,
        _abstracting,
        _solving_for_parameters,
        _climbing_each_way,
        _freeing_hypotheses_first,
        _solving_for_unknowns,
    ],
    Effort.FULL: [_climbing_each_way, _if_few_variables],
}


def _is_equation(formula: Formula) -> bool:
    return isinstance(formula, Sign) and formula.allowed == signs.ZERO
