"""What a paper states, in a form that can be decided."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass
from itertools import chain
from typing import Self

import sympy
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import BooleanAtom, BooleanFunction

from symstab.algebra.memo import by_identity
from symstab.algebra.symbolic import name_of
from symstab.algebra.sympy_types import Condition, Mathematics
from symstab.errors import SpecError
from symstab.model import Coordinate, Equilibrium, Model, NoJacobian, Statement, inputs
from symstab.model.coordinates import Count
from symstab.model.inputs import Conditions, Quantity, Values
from symstab.model.recipes import Zeros
from symstab.model.statement import EXISTENCE_KINDS
from symstab.model.wrappers import Vanishing


@dataclass(frozen=True)
class Range:
    """The open range of one parameter. An end that is None is infinite."""

    parameter: str
    low: inputs.Printed | None
    high: inputs.Printed | None

    def certain(self) -> tuple[sympy.Rational | None, sympy.Rational | None]:
        """Return the part of the range that is claimed however its printed ends were rounded."""
        return self._moved(1)

    def possible(self) -> tuple[sympy.Rational | None, sympy.Rational | None]:
        """Return the widest range that can have been rounded to this one."""
        return self._moved(-1)

    def _moved(self, inwards: int) -> tuple[sympy.Rational | None, sympy.Rational | None]:
        low, high = self.low, self.high
        most = (high.value - low.value) / 4 if low and high else sympy.oo
        start = low and low.value + inwards * min(low.unit, most)
        return start, high and high.value - inwards * min(high.unit, most)


def leaves(condition: Condition) -> Iterator[Mathematics]:
    """Yield the statements and relations that a Boolean combination is made of."""
    if isinstance(condition, BooleanFunction):
        for arg in condition.args:
            yield from leaves(arg)
    elif not isinstance(condition, BooleanAtom):
        yield condition


def statements(*conditions: Condition) -> list[Statement]:
    return [leaf for condition in conditions for leaf in leaves(condition) if isinstance(leaf, Statement)]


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
    found = [each.subject for each in statements(*conditions) if each.kind not in EXISTENCE_KINDS]
    found += [s.equilibrium for s in symbols_of(*conditions) if isinstance(s, Coordinate | NoJacobian)]
    return list(dict.fromkeys(item for item in found if isinstance(item, Equilibrium)))


def existential(*conditions: Condition) -> list[Equilibrium]:
    """Return the equilibria whose existence the conditions speak of."""
    found = [each.subject for each in statements(*conditions) if each.kind in EXISTENCE_KINDS]
    found += [s.equilibrium for s in symbols_of(*conditions) if isinstance(s, Count)]
    return list(dict.fromkeys(found))


def equilibria_in(*conditions: Condition) -> list[Equilibrium]:
    """Return every equilibrium that the conditions speak of, each once."""
    return list(dict.fromkeys([*pointwise(*conditions), *existential(*conditions)]))


def are_plain(*conditions: Condition) -> bool:
    """Say whether the conditions are relations alone, with no statement and nothing of an equilibrium."""
    return not (statements(*conditions) or equilibria_in(*conditions))


class Claim:
    """A statement, for all admissible parameter values, steady states and states where `given` holds."""

    statement: Condition
    given: tuple[Condition, ...]
    iff: tuple[Condition, ...]
    _is_placed = False  # whether a spec has settled its models, with what it knew then
    is_stale = False  # whether it may hold a formula that a zero of `at` changes, and that was not redone
    rivals: tuple[str, ...] = ()  # the names of models that it could be about, if they read it differently
    options: tuple[Model, ...] = ()  # one of those for each reading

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
        with self._named_in_errors():
            statement = _hinted(inputs.condition(statement, "The statement"), lyapunov, dulac)
            self.typed = (statement,), inputs.conditions(given, "given"), inputs.conditions(iff, "iff")
            self.at, self.over = inputs.named_numbers(at, "at"), _range(over)
            if not isinstance(model, Model | None):
                raise SpecError("`model` must be a Model.")
            self._chosen = [model] if model else []
            self._settle(None)

    def __repr__(self) -> str:
        return f"Claim({self.id!r})"

    @contextmanager
    def _named_in_errors(self) -> Iterator[None]:
        try:
            yield
        except SpecError as error:
            raise SpecError(f"Claim `{self.id}`: {error}") from None

    def _settle(self, spec: Model | None) -> None:
        """The public class also finds the model of a claim that names none, with its spec's model in mind."""
        self._take(self._as(self.typed))

    def _as(self, sides: Iterable[tuple[Condition, ...]]) -> list[Model]:
        """Take these for the statement, `given` and `iff`, and return the models that are named."""
        (self.statement,), self.given, self.iff = sides
        return self._models_named(self._chosen)

    def _models_named(self, others: Iterable[Model]) -> list[Model]:
        subjects = [each.subject for each in statements(*self.conditions)]
        subjects += equilibria_in(*self.conditions)
        return [*(each.model if isinstance(each, Equilibrium) else each for each in subjects), *others]

    def _take(self, models: Iterable[Model]) -> None:
        """Take these for its models, and give the names that they define their values."""
        self.models = tuple(dict.fromkeys(models))
        for model in self.models:
            self.statement = model.with_names(self.statement)
            self.given, self.iff = (tuple(map(model.with_names, side)) for side in (self.given, self.iff))
        self.names = plain_names(self.conditions)

    @property
    def conditions(self) -> tuple[Condition, ...]:
        return (self.statement, *self.given, *self.iff)

    @property
    def model(self) -> Model | None:
        return self.models[0] if self.models else None

    @property
    def real(self) -> frozenset[str]:
        """The symbols that take any sign in every model that has them."""
        signed = {name for model in self.models for name in model.root.symbols if name not in model.real}
        return frozenset(name for model in self.models for name in model.real) - signed

    @property
    def zeros(self) -> Zeros:
        running = self.over.parameter if self.over else None
        return frozenset(name for name, value in self.at.items() if value == 0 and name != running)

    def within(self, spec: Model) -> Self:
        """Return the claim as part of a spec for this model, which governs it unless it is about another."""
        return self if self._is_placed else self._placed(spec, self._chosen)

    def about(self, model: Model) -> Self:
        """Return the claim as if it had named this model."""
        return self._placed(model, [model])

    def _placed(self, spec: Model, chosen: list[Model]) -> Self:
        placed = copy(self)
        placed._chosen, placed._is_placed = chosen, True
        with self._named_in_errors():
            placed._settle(spec)
        return placed

    def replace(self, **changes: object) -> Self:
        """Return a copy with some attributes changed, for a variant about the same models."""
        variant = copy(self)
        vars(variant).update(changes)
        variant._take([*self.models, *variant._models_named(())])
        return variant


def plain_names(conditions: Iterable[Condition]) -> tuple[str, ...]:
    plain = (s for s in symbols_of(*conditions) if not isinstance(s, Coordinate | NoJacobian | Count))
    return tuple(dict.fromkeys(map(name_of, plain)))


def _hinted(statement: Condition, lyapunov: Quantity | None, dulac: Quantity | None) -> Mathematics:
    if lyapunov is None and dulac is None:
        return statement
    result = statement.xreplace(
        {s: s.with_hint(lyapunov=lyapunov, dulac=dulac) for s in statements(statement)}
    )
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
    if over[1] == sympy.oo or over[2] == -sympy.oo or (low and high and low.value >= high.value):
        raise SpecError(f"`over` runs from {over[1]} to {over[2]}, which is empty. Give the lower end first.")
    return Range(inputs.symbol_name(over[0], "The parameter of `over`"), low, high)
