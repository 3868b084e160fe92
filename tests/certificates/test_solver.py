"""A case rests on z3's word only if z3 gives it now."""

import pytest
import z3

from symstab.algebra import signs
from symstab.algebra.rational import Ring
from symstab.certificates import solver
from symstab.errors import LimitError, OutOfReach
from symstab.kernel.hypotheses import Rejected

x = Ring("x").generator("x")
EMPTY, INHABITED = ([([(x**2 - x + c, 1)], signs.NEGATIVE)] for c in (1, 0))


@pytest.mark.parametrize("at_once", [True, False])
def test_an_empty_case_is_confirmed_and_another_is_rejected(monkeypatch, at_once):
    if not at_once:
        monkeypatch.setattr(solver, "_answer", lambda *_: z3.unknown)
    solver.confirm_with_z3(EMPTY, [signs.POSITIVE])
    with pytest.raises(Rejected, match="z3 finds a point"):
        solver.confirm_with_z3(INHABITED, [signs.POSITIVE])


def test_a_case_that_z3_cannot_decide_is_a_limit_and_not_its_word(monkeypatch):
    monkeypatch.setattr(solver, "_answer", lambda *_: z3.unknown)
    monkeypatch.setattr(solver, "ask_z3", lambda *_: None)
    with pytest.raises(LimitError, match="could not tell") as raised:
        solver.confirm_with_z3(INHABITED, [signs.POSITIVE])
    assert not isinstance(raised.value, OutOfReach)
