"""A proof that a problem has no counterexample, with its method and its reason."""

from __future__ import annotations

from dataclasses import dataclass, field

from symstab.kernel.evidence import Problem
from symstab.kernel.signs import rules
from symstab.prose import Prose
from symstab.prove.calculation import shortened
from symstab.prove.endings import Identity
from symstab.prove.reasons import reason
from symstab.prove.trees import walk


@dataclass(frozen=True)
class Proof(rules.Proof):
    """A proof that the search has found."""

    problem: Problem = field(compare=False)

    @property
    def by_z3(self) -> bool:
        """Whether some case rests on z3's word."""
        return any(isinstance(rule, rules.ByZ3) for rule in walk(self.tree))

    @property
    def method(self) -> str:
        if self.by_z3:
            return "z3"
        endings = [rule for rule in walk(self.tree) if isinstance(rule, rules.Closed | rules.Sum)]
        return "identity" if all(isinstance(ending, Identity) for ending in endings) else "sign certificate"

    @property
    def reason(self) -> Prose:
        return reason(shortened(self.problem, self), is_identity=self.method == "identity")
