import pickle

import pytest
import sympy
from sympy import And, Eq, Not, Rational, log, symbols

from symstab import Claim, Model, SpecError
from symstab.claim import existential, pointwise

x, y, r, K, a, mu = symbols("x y r K a mu")
model = Model("predation", {x: r * x * (1 - x / K) - a * x * y, y: a * x * y - y})
E1, E2 = model.equilibrium("E_1", x), model.equilibrium("E_2", x, y)


def test_one_condition_or_a_string_stands_for_a_list():
    assert Claim("c", E1.stable, given="a*K < 1").given == Claim("c", E1.stable, given=[a * K < 1]).given


def test_existence_is_stated_and_all_else_presumes_it():
    conditions = Claim("c", Not(E1.exists), given=[E2[y] > 1]).conditions
    assert (existential(*conditions), pointwise(*conditions)) == ([E1], [E2])


def test_a_claim_takes_the_model_of_its_equilibrium():
    prey = model.subsystem(x)
    assert Claim("c", prey.equilibrium("P", x).stable).model is prey


def test_a_bare_inequality_takes_the_model_that_shares_its_symbols():
    first, second = Model("first", {"p": "g1 - p"}), Model("second", {"q": "g2 - q"})
    assert Claim("c", "g1 < 1").model is first
    assert Claim("c", "g1 < 1").within(second).model is first
    assert Claim("c", "g1 < 1", model=second).model is second


def test_the_specs_model_governs_a_claim_that_fits_another_as_well():
    strict = Model("strict", model.equations, assume=[a < 1])
    assert Claim("c", a < 1).within(model).model is model
    assert Claim("c", a < 1).within(strict).model is strict


def test_a_free_constant_can_be_fixed():
    assert Claim("c", E1[x] < mu, at={mu: 0.1}).at == {"mu": Rational(1, 10)}


@pytest.mark.parametrize(
    ("low", "high", "certain"),
    [
        ("0.67", "2.33", ("0.68", "2.32")),
        ("0.1", "0.3", ("0.15", "0.25")),
        ("0", "1", ("0", "1")),
        (0.5, 1.5, ("0.5", "1.5")),
        ("0.5", sympy.oo, ("0.6", None)),
    ],
)
def test_a_printed_end_gives_one_unit_but_at_most_a_quarter_of_the_range(low, high, certain):
    ends = Claim("c", E2.stable, over=(K, low, high)).over.certain()
    assert ends == tuple(end and Rational(end) for end in certain)


def test_a_named_function_reaches_only_the_statement_that_takes_it():
    V = x - log(x) + y
    claim = Claim("c", And(E1.exists, E1.globally_stable), lyapunov=V)
    assert claim.statement == And(E1.exists, E1.globally_stable(lyapunov=V))


def test_existence_may_be_claimed_from_the_coordinates_of_another_equilibrium():
    assert pointwise(*Claim("c", E2.exists, given=[a * E1[x] > 1]).conditions) == [E1]


@pytest.mark.parametrize(
    ("statement", "options", "cause"),
    [
        (E2.exists, {"given": [E2[y] > 0]}, "circular"),
        (And(E1.exists, E2.exists), {"iff": [E2.stable]}, "circular"),
        (E1.stable, {"at": {"k": 1}}, "Did you mean `K`"),
        (E1.stable, {"at": {x: 1}}, "is a state"),
        (E1.stable, {"at": {r: -1}}, "not positive"),
        (E1.stable, {"over": (K, 2, 1)}, "lower end first"),
        (E1.stable, {"over": (K, 2)}, "parameter, low, high"),
        (E1.stable, {"lyapunov": x}, "goes with `globally_stable`"),
        (E1.stable, {"model": "predation"}, "must be a Model"),
        (E1.near, {}, "Give it its arguments"),
        ([E1.stable, E1.exists], {}, r"And\(…\)"),
        (x + y, {}, "must be a condition"),
        (Eq(E1.jacobian, sympy.eye(3), evaluate=False), {}, "2 by 2 and 3 by 3"),
        (model.always(E1.stable), {}, "conditions on the states"),
        (model.traps(sympy.erf(x) < 1), {}, "cannot be analysed"),
        ((x + y) ** 100000 > 1, {}, "limit on degree"),
    ],
)
def test_a_bad_claim_is_refused_under_its_id(statement, options, cause):
    with pytest.raises(SpecError, match=f"Claim `theorem-1`: .*{cause}"):
        Claim("theorem-1", statement, **options)


def test_a_claim_survives_pickling():
    claim = Claim("c", E2.attracts(x < E2[x]), given=[E1.delta(2) > 0], lyapunov=x - E2[x] * log(x))
    copy = pickle.loads(pickle.dumps(claim))
    assert (copy.conditions, copy.models) == (claim.conditions, claim.models)


def test_a_claim_belongs_to_its_own_model_and_not_to_an_equal_one_with_other_values():
    for level in (1, 2):
        model = Model("logistic", {"x": "x*(K - x)"}, values={"K": level})
        assert Claim("large", model.equilibrium("E", "x")["x"] > 0).model is model
