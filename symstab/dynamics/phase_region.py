"""A region of the kernel, with what the search adds: its effort, its guesses and its words."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from dataclasses import field as defaulted
from typing import Any

import sympy

from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import TRUE, Formula
from symstab.algebra.sympy_types import Mathematics
from symstab.algebra.term import NIL, Term, variable
from symstab.dynamics.argument import Argument
from symstab.dynamics.explorer import Explorer
from symstab.kernel.evidence import Problem
from symstab.kernel.flows.region import Region, Restriction
from symstab.kernel.hypotheses import Rejected
from symstab.prose import Prose, joined, say
from symstab.prove import Effort
from symstab.system.field import Field


@dataclass(frozen=True, eq=False)
class PhaseRegion(Region):
    """`trail` lists the kernel's rules that led here, and `argument` says in words why solutions lie here.

    Which rules may stand in a trail depends on its use, and the kernel checks it. `ceilings` only guide
    the search.
    """

    auditor: Explorer
    effort: Effort = Effort.NORMAL
    ceilings: Mapping[str, Term] = defaulted(default_factory=dict)
    trail: tuple[Any, ...] = ()
    argument: Argument = defaulted(default_factory=Argument)

    @staticmethod
    def whole_of(field: Field, context: Problem | None = None) -> PhaseRegion:
        return PhaseRegion.of(field, context or Problem(TRUE), (), Explorer())

    def is_closed(self, states: Iterable[str]) -> bool:
        """Guess whether these states stay zero if all of them are."""
        face = self.without(states := list(states))
        return all(face.reduced(self.rate(x)) is NIL for x in states)

    def by(self, rule: Restriction) -> PhaseRegion:
        """Apply one of the kernel's rules. Raises Rejected if a hypothesis is not shown."""
        return replace(rule.apply(self), trail=(*self.trail, rule))

    def trying(self, rule: Restriction, quickly: bool = False) -> PhaseRegion | None:
        with suppress(Rejected):
            return replace((self.quickly if quickly else self).by(rule), effort=self.effort)
        return None

    def because(self, argument: Argument) -> PhaseRegion:
        return replace(self, argument=self.argument + argument)

    @property
    def quickly(self) -> PhaseRegion:
        """The same region, for guesses that are not worth a long search."""
        return replace(self, effort=Effort.QUICK)

    def anew(self) -> PhaseRegion:
        """Return the same region without its argument, to start a lemma."""
        return replace(self, trail=(), argument=Argument())

    def doubts(self, goal: Formula) -> bool:
        """Say whether floats find a state at which the goal fails. That spares a search for its proof."""
        return self.auditor.doubts(*self.posed(goal))

    def settles(self, context: Problem, given: Formula, goal: Formula) -> bool:
        return self.auditor.settles(context, given, goal, self.effort)


def relation(left: Term, operator: str, right: Term = NIL) -> Mathematics:
    """Return a relation to show, with its two sides as they are given."""
    return sympy.Rel(to_expr(left), to_expr(right), operator, evaluate=False)


def slope(name: str) -> Term:
    """Return the symbol that stands for a time derivative in prose."""
    return variable(f"{name}'")


def tuple_of(terms: Iterable[Term]) -> Prose:
    """Return "(x, y)", or a single term as it is."""
    listed = list(terms)
    return say("({})" if len(listed) > 1 else "{}", joined(listed, ", "))
