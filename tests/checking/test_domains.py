"""Claims at zeros, poles and special parameter values, each with the truth that a pencil gives."""

import pytest
import sympy
from sympy import Eq, Not, Or, Rational

from symstab import Claim, Model, SpecError, check
from symstab.checking.methods import findings
from symstab.model.parser import parse
from symstab.prove import Effort

x, y, a, b, c, d, n, r, K, X = sympy.symbols("x y a b c d n r K X")


def model(*rates, real=()):
    """The parameter c may be zero."""
    has_c = any(c in parse(rate).free_symbols for rate in rates)
    return Model(
        "m", dict(zip("xyz", rates, strict=False)), real=[*real, *"c" * has_c], assume=[c >= 0] * has_c
    )


def steady(*rates, at="x", real=()):
    return model(*rates, real=real).equilibrium("E", *at)


def verdict(statement, **options):
    for finding in findings(Claim("c", statement, **options), Effort.NORMAL):
        if finding.verdict in ("proved", "refuted", "vacuous"):
            assert finding.checked or finding.rests_on
            break
    return finding.verdict


BLUMBERG, POWER = steady("r*x*(1 - x/K)^n"), steady("1 - x^n", real="x")
ORIGIN, REMOVABLE = steady("x*(a - 1 - x)", at=""), steady("-(x - 1)^2/(x - a)")
SHIFTED = model("2*y - x - (a - b)*y*z", "2*x - y", "(a - b)*x*y - z", real="xyz")
RATIO = model("x*(1 - x) - a*x*y/(x + y)", "y*(b*x/(x + y) - d)")
UPTAKE, SUPPLY = model("1 - x - a*y/(c + y)", "-y"), steady("a - d*x")
GROWTH = Model("growth", {X: X - c * X**2}, real=[c], assume=[c >= 0])
TRUE = {
    "0^n is 0": (BLUMBERG.exists, {}),
    "0^n is 0 at given values": (BLUMBERG.exists, {"at": {n: "3/2", r: 1, K: 1}}),
    "the zero of a power": (Eq(BLUMBERG[x], K), {}),
    "an odd power keeps the sign": (ORIGIN.stable, {"given": [(a - 1) ** n < 0], "at": {n: 3}}),
    "removable at a = 1": (REMOVABLE.exists, {"at": {a: 1}}),
    "no Jacobian in a hypothesis": (a > 0, {"given": [Not(RATIO.equilibrium("Z").unstable)]}),
    "no Jacobian in one option": (
        Or(RATIO.equilibrium("Z").stable, RATIO.equilibrium("X", x).stable),
        {"given": [b < d]},
    ),
    "a 0/0 rate at c = 0": (Eq(UPTAKE.equilibrium("X", x)[x], 1 - a), {"at": {c: 0}}),
    "an elasticity": (Eq(SUPPLY[x].diff(d) * d / SUPPLY[x], -1), {}),
}
FALSE = {
    "a shift with no value at a = b": (SHIFTED.bounded, {}),
    "the same, given a = b": (SHIFTED.bounded, {"given": [Eq(a, b)]}),
    "Lorenz with no coupling": (model("a*(y - x)", "r*x - y - c*x*z", "c*x*y - b*z", real="xyz").bounded, {}),
    "the zero of a power is absent": (Not(BLUMBERG.exists), {}),
    "a power of a zero parameter": (steady("-c^n*x", at="").globally_stable, {}),
    "a negative base": (POWER.stable, {}),
    "a negative base, given n = 2": (POWER.stable, {"given": [Eq(n, 2)]}),
    "an odd power is positive": ((a - 1) ** n > 0, {"at": {n: 3}, "model": ORIGIN.model}),
    "a cube root at zero": (ORIGIN.stable, {"given": [(1 - a) ** Rational(1, 3) >= 0]}),
    "zero times a root": (steady("1 - x", "y*(sqrt(x - a) - y)").exists, {}),
    "zero times a pole": (steady("1 - x", "y*(exp(x)/(x - a) - y)").exists, {}),
    "removable, given a = 1": (Not(REMOVABLE.exists), {"given": [Eq(a, 1)]}),
    "a subsystem at c = 0": (Eq(UPTAKE.subsystem(x).equilibrium("U", x)[x], 1), {"at": {c: 0}}),
    "a scale of zero": (GROWTH.rescales(model("x - c^2*x^2"), states={X: c * x}), {"at": {c: 0}}),
    "a coordinate taken for a constant": (Eq(SUPPLY[x].diff(a), 0), {"model": SUPPLY.model}),
    "blow-up far away": (model("1 - x - x*y", "y*(x - 2) + a*y^2").bounded, {"given": [1000 * a < 1]}),
    "extinction near the face": (model("x*(1 - x) - a*sqrt(x)").persistent, {"given": [100 * a < 1]}),
    "blow-up on a line": (steady("x^2 - y^2", "2*x*y", at="", real="xy").globally_stable, {}),
    "a cycle that repels": (model("y", "-x - (1 - x^2)*y", real="xy").no_cycles, {}),
    "growth at c = 0": (model("x*(1 - x) - c*x*y", "y*(x - d)").bounded, {}),
}


@pytest.mark.parametrize("name", TRUE)
def test_a_true_claim_is_proved(name):
    assert verdict(TRUE[name][0], **TRUE[name][1]) == "proved"


@pytest.mark.parametrize("name", FALSE)
def test_a_false_claim_is_refuted(name):
    assert verdict(FALSE[name][0], **FALSE[name][1]) == "refuted"


def test_an_axis_that_is_invariant_only_for_positive_c_refutes_nothing_at_zero():
    assert verdict(model("x/(c + x) - x", "y*(1 - 2*x)").bounded, given=[Eq(c, 0)]) in ("proved", "undecided")


MAY_LEONARD = model("x*(1 - x - a*y - b*z)", "y*(1 - y - a*z - b*x)", "z*(1 - z - a*x - b*y)")
HARD_TO_SEE = {
    "neutral cycles at a + b = 2": (
        MAY_LEONARD.equilibrium("E", *"xyz").globally_stable,
        {"given": [a + b <= 2]},
    ),
    "zero times a logarithm, in a string": (steady("1 - x + 0*log(x - a)").exists, {}),
    "logarithmic growth": (model("-x^2", "x").bounded, {}),
    "three states of a switch": (steady("a + b*x^n/(1 + x^n) - x").unique, {}),
    "a pendulum's other rest points": (steady("y", "-sin(x) - a*y", at="", real="xy").globally_stable, {}),
}


@pytest.mark.parametrize("name", HARD_TO_SEE)
def test_a_false_claim_that_is_hard_to_see_does_not_pass(name):
    (found,) = check([Claim("c", HARD_TO_SEE[name][0], **HARD_TO_SEE[name][1])], timeout=600)
    assert found.verdict in ("refuted", "undecided")


def test_a_coordinate_has_its_derivative_along_the_branch():
    root = steady("a - x^2")
    assert verdict(Eq(root[x].diff(a), 1 / (2 * root[x]))) == "proved"
    assert verdict(Eq(root[x].diff(a, 2), -1 / (4 * root[x] ** 3))) == "proved"


@pytest.mark.parametrize(
    "operation",
    [
        lambda e: e.subs(a, 2),
        lambda e: (e + 1).subs({a: 2}),
        lambda e: sympy.limit(e, a, 0),
        lambda e: e.series(a, 1, 2),
        lambda e: sympy.integrate(e, (a, 0, 1)),
    ],
)
def test_no_other_operation_takes_a_coordinate_for_a_constant(operation):
    with pytest.raises(SpecError, match=r"depends on|cannot be analysed"):
        Claim("c", operation(SUPPLY[x]) > 0)


def test_a_claim_that_is_undefined_wherever_its_equilibrium_exists_is_not_proved_either_way():
    corner = steady("x*(a - x) + x*Max(0, a - x)")
    rising = corner.jacobian[0, 0] > 0
    for statement in (Or(Not(corner.exists), rising), sympy.And(corner.exists, Not(rising))):
        assert verdict(statement) != "proved"
