"""Shrink a box, which may be unbounded, without losing a zero of some terms.

Arb's balls cannot say "from 0 to infinity", so ranges are kept by their ends, rounded outwards.
The method is HC4 (Benhamou et al. 1999): enclose each subterm, then carry "= 0" back to the leaves.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from math import floor, inf, isinf, isnan, nextafter
from operator import add, mul

from flint import arb

from symstab.algebra.term import Term, nodes


class _Empty(ArithmeticError):
    """No point of the box is left."""


@dataclass(frozen=True, slots=True)
class Interval:
    """The real numbers from `low` to `high`."""

    low: float
    high: float

    def __add__(self, other: Interval) -> Interval:
        low, high = self.low + other.low, self.high + other.high
        # A sum of floats that comes out as zero is exact.
        return Interval(low and nextafter(low, -inf), high and nextafter(high, inf))

    def __neg__(self) -> Interval:
        return Interval(-self.high, -self.low)

    def __mul__(self, other: Interval) -> Interval:
        pairs = [(a, b) for a in (self.low, self.high) for b in (other.low, other.high)]
        return Interval(
            min(nextafter(a * b, -inf) if a and b else 0.0 for a, b in pairs),
            max(nextafter(a * b, inf) if a and b else 0.0 for a, b in pairs),
        )

    def __and__(self, other: Interval) -> Interval:
        low, high = max(self.low, other.low), min(self.high, other.high)
        if low > high:
            raise _Empty
        return Interval(low, high)

    def __abs__(self) -> Interval:
        return Interval(max(self.low, -self.high, 0.0), max(-self.low, self.high))

    def __contains__(self, value: float) -> bool:
        return self.low <= value <= self.high

    def inverse(self) -> Interval:
        """Enclose the reciprocals of the numbers that are not zero."""
        if self.low == self.high == 0:
            raise _Empty
        if self.high <= 0:
            return -(-self).inverse()
        if self.low < 0:
            return _LINE
        return Interval(nextafter(1 / self.high, 0), nextafter(1 / self.low, inf) if self.low else inf)

    def increasing(self, function: Callable[[arb], arb], least: float = -inf) -> Interval:
        """Enclose the image under an increasing function that is never below `least`."""
        low = -inf if isinf(self.low) else enclosing(function(arb(self.low))).low
        return Interval(
            max(low, least), inf if isinf(self.high) else enclosing(function(arb(self.high))).high
        )


_LINE, _HALF_LINE, _ORIGIN, _UNIT = Interval(-inf, inf), Interval(0, inf), Interval(0, 0), Interval(-1, 1)


def enclosing(ball: arb) -> Interval:
    low, high = float(ball.lower()), float(ball.upper())
    if ball.is_zero():
        return _ORIGIN
    return _LINE if isnan(low) or isnan(high) else Interval(nextafter(low, -inf), nextafter(high, inf))


def _power(base: Interval, exponent: int) -> Interval:
    if exponent < 0:
        return _power(base, -exponent).inverse()
    if exponent % 2:
        return base.increasing(lambda u: u**exponent)
    return abs(base).increasing(lambda u: u**exponent, 0)


def _log(value: Interval) -> Interval:
    if value.high <= 0:
        raise _Empty
    return Interval(value.low if value.low > 0 else -inf, value.high).increasing(arb.log)


def _root(value: Interval, order: int) -> Interval:
    def signed(u: arb) -> arb:
        return u if u.is_zero() else abs(u).root(order) * u.sgn()

    return (value if order % 2 else value & _HALF_LINE).increasing(signed)


def _real_power(base: Interval, exponent: Interval) -> Interval:
    """Enclose the values that exist. Below zero there are some only if the exponent can be whole."""
    can_be_whole = isinf(exponent.high - exponent.low) or floor(exponent.high) >= exponent.low
    size = abs(base) if can_be_whole else base & _HALF_LINE
    found = _ORIGIN if size.high == 0 else (exponent * _log(size)).increasing(arb.exp, 0)
    return Interval(-found.high, found.high) if can_be_whole and base.low < 0 else found


def _enclose(node: Term, args: list[Interval]) -> Interval:
    if node.op in ("add", "mul"):
        return reduce(add if node.op == "add" else mul, args)
    value = args[0]
    if node.op == "pow":
        return _power(value, node.value)
    if node.op == "power":
        return _real_power(value, args[1])
    if node.op in ("min", "max"):
        pick = min if node.op == "min" else max
        return Interval(pick(value.low, args[1].low), pick(value.high, args[1].high))
    if node.op in ("sin", "cos"):
        if not value.high - value.low < 7:
            return _UNIT
        return enclosing(getattr(arb(value.low).union(arb(value.high)), node.op)()) & _UNIT
    if node.op == "half_atan":
        return value.increasing(lambda u: u.atan() / 2) & _UNIT
    if node.op == "exp":
        return value.increasing(arb.exp, 0)
    if node.op == "frac":
        return Interval(0.0, 1.0)
    return abs(value) if node.op == "abs" else _log(value) if node.op == "log" else _root(value, 2)


def _either_sign(size: Interval, before: Interval) -> Interval:
    """Return a range for a number in `before` whose absolute value lies in `size`."""
    if before.low > -size.low:
        return size
    return -size if before.high < size.low else Interval(-size.high, size.high)


def _argument(node: Term, value: Interval, args: list[Interval], position: int) -> Interval:
    """Return a range for one argument, given the node's value and the other arguments."""
    others = args[:position] + args[position + 1 :]
    if node.op == "add":
        return value + -reduce(add, others)
    if node.op == "mul":
        rest = reduce(mul, others)
        return _LINE if 0 in rest and 0 in value else value * rest.inverse()
    if node.op == "pow":
        size = _root(value if node.value > 0 else value.inverse(), abs(node.value))
        return size if node.value % 2 else _either_sign(size, args[0])
    if node.op == "exp":
        return _log(value)
    if node.op == "power" and position == 0 and args[0].low >= 0 and args[1].low > 0:
        return _real_power(value & _HALF_LINE, args[1].inverse())
    if node.op == "log":
        return value.increasing(arb.exp, 0)
    if node.op == "abs":
        return _either_sign(value, args[0])
    return _power(value, 2) if node.op == "sqrt" else _LINE


class Contractor:
    """Narrows boxes around the points at which all of some terms are defined and zero.

    >>> from symstab.algebra.term import function, variable
    >>> Contractor([function("exp", variable("x")) + 1]).narrow({"x": Interval(-inf, inf)}) is None
    True
    """

    def __init__(self, terms: Sequence[Term]) -> None:
        self.terms = frozenset(terms)
        every = list(nodes(terms))
        self.inner = [node for node in every if node.args]
        self.variables = [node for node in every if node.op == "variable"]
        self.numbers = {node: enclosing(arb(node.value)) for node in every if node.op == "number"}

    def narrow(self, box: Mapping[str, Interval]) -> dict[str, Interval] | None:
        """Return a part of the box that holds all its zeros, or None if it has none."""
        ranges = self.numbers | {leaf: box[leaf.value] for leaf in self.variables}
        try:
            for node in self.inner:
                ranges[node] = _enclose(node, [ranges[arg] for arg in node.args])
            for term in self.terms:
                ranges[term] &= _ORIGIN
            for node in reversed(self.inner):
                args = [ranges[arg] for arg in node.args]
                for position, arg in enumerate(node.args):
                    if arg.variables:
                        ranges[arg] &= _argument(node, ranges[node], args, position)
        except _Empty:
            return None
        return {**box, **{leaf.value: ranges[leaf] for leaf in self.variables}}
