"""Remember work on objects that cannot be hashed, or whose equals are not the same."""

import os
from collections.abc import Callable, MutableMapping
from functools import wraps
from threading import RLock
from typing import TypeVar

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")

_ENTERING = RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_ENTERING.acquire, after_in_parent=_ENTERING.release, after_in_child=_ENTERING.release
    )


def first_entered(table: MutableMapping[_Key, _Value], key: _Key, value: _Value) -> _Value:
    """Enter a value unless another thread has just done so. A weak dictionary alone would take both."""
    with _ENTERING:
        return table.setdefault(key, value)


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
