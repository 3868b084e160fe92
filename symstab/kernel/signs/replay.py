"""One case of a proof by contradiction, as the rules leave it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from symstab.algebra.formula import Formula
from symstab.algebra.polynomial import Poly
from symstab.algebra.rational import Ratio, Ring
from symstab.algebra.term import Term, fold
from symstab.kernel.hypotheses import require
from symstab.kernel.signs.knowledge import Knowledge, Product

# A case that rests on z3's word: products with their signs, and the signs of the variables.
Appeal: TypeAlias = tuple[list[tuple[Product, int]], list[int]]


@dataclass
class Case:
    """A set of points at which all of `assumed` holds, and the variables that are not `real` are positive.

    Each has values for the slots of `ring` that satisfy `knowledge`. Undoing the `changes` of variable,
    which divides by no zero there, gives the point back.
    """

    ring: Ring
    real: frozenset[str]
    assumed: tuple[Formula, ...]
    knowledge: Knowledge
    changes: tuple[tuple[int, Ratio], ...] = ()
    ratios: dict[Term, Ratio] = field(default_factory=dict)

    def assumes(self, formula: Formula) -> None:
        require(formula in self.assumed, "that a step uses only conditions that are assumed")

    def branch(self, *formulas: Formula) -> Case:
        return replace(self, assumed=(*self.assumed, *formulas), knowledge=self.knowledge.copy())

    def change(self, slot: int, value: Ratio, domain: int) -> None:
        """Let the slot hold a new variable with a sign in `domain`. The old one is `value`."""
        self.knowledge = self.knowledge.substituted(slot, value, domain)
        self.changes, self.ratios = (*self.changes, (slot, value)), {}

    def factors(self, term: Term, power: int = 1) -> Iterator[tuple[Poly, int]]:
        """Yield a product in the slots that has the sign of term^power wherever that is defined."""
        if term.op == "mul":
            for arg in term.args:
                yield from self.factors(arg, power)
        elif term.op == "pow" and max(power, term.value) > 0:
            yield from self.factors(term.args[0], power * term.value)
        else:
            value = fold(term, self._ratio, self.ratios)
            yield from ((value.numerator, power), (value.denominator, -abs(power)))

    def _ratio(self, node: Term, args: list[Ratio]) -> Ratio:
        value = self.ring.step(node, args)
        for slot, replacement in self.changes if node.op == "variable" else ():
            value = value.substitute(slot, replacement)
        return value
