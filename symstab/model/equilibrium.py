"""A named kind of steady state: its formulas, and what can be stated about it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cache, cached_property, partial
from typing import Self

import sympy

from symstab.algebra import hurwitz
from symstab.algebra.formula import TRUE, defined, in_doubt, placed, signs_by_form
from symstab.algebra.symbolic import name_of, to_term
from symstab.algebra.sympy_types import Condition, Expr, Mathematics
from symstab.errors import SpecError, did_you_mean
from symstab.model import inputs
from symstab.model.calculus import on_face, slope
from symstab.model.coordinates import (
    Coordinate,
    Count,
    EquilibriumSymbol,
    JacobianEntry,
    NoJacobian,
    NoValue,
    ValueAt,
)
from symstab.model.inputs import Name, Quantity
from symstab.model.model import Model
from symstab.model.recipes import NO_ZEROS, Zeros, changing, recipe_of, union
from symstab.model.statement import LOCAL_KINDS, Statement
from symstab.model.symbols import atoms_of, holds, symbols_in, with_zero
from symstab.model.wrappers import Generic, Kept, is_delicate, vanishing


class _Jacobian(sympy.Matrix):
    def charpoly(self, x: Name = "lambda", simplify: object = None) -> sympy.PurePoly:
        # SymPy's own tries to order the factors, and fails where they hold a ValueAt.
        return sympy.PurePoly(hurwitz.charpoly(self.tolist()), sympy.Symbol(x) if isinstance(x, str) else x)


@dataclass(frozen=True)
class Equilibrium:
    """The steady states of `model` at which the states in `support` are not zero and the others are."""

    model: Model
    name: str
    support: tuple[str, ...]
    conditions: tuple[Condition, ...] = ()  # of `where`

    @cached_property
    def key(self) -> str:
        return "/".join(
            [self.model.key, self.name, ",".join(self.support), *map(sympy.srepr, self.conditions)]
        )

    def __repr__(self) -> str:
        return f"Equilibrium({self.name!r}, support={self.support})"

    def __getstate__(self) -> dict[str, object]:
        # Cached expressions refer back to this object, and SymPy could not rebuild them in a cycle.
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def __getitem__(self, state: Name) -> sympy.Expr:
        name = inputs.symbol_name(state, f"The index of `{self.name}`")
        if isinstance(state, sympy.Basic):
            self.model.refuse_other_times(state)
        if name in self.model.define:
            return self.at(sympy.Symbol(name))
        if name not in self.model.root.state_names:
            hint = did_you_mean(name, self.model.state_names)
            raise SpecError(f"`{name}` is not a state, so `{self.name}[{name}]` has no meaning.{hint}")
        free = name in self.support or (name in self.model.real and name in self.model.state_names)
        return Coordinate(self, name) if free else sympy.S.Zero

    def _substituted(self, expr: sympy.Expr) -> sympy.Expr:
        states = self.model.root.state_names
        return expr.xreplace({s: self[s] for s in symbols_in(expr) if name_of(s) in states})

    def _anchored(self, value: sympy.Expr) -> sympy.Expr:
        if self._is_trivial or any(
            isinstance(s, EquilibriumSymbol) and s.equilibrium == self for s in atoms_of(value)
        ):
            return value
        return ValueAt(value, Coordinate(self, self.model.state_names[0]))

    @cached_property
    def _is_trivial(self) -> bool:
        """Whether this is an origin that is a steady state for all parameter values."""
        origin = dict.fromkeys(self.model.states, sympy.S.Zero)
        domain = placed(defined(map(to_term, self.model.written)), dict.fromkeys(self.model.state_names, 0))
        is_plain = in_doubt(domain, signs_by_form((), self.model.real)) == TRUE
        is_steady = all(rate.xreplace(origin) == 0 for rate in self.model.written)
        return not (self.support or self.conditions or self.model.region) and is_plain and is_steady

    def at(self, expr: Mathematics | str) -> Mathematics:
        """Return an expression, a matrix or a relation in the states, at this equilibrium."""
        if isinstance(expr, sympy.MatrixBase):
            return expr.applyfunc(self.at)
        if isinstance(expr, sympy.core.relational.Relational):
            return expr.func(*map(self.at, expr.args))
        if isinstance(expr, sympy.And | sympy.Or | sympy.Not):
            return expr.func(*map(self.at, expr.args))
        source = recipe_of(inputs.expression(expr, f"The argument of `{self.name}.at`"), self.model.recipes)
        fragile = source.fragile | self._changing(self.model.opened(source.value))
        return self.model.derived(lambda zeros: self._at(self.model.opened(source.at(zeros)), zeros), fragile)

    def _changing(self, expr: Expr) -> Zeros:
        return changing(expr, self._absent, self.model.root.state_names)

    def _at(self, expr: Expr, zeros: Zeros) -> Expr:
        absent, real = self._absent, self.model.real | zeros
        value = self._substituted(expr)
        if holds(value, sympy.nan) and (limit := on_face(expr, absent, real)) is not None:
            value = self._substituted(limit)
        if holds(value, sympy.nan, sympy.zoo):  # SymPy would decide a relation by these
            value = Kept(NoValue(self, "undefined"), sympy.zoo)
        elif is_delicate(expr, absent, real):
            value = Generic(value, self._substituted(vanishing(expr, absent)))
        return self._anchored(value)

    @cached_property
    def _absent(self) -> list[str]:
        return [name for name in self.model.root.state_names if self[name] == 0]

    def slope(self, state: str, parameter: Expr) -> Expr:
        """Return a coordinate's derivative along the branch, wherever the Jacobian is regular."""
        pushes = (slope(rate, parameter) for rate in self.model.written)
        fragile = union([*self.fragile, *map(self._changing, pushes)])
        return self.model.derived(partial(self._slope, state, parameter), fragile)

    def _slope(self, state: str, parameter: Expr, zeros: Zeros) -> Expr:
        column, rows = self.model.state_names.index(state), self._rows(zeros)
        pushes = [-self._at(slope(rate, parameter), zeros) for rate in self.model.rates_at(zeros)]
        moved = [[*row[:column], push, *row[column + 1 :]] for row, push in zip(rows, pushes, strict=True)]
        inverse = sympy.Pow(hurwitz.determinant(rows), -1, evaluate=False)
        return self._anchored(Kept(hurwitz.determinant(moved) * inverse.doit(deep=False), inverse))

    @cached_property
    def fragile(self) -> list[Zeros]:
        """For each entry of the Jacobian, row by row, the parameters that change its formula at zero."""
        rows = zip(self.model.slopes, self.model.fragile, strict=True)
        return [own | self._changing(entry) for row, own in rows for entry in row]

    def _entry(self, position: int, zeros: Zeros) -> Expr:
        """Return an entry's formula, and leave it to the kernel wherever that formula may be wrong."""
        i, j = divmod(position, len(self.model.states))
        entry, is_changed = self.model.slopes[i][j], zeros & self.fragile[position]
        if is_changed:
            entry = slope(
                with_zero(self.model.root.equations[self.model.states[i]], zeros), self.model.states[j]
            )
        value = self._substituted(entry)
        if holds(value, sympy.nan, sympy.zoo):
            value = self._substituted(sympy.cancel(sympy.together(entry)))
        if holds(value, sympy.nan, sympy.zoo):
            value = NoJacobian(self, f"J{i + 1}_{j + 1}")
        elif not is_changed and not is_delicate(entry, self._absent, self.model.real):
            return value
        return JacobianEntry(value, Coordinate(self, self.model.state_names[0]), position)

    def approach(self, position: int) -> Expr:
        """Return an entry of the Jacobian with the absent states still on their way to zero."""
        (i, j), states, whole = divmod(position, len(self.model.states)), self.model.states, self.model.root
        entry = slope(whole.written[whole.states.index(states[i])], states[j])
        return self._substituted(vanishing(entry, self._absent))

    @cached_property
    def _rows(self) -> Callable[[Zeros], list[list[Expr]]]:
        size = len(self.model.states)
        return cache(
            lambda zeros: [[self._entry(i * size + j, zeros) for j in range(size)] for i in range(size)]
        )

    @cached_property
    def _polynomial(self) -> Callable[[Zeros], list[Expr]]:
        return cache(lambda zeros: list(map(sympy.sympify, hurwitz.charpoly(self._rows(zeros)))))

    def formula(self, number: int, zeros: Zeros = NO_ZEROS) -> Expr:
        """Return one of the Jacobian's entries, the A_k and the Δ_k, which are counted in this order."""
        size = len(self.model.states)
        if (k := number - size**2 + 1) < 1:
            return self._anchored(self._rows(zeros)[number // size][number % size])
        polynomial = self._polynomial(zeros)
        return self._anchored(
            polynomial[k] if k <= size else sympy.sympify(hurwitz.hurwitz_determinant(polynomial, k - size))
        )

    def _formula(self, number: int) -> Expr:
        fragile = self.fragile[number] if number < len(self.fragile) else union(self.fragile)
        return self.model.derived(partial(self.formula, number), fragile)

    @property
    def jacobian(self) -> sympy.Matrix:
        size = len(self.model.states)
        return _Jacobian(size, size, list(map(self._formula, range(size**2))))

    @property
    def charpoly(self) -> list[sympy.Expr]:
        """[1, A1, ..., An], the coefficients of det(λI − J)."""
        size = len(self.model.states)
        return [sympy.S.One, *map(self._formula, range(size**2, size**2 + size))]

    def delta(self, k: int) -> sympy.Expr:
        """Return the k-th Hurwitz determinant of `charpoly`."""
        size = len(self.model.states)
        if not isinstance(k, int) or not 1 <= k <= size:
            raise SpecError(f"`{self.name}.delta({k})`: with {size} states, k runs from 1 to {size}.")
        return self._formula(size**2 + size + k - 1)

    @property
    def exists(self) -> Statement:
        return Statement("exists", self)

    @property
    def unique(self) -> Statement:
        return Statement("unique", self)

    @property
    def stable(self) -> Statement:
        return Statement("stable", self)

    @property
    def unstable(self) -> Statement:
        return Statement("unstable", self)

    @property
    def saddle(self) -> Statement:
        return Statement("saddle", self)

    @property
    def hyperbolic(self) -> Statement:
        return Statement("hyperbolic", self)

    @property
    def source(self) -> Statement:
        return Statement("source", self)

    @property
    def node(self) -> Statement:
        return Statement("node", self)

    @property
    def focus(self) -> Statement:
        return Statement("focus", self)

    @property
    def asymptotically_stable(self) -> Statement:
        return Statement("asymptotically_stable", self)

    @property
    def count(self) -> sympy.Expr:
        """How many feasible steady states of this kind there are. A continuum has more than any number."""
        return Count(self, "count")

    def where(self, *conditions: Condition | str) -> Self:
        """Return those steady states of this kind at which the conditions hold."""
        own = map(self._own_condition, self.model.region_of(conditions, f"{self.name}.where"))
        return replace(self, conditions=(*self.conditions, *own))

    def _own_condition(self, condition: Condition) -> Condition:
        if isinstance(condition, sympy.And | sympy.Or | sympy.Not):
            return condition.func(*map(self._own_condition, condition.args))

        def is_own(other: object) -> bool:
            """Say whether it is this equilibrium, with all of its conditions or the first of them."""
            return any(
                other == replace(self, conditions=self.conditions[:k])
                for k in range(len(self.conditions) + 1)
            )

        if (
            isinstance(condition, Statement)
            and is_own(condition.subject)
            and condition.kind in (*LOCAL_KINDS, "near")
        ):
            return condition
        named = condition.atoms(EquilibriumSymbol)
        is_plain = all(isinstance(s, Coordinate) and is_own(s.equilibrium) for s in named)
        if not condition.is_Relational or not is_plain or condition.has(JacobianEntry):
            raise SpecError(
                f"`{self.name}.where` takes relations in the states, and statements on `{self.name}` such as "
                f"`stable` or `near`. `{condition}` is neither. Compare two equilibria in `given`."
            )
        bare = condition.replace(lambda part: isinstance(part, ValueAt), lambda part: part.args[0])
        return bare.xreplace({s: self.model.symbols[s.state] for s in named})

    @property
    def globally_stable(self) -> Statement:
        return Statement("globally_stable", self)

    def attracts(self, *conditions: Condition | str) -> Statement:
        """State that it attracts every positive solution that starts where the conditions hold."""
        return Statement("attracts", self, self.model.region_of(conditions, "attracts"))

    def near(self, *values: Quantity) -> Statement:
        """State that a feasible one agrees with these printed values, one for each state."""
        names = self.model.state_names
        if len(values) != len(names):
            raise SpecError(
                f"`{self.name}.near` has {len(values)} values for {len(names)} states. "
                f'Give one for each of {", ".join(names)}, with "0" for a state that is absent.'
            )
        return Statement(
            "near", self, tuple(inputs.printed(v, f"A value of `{self.name}.near`") for v in values)
        )

    def hopf(self, parameter: Name, value: Quantity, direction: str | None = None) -> Statement:
        """State that a pair of eigenvalues crosses the imaginary axis at this value."""
        return self._bifurcation("hopf", parameter, value, direction, ("supercritical", "subcritical"))

    def transcritical(self, parameter: Name, value: Quantity, direction: str | None = None) -> Statement:
        """State that another branch crosses this one at this value, where an eigenvalue changes sign."""
        return self._bifurcation("transcritical", parameter, value, direction, ("forward", "backward"))

    def fold(self, parameter: Name, value: Quantity) -> Statement:
        return self._bifurcation("fold", parameter, value)

    def pitchfork(self, parameter: Name, value: Quantity) -> Statement:
        return self._bifurcation("pitchfork", parameter, value)

    def _bifurcation(
        self,
        kind: str,
        parameter: Name,
        value: Quantity,
        direction: str | None = None,
        directions: tuple[str, ...] = (),
    ) -> Statement:
        """`value` is a printed number, or an expression in the other parameters."""
        place = f"{self.name}.{kind}"
        name, what = self.model.parameter_name(parameter, place), f"The value of `{place}`"
        if direction not in (None, *directions):
            raise SpecError(
                f'The direction of `{place}` is {direction!r}. Give "{directions[0]}" or "{directions[1]}".'
            )
        expr = self.model.opened(inputs.expression(value, what))
        barred = {name, *self.model.root.state_names}
        if expr.has(EquilibriumSymbol) or not barred.isdisjoint(map(name_of, symbols_in(expr))):
            raise SpecError(
                f"{what} is `{expr}`. It must be a number, or an expression in the other parameters."
            )
        level = (
            inputs.printed(value, what)
            if expr.is_Rational
            else self.model.with_names(inputs.expression(value, what))
        )
        return Statement("bifurcation", self, (name, level, kind, direction or ""))
