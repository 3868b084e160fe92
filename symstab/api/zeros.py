"""Work out the formulas of a claim again, once its `at` has put some parameters at zero."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import sympy
from sympy.logic.boolalg import Boolean, BooleanAtom

from symstab.algebra.sympy_types import Condition, Expr, Mathematics
from symstab.claim import Claim, equilibria_in, leaves
from symstab.errors import OutOfReach
from symstab.model import Statement
from symstab.model.recipes import Recipe, Zeros, shown_names
from symstab.origins import recipes_for


def at_zeros(claim: Claim) -> list[tuple[Condition, ...]]:
    """Return the statement, `given` and `iff`. Raises OutOfReach if they may hold a formula that is stale."""
    stale = [recipe for recipe in recipes_for(claim) if recipe.fragile & claim.zeros] if claim.zeros else []
    if not stale:
        return list(claim.typed)
    rework, equilibria = _Rework(stale, claim.zeros), equilibria_in(*claim.conditions)
    for fixed in chain(*(each.conditions for each in equilibria), *(model.assume for model in claim.models)):
        rework.require_typed(fixed)
    return [tuple(map(rework.condition, side)) for side in claim.typed]


@dataclass(frozen=True)
class _Rework:
    stale: Sequence[Recipe]
    zeros: Zeros

    def require_typed(self, item: Mathematics) -> Mathematics:
        """SymPy may have decided a condition by a stale formula, or made another expression of one."""
        parts = leaves(item) if isinstance(item, Boolean) and not item.is_Symbol else [item]
        if isinstance(item, BooleanAtom) or any(
            each.may_be_in(part) for part in parts for each in self.stale
        ):
            raise OutOfReach("it may come from a formula that a zero changes")
        return item

    def condition(self, item: Mathematics) -> Mathematics:
        if isinstance(item, Statement):
            return item.mapped(self.condition)
        if isinstance(item, BooleanAtom | sympy.Expr):
            return self.require_typed(item)
        if not item.is_Relational:
            return item.func(*map(self.condition, item.args))
        entries = [entry for side in item.args for entry in (side.flat() if side.is_Matrix else [side])]
        if not any(recipe.gave(entry) for entry in entries for recipe in self.stale):
            return self.require_typed(item)
        redone = {id(e): recipe.at(self.zeros) for e in entries for recipe in self.stale if recipe.gave(e)}
        new = (
            set()
            .union(*map(shown_names, redone.values()))
            .difference(*(shown_names(r.value) for r in self.stale))
        )

        def entry(expr: Expr) -> Expr:
            """The other side is taken as typed if it has a symbol that the zeros have brought in."""
            if id(expr) in redone:
                return redone[id(expr)]
            if any(expr == recipe.value for recipe in self.stale):
                raise OutOfReach("it may be a formula that a zero changes")
            return (
                expr
                if new & shown_names(expr) and not any(map(expr.has, self._telling))
                else self.require_typed(expr)
            )

        sides = (s.applyfunc(entry) if s.is_Matrix else s if s.is_Number else entry(s) for s in item.args)
        return item.func(*sides, evaluate=False)

    @property
    def _telling(self) -> list[Expr]:
        """The stale formulas that are too long to be typed by chance."""
        return [recipe.value for recipe in self.stale if any(arg.args for arg in recipe.value.args)]
