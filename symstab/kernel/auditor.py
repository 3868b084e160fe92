"""The one door through which lemmas reach the rules."""

from __future__ import annotations

from collections.abc import Mapping

from symstab.algebra.formula import conjuncts, may_hold, signs_by_form
from symstab.algebra.number_field import Exact
from symstab.kernel.evidence import Lemmas, Problem
from symstab.kernel.signs.replay import Appeal
from symstab.kernel.signs.rules import refute
from symstab.kernel.steady.solving import SteadyStates
from symstab.system.face import Face

BY_Z3, BY_INTERVALS = "z3", "interval arithmetic"


class Auditor:
    """Looks up a lemma and checks it. `used` gathers those that served, and `rests_on` what was trusted.

    The search has a subclass that finds lemmas as they are asked for. `certify` never takes that.
    """

    def __init__(self, lemmas: Lemmas) -> None:
        self.lemmas, self.used = lemmas, Lemmas()
        self.rests_on: dict[str, None] = {}
        self.appeals: list[Appeal] = []

    def impossible(self, problem: Problem) -> bool:
        """Say whether it is shown that the problem has no counterexample."""
        if is_absurd(problem) or problem.key in self.used.proofs:
            return True
        if (proof := self.lemmas.proof_of(problem)) is None:
            return False
        appeals = refute(*problem.key, proof)
        self.used.proofs[problem.key] = proof
        self.appeals += appeals
        self.rests_on |= {BY_Z3: None} if appeals else {}
        return True

    def example(self, problem: Problem) -> Mapping[str, Exact] | None:
        """Return values that are said to be a counterexample. The caller must evaluate them."""
        if (found := self.lemmas.points.get(problem.key)) is not None:
            self.used.points[problem.key] = found
        return found

    def enclosed(self, face: Face) -> SteadyStates:
        """Return the steady states on a face of a field without parameters, by interval arithmetic."""
        self.rests_on |= {BY_INTERVALS: None} if face in self.lemmas.enclosures else {}
        return self.lemmas.enclosures.get(face, SteadyStates((), (), complete=False))


def is_absurd(problem: Problem) -> bool:
    """Say whether the signs of the unexpanded terms already leave no counterexample."""
    return not may_hold(problem.failure, signs_by_form(conjuncts(problem.failure), problem.real))
