"""Look for a proof and for a counterexample in one walk through the cases of a formula.

Random points show which few conditions already exclude everything. Only those are expanded, and
changes of variable then turn them into signs of single variables. Either a contradiction shows, or
a region that was too thin to hit has become the whole space, and a point in it is a counterexample.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Literal

import numpy as np
from flint import fmpq

from symstab.algebra import signs
from symstab.algebra.formula import AnyOf, Formula, Sign, atoms
from symstab.algebra.number_field import Exact
from symstab.algebra.point import Point
from symstab.algebra.polynomial import used
from symstab.kernel.signs import rules
from symstab.kernel.signs.rules import Inference
from symstab.prove.agenda import Agenda, size_of
from symstab.prove.budget import Account, Budget, Spent
from symstab.prove.case import Case
from symstab.prove.chart import TooLarge
from symstab.prove.endings import ending_of
from symstab.prove.facts import Fact
from symstab.prove.sampling.cores import cover, hardened, passes
from symstab.prove.sampling.floats import Array, Cloud
from symstab.prove.sampling.offering import Candidates
from symstab.prove.sampling.sampler import Sampler, equations
from symstab.prove.strategies.merging import merging_moves
from symstab.prove.strategies.moves import (
    Move,
    Shift,
    Split,
    bounding_move,
    freeing_moves,
    lemma_moves,
    oriented,
    promising_variables,
    solving_move,
)
from symstab.prove.strategies.multipliers import by_multipliers
from symstab.prove.strategies.nlsat import ask_z3
from symstab.prove.strategies.sums import by_collecting
from symstab.prove.trees import monomials, powers

# What equations are solved for; or, with `eager`, that every hypothesis is freed before the goal is expanded.
Manner = Literal["parameters first", "unknowns first", "eager"]

_CONVINCING = 25  # points at which a sign must hold before it is tried as a lemma
_SHORT = 12  # terms of a fact that is collected in every variable
_MAX_Z3_TERMS = 300


class Search:
    """Without `offer` only a proof is wanted, and the walk ends at the first case that stays open."""

    def __init__(
        self,
        budget: Budget,
        unknowns: frozenset[str],
        goal: Formula,
        offer: Callable[[Point], None] | None,
        manner: Manner,
    ) -> None:
        self.budget, self.manner = budget, manner
        self.account, self.agenda = Account(budget.cases), Agenda(goal)
        self.sampler = Sampler(unknowns, budget.seed)
        self.candidates = Candidates(offer, self.sampler, 2 + min(budget.climb // 10, 8))
        self._is_focused = False

    def run(self, case: Case) -> Inference | None:
        with np.errstate(all="ignore"), suppress(Spent, TooLarge):
            return self._after(list(merging_moves(case)) if self.budget.focus else [], case)
        return None

    def _after(self, moves: list[Shift], case: Case) -> Inference | None:
        if not moves:
            return self._refute(case, 0, climb=not self.budget.algebra)
        return _before(moves[0], self._after(moves[1:], moves[0].applied(case)))

    def _refute(self, case: Case, depth: int, *, climb: bool = False) -> Inference | None:
        """`depth` counts the moves on inequalities; `climb` allows one climb, once equations are solved."""
        if case.absurd or case.facts.impossible:
            return ending_of(case, self.agenda.goal)
        size = sum(map(len, case.facts.open))
        self.account.spend(1 + size / 50)
        if forced := self.agenda.forced(case):
            return self._take(case, forced, depth, climb)
        unknowns_first = self.manner == "unknowns first"
        if move := bounding_move(case.facts) or solving_move(
            case, self.sampler.unknowns, unknowns_first, self.budget.seed
        ):
            with suppress(TooLarge):
                return self._move(case, move, depth, climb)
        dearness = 1 + size // 500 + 2 * bool(equations(case))
        cloud = self.sampler.draw(case, self.budget.points // dearness + 50)
        if self._is_open(case, cloud, climb) or not self.budget.algebra:
            return None
        if self.manner == "eager" and self.agenda.is_untouched(case):
            shortest_first = sorted(case.facts.open, key=len)
            if move := next((m for fact in shortest_first for m in freeing_moves(case.facts, [fact])), None):
                return self._move(case, move, depth, False)
            if hypotheses := [
                f for f in self.agenda.usable(case) if isinstance(f, Sign) and f not in self.agenda.goal
            ]:
                return self._take(case, hypotheses[-1:], depth, False)
        if self.budget.focus and not self._is_focused and not self.agenda.has_open_choice(case):
            return self._focus(case, cloud, depth)
        return self._narrow(case, cloud, depth)

    def _is_open(self, case: Case, cloud: Cloud, climb: bool) -> bool:
        if self.candidates.are_in(case, cloud):
            return True
        steps = self.budget.climb if climb and self.candidates.offer else 0
        steps //= 1 + 3 * len(equations(case))  # each step then needs Newton's method
        return steps > 0 and self.candidates.are_in(case, self.sampler.climb(case, cloud, steps))

    def _focus(self, case: Case, cloud: Cloud, depth: int) -> Inference | None:
        """Try for a proof from a core of the conditions alone, and then from all."""
        if not (conditions := self.agenda.conditions(case)):
            return None
        core, cloud = hardened(case, conditions, cloud, self.sampler, self.budget.focus)
        if self.candidates.are_in(case, cloud):
            return None
        self._is_focused = True
        try:
            with self.account.allowing(0.6), self.candidates.ignored():
                if core and (step := self._refute(core, depth)):
                    return step
            return self._narrow(case, cloud, depth)
        finally:
            self._is_focused = False

    def _narrow(self, case: Case, cloud: Cloud, depth: int) -> Inference | None:
        """Work on a few conditions that leave no point: pending ones if the facts are not enough."""
        facts, everywhere = (
            sorted(case.facts.open, key=len, reverse=True),
            np.ones(cloud.points.shape[1], bool),
        )
        passing = [passes(case, cloud, fact) for fact in facts]
        alive = np.logical_and.reduce([everywhere, *passing])
        if chosen := self.agenda.excluding(case, cloud, alive, with_goal=not depth):
            return self._take(case, chosen, depth, False)
        if alive.any():
            return None
        kept = cover(passing, everywhere)
        core = [fact for k, fact in enumerate(facts) if k in kept or fact.allowed == signs.ZERO]
        others = np.logical_and.reduce([everywhere, *(passing[k] for k in kept[1:])])
        return self._close(case, core, cloud, others, depth)

    def _take(self, case: Case, formulas: Sequence[Formula], depth: int, climb: bool) -> Inference | None:
        """Expand some pending atoms, or go through the cases of one pending choice."""
        first, *rest = formulas
        if isinstance(first, AnyOf):
            inner = [case.without(first).assuming(part) for part in first.parts]
            thin = [any(atom.allowed == signs.ZERO for atom in atoms(part)) for part in first.parts]
            each = self._each(inner, depth, [climb or t for t in thin])
            return None if each is None else rules.Cases(first, each)
        assert isinstance(first, Sign)
        try:
            after = case.expanding(first)
        except TooLarge:
            self.account.spend(self.budget.cases / 20)
            with self.candidates.ignored():
                return self._refute(case.without(first), depth)
        if rest and not after.facts.impossible:
            step = self._take(after, rest, depth, climb)
        else:
            step = self._refute(after, depth, climb=climb)
        return step and rules.Expand(first, step)

    def _each(
        self, cases: Sequence[Case], depth: int, climbs: Sequence[bool]
    ) -> tuple[Inference, ...] | None:
        """Go through the cases. One that stays open ends a proof, but not a look for counterexamples."""
        proved, is_looking = [], self.candidates.offer is not None
        for case, climb in zip(cases, climbs, strict=True):
            child = None
            with self.account.allowing(0.7 if is_looking and case is not cases[-1] else 1):
                child = self._refute(case, depth, climb=climb and not depth)
            if child:
                proved.append(child)
            elif not is_looking or depth > 1:
                return None
        return tuple(proved) if len(proved) == len(cases) else None

    def _move(self, case: Case, move: Move, depth: int, climb: bool) -> Inference | None:
        if isinstance(move, Shift):
            return _before(move, self._refute(move.applied(case), depth, climb=climb))
        cases = [case.supposing(move.poly, mask) for mask in (move.first, signs.ANY & ~move.first)]
        both = self._each(cases, depth, [climb, False])
        return rules.Split(monomials(move.poly), move.first, *both) if both else None

    def _close(
        self, case: Case, core: list[Fact], cloud: Cloud, others: Array, depth: int
    ) -> Inference | None:
        """Refute facts that no point satisfied. `others` marks the points that only the longest excludes."""
        longest = oriented(core[0])
        promising = list(promising_variables(longest, cloud, others)) if longest is not None else []
        for fact in core:
            if fact.poly is not None and (len(fact) <= _SHORT or fact is core[0]):
                indices = used(fact.poly) if len(fact) <= _SHORT else [index for index, _ in promising[:8]]
                if products := by_collecting(case.facts, fact.poly, indices):
                    return rules.Sum(tuple(map(powers, products)))
        leaks, steps = self.candidates.leaks, self.budget.z3_steps
        if steps and depth < 2 and (products := by_multipliers(case.facts, core)):
            return rules.Sum(tuple(map(powers, products)))
        if steps and not depth and (step := self._by_z3(case, core)):
            return step
        freeing = freeing_moves(case.facts, core)
        exact = [move for move in freeing if isinstance(move, Shift)]
        lemmas = lemma_moves(case.facts, longest, promising) if others.sum() >= _CONVINCING else []
        moves: list[Move] = (
            [*exact[:1], *lemmas[:1], *exact[1:2]] if len(core) > 1 else [*lemmas[:1], *exact[:1]]
        )
        moves += [move for move in freeing if isinstance(move, Split)][:1]
        for move in moves[: 3 if depth < 2 else 2 if depth < 4 else 1]:
            if self.candidates.leaks > leaks:
                return None
            with suppress(TooLarge), self.account.allowing(0.85 if depth else 0.6):
                if step := self._move(case, move, depth + 1, False):
                    return step
        return (
            self._by_z3(case, core)
            if steps and depth and not exact and self.candidates.leaks == leaks
            else None
        )

    def _by_z3(self, case: Case, core: Sequence[Fact]) -> Inference | None:
        """Give z3 the core, and then whatever its answer violates."""
        is_short = sum(map(len, core)) <= _MAX_Z3_TERMS
        answer = ask_z3(core, case.facts.domains, self.budget.z3_steps) if is_short else None
        if answer == "impossible":
            return rules.ByZ3(tuple((powers(fact.powers), fact.allowed) for fact in core))
        self.account.spend(self.budget.cases / (16 if answer is None else 100))
        if not isinstance(answer, dict):
            return None
        if len(core) < len(case.facts.open):
            return self._by_z3(case, case.facts.open)
        return self._beyond(case, answer)

    def _beyond(self, case: Case, answer: Mapping[int, Exact]) -> Inference | None:
        """Go on from a point at which all the facts hold: to a pending formula that it violates, if any."""
        ones = (fmpq(1 if domain & signs.POSITIVE else -1) for domain in case.facts.domains)
        values = {index: answer.get(index, one) for index, one in enumerate(ones)}
        self.candidates.put_exactly(case, values)
        cloud = Cloud(case.chart, np.array([[float(value)] for value in values.values()]))
        violated = [f for f in self.agenda.usable(case) if not passes(case, cloud, f)[0]]
        return self._take(case, [min(violated, key=size_of)], 0, False) if violated else None


def _before(move: Shift, rest: Inference | None) -> Inference | None:
    return rest and move.before(rest)
