"""What is known of the signs of irreducible polynomials, and of their products."""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, reduce
from operator import le
from typing import TypeAlias

from flint import fmpq

from symstab.algebra import signs
from symstab.algebra.polynomial import (
    Poly,
    coefficient_sign,
    compose_fraction,
    degree,
    degrees,
    exact_quotient,
    factorisation,
    used,
)
from symstab.algebra.rational import Ratio

Powers: TypeAlias = Sequence[tuple[Poly, int]]
STRICT = (signs.POSITIVE, signs.NEGATIVE)
_QUICKLY_FACTORED = 40  # terms


@dataclass(frozen=True, eq=False)
class Fact:
    """A product of powers of irreducible polynomials has one of the signs in `allowed`."""

    powers: Powers
    allowed: int

    @cached_property
    def poly(self) -> Poly | None:
        """The polynomial, if the fact is about a single one."""
        return self.powers[0][0] if len(self.powers) == 1 and self.powers[0][1] == 1 else None

    def __len__(self) -> int:
        return sum(len(poly) for poly, _ in self.powers)


@dataclass(frozen=True)
class Facts:
    """The signs of the variables, and the facts that the signs of coefficients do not already give."""

    domains: tuple[int, ...]
    open: tuple[Fact, ...] = ()
    impossible: bool = False

    @cached_property
    def equations(self) -> list[Poly]:
        return [f.poly for f in self.open if f.allowed == signs.ZERO and f.poly is not None]

    def _direct(self, poly: Poly) -> int:
        stated = (fact.allowed for fact in self.open if fact.poly is not None and fact.poly == poly)
        return coefficient_sign(poly, self.domains) & next(stated, signs.ANY)

    def factored(self, poly: Poly) -> tuple[int, list[tuple[Poly, int]]]:
        """Return the sign of the factors whose sign is strict, and the other factors."""
        sign = coefficient_sign(poly, self.domains)
        if sign in (*STRICT, signs.ZERO):
            return sign, []
        constant, factors = factorisation(poly)
        sign, doubtful = signs.sign_of(constant), []
        for factor, power in factors:
            if (own := self._direct(factor)) in STRICT:
                sign = signs.times(sign, signs.power(own, power))
            else:
                doubtful.append((factor, power))
        return sign, doubtful

    def sign(self, poly: Poly) -> int:
        """Return the signs that a polynomial can have. It is factored only if that can tell more."""
        whole = coefficient_sign(poly, self.domains)
        if whole in (*STRICT, signs.ZERO) or poly.total_degree() == len(poly) == 1:
            return whole
        sign, orders = signs.POSITIVE, degrees(poly)
        for fact in self.open:
            known = fact.poly
            if known is not None and all(map(le, degrees(known), orders)):
                while (quotient := exact_quotient(poly, known)) is not None:
                    poly, sign = quotient, signs.times(sign, fact.allowed)
        rest = coefficient_sign(poly, self.domains)
        if rest == signs.ANY and not self._takes_both_signs(poly):
            rest, doubtful = self.factored(poly)
            rest = reduce(signs.times, (signs.power(self._direct(f), k) for f, k in doubtful), rest)
        return whole & signs.times(sign, rest)

    def _takes_both_signs(self, poly: Poly) -> bool:
        """The first term and the last each outweigh all the others somewhere."""
        ends = poly.leading_coefficient() * poly.coefficient(len(poly) - 1)
        if ends < 0 and all(domain & signs.POSITIVE for domain in self.domains):
            return True
        seen = signs.IMPOSSIBLE
        for point in _probes(self.domains) if len(poly) > _QUICKLY_FACTORED else ():
            seen |= signs.sign_of(poly(*point))
            if signs.within(signs.NONZERO, seen):
                return True
        return False

    def assuming(self, statements: Iterable[tuple[Powers, int]]) -> Facts:
        """Add that each product has a sign in its mask. The base of a negative power is not zero."""
        added = []
        for powers, allowed in statements:
            poles = [([(poly, 1)], signs.NONZERO) for poly, power in powers if power < 0]
            for each, mask in [(powers, allowed), *poles]:
                if (fact := self._fact(each, mask)) is None:
                    return replace(self, impossible=True)
                added.append(fact)
        return _propagated(self.domains, [*self.open, *added]) or replace(self, impossible=True)

    def _fact(self, powers: Powers, allowed: int) -> Fact | None:
        factors: list[tuple[Poly, int]] = []
        whole = signs.POSITIVE
        for poly, power in powers:
            whole = signs.times(whole, signs.power(coefficient_sign(poly, self.domains), abs(power)))
        if not whole & allowed:
            return None
        if signs.within(whole, allowed):
            return Fact([], signs.ANY)
        for poly, power in powers:
            sign, doubtful = self.factored(poly)
            allowed = signs.times(allowed, signs.power(sign, abs(power)))
            for factor, order in doubtful:
                order = order * abs(power) + sum(k for other, k in factors if other == factor)
                factors = [*((other, k) for other, k in factors if other != factor), (factor, 2 - order % 2)]
        return Fact(factors, allowed)

    def substituting(self, index: int, value: Ratio, domain: int) -> Facts:
        """Put `value` for a variable, whose slot then holds a new one with the signs `domain`."""
        top, bottom = value.numerator, value.denominator
        statements: list[tuple[Powers, int]] = [([(top, 1), (bottom, -1)], self.domains[index])]
        kept = []
        for fact in self.open:
            order = sum(degree(poly, index) * power for poly, power in fact.powers)
            if order:
                powers = [(compose_fraction(poly, index, top, bottom), k) for poly, k in fact.powers]
                statements.append(([*powers, (bottom, order)], fact.allowed))
            else:
                kept.append(fact)
        domains = (*self.domains[:index], domain, *self.domains[index + 1 :])
        return Facts(domains, tuple(kept)).assuming(statements)


@lru_cache(maxsize=256)
def _probes(domains: tuple[int, ...]) -> list[list[fmpq]]:
    draw = random.Random(0)
    sides = [[side for side in (1, -1) if signs.sign_of(side) & domain] or [0] for domain in domains]
    return [[draw.choice(s) * fmpq(2) ** draw.randint(0, 18) for s in sides] for _ in range(6)]


def _propagated(domains: tuple[int, ...], facts: list[Fact]) -> Facts | None:
    """Narrow each factor to the signs that every product allows. Return None if one has none left."""
    polys: list[Poly] = []
    for fact in facts:
        polys += [poly for poly, _ in fact.powers if poly not in polys]
    products = [([(polys.index(poly), k) for poly, k in fact.powers], fact.allowed) for fact in facts]
    plain = [coefficient_sign(poly, domains) for poly in polys]
    known, before = list(plain), None
    while known != before:
        before = list(known)
        for factors, allowed in products:
            if not _product_sign(factors, known) & allowed:
                return None
            for i, power in factors:
                rest = _product_sign([factor for factor in factors if factor[0] != i], known)
                fitting = (
                    s for s in signs.each(known[i]) if signs.times(signs.power(s, power), rest) & allowed
                )
                known[i] = sum(fitting)
        narrowed = list(domains)
        for poly, sign in zip(polys, known, strict=True):
            if len(poly) == 1:
                narrowed[used(poly)[0]] = sign
        if tuple(narrowed) != domains:
            domains = tuple(narrowed)
            plain = [coefficient_sign(poly, domains) for poly in polys]
            known = [sign & own for sign, own in zip(known, plain, strict=True)]
    single = [
        Fact([(poly, 1)], sign)
        for poly, sign, own in zip(polys, known, plain, strict=True)
        if sign != own or (sign == signs.ZERO and len(poly) == 1)
    ]
    multiple = [
        fact
        for fact, (factors, allowed) in zip(facts, products, strict=True)
        if not signs.within(_product_sign(factors, known), allowed)
    ]
    return Facts(domains, (*single, *multiple))


def _product_sign(factors: Iterable[tuple[int, int]], known: Sequence[int]) -> int:
    return reduce(signs.times, (signs.power(known[i], power) for i, power in factors), signs.POSITIVE)
