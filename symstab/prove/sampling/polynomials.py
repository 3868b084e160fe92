"""Polynomials at many points at once, in floats."""

from __future__ import annotations

from itertools import chain

import numpy as np

from symstab.algebra.polynomial import Poly, exponents, is_mixed, remembered
from symstab.prove.sampling.rough import Array, Rough, as_float

_BLOCK = 60_000  # values of monomials that are worked on at once, to stay in the processor's cache


def orders_of(poly: Poly) -> Array:
    """Return the exponents, with one row for each term."""
    rows = exponents(poly)
    if rows and isinstance(rows[0], bytes):
        flat = np.frombuffer(b"".join(map(bytes, rows)), np.uint8).astype(float)
    else:
        flat = np.fromiter(chain.from_iterable(rows), float)
    return flat.reshape(len(rows), poly.context().nvars())


def weights_of(poly: Poly) -> Array:
    return np.array(list(map(as_float, poly.coeffs())))


@remembered
def _arrays(poly: Poly) -> tuple[Array, Array]:
    weights = weights_of(poly)
    return orders_of(poly), np.array([weights, abs(weights)])


class Logarithms:
    """Points, with one row for each variable, in a form that makes each monomial a product of matrices."""

    def __init__(self, points: Array) -> None:
        self._logs, self._below = _logs(points), points < 0
        self._signed = np.flatnonzero(self._below.any(axis=1))

    def put(self, index: int, values: Array) -> None:
        self._logs[index], self._below[index] = _logs(values), values < 0
        self._signed = np.flatnonzero(self._below.any(axis=1))

    def _sides(self, orders: Array) -> Array | None:
        if self._signed.size and (own := orders[:, self._signed]).any():
            return 1 - 2 * ((own @ self._below[self._signed]).astype(np.int64) & 1)
        return None

    def terms(self, poly: Poly) -> Array:
        """Return the value of each term at each point."""
        orders, weights = _arrays(poly)
        sides = self._sides(orders)
        return weights[0][:, None] * np.exp(orders @ self._logs) * (1 if sides is None else sides)

    def value(self, poly: Poly) -> Rough:
        orders, weights = _arrays(poly)
        total, is_plain = np.zeros((2, self._logs.shape[1])), len(poly) > 0 and not is_mixed(poly)
        step = _BLOCK // (self._logs.shape[1] + 1) + 1
        for start in range(0, len(poly), step):
            own, scales = orders[start : start + step], weights[:, start : start + step]
            sizes = own @ self._logs
            np.exp(sizes, out=sizes)
            if (sides := self._sides(own)) is None:
                total += scales @ sizes
            else:
                total, is_plain = total + np.array([scales[0] @ (sizes * sides), scales[1] @ sizes]), False
        return Rough(total[0], None, 1 if weights[0, 0] > 0 else -1) if is_plain else Rough(*total)


def _logs(values: Array) -> Array:
    """They are finite, so that one which a polynomial does not use cannot spoil it."""
    return np.fmax(np.fmin(np.log(abs(values)), 1e4), -1e4)
