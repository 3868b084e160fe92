"""The factors of a rational function, as they are best shown to a reader."""

from functools import reduce
from operator import mul

from flint import fmpq

from symstab.algebra.polynomial import Factors, Poly, factorisation, is_mixed, used
from symstab.algebra.rational import Ratio


def factored(ratio: Ratio) -> tuple[fmpq, list[tuple[Poly, int]]]:
    """Return a constant, and the factors with their orders, negative in the denominator.

    They are irreducible, except that one such as 1 + x³ is kept whole, because its sign shows.
    """
    top, above = shown_factors(ratio.numerator)
    if ratio.denominator.is_one():
        return top, list(above)
    bottom, below = shown_factors(ratio.denominator)
    return top / bottom, [*above, *((factor, -order) for factor, order in below)]


def shown_factors(poly: Poly) -> Factors:
    constant, factors = factorisation(poly)
    if len(factors) < 2 or len(factors[-2][0]) == 1:
        return constant, factors
    groups: dict[tuple[int, ...], list[Poly]] = {}
    for factor, order in factors:
        groups.setdefault((order, len(factor) > 1, *used(factor)), []).append(factor)
    powers = []
    for (order, *_), group in groups.items():
        merged = len(group) > 1 and any(map(is_mixed, group)) and not is_mixed(whole := reduce(mul, group))
        powers += [(factor, order) for factor in ([whole] if merged else group)]
    return constant, tuple(powers)
