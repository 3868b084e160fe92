"""Expressions that print as a plain value, and keep what SymPy would forget about it."""

from __future__ import annotations

from collections.abc import Collection, Iterable

import sympy
from sympy.core.symbol import Str

from symstab.algebra.formula import TRUE, conjuncts, defined, in_doubt, placed, signs_by_form
from symstab.algebra.symbolic import name_of, to_term
from symstab.algebra.sympy_types import Expr
from symstab.model.symbols import symbols_in


class Wrapper(sympy.UnevaluatedExpr):
    """The first argument is the value. It survives `simplify` and `doit`."""

    is_commutative = True

    def __new__(cls, *args: Expr) -> Expr:
        return sympy.Expr.__new__(cls, *map(sympy.sympify, args))

    @property
    def free_symbols(self) -> set[Expr]:
        return {s for arg in self.args for s in arg.free_symbols if not isinstance(s, Vanishing)}

    def doit(self, **hints: object) -> Expr:
        return self


class Kept(Wrapper):
    """A value that exists only where the parts that were `dropped` on the way to it do."""

    @property
    def dropped(self) -> tuple[Expr, ...]:
        return tuple(self.args[1:])

    def _eval_derivative(self, symbol: Expr) -> Expr:
        return Kept(self.args[0].diff(symbol), *self.dropped)


class Named(Wrapper):
    """A value that prints as the name which the spec's `define` gives it."""

    def __new__(cls, value: Expr, name: str | Str) -> Expr:
        return sympy.Expr.__new__(cls, value, Str(str(name)))

    @property
    def symbol(self) -> Expr:
        return sympy.Symbol(str(self.args[1]))

    def _sympystr(self, printer: object) -> str:
        return str(self.args[1])

    def _eval_derivative(self, symbol: Expr) -> Expr:
        return self.args[0].diff(symbol)


class Vanishing(sympy.Symbol):
    """A state that tends to zero, within the source of a `Generic`."""


class Generic(Wrapper):
    """A value that was worked out for generic parameters, its source, and what it needed to be defined.

    At special values the kernel works the source out again, or says that it cannot.
    """

    def _eval_derivative(self, symbol: Expr) -> Expr:
        value, source, *needed = self.args
        return Generic(value.diff(symbol), source.diff(symbol), *needed)


def is_delicate(expr: Expr, absent: Collection[str], real: Collection[str]) -> bool:
    """Say whether putting zero for some states may hide that a part is undefined, or 0/0, at some values."""
    term = to_term(expr)
    domain = placed(defined([term]), dict.fromkeys(absent, 0))
    return not term.variables.isdisjoint(absent) and in_doubt(domain, signs_by_form((), real)) != TRUE


def vanishing(expr: Expr, absent: Collection[str]) -> Expr:
    """Return an expression with the absent states marked as tending to zero."""
    flat = expr.replace(lambda e: isinstance(e, Generic) and len(e.args) == 2, lambda e: e.args[1])
    return flat.xreplace({s: Vanishing(f"{name_of(s)}→0") for s in symbols_in(flat) if name_of(s) in absent})


def keeping(value: Expr, parts: Iterable[Expr], real: Collection[str] | None = None) -> Expr:
    """Return a value with those of its parts whose domain it does not show. By default no sign is known."""
    terms = {part: to_term(part) for part in parts}
    real = {name for term in terms.values() for name in term.variables} if real is None else real
    shown = conjuncts(defined([to_term(value)])) if terms else ()
    needs = {part: in_doubt(defined([term]), signs_by_form(shown, real)) for part, term in terms.items()}
    lost = [part for part, need in needs.items() if not set(conjuncts(need)) <= set(shown)]
    return Kept(value, *lost) if lost else value
