"""Floats at many points at once, with a measure of how much has cancelled in them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

Array: TypeAlias = Any


class Rough:
    """Values, and the size that they would have if nothing cancelled; None if nothing does.

    `side` is 1 or −1 if no value has the other sign, and 0 if that is not known.
    """

    __slots__ = ("bound", "side", "value")

    def __init__(self, value: Array, bound: Array = None, side: int = 0) -> None:
        self.value, self.bound, self.side = value, bound, side

    @property
    def magnitude(self) -> Array:
        return self.value if self.side > 0 else abs(self.value)

    @property
    def size(self) -> Array:
        return self.magnitude if self.bound is None else self.bound

    @property
    def margin(self) -> Array:
        return np.sign(self.value) if self.bound is None else self.value / (self.bound + 1e-300)

    def times(self, other: Rough) -> Rough:
        value = self.value * other.value
        if self.bound is None:
            if other.bound is None:
                return Rough(value, None, self.side * other.side)
            return Rough(value, self.magnitude * other.bound)
        if other.bound is None:
            return Rough(value, self.bound * other.magnitude)
        return Rough(value, self.bound * abs(other.value) + abs(self.value) * other.bound - abs(value))

    def power(self, exponent: int) -> Rough:
        value = base = self.value if exponent > 0 else 1 / self.value
        if abs(exponent) < 5:
            for _ in range(abs(exponent) - 1):
                value = value * base
        else:
            value = base ** abs(exponent)
        if self.bound is None:
            return Rough(value, None, self.side if exponent % 2 else 1)
        return Rough(value, abs(value / (self.value + (self.value == 0))) * self.bound)


def multiplied(parts: Sequence[Rough]) -> Rough:
    """The factors in which nothing cancels go first, as they need no bound."""
    value, side, rough = None, 1, []
    for part in parts:
        if part.bound is None:
            value, side = part.value if value is None else value * part.value, side * part.side
        else:
            rough.append(part)
    result = rough.pop() if value is None else Rough(value, None, side)
    for part in rough:
        result = result.times(part)
    return result


def added(parts: Sequence[Rough]) -> Rough:
    """Gains and losses are added apart, which gives the sum and its size at once."""
    gains = losses = value = size = None
    for part in parts:
        if part.side > 0:
            gains = part.value if gains is None else gains + part.value
        elif part.side < 0:
            losses = part.value if losses is None else losses + part.value
        else:
            value, size = (part.value, part.size) if value is None else (value + part.value, size + part.size)
    if value is None and (gains is None or losses is None):
        return Rough(gains, None, 1) if losses is None else Rough(losses, None, -1)
    if gains is not None:
        value, size = (gains, gains) if value is None else (value + gains, size + gains)
    return Rough(value, size) if losses is None else Rough(value + losses, size - losses)


def as_float(number: Any) -> float:
    try:
        return float(number)
    except OverflowError:
        return np.inf if number > 0 else -np.inf
