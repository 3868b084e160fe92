"""Cancel the negative terms of a polynomial in positive variables against terms that are known to be larger.

A comparison u ≥ v of two monomials is kept as the exponents of u/v. Multiplying a monomial by that, or
by a product of several, gives one that is no smaller. Which term pays for which is a flow problem.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations_with_replacement
from typing import TypeAlias

Monomial: TypeAlias = tuple[int, ...]
Terms: TypeAlias = Mapping[Monomial, int]

_LONGEST_CHAIN = 4
_MOST_LOOKUPS = 1_500_000
_BASE = 256  # above twice any exponent, so that a monomial is one integer


@dataclass(frozen=True)
class Balance:
    """The polynomial is at least `rest` wherever the comparisons in `used` hold."""

    rest: Terms
    used: frozenset[Monomial]

    @property
    def deficit(self) -> int:
        return -sum(value for value in self.rest.values() if value < 0)


def quotient(above: Monomial, below: Monomial) -> Monomial:
    return tuple(a - b for a, b in zip(above, below, strict=True))


def balance(terms: Terms, comparisons: Sequence[Monomial]) -> Balance:
    """Cancel as much as can be, with chains of comparisons that are as short as can be.

    >>> balance({(2, 0): 1, (0, 2): -1, (0, 0): 1}, [(1, -1)]).rest  # x² − y² + 1 ≥ 1 where x ≥ y
    {(0, 0): 1}
    """
    best, chains = Balance(terms, frozenset()), dict[int, Sequence[Monomial]]()
    losses = sum(value < 0 for value in terms.values())
    for size in range(1, _LONGEST_CHAIN + 1):
        if not best.deficit or losses * len(chains) * len(comparisons) > size * _MOST_LOOKUPS:
            break
        for chain in combinations_with_replacement(comparisons, size):
            chains.setdefault(sum(map(_packed, chain)), chain)
        best = min(best, _paid(terms, chains), key=lambda found: found.deficit)
    return best


@lru_cache(maxsize=2**14)
def _packed(monomial: Monomial) -> int:
    return sum(order * _BASE**position for position, order in enumerate(monomial))


def _paid(terms: Terms, chains: Mapping[int, Sequence[Monomial]]) -> Balance:
    monomials = list(terms)
    codes = list(map(_packed, monomials))
    gains = {code: k for k, code in enumerate(codes) if terms[monomials[k]] > 0}
    links = {
        (k, gains[code + step]): chain
        for k, code in enumerate(codes)
        if code not in gains
        for step, chain in chains.items()
        if code + step in gains
    }
    flow = transport(links, list(terms.values()))
    rest, used = dict(terms), set[Monomial]()
    for (k, j), amount in flow.items():
        if amount > 0:  # each such move is valid, whatever the others are
            rest[monomials[k]] += amount
            rest[monomials[j]] -= amount
            used.update(links[k, j])
    return Balance({monomial: value for monomial, value in rest.items() if value}, frozenset(used))


def transport(links: Iterable[tuple[int, int]], amounts: Sequence[int]) -> dict[tuple[int, int], int]:
    """Return how much goes along each link from a negative amount to a positive one, to cancel the most.

    It is Ford and Fulkerson's method. SciPy has one too, but takes longer to import than to derive a model.
    """
    flow, left = dict.fromkeys(links, 0), list(map(abs, amounts))
    neighbours = defaultdict[int, list[int]](list)
    for k, j in flow:
        neighbours[k].append(j)
        neighbours[j].append(k)
    spent: set[int] = set()  # from these, no path leads to a gain that has anything left
    for start in (k for k, amount in enumerate(amounts) if amount < 0):
        while left[start] and start not in spent:
            before, queue = {start: start}, [start]
            for end in queue:
                if amounts[end] > 0 and left[end]:
                    break
                for other in neighbours[end]:
                    if other not in before and other not in spent and (amounts[end] < 0 or flow[other, end]):
                        before[other] = end
                        queue.append(other)
            else:
                spent.update(queue)
                break
            path = [end]
            while path[-1] != start:
                path.append(before[path[-1]])
            undone = list(zip(path[1::2], path[2::2], strict=False))
            amount = min(left[start], left[end], *(flow[link] for link in undone))
            for link in zip(path[1::2], path[::2], strict=True):
                flow[link] += amount
            for link in undone:
                flow[link] -= amount
            left[start], left[end] = left[start] - amount, left[end] - amount
    return flow
