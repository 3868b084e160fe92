"""Exact parameter values, 300-digit arithmetic, and the one place that decides whether a number is zero."""

import ast
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache

import mpmath
import sympy

mp = mpmath.mp.clone()
mp.dps = 300

STEP = mp.mpf(10) ** -100  # of a difference quotient, which is then right to about 100 digits
ZERO = mp.mpf(10) ** -85
CLEARLY_NOT_ZERO = mp.mpf(10) ** -65


class Abstain(Exception):
    """The reader cannot tell."""


class Undefined(Exception):
    """An expression has no value here."""


@dataclass(frozen=True)
class Root:
    """An irrational root of an irreducible polynomial, whose coefficients start with the highest."""

    coefficients: tuple[Fraction, ...]
    value: mpmath.mpf


def approximate(number):
    if isinstance(number, Root):
        return number.value
    return mp.mpf(int(number.numerator)) / int(number.denominator)


def nearest_fraction(value, digits):
    return Fraction(int(mp.nint(value * 10**digits)), 10**digits)


def as_fraction(value):
    """The simple fraction that equals this number, or None."""
    guess = nearest_fraction(value, 40).limit_denominator(10**12)
    return guess if abs(approximate(guess) - value) < ZERO else None


def sign(value):
    if abs(value) < ZERO:
        return 0
    if abs(value) < CLEARLY_NOT_ZERO:
        raise Abstain("a number is too close to zero")
    return 1 if value > 0 else -1


def distance(first, second):
    return max(abs(a - b) for a, b in zip(first, second, strict=True))


def moved(state, direction, length):
    return tuple(coordinate + length * change for coordinate, change in zip(state, direction, strict=True))


def last_digit(printed):
    """One unit of the last digit of a printed number."""
    return Fraction(1, 10 ** len(printed.partition(".")[2]))


def agrees_with_printed(value, printed):
    if printed == "0":
        return sign(value) == 0
    excess = sign(abs(value - approximate(Fraction(printed))) - approximate(last_digit(printed)))
    if excess == 0:
        raise Abstain("a value is exactly one unit from the printed one")
    return excess < 0


@lru_cache(maxsize=20_000)
def real_roots(coefficients):
    """The distinct real roots of a polynomial with rational coefficients, each a Fraction or a Root."""
    roots = []
    for factor, _ in sympy.Poly(coefficients, sympy.Dummy(), domain="QQ").factor_list()[1]:
        own = tuple(Fraction(int(each.p), int(each.q)) for each in factor.all_coeffs())
        if len(own) == 2:
            roots.append(-own[1] / own[0])
            continue
        numbers = [approximate(each) for each in own]
        for (low, _), _ in factor.intervals(eps=sympy.Rational(1, 10**40)):
            value = approximate(low)
            for _ in range(5):
                height, slope = mp.polyval(numbers, value, derivative=True)
                value -= height / slope
            roots.append(Root(own, value))
    return tuple(sorted(roots, key=approximate))


@lru_cache(maxsize=20_000)
def exact_value(text, point=()):
    """The value of a formula in rational parameters, which may hold square roots."""
    values = {name: sympy.Rational(value) for name, value in point if isinstance(value, Fraction)}
    try:
        value = evaluate(text, {**values, "number": sympy.Integer, "sqrt": sympy.sqrt})
    except NameError:
        raise Abstain("a formula in a parameter that has no rational value") from None
    if not value.is_real:
        raise Undefined("a formula has no value")
    if value.is_Rational:
        return Fraction(int(value.p), int(value.q))
    roots = real_roots(tuple(sympy.minimal_polynomial(value, polys=True).all_coeffs()))
    return min(roots, key=lambda root: abs(approximate(root) - float(value)))


@cache
def parsed(text):
    return ast.parse(text, mode="eval").body


def evaluate(text, names):
    """The value of a formula in any kind of number. `names["number"]` makes one from an integer."""
    return eval(_compiled(text), {}, names)


@cache
def _compiled(text):
    class WrapIntegers(ast.NodeTransformer):
        def visit_Constant(self, node):
            return ast.Call(ast.Name("number", ast.Load()), [node], [])

        def visit_BinOp(self, node):
            node.left = self.visit(node.left)
            if not isinstance(node.op, ast.Pow):
                node.right = self.visit(node.right)
            return node

    tree = WrapIntegers().visit(ast.parse(text, mode="eval"))
    return compile(ast.fix_missing_locations(tree), text, "eval")


@cache
def margin(inequality):
    """A formula that is positive where the inequality holds strictly, and zero on its wall."""
    node = parsed(inequality)
    small, large = ast.unparse(node.left), ast.unparse(node.comparators[0])
    if isinstance(node.ops[0], ast.Gt | ast.GtE):
        small, large = large, small
    return f"({large}) - ({small})"
