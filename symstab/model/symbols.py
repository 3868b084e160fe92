"""The symbols of an expression."""

from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache

import sympy
from sympy.core.function import AppliedUndef
from sympy.core.symbol import Str

from symstab.algebra.memo import by_identity
from symstab.algebra.symbolic import name_of
from symstab.algebra.sympy_types import Expr, Mathematics
from symstab.errors import SpecError


@by_identity
def atoms_of(item: Mathematics) -> frozenset[Mathematics]:
    """Return the atoms, the symbols and the states x(t) in an expression or a condition.

    SymPy's own `atoms` and `has` walk through a shared part each time that they meet it.
    """
    if isinstance(item, sympy.Symbol | AppliedUndef) or not item.args:
        return frozenset([item])
    return frozenset().union(*map(atoms_of, item.args))


def holds(item: Mathematics, *kinds: type | sympy.Basic) -> bool:
    """Say whether some atom is one of these, or of one of these classes."""
    classes = tuple(kind for kind in kinds if isinstance(kind, type))
    return any(isinstance(atom, classes) or any(atom is kind for kind in kinds) for atom in atoms_of(item))


def symbols_in(expr: Expr) -> list[Mathematics]:
    """Return the symbols and the states x(t) of an expression, without the t, in order of name."""
    parts = [atom for entry in (expr.flat() if expr.is_Matrix else [expr]) for atom in atoms_of(entry)]
    shown = {s for atom in parts if atom.is_Symbol for s in (atom, *atom.args)} & expr.free_symbols
    return sorted(shown.union(atom for atom in parts if isinstance(atom, AppliedUndef)), key=_order)


def identity(*parts: object) -> sympy.Tuple:
    """Return a key for some parts. What they print is none, since it hides a unit or a domain."""
    keys = (
        p if isinstance(p, sympy.Basic) else Str(getattr(p, "key", None) or sympy.srepr(p)) for p in parts
    )
    return sympy.Tuple(*keys)


def with_zero(item: Mathematics, names: Collection[str]) -> Mathematics:
    return item.xreplace({s: sympy.S.Zero for s in symbols_in(item) if name_of(s) in names})


@lru_cache(maxsize=1024)
def _order(symbol: Mathematics) -> tuple[str, str]:
    return name_of(symbol), sympy.srepr(symbol)


def refuse_replacing(owner: Mathematics, symbols: Iterable[Expr], rule: Mapping[Expr, Expr]) -> None:
    """Refuse to replace a symbol on which something depends, but which it does not show."""
    for symbol in (s for s in symbols if s in rule and getattr(rule[s], "name", None) != name_of(s)):
        raise SpecError(
            f"`{owner}` depends on `{symbol}`, so `subs`, `limit`, `series` and their like cannot "
            f"replace that. Fix it in the claim, with at={{{symbol}: …}} or given=[Eq({symbol}, …)]."
        )
