"""A model and a claim as plain text, in the notation of the manual. `1/3` is exact."""

import re
from dataclasses import dataclass
from functools import cached_property

Definitions = tuple[tuple[str, str], ...]


def names_in(*texts):
    return {name for text in texts for name in re.findall(r"(?<![\w.])[A-Za-z]\w*", text)}


@dataclass(frozen=True)
class Infection:
    """For R0: each infected state's rate of new infections, and the states that are present without them."""

    new_infections: Definitions
    disease_free: tuple[str, ...]


@dataclass(frozen=True)
class Model:
    rates: Definitions
    real: tuple[str, ...] = ()
    assume: tuple[str, ...] = ()
    define: Definitions = ()
    region: tuple[str, ...] = ()
    held_at_zero: tuple[str, ...] = ()  # If there are any, the claim is on the subsystem of the other states.
    infection: Infection | None = None

    @cached_property
    def states(self):
        return tuple(state for state, _ in self.rates if state not in self.held_at_zero)

    @cached_property
    def parameters(self):
        formulas = dict(self.rates + self.define)
        return tuple(sorted(names_in(*formulas.values()) - {*formulas, "Min", "Max", "Abs"}))


@dataclass(frozen=True)
class Equilibrium:
    """In `where`, the equilibrium `E` before its conditions is called `any_E`."""

    name: str
    listed: tuple[str, ...]
    where: tuple[str, ...] = ()


@dataclass(frozen=True)
class Range:
    """An end is a formula, a printed number in quotes, or `None`."""

    parameter: str
    low: str
    high: str


@dataclass(frozen=True)
class Claim:
    model: Model
    statement: str
    equilibria: tuple[Equilibrium, ...] = ()
    given: tuple[str, ...] = ()
    iff: tuple[str, ...] = ()
    at: Definitions = ()
    over: Range | None = None
    some: bool = False
    constants: tuple[str, ...] = ()
    # These two change how the spec is written, and must not change what it means.
    declared_positive: tuple[str, ...] = ()
    rates_as_strings: bool = False

    @property
    def texts(self):
        return (self.statement, *self.given, *self.iff)

    @property
    def free_parameters(self):
        return tuple(name for name in self.model.parameters if name not in dict(self.at))
