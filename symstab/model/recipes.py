"""Formulas that hold for positive parameters, and the way to work each out again where some are zero.

At x = 0 the slope of y·x/(b + x) in y is 0, but with b = 0 it is 1. So a claim puts in the zeros of
its `at` first, and follows the recipe then. The formula itself stays a plain SymPy expression.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from itertools import combinations
from typing import TypeAlias

import sympy
from sympy.core.function import AppliedUndef
from sympy.core.operations import AssocOp

from symstab.algebra.formula import (
    FALSE,
    Sign,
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
from symstab.errors import OutOfReach
from symstab.model.symbols import atoms_of, holds, with_zero

Zeros: TypeAlias = frozenset[str]
NO_ZEROS: Zeros = frozenset()
_MAX_TRIED = 3  # parameters in one divisor


@dataclass(frozen=True, eq=False)
class Recipe:
    """`value` holds unless one of `fragile` is zero. Then `work` gives the formula, if there is a way."""

    value: Expr
    fragile: Zeros = NO_ZEROS
    work: Callable[[Zeros], Expr] | None = None

    def at(self, zeros: Zeros) -> Expr:
        if self.fragile.isdisjoint(zeros):
            return self.value
        if self.work is None:
            raise OutOfReach("it may come from a formula that a zero changes")
        return self.work(zeros)

    def gave(self, expr: Expr) -> bool:
        """Say whether this is the very object that was handed out. SymPy shares all of other kinds."""
        return expr is self.value and isinstance(expr, AssocOp | sympy.UnevaluatedExpr)

    def may_be_in(self, item: Mathematics) -> bool:
        """Say whether something has all the symbols of the formula, and so may have been made from it."""
        own = shown_names(self.value) or {s.name for s in atoms_of(self.value) if s.is_Symbol}
        return bool(own) and own <= {name_of(s) for s in atoms_of(item)}


def shown_names(item: Mathematics) -> set[str]:
    """Return the names of the plain symbols, without the parameters that a coordinate hides."""
    return {name_of(s) for s in atoms_of(item) if type(s) is sympy.Symbol or isinstance(s, AppliedUndef)}


def recipe_of(expr: Expr, recipes: Collection[Recipe]) -> Recipe:
    """Return an expression's own recipe, or else one that says at which zeros it cannot be trusted."""
    own = (recipe for recipe in recipes if recipe.gave(expr))
    return next(own, None) or Recipe(expr, union(each.fragile for each in recipes if each.may_be_in(expr)))


def union(groups: Iterable[Zeros]) -> Zeros:
    return NO_ZEROS.union(*groups)


def changing(expr: Expr, absent: Collection[str], states: Collection[str]) -> Zeros:
    """Return the constants that can change the value where some states are absent, by becoming zero first."""

    def differs(zeros: Collection[str]) -> bool:
        first = with_zero(with_zero(expr, zeros), absent)
        return holds(first, sympy.nan) or first != with_zero(with_zero(expr, absent), zeros)

    found: set[str] = set()
    for need in conjuncts(defined([to_term(expr)])) if absent else ():
        there = placed(need, dict.fromkeys(absent, 0))
        names = sorted(name for name in variables_of(there) if name not in states and "[" not in name)
        sign = signs_by_form([nonnegative(variable(name)) for name in names], names)
        if there is not need and may_hold(negation(there), sign):
            is_divisor = isinstance(need, Sign) and len(names) <= _MAX_TRIED  # and not a power's exponent
            is_plain = is_divisor and placed(there, dict.fromkeys(names, 0)) == FALSE
            groups = (group for size in range(len(names)) for group in combinations(names, size + 1))
            found.update(() if is_plain and not any(map(differs, groups)) else names)
    return frozenset(found)
