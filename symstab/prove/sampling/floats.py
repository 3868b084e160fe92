"""Terms, polynomials and formulas at many points at once, in floats. They only ever guide the search."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache, reduce

import numpy as np

from symstab.algebra import signs
from symstab.algebra.formula import AllOf, Formula, Sign
from symstab.algebra.polynomial import Poly
from symstab.algebra.term import Term
from symstab.prove.chart import Chart
from symstab.prove.facts import Fact
from symstab.prove.sampling.polynomials import Points, signed_rows
from symstab.prove.sampling.rough import Array as Array
from symstab.prove.sampling.rough import Rough, added, as_float, multiplied

# A margin is a value over the size of the terms that cancel in it. Below this it may be rounding.
CERTAIN = 1e-11
_FUNCTIONS = {name: getattr(np, name) for name in ("sqrt", "abs", "exp", "log", "sin", "cos")}
_FUNCTIONS["half_atan"] = lambda u: np.arctan(u) / 2


@lru_cache(maxsize=1024)
def _number(term: Term) -> Rough:
    return Rough(np.array(value := as_float(term.value)), None, -1 if value < 0 else 1)


class Cloud:
    """Points in a chart: one row for each variable, one column for each point."""

    def __init__(self, chart: Chart, points: Array) -> None:
        self.chart, self.points = chart, points
        self._signed = signed_rows(points)
        self._terms: dict[Term, Rough] = {}
        self._margins: dict[Sign | Fact, Array] = {}

    @cached_property
    def _at(self) -> Points:
        return Points(self.points, self._signed)

    @cached_property
    def original(self) -> list[Rough]:
        """The problem's own variables."""
        values = [Rough(row, None, i not in self._signed) for i, row in enumerate(self.points)]
        if self.chart.change:
            before = Points(self.points, self._signed)
            for change in self.chart.changes():
                value = before.value(change.value.numerator)
                if not change.value.denominator.is_one():
                    value = value.times(before.value(change.value.denominator).power(-1))
                if value.bound is not None and (value.bound <= abs(value.value) * (1 + 1e-9)).all():
                    value = Rough(value.value, None, int(value.value.min(initial=0) == 0))
                values[change.index] = value
                before.put(change.index, value)
        return values

    def term(self, term: Term) -> Rough:
        known, args = self._terms, []
        if (found := known.get(term)) is None:
            for arg in term.args:
                args.append(known.get(arg) or self.term(arg))
            op = term.op
            found = (
                multiplied(args) if op == "mul" else added(args) if op == "add" else self._step(term, args)
            )
            known[term] = found
        return found

    def _step(self, node: Term, args: list[Rough]) -> Rough:
        if node.op == "number":
            return _number(node)
        if node.op == "variable":
            return self.original[self.chart.ring.index[node.value]]
        if node.op == "pow":
            return args[0].power(node.value)
        if node.op in ("power", "frac"):
            value = np.power(args[0].value, args[1].value) if node.op == "power" else np.mod(args[0].value, 1)
            return Rough(value, None if args[0].bound is None else abs(value / args[0].value) * args[0].size)
        if node.op in ("min", "max"):
            first = (args[0].value < args[1].value) == (node.op == "min")
            return Rough(
                np.where(first, args[0].value, args[1].value), np.where(first, args[0].size, args[1].size)
            )
        value, inner = _FUNCTIONS[node.op](args[0].value), args[0]
        slope = {"sqrt": 1 / value, "log": 1 / inner.value, "exp": value}.get(node.op, 1.0)
        return Rough(value, np.maximum(abs(value), abs(slope) * inner.size))

    def of_poly(self, poly: Poly) -> Array:
        return self._at.value(poly).margin

    def of_fact(self, fact: Fact) -> Array:
        """Return how well a fact holds. The equations are taken to hold, as the points are drawn on them."""
        if fact not in self._margins:
            self._margins[fact] = self._of_fact(fact)
        return self._margins[fact]

    def _of_fact(self, fact: Fact) -> Array:
        if fact.allowed == signs.ZERO and fact.poly is not None:
            return np.where(abs(self.of_poly(fact.poly)) < 1e-9, 1.0, -2.0)
        if fact.poly is not None:
            return self._oriented(self.of_poly(fact.poly), fact.allowed)
        factors = [self.of_poly(poly) for poly, _ in fact.powers]
        sign = reduce(np.multiply, (np.sign(m) ** k for m, (_, k) in zip(factors, fact.powers, strict=True)))
        return self._oriented(sign * reduce(np.minimum, map(abs, factors)), fact.allowed)

    def of_formula(self, formula: Formula, is_given: Callable[[Sign], bool]) -> Array:
        """Return how well a formula holds: above CERTAIN where it surely does."""
        if isinstance(formula, Sign):
            if is_given(formula):
                return np.ones(self.points.shape[1])
            if formula not in self._margins:
                self._margins[formula] = self._oriented(self.term(formula.term).margin, formula.allowed)
            return self._margins[formula]
        parts = [self.of_formula(part, is_given) for part in formula.parts]
        return worst(parts, self.points) if isinstance(formula, AllOf) else reduce(np.maximum, parts, -2.0)

    def _oriented(self, margin: Array, allowed: int) -> Array:
        if allowed in (signs.ZERO, signs.NONZERO):
            margin = abs(margin) if allowed == signs.NONZERO else -abs(margin)
        elif not allowed & signs.POSITIVE:
            margin = -margin
        margin = np.fmax(margin, -2.0)  # what is not a number fails
        return margin if margin.ndim else np.full(self.points.shape[1], margin)


def worst(margins: Sequence[Array], points: Array) -> Array:
    return reduce(np.minimum, margins, np.ones(points.shape[1]))
