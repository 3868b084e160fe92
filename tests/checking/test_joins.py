"""Claims in which two features of the language meet, each with the verdict that is right."""

import pickle
from decimal import Decimal

import pytest
import sympy
from sympy import And, Eq, Implies, Rational, symbols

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
        Claim("generic", entry < 0),
        Claim("stale", entry < 0, at=there),
        Claim("anew", Eq(entry, e - d), at={b: 0}),
        Claim("determinant", Eq(ORIGIN.charpoly[2], e - d), at={b: 0}),
        Claim("hurwitz", Eq(ORIGIN.delta(1), d - e - 1), at={b: 0}),
        Claim("value", ORIGIN.at(2 * K + x / (b + x) + h) > 1, at={b: 0}),
        Claim("within", PREDATION.always(entry > 0), at=there),
    ) == ["proved", "refuted", *["proved"] * 5]


def test_a_formula_that_a_zero_can_change_is_a_plain_expression():
    assert ORIGIN.jacobian == sympy.diag(1, -d)
    assert sympy.solve(ORIGIN.charpoly[1], d) == [1]
    assert pickle.loads(pickle.dumps(PREDATION)) == PREDATION


def test_what_may_have_been_made_from_such_a_formula_decides_nothing_at_that_zero():
    J = ORIGIN.jacobian
    made = [J.trace() < 1, Eq(J[1, 1], -d), PREDATION.always(x * J[1, 1] < 0), Eq(J, sympy.diag(1, e - d))]
    assert verdicts(*(Claim("c", each, at={b: 0}, model=PREDATION) for each in made[:3])) == ["undecided"] * 3
    assert verdicts(*(Claim("c", each, at={a: 0}, model=PREDATION) for each in made[:3])) == ["proved"] * 3
    assert verdicts(Claim("c", made[3], at={b: 0}, model=PREDATION)) == ["proved"]


def test_a_subsystem_is_taken_after_a_zero_is_put_in():
    alone = PREDATION.subsystem(y)
    assert verdicts(
        Claim("generic", alone.derivative(y) < 0),
        Claim("rate", Eq(alone.derivative(y), (e - d) * y), at={b: 0}),
        Claim("divergence", Eq(alone.divergence(), e - d), at={b: 0}),
        Claim("bounded", alone.bounded, at={b: 0, e: 2, d: 1}),
        Claim("stable", alone.equilibrium("Z").stable, iff=[e < 1], at={b: 0, d: 1}),
    ) == ["proved", "proved", "proved", "refuted", "proved"]


def test_r0_is_derived_after_a_zero_is_put_in():
    gain = b * S * I + c * S * I**2 / (k + I)
    model = Model("dose response", {S: 1 - S - gain, I: gain - d * I})
    R0 = model.reproduction_number(I)
    assert verdicts(
        Claim("generic", R0 < (b + c) / d),
        Claim("stale", R0 < (b + c) / d, at={k: 0}),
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


def test_models_that_differ_only_in_a_defined_name_share_nothing():
    def claim(meaning):
        level = Model("m", {x: a - b * x}, define={R: meaning}).equilibrium("E", x)[x]
        return Claim("c", 2 * level > 2, iff=[R > 1])

    assert verdicts(claim(a / b), claim(b / a)) == ["proved", "refuted"]


def test_a_name_that_two_models_define_differently_is_refused():
    first, second = (Model("m", {x: a - b * x}, define={R: v}).equilibrium("E", x) for v in (a / b, b / a))
    with pytest.raises(SpecError, match="`R` has different meanings"):
        Claim("c", first[x] >= second[x], given=[R > 1])


def test_statements_that_print_alike_stay_apart():
    level = Model("supply", {x: a - x}).equilibrium("E", x)
    assert verdicts(Claim("c", level.near(2), given=[level.near("2")])) == ["refuted"]
    kept, plain = level.where("sqrt(x - 2)^2 < 5"), level.where(x - 2 < 5)
    assert verdicts(*(Claim("c", each.exists, at={a: 1}) for each in (kept, plain))) == ["refuted", "proved"]


def test_coordinates_that_print_alike_stay_apart_in_a_derivative():
    model = Model("two levels", {x: (1 - x) * (x - 3)})
    low, high = (model.equilibrium("E", x).where(side)[x] for side in (x < 2, x > 2))
    change = model.derivative(sympy.Abs(x * (high - low) + 1))
    assert verdicts(Claim("c", Eq(change, 2 * model.derivative(x)))) == ["proved"]


def test_an_equilibrium_named_with_a_prime_is_not_a_second_point_of_another():
    model = Model("three levels", {x: (1 - x) * (x - 2) * (x - 3) * a, y: y * (b - y)})
    first, second = model.equilibrium("E", x), model.equilibrium("E'", x, y)
    assert verdicts(Claim("c", first.unique, given=[second[y] > 0, Eq(first[x], second[x])])) == ["refuted"]


def test_bare_states_keep_to_the_region_of_the_whole_model_even_if_they_are_fixed():
    wedge = Model("wedge", {x: x * (1 - x), y: -y}, region=[x <= 1 + y])
    level, capped = (
        wedge.subsystem(x).equilibrium("E", x)[x],
        Model("capped", {x: x * (K - x)}, region=[x <= K]),
    )
    assert verdicts(
        Claim("beside a subsystem", wedge.derivative(x + y) > -y * level),
        Claim("fixed", capped.derivative(x) > 0, at={x: 1}),
    ) == ["refuted", "proved"]


def test_a_state_at_another_time_and_an_unknown_function_are_refused():
    size, time = sympy.Function("N"), symbols("t")
    model = Model("logistic", [Eq(size(time).diff(time), size(time) * (K - size(time)))])
    for build in (lambda: model.ultimately(size(time) <= size(0)), lambda: model.derivative(size(2 * time))):
        with pytest.raises(SpecError, match="another time"):
            build()
    with pytest.raises(SpecError, match="is no state"):
        Claim("c", Eq(sympy.Function("f")(a), 1), model=model)


def test_a_condition_that_sympy_decided_by_a_sign_that_at_takes_away_stays_open():
    rate = symbols("a", positive=True)
    model = Model("decay", {x: -rate * x})
    entry = model.equilibrium("E").jacobian[0, 0]
    assert verdicts(Claim("c", entry < 0, at={rate: 0}, model=model)) == ["undecided"]


@pytest.mark.parametrize("printed", ["3.3e-3", "3.3×10⁻³", "3.3*10^-3", Decimal("0.0033")])
def test_a_printed_value_has_its_last_digit_in_any_notation(printed):
    level = Model("supply", {x: 1 - 300 * x}).equilibrium("E", x)
    assert verdicts(Claim("c", level.near(printed))) == ["proved"]


def test_an_expression_with_no_value_at_an_equilibrium_decides_nothing():
    value = Model("m", {x: x * (1 - x), y: -y}).equilibrium("E", x).at(y * sympy.log(y))
    assert verdicts(Claim("zero", Eq(value, 0)), Claim("other", sympy.Ne(value, 0))) == ["vacuous"] * 2


def test_an_origin_is_presumed_only_where_the_rates_have_a_value():
    origin = Model("m", {x: -x * sympy.sqrt(a - 1), y: (2 - a) * y}, real=[x, y]).equilibrium("O")
    assert verdicts(Claim("c", origin.jacobian[1, 1] <= 1)) == ["proved"]


def test_a_path_that_leaves_the_region_rules_out_no_limit():
    totals = Model("SIS", {N: -m * N - a * I, I: b * I * (N - I) / N - g * I}, region=[I <= N])
    assert verdicts(Claim("c", totals.equilibrium("O").exists)) != ["refuted"]


def test_a_root_has_a_value_where_its_argument_is_zero_throughout():
    model = Model("m", {x: 1 - (a - b) * x - sympy.sqrt((a - b) * x)}, assume=[a >= b])
    assert verdicts(Claim("c", model.bounded)) == ["refuted"]


@pytest.mark.parametrize("rate", ["x*log(x/(x + h)) - x", "log((x + h)/x) - x"])
def test_a_logarithm_is_infinite_on_a_face_only_where_its_scale_is_positive(rate):
    origin = Model("m", {"x": rate}, real=[h], assume=[h >= 0]).equilibrium("O")
    assert verdicts(Claim("c", Implies(origin.exists, h > 0))) != ["proved"]  # at h = 0 the rate is −x


def test_a_pole_that_cancels_is_a_critical_value():
    model = Model("m", {x: x * (a - 4)}, assume=[1 / (1 + 1 / (a - 2) ** 2) < 1])
    assert verdicts(Claim("c", ~model.equilibrium("O").stable)) == ["refuted"]


def test_a_constant_root_is_no_direction_from_which_a_limit_is_taken():
    root = sympy.sqrt(a)
    level = Model("m", {x: -(x**2 - 2 * root * x + a) / (x - root)}).equilibrium("E", x)
    assert verdicts(Claim("c", level.exists, at={a: 2})) != ["refuted"]


def test_a_term_that_a_zero_removes_takes_no_point_from_the_attractor():
    decay = Model("decay", {x: -(x**2), y: -y, R: -R + c * x * y / (x + y)}, real=[R])
    pole = Model("pole", {x: (1 - x) ** 3 + c / (x - 1), y: -(y**2)})
    statements = [decay.persistent, decay.ultimately(x >= 1), pole.ultimately(x >= 5)]
    assert verdicts(*(Claim("c", each, at={c: 0}) for each in statements)) == ["refuted"] * 3


def test_a_count_speaks_of_existence_whatever_it_is_compared_with():
    never = Model("decay", {x: -a * x}).equilibrium("E", x)
    assert verdicts(Claim("c", never.stable & (never.count < 0))) == ["refuted"]


def test_r0_at_a_zero_that_an_assumption_excludes_is_vacuous():
    gain = a * S * I + S * I**2 / (k + I)
    model = Model("dose response", {S: 1 - S - gain, I: gain - d * I}, assume=[a >= 1 + 1 / k])
    assert verdicts(Claim("c", model.reproduction_number(I) > 1, at={k: 0}, model=model)) == ["vacuous"]


def test_subsystems_of_two_models_share_nothing_although_their_rates_are_alike():
    def claim(rate):
        level = Model("m", {x: 1 - x + rate, y: -y}).subsystem(x).equilibrium("F", x)[x]
        return Claim("c", Eq(level, 1), at={b: 0})

    assert verdicts(claim(x * y / (b + y) / 2), claim(x * y**2 / (b + y))) == ["refuted", "proved"]


def test_time_itself_is_refused_in_a_derivative_and_in_a_bound():
    model, growing = Model("decay", {x: -a * x}), sympy.exp(2 * a * symbols("t")) * x
    for build in (lambda: model.derivative(growing), lambda: model.ultimately(growing <= 1)):
        with pytest.raises(SpecError, match="`t` is the time"):
            build()


def test_a_parameter_is_not_both_at_a_bifurcations_value_and_free():
    origin = Model("m", {x: x * (a - 1 - x)}).equilibrium("O")
    with pytest.raises(SpecError, match="the rest of the statement"):
        Claim("c", origin.transcritical(a, 1) | origin.stable, given=[a < b])


def test_an_absent_state_is_not_another_models_parameter():
    level = PREDATION.subsystem(x).equilibrium("P", x)[x]
    with pytest.raises(SpecError, match="`y` is a parameter of one model"):
        Claim("c", Eq(level, Model("reduced", {x: 1 - y - x}).equilibrium("F", x)[x]))


def test_a_zero_reaches_a_constant_a_wall_and_a_slope_on_a_subsystem():
    model = Model("m", {x: 1 - x - c * x * y / (b + y), y: -y})
    walled = Model("m", {x: 1 - x + b * y, y: -y}, region=[x + y / (b + y) <= Rational(3, 2)])
    assert verdicts(
        Claim("constant", Eq(model.equilibrium("E", x).at(2 * x + y / (k + y)), 3), at={k: 0}),
        Claim("wall", walled.subsystem(x).equilibrium("F", x).exists, at={b: 0}),
        Claim("slope", model.subsystem(x).equilibrium("F", x)[x].diff(c) < 0, at={b: 0}, model=model),
    ) == ["proved", "refuted", "proved"]


def test_a_defined_name_keeps_its_domain():
    level = Model("m", {x: a - x}, define={"q": "sqrt(a - 1)"}).equilibrium("E", x)
    assert verdicts(Claim("c", level.at("q^2*x") >= 0)) == ["proved"]


def test_the_region_of_a_model_none_of_whose_states_is_bare_narrows_nothing():
    walled = Model("walled", {y: -a * y}, region=[y <= a - 1])
    claim = Claim("c", a * x > x, given=[walled.always(y > 0)], model=Model("m", {x: -a * x}))
    assert verdicts(claim) == ["refuted"]


def test_a_model_cannot_hold_a_coordinate():
    with pytest.raises(SpecError, match="belongs to an equilibrium"):
        Model("m", {y: y * (a - 1)}, assume=[a < PREDATION.equilibrium("P", x)[x]])


def treated(loss, **others):
    return Model("treated", {S: s - b * S * I - m * S, I: b * S * I - g * I - loss, **others})


def test_equal_models_share_their_recipes():
    first, second = treated(k * I**2 / (h + I)), treated(k * I**2 / (h + I))
    claim = Claim("c", first.equilibrium("D", S).stable, iff=[second.reproduction_number(I) < 1], at={h: 0})
    assert verdicts(claim) == ["proved"]


def test_a_stale_formula_does_not_stand_beside_one_that_was_worked_out_again():
    model = treated(k * I**2 / (h + I))
    R0 = model.reproduction_number(I)
    assert verdicts(Claim("c", 1 / R0 < R0, given=[Eq(R0, 1)], at={h: 0}, model=model)) == ["undecided"]


def test_r0_is_derived_again_for_an_exponent_at_zero_and_for_a_state_that_a_zero_empties():
    power, emptied = treated(k * I ** (1 + h)), treated(k * I**2 / (y + I), y=h - y)
    right = Claim("c", Eq(power.reproduction_number(I), b * s / (m * (g + k))), at={h: 0})
    stale = Claim("c", emptied.reproduction_number(I) > 1, given=[b * s > m * g], at={h: 0})
    assert verdicts(right, stale) == ["proved", "undecided"]


def test_a_lyapunov_function_may_be_an_integral():
    change = Model("logistic", {x: x * (1 - x)}).derivative(sympy.Integral((y - 1) / y, (y, 1, x)))
    assert verdicts(Claim("c", change <= 0)) == ["proved"]
