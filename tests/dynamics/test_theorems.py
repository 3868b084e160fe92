"""Each route to a statement on whole solutions, and a near miss that it must refuse."""

import pytest

from symstab.algebra.formula import TRUE, nonnegative, positive
from symstab.algebra.term import function, variable
from symstab.dynamics import refutations, theorems
from symstab.kernel.hypotheses import Rejected

SIR = {"S": "L - b*S*I - m*S", "I": "b*S*I - (g + m)*I", "R": "g*I - m*R"}
SEIR = {"S": "L - b*S*I - m*S", "E": "b*S*I - (s + m)*E", "I": "s*E - (g + m)*I", "R": "g*I - m*R"}
SIRS = {"S": "L - b*S*I - m*S + d*R", "I": "b*S*I - (g + m + a)*I", "R": "g*I - (m + d)*R"}
STANDARD = {"S": "1 - b*S*I/(S + I + R) - S", "I": "b*S*I/(S + I + R) - (g + 1)*I", "R": "g*I - R"}
BACKWARD = {"S": "L - b*S*I - S + c*I/(1 + a*I)", "I": "b*S*I - I - c*I/(1 + a*I)"}
COMPETITION = {"x": "r*x*(1 - x - a*y)", "y": "s*y*(1 - y - b*x)"}
PREDATION = {"x": "x*(1 - x/K) - x*y/(1 + x)", "y": "e*x*y/(1 + x) - d*y"}
CONSERVATIVE = {"x": "x*(a - b*y)", "y": "y*(c*x - d)"}
ALLEE = {"x": "x*(1 - x)*(x - A)"}
MAY_LEONARD = {"x": "x*(1 - x - a*y - b*z)", "y": "y*(1 - b*x - y - a*z)", "z": "z*(1 - a*x - b*y - z)"}
STAGES = {
    "S": "S*(1 - S - I) - S/2 - S*A/(1 + S + I)",
    "I": "S/2 - I/5 - I*A/(1 + S + I)",
    "J": "k*(S + I)/(1 + S + I)*A - J",
    "A": "J - A",
}
x, y = variable("x"), variable("y")


@pytest.mark.parametrize(
    ("equations", "support", "given", "method"),
    [
        (SIR, "S", ["b*L <= m*(g + m)"], "Lyapunov-LaSalle"),
        (SIR, "S I R", [], "Lyapunov-LaSalle"),
        (SEIR, "S", ["b*L*s <= m*(s + m)*(g + m)"], "Lyapunov-LaSalle"),
        (SEIR, "S E I R", [], "Lyapunov-LaSalle"),
        (SIRS, "S I R", [], "Lyapunov-LaSalle"),
        (SIRS, "S", ["b*L < m*(g + m + a)"], "comparison"),
        (STANDARD, "S I R", [], "Poincaré-Bendixson"),
        (COMPETITION, "x y", ["a < 1", "b < 1"], "Lyapunov-LaSalle"),
        (COMPETITION, "x", ["a < 1", "b > 1"], "time averages"),
        (PREDATION, "x y", ["K < 1 + 2*x_s"], "Bendixson-Dulac"),
        (STAGES, "S I", ["k <= 3"], "time averages"),
        ({"x": "x*(r - k*x - a*y)", "y": "y*(s - c*y/x)"}, "x y", [], "Lyapunov-LaSalle"),
        ({"x": "r*x*log(K/x)"}, "x", [], "phase line"),
    ],
)
def test_classic_equilibria_are_globally_stable_with_no_hint(steady, equations, support, given, method):
    assert method in theorems.globally_stable(*steady(equations, support, *given)).argument.methods


@pytest.mark.parametrize(
    ("equations", "support", "given"),
    [
        (SIR, "S", ["b*L < 1.001*m*(g + m)"]),
        (SEIR, "S", ["b*L*s < 1.001*m*(s + m)*(g + m)"]),
        (CONSERVATIVE, "x y", []),
        (BACKWARD, "S", ["b*L < 1 + c"]),
        (ALLEE, "x", ["x_s > A", "A < 1"]),
        (ALLEE, "", ["A < 1"]),
        ({"x": "x*(1 - x)^2"}, "x", []),
        (COMPETITION, "x", ["b > 1"]),
        (COMPETITION, "x y", []),
        (PREDATION, "x y", ["K < 1.001 + 2*x_s"]),
        (STAGES, "S I", ["k < 3.001"]),
        ({"x": "x*(1 - x) - 3*x*y/(x + y)", "y": "x*y/(x + y) - 2*y"}, "x", []),
        ({"x": "1 - x", "y": "y*(y - 2)*(x + 1)"}, "x", []),
    ],
)
def test_global_stability_is_not_shown_in_a_near_miss(steady, equations, support, given):
    with pytest.raises(Rejected):
        theorems.globally_stable(*steady(equations, support, *given))


def test_a_given_function_must_have_bounded_level_sets(steady):
    """Hahn's example: V falls everywhere, and some solutions still run away."""
    hahn = {"x": "2*y - 6*x/(1 + x^2)^2", "y": "-2*(x + y)/(1 + x^2)^2"}
    with pytest.raises(Rejected, match="infinity"):
        theorems.by_function(*_with(steady(hahn, "", real=["x", "y"]), x**2 / (1 + x**2) + y**2))


def test_lasalle_needs_damping(steady):
    energy = x**2 / 2 + x**4 / 4 + y**2 / 2
    damped, free = (steady({"x": "y", "y": f"-x - x^3 - {c}*y"}, "", real=["x", "y"]) for c in "c0")
    assert "Lyapunov-LaSalle" in theorems.by_function(*_with(damped, energy)).methods
    with pytest.raises(Rejected):
        theorems.by_function(*_with(free, energy))


def _with(problem, lyapunov):
    phase, target = problem
    return phase, lyapunov, target


def test_the_upper_state_attracts_above_an_allee_threshold_but_not_from_it(steady):
    phase, target = steady(ALLEE, "x", "x_s > A", "A < 1")
    assert theorems.attracts(phase, target, positive(x - variable("A"))).steps
    for region in (nonnegative(x - variable("A")), positive(2 * x - variable("A")), TRUE):
        with pytest.raises(Rejected):
            theorems.attracts(phase, target, region)


@pytest.mark.parametrize(
    ("equations", "given", "method"),
    [
        (SEIR, ["b*L*s > m*(s + m)*(g + m)"], "invasion rates"),
        (PREDATION, ["e*K > d*(1 + K)"], "average Lyapunov function"),
        (MAY_LEONARD, ["a + b < 2"], "average Lyapunov function"),
        (
            {"x": "x*(1 - x) - a*x*y/(x + y)", "y": "2*x*y/(x + y) - y"},
            ["a < 1"],
            "average Lyapunov function",
        ),
    ],
)
def test_invaders_persist(space, equations, given, method):
    assert method in theorems.persistent(space(equations, *given)).methods


@pytest.mark.parametrize(
    ("equations", "given"),
    [
        (SEIR, ["b*L*s >= m*(s + m)*(g + m)"]),
        (MAY_LEONARD, ["a < 1", "a + b > 2"]),
        (COMPETITION, ["a < 1"]),
        (CONSERVATIVE, []),
        ({"x": "x*(1 - x) - 3*x*y/(x + y)", "y": "2*x*y/(x + y) - y"}, []),
        ({"u": "u*(1 - u) + v", "v": "-v", "w": "u - w"}, []),
    ],
)
def test_persistence_is_not_shown_in_a_near_miss(space, equations, given):
    with pytest.raises(Rejected):
        theorems.persistent(space(equations, *given))


def test_the_heteroclinic_cycle_of_may_and_leonard_attracts_on_one_side_only(space):
    assert (
        "attracting boundary" in refutations.not_persistent(space(MAY_LEONARD, "a < 1", "a + b > 2")).methods
    )
    with pytest.raises(Rejected):
        refutations.not_persistent(space(MAY_LEONARD, "a < 1", "b > 1"))


def test_enrichment_decides_between_a_cycle_and_none(space):
    poor, rich = (space(PREDATION, "e > d", f"(K - 1)*(e - d) {side} 2*d") for side in "<>")
    assert "Bendixson-Dulac" in theorems.no_cycles(poor).methods
    assert "Poincaré-Bendixson" in theorems.oscillates(rich).methods
    with pytest.raises(Rejected):
        theorems.no_cycles(rich)
    with pytest.raises(Rejected):
        theorems.oscillates(poor)


def test_a_divergence_that_is_identically_zero_excludes_no_cycle(space):
    with pytest.raises(Rejected):
        theorems.by_multiplier(space(CONSERVATIVE), 1 / (x * y))
    with pytest.raises(Rejected):
        theorems.no_cycles(space(CONSERVATIVE))


def test_a_multiplier_must_be_smooth_inside_the_cycle(space):
    phase = space({"x": "x - y - x*(x^2 + y^2)", "y": "x + y - y*(x^2 + y^2)"}, real=["x", "y"])
    with pytest.raises(Rejected, match="smooth"):
        theorems.by_multiplier(phase, 1 / (x**2 + y**2))


def test_a_multiplier_may_have_a_parameter_for_an_exponent(space):
    multiplier = function("exp", variable("k") * function("log", y)) / x
    phase = space({"x": "1 - x", "y": "-y"})
    assert theorems.by_multiplier(phase, multiplier).methods == ("Bendixson-Dulac",)


def test_a_first_integral_is_found_only_without_self_limitation(steady):
    assert refutations.not_attracting(*steady(CONSERVATIVE, "x y")).methods == ("first integral",)
    with pytest.raises(Rejected):
        refutations.not_attracting(*steady(CONSERVATIVE | {"x": "x*(a - b*y - x/1000)"}, "x y"))


def test_mutualists_grow_without_bound_only_if_they_help_enough(space):
    mutualism = {"x": "x*(1 - x + a*y)", "y": "y*(1 - y + b*x)"}
    assert refutations.unbounded(space(mutualism, "a*b > 1")).steps
    with pytest.raises(Rejected):
        refutations.unbounded(space(mutualism, "a*b > 0.99"))
