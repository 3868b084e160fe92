"""What a paper states, in a form that can be decided."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass
from itertools import chain
from typing import Self

import sympy
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean, BooleanAtom, BooleanFunction

from symstab.algebra.memo import by_identity
from symstab.algebra.symbolic import name_of, to_term
from symstab.algebra.sympy_types import Condition, Expr, Mathematics
from symstab.errors import SpecError
from symstab.model import Coordinate, Equilibrium, Model, NoJacobian, Statement, inputs
from symstab.model.counting import counts_in
from symstab.model.equilibrium import Count
from symstab.model.inputs import Conditions, Quantity, Values
from symstab.model.limits import check_size
from symstab.model.statement import EXISTENCE_KINDS
from symstab.model.symbols import holds
from symstab.model.wrappers import Vanishing


@dataclass(frozen=True)
class Range:
    """The open range of one parameter. An end that is None is infinite."""

    parameter: str
    low: inputs.Printed | None
    high: inputs.Printed | None

    def certain(self) -> tuple[sympy.Rational | None, sympy.Rational | None]:
        """Return the part of the range that is claimed however its printed ends were rounded."""
        low, high = self.low, self.high
        quarter = (high.value - low.value) / 4 if low and high else sympy.oo
        return low and low.value + min(low.unit, quarter), high and high.value - min(high.unit, quarter)


def leaves(condition: Condition) -> Iterator[Mathematics]:
    """Yield the statements and relations that a Boolean combination is made of."""
    if isinstance(condition, BooleanFunction):
        for arg in condition.args:
            yield from leaves(arg)
    elif not isinstance(condition, BooleanAtom):
        yield condition


def symbols_of(*items: Mathematics) -> list[Mathematics]:
    """Return the symbols in conditions or expressions, also those inside statements, each once."""
    return list(dict.fromkeys(chain.from_iterable(_symbols(i) for i in items if isinstance(i, sympy.Basic))))


@by_identity  # an equal coordinate may belong to a model with other values
def _symbols(item: Mathematics) -> list[Mathematics]:
    if isinstance(item, AppliedUndef | sympy.Symbol):
        return [] if isinstance(item, Vanishing) else [item]
    return symbols_of(*((*item.details, item.hint) if isinstance(item, Statement) else item.args))


def pointwise(*conditions: Condition) -> list[Equilibrium]:
    """Return the equilibria of which the conditions say something at each steady state in turn."""
    parts = [leaf for condition in conditions for leaf in leaves(condition)]
    found = [p.subject for p in parts if isinstance(p, Statement) and p.kind not in EXISTENCE_KINDS]
    found += [s.equilibrium for s in symbols_of(*parts) if isinstance(s, Coordinate | NoJacobian)]
    return list(dict.fromkeys(item for item in found if isinstance(item, Equilibrium)))


def existential(*conditions: Condition) -> list[Equilibrium]:
    """Return the equilibria whose existence the conditions speak of."""
    parts = [leaf for condition in conditions for leaf in leaves(condition)]
    found = [p.subject for p in parts if isinstance(p, Statement) and p.kind in EXISTENCE_KINDS]
    return list(dict.fromkeys([*found, *(s.equilibrium for s in symbols_of(*parts) if isinstance(s, Count))]))


class Claim:
    """A statement, for all admissible parameter values, steady states and states where `given` holds."""

    models: tuple[Model, ...]

    def __init__(
        self,
        id: str,
        statement: Condition | str | bool,
        *,
        given: Conditions = (),
        iff: Conditions = (),
        at: Values | None = None,
        over: inputs.Span | None = None,
        where: str | None = None,
        note: str | None = None,
        lyapunov: Quantity | None = None,
        dulac: Quantity | None = None,
        model: Model | None = None,
        some: bool = False,
    ) -> None:
        if not isinstance(id, str) or not id.strip():
            raise SpecError('The first argument of `Claim` is its id: Claim("theorem-1", …).')
        self.id, self.some = id, bool(some)
        self.where, self.note = (None if text is None else str(text) for text in (where, note))
        try:
            self.statement = _hinted(inputs.condition(statement, "The statement"), lyapunov, dulac)
            self.given = inputs.conditions(given, "given")
            self.iff = inputs.conditions(iff, "iff")
            self.at = inputs.named_numbers(at, "at")
            self.over = _range(over)
            self._find_models(model)
            self._guessed = not self.models
            if self._guessed and (guess := self._likeliest_model()):
                self.models = (guess,)
            self._give_names_values()
            _check_conditions(self.conditions)
            self._check_values()
            self._check_not_circular()
            self._check_bifurcations()
            if self.some and self.iff:
                raise SpecError("`some=True` does not go with `iff`. Put those conditions in `given`.")
        except SpecError as error:
            raise SpecError(f"Claim `{id}`: {error}") from None

    def __repr__(self) -> str:
        return f"Claim({self.id!r})"

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return (self.statement, *self.given, *self.iff)

    @property
    def model(self) -> Model | None:
        return self.models[0] if self.models else None

    @property
    def bifurcation_values(self) -> dict[str, Expr]:
        """The parameters that the statement puts at an exact value, at which `given` and `iff` are read."""
        own = [
            p.details[:2]
            for p in leaves(self.statement)
            if isinstance(p, Statement) and p.kind == "bifurcation"
        ]
        return {p: getattr(value, "value", value) for p, value in own if not getattr(value, "unit", 0)}

    def _check_bifurcations(self) -> None:
        own = [
            p.details[:2]
            for p in leaves(self.statement)
            if isinstance(p, Statement) and p.kind == "bifurcation"
        ]
        others = [leaf for condition in (*self.given, *self.iff) for leaf in leaves(condition)]
        for parameter in self.bifurcation_values:
            if any(not leaf.is_Relational or pointwise(leaf) or existential(leaf) for leaf in others):
                raise SpecError(
                    f"The conditions are read at the bifurcation's value of `{parameter}`, so they must be "
                    "relations in the parameters."
                )
            if parameter in plain_names(others) and len({pair for pair in own if pair[0] == parameter}) > 1:
                raise SpecError(
                    f"The conditions hold `{parameter}`, which has several values. Make it several claims."
                )

    def _find_models(self, named: Model | None) -> None:
        parts = [leaf for condition in self.conditions for leaf in leaves(condition)]
        subjects = [p.subject for p in parts if isinstance(p, Statement)] + pointwise(*self.conditions)
        subjects += existential(*self.conditions)
        if not isinstance(named, Model | None):
            raise SpecError("`model` must be a Model.")
        found = [s.model if isinstance(s, Equilibrium) else s for s in subjects] + ([named] if named else [])
        self.names = plain_names(self.conditions)
        self.models = tuple(dict.fromkeys(found))

    def _give_names_values(self) -> None:
        for model in (model for model in self.models if not model.define.keys().isdisjoint(self.names)):
            self.statement = model.with_names(self.statement)
            self.given, self.iff = (tuple(map(model.with_names, side)) for side in (self.given, self.iff))
            self.names = plain_names(self.conditions)

    def _likeliest_model(self) -> Model | None:
        """Return the model for a claim that names none, if one can be guessed."""
        return None

    def within(self, model: Model) -> Self:
        """Return the claim as part of a spec for `model`, which governs it unless it names another."""
        names = [*self.names, *self.at]
        if not self._guessed or (self.model and self.model.shares(names) > model.shares(names)):
            return self
        return self.replace(models=(model,))

    def replace(self, **changes: object) -> Self:
        """Return a copy with some attributes changed, for a variant about the same models."""
        variant = copy(self)
        vars(variant).update(changes)
        known = variant.models
        variant._find_models(variant.model)
        variant.models, variant._guessed = tuple(dict.fromkeys([*known, *variant.models])), False
        variant._give_names_values()
        return variant

    def _check_values(self) -> None:
        """Refuse in `at` and `over` a misspelt name, a state that is not mentioned, and a wrong sign."""
        known = {*self.names, *(name for model in self.models for name in model.root.parameter_names)}
        real = {name for model in self.models for name in model.real}
        for name in [*self.at, *([self.over.parameter] if self.over else [])]:
            if name not in known and self.model:
                self.model.parameter_name(name, "at" if name in self.at else "over")
        states = {name for model in self.models for name in model.root.state_names}
        inner = [leaf for c in self.conditions for leaf in leaves(c) if isinstance(leaf, Statement)]
        for name, value in self.at.items():
            if value != 0 or name in states:
                inputs.check_sign(name, value, real, "at")
            if name in states and name in map(name_of, symbols_of(*inner)):
                raise SpecError(f"`at` fixes the state `{name}`, over which a statement runs. Leave it out.")

    def _check_not_circular(self) -> None:
        parts = self.statement.args if isinstance(self.statement, sympy.And) else [self.statement]
        if not all(isinstance(part, Statement) and part.kind == "exists" for part in parts):
            return
        for side in (self.given, self.iff):
            for equilibrium in pointwise(*side):
                if equilibrium.exists in parts and equilibrium not in existential(*side):
                    raise SpecError(
                        f"It is circular: a condition on `{equilibrium.name}` presumes that it exists. "
                        "Write the condition in the parameters, with the formula in place of the coordinate."
                    )


def plain_names(conditions: Iterable[Condition]) -> tuple[str, ...]:
    symbols = symbols_of(*(leaf for condition in conditions for leaf in leaves(condition)))
    return tuple(
        dict.fromkeys(name_of(s) for s in symbols if not isinstance(s, Coordinate | NoJacobian | Count))
    )


def _check_conditions(conditions: Iterable[Condition], inside: str = "") -> None:
    for leaf in (leaf for condition in conditions for leaf in leaves(condition)):
        if isinstance(leaf, Relational) and holds(leaf, Count) and not inside:
            counts_in(leaf)
        elif isinstance(leaf, Relational):
            for entry in _entries(leaf):
                check_size(to_term(entry), "An expression", expanded=False)
        elif not isinstance(leaf, Statement):
            raise SpecError(f"`{leaf}` is not a condition such as `a < b` or `E.stable`.")
        elif inside:
            raise SpecError(f"`{inside}` takes conditions on the states, and `{leaf}` is none. Move it out.")
        else:
            _check_conditions(
                [part for part in leaf.details if isinstance(part, Boolean) and not part.is_Symbol],
                leaf.kind,
            )


def _entries(relation: Relational) -> list[Mathematics]:
    left, right = (side.shape if side.is_Matrix else () for side in relation.args)
    if left != right:
        shapes = (" by ".join(map(str, shape)) or "a scalar" for shape in (left, right))
        raise SpecError(f"The sides of an equation are {' and '.join(shapes)}. Give them the same shape.")
    return [entry for side in relation.args for entry in (side.as_explicit() if left else [side])]


def _hinted(statement: Condition, lyapunov: Quantity | None, dulac: Quantity | None) -> Mathematics:
    if lyapunov is None and dulac is None:
        return statement
    parts = [leaf for leaf in leaves(statement) if isinstance(leaf, Statement)]
    result = statement.xreplace({part: part.with_hint(lyapunov=lyapunov, dulac=dulac) for part in parts})
    if result == statement:
        raise SpecError(
            "`lyapunov=` goes with `globally_stable` or `attracts`, and `dulac=` with `no_cycles`."
        )
    return result


def _range(over: inputs.Span | None) -> Range | None:
    if over is None:
        return None
    if not isinstance(over, tuple | list) or len(over) != 3:
        raise SpecError('`over` must be (parameter, low, high), such as (K, "0.67", "2.33").')

    def end(value: Quantity | None) -> inputs.Printed | None:
        if value is None or value in (sympy.oo, -sympy.oo):
            return None
        read = inputs.printed(value, "An end of `over`")
        return (
            read
            if isinstance(value, str) and "." in value
            else inputs.Printed(read.text, read.value, sympy.S.Zero)
        )

    low, high = end(over[1]), end(over[2])
    if low and high and low.value >= high.value:
        raise SpecError(f"`over` runs from {low} to {high}, which is empty. Give the lower end first.")
    return Range(inputs.symbol_name(over[0], "The parameter of `over`"), low, high)
