"""A chain of changes of variable. Each replaces one variable by a new one, or by nothing, in its slot."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from symstab.algebra.polynomial import Poly, degree
from symstab.algebra.rational import Ratio, Ring
from symstab.algebra.term import Term, fold


class TooLarge(Exception):
    """A polynomial would have more terms than this effort allows."""


@dataclass(frozen=True)
class Change:
    """The old variable in slot `index` is `value`. The new one is `slack`, or None if an equation took it."""

    index: int
    value: Ratio
    slack: Ratio | None
    sign: int


@dataclass(frozen=True, eq=False)
class Chart:
    ring: Ring
    max_terms: int
    parent: Chart | None = None
    change: Change | None = None
    _ratios: dict[Term, Ratio] = field(default_factory=dict)

    def then(self, change: Change) -> Chart:
        return Chart(self.ring, self.max_terms, self, change)

    def changes(self) -> Iterator[Change]:
        """Yield the changes, the latest first."""
        if self.parent and self.change:
            yield self.change
            yield from self.parent.changes()

    def ratio(self, term: Term) -> Ratio:
        """Expand a term in the new variables. Raises ZeroDivisionError if it is defined nowhere."""
        return fold(term, self._step, self._ratios)

    def _step(self, node: Term, args: list[Ratio]) -> Ratio:
        if node.op == "variable" and self.parent and self.change:
            before = self.parent.ratio(node)
            self.check_substitution([before.numerator, before.denominator], self.change)
            return before.substitute(self.change.index, self.change.value)
        if node.op == "pow":
            self._check(_power_size(len(args[0]) - 1, abs(node.value)))
        if node.op not in ("add", "mul"):
            return self.ring.step(node, args)
        result = args[0]
        for arg in args[1:]:
            same = node.op == "add" and arg.denominator == result.denominator
            cross = len(result.numerator) * len(arg.denominator) + len(arg.numerator) * len(
                result.denominator
            )
            self._check(0 if same else cross if node.op == "add" else len(result) * len(arg))
            result = result + arg if node.op == "add" else result * arg
            if len(result) > self.max_terms:
                raise TooLarge
        return result

    def check_substitution(self, polys: list[Poly], change: Change) -> None:
        for poly in polys:
            order = degree(poly, change.index)
            if order > 0:
                self._check(len(poly) * _power_size(len(change.value), order) / (order + 1))

    def _check(self, products: float) -> None:
        """Refuse work on this many products of monomials; most of them will merge."""
        if products > 30 * self.max_terms:
            raise TooLarge


def _power_size(terms: int, exponent: int) -> float:
    size = 1.0
    for k in range(1, min(exponent, 100) + 1):
        size *= (terms + k - 1) / k
    return size
