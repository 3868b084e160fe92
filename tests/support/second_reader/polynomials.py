"""The real solutions of a small polynomial system, by elimination."""

import itertools
import math
from fractions import Fraction
from functools import cache, lru_cache

from sympy import QQ, lex
from sympy.polys.groebnertools import groebner
from sympy.polys.rings import PolyRing

from .arithmetic import STEP, approximate, mp, real_roots

INVERSE = "inverse"  # a spare unknown, which keeps a polynomial from being zero
SLICES = tuple(Fraction(each) for each in ("1/20", "1/2", "3"))
NEXT_SLICE = Fraction(1, 10**12)


@cache
def ring_of(names):
    return PolyRing(names, QQ, lex)


def generator(ring, name):
    return ring.gens[[str(symbol) for symbol in ring.symbols].index(name)]


def put(polynomial, values):
    for name, value in values.items():
        polynomial = polynomial.subs(generator(polynomial.ring, name), QQ(value.numerator, value.denominator))
    return polynomial


@lru_cache(maxsize=50_000)
def possible_values(equations, nonzero, unknown):
    """Finitely many numbers that include each real solution's value of the unknown, or None."""
    ring = nonzero.ring
    ordered = ring_of((*(str(each) for each in ring.symbols if str(each) != unknown), unknown))
    for extra in ((), (generator(ring, INVERSE) * nonzero - 1,)):
        basis = groebner([each.set_ring(ordered) for each in (*equations, *extra) if each], ordered)
        if basis and not any(basis[-1].degrees()[:-1]):
            terms = {powers[-1]: each for powers, each in basis[-1].terms()}
            coefficients = [terms.get(power, 0) for power in range(max(terms), -1, -1)]
            return real_roots(tuple(Fraction(int(c.numerator), int(c.denominator)) for c in coefficients))
    return None


@lru_cache(maxsize=50_000)
def real_solutions(equations, nonzero, unknowns, irrational, slices):
    """The solutions, and whether they are all. A continuum is sampled in pairs of close slices.

    `irrational` pairs the names of irrational parameters with their values. Solutions at which `nonzero`
    vanishes may be left out.
    """
    ring = nonzero.ring
    minimal = tuple(
        sum(
            QQ(c.numerator, c.denominator) * generator(ring, name) ** k
            for k, c in enumerate(root.coefficients[::-1])
        )
        for name, root in irrational
    )
    choices = []
    for unknown in unknowns:
        values = possible_values(equations + minimal, nonzero, unknown)
        if values is None:
            found = []
            for value in (*slices, *(each + NEXT_SLICE for each in slices)):
                cut = tuple(put(each, {unknown: value}) for each in equations)
                rest = tuple(each for each in unknowns if each != unknown)
                solutions, _ = real_solutions(cut, put(nonzero, {unknown: value}), rest, irrational, slices)
                found += [{**solution, unknown: approximate(value)} for solution in solutions]
            return found, False
        if not values:
            return [], True
        choices.append([approximate(value) for value in values])
    known = {name: root.value for name, root in irrational}
    candidates = [dict(zip(unknowns, values, strict=True)) for values in itertools.product(*choices)]
    return [each for each in candidates if all(_vanishes(eq, each | known) for eq in equations)], True


def _vanishes(polynomial, values):
    numbers = [values.get(str(symbol)) for symbol in polynomial.ring.symbols]
    terms = [
        approximate(coefficient)
        * math.prod(x**power for x, power in zip(numbers, powers, strict=True) if power)
        for powers, coefficient in polynomial.terms()
    ]
    return abs(mp.fsum(terms)) <= STEP**2 * mp.fsum(terms, absolute=True)
