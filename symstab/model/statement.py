"""Statements about a model or an equilibrium, as atoms of SymPy's Boolean algebra."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from sympy import Atom, Basic, S, srepr
from sympy.logic.boolalg import Boolean

from symstab.algebra.sympy_types import Condition, Expr
from symstab.errors import SpecError
from symstab.model.inputs import Quantity, expression
from symstab.model.symbols import identity, refuse_replacing, symbols_in

# These speak of existence, so they do not presume that their equilibrium exists.
EXISTENCE_KINDS = ("exists", "unique", "near", "bifurcation")
LOCAL_KINDS = ("stable", "unstable", "saddle", "hyperbolic", "source", "node", "focus")


class Statement(Boolean, Atom):
    """`subject.kind(*details)`, where the subject is a Model or an Equilibrium.

    `hint` is the Lyapunov function or the Dulac multiplier that the claim names, if any.
    """

    __slots__ = ("details", "hint", "kind", "subject")
    kind: str
    subject: Any
    details: tuple[Any, ...]
    hint: Expr | None

    def __new__(cls, kind: str, subject: Any, details: tuple[Any, ...] = (), hint: Any = None) -> Statement:
        self = Atom.__new__(cls)
        self.kind, self.subject, self.details, self.hint = kind, subject, details, hint
        return self

    @property
    def model(self) -> Any:
        return getattr(self.subject, "model", self.subject)

    def __getnewargs__(self) -> tuple[object, ...]:
        return self.kind, self.subject, self.details, self.hint

    def _hashable_content(self) -> tuple[object, ...]:
        return self.subject.key, self.kind, identity(*self.details, self.hint)

    def _sympyrepr(self, printer: object) -> str:
        return srepr(self._hashable_content())

    def sort_key(self, order: object = None) -> tuple[object, ...]:
        return self.class_key(), (1, (f"{self.subject.key} {self}",)), S.One.sort_key(), S.One

    def __call__(self, *, lyapunov: Quantity | None = None, dulac: Quantity | None = None) -> Statement:
        """Name the paper's own function: `E.globally_stable(lyapunov=V)`, `model.no_cycles(dulac=H)`."""
        return self.with_hint(lyapunov=lyapunov, dulac=dulac, strict=True)

    def with_hint(
        self, *, lyapunov: Quantity | None, dulac: Quantity | None, strict: bool = False
    ) -> Statement:
        hint = {"globally_stable": lyapunov, "attracts": lyapunov, "no_cycles": dulac}.get(self.kind)
        if hint is None:
            if strict:
                raise SpecError(
                    f"`{self}` takes no such argument. Write it without brackets, or give `lyapunov=` to "
                    "`globally_stable` or `attracts` and `dulac=` to `no_cycles`."
                )
            return self
        function = self.model.opened(expression(hint, "The named function"))
        return Statement(self.kind, self.subject, self.details, function)

    def mapped(self, change: Callable[[Expr], Expr]) -> Statement:
        """Return the statement with a change made to each condition and function that it holds."""
        *details, hint = (change(p) if isinstance(p, Basic) else p for p in (*self.details, self.hint))
        return Statement(self.kind, self.subject, tuple(details), hint)

    def _xreplace(self, rule: Mapping[Expr, Expr]) -> tuple[Condition, bool]:
        if self not in rule:
            inner = [
                s for part in (*self.details, self.hint) if isinstance(part, Basic) for s in symbols_in(part)
            ]
            refuse_replacing(self, [*self.model.symbols.values(), *inner], rule)
        return (rule[self], True) if self in rule else (self, False)

    def xreplace(self, rule: Mapping[Expr, Expr], hack2: bool = False) -> Condition:
        return self._xreplace(rule)[0]

    def _eval_subs(self, old: Expr, new: Expr) -> Condition:
        return self._xreplace({old: new})[0]

    def __bool__(self) -> bool:
        raise SpecError(f"`{self}` has no truth value in Python. Combine statements with And, Or and Not.")

    def _sympystr(self, printer: object) -> str:
        if self.kind == "bifurcation":
            parameter, value, kind, direction = self.details
            return f"{self.subject.name}.{kind}({parameter}, {value}{direction and ', ' + direction})"
        details = f"({', '.join(map(str, self.details))})" if self.details else ""
        return f"always{details}" if self.kind == "always" else f"{self.subject.name}.{self.kind}{details}"
