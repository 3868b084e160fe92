"""A bifurcation, and stability at a zero eigenvalue, are judged within the state space."""

import pytest
from sympy import Eq, symbols

from symstab import Claim, Model
from symstab.checking.methods import findings

x, y, z, a, b = symbols("x y z a b")
P, R, U = "proved", "refuted", "undecided"


def verdict(statement, **options):
    *_, last = findings(Claim("c", statement, **options))
    return last.verdict


def directions(equilibrium, value=1, **options):
    """Return the verdicts on a transcritical point: with no direction, forward and backward."""
    ways = (None, "forward", "backward")
    return tuple(verdict(equilibrium.transcritical(a, value, way), **options) for way in ways)


def origin(rates, **options):
    return Model("test", rates, **options).equilibrium("O")


HEALTHY = Model("share of the healthy", {x: (1 - x) * (b - a * x)}, region=[x <= 1]).equilibrium("E", x)


@pytest.mark.parametrize("kind", [HEALTHY, HEALTHY.where(Eq(x, 1)), HEALTHY.where(2 * x > 1)])
def test_a_wall_of_the_region_gives_a_crossing_its_direction(kind):
    assert directions(kind, b) == (P, P, R)


def test_where_is_no_wall():
    free = Model("free", {x: (1 - x) * (b - a * x)}).equilibrium("E", x)
    assert directions(free.where(x <= 1), b) == (P, P, P)


def test_the_direction_is_open_if_where_picks_the_branch_that_ends():
    assert directions(HEALTHY.where(Eq(a * x, b)), b) == (P, P, U)


@pytest.mark.parametrize(
    ("region", "expected"),
    [
        ([], (P, P, P)),
        ([x >= 0], (P, P, R)),
        ([x <= 0], (P, R, P)),
        ([x <= 1], (P, P, P)),
        ([x <= (a - 1) ** 2], (P, R, P)),
        ([x <= 0, x >= -((a - 1) ** 2)], (R, R, R)),
    ],
)
def test_a_region_acts_on_a_real_state_as_the_orthant_would(region, expected):
    assert directions(origin({x: x * (a - 1 - x)}, real=[x], region=region)) == expected


@pytest.mark.parametrize(("region", "expected"), [(x + y <= 1, (P, P, R)), (x + 3 * y <= 1, (R, R, R))])
def test_an_invading_branch_must_stay_in_the_region(region, expected):
    model = Model("SI", {x: 1 - x - a * x * y - y, y: y * (a * x - 1)}, region=[region])
    assert directions(model.equilibrium("E", x)) == expected


def test_a_branch_may_lie_in_an_invariant_wall():
    model = Model("SIS", {x: 1 - x - a * x * y + b * y, y: y * (a * x - 1 - b)}, region=[x + y <= 1])
    assert directions(model.equilibrium("E", x), 1 + b) == (P, P, R)


@pytest.mark.parametrize(("sign", "expected"), [(-1, (P, P, R)), (1, (R, R, R))])
def test_a_branch_that_touches_a_wall_is_judged_by_its_bend(sign, expected):
    rates = {x: 1 - x - a * x * y + sign * y**2, y: y * (a * x - 1)}
    assert directions(Model("SI", rates, region=[x + y <= 1]).equilibrium("E", x)) == expected


@pytest.mark.parametrize("order", [1, 2, 3, 4])
@pytest.mark.parametrize(("growth", "expected"), [(-1, (P, P, R)), (1, (R, R, R))])
def test_a_state_that_the_invader_feeds_must_stay_positive(order, growth, expected):
    rates = {x: x * (a - 1 - x), y: x**order / (1 + x**order) + y * (growth - y)}
    assert directions(origin(rates)) == expected


@pytest.mark.parametrize(("growth", "expected"), [(-1, (P, P, R)), (1, (R, R, R))])
def test_so_must_one_that_it_feeds_at_second_hand(growth, expected):
    assert directions(origin({x: x * (a - 1 - x), y: x**2 - y, z: x * y + growth * z})) == expected


@pytest.mark.parametrize(("weight", "expected"), [(0, (P, P, R)), (-2, (R, R, R))])
def test_a_feed_that_vanishes_at_the_threshold_is_judged_by_the_next_order(weight, expected):
    assert directions(origin({x: x * (a - 1 - x), y: (a - 1) * x + weight * x**2 - y})) == expected


def test_contact_of_too_high_an_order_is_left_open():
    assert directions(origin({x: x * (a - 1 - x), y: x**9 + y})) == (U, U, R)


def test_states_that_only_feed_each_other_stay_absent():
    assert directions(origin({x: x * (a - 1 - x), y: z + x * y, z: y - 3 * z})) == (P, P, R)


def test_two_moving_branches_cross_within_the_region():
    rates = {x: (x - a) * (2 * a - 1 - x)}
    assert directions(Model("two", rates, region=[x <= 2]).equilibrium("E", x)) == (P, P, P)
    assert directions(Model("two", rates, region=[x >= a]).equilibrium("E", x)) == (P, P, R)


@pytest.mark.parametrize(
    ("region", "expected"), [(x <= 2, P), (x <= 1, R), (x <= a, R), ((x - 1) ** 2 <= 2 * (a - 1), P)]
)
def test_both_branches_of_a_fold_must_be_feasible(region, expected):
    model = Model("fold", {x: a - 1 - (x - 1) ** 2}, region=[region])
    assert verdict(model.equilibrium("E", x).fold(a, 1)) == expected


@pytest.mark.parametrize(("growth", "expected"), [(-1, P), (1, R)])
def test_the_arms_of_a_pitchfork_must_be_feasible(growth, expected):
    rest = origin({x: x * (a - 1 - x**2), y: x**2 + growth * y}, real=[x, y], region=[y >= 0])
    assert verdict(rest.pitchfork(a, 1)) == expected


def test_half_a_pitchfork_is_left_open():
    assert verdict(origin({x: x * (a - 1 - x**2)}).pitchfork(a, 1)) == U


def test_a_listed_real_state_has_no_bifurcation_at_zero():
    model = Model("beam", {x: x * (a - 1 - x**2)}, real=[x])
    assert verdict(model.equilibrium("E", x).pitchfork(a, 1)) == R


@pytest.mark.parametrize("rate", ["Min(a - 1, 2*(a - 1))", "a - 1 + Abs(a - 1)/2"])
def test_a_corner_in_the_parameter_refutes_no_crossing(rate):
    assert verdict(origin({"x": f"x*({rate} - x)"}).transcritical(a, 1, "forward")) in (P, U)


def test_a_crossing_at_the_end_of_the_assumptions_is_left_open():
    assert directions(origin({x: x * (a - 1 - x)}, assume=[a <= 1])) == (U, U, R)


@pytest.mark.parametrize(("region", "expected"), [(x <= 1, P), (x >= 1, R), (x <= 2, R)])
def test_an_invariant_wall_can_hide_the_half_that_repels(region, expected):
    model = Model("flat", {x: (1 - x) ** 2}, region=[region])
    assert verdict(model.equilibrium("E", x).asymptotically_stable) == expected


def test_a_wall_that_solutions_cross_hides_nothing():
    assert (
        verdict(origin({x: -(x**2) - y**2, y: -y}, real=[x, y], region=[x >= 0]).asymptotically_stable) != P
    )
    assert verdict(origin({x: -(x**2) - y**2, y: -y}).asymptotically_stable) != P


def test_an_absent_state_that_drains_the_centre_hides_nothing():
    assert verdict(origin({x: -(x**2) - y, y: -y}).asymptotically_stable) != P


def test_an_unstable_eigenvalue_refutes_only_if_the_region_has_room():
    rates = {x: 1 - x - y, y: y * (2 * x - 1)}
    roomy, thin = (Model("SI", rates, region=[wall]).equilibrium("E", x) for wall in (x + y <= 1, y <= 0))
    assert (verdict(roomy.asymptotically_stable), verdict(thin.asymptotically_stable)) == (R, U)


def test_the_parameter_may_be_fixed_elsewhere_in_the_claim():
    assert verdict(HEALTHY.transcritical(a, 1, "forward") & (a > b), at={a: 2, b: 1}) == P


def test_a_half_that_repels_outside_the_state_space_shows_no_instability():
    model = Model("flat", {x: b * (1 - x) ** 2}, region=[x <= 1])
    assert verdict(~model.equilibrium("E", x).asymptotically_stable) == R
