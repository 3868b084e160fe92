"""Counts, kinds of eigenvalues, bifurcations and limits: each with a true and a false example."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Eq, Max, Rational, symbols

from symstab import Claim, Model, SpecError, about, check, derive, simulate, sweep
from symstab.checking.methods import findings

x, y, z, a, b, c, h = symbols("x y z a b c h")


def verdict(statement, **options):
    *_, last = findings(Claim("c", statement, **options))
    assert last.checked or last.verdict not in ("proved", "refuted", "vacuous"), last.rests_on
    return last.verdict


def line(rate):
    return Model("line", {x: rate}, real=[x]).equilibrium("E")


def plane(first, second):
    return Model("plane", {x: first, y: second}, real=[x, y]).equilibrium("E")


@settings(max_examples=12, derandomize=True, deadline=None)
@given(st.lists(st.integers(-2, 2), min_size=9, max_size=9))
def test_the_kinds_of_a_linear_system_are_those_of_its_eigenvalues(entries):
    matrix = np.array(entries).reshape(3, 3)
    roots = np.linalg.eigvals(matrix)
    if abs(np.linalg.det(matrix)) < 0.5 or min(abs(roots - np.roll(roots, 1))) < 1e-3:
        return
    rates = {
        u: sum(int(k) * v for k, v in zip(row, (x, y, z), strict=True))
        for u, row in zip((x, y, z), matrix, strict=True)
    }
    origin = Model("linear", rates, real=[x, y, z]).equilibrium("O")
    one_sign, turns = all(roots.real > 1e-9) or all(roots.real < -1e-9), any(abs(roots.imag) > 1e-9)
    expected = {
        "hyperbolic": all(abs(roots.real) > 1e-9),
        "source": all(roots.real > 1e-9),
        "node": one_sign and not turns,
        "focus": one_sign and turns,
    }
    assert {kind: verdict(getattr(origin, kind)) == "proved" for kind in expected} == expected


NORMAL_FORMS = {
    "fold": a - 1 - x**2,
    "transcritical": (a - 1) * x - x**2,
    "pitchfork": (a - 1) * x - x**3,
    "a cusp": a - 1 - x**3,
    "a point that only appears": (a - 1) ** 2 + x**2,
    "branches that touch": (a - 1) ** 2 * x - x**2,
}


@pytest.mark.parametrize("form", NORMAL_FORMS)
@pytest.mark.parametrize("kind", ["fold", "transcritical", "pitchfork"])
def test_a_normal_form_has_its_own_bifurcation_and_no_other(form, kind):
    statement = getattr(line(NORMAL_FORMS[form]), kind)(a, 1)
    assert verdict(statement) == ("proved" if form == kind else "refuted")


def test_a_second_eigenvalue_on_the_axis_spoils_a_fold():
    assert verdict(plane(a - 1 - x**2, -y).fold(a, 1)) == "proved"
    assert verdict(plane(a - 1 - x**2, -(y**3)).fold(a, 1)) == "refuted"


def test_the_direction_of_an_invasion_changes_where_the_square_term_does():
    empty = Model("Allee", {x: x * (a - 1 + (b - c) * x - x**2)}).equilibrium("O")
    assert verdict(empty.transcritical(a, 1, "forward"), iff=[b < c]) == "proved"
    assert verdict(empty.transcritical(a, 1, "backward"), given=[b >= c]) == "refuted"


@pytest.mark.parametrize(("sign", "direction"), [(-1, "supercritical"), (1, "subcritical"), (0, None)])
def test_the_direction_of_a_hopf_point_is_that_of_its_normal_form(sign, direction):
    growth = a - b + sign * (x**2 + y**2)
    origin = plane(growth * x - c * y, c * x + growth * y)
    assert verdict(origin.hopf(a, b)) == "proved"
    for kind in ("supercritical", "subcritical"):
        assert verdict(origin.hopf(a, b, kind)) == ("proved" if kind == direction else "refuted")


def test_a_pair_that_only_touches_the_axis_is_no_hopf_point():
    assert verdict(plane((a - b) ** 2 * x - y, x).hopf(a, b)) == "refuted"


def test_a_bifurcation_at_a_value_that_is_not_admissible_is_false():
    fold = line(a - b + c - x**2).fold(a, b - c)
    assert (verdict(fold), verdict(fold, given=[b > c])) == ("refuted", "proved")


def test_a_refuted_bifurcation_gives_the_true_threshold():
    (found,) = check([Claim("c", line(a - 2 * b - x**2).fold(a, b))])
    assert found.verdict == "refuted" and "a fold at a = 2" in found.detail


@pytest.mark.parametrize(
    ("rate", "is_real", "expected"),
    [
        (-(x**2), False, "proved"),
        (-(x**2), True, "refuted"),
        (-(x**3), True, "proved"),
        (x**3, False, "refuted"),
    ],
)
def test_a_zero_eigenvalue_is_decided_within_the_state_space(rate, is_real, expected):
    origin = Model("flat", {x: rate, y: x**2 - y}, real=[x, y] * is_real).equilibrium("O")
    assert verdict(origin.asymptotically_stable) == expected


def test_a_count_holds_at_the_special_values_too():
    steady = Model("harvest", {x: x * (1 - x) - h}).equilibrium("E", x)
    assert verdict(Eq(steady.count, 2), given=[4 * h <= 1]) == "refuted"
    assert verdict(Eq(steady.count, 1), iff=[Eq(4 * h, 1)]) == "proved"
    assert verdict(steady.count <= 2) == "proved"


def test_a_continuum_has_more_than_any_number():
    assert verdict(Model("still", {x: x * y, y: -y}).equilibrium("E", x).count <= 5) == "refuted"


def test_some_is_proved_by_a_witness_and_refuted_by_a_proof():
    steady = Model("harvest", {x: x * (1 - x) - h}).equilibrium("E", x)
    assert verdict(steady.stable, some=True) == "proved"
    assert verdict(steady.stable, given=[2 * steady[x] < 1], some=True) == "refuted"


def test_about_allows_one_unit_of_the_last_digit():
    steady = Model("root", {x: a - x**2}).equilibrium("E", x)
    found = [verdict(about(steady[x], text), at={a: 2}) for text in ("1.41", "1.42", "1.43")]
    assert found == ["proved", "proved", "refuted"]


def test_the_derivative_of_a_maximum_is_that_of_the_larger_part():
    model = Model("two", {x: a * x - b * x**2})
    assert verdict(Max(a, 2 * b).diff(a) > 0, given=[a > 2 * b], model=model) == "proved"
    assert verdict(Max(a, 2 * b).diff(a) > 0, given=[a < 2 * b], model=model) == "refuted"


def test_a_limit_is_sharp():
    model = Model("logistic", {x: x * (a - x)})
    assert [verdict(model.ultimately(bound)) for bound in (x <= a, x >= a, 2 * x <= a)] == [
        "proved",
        "proved",
        "refuted",
    ]


def test_a_face_on_which_the_total_stays_zero_is_not_left_out():
    model = Model("escape", {x: x * (1 - x), y: y * (1 - x * y / (1 + x))})
    assert verdict(model.bounded) != "proved"


def test_a_parameter_may_be_zero_in_at():
    model = Model("harvest", {x: x * (a - x) - h}, values={a: 1, h: Rational(1, 8)})
    assert [point.name for point in derive(model, at={h: 0}).equilibria] == ["E_0", "E_1"]
    assert [point.kind for point in sweep(model, a, at={h: 0}).points] == []
    assert simulate(model, {x: 0.01}, until=50, at={h: 0}).trajectories[0]["x"][-1] == pytest.approx(1)
    with pytest.raises(SpecError, match="not positive"):
        derive(model, at={h: -1})


def test_a_fold_at_a_square_root_is_proved_once_the_hypotheses_are_freed():
    cure = "c*I/(1 + alpha*I)"
    rates = {"S": f"L - beta*S*I - mu*S + gamma*I + {cure}", "I": f"beta*S*I - (mu + gamma)*I - {cure}"}
    endemic = Model("treatment", rates).equilibrium("E", "S", "I")
    fold = endemic.fold("L", "mu*(2*sqrt(c/(alpha*beta)) - 1/alpha + (mu + gamma)/beta)")
    claims = [Claim("far", fold, given=["c*alpha > beta"]), Claim("near", fold, given=["2*c*alpha > beta"])]
    right, wrong = check(claims, timeout=60, jobs=1)
    assert right.verdict == "proved" != wrong.verdict
