"""Put the blocks of a Jacobian together, into the fewest conditions for stability."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import sympy

from symstab.algebra import signs
from symstab.algebra.display.compact import length
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import FALSE, TRUE, Formula, all_of, negation, positive
from symstab.algebra.hermite import hurwitz_determinants
from symstab.algebra.term import Term, nodes, rebuild, variable
from symstab.equilibria.existence.region import Region, relation
from symstab.equilibria.notation import unused_stem
from symstab.equilibria.results import Block, Definition, Linearisation, Requirement
from symstab.equilibria.stability.blocks import Quantity, Spectrum
from symstab.prose import say
from symstab.prove import Effort

_SIGNS: dict[int, Any] = {signs.POSITIVE: "+", signs.NEGATIVE: "-", signs.ZERO: "0"}
_SHOWN_STATES = 4  # a larger block that its signs settle gets no characteristic polynomial
_SPELLED_LENGTH = 150  # a longer definition has its shared parts named
_PROVED_LENGTH = 4000


def linearisation(blocks: list[Spectrum], region: Region, *, singular: bool) -> Linearisation:
    """Put the blocks together. `singular` says that an eigenvalue is known to be zero."""
    if not blocks:
        return Linearisation((), sympy.ImmutableMatrix([]), (), (), sympy.true)
    entries = blocks[0].entries
    minors = _Minors(unused_stem("mnpq", entries.taken, range(1, 2000)))
    stable = FALSE if singular else _stable([q for block in blocks for q in block.quantities], region)
    described = tuple(_block(block, minors) for block in blocks)
    return Linearisation(
        tuple(map(sympy.Symbol, entries.states)),
        sympy.ImmutableMatrix([list(map(to_expr, row)) for row in entries.names]),
        tuple(
            Definition(to_expr(name), to_expr(value), _SIGNS.get(sign))
            for name, (value, sign) in entries.named.items()
        ),
        described,
        relation(stable),
        tuple(minors.definitions),
    )


def _stable(quantities: list[Quantity], region: Region) -> Formula:
    """Join the conditions, without those that follow from the rest."""
    kept = [quantity for quantity in quantities if quantity.condition != TRUE]
    if any(quantity.condition == FALSE for quantity in kept):
        return FALSE

    short = [quantity for quantity in kept if length(quantity.value) <= _SPELLED_LENGTH]
    if len(short) > 1 and region.proves(negation(all_of(quantity.stated for quantity in short))):
        return FALSE
    for quantity in short:
        others = [other.stated for other in short if other is not quantity and other in kept]
        if others and region.proves(quantity.stated, all_of(others)):
            kept.remove(quantity)
    is_last = len(kept) == 1 and length(kept[0].value) <= _PROVED_LENGTH
    if is_last and region.proves(kept[0].stated, effort=Effort.NORMAL):
        return TRUE
    return all_of(quantity.condition for quantity in kept)


@dataclass
class _Minors:
    stem: str
    definitions: list[Definition] = field(default_factory=list)

    def written(self, terms: Sequence[Term]) -> list[sympy.Expr]:
        """Multiply out short polynomials in the names. In long ones, name the parts that recur."""
        if all(length(term) <= _SPELLED_LENGTH for term in terms):
            return [sympy.expand(to_expr(term)) for term in terms]
        uses = Counter(arg for node in nodes(terms) for arg in node.args)
        short: dict[Term, Term] = {}
        for node in nodes(terms):
            short[node] = rebuild(node, [short[arg] for arg in node.args])
            if uses[node] > 1 and length(short[node]) > 8:
                name = variable(f"{self.stem}_{len(self.definitions) + 1}")
                self.definitions.append(Definition(to_expr(name), to_expr(short[node])))
                short[node] = name
        return [to_expr(short[term]) for term in terms]


def _block(block: Spectrum, minors: _Minors) -> Block:
    states = tuple(sympy.Symbol(block.entries.states[index]) for index in block.indices)
    requirements = tuple(
        Requirement(relation(positive(q.name)), relation(q.condition)) for q in block.quantities
    )
    if block.size == 1 or (block.is_sign_stable and block.size > _SHOWN_STATES):
        return Block(states, requirements, say(block.criterion), block.eigenvalues)
    known = {q.name: _SIGNS.get(q.known) for q in block.quantities}

    def defined(names: Sequence[Term], values: Sequence[Term]) -> tuple[Definition, ...]:
        pairs = zip(names, minors.written(values), strict=True)
        sure = "+" if block.is_sign_stable else None
        return tuple(Definition(to_expr(name), value, known.get(name, sure)) for name, value in pairs)

    orders = range(2, block.size)
    return Block(
        states,
        requirements,
        say(block.criterion),
        block.eigenvalues,
        defined(block.symbols[1:], block.polynomial[1:]),
        defined(
            [variable(f"{block.delta}{k}") for k in orders],
            hurwitz_determinants(block.symbols)[2:],
        ),
    )
