import pytest

from symstab import Claim, Model, check, load
from symstab.checking.methods import findings

BRUSSELATOR = {"x": "a - (b + 1)*x + x^2*y", "y": "b*x - x^2*y"}


def decided(equations, parameter, value, direction=None, *, real="", assume=(), region=(), **values):
    model = Model("test", equations, real=real, assume=assume, region=region)
    support = [x for x in equations if x not in model.real]
    statement = model.equilibrium("E", *support).hopf(parameter, value, direction)
    *_, last = findings(Claim("c", statement, at=values))
    return last


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [
        ("5.0", "proved"),
        (5, "proved"),
        ("5.1", "proved"),
        ("4.9", "proved"),
        ("5.11", "refuted"),
        ("4.8", "refuted"),
    ],
)
def test_a_printed_value_may_be_off_by_one_unit_and_no_more(printed, verdict):
    assert decided(BRUSSELATOR, "b", printed, a=2).verdict == verdict


@pytest.mark.parametrize(
    ("growth", "name"),
    [
        ("x^2 + y^2", "a subcritical Hopf point"),
        ("-x^2 - y^2", "a supercritical Hopf point"),
        ("0", "a Hopf point"),
        ("exp(x^2 + y^2) - 1", "a subcritical Hopf point"),
    ],
)
def test_a_correction_gives_the_hopf_point_the_direction_of_its_normal_form(growth, name):
    equations = {"x": f"(m - 1 + {growth})*x - y", "y": f"(m - 1 + {growth})*y + x"}
    finding = decided(equations, "m", "2.00", real="x y")
    assert finding.verdict == "refuted" and f"E has {name} at m = 1," in str(finding.correction)


def test_the_printed_hopf_points_of_naji_and_aljaf():
    claims = [claim for claim in load("naji_aljaf_2011").claims if claim.id.endswith("-hopf")]
    first, second = check(claims, jobs=1)
    assert (first.verdict, second.verdict) == ("proved", "refuted")
    assert first.checked and second.checked
    assert "supercritical Hopf point at w8 = 0.34155" in str(second.finding.correction)


@pytest.mark.parametrize(
    "equations",
    [
        {"x": "(m - 1)*x + y", "y": "x"},
        {"x": "(m - 1)*x - x^3", "y": "-y"},
        {"x": "m*y", "y": "-x"},
        {"x": "(m - 1)*x + y + z", "y": "x", "z": "-2*z + (m - 1)*x"},
    ],
    ids=["neutral saddle", "pitchfork", "centre", "neutral saddle in space"],
)
def test_what_only_looks_like_a_hopf_point_is_refuted(equations):
    assert decided(equations, "m", "1.0", real=" ".join(equations)).verdict == "refuted"


def test_a_hopf_point_of_a_branch_outside_the_state_space_does_not_count():
    shifted = {"x": "(m - 1)*(x + 1) - (y - 1)", "y": "x + 1"}
    assert decided(shifted, "m", "1.0").verdict == "refuted"
    assert decided(shifted, "m", "1.0", real="x y").verdict == "proved"


@pytest.mark.parametrize(("trace", "verdict"), [("(m - 1)^2", "refuted"), ("(m - 1)^3", "undecided")])
def test_a_pair_at_zero_speed_does_not_cross_if_it_turns_back(trace, verdict):
    assert decided({"x": f"{trace}*x - y", "y": "x"}, "m", "1.0", real="x y").verdict == verdict


def test_a_crossing_that_a_permanent_centre_hides_from_elimination_is_not_refuted():
    coupled = {"x": "y", "y": "z", "z": "w", "w": "(m - 1)*(w + y) - 5*z - 4*x"}
    assert decided(coupled, "m", "1.0", real="x y z w").verdict != "refuted"


def test_without_rational_equations_a_hopf_point_rests_on_interval_arithmetic():
    ivlev = {"x": "x*(1 - x/K) - y*(1 - exp(-x))", "y": "y*(1/2 - exp(-x))"}
    right, wrong = (decided(ivlev, "K", printed) for printed in ("2.95", "2.50"))
    assert (right.verdict, right.rests_on) == ("proved", ("interval arithmetic",))
    assert wrong.verdict == "refuted" and "K = 2.95" in str(wrong.correction)


def test_a_printed_value_is_claimed_for_all_values_of_the_free_parameters():
    assert decided(BRUSSELATOR, "b", "2.0").verdict == "refuted"
    assert decided({"x": "(m - 1)*x - c*y", "y": "x"}, "m", "1.0", real="x y").verdict == "proved"


@pytest.mark.parametrize(("assumed", "verdict"), [("b < 5", "refuted"), ("b <= 5", "undecided")])
def test_a_hopf_point_needs_admissible_values_on_both_sides(assumed, verdict):
    assert decided(BRUSSELATOR, "b", "4.9", assume=[assumed], a=2).verdict == verdict


def focus(growth, x="x", y="y"):
    """Return a plane field with the eigenvalues growth ± i, and l₁ < 0, where x and y vanish."""
    damped = f"({growth} - {x}^2 - {y}^2)"
    return {"x": f"{damped}*{x} - {y}", "y": f"{x} + {damped}*{y}"}


@pytest.mark.parametrize("direction", [None, "supercritical"])
@pytest.mark.parametrize(
    ("growth", "verdict"),
    [
        ("Min(m - c, 3*(m - c))", "proved"),
        ("2*(c - m) + Abs(m - c)", "proved"),
        ("Max(m, 2*c) + m - 3*c", "proved"),
        ("Abs(m - c)", "refuted"),
        ("Min(m - c, 2*(c - m))", "refuted"),
        ("Max(m - c, 0)", "undecided"),
    ],
)
def test_at_a_corner_in_the_parameter_the_two_slopes_decide(growth, verdict, direction):
    assert decided(focus(growth), "m", "c", direction, real="x y").verdict == verdict


def test_a_pair_that_crosses_at_infinite_speed_is_not_refuted():
    steep = focus("sqrt(Abs(m - c) + m - c) - sqrt(Abs(m - c) - m + c)")
    assert decided(steep, "m", 1, real="x y", c=1).verdict in ("proved", "undecided")


@pytest.mark.parametrize(
    ("region", "verdict"),
    [("x <= 2", "proved"), ("x <= 1", "refuted"), ("x + m <= 2", "refuted"), ("x <= m^2 - m + 1", "proved")],
)
def test_a_branch_that_leaves_the_region_at_the_point_has_no_crossing(region, verdict):
    moving = {"x": "(m - 1)*(x - m) - (y - 1)", "y": "x - m"}
    assert decided(moving, "m", 1, region=[region]).verdict == verdict


def test_a_direction_needs_the_cycles_to_lie_in_the_state_space():
    rates = focus("m - 1")
    assert decided(rates, "m", 1, "supercritical", real="x y", region=["x >= 0"]).verdict == "undecided"
    rates |= {"z": "1 - z"}
    assert decided(rates, "m", 1, "supercritical", real="x y", region=["z <= 1"]).verdict == "proved"


def test_a_real_pair_that_adds_up_to_zero_does_not_refute_a_direction():
    # At m = 1 the eigenvalues are ±i and ±2, in one block.
    chain = {"x": "y", "y": "z", "z": "w", "w": "4*x + 3*z + (m - 1)*w - y^3"}
    found = {decided(chain, "m", 1, way, real="x y z w").verdict for way in ("supercritical", "subcritical")}
    assert found != {"refuted"}


def test_a_denominator_that_can_vanish_elsewhere_is_no_obstacle():
    rates = {"x": "((m - 1)*x - y)/(1 + x - y)", "y": "x"}
    assert [decided(rates, "m", value, real="x y").verdict for value in ("1.0", "2.0")] == [
        "proved",
        "refuted",
    ]


def test_a_hopf_value_of_a_hill_coefficient_is_proved():
    assert decided({"x": "10/(1 + z^n) - x", "y": "x - y", "z": "y - z"}, "n", "9.131").verdict == "proved"


def test_on_a_face_that_the_branch_leaves_only_the_eigenvalues_tell():
    model = Model("fed", {"x": "(m - 1)*x - y", "y": "x", "z": "(m - 1)^2 + x^2 - z"}, real="x y")
    claims = [Claim(value, model.equilibrium("O").hopf("m", value)) for value in ("1.0", "2.0")]
    assert [list(findings(claim))[-1].verdict for claim in claims] == ["undecided", "refuted"]


def test_a_crossing_is_not_refuted_where_a_root_has_a_corner():
    kinked = focus("3*(m - 1) + sqrt(m^2 - 2*m + 1)")
    assert decided(kinked, "m", 1, real="x y").verdict in ("proved", "undecided")
