"""Polynomials at many points at once, in floats."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain
from typing import cast

import numpy as np

from symstab.algebra.polynomial import Poly, degrees, exponents, is_mixed, remembered
from symstab.prove.sampling.rough import Array, Rough, as_float

_FEW, _WORTHWHILE = 12, 200  # monomials, and factors beyond theirs, that are multiplied out one by one
_HIGH = 100  # a degree at which powers are quicker than products
_BLOCK = 20_000  # values of monomials that are worked on at once, to stay in the processor's cache


def orders_of(poly: Poly) -> Array:
    """Return the exponents, with one row for each term."""
    rows = exponents(poly)
    if rows and isinstance(rows[0], bytes):
        flat = np.frombuffer(b"".join(map(bytes, rows)), np.uint8).astype(np.int64)
    else:
        flat = np.fromiter(chain.from_iterable(rows), np.int64)
    return flat.reshape(len(rows), poly.context().nvars())


def weights_of(poly: Poly) -> Array:
    return np.array(list(map(as_float, poly.coeffs())))


class _Monomials:
    """Evaluates monomials. Many are products of their halves, which repeat and so are far fewer."""

    def __init__(self, orders: Array) -> None:
        self._halves: list[tuple[_Monomials, Array]] = []
        present, degrees = np.flatnonzero(orders.any(axis=0)), orders.sum(axis=1)
        if len(present) > 1 and degrees.max() * (len(orders) - _FEW) > _WORTHWHILE:
            for columns in np.array_split(present, 2):
                own = np.zeros_like(orders)
                own[:, columns] = orders[:, columns]
                _, first, rows = np.unique(
                    own @ _keys(orders.shape[1]), return_index=True, return_inverse=True
                )
                self._halves.append((_Monomials(own[first]), rows))
            return
        self._orders = orders if degrees.max(initial=0) > _HIGH else None
        # Row k holds the k-th factor of each monomial, or the index of the row of ones.
        counts = np.column_stack([orders, max(degrees.max(initial=0), 1) - degrees])
        if self._orders is None:
            places = np.arange(counts.size) % counts.shape[1]
            self._factors = np.repeat(places, counts.ravel()).reshape(len(orders), -1).T

    def whole(self, padded: Array) -> Array:
        if self._halves:
            (left, i), (right, j) = self._halves
            return left.whole(padded)[i] * right.whole(padded)[j]
        if self._orders is not None:
            return np.array([(padded[:-1] ** row[:, None]).prod(axis=0) for row in self._orders])
        return np.multiply.reduce(padded[self._factors])

    def blocks(self, padded: Array) -> Iterator[tuple[slice, Array]]:
        """Yield the values of some of the monomials at a time."""
        if not self._halves:
            yield slice(None), self.whole(padded)
            return
        (left, i), (right, j) = ((half.whole(padded), rows) for half, rows in self._halves)
        step = _BLOCK // (padded.shape[1] + 1) + 1
        for part in (slice(start, start + step) for start in range(0, len(i), step)):
            yield part, left[i[part]] * right[j[part]]


@cache
def _keys(size: int) -> Array:
    return np.random.default_rng(0).integers(1, 2**48, size)


@remembered
def _compiled(poly: Poly) -> tuple[_Monomials, Array]:
    weights = weights_of(poly)
    return _Monomials(orders_of(poly)), np.array([weights, abs(weights)])


def signed_rows(points: Array) -> list[int]:
    if points.min(initial=0) >= 0:
        return []
    return [index for index, least in enumerate(points.min(axis=1).tolist()) if not least >= 0]


class Points:
    """Points at which to evaluate polynomials: one row for each variable, one column for each point.

    Only the variables in `signed` may be negative.
    """

    def __init__(self, points: Array, signed: Iterable[int]) -> None:
        self._padded = np.concatenate([points, np.ones((1, points.shape[1]))])
        self._signed = set(signed)

    def put(self, index: int, values: Rough) -> None:
        self._padded[index] = values.value
        (self._signed.discard if values.side > 0 else self._signed.add)(index)

    def terms(self, poly: Poly) -> Array:
        """Return the value of each term at each point."""
        monomials, weights = _compiled(poly)
        return weights[0][:, None] * monomials.whole(self._padded)

    def value(self, poly: Poly) -> Rough:
        if not len(poly):
            return Rough(np.zeros(self._padded.shape[1]), None, 1)
        (monomials, weights), total = _compiled(poly), None
        is_signed = bool(self._signed) and any(map(degrees(poly).__getitem__, self._signed))
        for part, values in monomials.blocks(self._padded):
            own = weights[:, part]
            more = np.array([own[0].dot(values), own[1].dot(abs(values))]) if is_signed else own.dot(values)
            total = more if total is None else total + more
        value, size = cast(Array, total)
        return (
            Rough(value, size)
            if is_signed or is_mixed(poly)
            else Rough(value, None, 1 if weights[0, 0] > 0 else -1)
        )
