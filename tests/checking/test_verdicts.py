"""What a claim means, and what each verdict says, on models whose answers are in textbooks."""

from fractions import Fraction

import pytest
import sympy
from sympy import And, Eq, Matrix, Not, Or, sqrt

from symstab import Claim, Model, SpecError, check, load, origins
from symstab.checking import checker
from symstab.checking.explanations.remarks import explained
from symstab.checking.methods import findings

x, y, z, r, K, a, b, e, d, k = sympy.symbols("x y z r K a b e d k")
RM = Model(
    "RM", {x: r * x * (1 - x / K) - a * x * y / (b + x), y: e * a * x * y / (b + x) - d * y}, assume=[e < 1]
)
E0, E1, E2 = RM.equilibrium("E_0"), RM.equilibrium("E_1", x), RM.equilibrium("E_2", x, y)
BASE = {r: 1, K: 1.5, a: 1, b: 1, e: 0.5, d: 0.2}

HARVEST = Model("harvest", {x: r * x * (1 - x) - d})
H = HARVEST.equilibrium("H", x)
RATIO = Model("ratio", {x: x * (1 - x) - a * x * y / (x + y), y: b * x * y / (x + y) - d * y})
R0 = RATIO.equilibrium("R_0")
LINE = Model("line", {x: a * y - b * x, y: b * x - a * y})
L = LINE.equilibrium("L", x, y)
FORK = Model("fork", {x: k * x - x**3}, real=[x, k])
F = FORK.equilibrium("F", x)
CHAIN = Model("chain", {x: r - a * x, y: a * x - b * y + d * z, z: b * y - (d + k) * z})
C = CHAIN.equilibrium("C", x, y, z)


def found(statement, **options):
    with origins.apart():
        *_, last = findings(Claim("c", statement, **options))
    return last


def fully_explained(statement, **options):
    *_, last = explained(Claim("c", statement, **options), found(statement, **options))
    return " ".join(map(str, [last.correction, *last.remarks]))


@pytest.mark.parametrize(
    ("statement", "options", "verdict"),
    [
        (E0.saddle, {}, "proved"),
        (E1.unique, {}, "proved"),
        (E2.exists, {"iff": [e * a * K > d * (b + K)]}, "proved"),
        (E2.exists, {"iff": [e * a * K >= d * (b + K)]}, "refuted"),
        (E2.exists, {"given": [K > b * d / (e * a - d)]}, "refuted"),
        (E1.stable, {"given": [e * a * K != d * (b + K)], "iff": [Not(E2.exists)]}, "refuted"),
        (E1.unstable, {"iff": [E2.exists]}, "proved"),
        (E2.stable, {"given": [K < b + 2 * E2[x]]}, "proved"),
        (E2.stable, {"given": [e * a < d]}, "vacuous"),
        (E2.stable, {"given": [a < d]}, "vacuous"),
        (And(E2.exists, E2.stable), {"given": [K < b]}, "refuted"),
        (Or(Not(E2.exists), E2.stable), {"given": [K < b]}, "proved"),
        (E2[x] < K, {}, "proved"),
        (E2[x] < k, {}, "refuted"),
        (RM.derivative(e * x + y) <= e * r * x - d * y, {}, "proved"),
        (RM.always(RM.derivative(x) < r * K), {}, "proved"),
        (RM.always(RM.derivative(x) < r * K / 5), {}, "refuted"),
        (a < 1, {"given": [RM.always(a * x < b + x)]}, "refuted"),
        (a <= 1, {"given": [RM.always(a * x < b + x)]}, "proved"),
        (a < 1, {"given": [RM.always(x < b)]}, "vacuous"),
        (Eq(E1.jacobian, Matrix([[-r, -a * K / (b + K)], [0, e * a * K / (b + K) - d]])), {}, "proved"),
        (True, {"model": RM}, "proved"),
        (False, {"model": RM}, "refuted"),
        (H.exists, {"iff": [4 * d <= r]}, "proved"),
        (H.unique, {"iff": [Eq(4 * d, r)]}, "proved"),
        (H.stable, {}, "refuted"),
        (H.stable, {"iff": [2 * H[x] > 1]}, "proved"),
        (Eq(H[x], (1 + sqrt(1 - 4 * d / r)) / 2), {}, "refuted"),
        (Eq(H[x], (1 + sqrt(1 - 4 * d / r)) / 2), {"given": [H.stable]}, "proved"),
        (R0.exists, {}, "proved"),
        (R0.saddle, {}, "refuted"),
        (Not(R0.stable), {}, "proved"),
        (And(L.exists, Not(L.unique)), {}, "proved"),
        (L.stable, {}, "refuted"),
        (F.exists, {"iff": [k > 0]}, "proved"),
        (F.unique, {"given": [k > 0]}, "refuted"),
        (F.stable, {}, "proved"),
        (C.stable, {}, "proved"),
        (E2.near("0.667", "0.926"), {"at": BASE}, "proved"),
        (E2.near("0.666", "0.925"), {"at": BASE}, "proved"),
        (E2.near("0.665", "0.926"), {"at": BASE}, "refuted"),
        (E2.stable, {"at": BASE | {K: 0.5}}, "refuted"),
        (E2.stable, {"at": BASE | {e: 2}}, "vacuous"),
        (E2.stable, {"at": BASE, "given": [K > 2]}, "vacuous"),
        (E2.stable, {"at": BASE, "over": (K, "0.66", "2.34")}, "proved"),
        (E2.stable, {"at": BASE, "over": (K, "0.66", "2.35")}, "refuted"),
        (E2.stable, {"at": BASE, "over": (K, "0.65", "2.33")}, "refuted"),
        (E2.stable, {"at": BASE, "over": (K, 1, 2.34)}, "refuted"),
        (H.exists, {"at": {r: 1}, "given": [4 * d <= 1]}, "proved"),
        (Not(H.unique), {"at": {r: 1}}, "refuted"),
    ],
    ids=lambda value: str(value)[:50],
)
def test_a_claim_gets_the_verdict_that_its_meaning_calls_for(statement, options, verdict):
    assert found(statement, **options).verdict == verdict


def test_a_witness_is_a_steady_state_at_which_the_hypotheses_hold_and_the_statement_fails():
    witness = found(E2.stable, given=[e * a > d]).witness
    values = {
        sympy.Symbol(n): sympy.Rational(v)
        for n, v in {**witness.parameters, **witness.equilibria["E_2"]}.items()
    }
    assert [rate.subs(values) for rate in RM.equations.values()] == [0, 0]
    assert RM.jacobian.subs(values).trace() > 0
    assert values[e] < 1
    assert witness.at == "--at " + " ".join(f"{name}={value}" for name, value in witness.parameters.items())
    assert max(len(value) for value in witness.parameters.values()) <= 7


def test_an_irrational_coordinate_has_thirty_digits():
    level = Fraction(found(H.stable, at={r: 1, d: 0.125}).witness.equilibria["H"]["x"])
    assert abs(level * (1 - level) - Fraction(1, 8)) < Fraction(1, 10**30)


def test_a_failure_at_one_irrational_value_is_refuted_with_that_value():
    finding = found(sympy.Ne(8 * H[x] ** 2, 1), at={r: 1})
    assert finding.verdict == "refuted"
    assert "d = 0.228553" in str(finding.detail)


@pytest.mark.parametrize(
    ("statement", "options", "words"),
    [
        (E2.stable, {"given": [K <= b + 2 * E2[x]]}, "rests only on a zero real part"),
        (E2.exists, {"iff": [e * a > d]}, "Not sufficient"),
        (E2.exists, {"iff": [e * a * K > 2 * d * (b + K)]}, "Not necessary"),
        (R0.saddle, {}, "no Jacobian"),
        (E2.near("0.7", "0.5"), {"at": BASE}, "(0.666667, 0.925926)"),
        (E2.stable, {"at": BASE, "over": (K, 1, 3)}, "0.66667 < K < 2.3333"),
        (Eq(E2[x], b * d / (e * a + d)), {}, "b*d/(a*e - d)"),
        (Eq(E1.jacobian[0, 0], -r * K), {}, "The left side is -r"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_refutation_says_what_is_right(statement, options, words):
    finding = found(statement, **options)
    assert words in f"{finding.detail} {finding.correction}"


def test_a_vacuous_claim_names_only_the_hypotheses_that_conflict():
    detail = str(found(E2.stable, given=[r > 1, e * a < d, K > b]).detail)
    assert detail == "These can never hold together: E_2 exists; a*e < d."


def test_a_vacuous_claim_blames_its_hypotheses_before_the_domain_of_its_conclusion():
    detail = str(found(sqrt(a - 1) > b, given=[2 * a < 1, a > 2]).detail)
    assert detail == "These can never hold together: 2*a < 1; a > 2."


def test_explain_gives_the_exact_condition_the_direction_and_a_hypothesis_that_mends():
    text = fully_explained(E2.exists, given=[K > b * d / (e * a - d)])
    assert "E_2 exists exactly when K*a*e > d*(K + b)" in text
    assert "necessary but not sufficient" in text
    assert "further hypothesis a*e > d" in text


def test_explain_names_only_hypotheses_that_are_not_needed():
    assert (
        fully_explained(E1.stable, given=[e * a < d, r > 1]).strip()
        == "The claim holds without assuming r > 1."
    )


def test_a_claim_with_a_counterexample_that_cannot_be_confirmed_is_not_supported():
    assert found(sympy.Ne(4 * H[x], sqrt(2)), at={r: 1}).verdict in ("refuted", "undecided")


def test_a_true_claim_without_a_proof_is_supported_and_says_what_was_tried():
    finding = found(sympy.log(1 + a) >= a - a**2 / 2)
    assert finding.verdict == "supported"
    assert "checked exactly" in str(finding.detail)


def test_a_limit_costs_one_answer_and_says_so(monkeypatch, run_out_of_time):
    def late_if_heavy(claim):
        for finding in findings(claim):
            yield finding
            if claim.id == "e6-unique":
                run_out_of_time()

    monkeypatch.setattr(checker, "findings", late_if_heavy)
    heavy = next(claim for claim in load("majeed_ali_2017").claims if claim.id == "e6-unique")
    stopped, quick = check([heavy, Claim("quick", E0.saddle)], timeout=600, jobs=1, cache=False)
    assert stopped.verdict == "undecided" and "A first search" in stopped.detail
    assert "time limit of 600 s" in stopped.detail
    assert quick.verdict == "proved"


def test_check_refuses_what_is_not_a_claim():
    with pytest.raises(SpecError, match="is not a Claim"):
        check([E0.saddle])
