"""Claims in which a rate, a limit or a condition has no value somewhere."""

import pytest
from sympy import Eq, exp, log, sqrt, symbols

from symstab import Claim, Model, check

x, y, z, a, b, c = symbols("x y z a b c")


def verdicts(*claims):
    return [verdict.verdict for verdict in check(claims, cache=False, jobs=1)]


def test_always_says_nothing_where_its_condition_has_no_value():
    model = Model("logistic", {x: x * (a - x)})
    assert verdicts(
        Claim("pole", model.always(x / (a - 1) > 0), iff=[a > 1]),
        Claim("root", a > 1, given=[model.always(x * sqrt(a - 1) > 0)]),
        Claim("some", model.always(-x / (a - 1) ** 2 > 0), some=True),
        Claim("where", model.equilibrium("E", x).where(x > -1 / (a - 1) ** 2).exists),
    ) == ["proved", "proved", "refuted", "proved"]


def test_always_does_not_run_over_the_state_of_another_model():
    own, other = Model("own", {x: -x}), Model("other", {y: 1 - y}).equilibrium("F", y)
    either = own.always(x * (y - 1) > 0) | own.always(x * (y - 1) <= 0)
    assert verdicts(Claim("c", either, given=[other.exists])) == ["undecided"]


def test_a_divisor_that_is_zero_at_every_state_leaves_no_steady_state():
    model = Model("m", {x: 1 - (sqrt(a) * x - 2 * x) / (sqrt(a) - 2)})
    assert verdicts(*(Claim("c", model.equilibrium("E", x).exists, at={a: v}) for v in (4, 3))) == [
        "refuted",
        "proved",
    ]


def test_a_cusp_of_the_region_can_give_a_rate_a_limit():
    model = Model("cusp", {x: -a * x * exp(x) + y / x, y: -y}, region=[y <= x**2])
    assert verdicts(Claim("c", model.equilibrium("O").exists)) != ["refuted"]


def test_where_does_not_select_by_a_jacobian_that_is_stale():
    origin = Model("m", {x: x * (1 - x) - c * x**2 / (b + x)}, real=[b], assume=[b >= 0]).equilibrium("O")
    assert verdicts(Claim("c", ~origin.where(origin.stable).exists)) != ["proved"]  # b = 0, c > 1


def test_only_a_rate_that_is_not_differentiable_has_no_jacobian():
    origins = [Model("m", {x: -x + x**k * y / (x**k + y), y: -y}).equilibrium("O") for k in (1, 2)]
    kinked, smooth = verdicts(*(Claim("c", origin.stable) for origin in origins))
    assert kinked == "refuted" != smooth


def test_a_limit_does_not_take_a_pinned_state_to_be_positive():
    N = x**2 + x * z + z**2
    rates = {x: x * (1 - x - 2 * N / (y * (x + z) + N)), z: x**2 - 3 * z, y: (a - 1) ** 2 + x**2 - 3 * y}
    assert verdicts(Claim("c", Model("m", rates).persistent)) != ["proved"]  # x dies out at a = 1


@pytest.mark.parametrize(
    "rates",
    [
        {x: -x, z: -z, y: (sqrt(sqrt(x + z)) - sqrt(sqrt(y**2 + x + z))) / (1 + x + z)},  # y = −t²/4
        {x: 1, y: 4 * x**3 * y / (x**4 + y**2)},  # (t, −t²)
    ],
)
def test_a_solution_can_leave_from_a_face_on_which_the_rates_have_a_value(rates):
    assert verdicts(Claim("c", Model("m", rates).invariant)) != ["proved"]


def test_a_state_sinks_only_where_there_are_solutions():
    model = Model("m", {x: x * (x - 1) * (3 - x), y: 1 + sqrt(x - 2) - y})
    assert "never rises" not in check([Claim("c", model.persistent)], cache=False)[0].detail


def test_a_cycle_on_a_face_does_not_pass_through_a_pole():
    growth = -1 + 2 * x / ((x**2 + y**2) * (1 + 10**24 * x**2))
    turn = 1 - y**2 - z**2
    model = Model("m", {x: x * growth, y: y * turn - z, z: z * turn + y}, real=[y, z])
    assert verdicts(Claim("c", model.persistent)) != ["refuted"]  # each crossing of y = 0 lifts x


def test_a_zero_that_makes_a_conservation_law_leaves_a_bifurcation_open():
    model = Model("SIS", {x: a * (1 - x) - b * x * y + c * y, y: b * x * y - (c + a) * y})
    assert verdicts(Claim("c", model.equilibrium("D", x).transcritical(b, c), at={a: 0})) == ["undecided"]


def test_the_slope_of_a_jacobian_entry_is_taken_after_a_special_value_is_put_in():
    model = Model("m", {x: -x, y: y * (c * x / ((a - 1) ** 2 + x) - b)})
    assert verdicts(Claim("c", Eq(model.equilibrium("O").jacobian[1, 1].diff(c), 1), at={a: 1})) == ["proved"]


def test_where_does_not_select_a_removable_singularity_by_default():
    level = Model("m", {x: sqrt(a) * (x**2 - 1) ** 2 / (x - 1)}).equilibrium("E", x)
    assert verdicts(Claim("c", level.where(level.stable).exists)) != ["proved"]  # x = 1 is unstable


def test_one_special_line_does_not_deny_a_jacobian():
    bump = x**4 * (y - 3 * x) / ((y - 3 * x) ** 2 + x**4)  # at most x²/2
    origin = Model("m", {x: -x + a * bump, y: -y}, real=[a]).equilibrium("O")
    assert verdicts(Claim("c", Eq(a, 0), given=[origin.stable])) != ["proved"]


def test_a_condition_of_where_that_has_no_value_selects_nothing_even_if_it_is_negated():
    prey = Model("m", {x: x * (a - x), y: -y}).equilibrium("H", x)
    twins = [~((x / y > 1) & (x > 0)), (x / y <= 1) | (x <= 0)]
    assert verdicts(*(Claim("c", prey.where(each).exists) for each in twins)) == ["refuted"] * 2


def test_the_derivative_of_a_logarithm_has_a_value_only_where_the_logarithm_has():
    model = Model("m", {x: -1}, real=[x])
    assert verdicts(Claim("c", model.derivative(log(x)) < 0)) == ["proved"]
