"""Formulas as SymPy's conditions, to show them."""

from collections.abc import Callable

import sympy

from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import AllOf, Formula, Sign
from symstab.algebra.symbolic import RELATIONS
from symstab.algebra.sympy_types import Expr, Mathematics


def to_condition(formula: Formula, symbol: Callable[[str], Expr] = sympy.Symbol) -> Mathematics:
    if not isinstance(formula, Sign):
        join = sympy.And if isinstance(formula, AllOf) else sympy.Or
        return join(*(to_condition(part, symbol) for part in formula.parts))
    operator = next((op for op, allowed in RELATIONS.items() if allowed == formula.allowed), None)
    return sympy.Rel(to_expr(formula.term, symbol), 0, operator, evaluate=False) if operator else sympy.true
