"""Evidence for a false verdict is rejected, although the search grants each true inequality that it needs."""

import pytest

from symstab import Claim, Model
from symstab.algebra.term import NIL, ONE
from symstab.dynamics.explorer import Explorer
from symstab.kernel.certification import certify, check
from symstab.kernel.evidence import Evidence, Judgement
from symstab.kernel.hypotheses import Rejected
from symstab.kernel.reading import Reader
from symstab.kernel.steady.counting import Many, Plan
from symstab.kernel.translation import Translation


def counted(rate, helpers):
    """Offer a change of sign as a proof that x' = rate has a positive steady state for all parameters."""
    assertion = Reader(Claim("c", Model("m", {"x": rate}).equilibrium("E", "x").exists)).assertion
    rates, pivots = {"x": assertion.statement.field.rates[0]}, tuple((name, name) for name in helpers)
    translation = Translation(assertion)
    lemma = Judgement(assertion.statement, True, Many(Plan(helpers, rates, pivots, "x"), (NIL, None)))
    check(lemma, translation, translation.standing, Explorer(), None)


def test_a_further_unknown_cannot_stand_for_a_function_of_the_parameters():
    counted("exp(a) - x", {"u": ONE})
    with pytest.raises(Rejected, match="new name"):
        counted("log(a) - x", {"#0": ONE})


def test_counting_does_not_take_the_rates_to_have_a_value():
    counted("a/(b + c)^2 - x", {})
    with pytest.raises(Rejected, match="have a value"):
        counted("a/(b - c)^2 - x", {})


def test_an_equilibrium_that_is_missing_is_not_presumed_by_a_hypothesis():
    level = Model("m", {"x": "-a - x"}).equilibrium("E", "x")
    assertion = Reader(Claim("c", level.stable, given=[~level.unique], at={"a": 1})).assertion
    with pytest.raises(Rejected, match="hold nowhere"):
        certify(assertion, Evidence("vacuity"))
