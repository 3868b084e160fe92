"""Evidence for a false verdict is rejected, although the search grants each true inequality that it needs."""

import pytest

from symstab import Claim, Model
from symstab.algebra.term import NIL, ONE, as_term, function, variable
from symstab.dynamics.explorer import Explorer
from symstab.dynamics.phase_region import PhaseRegion
from symstab.kernel.certification import certify, check
from symstab.kernel.elaboration import Elaboration
from symstab.kernel.evidence import Evidence, Judgement
from symstab.kernel.flows.bounds import Barred, Monotone
from symstab.kernel.flows.narrowing import Cap, Extinct
from symstab.kernel.flows.theorems import Bounded, Eventually
from symstab.kernel.hypotheses import Rejected
from symstab.kernel.steady.counting import Many, Plan
from symstab.kernel.translation import Translation
from symstab.system.values import field_of


def counted(rate, helpers):
    """Offer a change of sign as a proof that x' = rate has a positive steady state for all parameters."""
    assertion = Elaboration(Claim("c", Model("m", {"x": rate}).equilibrium("E", "x").exists)).assertion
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
    assertion = Elaboration(Claim("c", level.stable, given=[~level.unique], at={"a": 1})).assertion
    with pytest.raises(Rejected, match="hold nowhere"):
        certify(assertion, Evidence("vacuity"))


x, y = variable("x"), variable("y")
ABSORBED = (Barred(x + y, "M", as_term(2), -ONE),)


@pytest.mark.parametrize(
    "rates, region, bound, theorem",
    [
        ({"x": "x"}, [], None, Bounded((Barred(x, "M", NIL / NIL, -ONE),))),
        ({"x": "-x", "y": "y"}, ["x <= 0"], None, Bounded((Monotone(x + x / x, "M"), Monotone(y, "K")))),
        (
            {"x": "-x", "y": "-y - x*y/(x + y)"},
            [],
            "x >= 1",
            Eventually(ABSORBED, (), (Extinct("y", {}), Cap({"x": -ONE, "y": NIL}, -ONE, False))),
        ),
    ],
)
def test_a_term_with_no_value_takes_no_state_out_of_a_proof(rates, region, bound, theorem):
    model = Model("m", rates, region=region)
    assertion = Elaboration(Claim("c", model.ultimately(bound) if bound else model.bounded)).assertion
    translation = Translation(assertion)
    with pytest.raises(Rejected):
        check(
            Judgement(assertion.statement, True, theorem), translation, translation.standing, Explorer(), None
        )


def test_a_pin_that_is_zero_in_disguise_cancels_no_divisor():
    region = PhaseRegion.whole_of(field_of(Model("m", {"x": "-x", "y": "-y"})))
    nought = function("abs", ONE) - 1
    assert region.pinning("x", ONE).pinning("y", ONE).reduced(x * y / (x + y)) is ONE / 2
    assert region.pinning("x", nought).pinning("y", nought**2 - nought).reduced(x * y / (x + y)) is NIL / NIL
