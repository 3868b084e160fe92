"""Terms as SymPy's expressions."""

from collections.abc import Callable
from functools import lru_cache

import sympy

from symstab.algebra.symbolic import FUNCTIONS
from symstab.algebra.sympy_types import Expr
from symstab.algebra.term import Term

_OPERATIONS = {"power": sympy.Pow, "add": sympy.Add, "mul": sympy.Mul, "sqrt": sympy.sqrt, **FUNCTIONS}


@lru_cache(maxsize=2**15)
def to_expr(term: Term, symbol: Callable[[str], Expr] = sympy.Symbol) -> sympy.Expr:
    args = [to_expr(arg, symbol) for arg in term.args]
    if term.op == "number":
        return sympy.Rational(int(term.value.p), int(term.value.q))
    if term.op == "variable":
        return symbol(term.value)
    if term.op == "pow":
        return args[0] ** term.value
    if term.op == "frac":
        return sympy.frac(args[0], evaluate=False)
    if term.op == "half_atan":
        return sympy.atan(args[0]) / 2
    return _OPERATIONS[term.op](*args)
