"""A family's formulas and conditions, written with the names wherever that is shorter."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import sympy

from symstab.algebra.display.compact import length
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import atoms, map_terms, negative
from symstab.algebra.symbolic import to_formula, to_term
from symstab.algebra.sympy_types import Condition, Expr, Mathematics
from symstab.algebra.term import Term, substitute, variable
from symstab.equilibria.existence.region import relation
from symstab.equilibria.results import SHOWN_STATES, Family, Linearisation
from symstab.equilibria.traversal import formulas_in, transformed
from symstab.exposition.thresholds import Invasion, explicit_point
from symstab.naming.lettering import needed
from symstab.naming.rewriting import Rewriter

_WORKED_ON = 400  # symbols


@dataclass(frozen=True)
class Restater:
    rewriter: Rewriter
    family: Family

    def _is_plain(self, item: Mathematics) -> bool:
        """Say whether a formula holds only symbols whose signs the glossary knows."""
        field = self.rewriter.glossary.field
        return {symbol.name for symbol in item.free_symbols} <= {*field.states, *field.parameters}

    def formula(self, expr: Expr, *, states: bool = False) -> Expr:
        """Names that hold states come in only with `states`, since a coordinate must not need itself."""
        if expr.is_Atom or not self._is_plain(expr) or length(term := to_term(expr)) > _WORKED_ON:
            return expr
        short = self.rewriter.short(term, states=states)
        return to_expr(short) if self.rewriter.length(short) < length(term) else expr

    def condition(self, condition: Condition, *, exists: bool = False) -> Condition:
        """A condition for existence may not take the signs of the coordinates for granted."""
        if isinstance(condition, sympy.And | sympy.Or):
            return condition.func(*(self.condition(part, exists=exists) for part in condition.args))
        if not condition.is_Relational or not self._is_plain(condition):
            return condition
        glossary, old = self.rewriter.glossary, to_formula(condition)
        size = sum(length(atom.term) for atom in atoms(old))
        options = (
            []
            if size > _WORKED_ON or (exists and any(glossary.varies(a.term) for a in atoms(old)))
            else [old]
        )
        if (
            options
            and not self.family.equations
            and not self.family.free
            and any(glossary.varies(a.term) for a in atoms(old))
        ):
            options.append(
                to_formula(
                    condition.func(
                        *(side.xreplace(explicit_point(self.family)) for side in condition.args),
                        evaluate=False,
                    )
                )
            )
        found = [new for form in options if (new := self.rewriter.restated(form)) != form]
        found += [map_terms(old, partial(self.rewriter.short, states=False))] if size <= _WORKED_ON else []
        best = min(found, key=lambda f: sum(self.rewriter.length(a.term) for a in atoms(f)), default=None)
        return (
            relation(best)
            if best and sum(self.rewriter.length(a.term) for a in atoms(best)) < size
            else condition
        )

    @property
    def _is_small(self) -> bool:
        return len(self.rewriter.glossary.field.states) <= SHOWN_STATES

    def _any(self, item: Mathematics) -> Mathematics:
        return self.condition(item, exists=True) if item.is_Relational else item

    def linearisation(self, invasions: Sequence[Invasion]) -> Linearisation | None:
        if (linear := self.family.linearisation) is None:
            return None
        stable = self.condition(linear.stable)
        if invasions and stable.free_symbols:
            invaders = set().union(*(each.invaders for each in invasions))
            others = [b for b in linear.blocks if not {x.name for x in b.states} <= invaders]
            rest = {r.explicit for block in others for r in block.requirements} - {sympy.true}
            if len(rest) < len(sympy.And.make_args(linear.stable)) or len(others) + 1 < len(linear.blocks):
                stable = sympy.And(*map(below_one, invasions), *map(self.condition, rest))
        shown = (
            linear.entries
            if self._is_small
            else needed(linear.entries, *formulas_in((self.family.stable_if, self.family.in_entries)))
        )
        entries = tuple(
            replace(d, value=self.formula(d.value, states=True)) if d in shown else d for d in linear.entries
        )
        return replace(linear, entries=entries, stable=stable)

    def restated(self, invasions: Sequence[Invasion], *, formulas: bool) -> Family:
        """Without `formulas`, only what concerns stability is rewritten."""
        family, linear = self.family, self.linearisation(invasions)
        if formulas:
            family = replace(
                family,
                coordinates={x: self.formula(value) for x, value in family.coordinates.items()},
                equations=tuple(map(self.formula, family.equations)),
                exists=self.condition(family.exists, exists=True),
            )
        return replace(
            family,
            linearisation=linear,
            root_of={},
            resolved={},
            stable_if=tuple(map(self.condition, family.stable_if)) if linear and linear.is_by_hurwitz else (),
            thresholds=transformed(family.thresholds, self._any) if self._is_small else family.thresholds,
            in_entries=self.condition(family.in_entries)
            if linear and linear.is_by_hurwitz and family.in_entries is not None
            else None,
        )


def below_one(invasion: Invasion) -> Condition:
    return relation(negative(variable(invasion.number) - 1))


def in_turn(rewriter: Rewriter, formulas: Sequence[tuple[str, Term]]) -> dict[str, Term]:
    """Return each formula as it stands or with the earlier ones put in, whichever reads better."""
    closed: dict[str, Term] = {}
    shown = {}
    for x, formula in formulas:
        whole = substitute(formula, closed)
        options = [
            rewriter.short(form, states=False)
            for form in dict.fromkeys([formula, whole])
            if length(form) <= _WORKED_ON
        ]
        shown[x] = min(
            options or [formula], key=lambda form: rewriter.length(form) + 2 * rewriter.glossary.varies(form)
        )
        closed[x] = options[-1] if options else formula
    return shown
