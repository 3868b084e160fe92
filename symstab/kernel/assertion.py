"""The core language: a claim and its models as plain data, with no modifier of the spec left.

A coordinate is a variable such as `x[E_2]`, and a bare state is `x`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from dataclasses import field as attribute
from typing import Literal, TypeAlias, TypeVar, get_args

from flint import fmpq

from symstab.algebra.formula import Formula, all_of, nonzero, variables_of
from symstab.algebra.term import Term, variable
from symstab.system.field import Field

VANISHING = "→0"  # ends the name of a state that tends to zero within a `limit` node
Local: TypeAlias = Literal[
    "stable", "unstable", "saddle", "hyperbolic", "source", "node", "focus", "asymptotically_stable"
]
Counting: TypeAlias = Literal["exists", "unique", "near", "at_least"]
Global: TypeAlias = Literal["invariant", "traps", "bounded", "ultimately", "persistent"]
Limiting: TypeAlias = Literal["no_cycles", "oscillates", "globally_stable", "attracts"]
Name: TypeAlias = Literal[Local, Counting, Global, Limiting, "always", "bifurcation", "rescales"]
LOCAL, COUNTING, WHOLE = get_args(Local), get_args(Counting), get_args(Literal[Global, Limiting])
LIMITING = get_args(Limiting)


@dataclass(frozen=True)
class Kind:
    """The steady states of a field at which the states in `support` are not zero, and the others are.

    With `such`, only those at which these clauses in the states hold.
    """

    label: str
    field: Field = attribute(hash=False)
    support: tuple[str, ...]
    such: tuple[Clause, ...] = ()


@dataclass(frozen=True)
class Relation:
    """Each difference of `sides` has a sign in `allowed`, at a steady state of each kind in `about`."""

    sides: tuple[tuple[Term, Term], ...]
    allowed: int
    about: tuple[Kind, ...] = ()


@dataclass(frozen=True)
class Bifurcation:
    """A point of this `shape`, at some value of `parameter` from `low` to `high`. It binds the parameter."""

    shape: Literal["hopf", "transcritical", "fold", "pitchfork"]
    direction: Literal["", "supercritical", "subcritical", "forward", "backward"]
    parameter: str
    low: Term
    high: Term


@dataclass(frozen=True)
class Predicate:
    """A statement such as `stable`, of a field or a kind. `about` is as for a relation.

    `inner` holds the conditions of `always`, `traps`, `attracts` and `ultimately`, or the box of `near`.
    `number` is that of `at_least`. `title` tells apart the statements that the kernel does not interpret.
    """

    name: Name
    field: Field = attribute(hash=False)
    kind: Kind | None = None
    inner: tuple[Clause, ...] = ()
    about: tuple[Kind, ...] = ()
    number: int = 0
    bifurcation: Bifurcation | None = None
    title: str = ""


@dataclass(frozen=True)
class Junction:
    word: Literal["and", "or", "not"]
    parts: tuple[Clause, ...] = ()


Leaf: TypeAlias = Relation | Predicate
Clause: TypeAlias = Leaf | Junction
T = TypeVar("T")


def leaves_of(*clauses: Clause) -> list[Leaf]:
    return [leaf for c in clauses for leaf in (leaves_of(*c.parts) if isinstance(c, Junction) else [c])]


def predicates(*clauses: Clause) -> list[Predicate]:
    return [leaf for leaf in leaves_of(*clauses) if isinstance(leaf, Predicate)]


def looked_at(*clauses: Clause) -> list[Kind]:
    """Return the kinds of which the clauses say something at each steady state in turn."""
    return list(dict.fromkeys(kind for leaf in leaves_of(*clauses) for kind in leaf.about))


def counted(*clauses: Clause) -> list[Kind]:
    """Return the kinds whose existence the clauses speak of, once for each time that they do."""
    return [p.kind for p in predicates(*clauses) if p.kind and p.name in COUNTING]


def guarded(statement: Clause, given: Sequence[Clause], iff: Sequence[Clause]) -> list[Kind]:
    """Return the kinds of which one side of a claim says both whether they exist and what holds there."""
    sides = ([statement], given, iff)
    return list(dict.fromkeys(kind for side in sides for kind in looked_at(*side) if kind in counted(*side)))


def with_terms(clause: Clause, change: Callable[[Term], Term]) -> Clause:
    """Change each side of the clause's own relations. A statement binds its variables, and stays."""
    if isinstance(clause, Junction):
        return replace(clause, parts=tuple(with_terms(part, change) for part in clause.parts))
    if isinstance(clause, Relation):
        return replace(clause, sides=tuple((change(a), change(b)) for a, b in clause.sides))
    return clause


def by_leaves(
    clause: Clause,
    truth: bool,
    leaf: Callable[[Leaf, bool], T],
    both: Callable[[Iterable[T]], T],
    either: Callable[[Iterable[T]], T],
) -> T:
    """Say that a clause has this truth value, from `leaf`, which says so of a relation or a predicate."""
    if not isinstance(clause, Junction):
        return leaf(clause, truth)
    if clause.word == "not":
        return by_leaves(clause.parts[0], not truth, leaf, both, either)
    join = both if (clause.word == "and") == truth else either
    return join(by_leaves(part, truth, leaf, both, either) for part in clause.parts)


@dataclass(frozen=True)
class Assertion:
    """Wherever `assumed`, `within` and `given` hold, so does `statement`: with `iff`, exactly if those do.

    It is for all values of `free` and `bare` variables, positive unless `real`, with `values` put in.
    It fails where a kind in `required` has no steady state. With `some`, the claim is that all this is false.
    """

    statement: Clause
    given: tuple[Clause, ...]
    iff: tuple[Clause, ...]
    assumed: Formula
    within: Formula
    free: tuple[str, ...]
    bare: tuple[str, ...]
    real: frozenset[str]
    values: tuple[tuple[str, fmpq], ...]
    required: tuple[Kind, ...]
    some: bool = False

    @property
    def clauses(self) -> tuple[Clause, ...]:
        return (self.statement, *self.given, *self.iff)

    @property
    def names(self) -> frozenset[str]:
        """The parameters, constants and states that it holds."""
        fields = [p.field for p in predicates(*self.clauses)] + [k.field for k in looked_at(*self.clauses)]
        own = [*self.free, *self.bare, *dict(self.values), *variables_of(all_of([self.assumed, self.within]))]
        return frozenset(own).union(*((*field.states, *field.parameters) for field in fields))

    def fixing(self, values: Mapping[str, fmpq]) -> Assertion:
        free = tuple(name for name in self.free if name not in values)
        return replace(self, free=free, values=(*self.values, *values.items()))

    def excluding(self, name: str, value: fmpq) -> Assertion:
        return replace(self, within=all_of([self.within, nonzero(variable(name) - value)]))
