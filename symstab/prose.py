"""Sentences that hold mathematics, and mathematics as plain text."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import sympy
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.str import StrPrinter

from symstab.algebra.display.conditions import to_condition
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import AllOf, AnyOf, Sign
from symstab.algebra.sympy_types import Condition, Expr, Mathematics
from symstab.algebra.term import Term


@dataclass(frozen=True)
class Prose:
    """Text and SymPy objects in turn, so that a terminal and a report can each set the mathematics."""

    parts: tuple[str | Mathematics, ...] = ()

    def __str__(self) -> str:
        return "".join(part if isinstance(part, str) else plain(part) for part in self.parts)

    def __bool__(self) -> bool:
        return bool(self.parts)


def say(template: str, *values: object) -> Prose:
    """Fill each `{}` with text, prose, a term, a formula or a SymPy object.

    >>> h, r = sympy.symbols("h r")
    >>> str(say("{} exists when {}.", "E_1", r - h > 0))
    'E_1 exists when r > h.'
    """
    first, *rest = template.split("{}")
    parts = [first]
    for value, text in zip(values, rest, strict=True):
        parts += [*_parts(value), text]
    return Prose(tuple(part for part in parts if not isinstance(part, str) or part))


def joined(items: Iterable[Expr], separator: str = " ") -> Prose:
    """Join the items that are not empty."""
    kept = [item for item in items if _parts(item) not in ((), ("",))]
    return say(separator.join("{}" for _ in kept), *kept)


def _parts(value: object) -> tuple[str | Mathematics, ...]:
    if isinstance(value, Prose):
        return value.parts
    if isinstance(value, Term):
        return (to_expr(value),)
    if isinstance(value, Sign | AllOf | AnyOf):
        return (to_condition(value),)
    return (value,) if isinstance(value, sympy.Basic | sympy.MatrixBase) else (str(value),)


def gain_and_loss(relation: Condition) -> Mathematics:
    """Move the negative terms of `… > 0` to the other side. Any other relation is left as it is."""
    if relation.rhs != 0 or not relation.lhs.is_Add:
        return relation
    losses = [-term for term in relation.lhs.args if term.could_extract_minus_sign()]
    gains = [term for term in relation.lhs.args if not term.could_extract_minus_sign()]
    return relation.func(sympy.Add(*gains), sympy.Add(*losses), evaluate=False) if gains else relation


def positive_first(terms: Iterable[Expr]) -> list[Mathematics]:
    """Order the terms of a sum so that it reads r − h, not −h + r."""
    return sorted(terms, key=lambda term: bool(term.could_extract_minus_sign()))


class Ordered(sympy.Add):
    """A sum that is printed in the order of its terms."""


class _PlainPrinter(StrPrinter):
    def _as_ordered_terms(self, expr: Expr, order: object = None) -> list[Mathematics]:
        return (
            list(expr.args)
            if isinstance(expr, Ordered)
            else positive_first(super()._as_ordered_terms(expr, order))
        )

    def _print_Relational(self, relation: Condition) -> str:
        relation = gain_and_loss(relation)
        operator = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}.get(relation.rel_op, relation.rel_op)
        return f"{self._print(relation.lhs)} {operator} {self._print(relation.rhs)}"

    def _grouped(self, word: str, condition: Condition) -> str:
        nested = sympy.And | sympy.Or
        return word.join(
            f"({self._print(a)})" if isinstance(a, nested) else self._print(a) for a in condition.args
        )

    def _print_And(self, condition: Condition) -> str:
        return self._grouped(" and ", condition)

    def _print_Or(self, condition: Condition) -> str:
        return self._grouped(" or ", condition)

    def _print_Not(self, condition: Condition) -> str:
        return f"not {self.parenthesize(condition.args[0], PRECEDENCE['Not'])}"

    def _print_MatrixBase(self, matrix: Mathematics) -> str:
        return str(self._print(matrix.tolist()))


def plain(value: object) -> str:
    """Return mathematics as one line of text, which an equation string can hold again."""
    return str(_PlainPrinter().doprint(_parts(value)[0])).replace("**", "^")
