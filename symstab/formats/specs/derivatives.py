"""While a spec runs, SymPy differentiates by a symbol's name, as symstab reads every symbol.

Otherwise `R0.diff(beta)` is 0 if the equations are strings and `beta` is declared with `positive=True`,
and the claim that is left holds no trace of it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from typing import Any

import sympy

from symstab import origins
from symstab.model.symbols import atoms_of


def _symbols(expr: Any) -> set[Any]:
    """Return the plain symbols, and the parameters on which each coordinate depends."""
    atoms = {
        atom
        for entry in (expr.flat() if isinstance(expr, sympy.MatrixBase) else [expr])
        for atom in atoms_of(entry)
    }
    return {s for atom in atoms if atom.is_Symbol for s in (atom, *atom.args) if type(s) is sympy.Symbol}


@contextmanager
def derivatives_by_name() -> Iterator[None]:
    usual = sympy.Derivative.__new__

    def by_name(kind: type, expr: Any, *variables: Any, **options: Any) -> Any:
        expr, variables = sympy.sympify(expr), tuple(map(sympy.sympify, variables))
        wanted = {each.name: each for each in sympy.flatten(variables) if type(each) is sympy.Symbol}
        models = origins.known_models()
        for name in wanted.keys() - {symbol.name for symbol in _symbols(expr)}:
            for model in () if any(name in model.symbols for model in models) else models:
                model.respelt(wanted[name])  # this refuses a name of `define`
        for symbol, model in product(_symbols(expr), models):
            is_name = symbol.name in model.define and not any(
                symbol.name in other.symbols for other in models
            )
            if (
                is_name
                and symbol.name not in wanted
                and wanted.keys() & {s.name for s in _symbols(model.opened(symbol))}
            ):
                expr = expr.xreplace({symbol: model.opened(symbol)})
        held = _symbols(expr)
        others = {s: wanted[s.name] for s in held if wanted.get(s.name, s) != s}
        if not others:
            return usual(kind, expr, *variables, **options)
        # The variable takes the expression's spelling, and so does any other symbol of its name.
        own = {s.name: s for s in sorted(others, key=sympy.srepr)}
        plain = {s: own[s.name] for s in (*others, *others.values())}
        return usual(kind, expr.xreplace(plain), *sympy.Tuple(*variables).xreplace(plain), **options)

    sympy.Derivative.__new__ = staticmethod(by_name)
    try:
        yield
    finally:
        sympy.Derivative.__new__ = staticmethod(usual)
