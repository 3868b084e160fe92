"""The signs of products of polynomials that are known in one case of a proof."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import reduce
from math import prod
from typing import TypeAlias

from symstab.algebra import signs
from symstab.algebra.polynomial import (
    Poly,
    coefficient_sign,
    compose_fraction,
    degree,
    factorisation,
    text,
    used,
)
from symstab.algebra.rational import Ratio

Product: TypeAlias = list[tuple[Poly, int]]
_STRICT = (signs.POSITIVE, signs.NEGATIVE)


class Contradiction(Exception):
    """The case is empty, which is all that a proof of it has to show."""


def sign_of_product(factors: Iterable[tuple[int, int]]) -> int:
    """Return the signs of a product of powers. The base of a negative power is not zero."""
    powers = (signs.power(sign & signs.NONZERO if k < 0 else sign, abs(k)) for sign, k in factors if k)
    return reduce(signs.times, powers, signs.POSITIVE)


@dataclass
class Knowledge:
    domains: list[int]
    factors: dict[str, tuple[Poly, int]] = field(default_factory=dict)
    products: list[tuple[Product, int]] = field(default_factory=list)

    def copy(self) -> Knowledge:
        return Knowledge(list(self.domains), dict(self.factors), list(self.products))

    def _of_factor(self, poly: Poly) -> int:
        return coefficient_sign(poly, self.domains) & self.factors.get(text(poly), (poly, signs.ANY))[1]

    def sign(self, poly: Poly) -> int:
        whole = coefficient_sign(poly, self.domains)
        if whole in (*_STRICT, signs.ZERO):
            return whole
        constant, factors = factorisation(poly)
        listed = [(factor, k) for factor, k in factors if text(factor) in self.factors]
        rest = coefficient_sign(poly / prod(factor**k for factor, k in listed), self.domains)
        each = [(signs.sign_of(constant), 1), *((self._of_factor(f), k) for f, k in factors)]
        grouped = [(rest, 1), *((self._of_factor(f), k) for f, k in listed)]
        return whole & sign_of_product(each) & sign_of_product(grouped)

    def learn(self, powers: Product, allowed: int) -> None:
        for poly in (poly for poly, power in powers if power < 0):
            self.learn([(poly, 1)], signs.NONZERO)
        plain = [(coefficient_sign(poly, self.domains), power) for poly, power in powers]
        if not sign_of_product(plain) & allowed:
            raise Contradiction
        if signs.within(sign_of_product(plain), allowed):
            return
        irreducible: dict[str, tuple[Poly, int]] = {}
        for (poly, power), (sign, _) in zip(powers, plain, strict=True):
            constant, factors = (1, ()) if sign in _STRICT else factorisation(poly)
            allowed = sign_of_product(
                [(allowed, 1), (sign if sign in _STRICT else signs.sign_of(constant), abs(power))]
            )
            for factor, order in factors:
                if (
                    own := coefficient_sign(factor, self.domains)
                ) in _STRICT:  # a change of variable may hide it
                    allowed = sign_of_product([(allowed, 1), (own, order * abs(power))])
                    continue
                before = irreducible.get(text(factor), (factor, 0))[1]
                irreducible[text(factor)] = factor, before + order * abs(power)
        if not irreducible and not allowed & signs.POSITIVE:
            raise Contradiction
        self.products.append((list(irreducible.values()), allowed))
        self._narrow()
        self._compare()
        if not all(self._of_factor(poly) for poly, _ in self.factors.values()):
            raise Contradiction
        self.products = [
            (p, sign) for p, sign in self.products if len(p) > 1 or any(k % 2 == 0 for _, k in p)
        ]

    def _compare(self) -> None:
        """Products that differ only in factors of a strict sign must allow a sign in common."""
        common: dict[frozenset[tuple[str, int]], int] = {}
        for powers, allowed in self.products:
            strict = [(poly, k) for poly, k in powers if self._of_factor(poly) in _STRICT]
            rest = frozenset((text(poly), 2 - k % 2) for poly, k in powers if k and (poly, k) not in strict)
            own = sign_of_product([(allowed, 1), *((self._of_factor(poly), k) for poly, k in strict)])
            common[rest] = common.get(rest, signs.ANY) & own
            if not common[rest]:
                raise Contradiction

    def _narrow(self) -> None:
        """Give each factor only the signs that its products allow."""
        changed = True
        while changed:
            changed = False
            for powers, allowed in self.products:
                known = [(self._of_factor(poly), power) for poly, power in powers]
                for i, (poly, power) in enumerate(powers):
                    rest = known[:i] + known[i + 1 :]
                    fitting = sum(
                        s for s in signs.each(known[i][0]) if sign_of_product([(s, power), *rest]) & allowed
                    )
                    if not fitting:
                        raise Contradiction
                    if fitting != known[i][0]:
                        changed, self.factors[text(poly)] = True, (poly, fitting)
                        if len(poly) == 1:
                            self.domains[used(poly)[0]] = fitting

    def substituted(self, index: int, value: Ratio, domain: int) -> Knowledge:
        """Return what is known once a variable has this value, and its slot holds a new one."""
        top, bottom = value.numerator, value.denominator
        after, moving = Knowledge([*self.domains[:index], domain, *self.domains[index + 1 :]]), []
        for key, (poly, sign) in self.factors.items():
            if degree(poly, index) > 0:
                moving.append(([(poly, 1)], self._of_factor(poly)))
            else:
                after.factors[key] = poly, sign
        for powers, allowed in self.products:
            (moving if any(degree(poly, index) > 0 for poly, _ in powers) else after.products).append(
                (powers, allowed)
            )
        after.learn([(top, 1), (bottom, -1)], self.domains[index])
        for powers, allowed in moving:
            order = sum(degree(poly, index) * power for poly, power in powers)
            moved = [(compose_fraction(poly, index, top, bottom), power) for poly, power in powers]
            after.learn([*moved, (bottom, order)], allowed)
        return after
