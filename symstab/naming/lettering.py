"""Choose the names that are worth a letter, give them their letters, and write formulas with them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Literal

import sympy

from symstab.algebra.display.compact import length
from symstab.algebra.expressions import to_expr
from symstab.algebra.sympy_types import Mathematics
from symstab.algebra.term import Term
from symstab.naming.glossary import Glossary
from symstab.naming.names import Name, unused, unused_series

_STEMS = {"k": "kgjm", "q": "quwz", "c": "cszw", "D": "DQGH", "B": "BCGW", "Delta": ["Delta", "Xi", "Theta"]}
_COEFFICIENTS = [*"abpuvwz", *(f"s{letter}" for letter in ascii_lowercase)]
_GENERAL = ("given", "total", "force", "loss", "complement", "threshold")
_LONG = 12  # symbols from which a name is kept, even if it is used once


@dataclass(frozen=True)
class Definition:
    """A name for an expression. `sign` is proved wherever the equilibrium exists, or is None."""

    symbol: sympy.Symbol
    value: sympy.Expr
    sign: Literal["+", "-", "0"] | None = None
    meaning: str = ""
    is_general: bool = False  # it belongs to the model, and not to one equilibrium


class Lettering:
    """`shown` are the formulas that a reader will see. Their names are still provisional."""

    def __init__(self, glossary: Glossary, shown: Iterable[Mathematics], taken: Collection[str]) -> None:
        self._glossary = glossary
        kept = self._kept(
            Counter(s.name for item in shown for s in sympy.preorder_traversal(item) if s.is_Symbol)
        )
        letters = _letters(kept, {*taken, *(name.symbol for name in kept)})
        self._spelling: dict[sympy.Symbol, Mathematics] = {}
        self.definitions: list[Definition] = []
        for name in glossary.names.values():
            value = self(to_expr(name.shown or name.value))
            if name in kept:
                symbol = sympy.Symbol(letters.get(name.symbol, name.symbol))
                self.definitions.append(
                    Definition(symbol, value, meaning=name.meaning, is_general=name.role in _GENERAL)
                )
            self._spelling[sympy.Symbol(name.symbol)] = symbol if name in kept else value

    def __call__(self, item: Mathematics) -> Mathematics:
        """Return a formula with the letters, and with the names that have none written out."""
        return substituted(item, self._spelling)

    def _kept(self, uses: Counter[str]) -> list[Name]:
        kept = []
        for name in reversed(self._glossary.names.values()):
            count, is_kept = uses[name.symbol], self._is_worthwhile(name, uses[name.symbol])
            for inner, times in _occurrences(name.shown or name.value).items():
                uses[inner] += times * (min(count, 1) if is_kept else count)
            kept += [name] * is_kept
        return kept[::-1]

    def _is_worthwhile(self, name: Name, count: int) -> bool:
        if name.shown or not name.symbol.startswith("?") or name.role in ("coefficient", "discriminant"):
            return not name.shown
        size, is_large = length(name.value), len(self._glossary.field.states) > 3
        return count * (size - 1) >= (2 if is_large else 8) and (
            count > 1 or size >= _LONG or name.stem == "B"
        )


def substituted(item: Mathematics, spelling: Mapping[sympy.Symbol, Mathematics]) -> Mathematics:
    """Replace symbols, and leave each relation the way round that it is."""
    if isinstance(item, sympy.core.relational.Relational):
        return item.func(*(side.xreplace(spelling) for side in item.args), evaluate=False)
    if isinstance(item, sympy.And | sympy.Or):
        return item.func(*(substituted(part, spelling) for part in item.args))
    return item.xreplace(spelling)


def _occurrences(term: Term) -> Counter[str]:
    return Counter([term.value]) if term.op == "variable" else sum(map(_occurrences, term.args), Counter())


def _letters(kept: list[Name], taken: set[str]) -> dict[str, str]:
    groups: dict[str, list[Name]] = defaultdict(list)
    for name in (name for name in kept if name.symbol.startswith("?")):
        groups[name.stem].append(name)
    letters: dict[str, str] = {}
    for stem, names in sorted(groups.items(), key=lambda group: group[0] not in _STEMS):
        used = {*taken, *letters.values()}
        if names[0].number is not None:
            chosen = unused_series(_COEFFICIENTS, [name.number for name in names], used)
        elif len(names) == 1 and unused([stem], used) == stem:
            chosen = [stem]
        else:
            chosen = unused_series(_STEMS[stem], range(1, len(names) + 1), used)
        letters |= {name.symbol: letter for name, letter in zip(names, chosen, strict=True)}
    return letters


def needed(definitions: Iterable[Definition], *items: Mathematics) -> list[Definition]:
    """Return those definitions, in their order, that it takes to read some formulas."""
    wanted, found = set().union(*(item.free_symbols for item in items)), []
    for definition in reversed(list(definitions)):
        if definition.symbol in wanted:
            wanted |= definition.value.free_symbols
            found.append(definition)
    return found[::-1]
