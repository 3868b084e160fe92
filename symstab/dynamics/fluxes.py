"""A rate as a sum of fluxes: a coefficient in the parameters times a shape in the states."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, reduce
from typing import TypeAlias

from symstab.algebra.atoms import fraction, powers_of, tidy
from symstab.algebra.term import NIL, ONE, Term, as_term, product, pruned, total, variable

_LEAST_WEIGHT = 1e-3


@dataclass(frozen=True)
class Shape:
    """A product of integer powers of states, of sums that are divided by, and of function calls."""

    powers: tuple[tuple[Term, int], ...] = ()

    def __mul__(self, other: Shape) -> Shape:
        exponents = Counter(dict(self.powers))
        exponents.update(dict(other.powers))
        return Shape(tuple(sorted(((base, k) for base, k in exponents.items() if k), key=repr)))

    def __pow__(self, exponent: int) -> Shape:
        return Shape(tuple((base, k * exponent) for base, k in self.powers))

    @property
    def term(self) -> Term:
        return product(base**k for base, k in self.powers)

    @property
    def monomial(self) -> dict[str, int]:
        """The exponent of each state that stands alone."""
        return {base.value: k for base, k in self.powers if base.op == "variable"}

    @property
    def others(self) -> list[tuple[Term, int]]:
        return [(base, k) for base, k in self.powers if base.op != "variable"]

    @property
    def degree(self) -> int:
        return sum(self.monomial.values())


Fluxes: TypeAlias = dict[Shape, Term]


@lru_cache(maxsize=4096)
def fluxes(term: Term, states: tuple[str, ...]) -> Fluxes:
    """Multiply out a term, but keep each denominator whole. Do not change the result.

    >>> from symstab.algebra.term import variable
    >>> x, r = variable("x"), variable("r")
    >>> [(shape.term, c) for shape, c in fluxes(r * x * (1 - x), ("x",)).items()]
    [(x, r), ((x)**2, -1*r)]
    """
    if term.void:
        return fluxes(pruned(term), states)
    if not term.variables.intersection(states):
        return {} if term is NIL else {Shape(): term}
    if term.op == "add":
        return _summed([item for arg in term.args for item in fluxes(arg, states).items()])
    if term.op == "mul":
        return reduce(_multiplied, (fluxes(arg, states) for arg in term.args))
    if term.op != "pow":
        return {Shape(((term, 1),)): ONE}
    base = fluxes(term.args[0], states)
    if term.value > 0:
        return reduce(_multiplied, [base] * term.value)
    if len(base) == 1:
        return {shape**term.value: coefficient**term.value for shape, coefficient in base.items()}
    # Scaled to its lowest term, 1/(2 + 2x) has the shape of 1/(1 + x).
    scale = min(base.items(), key=lambda item: (item[0].degree, repr(item[0])), default=(None, ONE))[1]
    return {Shape(((tidy(term.args[0] / scale), term.value),)): scale**term.value}


def _multiplied(left: Fluxes, right: Fluxes) -> Fluxes:
    return _summed([(s * t, a * b) for s, a in left.items() for t, b in right.items()])


def _summed(items: Sequence[tuple[Shape, Term]]) -> Fluxes:
    parts: dict[Shape, list[Term]] = {}
    for shape, coefficient in items:
        parts.setdefault(shape, []).append(coefficient)
    return {shape: total(terms) for shape, terms in parts.items() if tidy(total(terms)) is not NIL}


def stoichiometry(terms: Sequence[Term], states: tuple[str, ...]) -> dict[Shape, list[Term]]:
    """Return the coefficient of each shape in each of the terms."""
    split = [fluxes(term, states) for term in terms]
    return {shape: [each.get(shape, NIL) for each in split] for parts in split for shape in parts}


def falling_weights(rates: Sequence[Term], states: tuple[str, ...]) -> list[Term]:
    """With no parameter, find weights for which the rates add up to a fraction with no positive term."""
    if not all(rate.rational and rate.variables <= {*states} for rate in rates):
        return []
    below = fraction(total(variable(f"#{k}") * rate for k, rate in enumerate(rates)))[1]
    columns = [powers_of(tidy(rate * below), *states) for rate in rates]
    rows = [
        [float(column.get(powers, NIL).value) for column in columns]
        for powers in sorted(set().union(*columns))
    ]
    from scipy.optimize import linprog

    margins = [[*row, float(min(row) < 0) * -min(row)] for row in rows]
    bounds = [*[(_LEAST_WEIGHT, 1.0)] * len(rates), (0.0, 1.0)]
    found = linprog([*[0] * len(rates), -1], margins, [0] * len(rows), bounds=bounds) if rows else None
    return (
        [as_term(Fraction(w).limit_denominator(10**7)) for w in found.x[:-1]]
        if found and found.success
        else []
    )
