"""A rule is a record: its fields are the evidence, its docstring the theorem, and its method the check."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import dataclass_transform

from symstab.algebra.formula import Formula, atoms
from symstab.algebra.term import Term


@dataclass_transform(frozen_default=True)
class Rule(ABC):  # noqa: B024
    """Each subclass is a frozen dataclass. An abstract one stands for the rules that may serve in a place."""

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True)(cls)


class Theorem(Rule):
    """A rule whose conclusion is the truth value of one statement."""

    @abstractmethod
    def decides(self, statement: str, truth: bool) -> bool:
        """Say whether this is its conclusion."""


def terms_in(value: object) -> Iterator[Term]:
    """Yield each term that a rule holds, however deep."""
    if isinstance(value, Term):
        yield value
    elif isinstance(value, Formula):
        yield from (atom.term for atom in atoms(value))
    elif isinstance(value, Rule):
        yield from terms_in(vars(value))
    elif isinstance(value, tuple | Mapping):
        for part in value.values() if isinstance(value, Mapping) else value:
            yield from terms_in(part)
