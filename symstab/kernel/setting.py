"""What a theorem may take for granted: hypotheses on the parameters, and the names that are in use."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count
from typing import Self

from symstab.algebra import signs
from symstab.algebra.formula import (
    TRUE,
    Formula,
    Sign,
    all_of,
    atoms,
    conjuncts,
    defined,
    has_sign,
    variables_of,
)
from symstab.algebra.term import ONE, Term, total, variable
from symstab.kernel.auditor import Auditor
from symstab.kernel.evidence import Problem
from symstab.kernel.hypotheses import require
from symstab.system.field import Field


@dataclass(frozen=True, eq=False)
class Setting:
    """`hypotheses` speak of parameters and of coordinates, which are `unknowns`, and never of a state.

    `scope` holds every name of the claim, and each that a rule has introduced. Any other name in the
    evidence is a positive constant, and what is shown with it is shown for all its values.
    """

    field: Field
    hypotheses: Formula
    real: frozenset[str]
    unknowns: frozenset[str]
    scope: frozenset[str]
    auditor: Auditor

    @classmethod
    def of(cls, field: Field, context: Problem, scope: Iterable[str], auditor: Auditor) -> Self:
        """A hypothesis on a bare state holds only at some states, and is lost."""
        given = [
            _unfolded(f) for f in conjuncts(context.hypotheses) if variables_of(f).isdisjoint(field.states)
        ]
        hypotheses = all_of([field.assumed, *given])
        names = frozenset([*scope, *field.states, *field.parameters, *variables_of(field.region)])
        return cls(field, hypotheses, context.real | field.real, context.unknowns, names, auditor)

    @property
    def names(self) -> frozenset[str]:
        """The names that something here speaks of."""
        return self.scope | self.real | variables_of(self.hypotheses)

    def fresh(self, stem: str) -> str:
        """Return a name that can be introduced."""
        return next(name for k in count() if (name := f"{stem}_{k}" if k else stem) not in self.names)

    def introducing(self, name: str, *terms: Term) -> Self:
        """Take a new name into scope, for something that is defined by `terms`. There is no other way."""
        taken = self.names.union(*(term.variables for term in terms))
        require(name not in taken and not name.startswith("#"), "that {} is a new name", variable(name))
        return replace(self, scope=self.scope | {name})

    def supposing(self, hypothesis: Formula, unknowns: Iterable[str] = (), real: Iterable[str] = ()) -> Self:
        hypotheses = all_of([self.hypotheses, hypothesis])
        return replace(
            self, hypotheses=hypotheses, unknowns=self.unknowns.union(unknowns), real=self.real.union(real)
        )

    def holds(self, *goals: Formula) -> bool:
        """Say whether goals are free of the states, and proved to be defined and true."""
        goal = all_of([defined(atom.term for atom in atoms(all_of(goals))), *goals])
        context = Problem(self.hypotheses, real=self.real, unknowns=self.unknowns)
        return variables_of(goal).isdisjoint(self.field.states) and all(
            self.settles(context, TRUE, f) for f in conjuncts(goal)
        )

    def settles(self, context: Problem, given: Formula, goal: Formula) -> bool:
        return self.auditor.impossible(
            replace(context, hypotheses=all_of([context.hypotheses, given]), goal=goal)
        )


def _unfolded(condition: Formula) -> Formula:
    """Write an inequality such as max(a, b) < c as a < c and b < c, which spares the prover its cases."""
    if not isinstance(condition, Sign) or condition.allowed in (signs.ZERO, signs.NONZERO, signs.ANY):
        return condition
    parts = condition.term.args if condition.term.op == "add" else (condition.term,)
    for position, part in enumerate(parts):
        is_scaled = part.op == "mul" and len(part.args) == 2 and part.args[0].op == "number"
        scale, call = part.args if is_scaled else (ONE, part)
        if call.op == ("min" if (scale.value > 0) == bool(condition.allowed & signs.POSITIVE) else "max"):
            rest = total([*parts[:position], *parts[position + 1 :]])
            return all_of(_unfolded(has_sign(rest + scale * arg, condition.allowed)) for arg in call.args)
    return condition
