"""Units for the variables in which some polynomials have short coefficients.

A constant such as 1.2345 that only sets a scale makes every resultant hundreds of times longer. Any
units will do for the mathematics, so these are merely guessed.
"""

from collections.abc import Sequence

from flint import fmpq, fmpq_mat, fmpz

from symstab.algebra.polynomial import Poly, exponents, generators

_SHORT = 24  # bits of a coefficient that needs no unit
_FACTORED = 160


def in_units(poly: Poly, units: Sequence[fmpq]) -> Poly:
    """Put unit·v for each variable v."""
    if all(unit == 1 for unit in units):
        return poly
    return poly.compose(*(unit * v for unit, v in zip(units, generators(poly.context()), strict=True)))


def short_units(polys: Sequence[Poly], size: int) -> list[fmpq]:
    """Return a positive unit for each of `size` variables.

    >>> from symstab.algebra.rational import Ring
    >>> x = Ring("x").generator("x")
    >>> short_units([x**4 + fmpq(12345, 10000) ** 4], 1)
    [2469/2000]
    """
    units = [fmpq(1)] * size
    if not polys or max(c.height_bits() for poly in polys for c in poly.coeffs()) <= _SHORT:
        return units
    ends = [poly.leading_coefficient() / poly.coefficient(len(poly) - 1) for poly in polys]
    wholes = (n for end in ends for n in (end.p, end.q) if n.bit_length() <= _FACTORED)
    for prime in sorted({int(p) for n in wholes for p, _ in n.factor_smooth(32)}):
        trial = [unit * fmpq(prime) ** k for unit, k in zip(units, _levelling(polys, prime), strict=True)]
        units = min(units, trial, key=lambda each: sum(_bits(in_units(poly, each)) for poly in polys))
    return units


def _bits(poly: Poly) -> int:
    values = (c / poly.leading_coefficient() for c in poly.coeffs())
    return sum(c.p.bit_length() + c.q.bit_length() for c in values)


def _levelling(polys: Sequence[Poly], prime: int) -> list[int]:
    """Return by least squares the powers of a prime that give each term of a polynomial as many of it."""
    rows, gaps = [], []
    for poly in polys:
        orders = [_order(c.p, prime) - _order(c.q, prime) for c in poly.coeffs()]
        rows += [[a - b for a, b in zip(m, exponents(poly)[0], strict=True)] for m in exponents(poly)]
        gaps += [[orders[0] - order] for order in orders]
    matrix, size = fmpq_mat(rows), range(len(rows[0]))
    ridge = fmpq_mat([[fmpq(i == j, 1000) for j in size] for i in size])
    solution = (matrix.transpose() * matrix + ridge).solve(matrix.transpose() * fmpq_mat(gaps))
    return [int(k.round()) for k in solution.entries()]


def _order(number: fmpz, prime: int) -> int:
    order = 0
    while number % prime == 0:
        number, order = number // prime, order + 1
    return order
