"""Claims in which two features of the language meet, each with the verdict that is right."""

import pickle

import pytest
import sympy
from sympy import And, Eq, Rational, symbols

from symstab import Claim, Model, SpecError, check

x, y, S, I, R, N = symbols("x y S I R N")
a, b, c, d, e, g, h, k, m, s, K = symbols("a b c d e g h k m s K")


def verdicts(*claims):
    return [verdict.verdict for verdict in check(claims, cache=False, jobs=1)]


PREDATION = Model("saturated predator", {x: x * (1 - x) - a * x * y, y: y * (e * x / (b + x) - d)})
ORIGIN = PREDATION.equilibrium("O")
EPIDEMIC = Model(
    "SIR", {S: m - b * S * I - m * S, I: b * S * I - (g + m) * I, R: g * I - m * R}, define={N: S + I + R}
)
HEALTHY = EPIDEMIC.subsystem(S)


def test_a_jacobian_is_worked_out_after_a_zero_is_put_in():
    entry, there = ORIGIN.jacobian[1, 1], {a: 1, b: 0, e: 2, d: 1}
    assert verdicts(
        Claim("generic", Eq(entry, -d)),
        Claim("stale", entry < 0, at=there),
        Claim("anew", Eq(entry, e - d), at={b: 0}),
        Claim("determinant", Eq(ORIGIN.charpoly[2], e - d), at={b: 0}),
        Claim("hurwitz", Eq(ORIGIN.delta(1), d - e - 1), at={b: 0}),
        Claim("slope", Eq(entry.diff(e), 1), at={b: 0}),
        Claim("value", Eq(ORIGIN.at(x / (b + x)), 1), at={b: 0}),
        Claim("within", PREDATION.always(x * entry > 0), at=there),
    ) == ["proved", "refuted", *["proved"] * 6]


def test_a_formula_that_a_zero_can_change_is_an_ordinary_one_after_simplify_or_subs():
    assert sympy.simplify(ORIGIN.jacobian) == sympy.diag(1, -d)
    assert ORIGIN.jacobian.subs(d, 2) == sympy.diag(1, -2)
    assert pickle.loads(pickle.dumps(ORIGIN.jacobian[1, 1])) == ORIGIN.jacobian[1, 1]


def test_a_formula_that_was_changed_decides_nothing_at_a_zero():
    changed = ORIGIN.jacobian[1, 1].xreplace({d: 2 * d})
    assert verdicts(
        Claim("c", changed < 0, model=PREDATION), Claim("c", changed < 0, at={b: 0}, model=PREDATION)
    ) == [
        "proved",
        "undecided",
    ]


def test_a_subsystem_is_taken_after_a_zero_is_put_in():
    alone = PREDATION.subsystem(y)
    assert verdicts(
        Claim("generic", alone.derivative(y) < 0),
        Claim("rate", Eq(alone.derivative(y), (e - d) * y), at={b: 0}),
        Claim("divergence", Eq(alone.divergence(), e - d), at={b: 0}),
        Claim("bounded", alone.bounded, at={b: 0, e: 2, d: 1}),
        Claim("stable", alone.equilibrium("Z").stable, iff=[e < d], at={b: 0}),
    ) == ["proved", "proved", "proved", "refuted", "proved"]


def test_r0_is_derived_after_a_zero_is_put_in():
    gain = b * S * I + c * S * I**2 / (k + I)
    model = Model("dose response", {S: 1 - S - gain, I: gain - d * I})
    R0 = model.reproduction_number(I)
    assert verdicts(
        Claim("generic", Eq(R0, b / d)),
        Claim("stale", Eq(R0, b / d), at={k: 0}),
        Claim("anew", Eq(R0, (b + c) / d), at={k: 0}),
        Claim("threshold", model.equilibrium("D", S).stable, iff=[R0 < 1], at={k: 0}),
    ) == ["proved", "refuted", "proved", "proved"]


def test_r0_is_a_plain_formula_where_no_zero_can_change_it():
    gain = b * S * I / (S + I)
    assert Model("SI", {S: h - gain - m * S, I: gain - d * I}).reproduction_number(I) == b / d


def test_a_subsystem_holds_the_absent_states_of_a_defined_name_at_zero():
    assert verdicts(
        Claim("limit", HEALTHY.ultimately(N <= 1)),
        Claim("trap", HEALTHY.traps(S + I <= 1)),
        Claim("total", Eq(HEALTHY.derivative(N), m * (1 - N))),
        Claim("sum", Eq(HEALTHY.derivative(N) + m * N, m), model=HEALTHY),
        Claim("selected", HEALTHY.equilibrium("D", S).where(N <= 1).exists),
        Claim("beside the whole", And(HEALTHY.always(Eq(N, S)), EPIDEMIC.always(N > S))),
        Claim("larger", HEALTHY.always(N > S)),
    ) == [*["proved"] * 6, "refuted"]


def test_a_part_of_the_whole_model_keeps_its_states_beside_a_subsystem():
    claim = Claim("c", HEALTHY.equilibrium("D", S).stable, given=[EPIDEMIC.derivative(I) < 0])
    assert verdicts(claim) == ["proved"]


@pytest.mark.parametrize("sign", ["positive", "nonnegative", "real"])
def test_a_derivative_goes_by_the_symbols_name(sign):
    level, own = Model("supply", {"x": "s - d*x"}).equilibrium("E", "x")["x"], symbols("s", **{sign: True})
    assert (
        verdicts(
            Claim("alone", Eq(level.diff(own), 1 / d)),
            Claim("in a product", Eq((own * level**2).diff(own), 3 * s**2 / d**2)),
        )
        == ["proved"] * 2
    )


def test_a_derivative_by_a_defined_name_is_refused():
    level = Model("supply", {x: s - k * x}, define={k: d + m}).equilibrium("E", x)[x]
    for expr in (level, 2 * level):
        with pytest.raises(SpecError, match="`k` stands for"):
            expr.diff(k)


def test_where_does_not_take_another_equilibrium_for_its_own():
    model = Model("harvest", {x: x * (1 - x) - h})
    stock = model.equilibrium("F", x)
    upper = stock.where(2 * x > 1)
    for other in (x < upper[x], upper.stable, x < model.equilibrium("G", x)[x]):
        with pytest.raises(SpecError, match="Compare two equilibria in `given`"):
            stock.where(other)
    assert verdicts(Claim("own", upper.where(stock.stable, upper[x] < 1).unique, given=[4 * h < 1])) == [
        "proved"
    ]


ENRICHED = Model(
    "enrichment", {x: x * (1 - x / K) - x * y / (1 + x), y: x * y / (1 + x) - d * y}, assume=[d < 1]
)


def test_a_printed_end_narrows_a_range_for_all_values_and_widens_it_for_some():
    inner, half = ENRICHED.equilibrium("E", x, y), {d: Rational(1, 2)}  # it is unstable for K > 3
    assert verdicts(
        Claim("all", inner.stable, at=half, over=(K, "1.0", "3.1")),
        Claim("some", inner.unstable, at=half, over=(K, "1.0", "3.0"), some=True),
        Claim("none", inner.unstable, at=half, over=(K, "1.0", "2.9"), some=True),
    ) == ["proved", "proved", "refuted"]


def test_conditions_are_read_at_the_printed_value_of_a_bifurcation():
    prey, inner = ENRICHED.equilibrium("P", x), ENRICHED.equilibrium("E", x, y)
    assert verdicts(
        Claim("relation", prey.transcritical(K, "1.00"), given=[Eq(K * (1 - d), d)]),
        Claim("statement", prey.transcritical(K, "0.50"), given=[inner.exists], at={d: Rational(1, 2)}),
    ) == ["proved", "vacuous"]


def test_interior_states_lie_strictly_inside_a_region():
    model = Model("selection", {x: s * x * (1 - x)}, region=[x <= 1])
    rises = model.derivative(x) > 0
    assert verdicts(
        Claim("always", model.always(rises)),
        Claim("bare", rises),
        Claim("on the wall", Eq(x, 1), some=True, model=model),
    ) == ["proved", "proved", "refuted"]


def test_where_selects_at_an_irrational_critical_value_too():
    wells = Model("double well", {x: y, y: x - x**3 + (a**2 - 2 - x**2) * y}, real=[x, y]).equilibrium("E")
    assert (
        verdicts(
            Claim("origin", wells.where(Eq(x, 0)).saddle),
            Claim("right", wells.where(x > 0).stable, iff=[a**2 < 3]),
        )
        == ["proved"] * 2
    )


def test_a_condition_can_cut_one_steady_state_from_a_continuum():
    closed = Model("closed SIS", {S: g * I - b * S * I, I: b * S * I - g * I}, define={N: S + I})
    endemic = closed.equilibrium("E", S, I).where(Eq(N, 1))
    assert verdicts(
        Claim("never unique", ~endemic.unique),
        Claim("several", endemic.count >= 2, given=[endemic.exists]),
        Claim("threshold", b > g, given=[endemic.unique]),
        Claim("sometimes", endemic.unique, some=True),
        Claim("uncut", ~closed.equilibrium("E", S, I).unique),
    ) == ["refuted", "refuted", "proved", "proved", "proved"]


def test_a_region_can_cut_one_steady_state_from_a_continuum():
    touching = Model("exchange", {x: a * (y - x), y: x - y}, region=[x >= 1, x + y <= 2 * a])
    level = touching.equilibrium("E", x, y)
    assert verdicts(Claim("never unique", ~level.unique), Claim("there", level.unique, at={a: 1})) == [
        "refuted",
        "proved",
    ]


def test_at_given_values_a_statement_is_false_if_it_needs_an_equilibrium_that_is_not_there():
    stock = Model("harvest", {x: x * (1 - x) - h}).equilibrium("F", x)
    statements = [stock.stable & (stock.count < 2), stock.stable | stock.exists, stock.stable | ~stock.exists]
    assert verdicts(*(Claim("c", each, at={h: 1}) for each in statements)) == ["refuted", "refuted", "proved"]
