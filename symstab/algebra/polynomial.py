"""Multivariate polynomials over the rationals: what FLINT's own type leaves out.

Variables are named by their index in the polynomial's context.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, reduce, wraps
from itertools import compress, count
from typing import TypeAlias, TypeVar

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from flint.utils.flint_exceptions import DomainError

from symstab.algebra import signs
from symstab.algebra.memo import by_identity

Poly: TypeAlias = fmpq_mpoly  # neither hashable nor picklable: `str` is its key
Factors: TypeAlias = tuple[fmpq, tuple[tuple[Poly, int], ...]]
_T = TypeVar("_T")

_REMEMBERED_TERMS, _REMEMBERED_TEXTS = 100_000, 10_000
_NAMED_TERMS = 100  # of a polynomial that is looked up by its text
_NOUGHT = fmpq(0)


def remembered(compute: Callable[[Poly], _T]) -> Callable[[Poly], _T]:
    return by_identity(compute, len, _REMEMBERED_TERMS)


text = remembered(str)


def by_value(compute: Callable[[Poly], _T]) -> Callable[[Poly], _T]:
    """Keep the values for recent polynomials, and for short ones that are equal to those."""
    known: dict[tuple[int, str], _T] = {}
    by_id = remembered(compute)

    @wraps(compute)
    def recall(poly: Poly) -> _T:
        if len(poly) > _NAMED_TERMS:
            return by_id(poly)
        if (value := known.get(key := (id(poly.context()), text(poly)))) is None:
            if len(known) > _REMEMBERED_TEXTS:
                known.clear()
            value = known[key] = compute(poly)
        return value

    return recall


@cache
def generators(context: fmpq_mpoly_ctx) -> tuple[Poly, ...]:
    """Return the variables: the same objects each time, so that what is remembered of them is found."""
    return tuple(context.gens())


@remembered
def degrees(poly: Poly) -> Sequence[int]:
    return (bytes if 0 <= poly.total_degree() < 256 else _integers)(poly.degrees())


@by_value
def exponents(poly: Poly) -> list[Sequence[int]]:
    """Return the exponents of each term, in the order of `coeffs`."""
    return list(map(bytes if poly.total_degree() < 256 else _integers, poly.monoms()))


def terms_of(poly: Poly) -> list[tuple[Sequence[int], fmpq]]:
    """Return what FLINT's `terms` does, with exponents that are quick to read."""
    return list(zip(exponents(poly), poly.coeffs(), strict=True))


def _integers(values: Sequence[int]) -> Sequence[int]:
    return tuple(map(int, values))


def used(poly: Poly) -> list[int]:
    return list(compress(count(), degrees(poly))) if len(poly) else []


def degree(poly: Poly, index: int) -> int:
    return degrees(poly)[index]


def coefficients(poly: Poly, index: int) -> list[Poly]:
    """Return the coefficients in one variable, from the constant term up."""
    result = []
    while len(poly):
        slope = poly.derivative(index)
        result.append(poly.subs({index: 0}) if len(slope) else poly)
        poly = slope / len(result) if len(result) > 1 else slope
    return result


def collected(poly: Poly, indices: Sequence[int]) -> dict[tuple[int, ...], Poly]:
    """Return the coefficients in several variables that are not zero, by their exponents."""
    parts: dict[tuple[int, ...], Poly] = {(): poly}
    for index in indices:
        parts = {
            (*orders, order): coefficient
            for orders, part in parts.items()
            for order, coefficient in enumerate(coefficients(part, index))
            if not coefficient.is_zero()
        }
    return parts


def compose_fraction(poly: Poly, index: int, numerator: Poly, denominator: Poly) -> Poly:
    """Put a fraction in place of a variable, and multiply by the denominator to that variable's degree."""
    *lower, result = coefficients(poly, index) or [poly]
    scale = denominator
    for position, coefficient in enumerate(reversed(lower)):
        if position:
            scale = scale * denominator
        result = result * numerator + coefficient * scale
    return result


def exact_quotient(poly: Poly, divisor: Poly) -> Poly | None:
    """Return the quotient of two polynomials that are not zero, if there is no remainder."""
    try:
        return poly / divisor if len(poly) > 1 or len(divisor) == 1 else None
    except DomainError:
        return None


def pseudo_remainder(poly: Poly, divisor: Poly, index: int) -> Poly:
    """Reduce `poly` by `divisor` in one variable, after scaling by factors of its leading coefficient."""
    parts = coefficients(divisor, index)
    if len(parts) == 2:
        return compose_fraction(poly, index, -parts[0], parts[1])
    generator = poly.context().gen(index)
    while (excess := degree(poly, index) - degree(divisor, index)) >= 0:
        lead = poly // generator ** degree(poly, index)
        common = lead.gcd(parts[-1])
        poly = poly * (parts[-1] / common) - divisor * (lead / common) * generator**excess
    return poly


@by_value
def factorisation(poly: Poly) -> Factors:
    """Return a constant, and the irreducible factors with their orders, shortest first.

    Each factor has coprime whole coefficients, of which the first is positive.
    """
    if not len(poly):
        return _NOUGHT, ()
    content, letters = poly.term_content(), generators(poly.context())
    orders = () if content.is_one() else degrees(content)
    powers = list(zip(compress(letters, orders), filter(None, orders), strict=True))
    constant = poly.leading_coefficient()
    if len(poly) > 1:
        for factor, order in sorted(_sums(poly / content if powers else poly), key=lambda pair: len(pair[0])):
            constant /= factor.leading_coefficient() ** order
            powers.append((factor, order))
    return constant, tuple(powers)


def _sums(poly: Poly) -> list[tuple[Poly, int]]:
    """Factor a sum that no variable divides. FLINT's general method is some twenty times slower than this.

    The factors without some variable divide all its coefficients. What is left is irreducible if it is
    linear in that variable, or if it keeps its degree and is irreducible at some values of the others.
    """
    index = degrees(poly).index(order := min(filter(None, degrees(poly))))
    common = reduce(Poly.gcd, sorted(filter(len, coefficients(poly, index)), key=len))
    rest, others = (poly / common, factorisation(common)[1]) if len(common) > 1 else (poly, ())
    if order > 1:
        image = rest.subs({i: 2 + i * (i + 3) % 29 for i in used(rest) if i != index})
        if degree(image, index) < order or [k for _, k in image.factor()[1]] != [1]:
            return [*others, *((factor, int(k)) for factor, k in rest.factor()[1])]
    values = rest.coeffs()
    return [*others, (rest / (reduce(fmpq.gcd, values) * (1 if values[0] > 0 else -1)), 1)]


def irreducible_factors(poly: Poly) -> list[Poly]:
    return [factor for factor, _ in factorisation(poly)[1]]


@remembered
def _sides(poly: Poly) -> int:
    """Return the signs of the coefficients."""
    if not (values := poly.coeffs()):
        return signs.ZERO
    if values[0] > _NOUGHT:
        return signs.NONZERO if any(map(_NOUGHT.__gt__, values)) else signs.POSITIVE
    return signs.NONZERO if any(map(_NOUGHT.__lt__, values)) else signs.NEGATIVE


def is_mixed(poly: Poly) -> bool:
    """Say whether there are coefficients of both signs."""
    return _sides(poly) == signs.NONZERO


def coefficient_sign(poly: Poly, domains: Sequence[int]) -> int:
    """Return the signs that the monomials alone allow, given the signs of the variables."""
    sides, (unsure, unpositive) = _sides(poly), _doubtful(tuple(domains))
    if sides == signs.NONZERO and not unpositive:
        return signs.ANY
    orders = degrees(poly) if unsure else ()
    doubtful = [index for index in unsure if orders[index] > 0]
    if not doubtful:
        return signs.ANY if sides == signs.NONZERO else sides
    result = signs.ZERO
    monomials = exponents(poly) if len(poly) < 20 else map(poly.monomial, range(len(poly)))
    for monomial, value in zip(monomials, poly.coeffs(), strict=True):
        sign = signs.sign_of(value)
        for index in doubtful:
            if monomial[index]:
                sign = signs.times(sign, signs.power(domains[index], int(monomial[index])))
        result = signs.plus(result, sign)
        if result == signs.ANY:
            break
    return result


@lru_cache(maxsize=1024)
def _doubtful(domains: tuple[int, ...]) -> tuple[list[int], bool]:
    """Return the variables that need not be positive, and whether some cannot be."""
    indices = [index for index, domain in enumerate(domains) if domain != signs.POSITIVE]
    return indices, any(not domains[index] & signs.POSITIVE for index in indices)
