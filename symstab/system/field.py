"""A model's right-hand side as terms."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from symstab.algebra import signs
from symstab.algebra.atoms import fraction, powers_of
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    Sign,
    all_of,
    any_of,
    conjuncts,
    defined,
    in_doubt,
    map_terms,
    nonnegative,
    nonzero,
    signs_by_form,
    strictly,
    variables_of,
)
from symstab.algebra.rational import Ring
from symstab.algebra.term import Term, TermLike, derivative, pruned, replacer, total, variable


@dataclass(frozen=True)
class Field:
    """d(states[i])/dt = rates[i]. Symbols in `real` take any sign, and the parameters satisfy `assumed`.

    Where the parameters satisfy `doubt`, these rates may not be the model's, and nothing is known.
    `region` narrows the state space. `selection` narrows the steady states, and is no part of that space.
    """

    states: tuple[str, ...]
    rates: tuple[Term, ...]
    parameters: tuple[str, ...]
    real: frozenset[str]
    assumed: Formula
    doubt: Formula = FALSE
    region: Formula = TRUE
    selection: Formula = TRUE

    @cached_property
    def ring(self) -> Ring:
        """The states come first, so a state's index is its position."""
        return Ring([*self.states, *self.parameters])

    @property
    def rational(self) -> bool:
        return all(rate.rational for rate in self.rates)

    @cached_property
    def jacobian(self) -> list[list[Term]]:
        return [[derivative(rate, state) for state in self.states] for rate in self.rates]

    @property
    def space(self) -> Formula:
        """The state space."""
        return all_of([*(nonnegative(variable(x)) for x in self.states if x not in self.real), self.region])

    @property
    def interior(self) -> Formula:
        """The states that lie strictly inside every wall of the state space."""
        return strictly(self.space, self.states)

    def interior_sign(self, name: str) -> int:
        """Return the signs of a parameter, a free constant, or a state in the interior."""
        return signs.ANY if name in self.real else signs.POSITIVE

    def along(self, function: Term) -> Term:
        """Return the time derivative of a smooth function of the states, wherever the field has a value."""
        slopes = (derivative(function, x) for x in self.states)
        return pruned(total(slope * rate for slope, rate in zip(slopes, self.rates, strict=True)))

    def fixing(self, values: Mapping[str, TermLike]) -> Field:
        """Return the field with numbers or terms in place of some parameters."""
        fix = replacer(values)
        parameters = tuple(name for name in self.parameters if name not in values)
        return replace(self.mapped(fix), parameters=parameters)

    def mapped(self, change: Callable[[Term], Term]) -> Field:
        formulas = (map_terms(f, change) for f in (self.assumed, self.doubt, self.region, self.selection))
        return Field(self.states, tuple(map(change, self.rates)), self.parameters, self.real, *formulas)

    @cached_property
    def meaningful(self) -> Formula:
        """What the parameters must satisfy for the rates to be defined at any state at all."""
        return defined_somewhere(self.rates, self.states, self.real)


def defined_somewhere(terms: Iterable[Term], states: Sequence[str], real: Collection[str]) -> Formula:
    """Return what follows if the terms are defined at some state. For rational ones, at almost all."""
    return somewhere(defined(terms), states, real)


def somewhere(domain: Formula, states: Sequence[str], real: Collection[str]) -> Formula:
    """Return what follows, free of the states, if some state lies in a domain."""
    needs = []
    for need in conjuncts(in_doubt(domain, signs_by_form((), real))):
        if variables_of(need).isdisjoint(states):
            needs.append(need)
        elif isinstance(need, Sign) and need.term.rational and not need.allowed & signs.ZERO:
            needs.append(not_identically_zero(fraction(need.term)[0], states))
    return in_doubt(all_of(needs), signs_by_form((), real))


def not_identically_zero(polynomial: Term, states: Sequence[str]) -> Formula:
    return any_of(map(nonzero, powers_of(polynomial, *states).values()))
