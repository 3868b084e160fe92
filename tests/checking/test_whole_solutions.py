"""Verdicts on claims about whole solutions."""

from fractions import Fraction

import pytest
import sympy
from sympy import And, Eq, Not, log

from symstab import Claim, Model
from symstab.checking.methods import findings

x, y, z, S, I, K, L, A, a, b, c, h = sympy.symbols("x y z S I K L A a b c h")
SIS = Model("SIS", {S: L - b * S * I - S + I, I: b * S * I - 2 * I})
BACKWARD = Model("backward", {S: L - b * S * I - S + c * I / (1 + I), I: b * S * I - I - c * I / (1 + I)})
PREY = Model("prey", {x: x * (1 - x / K) - x * y / (1 + x), y: x * y / (2 + 2 * x) - y / 5})
CONSERVATIVE = Model("conservative", {x: x * (a - y), y: y * (x - b)})
RIVALS = Model("rivals", {x: x * (1 - x - a * y), y: y * (1 - y - b * x)})
ALLEE = Model("Allee", {x: x * (1 - x) * (x - A)}, assume=[A < 1])
HARVEST = Model("harvest", {x: x * (1 - x) - h})
MAY = Model("May", {u: u * (1 - u - a * v - b * w) for u, v, w in ((x, y, z), (y, z, x), (z, x, y))})
GOODWIN = Model("Goodwin", {x: 1 / (1 + z**12) - x / 2, y: x - y / 2, z: y - z / 2})
FREE, BOTH, UPPER = SIS.equilibrium("F", S), PREY.equilibrium("B", x, y), ALLEE.equilibrium("U", x)
CLEAR = BACKWARD.equilibrium("F", S)


def finding(statement, **options):
    *_, last = findings(Claim("claim", statement, **options))
    return last


@pytest.mark.parametrize(
    ("statement", "options"),
    [
        (FREE.globally_stable, {"given": [b * L < 2]}),
        (SIS.persistent, {"iff": [b * L > 2]}),
        (Not(FREE.globally_stable), {"given": [b * L > 2]}),
        (And(SIS.bounded, SIS.no_cycles, FREE[S] > 0), {}),
        (SIS.traps(S + I <= L), {}),
        (BOTH.globally_stable, {"given": [BOTH.stable]}),
        (BOTH.globally_stable, {"over": (K, 1, 2)}),
        (PREY.oscillates, {"given": [BOTH.unstable]}),
        (GOODWIN.oscillates, {}),
        (UPPER.attracts(x > A), {"given": [Eq(UPPER[x], 1)]}),
    ],
)
def test_a_true_claim_is_proved_with_its_steps(statement, options):
    found = finding(statement, **options)
    assert found.verdict == "proved" and found.steps


@pytest.mark.parametrize(
    ("statement", "options", "method"),
    [
        (CONSERVATIVE.equilibrium("C", x, y).globally_stable, {}, "first integral"),
        (CONSERVATIVE.no_cycles, {}, "first integral"),
        (CONSERVATIVE.bounded, {}, "unbounded solution"),
        (CLEAR.globally_stable, {"given": [CLEAR.stable]}, "second steady state"),
        (UPPER.globally_stable, {"given": [UPPER.stable]}, "second steady state"),
        (UPPER.attracts(x >= A), {"given": [Eq(UPPER[x], 1)]}, "second steady state"),
        (MAY.persistent, {"at": {a: 0.8, b: 1.5}}, "attracting boundary"),
        (RIVALS.persistent, {"given": [a < 1]}, "boundary state"),
        (RIVALS.persistent, {"given": [a <= 1, b < 1]}, "no interior steady state"),
        (BOTH.globally_stable, {}, "unstable equilibrium"),
        (PREY.no_cycles, {}, "Poincaré-Bendixson"),
        (PREY.oscillates, {"at": {K: 2}}, "Poincaré-Bendixson"),
        (GOODWIN.no_cycles, {}, "validated periodic orbit"),
        (HARVEST.bounded, {}, "leaving solution"),
        (SIS.traps(I <= L), {}, "leaving solution"),
    ],
)
def test_a_false_claim_is_refuted_by_the_right_obstacle(statement, options, method):
    found = finding(statement, **options)
    assert (found.verdict, found.method) == ("refuted", method)


def test_the_second_steady_state_of_a_witness_is_one():
    witness = finding(CLEAR.globally_stable, given=[CLEAR.stable]).witness
    (rival,) = (point for name, point in witness.equilibria.items() if name != "F")
    values = {
        sympy.Symbol(n): sympy.Rational(Fraction(v)) for n, v in {**witness.parameters, **rival}.items()
    }
    assert values[I] > 0 and values[b] * values[L] < 1 + values[c]
    assert all(abs(rate.subs(values)) < 1e-25 for rate in BACKWARD.equations.values())


def test_an_equilibrium_that_is_missing_on_part_of_a_range_refutes():
    found = finding(BOTH.globally_stable, over=(K, 0.5, 2))
    assert found.verdict == "refuted" and "does not exist" in str(found.detail)


def test_a_hypothesis_that_holds_at_one_state_says_nothing_of_the_others():
    assert finding(FREE.globally_stable, given=[b * S < 2]).verdict == "refuted"


def test_the_verdict_on_a_leaving_solution_says_that_the_others_are_bounded():
    found = finding(HARVEST.bounded)
    assert found.witness.state == {"x": "0"} and "bounded" in str(found.correction)


def test_a_claim_may_name_its_function_and_is_told_if_that_fails():
    E, given = RIVALS.equilibrium("E", x, y), [a < 1, b < 1]
    right = sum(w * (u - E[u] * log(u)) for w, u in ((b, x), (a, y)))
    served = finding(E.globally_stable, given=given, lyapunov=right)
    assert served.verdict == "proved" and not served.remarks and "own function" in str(served.steps[0])
    failed = finding(E.globally_stable, given=given, lyapunov=x + y)
    assert failed.verdict == "proved" and "rises" in str(failed.remarks[0])
    assert "both signs" in str(finding(RIVALS.no_cycles, dulac=1).remarks[0])


def test_simulation_supports_at_most_and_names_the_gap():
    glycolysis = Model("Selkov", {x: -x + y / 10 + x**2 * y, y: b - y / 10 - x**2 * y})
    found = finding(glycolysis.no_cycles, at={b: "1.2"})
    assert found.verdict == "supported" and "Not shown" in str(found.detail)


def test_a_claim_that_simulation_contradicts_is_not_supported():
    damped = Model("damped", {x: 1 / (1 + z**4) - x / 2, y: x - y / 2, z: y - z / 2})
    found = finding(damped.oscillates)
    assert found.verdict == "undecided" and "speaks against" in str(found.detail)
