"""Each strategy proves a true statement, and does not prove its nearest false neighbour."""

import threading

import pytest
import sympy
from flint import fmpq
from sympy import Abs, Eq, Max, Min, Ne, Or, Rational, exp, log, sin, sqrt

from symstab.algebra import signs
from symstab.algebra.symbolic import to_formula, to_term
from symstab.prove import Effort, Problem, find, prove, sign_under
from symstab.prove.strategies import nlsat
from symstab.prove.trees import walk

a, b, c, d, x, y, z = sympy.symbols("a b c d x y z")
TINY = Rational(1, 10**9)
CUBE = (a + b + c + d + x + y + z) ** 9


def problem(hypotheses, goal, real=""):
    return Problem(to_formula(sympy.And(*hypotheses)), to_formula(goal), frozenset(real.split()))


def rules(proof):
    return {type(rule).__name__.lower().removeprefix("by") for rule in walk(proof.tree)}


# rule, effort, hypotheses, a goal that follows, one that does not, variables of any sign
CASES = {
    "form": ("closed", Effort.QUICK, [], a * b + x**2 > 0, a * b + x > 0, "x"),
    "factors": ("expand", Effort.QUICK, [], x**2 + y**2 >= 2 * x * y, x**2 + y**2 > 2 * x * y, ""),
    "identity": (
        "expand",
        Effort.QUICK,
        [],
        Eq(1 / x - 1 / (x + 1), 1 / (x**2 + x)),
        Eq(1 / x - 1 / (x + 1), 1 / x**2),
        "",
    ),
    "equation": ("shift", Effort.QUICK, [Eq(a * x / (b + x), d)], a > d, a > d + b, ""),
    "vanishing pivot": (
        "split",
        Effort.QUICK,
        [Eq(a * x, b * y)],
        a * x * b * y >= 0,
        a * x * b * y > 0,
        "a b x y",
    ),
    "slack": (
        "squeeze",
        Effort.QUICK,
        [x < 1, y < 1],
        x**2 * y**2 + x**3 < 2,
        x**2 * y**2 + x**3 < 2 - TINY,
        "",
    ),
    "square": (
        "sum",
        Effort.QUICK,
        [b**2 < 4 * a * c],
        a * x**2 + b * x + c > 0,
        a * x**2 + 2 * b * x + c > 0,
        "b x",
    ),
    "cases": ("cases", Effort.QUICK, [Or(x > 2, y > 2)], x + y > 2, x > 2, ""),
    "corners": (
        "cases",
        Effort.QUICK,
        [],
        Max(a, b) >= Min(a, c) + Abs(a - b) - b - a,
        Max(a, b) > Min(a, c),
        "",
    ),
    "root": ("shift", Effort.QUICK, [], 2 * sqrt(x * y) <= x + y, 2 * sqrt(x * y) < x + y, ""),
    "logarithm": (
        "cases",
        Effort.QUICK,
        [Ne(x, y)],
        x - y - y * log(x / y) > 0,
        x - y - 2 * y * log(x / y) > 0,
        "",
    ),
    "exponential": ("cases", Effort.QUICK, [], exp(x) >= 1 + x, exp(x) >= 1 + 2 * x, "x"),
    "sine": ("expand", Effort.QUICK, [a > 1], a + sin(x) > 0, a + 2 * sin(x) > 0, "x"),
    "multipliers": (
        "sum",
        Effort.NORMAL,
        [x**2 > y**3 + z**2, y**3 > z**5],
        x**2 > z**2 + z**5,
        x**2 > 2 * z**2 + z**5,
        "",
    ),
    "z3": (
        "z3",
        Effort.NORMAL,
        [],
        x**4 * y**2 + x**2 * y**4 + 1 >= 3 * x**2 * y**2,
        x**4 * y**2 + x**2 * y**4 + 1 > 3 * x**2 * y**2,
        "x y",
    ),
    "abstraction": (
        "abstract",
        Effort.NORMAL,
        [],
        (CUBE - a) ** 2 + b**2 >= 2 * b * (CUBE - a),
        (CUBE - a) ** 2 + b**2 >= 3 * b * (CUBE - a),
        "",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_strategy_proves_what_follows(name):
    rule, effort, hypotheses, true, _, real = CASES[name]
    proof = prove(problem(hypotheses, true, real), effort)
    assert proof is not None
    assert rule in rules(proof)
    assert proof.by_z3 == (rule == "z3")
    assert str(proof.reason)


@pytest.mark.parametrize("name", CASES)
def test_no_strategy_proves_what_does_not_follow(name):
    _, _, hypotheses, _, false, real = CASES[name]
    assert prove(problem(hypotheses, false, real), Effort.FULL) is None
    point = find(problem(hypotheses, false, real), Effort.FULL)
    values = {sympy.Symbol(name): sympy.Rational(str(value)) for name, value in point.values.items()}
    assert sympy.And(*hypotheses).xreplace(values) == sympy.true
    assert false.xreplace(values) == sympy.false


def test_variables_that_occur_only_as_a_sum_are_merged_without_losing_a_case():
    hypotheses = [(a + b) ** 2 > x**3 + y**2, x**3 > y**5]
    assert "squeeze" in rules(prove(problem(hypotheses, (a + b) ** 2 > y**2 + y**5)))
    assert prove(problem(hypotheses, a**2 > y**2 + y**5), Effort.FULL) is None


@pytest.mark.parametrize(
    ("hypotheses", "goal"),
    [
        ([a > b, a < b * (1 + TINY)], c > d),
        ([], (x - 7) ** 2 > TINY),
        ([x > 10**9 * y, y > 10**9 * z], x < a),
        ([a >= b], a > b),
        ([Eq(x**2 + y**2, 1)], x < y),
    ],
    ids=["narrow band", "narrow dip", "extreme ratios", "equality", "circle"],
)
def test_a_thin_failure_is_found(hypotheses, goal):
    question = problem(hypotheses, goal)
    assert find(question).holds(question.failure)


def test_a_counterexample_has_short_numbers():
    assert set(find(problem([a > b], a**2 > b**2 + c)).values.values()) <= {fmpq(1), fmpq(2), fmpq(1, 2)}


def test_a_point_where_the_goal_is_undefined_is_no_counterexample():
    assert prove(problem([], 1 / (x - 1) ** 2 > 0))
    assert prove(problem([], sqrt(x - 1) >= 0))


def test_a_variable_that_may_be_zero_is_not_lost_in_a_negated_product():
    assert prove(problem([x >= 0, x > 1], -x * a < 0, "x"), Effort.QUICK)


def test_rounding_in_a_root_is_not_taken_for_a_counterexample():
    assert prove(problem([Eq(4 * y**2, 10 * y + 15), Eq(4 * z**2, 10 * z + 15)], Eq(y, z)))


def test_accept_can_turn_down_every_candidate():
    assert find(problem([], x > 1), accept=lambda point: False) is None


@pytest.mark.parametrize(
    ("expr", "hypotheses", "expected"),
    [
        (a - b, [a > b + c], signs.POSITIVE),
        (b - a, [a >= b], signs.NONPOSITIVE),
        (a - b, [Eq(a, b)], signs.ZERO),
        (a - b, [a > c], signs.ANY),
    ],
)
def test_sign_under_gives_exactly_the_possible_signs(expr, hypotheses, expected):
    assert sign_under(to_term(expr), to_formula(sympy.And(*hypotheses))) == expected


def test_z3_is_stopped_by_processor_time(monkeypatch):
    class Endless:
        stopped = threading.Event()
        check, interrupt = stopped.wait, stopped.set

    readings = iter([0, 0.5, 0.9])
    monkeypatch.setattr(nlsat, "process_time", lambda: next(readings, 2))
    assert nlsat.answer_within(Endless(), 1) and list(readings) == []
