"""The value of a rational function where some variables are zero, even if it is 0/0 there."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import prod

from symstab.algebra import signs
from symstab.algebra.polynomial import (
    Poly,
    coefficient_sign,
    collected,
    factorisation,
    irreducible_factors,
    used,
)
from symstab.algebra.rational import Ratio


@dataclass(frozen=True)
class Limit:
    """What is known of a limit, at all values of the other variables and not only generic ones.

    It is `value` wherever no polynomial in `guards` vanishes. There is none wherever one in `apart`
    does not vanish. Wherever it is zero, all those in `needs` vanish.
    """

    value: Ratio | None
    guards: list[Poly]
    needs: list[Poly]
    apart: list[Poly]


def limit(ratio: Ratio, zeroed: Sequence[int], domains: Sequence[int], *, straight: bool = False) -> Limit:
    """Let the variables `zeroed` tend to zero from above. `domains` gives the signs of the others.

    x·y/(x + y) has the limit 0, and x/(x + y) has none. With `straight`, `apart` rests on generic lines.
    """
    origin = dict.fromkeys(zeroed, 0)
    top, bottom = ratio.numerator.subs(origin), ratio.denominator.subs(origin)
    if not bottom.is_zero():
        return Limit(Ratio.of(top, bottom), [bottom], [top], [])
    paths = [[(k + 2, 1) for k in range(len(zeroed))], [(3**k, 1) for k in range(len(zeroed))]]
    paths += [[(1, 3 if i == slow else 1) for i in zeroed] for slow in zeroed]
    paths += [[(1, 1 if i == fast else 3) for i in zeroed] for fast in zeroed]
    paths = [*paths[:2], [(7 - k % 7, 1) for k in range(len(zeroed))]] if straight else paths
    ends: list[tuple[Poly, Poly]] = []
    needs, apart = list[Poly](), list[Poly]()
    sides = [collected(poly, zeroed) for poly in (ratio.numerator, ratio.denominator)]
    for path in paths:
        above, below = (_along(side, path) for side in sides)
        order = next((k for k, part in enumerate(below) if not part.is_zero()), None)
        if order is not None and not (straight and order > min(map(sum, sides[1]))):
            ends.append((above[order] if order < len(above) else bottom, below[order]))
            needs, apart = needs + above[: order + 1], apart + above[:order]
    apart += [(a * ends[0][1] - ends[0][0] * b) * b * ends[0][1] for a, b in ends]
    apart = [poly for poly in apart if not poly.is_zero()]
    if apart or not ends or not _tends_to_zero(rest := ratio - Ratio.of(*ends[0]), zeroed, domains):
        return Limit(None, [], needs, apart)
    guards = [factor.subs(origin) for factor in irreducible_factors(rest.denominator)]
    value = Ratio.of(*ends[0])
    return Limit(value, [value.denominator, *(guard for guard in guards if not guard.is_zero())], needs, [])


def _along(parts: Mapping[tuple[int, ...], Poly], path: Sequence[tuple[int, int]]) -> list[Poly]:
    """Return a polynomial's coefficients in t, where each variable that tends to zero is some c·t^k."""
    found: list[Poly] = []
    for orders, part in parts.items():
        power = sum(k * order for (_, k), order in zip(path, orders, strict=True))
        found += [part * 0] * (power + 1 - len(found))
        found[power] += part * prod(c**order for (c, _), order in zip(path, orders, strict=True))
    while found and found[-1].is_zero():
        found.pop()
    return found


def _tends_to_zero(ratio: Ratio, zeroed: Sequence[int], domains: Sequence[int]) -> bool:
    """Show that each monomial above is small beside a sum of positive monomials below."""
    small = ratio.denominator.context().constant(1)
    for factor, multiplicity in factorisation(ratio.denominator)[1]:
        if factor.subs(dict.fromkeys(zeroed, 0)).is_zero():
            small *= factor**multiplicity
    inside = [signs.POSITIVE if i in zeroed else domain for i, domain in enumerate(domains)]
    if any(inside[i] != signs.POSITIVE for i in used(small)) or coefficient_sign(small, inside) == signs.ANY:
        return False
    below = _orders(small, zeroed)
    pure = {k: order[k] for order in below for k in range(len(zeroed)) if 0 < order[k] == sum(order)}
    return all(
        any(order != other and all(a >= b for a, b in zip(order, other, strict=True)) for other in below)
        or sum(Fraction(order[k], power) for k, power in pure.items()) > 1  # weighted AM-GM
        for order in _orders(ratio.numerator, zeroed)
    )


def _orders(poly: Poly, zeroed: Sequence[int]) -> list[tuple[int, ...]]:
    return [tuple(int(monomial[i]) for i in zeroed) for monomial in poly.monoms()]
