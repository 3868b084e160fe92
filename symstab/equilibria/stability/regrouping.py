"""Regroup a block's Hurwitz quantities by the signs of its entries, as the papers do.

Each entry is replaced by its size. A quantity is then positive if each of its negative terms is outweighed
by a positive one, through comparisons of entries that are proved, or that become hypotheses.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations, permutations
from math import prod

import numpy as np

from symstab.algebra import hurwitz, signs
from symstab.algebra.display.compact import Compactor
from symstab.algebra.formula import Formula, all_of, has_sign, map_terms
from symstab.algebra.rational import Ring
from symstab.algebra.term import NIL, Term
from symstab.equilibria.existence.samples import Samples
from symstab.equilibria.stability.blocks import Quantity, Spectrum
from symstab.equilibria.stability.dominance import Balance, Monomial, Terms, balance, quotient
from symstab.prove.sampling.floats import Array

REGROUPED_STATES = 5
_MOST_ENTRIES = 16
_MOST_TERMS = 4000
_PAIRED_TERMS = 40  # in a longer quantity, pairs of terms suggest no comparisons
_MOST_FACTORS = 3
_MOST_HYPOTHESES = 4
_GROUPED_TERMS = 5
_MOST_ROUNDS = 6


def can_regroup(block: Spectrum) -> bool:
    links = sum(sign != signs.ZERO for row in block.pattern for sign in row)
    return 2 <= block.size <= REGROUPED_STATES and links <= _MOST_ENTRIES


class Regrouping:
    """`sides` gives each entry a sign. `chosen` marks the samples at which a condition should hold."""

    def __init__(self, block: Spectrum, sides: Mapping[Term, int], samples: Samples, chosen: Array) -> None:
        self._block, self._sides, self._chosen = block, sides, chosen
        self._names = list(sides)
        self._ring = Ring(name.value for name in sides)
        sizes = np.array([abs(samples.values(block.entries.spelled(name))) for name in sides])
        self._logs = np.log(np.maximum(sizes, 1e-300))
        self._facts = block.entries.facts
        self._compared: set[str] = set()  # the entries whose signs a chain of comparisons has relied on

    def _terms(self, quantity: Quantity) -> Terms:
        return self._signed(self._ring.ratio(quantity.in_names).numerator.terms())

    def _signed(self, terms: Iterable[tuple[Sequence[int], int]]) -> Terms:
        """Go from the entries to their sizes, or back."""
        turns = [-1 if side == signs.NEGATIVE else 1 for side in self._sides.values()]
        return {
            tuple(map(int, powers)): int(value) * prod(t for t, k in zip(turns, powers, strict=True) if k % 2)
            for powers, value in terms
        }

    def _stated(self, terms: Terms, allowed: int = signs.POSITIVE) -> Formula:
        """Return that a polynomial in the sizes has a sign, in the entries and without a common factor."""
        common = tuple(map(min, zip(*terms, strict=True)))
        lowered = self._signed((quotient(monomial, common), value) for monomial, value in terms.items())
        return has_sign(Compactor(self._ring).sum(self._ring.context.from_dict(lowered)), allowed)

    def _comparison(self, step: Monomial, allowed: int = signs.POSITIVE) -> Formula:
        return self._stated({step: 1, (0,) * len(step): -1}, allowed)

    def _holds(self, step: Monomial) -> Array:
        return np.array(step) @ self._logs > -1e-7

    def _suggested(self, terms: Terms) -> Iterator[Monomial]:
        for gain, loss in permutations(terms, 2) if len(terms) <= _PAIRED_TERMS else ():
            step = quotient(gain, loss)
            if terms[gain] > 0 > terms[loss] and sum(map(abs, step)) <= 2 * _MOST_FACTORS:
                yield step

    @cached_property
    def _likely(self) -> list[Monomial]:
        """The comparisons that hold at every sample: within a column, and of two terms of a minor."""
        matrix = hurwitz.submatrix(self._block.entries.names, self._block.indices)
        size, steps = range(len(matrix)), []
        squares: list[tuple[Sequence[int], Sequence[int]]] = [
            (r, c) for r in combinations(size, 2) for c in combinations(size, 2)
        ]
        squares += [(own, own) for k in range(3, len(matrix) + 1) for own in combinations(size, k)]
        groups = [[[row[j]] for row in matrix] for j in size]
        groups += [
            [[matrix[i][j] for i, j in zip(r, p, strict=True)] for p in permutations(c)] for r, c in squares
        ]
        for group in groups:
            products = [tuple(map(factors.count, self._names)) for factors in group if NIL not in factors]
            steps += [quotient(*pair) for pair in permutations(products, 2)]
        return [step for step in dict.fromkeys(steps) if self._holds(step).all()]

    def _is_fact(self, step: Monomial) -> bool:
        fact, entries = self._comparison(step, signs.NONNEGATIVE), self._block.entries
        if fact not in self._facts:
            self._facts[fact] = entries.proves(map_terms(fact, entries.spelled))
        return self._facts[fact]

    def _balance(self, terms: Terms, hypotheses: Sequence[Monomial] = ()) -> Balance:
        """Use the hypotheses, and those likely comparisons that turn out to be proved."""
        for _ in range(_MOST_ROUNDS):
            refuted = [
                s for s in self._likely if self._facts.get(self._comparison(s, signs.NONNEGATIVE)) is False
            ]
            found = balance(terms, [*hypotheses, *(step for step in self._likely if step not in refuted)])
            if all([self._is_fact(step) for step in sorted(found.used) if step not in hypotheses]):  # noqa: C419
                self._compared |= {
                    x for step in found.used for x, k in zip(self._ring.names, step, strict=True) if k
                }
                return found
        return Balance(terms, frozenset())

    def is_positive(self, quantity: Quantity) -> bool:
        """Say whether a quantity is proved positive wherever its entries have their sides."""
        terms = self._terms(quantity)
        if len(terms) > _MOST_TERMS or balance(terms, self._likely).deficit:
            return False
        found = self._balance(terms)
        return bool(found.rest) and not found.deficit

    def _with_sides(self, quantities: Sequence[Quantity], parts: Iterable[Formula]) -> Formula:
        known, used = (
            self._block.entries.named,
            self._compared.union(*(q.in_names.variables for q in quantities)),
        )
        sides = [
            has_sign(x, side) for x, side in self._sides.items() if x.value in used and known[x][1] != side
        ]
        return all_of([*sides, *parts])

    def by_comparisons(self, quantities: Sequence[Quantity]) -> Formula | None:
        """Return comparisons of two products each, which make the quantities positive."""
        polys, hypotheses, covered = list(map(self._terms, quantities)), list[Monomial](), self._chosen
        while max(map(len, polys)) <= _MOST_TERMS and len(hypotheses) <= _MOST_HYPOTHESES:
            found = [self._balance(terms, hypotheses) for terms in polys]
            if not (deficit := sum(each.deficit for each in found)):
                used = [step for step in hypotheses if any(step in each.used for each in found)]
                is_strict = all(each.rest or not each.used.isdisjoint(hypotheses) for each in found)
                return self._with_sides(quantities, map(self._comparison, used)) if is_strict else None
            gains = Counter(step for each in found for step in self._suggested(each.rest))
            shares = {step: (self._holds(step) & covered).sum() / covered.sum() for step in gains}
            merits = {
                s: (share ** max(deficit / gains[s], 1), -sum(map(abs, s)))
                for s, share in shares.items()
                if share
            }
            if not merits:
                break
            hypotheses.append(max(merits, key=merits.__getitem__))
            covered = covered & self._holds(hypotheses[-1])
        return None

    def by_groups(self, quantities: Sequence[Quantity]) -> Formula | None:
        """Return for each quantity that a few of its positive terms outweigh all the negative ones."""
        parts = []
        for terms in map(self._terms, quantities):
            rest = self._balance(terms).rest if len(terms) <= _MOST_TERMS else {}
            group = {monomial: value for monomial, value in rest.items() if value < 0}
            if not rest or len(group) >= _GROUPED_TERMS:
                return None
            sizes = {m: c * np.exp(np.array(m) @ self._logs[:, self._chosen]) for m, c in rest.items()}
            parts += [self._stated(self._filled(group, rest, sizes))] if group else []
        return self._with_sides(quantities, parts)

    def _filled(self, losses: Terms, terms: Terms, sizes: Mapping[Monomial, Array]) -> Terms:
        group, share = dict(losses), -1.0
        while len(group) < _GROUPED_TERMS + (len(losses) > 2):
            so_far = sum(sizes[monomial] for monomial in group)
            shares = {m: float((so_far + sizes[m] > 0).mean()) for m in terms if m not in group}
            best = max(shares, key=lambda m: (shares[m], np.median(sizes[m] / abs(so_far))), default=None)
            if best is None or (share > 0 and shares[best] < share + 0.03):
                break
            group[best], share = terms[best], shares[best]
        return group


def settled(block: Spectrum) -> Spectrum:
    """Return the block, knowing also those quantities to be positive that regrouping shows to be."""
    entries, samples = block.entries, block.entries.region.samples
    sides = {name: entries.named[name][1] for name in block.names}
    if block.size > 2 and can_regroup(block) and {*sides.values()} <= {signs.POSITIVE, signs.NEGATIVE}:
        for quantity in (q for q in block.quantities if q.is_open and samples.size):
            if not samples.where(has_sign(quantity.value, signs.NEGATIVE)).any():
                regrouping = Regrouping(block, sides, samples, np.ones(samples.size, bool))
                block = block.knowing(quantity) if regrouping.is_positive(quantity) else block
    return block
