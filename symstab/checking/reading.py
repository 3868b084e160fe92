"""A claim together with the kernel's translation of it, and the lemmas found for it so far."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

from flint import arb, fmpq
from sympy.core.relational import Relational

from symstab.algebra.formula import Formula
from symstab.algebra.number_field import Real
from symstab.algebra.point import Point
from symstab.claim import Claim
from symstab.dynamics.explorer import Explorer
from symstab.kernel.assertion import (
    Assertion,
    Clause,
    Junction,
    Predicate,
    Relation,
    by_leaves,
    leaves_of,
    predicates,
)
from symstab.kernel.elaboration import Elaboration
from symstab.kernel.evidence import Evidence, Method
from symstab.kernel.instance import Instance
from symstab.kernel.meaning import Compared
from symstab.kernel.translation import Failure, Translation
from symstab.model import Statement
from symstab.prove.sampling.rounding import rounded


class Reading(Translation):
    """With an `assertion`, this is one case of the claim."""

    def __init__(
        self, claim: Claim, reader: Elaboration | None = None, assertion: Assertion | None = None
    ) -> None:
        self.reader, self.explorer = reader or Elaboration(claim), Explorer()
        self.claim = self.reader.claim
        super().__init__(assertion or replace(self.reader.assertion, some=False))
        self.clause, self.kind = self.reader.clause, self.reader.kinds.__getitem__
        self.equilibria = {kind: equilibrium for equilibrium, kind in self.reader.kinds.items()}
        self.free, self.bare, self.required = (
            list(self.assertion.free),
            self.assertion.bare,
            self.assertion.required,
        )

    def case(self, assertion: Assertion) -> Reading:
        return Reading(self.claim, self.reader, assertion)

    def instance(self, point: Point | Mapping[str, Real]) -> Instance:
        """Return the claim at a point. Parameters that are not rational are rounded."""
        values = point.values if isinstance(point, Point) else point
        if not all(isinstance(values.get(name, fmpq(1)), fmpq) for name in self.parameters):
            kept = {name: values[name] for name in (*self.parameters, *self.bare) if name in values}
            values = {n: v if isinstance(v, fmpq) else rounded(float(v), 12) for n, v in kept.items()}
        return Instance(self, values, self.explorer)

    def evidence(self, method: Method, instance: Instance | None = None) -> Evidence:
        values = instance.point.values.items() if instance else ()
        return Evidence(method, {n: v for n, v in values if not isinstance(v, arb)}, self.explorer.lemmas)

    @cached_property
    def cases(self) -> list[Formula]:
        """The cases in which the hypotheses can hold. The first is the regular one."""
        return list(self.hypotheses({}))

    def needs(self, failure: Failure) -> set[tuple[Predicate, bool]]:
        """Return the predicates, each with the value that helps the claim to fail in this way."""
        stated = bool(failure.stated)
        return signed(self.assertion.statement, stated) | signed(
            Junction("and", self.assertion.iff), not stated
        )

    def relation(self, relation: Relational) -> Compared:
        """Return the sides of a relation, and more. For matrices that differ, it is their equation."""
        (leaf,) = leaves_of(self.clause(relation))
        assert isinstance(leaf, Relation)
        return self.compared(leaf)

    def predicate(self, statement: Statement) -> Predicate:
        found = self.clause(statement)
        assert isinstance(found, Predicate)
        return found


def signed(clause: Clause, truth: bool) -> set[tuple[Predicate, bool]]:
    """Return the predicates in a clause, each with the value that helps the clause to have `truth`."""

    def union(parts: Iterable[set[tuple[Predicate, bool]]]) -> set[tuple[Predicate, bool]]:
        return set().union(*parts)

    return by_leaves(clause, truth, lambda leaf, value: {(p, value) for p in predicates(leaf)}, union, union)
