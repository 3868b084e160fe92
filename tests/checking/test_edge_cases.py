"""Claims at the edges of their meaning, and near misses that a careless method would get wrong."""

from fractions import Fraction

import pytest
import sympy
from sympy import Abs, And, Eq, Min, Not, Or, exp, log, sqrt

from symstab import Claim, Model, SpecError, origins
from symstab.checking.methods import findings
from symstab.checking.reading import Reading
from symstab.prove import Effort, prove

x, y, a, b, c, d, h, r, K = sympy.symbols("x y a b c d h r K")

INFLOW = Model("inflow", {x: a - b * x})
LEVEL = INFLOW.equilibrium("E", x)
HARVEST = Model("harvest", {x: r * x * (1 - x) - h})
STOCK = HARVEST.equilibrium("E", x)
LOGISTIC = Model("logistic with deaths", {x: r * x * (1 - x) - d * x})
CAPACITY = LOGISTIC.equilibrium("E", x)
BRUSSELATOR = Model("Brusselator", {x: 1 - (b + 1) * x + a * x**2 * y, y: b * x - a * x**2 * y})
FOCUS = BRUSSELATOR.equilibrium("E", x, y)  # its Hopf point is at b = 1 + a


def found(statement, **options):
    with origins.apart():
        *_, last = findings(Claim("c", statement, **options))
    return last


def verdict(statement, **options):
    return found(statement, **options).verdict


def test_a_state_in_at_is_the_bare_state_and_not_the_coordinate():
    assert verdict(LEVEL[x] > x, at={a: 3, b: 1, x: 2}) == "proved"
    witness = found(LEVEL[x] > x, at={a: 3, b: 1, x: 4}).witness
    assert (witness.parameters, witness.state) == ({"a": "3", "b": "1"}, {"x": "4"})


def test_at_cannot_fix_a_state_over_which_a_statement_runs():
    with pytest.raises(SpecError, match="fixes the state `x`"):
        Claim("c", INFLOW.traps(x <= 2), at={x: 1})


def test_a_factor_that_at_makes_zero_does_not_hide_an_undefined_one():
    statement = (a - 1) * sqrt(b - 2) + b >= 2
    assert verdict(statement, at={a: 1}, model=INFLOW) == "proved"
    assert verdict(statement, at={a: 1, b: 1}, model=INFLOW) == "vacuous"
    assert verdict((a - 1) / (b - 2) + (b - 2) ** 2 > 0, at={a: 1}, over=(b, 1, 3), model=INFLOW) == "proved"


def test_a_constant_is_no_free_parameter_so_an_absent_equilibrium_still_refutes():
    assert verdict(c * STOCK[x] > 0, at={r: 1, h: 1}) == "refuted"
    assert verdict(c * STOCK[x] > 0, at={r: 1, h: 0.1}) == "proved"


def test_an_absent_equilibrium_refutes_on_either_side_of_iff():
    assert verdict(STOCK.stable, iff=[h < 1], at={r: 1, h: 2}) == "refuted"
    assert verdict(h < 1, iff=[STOCK.stable], at={r: 1, h: 2}) == "refuted"


def test_a_hopf_value_is_refuted_only_within_the_range_of_another_parameter():
    assert verdict(FOCUS.hopf(b, "4.0"), over=(a, 2.95, 3.05)) == "proved"
    witness = found(FOCUS.hopf(b, "2.0"), over=(a, 2, 3)).witness
    assert 2 < Fraction(witness.parameters["a"]) < 3
    assert verdict(FOCUS.hopf(b, "2.0")) == "refuted"


def test_hopf_statements_combine():
    assert verdict(And(FOCUS.hopf(b, "2.0"), Not(FOCUS.hopf(b, "2.5"))), at={a: 1}) == "proved"
    assert verdict(And(FOCUS.hopf(b, "2.0"), FOCUS.hopf(b, "2.5")), at={a: 1}) == "refuted"


def test_a_rescaling_that_holds_at_the_given_values_is_not_refuted_by_others():
    statement = INFLOW.rescales(Model("unit", {y: a - y}), states={x: y})
    assert verdict(statement) == "refuted"
    assert verdict(statement, at={b: 1}) != "refuted"


@pytest.mark.parametrize(
    ("statement", "options", "expected"),
    [
        (And(CAPACITY.unique, CAPACITY.globally_stable), {"given": [r > d]}, "proved"),
        (And(CAPACITY.exists, CAPACITY.globally_stable), {"iff": [r > d]}, "proved"),
        (And(CAPACITY.exists, CAPACITY.globally_stable), {"iff": [r > 2 * d]}, "refuted"),
        (And(CAPACITY.exists, CAPACITY.globally_stable), {"given": [r >= d]}, "refuted"),
        (And(CAPACITY.exists, CAPACITY.globally_stable), {"given": [r > d, r < d]}, "vacuous"),
        (And(STOCK.exists, STOCK.globally_stable), {"given": [4 * h < r]}, "refuted"),
        (Or(Not(CAPACITY.exists), CAPACITY.globally_stable), {}, "proved"),
        (Or(Not(CAPACITY.exists), CAPACITY.globally_stable), {"at": {r: 1, d: 2}}, "proved"),
    ],
)
def test_existence_and_global_stability_can_be_claimed_together(statement, options, expected):
    assert verdict(statement, **options) == expected


def test_a_parameter_value_that_makes_a_term_zero_over_zero_is_decided_apart():
    eaten = x * y / (c + x + y)
    model = Model("interference", {x: x * (1 - x) - eaten, y: eaten - d * y}, real=[c], assume=[c >= 0])
    origin = model.equilibrium("O")
    assert verdict(origin.exists) == "proved"
    assert verdict(origin.saddle, given=[c > 0]) == "proved"
    refutation = found(origin.saddle)
    assert refutation.witness.parameters["c"] == "0"
    assert "no Jacobian" in str(refutation.detail)


def test_a_full_refuge_leaves_the_prey_its_equilibrium():
    eaten = (1 - h) * x * y / ((1 - h) * x + y)
    prey = Model("refuge", {x: x * (1 - x) - eaten, y: eaten - d * y}).equilibrium("E", x)
    assert verdict(prey.exists) == "proved"
    assert verdict(prey.exists, at={d: 1}, over=(h, 0, 2)) == "proved"


def is_provable(statement, **options):
    failures = Reading(Claim("c", statement, **options)).failures()
    return all(prove(failure.problem, Effort.QUICK) for failure in failures)


def test_nothing_is_proved_of_the_eigenvalues_at_a_corner():
    corner = Model("corner", {x: 2 * a * Abs(x) - a * x}, real=[x]).equilibrium("O")
    assert not is_provable(corner.stable)
    assert not is_provable(Not(corner.stable))
    assert is_provable(Model("cap", {x: Min(a, x) - b * x}).equilibrium("E", x).stable, given=[b < 1])


def test_a_cubic_in_a_state_of_any_sign_has_a_root():
    cubic = Model("cusp", {x: a + b * x - x**3}, real=[x, a, b])
    assert verdict(cubic.equilibrium("E").exists) == "proved"
    assert verdict(cubic.equilibrium("F", x).exists) == "refuted"  # a = 0 and b ≤ 0 leave only x = 0


def test_always_is_used_at_the_vertex_of_a_quadratic_and_at_a_steady_state():
    positive = INFLOW.always(x**2 - a * x + b > 0)
    assert verdict(positive, iff=[a**2 < 4 * b]) == "proved"
    assert verdict(a**2 < 3 * b, given=[positive]) == "refuted"
    assert verdict(a**2 < 4 * b, given=[INFLOW.always(x**2 + a * x + b > 0)]) == "refuted"
    falling = BRUSSELATOR.always(BRUSSELATOR.derivative((x - FOCUS[x]) ** 2 + (y - FOCUS[y]) ** 2) < 0)
    assert verdict(FOCUS.stable, given=[falling]) == "vacuous"


GOMPERTZ = Model("Gompertz", {x: r * x * log(K / x) - h * x}).equilibrium("E", x)
BLOWFLY = Model("blowflies", {x: r * x * exp(-a * x) - d * x}).equilibrium("E", x)
HERD = Model("herd", {x: x * (1 - x / K) - sqrt(x) * y, y: a * sqrt(x) * y - d * y}).equilibrium("E", x, y)


@pytest.mark.parametrize(
    ("statement", "iff"),
    [
        (GOMPERTZ.unique, []),
        (Eq(GOMPERTZ[x], K * exp(-h / r)), []),
        (BLOWFLY.unique, [r > d]),
        (Eq(BLOWFLY[x], log(r / d) / a), []),
        (HERD.exists, [d**2 < K * a**2]),
        (Model("cap", {x: Min(a, x) - b * x}).equilibrium("E", x).exists, [b <= 1]),
        (log(a) < log(b), [a < b]),
    ],
)
def test_roots_exponentials_and_logarithms_are_inverted(statement, iff):
    assert verdict(statement, iff=iff) == "proved"


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        (BLOWFLY.exists, [r >= d]),
        (Eq(GOMPERTZ[x], K * exp(h / r)), []),
        (HERD.exists, [d**2 <= K * a**2]),
        (Model("root", {x: a - b - sqrt(x)}).equilibrium("E", x).exists, [a < b]),
        (Model("cap", {x: Min(a, x) - b}).equilibrium("E", x).exists, []),
    ],
)
def test_an_inverse_is_not_taken_outside_its_domain(statement, given):
    assert not is_provable(statement, given=given)


def test_the_true_range_leaves_out_the_one_value_that_refutes():
    origin = Model("touching", {x: -((a**2 - 2) ** 2) * x}).equilibrium("O")
    finding = found(origin.stable, over=(a, 1, 2))
    assert finding.verdict == "refuted"
    assert str(finding.correction) == "The true range is 0 < a < 1.4142 and a > 1.4142."


def test_a_thin_region_of_instability_is_found_in_a_model_that_is_not_rational():
    """With Ivlev's response, the prey's nullcline rises somewhere exactly if a > 2."""
    eaten = 1 - exp(-a * x)
    coexistence = Model("Ivlev", {x: x * (1 - x) - eaten * y, y: y * (b * eaten - d)}).equilibrium("E", x, y)
    witness = found(coexistence.stable, given=[a < 2.2]).witness
    assert 2 < Fraction(witness.parameters["a"]) < Fraction(11, 5)


def test_a_power_of_an_absent_state_is_zero_in_the_jacobian():
    origin = Model("theta-logistic", {x: r * x * (1 - (x / K) ** a)}).equilibrium("O")
    assert verdict(Eq(origin.jacobian[0, 0], r)) == "proved"
    assert verdict(origin.unstable) == "proved"
    assert verdict(origin.stable) == "refuted"
    eaten = x * y / (1 + x + y**a)
    prey = Model("interference", {x: x * (1 - x) - eaten, y: eaten - d * y}).equilibrium("E", x)
    assert verdict(prey.stable, iff=[2 * d > 1]) == "proved"
    assert verdict(prey.charpoly[2] > 0, iff=[2 * d > 1]) == "proved"


def test_partial_derivatives_alone_do_not_make_a_jacobian():
    """The origin repels along x = y, though each partial derivative of √(x·y) is zero there."""
    origin = Model("mating", {x: 2 * sqrt(x * y) - x, y: 2 * sqrt(x * y) - y}).equilibrium("O")
    assert verdict(origin.stable) not in ("proved", "supported")


def test_an_expression_that_is_zero_over_zero_at_an_equilibrium_takes_its_limit():
    eaten = x * y / (x + y)
    origin = Model("ratio", {x: x * (1 - x) - eaten, y: eaten - d * y}).equilibrium("O")
    assert verdict(Eq(origin.at(eaten + d), d)) == "proved"


def test_an_energy_without_a_potential_does_not_bound_the_position():
    """y decays like 1/√t, so x = ∫y grows without bound."""
    assert verdict(Model("drag", {x: y, y: -(y**3)}, real=[x, y]).bounded) != "proved"


def test_a_constant_of_the_claim_is_not_taken_for_a_bound_of_the_same_name():
    model = Model("driven", {x: 1 - x, y: y * (a * x - d)})
    assert verdict(model.bounded, given=[a * sympy.Symbol("M_1") < d]) != "proved"


def test_no_point_of_a_line_of_steady_states_is_globally_stable():
    line = Model("neutral", {x: x * (1 - x - y), y: y * (1 - x - y)}).equilibrium("E", x, y)
    assert verdict(line.globally_stable) == "refuted"
