"""Partial derivatives and limits of SymPy expressions, in the form that a hand would give them."""

from collections.abc import Collection

import sympy

from symstab.algebra import signs
from symstab.algebra.continuity import limit
from symstab.algebra.expressions import to_expr
from symstab.algebra.rational import Ring
from symstab.algebra.symbolic import name_of, to_term
from symstab.algebra.sympy_types import Expr
from symstab.algebra.term import Term, derivative, variable
from symstab.model.symbols import symbols_in
from symstab.model.wrappers import Generic, Kept


def slope(expr: sympy.Expr, state: Expr) -> sympy.Expr:
    """Return ∂expr/∂state, for real symbols. `Expr.diff` is much slower, and takes them as complex.

    >>> x, K = sympy.symbols("x K")
    >>> slope(x * (1 - x / K), x)
    1 - 2*x/K
    """
    if expr == state:
        return sympy.S.One
    if not expr.has(state):
        return sympy.S.Zero
    parts = expr.args
    if expr.is_Add:
        return sympy.Add(*(slope(part, state) for part in parts))
    if expr.is_Mul:
        moving = [i for i, part in enumerate(parts) if part.has(state)]
        return sympy.Add(*(sympy.Mul(*parts[:i], slope(parts[i], state), *parts[i + 1 :]) for i in moving))
    if expr.is_Pow and not expr.exp.has(state):
        return sympy.Mul(expr.exp, expr.base ** (expr.exp - 1), slope(expr.base, state))
    if isinstance(expr, sympy.log):
        return slope(parts[0], state) / parts[0]
    if isinstance(expr, Kept | Generic):
        moved = 1 if isinstance(expr, Kept) else 2
        return expr.func(*(slope(part, state) for part in parts[:moved]), *parts[moved:])
    if expr.has(sympy.Abs, sympy.Min, sympy.Max):
        term, spelling = _spelled(expr)
        return to_expr(derivative(term, name_of(state)), spelling.__getitem__)
    return expr.diff(state)


def _spelled(expr: Expr) -> tuple[Term, dict[str, Expr]]:
    """Return a term, and what each variable stands for. Coordinates that print alike stay apart."""
    special = [s for s in symbols_in(expr) if s.is_Symbol and type(s) is not sympy.Symbol]
    hidden = {f"[{k}]": symbol for k, symbol in enumerate(special)}
    term = to_term(expr, {symbol: variable(name) for name, symbol in hidden.items()})
    return term, {name_of(symbol): symbol for symbol in symbols_in(expr)} | hidden


def on_face(expr: sympy.Expr, absent: Collection[str], real: Collection[str]) -> sympy.Expr | None:
    """Return the continuous extension of a rational expression to where some states are zero, or None."""
    term, spelling = _spelled(expr)
    if not term.rational or term.variables - spelling.keys():
        return None
    ring = Ring(sorted(spelling))
    domains = [signs.ANY if name in real or name.startswith("[") else signs.POSITIVE for name in ring.names]
    found = limit(ring.ratio(term), [ring.index[name] for name in absent if name in spelling], domains).value
    return None if found is None else to_expr(ring.term(found), spelling.__getitem__)
