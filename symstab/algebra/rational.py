"""Rational functions in lowest terms, and the way to them from terms and back."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import compress

from flint import fmpq, fmpq_mpoly_ctx

from symstab.algebra.polynomial import (
    Poly,
    compose_fraction,
    degree,
    factorisation,
    generators,
    terms_of,
    text,
)
from symstab.algebra.term import Term, arithmetic, fold, product, total, variable
from symstab.errors import OutOfReach


@dataclass(slots=True)
class Ratio:
    """A quotient of coprime polynomials whose denominator is monic, so that `==` is equality.

    None is ever changed. It is not frozen only because that makes it slow to build.
    """

    numerator: Poly
    denominator: Poly

    @staticmethod
    def of(numerator: Poly, denominator: Poly | None = None) -> Ratio:
        if denominator is None:
            return Ratio(numerator, numerator.context().constant(1))
        if denominator.is_zero():
            raise ZeroDivisionError("a denominator is identically zero")
        numerator, denominator = _cancelled(numerator, denominator)
        lead = denominator.leading_coefficient()
        return Ratio(numerator, denominator) if lead == 1 else Ratio(numerator / lead, denominator / lead)

    def __len__(self) -> int:
        return len(self.numerator) + len(self.denominator)

    def _lift(self, other: Ratio | Poly | fmpq | int) -> Ratio:
        return other if isinstance(other, Ratio) else Ratio.of(self.numerator * 0 + other)

    def __add__(self, other: Ratio | Poly | fmpq | int) -> Ratio:
        other = self._lift(other)
        if self.denominator == other.denominator:
            return Ratio(*_cancelled(self.numerator + other.numerator, self.denominator))
        common = self.denominator.gcd(other.denominator)
        if common.is_one():
            above = self.numerator * other.denominator + other.numerator * self.denominator
            return Ratio(above, self.denominator * other.denominator)
        left, right = self.denominator / common, other.denominator / common
        part = Ratio.of(self.numerator * right + other.numerator * left, common)
        return part if part.is_zero() else Ratio(part.numerator, part.denominator * left * right)

    def __mul__(self, other: Ratio | Poly | fmpq | int) -> Ratio:
        other = self._lift(other)
        if self.denominator.is_one() and other.denominator.is_one():
            return Ratio(self.numerator * other.numerator, self.denominator)
        a, d = _cancelled(self.numerator, other.denominator)
        c, b = _cancelled(other.numerator, self.denominator)
        return Ratio(a * c, b * d)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Ratio:
        return Ratio(-self.numerator, self.denominator)

    def __sub__(self, other: Ratio | Poly | fmpq | int) -> Ratio:
        return self + -other

    def __rsub__(self, other: Ratio | Poly | fmpq | int) -> Ratio:
        return -self + other

    def __truediv__(self, other: Ratio | Poly | fmpq | int) -> Ratio:
        return self * self._lift(other) ** -1

    def __pow__(self, exponent: int) -> Ratio:
        if exponent >= 0:
            return Ratio(self.numerator**exponent, self.denominator**exponent)
        if self.is_zero():
            raise ZeroDivisionError("a denominator is identically zero")
        lead = self.numerator.leading_coefficient()
        return Ratio(self.denominator / lead, self.numerator / lead) ** -exponent

    def is_zero(self) -> bool:
        return bool(self.numerator.is_zero())

    def uses(self, index: int) -> bool:
        return degree(self.numerator, index) > 0 or degree(self.denominator, index) > 0

    def substitute(self, index: int, value: Ratio) -> Ratio:
        if self.is_zero() or not self.uses(index):
            return self
        top = compose_fraction(self.numerator, index, value.numerator, value.denominator)
        bottom = compose_fraction(self.denominator, index, value.numerator, value.denominator)
        excess = degree(self.numerator, index) - degree(self.denominator, index)
        return Ratio.of(
            top * value.denominator ** max(-excess, 0), bottom * value.denominator ** max(excess, 0)
        )

    def derivative(self, index: int) -> Ratio:
        top, bottom = self.numerator, self.denominator
        return Ratio.of(top.derivative(index) * bottom - top * bottom.derivative(index), bottom**2)


def _cancelled(above: Poly, below: Poly) -> tuple[Poly, Poly]:
    """Divide by the greatest common factor, which is monic."""
    if below.is_one() or (common := above.gcd(below)).is_one():
        return above, below
    return above / common, below / common


class Ring:
    """The polynomials in some named variables.

    >>> x = variable("x")
    >>> ring = Ring(["x"])
    >>> ring.term(ring.ratio((x**2 - 1) / (x + 1)))
    (-1 + x)
    """

    def __init__(self, names: Iterable[str]) -> None:
        self.names = tuple(dict.fromkeys(names)) or ("_",)
        self.index = {name: position for position, name in enumerate(self.names)}
        self.context = _context(len(self.names))
        self._one = self.constant(1)
        self._ratios: dict[Term, Ratio] = {}
        self._terms: dict[str, Term] = {}

    def generator(self, name: str) -> Poly:
        return generators(self.context)[self.index[name]]

    def constant(self, value: fmpq | int) -> Poly:
        return self.context.constant(value)

    def step(self, node: Term, args: list[Ratio]) -> Ratio:
        """Expand one node whose arguments are expanded."""
        if not node.rational:
            raise OutOfReach(f"`{node.op}` is not a rational function")
        if node.args:
            return arithmetic(node, args)
        value = self.constant(node.value) if node.op == "number" else self.generator(node.value)
        return Ratio(value, self._one)

    def ratio(self, term: Term) -> Ratio:
        """Expand a term. Raises ZeroDivisionError if it is defined nowhere."""
        return fold(term, self.step, self._ratios)

    def expanded(self, poly: Poly) -> Term:
        if (key := text(poly)) not in self._terms:
            self._terms[key] = total(
                product([value, *map(_power, compress(self.names, orders), filter(None, orders))])
                for orders, value in terms_of(poly)
            )
        return self._terms[key]

    def term(self, value: Ratio | Poly) -> Term:
        """Write a polynomial or a ratio as a product of powers of its irreducible factors."""
        if isinstance(value, Ratio):
            return self.term(value.numerator) / self.term(value.denominator)
        constant, factors = factorisation(value)
        return product([constant, *(self.expanded(factor) ** k for factor, k in factors)])


@cache
def _context(size: int) -> fmpq_mpoly_ctx:
    """FLINT takes ASCII names only."""
    return fmpq_mpoly_ctx.get(tuple(f"v{i}" for i in range(size)), "lex")


@lru_cache(maxsize=4096)
def _power(name: str, order: int) -> Term:
    return variable(name) ** order


def simplified(term: Term) -> Term:
    """Return a rational term in lowest terms, factored. Any other term is returned as it is."""
    if not term.rational:
        return term
    ring = Ring(sorted(term.variables))
    return ring.term(ring.ratio(term))


def vanishes(term: Term) -> bool:
    """Say whether a term is zero as a rational function. False means only "not shown" for other terms."""
    return term.rational and Ring(sorted(term.variables)).ratio(term).is_zero()
