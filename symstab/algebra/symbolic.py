"""The edge between SymPy and terms. A variable is its name, whatever assumptions its symbol has."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, reduce

import sympy
from flint import fmpq
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from symstab.algebra import signs
from symstab.algebra.formula import FALSE, TRUE, Formula, all_of, any_of, has_sign, negation
from symstab.algebra.sympy_types import Condition, Expr
from symstab.algebra.term import NIL, Term, as_term, function, product, total, variable
from symstab.errors import SpecError

FUNCTIONS = {
    "abs": sympy.Abs,
    "min": sympy.Min,
    "max": sympy.Max,
    "exp": sympy.exp,
    "log": sympy.log,
    "sin": sympy.sin,
    "cos": sympy.cos,
}
_REWRITTEN_AS = {
    sympy.tan: lambda u: sympy.Mul(sympy.sin(u), 1 / sympy.cos(u), evaluate=False),
    sympy.cot: lambda u: sympy.Mul(sympy.cos(u), 1 / sympy.sin(u), evaluate=False),
    sympy.sinh: lambda u: (sympy.exp(u) - sympy.exp(-u)) / 2,
    sympy.cosh: lambda u: (sympy.exp(u) + sympy.exp(-u)) / 2,
    sympy.tanh: lambda u: 1 - 2 / (sympy.exp(2 * u) + 1),
}
RELATIONS = {
    "<": signs.NEGATIVE,
    "<=": signs.NONPOSITIVE,
    "==": signs.ZERO,
    "!=": signs.NONZERO,
    ">=": signs.NONNEGATIVE,
    ">": signs.POSITIVE,
}


def name_of(symbol: Expr) -> str:
    """Return the name of a symbol, of a state written x(t), or of a string."""
    return str(symbol.func.__name__ if isinstance(symbol, AppliedUndef) else getattr(symbol, "name", symbol))


def typed_value(number: float | sympy.Float) -> sympy.Rational:
    """Return the number that a float was typed as, undoing the rounding of one or two operations.

    SymPy folds constants before symstab sees them: `x/0.3` arrives as `3.33333333333333*x`.

    >>> typed_value(0.1), typed_value(0.1 * 3), typed_value(1 / 0.3), typed_value(1 - 0.999)
    (1/10, 3/10, 10/3, 1/1000)
    """
    if isinstance(number, sympy.Float) and number._prec > 53:
        return sympy.Rational(str(number))
    value = float(number)
    short, simple = Fraction(format(value, ".12g")), Fraction(value).limit_denominator(10**6)
    for guess in (short, simple) if abs(simple.numerator) * simple.denominator < 10**11 else (short,):
        if abs(float(guess) - value) <= 4 * math.ulp(value):
            return sympy.Rational(guess)
    # More than 15 digits were computed, not typed, and a difference such as 1 - 0.999 loses some.
    if float(format(value, ".15g")) != value and math.isclose(
        value, float(format(value, ".6g")), rel_tol=1e-12
    ):
        return sympy.Rational(format(value, ".6g"))
    return sympy.Rational(repr(value))


def to_term(expr: Expr, memo: dict[Expr, Term] | None = None) -> Term:
    """Convert a SymPy expression. `memo` can say beforehand what some subexpressions become."""
    expr = expr if isinstance(expr, sympy.Basic) else sympy.sympify(expr, strict=True)
    if memo is None:
        return _recent(expr)
    if expr not in memo:
        memo[expr] = _convert(expr, lambda arg: to_term(arg, memo))
    return memo[expr]


@lru_cache(maxsize=2**14, typed=True)
def _recent(expr: Expr) -> Term:
    return _convert(expr, to_term)


def _convert(expr: Expr, convert: Callable[[Expr], Term]) -> Term:
    if isinstance(expr, sympy.Symbol | AppliedUndef):
        return variable(name_of(expr))
    if expr.is_Float:
        return convert(typed_value(expr))
    if expr.is_Rational:
        return as_term(fmpq(expr.p, expr.q))
    if expr.is_Add or expr.is_Mul:
        return (total if expr.is_Add else product)(map(convert, expr.args))
    if expr.is_Pow:
        if expr.exp.is_Integer:
            return convert(expr.base) ** int(expr.exp)
        return function("power", convert(expr.base), convert(expr.exp))
    if isinstance(expr, sympy.UnevaluatedExpr):
        return convert(expr.args[0]) + total(NIL * convert(part) for part in getattr(expr, "dropped", ()))
    if expr.func is sympy.Heaviside and 2 * expr.args[1] == 1:  # the slope of Max, which has none at a tie
        return (1 + convert(expr.args[0]) / function("abs", convert(expr.args[0]))) / 2
    if expr is sympy.E:
        return function("exp", 1)
    if expr in (sympy.nan, sympy.zoo):
        return 1 / NIL
    if expr.func is sympy.atan:
        return 2 * function("half_atan", convert(expr.args[0]))
    if expr.func in _REWRITTEN_AS:
        return convert(_REWRITTEN_AS[expr.func](expr.args[0]))
    for op, kind in FUNCTIONS.items():
        if isinstance(expr, kind):
            args = [convert(arg) for arg in expr.args]
            return function(op, *args) if len(args) == 1 else reduce(lambda a, b: function(op, a, b), args)
    raise SpecError(
        f"`{expr}` cannot be analysed. Expressions may hold + - * / **, sqrt, Abs, Min, Max, exp, log, "
        "sin, cos, tan, cot, atan, sinh, cosh and tanh."
    )


def _relation(relation: Relational) -> Formula:
    """Convert one relation. An equation between matrices holds entry by entry."""
    left, right = relation.args
    allowed = RELATIONS[relation.rel_op]
    if left.is_Matrix or right.is_Matrix:
        same = all_of(
            has_sign(to_term(a) - to_term(b), signs.ZERO)
            for a, b in zip(left.as_explicit(), right.as_explicit(), strict=True)
        )
        return same if allowed == signs.ZERO else negation(same)
    return has_sign(to_term(left) - to_term(right), allowed)


def to_formula(condition: Condition) -> Formula:
    """Convert a Boolean combination of relations."""
    condition = sympy.sympify(condition, strict=True)
    if isinstance(condition, Relational):
        return _relation(condition)
    if condition in (sympy.true, sympy.false):
        return TRUE if condition else FALSE
    if isinstance(condition, sympy.Not):
        return negation(to_formula(condition.args[0]))
    if isinstance(condition, sympy.And | sympy.Or):
        return (all_of if isinstance(condition, sympy.And) else any_of)(map(to_formula, condition.args))
    if isinstance(condition, sympy.Implies | sympy.Equivalent | sympy.Xor):
        return to_formula(condition.to_nnf(simplify=False))
    raise SpecError(f"`{condition}` is not a relation such as `a < b` or `Eq(a, b)`.")
