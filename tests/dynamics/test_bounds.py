import numpy as np
import pytest
import sympy
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from symstab import Model
from symstab.dynamics.boundedness.comparison import bounds
from symstab.dynamics.phase_region import PhaseRegion
from symstab.kernel.hypotheses import Rejected
from symstab.system.values import field_of

BOUNDED = [
    {"S": "L - b*S*I - m*S + d*R", "I": "b*S*I - (g + m)*I", "R": "g*I - (m + d)*R"},
    {"x": "r*x*(1 - x/K) - a*x*y/(b + x)", "y": "e*a*x*y/(b + x) - d*y"},
    {"x": "x*(r - k*x - a*y)", "y": "y*(b*x - d - c*z)", "z": "z*(e*y - f)"},
    {"x": "l - d*x - b*x*v", "y": "b*x*v - a*y", "v": "k*y - u*v"},
    {"x": "r*x*(1 - x/K)*(x/A - 1)"},
    {"x": "x*(r - k*x - a*y)", "y": "y*(s - c*y/x)"},
    {"x": "a*y*(1 - x) - r*x", "y": "c*x*(1 - y) - m*y"},
    {"J": "b*A - (m + d)*J", "A": "m*J - c*A^2 - e*A"},
]


@pytest.mark.parametrize("equations", BOUNDED, ids=lambda equations: "".join(equations))
def test_simulated_solutions_end_in_the_absorbing_region(equations):
    model = Model("test", equations)
    found = bounds(PhaseRegion.whole_of(field_of(model)))
    rates = sympy.lambdify([model.states, model.parameters], list(model.equations.values()))
    assert found.absorbing

    @settings(max_examples=4, derandomize=True, deadline=None, database=None, phases=[Phase.generate])
    @given(st.lists(st.floats(0.4, 1.6), min_size=12, max_size=12))
    def holds(numbers):
        values = numbers[: len(model.parameters)]
        start = np.full(len(model.states), 5 * numbers[-1])
        run = solve_ivp(lambda _, u: rates(np.exp(u), values) / np.exp(u), (0, 60), np.log(start), "LSODA")
        end = np.exp(run.y[:, -1])
        known = dict(zip([*model.states, *model.parameters], [*end, *values], strict=True))
        for bound, definition in zip(found.region[::2], found.region[1::2], strict=True):
            known[definition.lhs] = definition.rhs.subs(known)
            assert bound.lhs.subs(known) <= 1.001 * known[definition.lhs] + 1e-3

    holds()


def test_an_epidemic_has_the_textbook_bound(space):
    total, level = bounds(space(BOUNDED[0])).region
    assert (str(total.lhs), str(level.rhs)) == ("I + R + S", "L/m")


def test_a_conserved_total_bounds_but_does_not_absorb(space):
    assert not bounds(space({"S": "-b*S*I", "I": "b*S*I - g*I", "R": "g*I"})).absorbing


@pytest.mark.parametrize(
    "equations",
    [
        {"x": "s*(y - x)", "y": "x*(r - z) - y", "z": "x*y - b*z"},
        {"x": "x - x^3/3 - y + i", "y": "e*(x + a - b*y)"},
        {"x": "m*x - y - x*(x^2 + y^2)", "y": "x + m*y - y*(x^2 + y^2)"},
    ],
)
def test_a_sum_of_squares_absorbs_states_of_either_sign(space, equations):
    assert bounds(space(equations, real=list(equations))).absorbing


@pytest.mark.parametrize(
    ("equations", "real"),
    [
        ({"x": "x*(a - b*y)", "y": "y*(c*x - d)"}, ()),
        ({"x": "x*(1 - x + a*y)", "y": "y*(1 - y + b*x)"}, ()),
        ({"J": "b*A - (m + d)*J", "A": "m*J - e*A"}, ()),
        ({"x": "1 - x/(1 + x)"}, ()),
        ({"x": "x - x^2"}, ["x"]),
        ({"x": "y", "y": "x^3 - x - y"}, ["x", "y"]),
    ],
)
def test_no_bound_is_shown_where_some_solution_is_unbounded(space, equations, real):
    with pytest.raises(Rejected):
        bounds(space(equations, real=real))


def test_a_constant_of_the_claim_is_not_taken_for_a_bound(space):
    with pytest.raises(Rejected):
        bounds(space({"x": "1 - x", "y": "y*(a*x - d)"}, "a*M_1 < d"))
