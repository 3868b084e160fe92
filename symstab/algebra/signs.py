"""Sets of possible signs, as bit masks, and their arithmetic."""

from collections.abc import Sequence
from functools import cache
from typing import Annotated, Any, TypeAlias

NEGATIVE, ZERO, POSITIVE = 1, 2, 4
NONPOSITIVE, NONZERO, NONNEGATIVE, ANY = 3, 5, 6, 7
IMPOSSIBLE = 0
Mask: TypeAlias = Annotated[int, range(ANY + 1)]

RELATION = {NEGATIVE: "<", ZERO: "=", POSITIVE: ">", NONPOSITIVE: "<=", NONZERO: "!=", NONNEGATIVE: ">="}


def sign_of(number: Any) -> int:
    """Return the sign of an exact number. Not for balls, whose comparisons can all be false."""
    return POSITIVE if number > 0 else NEGATIVE if number < 0 else ZERO


@cache
def within(signs: int, allowed: int) -> bool:
    return not signs & ~allowed


def negated(signs: int) -> int:
    return (signs & ZERO) | (signs >> 2) | ((signs & NEGATIVE) << 2)


@cache
def times(left: int, right: int) -> int:
    """Return the signs that a product can have.

    >>> times(NONPOSITIVE, NEGATIVE) == NONNEGATIVE
    True
    """
    return (
        (right if left & POSITIVE else 0)
        | (negated(right) if left & NEGATIVE else 0)
        | (ZERO if left & ZERO and right else 0)
    )


@cache
def plus(left: int, right: int) -> int:
    if (left & POSITIVE and right & NEGATIVE) or (left & NEGATIVE and right & POSITIVE):
        return ANY
    return ((left | right) & NONZERO) | (left & right & ZERO) if left and right else IMPOSSIBLE


def power(signs: int, exponent: int) -> int:
    """Return the signs of a positive integer power."""
    return signs if exponent % 2 else (signs & ZERO) | (POSITIVE if signs & NONZERO else 0)


def of_call(op: str, first: int) -> int:
    """Return the signs that a function can have, given those of its first argument."""
    if op == "exp":
        return POSITIVE
    return power(first, 2) if op in ("sqrt", "abs") or (op == "power" and not first & NEGATIVE) else ANY


def each(signs: int) -> list[int]:
    return [sign for sign in (POSITIVE, NEGATIVE, ZERO) if signs & sign]


def most_changes(known: Sequence[int]) -> int:
    """Return the most changes of sign that coefficients with these possible signs can have."""
    best = {ZERO: 0}
    for mask in known:
        after = dict(best) if mask & ZERO else {}
        for sign in each(mask & NONZERO):
            after[sign] = max(n + (last == negated(sign)) for last, n in best.items())
        best = after
    return max(best.values(), default=0)
