"""The rules of a proof by contradiction. Each shows that a `Case` has no point.

`close` raises Rejected if a hypothesis fails, and may end early with Contradiction. It returns the cases
that rest on z3's word.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass
from functools import reduce
from math import prod
from typing import TypeAlias

from flint import fmpq

from symstab.algebra import signs
from symstab.algebra.formula import (
    AnyOf,
    Formula,
    Sign,
    all_of,
    conjuncts,
    has_sign,
    map_terms,
    may_hold,
    signs_by_form,
    variables_of,
)
from symstab.algebra.polynomial import Poly, coefficients, degree
from symstab.algebra.rational import Ratio, Ring
from symstab.algebra.term import Term, replacer, variable
from symstab.kernel.hypotheses import require
from symstab.kernel.signs.knowledge import Contradiction, Knowledge, Product, sign_of_product
from symstab.kernel.signs.purification import purified
from symstab.kernel.signs.replay import Appeal, Case

# Each monomial is its exponents, one for each slot, and its coefficient.
Monomials: TypeAlias = tuple[tuple[tuple[int, ...], fmpq], ...]
Powers: TypeAlias = tuple[tuple[Monomials, int], ...]


@dataclass(frozen=True)
class Proof:
    """`tree` closes the case that assumes a formula. At first the slots hold the `variables`."""

    variables: tuple[str, ...]
    tree: Inference


def refute(formula: Formula, real: Collection[str], proof: Proof) -> list[Appeal]:
    """Check that a formula holds nowhere, or raise Rejected. Variables that are not `real` are positive."""
    require(len(set(proof.variables)) == len(proof.variables), "that each variable has one slot")
    pure, added = purified(formula, real)
    ring, real = Ring(proof.variables), frozenset([*real, *added])
    knowledge = Knowledge([signs.ANY if name in real else signs.POSITIVE for name in ring.names])
    return _closed(Case(ring, real, conjuncts(pure), knowledge), proof.tree)


def _closed(case: Case, rule: Inference, supposing: tuple[Product, int] | None = None) -> list[Appeal]:
    try:
        if supposing:
            case.knowledge.learn(*supposing)
        return rule.close(case)
    except Contradiction:
        return []


def _polynomial(case: Case, monomials: Monomials) -> Poly:
    fits = all(len(exponents) == len(case.ring.names) and min(exponents) >= 0 for exponents, _ in monomials)
    require(fits, "that each polynomial is one in the variables of its proof")
    return case.ring.context.from_dict(dict(monomials))


def _product(case: Case, powers: Powers) -> Product:
    require(all(power > 0 for _, power in powers), "that each power is positive")
    return [(_polynomial(case, monomials), power) for monomials, power in powers]


@dataclass(frozen=True)
class Expand:
    """If `condition` is assumed, its term is defined, so it equals its expansion in the slots.

    That has the stated sign, and its denominators are not zero. `then` goes on with this known.
    """

    condition: Sign
    then: Inference

    def close(self, case: Case) -> list[Appeal]:
        case.assumes(self.condition)
        require(self.condition.term.variables <= case.ring.index.keys(), "that each variable has a slot")
        try:
            case.knowledge.learn(list(case.factors(self.condition.term)), self.condition.allowed)
        except ZeroDivisionError:  # the term is defined at no point of the case
            return []
        return self.then.close(case)


@dataclass(frozen=True)
class ChangeOfVariable(ABC):
    """Let `pivot` be p = A·v + B, where v is in `slot`, and neither A nor B holds v.

    If p = 0, and A ≠ 0 or B ≠ 0, then A ≠ 0 and v = −B/A. The slot is left to a positive variable that
    nothing holds. If p is not known to be zero, it takes the variable of `exchange`. `then` goes on.
    """

    pivot: Monomials
    slot: int
    then: Inference

    def close(self, case: Case) -> list[Appeal]:
        pivot, known = _polynomial(case, self.pivot), case.knowledge
        require(
            0 <= self.slot < len(known.domains) and degree(pivot, self.slot) == 1, "that a pivot is linear"
        )
        rest, lead = coefficients(pivot, self.slot)[:2]
        if (sign := known.sign(pivot)) == signs.ZERO:
            require(not known.sign(lead) & known.sign(rest) & signs.ZERO, "that an equation can be solved")
            case.change(self.slot, Ratio(-rest, lead), signs.POSITIVE)
        else:
            case.change(self.slot, *self.exchange(known, lead, rest, sign))
        return self.then.close(case)

    @abstractmethod
    def exchange(self, known: Knowledge, lead: Poly, rest: Poly, sign: int) -> tuple[Ratio, int]:
        """Return v in the new variable, and the signs of that, from A, B and the signs of p."""


class Shift(ChangeOfVariable):
    """If A ≠ 0, then s = p has the sign of p, and v = (s − B)/A."""

    def exchange(self, known: Knowledge, lead: Poly, rest: Poly, sign: int) -> tuple[Ratio, int]:
        require(not known.sign(lead) & signs.ZERO, "that a shift does not divide by zero")
        return Ratio(lead.context().gen(self.slot) - rest, lead), sign


class Squeeze(ChangeOfVariable):
    """If v ≠ 0 and B ≠ 0, then s = p/v has the sign of p·v, s − A = B/v is not zero, and v = B/(s − A)."""

    def exchange(self, known: Knowledge, lead: Poly, rest: Poly, sign: int) -> tuple[Ratio, int]:
        own = known.domains[self.slot]
        require(not own & signs.ZERO, "that a squeezed variable is not zero")
        require(not known.sign(rest) & signs.ZERO, "that a squeeze does not divide by zero")
        return Ratio(rest, lead.context().gen(self.slot) - lead), signs.times(sign, own)


@dataclass(frozen=True)
class Cases:
    """If `choice` is assumed, one of its parts holds at each point. `each` closes the case of each part."""

    choice: AnyOf
    each: tuple[Inference, ...]

    def close(self, case: Case) -> list[Appeal]:
        case.assumes(self.choice)
        require(len(self.choice.parts) == len(self.each), "that no case is missing")
        cases = zip(self.choice.parts, self.each, strict=False)
        return [appeal for part, rule in cases for appeal in _closed(case.branch(*conjuncts(part)), rule)]


@dataclass(frozen=True)
class Split:
    """At each point `polynomial` has a sign in `first` or not. `inside` and `outside` close these cases."""

    polynomial: Monomials
    first: signs.Mask
    inside: Inference
    outside: Inference

    def close(self, case: Case) -> list[Appeal]:
        product = [(_polynomial(case, self.polynomial), 1)]
        appeals = _closed(case.branch(), self.inside, (product, signs.ANY & self.first))
        return appeals + _closed(case.branch(), self.outside, (product, signs.ANY & ~self.first))


@dataclass(frozen=True)
class Closed:
    """The case is empty if an assumption is false by the signs of its unexpanded parts."""

    def close(self, case: Case) -> list[Appeal]:
        by_form = signs_by_form(case.assumed, case.real)
        require(not all(may_hold(formula, by_form) for formula in case.assumed), "that a case closes")
        return []


@dataclass(frozen=True)
class Sum:
    """The case is empty if `products` add up to the zero polynomial, and their known signs forbid that."""

    products: tuple[Powers, ...]

    def close(self, case: Case) -> list[Appeal]:
        products = [_product(case, powers) for powers in self.products]
        require(sum(prod(p**k for p, k in powers) for powers in products) == 0, "that an identity is true")
        each = (sign_of_product((case.knowledge.sign(p), k) for p, k in powers) for powers in products)
        require(
            not reduce(signs.plus, each, signs.ZERO) & signs.ZERO, "that the signs in an identity conflict"
        )
        return []


@dataclass(frozen=True)
class NamedPart:
    """`lemma` shows that `term` has a sign in `allowed` wherever it is defined and the assumptions hold."""

    term: Term
    name: str
    allowed: signs.Mask = signs.ANY
    lemma: Proof = Proof((), Closed())


@dataclass(frozen=True)
class Abstract:
    """Let the names of the `parts` be distinct and new, and let each be allowed some sign.

    At a point of the case, give each name the value of its term, or any of an allowed sign if that is
    undefined. Then the assumptions hold with the names in place of the terms, which `inner` refutes.
    """

    parts: tuple[NamedPart, ...]
    inner: Proof

    def close(self, case: Case) -> list[Appeal]:
        whole, names = all_of(case.assumed), {part.name for part in self.parts}
        taken = variables_of(whole).union(*(part.term.variables for part in self.parts))
        require(len(names) == len(self.parts), "that no two parts have one name")
        require(not names & taken, "that each new name is new")
        require(all(part.allowed & signs.ANY for part in self.parts), "that a named part may have some sign")
        appeals = []
        for part in self.parts:
            otherwise = has_sign(part.term, signs.ANY & ~part.allowed)
            appeals += refute(all_of([whole, otherwise]), case.real, part.lemma)
        renamed = map_terms(whole, replacer({part.term: variable(part.name) for part in self.parts}))
        known = (has_sign(variable(part.name), part.allowed) for part in self.parts)
        return appeals + refute(all_of([renamed, *known]), case.real | names, self.inner)


@dataclass(frozen=True)
class ByZ3:
    """If each product in `facts` is known to have such a sign, the case is empty if z3 finds no solution."""

    facts: tuple[tuple[Powers, signs.Mask], ...]

    def close(self, case: Case) -> list[Appeal]:
        facts = [(_product(case, powers), allowed) for powers, allowed in self.facts]
        for product, allowed in facts:
            _closed(case.branch(), Closed(), (product, signs.ANY & ~allowed))
        return [(facts, case.knowledge.domains)]


Inference: TypeAlias = Expand | ChangeOfVariable | Cases | Split | Closed | Sum | Abstract | ByZ3
