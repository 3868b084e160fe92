"""The theorems on whole solutions and counts, where they meet a claim's own names, domains and modifiers."""

import pytest
import sympy
from sympy import Eq, Not, log, sqrt

import symstab
from symstab import Claim, Model

S, E, I, H, R, w, x, y = sympy.symbols("S E I H R w x y")
B, a, b, c, d, g, m, M_1 = sympy.symbols("B a b c d g m M_1")
N = S + E + I + H + R
FORCE = b * S * I / N
RATES = {
    S: B - FORCE - d * S,
    E: FORCE - (1 + d) * E,
    I: E - (g + d) * I,
    H: g * I - (1 + d) * H,
    R: H - d * R,
}
WARD = Model("ward", RATES)
MOOD = Model("ward with a mood", RATES | {w: I - c - w}, real=[w])
SPREADS = b > (1 + d) * (g + d)
GRAZING = Model("grazing", {x: x * (1 - x - y), y: y * (c * x - b)})
RIVALS = Model("rivals", {x: x * (1 - x - 2 * y), y: y * (1 - y - 2 * x)})
SHARE = Model("share", {x: x * (1 - x)}, region=[x <= 1])
INFLOW = Model("inflow", {x: 1 - x})


def verdict(statement, **options):
    (found,) = symstab.check([Claim("claim", statement, **options)], jobs=1)
    assert found.checked or found.verdict in ("supported", "undecided")
    return found.verdict


def test_the_floor_of_a_proof_is_not_the_claims_own_m():
    assert verdict(WARD.traps(N >= m)) == "refuted"


def test_a_bound_is_refuted_where_the_attractor_lies_beyond_it():
    assert verdict(WARD.ultimately(1000 * N >= m), given=[Eq(b, (1 + d) * (g + d))]) == "refuted"


def test_a_claim_with_the_names_that_proofs_use_is_still_proved():
    assert verdict(WARD.traps(N >= m), given=[m * d <= B]) == "proved"
    assert verdict(WARD.ultimately(N <= B / d + m + M_1)) == "proved"


def test_an_equilibrium_may_have_the_name_that_the_search_gives_its_rival():
    assert verdict(RIVALS.equilibrium("rival", x).globally_stable) == "refuted"


@pytest.mark.parametrize("zone", [[N <= 0], [Eq(state, 0) for state in RATES], [N + I <= 0, E <= 1]])
def test_an_inflow_leaves_a_zone_in_which_the_total_is_zero(zone):
    assert verdict(WARD.traps(*zone)) == "refuted"


@pytest.mark.parametrize("zone", [[N <= B / d], [E + I <= 0], [Eq(N, B / d)]])
def test_a_zone_that_reaches_above_the_floor_still_traps(zone):
    assert verdict(WARD.traps(*zone)) == "proved"


@pytest.mark.parametrize("hidden", [sqrt(a - b), log(a - b), 1 / (a - b), sqrt(x - 2)])
def test_a_bound_is_not_broken_where_it_is_undefined(hidden):
    assert verdict(GRAZING.ultimately(y <= c * hidden), at={c: 0}) == "proved"


def test_parameters_at_which_a_condition_is_undefined_lie_outside_the_claim():
    assert verdict(INFLOW.traps(x <= 1 + sqrt(a - b))) == "proved"
    assert verdict(INFLOW.traps(x <= 1 + c * sqrt(a - b)), at={c: 0}) == "proved"
    assert verdict(Not(INFLOW.traps(x <= 1 + c * sqrt(a - b))), at={c: 0}, given=[a < b]) == "vacuous"
    assert verdict(INFLOW.ultimately(2 * x <= 1 + c * sqrt(a - b)), at={c: 0}) == "refuted"


def test_leaving_the_domain_of_a_condition_is_not_leaving_the_zone():
    assert verdict(INFLOW.traps(x <= 3 + c * sqrt(x - 2)), at={c: 0}) != "refuted"


def test_a_steady_state_at_which_a_listed_real_state_is_zero_does_not_count():
    endemic = MOOD.equilibrium("P", S, E, I, H, R, w)
    assert verdict(endemic.exists, given=[SPREADS]) == "refuted"
    assert verdict(endemic.unique, given=[SPREADS]) == "refuted"


def test_a_real_state_that_is_not_listed_may_be_zero():
    assert verdict(MOOD.equilibrium("Q", S, E, I, H, R).unique, given=[SPREADS]) == "proved"


def test_a_count_heeds_where():
    endemic = WARD.equilibrium("P", S, E, I, H, R)
    assert verdict(endemic.where(d * S < B).unique, given=[SPREADS]) == "proved"
    assert verdict(endemic.where(S > 1).exists, given=[SPREADS]) == "refuted"


def test_what_always_holds_inside_a_region_says_nothing_of_its_wall():
    assert verdict(SHARE.ultimately(2 * x <= 1), given=[SHARE.always(SHARE.derivative(x) > 0)]) != "proved"
