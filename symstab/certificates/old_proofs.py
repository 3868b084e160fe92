"""The proofs of signs in versions 1 and 2, where a rule is a name with data, and a polynomial is text."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from symstab.algebra import signs
from symstab.algebra.formula import AnyOf, Sign
from symstab.algebra.term import Term
from symstab.certificates.schema import Malformed, conformed
from symstab.certificates.values import fraction
from symstab.kernel.signs import rules
from symstab.kernel.signs.rules import Inference, Proof

_Product = tuple[tuple[str, int], ...]
_Part = tuple[Term, str, signs.Mask | None, Proof | None]


@dataclass(frozen=True)
class Step:
    """One rule, applied to `data`, with a proof for each case that it leaves."""

    rule: str
    data: tuple[Any, ...] = ()
    children: tuple[Step, ...] = ()


def proof_of(variables: object, tree: object) -> Proof:
    """Return today's proof, or raise Malformed."""
    names = conformed(variables, tuple[str, ...])
    return Proof(names, _Slots(len(names) or 1).inference(conformed(tree, Step)))


@dataclass(frozen=True)
class _Slots:
    count: int

    def inference(self, step: Step) -> Inference:
        if step.rule == "abstract":  # its children only repeat the trees in its data
            parts, inner = conformed(step.data, tuple[tuple[_Part, ...], Proof])
            return rules.Abstract(tuple(_named_part(*part) for part in parts), inner)
        data: Any = step.data
        match step.rule, tuple(map(self.inference, step.children)):
            case "expand", (then,):
                return rules.Expand(conformed(data, tuple[Sign])[0], then)
            case "shift" | "squeeze", (then,):
                pivot, slot = conformed(data, tuple[str, int])
                change = rules.Shift if step.rule == "shift" else rules.Squeeze
                return change(self.monomials(pivot), slot, then)
            case "cases", each:
                return rules.Cases(conformed(data, tuple[AnyOf])[0], each)
            case "split", (inside, outside):
                polynomial, first = conformed(data, tuple[str, signs.Mask])
                return rules.Split(self.monomials(polynomial), first, inside, outside)
            case "sum", ():
                return rules.Sum(tuple(map(self.powers, conformed(data, tuple[_Product, ...]))))
            case "z3", ():
                facts = conformed(data, tuple[tuple[_Product, signs.Mask], ...])
                return rules.ByZ3(tuple((self.powers(product), allowed) for product, allowed in facts))
            case "closed", () if not data:
                return rules.Closed()
        raise Malformed(f"there is no rule {step.rule!r:.40} with these data and {len(step.children)} cases")

    def powers(self, product: _Product) -> rules.Powers:
        return tuple((self.monomials(text), power) for text, power in product)

    def monomials(self, text: str) -> rules.Monomials:
        """Read an expanded polynomial such as `-3/2*v0^2*v1 + v0 - 1`."""
        found: dict[tuple[int, ...], fmpq] = {}
        for summand in text.replace(" - ", " + -").split(" + "):
            coefficient, exponents = fmpq(-1 if summand.startswith("-") else 1), [0] * self.count
            for factor in summand.removeprefix("-").split("*"):
                if not (power := re.fullmatch(r"v([0-9]+)(?:\^([0-9]+))?", factor)):
                    coefficient *= fraction(factor)
                elif int(power[1]) < self.count:
                    exponents[int(power[1])] += int(power[2] or 1)
                else:
                    raise Malformed(f"the proof has no variable {factor:.40}")
            found[tuple(exponents)] = found.get(tuple(exponents), 0) + coefficient
        return tuple(found.items())


def _named_part(term: Term, name: str, allowed: int | None, lemma: Proof | None) -> rules.NamedPart:
    return rules.NamedPart(term, name, allowed, lemma) if allowed and lemma else rules.NamedPart(term, name)
