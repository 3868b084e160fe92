"""A claim is supported only by a search that would have met a failure."""

import pytest
from flint import fmpq
from sympy import Not, Or, Rational, exp, log, sqrt, symbols

from symstab import Claim, Model, check, origins
from symstab.checking.methods import findings
from symstab.dynamics.attraction.capture import is_captured
from symstab.system.values import field_of

x, y, z, a, b, c, d, n = symbols("x y z a b c d n")


def model(*rates, **options):
    return Model("m", dict(zip((x, y, z), rates, strict=False)), **options)


def inner(system):
    return system.equilibrium("E", *system.equations)


def finding(statement, **options):
    with origins.apart():
        *_, last = findings(Claim("c", statement, **options))
    return last


IVLEV = model(x * (1 - x) - y * (1 - exp(-a * x)), y * (b * (1 - exp(-a * x)) - d))
SELKOV = model(-x + y / 10 + x**2 * y, b - y / 10 - x**2 * y)
RIVALS = model(x * (1 - x - a * y), c * y * (1 - y - b * x))
TREATMENT = model(1 - b * x * y - x, b * x * y - (1 + d) * y - c * y * exp(-a * y))
BUDWORM = model(a * x * (1 - x / b) - x**2 / (1 + x**2))
LORENZ = model(10 * (y - x), a * x - y - x * z, x * y - 8 * z / 3, real=[x, y, z])
NERVE = model(x - x**3 / 3 - y + a, (x + Rational(7, 10) - 4 * y / 5) * 2 / 25, real=[x, y])
WINNER = RIVALS.equilibrium("X", x)

FALSE = {
    "Ivlev's cycle": (IVLEV.no_cycles, {}),
    "a cycle with a root": (model(x * (1 - x) - y * sqrt(x), y * (sqrt(x) - d)).no_cycles, {}),
    "Selkov's window": (SELKOV.no_cycles, {"over": (b, 0, 3)}),
    "a window before extinction": (
        model(x * (x - Rational(1, 5)) * (1 - x) - x * y, y * (x - d)).no_cycles,
        {"over": (d, 0, 1)},
    ),
    "the toggle switch": (inner(model(a / (1 + y**n) - x, a / (1 + x**n) - y)).unique, {}),
    "a reactor that ignites": (inner(model(a * (1 - x) * exp(b * x) - x)).unique, {}),
    "a rival below the threshold": (
        TREATMENT.equilibrium("D", x).globally_stable,
        {"given": [b < 1 + d + c]},
    ),
    "the edge of a zone": (WINNER.attracts(x > y), {"at": {a: 2, b: 2, c: 2}}),
    "the tip of a zone": (WINNER.attracts(x > 3 * y), {"given": [a > 1, a < b]}),
    "a cycle around a sink": (inner(NERVE).globally_stable, {"at": {a: "0.328"}}),
}
OUT_OF_REACH = {
    "a cusp": (inner(BUDWORM).stable, {"given": [inner(BUDWORM).unique]}, "`unique`"),
    "a cusp, in other words": (Or(inner(BUDWORM).stable, Not(inner(BUDWORM).unique)), {}, "`unique`"),
    "a tangent": (log(a) < a / exp(1), {}, "where an equation holds"),
    "a saddle cycle": (LORENZ.no_cycles, {"at": {a: 20}}, "can be a saddle"),
    "a saddle cycle, in other words": (Not(LORENZ.oscillates), {"at": {a: 16}}, "can be a saddle"),
    "free parameters": (
        model(x * (1 - x - y), y * (2 * x - z - a), z * (y - b)).no_cycles,
        {},
        "cannot stand for all",
    ),
    "a basin beside the zone": (WINNER.attracts(x > y), {"at": {a: 2, b: 2, c: 1}}, "where its basin ends"),
}
WITHIN_REACH = {
    "an inequality that would fail on an open set": (log(1 + a) >= a - a**2 / 2, {}),
    "Ivlev before the Hopf point": (IVLEV.no_cycles, {"at": {a: 2, b: 1, d: "0.7"}}),
    "Selkov past the window": (SELKOV.no_cycles, {"at": {b: "1.2"}}),
    "a nerve at rest": (inner(NERVE).globally_stable, {"at": {a: "0.2"}}),
}


@pytest.mark.parametrize("name", FALSE)
def test_a_claim_that_fails_away_from_the_usual_samples_is_refuted(name):
    statement, options = FALSE[name]
    assert finding(statement, **options).verdict == "refuted"


@pytest.mark.parametrize("name", OUT_OF_REACH)
def test_a_claim_beyond_the_reach_of_the_search_is_undecided_and_says_why(name):
    statement, options, reason = OUT_OF_REACH[name]
    found = finding(statement, **options)
    assert found.verdict == "undecided" and reason in str(found.detail)


@pytest.mark.parametrize("name", WITHIN_REACH)
def test_a_true_claim_within_the_reach_of_the_search_is_supported(name):
    statement, options = WITHIN_REACH[name]
    assert finding(statement, **options).verdict == "supported"


def test_a_refutation_by_intervals_says_that_the_kernel_did_not_check_it():
    found = finding(WINNER.attracts(x > y), at={a: 2, b: 2, c: 2})
    assert not found.checked and "Taylor's method" in found.rests_on[0]


@pytest.mark.parametrize(
    ("start", "sink", "avoided", "is_proved"),
    [
        ((2, 3), (0, 1), (1, 0), True),
        ((3, 2), (0, 1), (1, 0), False),  # it goes to the other sink
        ((2, 3), (0, 1), (0, 1), False),  # no neighbourhood of a sink avoids it
        ((2, 2), (1 / 3, 1 / 3), (1, 0), False),  # a saddle has no trap
        ((2, 3), (0.25, 0.6), (1, 0), False),  # nor has a point that the solution only passes
    ],
)
def test_a_solution_is_caught_only_by_the_sink_that_it_reaches(start, sink, avoided, is_proved):
    field = field_of(model(x * (1 - x - 2 * y), y * (1 - y - 2 * x)))
    start, sink, avoided = (dict(zip("xy", p, strict=True)) for p in (start, sink, avoided))
    start, avoided = ({name: fmpq(value) for name, value in p.items()} for p in (start, avoided))
    assert is_captured(field, start, sink, avoided) is is_proved


def test_a_slow_spiral_does_not_support_a_cycle():
    loss = "/(1 + 100*(x^2 + y^2))^4"
    model = Model("saturating damping", {"x": f"-y - x{loss}", "y": f"x - y{loss}"}, real="x y")
    assert check([Claim("c", model.oscillates)], cache=False)[0].verdict in ("refuted", "undecided")


@pytest.mark.parametrize("bound", ["log(x) <= 25", "atan(x) <= 1.5707963", "exp(x + 2) < (x + 2)^200"])
def test_a_function_that_turns_far_away_is_followed_there(bound):
    assert check([Claim("c", bound, model=Model("m", {"x": "-x"}))], cache=False)[0].verdict == "refuted"
