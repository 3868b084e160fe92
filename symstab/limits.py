"""The time that a whole command may take, and what it has found so far."""

from __future__ import annotations

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace

from symstab.errors import LimitError

FOUND = logging.getLogger("symstab.found")
GARBAGE_THRESHOLDS = 100_000, 20, 100  # with Python's own, a fifth of the time goes to looks for garbage


class TimeLimit(LimitError):
    """A task has used its processor time, in this run if `is_new`."""

    is_new = True

    @classmethod
    def of(cls, seconds: float, *, is_new: bool = True) -> TimeLimit:
        error = cls(f"the time limit of {seconds:g} s was reached (raise it with --timeout)")
        error.is_new = is_new
        return error


class BudgetSpent(LimitError):
    """The whole command has used its time."""


@dataclass(frozen=True)
class Budget:
    """`deadline` is on the monotonic clock. `stops` has an entry for each time that it cut work short."""

    seconds: float
    deadline: float
    stops: list[LimitError] = field(default_factory=list)


_CURRENT: ContextVar[Budget | None] = ContextVar("budget", default=None)


@contextmanager
def _under(limit: Budget | None) -> Iterator[Budget | None]:
    token = _CURRENT.set(limit)
    try:
        yield limit
    finally:
        _CURRENT.reset(token)


@contextmanager
def budget(seconds: float | None, *, spent: float = 0) -> Iterator[Budget | None]:
    """Stop all workers after this much wall time, of which some may be `spent` already."""
    with _under(Budget(seconds, time.monotonic() + seconds - spent) if seconds else _CURRENT.get()) as limit:
        yield limit


@contextmanager
def share(fraction: float) -> Iterator[None]:
    """Let a stage use only a part of what is left, so that later ones can still write what is done."""
    now, whole = time.monotonic(), _CURRENT.get()
    with _under(whole and replace(whole, deadline=now + fraction * (whole.deadline - now))):
        yield


@contextmanager
def regardless() -> Iterator[None]:
    """Lift the budget for a short step without which nothing could be written."""
    with _under(None):
        yield


def is_budgeted() -> bool:
    return _CURRENT.get() is not None


def overrun() -> LimitError | None:
    """Return the error for work that must stop now, if the time is up."""
    limit = _CURRENT.get()
    if limit is None or time.monotonic() < limit.deadline:
        return None
    limit.stops.append(BudgetSpent(f"the budget of {limit.seconds:g} s ran out (raise it with --budget)"))
    return limit.stops[-1]


def announce(text: str, *, at_once: bool = False) -> None:
    FOUND.log(logging.WARNING if at_once else logging.INFO, "%s", text)
