"""Record how a case closed, which gives a proof's method."""

from collections.abc import Collection
from contextlib import suppress

from symstab.algebra import signs
from symstab.algebra.formula import Sign
from symstab.kernel.signs.rules import Closed
from symstab.prove.case import Case
from symstab.prove.chart import TooLarge


class Identity(Closed):
    """A case that supposes two sides to differ whose difference expands to zero."""


def ending_of(case: Case, goal: Collection[Sign]) -> Closed:
    supposed = next((f for f in reversed(case.assumed) if isinstance(f, Sign) and f in goal), None)
    if not case.absurd and supposed and supposed in case.expanded and supposed.allowed == signs.NONZERO:
        with suppress(TooLarge, ZeroDivisionError):
            if case.chart.ratio(supposed.term).is_zero():
                return Identity()
    return Closed()
