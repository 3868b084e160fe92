"""The certain sign of a term at a point with exact coordinates."""

from __future__ import annotations

from collections.abc import Mapping

from flint import arb, ctx, fmpq

from symstab.algebra import signs
from symstab.algebra.formula import Formula, truth
from symstab.algebra.number_field import Algebraic, MixedFields, Real, ball, ball_sign, exact_sign
from symstab.algebra.term import Term, arithmetic, fold, function

_MAX_EXACT_POWER = 1000


class _Undefined(ArithmeticError):
    """The term certainly has no value here."""


class _Blurred(ArithmeticError):
    """A ball is too wide to tell whether the term has a value."""


def _sign(value: Real) -> int:
    return ball_sign(value) if isinstance(value, arb) else exact_sign(value)


def _require(value: Real, allowed: int) -> None:
    sign = _sign(value)
    if not signs.within(sign, allowed):
        raise _Blurred if sign & allowed else _Undefined


def _combine(node: Term, args: list[Real]) -> Real:
    if node.op == "pow" and node.value < 0:
        _require(args[0], signs.NONZERO)
    if node.op == "mul" and any(isinstance(arg, fmpq) and arg == 0 for arg in args):
        return fmpq(0)
    if not any(isinstance(arg, arb) for arg in args):
        try:
            return arithmetic(node, args)
        except MixedFields:
            pass
    balls = [ball(arg) for arg in args]
    if node.op == "pow" and balls[0].contains(0):  # Arb's power of such a ball is not a number
        return arb(0, balls[0].abs_upper() ** node.value)
    return arithmetic(node, balls)


def _power(base: Real, order: Real) -> Real:
    sign = _sign(base)
    if sign == signs.ZERO:
        _require(order, signs.POSITIVE)
        return fmpq(0)
    above, below = (int(order.p), int(order.q)) if isinstance(order, fmpq) else (0, 0)
    is_small = below > 0 and max(abs(above), below) <= _MAX_EXACT_POWER
    if sign != signs.ANY and is_small and below == 1:
        return base**above
    if sign != signs.POSITIVE:
        raise _Undefined if sign == signs.NEGATIVE and not ball(order).contains_integer() else _Blurred
    if isinstance(base, fmpq) and base == 1:
        return base
    if isinstance(base, fmpq) and is_small:
        root = fmpq(base.p.root(below), base.q.root(below))
        if root**below == base:
            return root**above
    return ball(base) ** ball(order)


def _function(node: Term, args: list[Real]) -> Real:
    value = args[0]
    if node.op in ("min", "max", "abs"):
        other = -value if node.op == "abs" else args[1]
        order = _sign(_combine(Term("add"), [value, -other]))
        if order == signs.ANY:
            return getattr(ball(value), "min" if node.op == "min" else "max")(ball(other))
        return value if (order == signs.NEGATIVE) == (node.op == "min") else other
    if node.op == "power":
        return _power(*args)
    if node.op == "frac":
        return value - fmpq(value.floor()) if isinstance(value, fmpq) else ball(value) - ball(value).floor()
    if node.op in ("sqrt", "log"):
        _require(value, signs.NONNEGATIVE if node.op == "sqrt" else signs.POSITIVE)
    if isinstance(value, fmpq):
        if node.op == "sqrt" and value.p.is_square() and value.q.is_square():
            return value.sqrt()
        if (special := function(node.op, value)).op == "number":
            return special.value
    return ball(value).atan() / 2 if node.op == "half_atan" else getattr(ball(value), node.op)()


class Point:
    """Values for some variables. Evaluation is exact where it can be, and in balls elsewhere.

    A value may itself be a ball, as for a validated root of a transcendental equation.
    """

    def __init__(self, values: Mapping[str, Real]) -> None:
        self.values = dict(values)
        self._memos: dict[tuple[int, bool], dict[Term, Real]] = {}
        self._irrational = any(isinstance(value, Algebraic) for value in self.values.values())

    def _evaluate(self, term: Term, precision: int, exact: bool) -> Real:
        def step(node: Term, args: list[Real]) -> Real:
            if node.op == "number":
                return node.value
            if node.op == "variable":
                value = self.values[node.value]
                return ball(value) if isinstance(value, Algebraic) and not exact else value
            return _combine(node, args) if node.op in ("add", "mul", "pow") else _function(node, args)

        with ctx.workprec(precision):
            return fold(term, step, self._memos.setdefault((precision, exact), {}))

    def sign(self, term: Term) -> int:
        """Return the term's sign; IMPOSSIBLE if it is undefined, and ANY if that cannot be told."""
        # Balls settle almost every sign, far more cheaply than arithmetic in a number field.
        for precision, exact in ((128, False), (512, False), (512, True), (4096, True)):
            try:
                sign = _sign(self._evaluate(term, precision, exact and self._irrational))
            except _Undefined:
                return signs.IMPOSSIBLE
            except _Blurred:
                continue
            if sign != signs.ANY:
                return sign
        return signs.ANY

    def holds(self, formula: Formula) -> bool | None:
        return truth(formula, self.sign)

    def value(self, term: Term) -> Real | None:
        """Return the term's value, exact if it can be; None if it is undefined or may be."""
        try:
            return self._evaluate(term, 512, self._irrational)
        except (_Undefined, _Blurred):
            return None

    def approximate(self, term: Term) -> float:
        """Return the nearest float, for display; not a number if the term is undefined."""
        if self.sign(term) == signs.ZERO:
            return 0.0
        try:
            return float(ball(self._evaluate(term, 512, False)))
        except (_Undefined, _Blurred):
            value = self.value(term)
            return float("nan") if value is None else float(ball(value))
