"""What the search hands to the kernel. It is plain data, and none of it is believed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from flint import fmpq

from symstab.algebra.formula import FALSE, Formula, all_of, negation, variables_of
from symstab.algebra.number_field import Exact
from symstab.algebra.term import Term
from symstab.kernel.assertion import Predicate
from symstab.kernel.rule import Theorem
from symstab.kernel.signs.rules import Proof
from symstab.kernel.steady.solving import SteadyStates
from symstab.system.face import Face

Method: TypeAlias = Literal["witness", "exhaustion", "general", "vacuity", "split"]


@dataclass(frozen=True)
class Problem:
    """Does `goal` hold wherever `hypotheses` do and its terms are defined?

    Variables in `real` take any sign, and all others are positive. With no goal, the question is
    whether the hypotheses contradict each other. `unknowns` names the coordinates of steady states,
    and each group in `parts` lists subterms that a proof may treat as new variables; both only guide
    the search.
    """

    hypotheses: Formula
    goal: Formula = FALSE
    real: frozenset[str] = frozenset()
    unknowns: frozenset[str] = frozenset()
    parts: tuple[tuple[Term, ...], ...] = ()

    @cached_property
    def failure(self) -> Formula:
        """What a counterexample satisfies."""
        return all_of([self.hypotheses, negation(self.goal)])

    @property
    def variables(self) -> list[str]:
        return sorted(variables_of(self.failure))

    @property
    def key(self) -> tuple[Formula, frozenset[str]]:
        return self.failure, self.real & variables_of(self.failure)


@dataclass(frozen=True)
class Judgement:
    """A theorem is said to give a predicate this truth value."""

    predicate: Predicate
    truth: bool
    theorem: Theorem


@dataclass
class Lemmas:
    """Answers to the questions that the kernel will ask. It checks `proofs`, `points` and `theorems`.

    It cannot check `enclosures` and `rulings`, which come from interval arithmetic or from methods
    outside it. A verdict that uses one is not `checked`, and no certificate can hold one.
    """

    proofs: dict[tuple[Formula, frozenset[str]], Proof] = field(default_factory=dict)
    points: dict[tuple[Formula, frozenset[str]], Mapping[str, Exact]] = field(default_factory=dict)
    theorems: list[Judgement] = field(default_factory=list)
    enclosures: dict[Face, SteadyStates] = field(default_factory=dict, compare=False)
    rulings: list[tuple[Predicate, Mapping[str, fmpq], bool, str]] = field(
        default_factory=list, compare=False
    )

    def proof_of(self, problem: Problem) -> Proof | None:
        return self.proofs.get(problem.key)


@dataclass(frozen=True)
class Evidence:
    """How a claim is decided. `docs/certificates.md` says what `point` and `parts` are for each method."""

    method: Method
    point: Mapping[str, Exact] = field(default_factory=dict)
    lemmas: Lemmas = field(default_factory=Lemmas)
    parts: tuple[Evidence | None, ...] = ()
