"""Remember work on objects that cannot be hashed, or whose equals are not the same."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


def by_identity(
    compute: Callable[[_Key], _Value], size: Callable[[_Key], int] = lambda _: 0, room: int = 200_000
) -> Callable[[_Key], _Value]:
    """Keep the values for recent arguments. An entry holds its argument, so that the id stays its own."""
    known: dict[int, tuple[_Key, _Value]] = {}
    left = room

    @wraps(compute)
    def recall(key: _Key) -> _Value:
        nonlocal left
        if (entry := known.get(id(key))) is None:
            if (left := left - size(key) - 10) < 0:
                known.clear()
                left = room - size(key)
            entry = known[id(key)] = key, compute(key)
        return entry[1]

    return recall
