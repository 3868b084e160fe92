"""The symbols and values that belong to an equilibrium, and tell a claim so."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import sympy

from symstab.algebra.sympy_types import Expr, Mathematics
from symstab.errors import SpecError
from symstab.model.symbols import refuse_replacing
from symstab.model.wrappers import Generic


class EquilibriumSymbol(sympy.Symbol):
    """A symbol that remembers its equilibrium."""

    __slots__ = ("equilibrium", "state")
    equilibrium: Any  # an Equilibrium, whose module imports this one
    state: str

    def __new__(cls, equilibrium: Any, state: str) -> Mathematics:
        self = sympy.Symbol.__xnew__(cls, f"{state}[{equilibrium.name}]")
        self.equilibrium, self.state = equilibrium, state
        return self

    def __getnewargs_ex__(self) -> tuple[object, ...]:
        return (self.equilibrium, self.state), {}

    def _hashable_content(self) -> tuple[str, ...]:
        return self.name, self.equilibrium.key

    def _sympyrepr(self, printer: object) -> str:
        return repr(self._hashable_content())


class Coordinate(EquilibriumSymbol):
    """`E[x]`: the value of `state` at `equilibrium`.

    It is a function of the parameters, and shows them to SymPy as its `args`. Otherwise `diff`, `limit`
    and `integrate` would take it for a constant without ever asking it.
    """

    __slots__ = ()

    @property
    def args(self) -> tuple[Expr, ...]:
        return self.equilibrium.model.root.parameters

    @property
    def free_symbols(self) -> set[Expr]:
        return {self, *self.equilibrium.model.spellings}

    def diff(self, *symbols: Any, **options: Any) -> Expr:
        own = {
            self.equilibrium.model.respelt(s): s
            for s in symbols
            if isinstance(s, sympy.Symbol) and s not in self.args
        }
        return super().diff(*map(self.equilibrium.model.respelt, symbols), **options).xreplace(own)

    @property
    def func(self) -> Callable[..., Expr]:
        return lambda *args: self._xreplace(dict(zip(self.args, args, strict=True)))[0]

    def _xreplace(self, rule: Mapping[Expr, Expr]) -> tuple[Expr, bool]:
        if self not in rule:
            refuse_replacing(self, self.args, rule)
        return (rule[self], True) if self in rule else (self, False)

    def xreplace(self, rule: Mapping[Expr, Expr], hack2: bool = False) -> Expr:
        return self._xreplace(rule)[0]

    def _eval_subs(self, old: Expr, new: Expr) -> Expr:
        return self._xreplace({old: new})[0]

    def _eval_derivative(self, symbol: Expr) -> Expr:
        if (own := self.equilibrium.model.respelt(symbol)) in self.args:
            return self.equilibrium.slope(self.state, own)
        return sympy.S.One if symbol == self else sympy.S.Zero

    _eval_derivative_n_times = sympy.Basic._eval_derivative_n_times  # an atom's is zero

    def _refuse(self, *args: object, **options: object) -> Expr:
        raise SpecError(
            f"`{self}` depends on the parameters, so a limit or a series in one needs its formula."
        )

    _eval_nseries = _eval_as_leading_term = _refuse


class NoJacobian(EquilibriumSymbol):
    """Stands for an entry of the Jacobian at a 0/0 point, where there is none."""

    __slots__ = ()


class NoValue(NoJacobian):
    """Stands for an expression that is not defined at the equilibrium."""

    __slots__ = ()


class Count(EquilibriumSymbol):
    """`E.count`: how many feasible steady states of this kind there are."""

    __slots__ = ()


class ValueAt(sympy.UnevaluatedExpr):
    """An expression at an equilibrium that holds none of its coordinates.

    It prints and simplifies as the expression, and tells a claim that it speaks only of parameter
    values at which the equilibrium exists.
    """

    def __new__(cls, expr: Expr, anchor: Coordinate) -> Expr:
        return expr if expr.is_number else sympy.Expr.__new__(cls, expr, anchor)

    @property
    def free_symbols(self) -> set[Expr]:
        return set(self.args[0].free_symbols)

    def _eval_derivative(self, symbol: Expr) -> Mathematics:
        return ValueAt(self.args[0].diff(symbol), self.args[1])

    is_commutative = True


class JacobianEntry(ValueAt):
    """An entry whose formula is right for generic parameters. The kernel works out the entry itself."""

    def __new__(cls, expr: Expr, anchor: Coordinate, position: int) -> Expr:
        return sympy.Expr.__new__(cls, expr, anchor, sympy.Integer(position))

    @property
    def equilibrium(self) -> Any:
        return self.args[1].equilibrium

    @property
    def position(self) -> int:
        return int(self.args[2])

    @property
    def free_symbols(self) -> set[Expr]:
        return {*self.args[0].free_symbols, *self.args[1].args}

    def doit(self, **hints: object) -> Expr:
        return self

    def _eval_derivative(self, symbol: Expr) -> Expr:
        return Generic(self.args[0], self.equilibrium.approach(self.position), self).diff(symbol)
