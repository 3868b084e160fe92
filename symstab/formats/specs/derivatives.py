"""While a spec runs, SymPy differentiates by a symbol's name, as symstab reads every symbol.

Otherwise `R0.diff(beta)` is 0 if the equations are strings and `beta` is declared with `positive=True`,
and the claim that is left holds no trace of it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import sympy

from symstab import origins
from symstab.model.recipes import Recipe
from symstab.model.symbols import atoms_of


@contextmanager
def derivatives_by_name() -> Iterator[None]:
    usual = sympy.Derivative.__new__

    def by_name(kind: type, expr: Any, *variables: Any, **options: Any) -> Any:
        expr, variables = sympy.sympify(expr), tuple(map(sympy.sympify, variables))
        entries = expr.flat() if isinstance(expr, sympy.MatrixBase) else [expr]
        held = {atom for entry in entries for atom in atoms_of(entry) if type(atom) is sympy.Symbol}
        wanted = {each.name: each for each in sympy.flatten(variables) if type(each) is sympy.Symbol}
        for name in wanted.keys() - {symbol.name for symbol in held}:
            models = origins.known_models()
            for model in () if any(name in model.symbols for model in models) else models:
                model.respelt(wanted[name])  # this refuses a name of `define`
        held |= {
            s
            for entry in entries
            for atom in atoms_of(entry)
            if isinstance(atom, Recipe)
            for s in atom.parameters
        }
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
