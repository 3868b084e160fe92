import pytest
from flint import fmpq

from symstab.algebra.formula import all_of, nonnegative, positive, smooth
from symstab.algebra.point import Point
from symstab.algebra.term import function, total, variable
from symstab.dynamics.boundedness.invariance import trap
from symstab.kernel.flows.invariance import state_space
from symstab.kernel.hypotheses import Rejected

x, y, K = map(variable, "xyK")
CIRCLE = {"x": "x - y - x*(x^2 + y^2)", "y": "x + y - y*(x^2 + y^2)"}


@pytest.mark.parametrize(
    ("equations", "poles"),
    [
        ({"S": "L - b*S*I - m*S", "I": "b*S*I - g*I"}, ()),
        ({"x": "x*(1 - x) - a*x*y/(x + y)", "y": "x*y/(x + y) - d*y"}, ()),
        ({"x": "x*(1 - x - y)", "y": "y*(1 - y/x)"}, ("x",)),
        ({"x": "a/(1 + y^n) - x", "y": "b/(1 + x^n) - y"}, ("x", "y")),
    ],
)
def test_a_field_that_never_points_outwards_keeps_the_state_space(space, equations, poles):
    assert sorted(state_space(space(equations)).poles) == list(poles)


@pytest.mark.parametrize(
    "equations",
    [
        {"x": "r*x*(1 - x) - h"},
        {"x": "x*(1 - x)", "y": "x*(1 - x) - y"},
        {"x": "-sqrt(Abs(x))"},  # zero on the face, but solutions are not unique there
        {"x": "-y/x", "y": "-y"},
        {"x": "x/(1 - x)"},
    ],
)
def test_invariance_is_not_shown_with_an_outflow_or_without_a_lipschitz_field(space, equations):
    with pytest.raises(Rejected):
        state_space(space(equations))


def test_a_polyhedron_may_be_grazed_but_not_crossed(space):
    phase = space({"x": "x*(1 - x/K) - x*y", "y": "y*(x - 1)"})
    assert trap(phase, nonnegative(K - x)).methods == ("Nagumo",)
    with pytest.raises(Rejected, match="outwards"):
        trap(phase, nonnegative(K / 2 - x))


def test_a_region_can_trap_although_the_state_space_does_not(space):
    phase = space({"x": "y*(1 - y) - x", "y": "-y"})
    assert trap(phase, nonnegative(1 - y)).methods == ("Nagumo",)
    with pytest.raises(Rejected):
        trap(phase, nonnegative(2 - y))


def test_an_annulus_traps_only_if_it_holds_the_limit_cycle(space):
    phase, radius = space(CIRCLE, real=["x", "y"]), x**2 + y**2
    assert trap(phase, all_of([positive(4 - radius), positive(4 * radius - 1)])).steps
    with pytest.raises(Rejected):
        trap(phase, all_of([positive(4 - radius), positive(radius - 2)]))


def test_a_wall_without_a_normal_is_not_taken_for_tangent(space):
    with pytest.raises(Rejected):
        trap(space({"x": "1 + x^2"}, real=["x"]), nonnegative(-(x**3)))


@pytest.mark.parametrize("last", [0, 5, 11])
def test_a_goal_that_fails_on_one_edge_of_twelve_states_is_not_shown(space, last):
    states = [variable(f"x{k}") for k in range(12)]
    phase, whole = space({state.value: "1" for state in states}), total(states)
    others = total(state for state in states if state is not states[last])
    assert phase.shows(nonnegative(others * whole**2 / (whole + others)), positive(whole))
    assert not phase.shows(positive(others * whole**2 / (whole + others)), positive(whole))


def test_the_fractional_part_is_not_smooth_at_a_whole_number():
    need = smooth([function("frac", variable("x"))], ["x"], corners=True)
    assert Point({"x": fmpq(1, 2)}).holds(need) and not Point({"x": fmpq(1)}).holds(need)
