"""Close a case with multiples of its hypotheses, whose weights a linear program suggests (Handelman)."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

import numpy as np
from flint import fmpq

from symstab.algebra import signs
from symstab.algebra.polynomial import Poly, exponents
from symstab.prove.facts import Fact, Facts, Powers
from symstab.prove.sampling.polynomials import orders_of, weights_of
from symstab.prove.strategies.moves import oriented
from symstab.prove.strategies.sums import Sum, is_absurd

_MAX_COLUMNS = 1500
_ROUNDS = 3


def by_multipliers(facts: Facts, core: Sequence[Fact]) -> Sum | None:
    """Add multiples of the other facts, and squares, to the core's first until no coefficient is positive."""
    target = oriented(core[0]) if core else None
    if target is None or len(target) > _MAX_COLUMNS:
        return None
    others = sorted((fact for fact in facts.open if fact is not core[0]), key=lambda fact: fact not in core)
    helpers = [poly for fact in others if (poly := oriented(fact)) is not None]
    helpers += [s * f.poly for f in others if f.allowed == signs.ZERO and f.poly is not None for s in (1, -1)]
    columns = _columns(target, helpers, facts.domains)
    expanded = [powers[0][0] * powers[1][0] ** powers[1][1] for powers in columns]
    weights = _weights(target, expanded, facts.domains) if columns else None
    for limit in (12, 1000, 10**6) if weights is not None else ():
        exact = [Fraction(weight).limit_denominator(limit) for weight in weights or ()]
        scales = [fmpq(weight.numerator, weight.denominator) for weight in exact]
        rest = target + sum(scale * poly for scale, poly in zip(scales, expanded, strict=True) if scale)
        multiples: Sum = [[(c[0][0] * s, 1), c[1]] for s, c in zip(scales, columns, strict=True) if s]
        if is_absurd(facts, products := [[(target, 1)], *multiples, [(-rest, 1)]]):
            return products
    return None


def _columns(target: Poly, helpers: list[Poly], domains: Sequence[int]) -> list[Powers]:
    """Return monomial multiples that cancel a positive term of the target, or one that they bring in."""
    context = target.context()
    wrong = [monomial for monomial, value in _terms(target) if value > 0]
    right = [monomial for monomial, value in _terms(target) if value < 0]
    columns: list[Powers] = [
        [(context.term(1, common), 1), (context.term(1, left) - context.term(1, other), 2)]
        for common, left, other in _squares(set(wrong), right[:60])
    ]
    seen: set[Any] = set()
    targets = np.array(wrong, int).reshape(-1, len(domains))
    arrays = [(orders_of(helper), weights_of(helper)) for helper in helpers]
    for _ in range(_ROUNDS):
        brought = [targets[:0]]
        for number, (helper, (own, values)) in enumerate(zip(helpers, arrays, strict=True)):
            if len(targets) * len(own) > 30 * _MAX_COLUMNS:
                continue
            factors = (targets[:, None] - own[values < 0]).reshape(-1, len(domains))
            for factor in map(tuple, factors[factors.min(axis=1) >= 0].tolist()):
                if (number, factor) not in seen and (len(seen) + 1) * len(own) < 8 * _MAX_COLUMNS:
                    seen.add((number, factor))
                    columns.append([(context.term(1, factor), 1), (helper, 1)])
                    brought.append(own[values > 0] + factor)
        targets = np.unique(np.concatenate(brought), axis=0)
    return [c for c in columns if _is_nonnegative(c[0][0].monomial(0), domains)]


def _squares(wrong: set[Any], right: list[Any]) -> Iterator[tuple[Any, Any, Any]]:
    """Yield m, p and q where m·p² and m·q² are terms of the right sign and m·p·q one of the wrong sign."""
    for first, second in combinations(right, 2):
        if tuple((a + b) / 2 for a, b in zip(first, second, strict=True)) in wrong:
            common = tuple(map(min, first, second))
            yield common, *(tuple(k // 2 for k in _minus(m, common)) for m in (first, second))  # type: ignore[misc]


def _weights(target: Poly, columns: list[Poly], domains: Sequence[int]) -> list[float] | None:
    from scipy.optimize import linprog
    from scipy.sparse import coo_array

    rows: dict[Any, int] = {}
    entries = [
        (rows.setdefault(monomial, len(rows)), number, float(value))
        for number, poly in enumerate([target, *columns])
        for monomial, value in _terms(poly)
    ]
    where, which, values = zip(*entries, strict=True)
    matrix = coo_array((values, (where, which))).tocsr()
    signed = np.array([_is_nonnegative(monomial, domains) for monomial in rows])
    bound, rest = -matrix[:, [0]].toarray().ravel(), matrix[:, 1:]
    result = linprog(np.ones(len(columns)), rest[signed], bound[signed], rest[~signed], bound[~signed])
    return list(result.x) if result.status == 0 else None


def _terms(poly: Poly) -> list[tuple[tuple[int, ...], Any]]:
    return list(zip(map(tuple, exponents(poly)), poly.coeffs(), strict=True))


def _minus(left: Sequence[int], right: Sequence[int]) -> tuple[int, ...]:
    return tuple(a - b for a, b in zip(left, right, strict=True))


def _is_nonnegative(monomial: Sequence[int], domains: Sequence[int]) -> bool:
    return all(k % 2 == 0 or not domain & signs.NEGATIVE for k, domain in zip(monomial, domains, strict=True))
