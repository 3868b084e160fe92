"""Formulas that hold for positive parameters, and the way to work each out again where some are zero.

At x = 0 the slope of y·x/(b + x) in y is 0, but with b = 0 it is 1. So a claim puts in the zeros of
its `at` first, and follows the recipe then.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial
from itertools import combinations
from typing import Any, TypeAlias

import sympy

from symstab.algebra.formula import (
    FALSE,
    conjuncts,
    defined,
    may_hold,
    negation,
    nonnegative,
    placed,
    signs_by_form,
    variables_of,
)
from symstab.algebra.symbolic import name_of, to_term
from symstab.algebra.sympy_types import Expr, Mathematics
from symstab.algebra.term import variable
from symstab.model.symbols import holds, identity, with_zero
from symstab.model.wrappers import Generic, Wrapper

Zeros: TypeAlias = frozenset[str]
NO_ZEROS: Zeros = frozenset()
_MAX_TRIED = 3  # parameters in one divisor


class Recipe(sympy.Atom):
    """`work` gives the formula for some zeros, and gave `value` for none. `title` says what it is."""

    __slots__ = ("parameters", "title", "value", "work")

    def __new__(
        cls, work: Callable[[Zeros], Expr], value: Expr, title: sympy.Tuple, parameters: Any
    ) -> Recipe:
        self = sympy.Atom.__new__(cls)
        self.work, self.value, self.title, self.parameters = work, value, title, parameters
        return self

    def __getnewargs__(self) -> tuple[object, ...]:
        return self.work, self.value, self.title, self.parameters

    def _hashable_content(self) -> tuple[sympy.Tuple]:
        return (self.title,)

    def _sympyrepr(self, printer: object) -> str:
        return sympy.srepr(self.title)


class Derived(Wrapper):
    """A formula and its recipe. After `subs`, `simplify` or `doit` it is the plain formula."""

    @property
    def free_symbols(self) -> set[Expr]:
        return {*self.args[0].free_symbols, *self.args[1].parameters}

    def doit(self, **hints: object) -> Expr:
        return self.args[0].doit(**hints)

    def _eval_subs(self, old: Expr, new: Expr) -> Expr:
        return self.args[0].subs(old, new)

    def _eval_derivative(self, symbol: Expr) -> Expr:
        value, recipe = self.args[0].diff(symbol), self.args[1]
        title = identity(recipe.title, symbol)
        return Derived(value, Recipe(partial(self._slope, symbol), value, title, recipe.parameters))

    def _slope(self, symbol: Expr, zeros: Zeros) -> Expr:
        return unknown(self.args[0]) if name_of(symbol) in zeros else redone(self, zeros).diff(symbol)


def derived(work: Callable[[Zeros], Expr], model: Any, *title: object, is_fragile: bool) -> Expr:
    """Return a formula about a model, with its recipe if a zero parameter can change it."""
    value = work(NO_ZEROS)
    if not is_fragile:
        return value
    return Derived(value, Recipe(work, value, identity(model, *title), model.root.parameters))


def unknown(value: Expr) -> Expr:
    """Return an expression that prints as this one, and of which nothing is known."""
    return Generic(value, value, sympy.zoo)


def redone(item: Mathematics, zeros: Zeros) -> Mathematics:
    """Follow each recipe in an expression or a relation. One whose formula was changed is of no use."""
    if isinstance(item, Derived):
        value, recipe = item.args
        return value if not zeros else recipe.work(zeros) if value == recipe.value else unknown(value)
    if not holds(item, Recipe):
        return item
    return item.func(
        *(redone(arg, zeros) for arg in item.args), **{"evaluate": False} if item.is_Relational else {}
    )


def changes_at_zero(expr: Expr, absent: Collection[str], states: Collection[str]) -> bool:
    """Say whether the value where some states are absent may change if constants become zero first."""
    for need in conjuncts(defined([to_term(expr)])):
        there = placed(need, dict.fromkeys(absent, 0))
        names = sorted(name for name in variables_of(there) if name not in states and "[" not in name)
        sign = signs_by_form([nonnegative(variable(name)) for name in names], names)
        if there is need or not may_hold(negation(there), sign):
            continue
        if len(names) > _MAX_TRIED or placed(there, dict.fromkeys(names, 0)) != FALSE:
            return True
        for zeros in (group for size in range(len(names)) for group in combinations(names, size + 1)):
            first = with_zero(with_zero(expr, zeros), absent)
            if holds(first, sympy.nan) or first != with_zero(with_zero(expr, absent), zeros):
                return True
    return holds(expr, Recipe)
