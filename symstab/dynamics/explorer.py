"""The problems that theorems put to the prover. Most are false guesses, and floats dismiss those cheaply."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

import numpy as np

from symstab.algebra import signs
from symstab.algebra.formula import Formula, Sign, all_of, conjuncts, negation, variables_of
from symstab.algebra.point import Point
from symstab.algebra.rational import Ring
from symstab.kernel.auditor import Auditor, is_absurd
from symstab.kernel.evidence import Lemmas
from symstab.kernel.steady.solving import SteadyStates
from symstab.numeric.validated import searched_states
from symstab.prove import Effort, Problem, Proof, climb, decide, prove
from symstab.prove.chart import Chart
from symstab.prove.sampling.floats import Array, Cloud
from symstab.system.face import Face

_PATIENCE = 5  # slow failures, under hypotheses on many equilibria, before no more is tried
_MANY = 4
_EXAMPLES = 6
_STATES = 240
_BISECTIONS = 30
_CLEAR = 1e-5  # a margin that neither rounding nor the bisection explains


class Explorer(Auditor):
    """Answers the kernel's questions by search, and keeps the answers as lemmas for it to check."""

    def __init__(self) -> None:
        super().__init__(Lemmas())
        self._patience = _PATIENCE
        self._failed: set[tuple[Problem, Effort]] = set()
        self._examples: dict[Formula, list[dict[str, float]]] = {}

    def keep(self, problem: Problem, proof: Proof | None) -> bool:
        if proof:
            self.lemmas.proofs[problem.key] = proof
        return proof is not None

    def is_settled(self, problem: Problem) -> bool:
        return problem.key in self.lemmas.proofs or is_absurd(problem)

    def impossible(self, problem: Problem) -> bool:
        """Look for a proof and for a counterexample."""
        for effort in (Effort.QUICK, Effort.NORMAL):
            if not (
                self.is_settled(problem)
                or problem.key in self.lemmas.points
                or (problem, effort) in self._failed
            ):
                self._failed.add((problem, effort))
                if isinstance(answer := decide(problem, effort), Point):
                    self.lemmas.points[problem.key] = answer.values
                else:
                    self.keep(problem, answer)
        return self.is_settled(problem)

    def enclosed(self, face: Face) -> SteadyStates:
        if face not in self.lemmas.enclosures:
            self.lemmas.enclosures[face] = searched_states(face, {})
        return self.lemmas.enclosures[face]

    def settles(self, context: Problem, region: Formula, goal: Formula, effort: Effort) -> bool:
        """Say whether the goal is proved in the region, under the hypotheses of `context`."""
        problem = replace(context, hypotheses=all_of([context.hypotheses, region]), goal=goal)
        if self.is_settled(problem):
            return True
        is_new = (problem, effort) not in self._failed
        self._failed.add((problem, effort))
        return (
            is_new
            and not self.doubts(context, region, goal)
            and self.keep(problem, self._proof(problem, effort))
        )

    def _proof(self, problem: Problem, effort: Effort) -> Proof | None:
        if self._patience <= 0:
            return None
        proof = prove(problem, effort)
        self._patience -= proof is None and _equilibria(problem) >= _MANY
        return proof

    def doubts(self, context: Problem, region: Formula, goal: Formula) -> bool:
        return _seems_possible(all_of([region, negation(goal)]), self.examples(context), context.real)

    def examples(self, context: Problem) -> list[dict[str, float]]:
        if context.hypotheses not in self._examples:
            found = some_points(context, _EXAMPLES) if context.variables else [Point({})]
            self._examples[context.hypotheses] = [
                {name: float(point.values[name]) for name in context.variables} for point in found
            ]
        return self._examples[context.hypotheses]


def _equilibria(problem: Problem) -> int:
    """Count the steady states that have coordinates such as x[E_2] in a problem."""
    return len({name.partition("[")[2] for name in problem.unknowns})


def some_points(problem: Problem, count: int) -> list[Point]:
    """Return up to `count` counterexamples to a problem."""
    points: list[Point] = []

    def collect(point: Point) -> bool:
        points.append(point)
        return len(points) >= count

    for search, effort in ((climb, Effort.QUICK), (climb, Effort.NORMAL), (decide, Effort.QUICK)):
        if not points:
            search(problem, effort, collect)
    return points


def _seems_possible(formula: Formula, examples: list[dict[str, float]], real: frozenset[str]) -> bool:
    """Look for a point in floats, at the examples' parameters. At most one equation is solved."""
    equations = [part for part in conjuncts(formula) if isinstance(part, Sign) and part.allowed == signs.ZERO]
    if not examples or len(equations) > 1:
        return False
    ring = Ring(sorted(variables_of(formula)))
    rest = all_of(part for part in conjuncts(formula) if part not in equations)
    first, second = (_scattered(ring.names, examples, real, seed) for seed in (0, 1))

    def cloud(points: Array) -> Cloud:
        return Cloud(Chart(ring, 0), points)

    with np.errstate(all="ignore"):
        for equation in equations:
            side = np.sign(cloud(first).term(equation.term).value)
            crossed = side * cloud(second).term(equation.term).value < 0
            if not np.any(crossed) or np.ndim(crossed) == 0:
                return False
            first, second, side = first[:, crossed], second[:, crossed], side[crossed]
            for _ in range(_BISECTIONS):
                middle = (first + second) / 2
                near = cloud(middle).term(equation.term).value * side > 0
                first, second = np.where(near, middle, first), np.where(near, second, middle)
            first = first[:, abs(cloud(first).term(equation.term).margin) < _CLEAR**1.6]
        return bool(first.size and (cloud(first).of_formula(rest, lambda _: False) > _CLEAR).any())


def _scattered(
    names: tuple[str, ...], examples: list[dict[str, float]], real: frozenset[str], seed: int
) -> Array:
    points, sides = _drawn(len(names), seed)
    points, turns = points.copy(), np.arange(_STATES) % len(examples)
    for row, side, name in zip(points, sides, names, strict=True):
        if name in examples[0]:
            row[:] = np.array([example[name] for example in examples])[turns]
        elif name in real:
            row *= side
    return points


@cache
def _drawn(size: int, seed: int) -> tuple[Array, Array]:
    draw, shape = np.random.default_rng(seed), (size, _STATES)
    spreads = draw.choice([0.5, 1.5, 3.0], _STATES)
    return np.exp(draw.standard_normal(shape) * spreads), draw.choice([1, 1, 1, 1, 1, -1], shape)
