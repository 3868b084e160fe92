"""symstab against a second reading of the manual, and that reading against cases worked by hand.

`benchmarks/second_reader.py` runs the rest of the generated claims.
"""

import ast
import itertools
import re
import sys
from fractions import Fraction
from pathlib import Path

import numpy
import pytest
import second_reader
from second_reader.arithmetic import mp
from second_reader.description import Claim, Equilibrium, Infection, Model, Range, names_in
from second_reader.flow import flow_at, point_of
from second_reader.generator import MODIFIERS, STATEMENTS, deck, generate
from second_reader.judge import judge
from second_reader.reading import Outcome, read
from second_reader.spectrum import spectrum_of
from second_reader.trial import counts, run
from second_reader.writer import spec_of

HOLDS, FAILS, MISSING, OUTSIDE, UNKNOWN = Outcome


def model_of(*, real=(), region=(), infection=None, **rates):
    return Model(tuple(rates.items()), real=tuple(real), region=tuple(region), infection=infection)


def claim_on(model, listed, statement, *where, **options):
    return Claim(model, statement, (Equilibrium("E", tuple(listed), where),), **options)


HARVEST = model_of(x="x*(1 - x) - a")  # x = 1/4 and 3/4 at a = 3/16, and a fold at a = 1/4
SHARE = model_of(x="(1 - x)*(1 - a*x)", region=["x <= 1"])
BEAM = model_of(x="(a**2 - 2)*x - x**3", real="x")
PREDATION = model_of(x="x*(1 - x/a) - x*y/(1 + x)", y="y*(2*x/(1 + x) - 1)")  # a Hopf point at a = 3
RATIO = model_of(x="x*(1 - x) - a*x*y/(x + y)", y="y*(2*x/(x + y) - 1)")
CLOSED = model_of(x="y - a*x*y", y="a*x*y - y")
DOSE = model_of(
    x="1 - x - x*y**2/(a + y)",
    y="x*y**2/(a + y) - y/2",
    infection=Infection((("y", "x*y**2/(a + y)"),), ("x",)),
)


@pytest.mark.parametrize("first", range(0, 300, 100))
def test_the_second_reader_agrees_with_every_verdict(first):
    # The limit only ends a search that leads nowhere. Most of the claims take a hundredth of it.
    results = run(seed=0, numbers=range(first, first + 100), seconds=2)
    assert not [str(result) for result in results if result.status == "objects"]
    assert counts(results)["judged"] >= 55, counts(results)


def test_only_the_trial_imports_symstab():
    allowed = {*sys.stdlib_module_names, "mpmath", "numpy", "scipy", "sympy"}
    foreign = {}
    for path in Path(second_reader.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                modules = [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                assert node.module != "trial"
                modules = [] if node.level else [node.module]
            else:
                continue
            foreign |= {(path.stem, name): node for name in modules if name.split(".")[0] not in allowed}
    assert set(foreign) == {("trial", "symstab")}


def test_the_deck_crosses_every_statement_with_every_modifier_and_pair():
    combinations = [*itertools.combinations(MODIFIERS, 1), *itertools.combinations(MODIFIERS, 2)]
    assert set(deck(0)) == set(itertools.product(STATEMENTS, combinations))


@pytest.fixture(scope="module")
def generated():
    return [generate(0, number) for number in range(300)]


def has_conservation_law(claim):
    flow = flow_at(claim.model, point_of(dict.fromkeys(claim.model.parameters, Fraction(2))))
    return spectrum_of(flow.jacobian((mp.mpf(3),) * len(flow.states))).zero > 0


def test_a_generated_claim_has_the_statement_and_modifiers_of_its_card(generated):
    options = ("region", "real", "define", "assume", "at", "over", "some", "iff", "given")
    signs = {
        "positive": "positive=True",
        "coordinate": r"E\[\w\]",
        "total": r"E\[N\]",
        "bare": r"claims = .*\b[xyzwN]\b",
        **{name: rf"\b{name}=" for name in options},
    }
    for claim, (statement, modifiers) in zip(generated, deck(0), strict=False):
        assert "conserved" not in modifiers or has_conservation_law(claim), spec_of(claim)
        assert "constant" not in modifiers or names_in(*claim.texts) & set(claim.constants), spec_of(claim)
        for name in {statement, *modifiers} - {"conserved", "constant"}:
            assert re.search(signs.get(name, rf"\b{name}\b"), spec_of(claim)), (name, spec_of(claim))


@pytest.mark.parametrize(
    "variant",
    [
        pytest.param(r"where\(\w [<>]=? [\dR]", id="where, a relation"),
        pytest.param(r"where\(any_E\.(un)?stable", id="where, a local statement"),
        pytest.param(r"where\(any_E\.near", id="where, near"),
        pytest.param(r"where\(Eq\(x \+", id="where, an equation that cuts a continuum"),
        pytest.param(r"where\(.* F\[", id="where, another equilibrium"),
        pytest.param(r"(?s)real=\[x.*equilibrium\('E', x", id="real, a listed state"),
        pytest.param(r"(?s)real=\[x.*equilibrium\('E'\)", id="real, an unlisted state"),
        pytest.param(r"real=\[[^]]*[abc]\]", id="real, a parameter"),
        pytest.param(r"at=\{\w: 0", id="at zero"),
        pytest.param(r"over=\(\w, '", id="over, a printed end"),
    ],
)
def test_each_variant_of_a_modifier_is_generated(generated, variant):
    assert any(re.search(variant, spec_of(claim)) for claim in generated)


def test_a_seed_and_a_number_fix_a_claim(generated):
    assert generated[7] == generate(0, 7) != generate(1, 7)


def test_the_spectrum_is_that_of_the_eigenvalues():
    for rows in numpy.random.default_rng(0).integers(-2, 3, size=(300, 3, 3)).tolist():
        roots = numpy.linalg.eigvals(rows)
        spectrum = spectrum_of([[mp.mpf(entry) for entry in row] for row in rows])
        assert (spectrum.left, spectrum.right) == (sum(roots.real < -1e-3), sum(roots.real > 1e-3)), rows
        assert spectrum.all_real == all(abs(roots.imag) < 1e-3), rows


@pytest.mark.parametrize(
    ("claim", "a", "outcomes"),
    [
        (claim_on(HARVEST, "x", "E.stable"), "3/16", {HOLDS, FAILS}),
        (claim_on(HARVEST, "x", "Eq(E[x].diff(a), -2)", "any_E.stable"), "3/16", {HOLDS}),
        (claim_on(HARVEST, "x", "E[x].diff(a) < 0"), "1/4", {OUTSIDE}),
        (claim_on(HARVEST, "x", "And(E.unique, Not(E.asymptotically_stable))"), "1/4", {HOLDS}),
        (claim_on(HARVEST, "x", "E.stable"), "1", {OUTSIDE}),
        (claim_on(HARVEST, "x", "E.stable", at=(("a", "1"),)), "1", {MISSING}),
        (claim_on(HARVEST, "x", "And(E.exists, E.stable)"), "1", {FAILS}),
        (claim_on(HARVEST, "x", "E.fold(a, 1/4)"), "1", {HOLDS}),
        (claim_on(HARVEST, "x", "E.fold(a, '0.27')"), "1", {FAILS}),
        (claim_on(HARVEST, "x", "model.invariant"), "1", {FAILS}),
        (claim_on(SHARE, "x", "E.transcritical(a, 1, 'forward')", "Eq(x, 1)"), "1", {HOLDS}),
        (claim_on(SHARE, "x", "E.transcritical(a, 1, 'backward')", "Eq(x, 1)"), "1", {FAILS}),
        (claim_on(BEAM, "", "E.pitchfork(a, sqrt(2))"), "1", {HOLDS}),
        (claim_on(BEAM, "", "E.transcritical(a, '1.41')"), "1", {FAILS}),
        (claim_on(BEAM, "x", "Eq(E.count, 2)"), "2", {HOLDS}),
        (claim_on(PREDATION, "xy", "E.hopf(a, 3, 'supercritical')"), "1", {HOLDS}),
        (claim_on(PREDATION, "xy", "E.hopf(a, 3, 'subcritical')"), "1", {FAILS}),
        (claim_on(PREDATION, "x", "E.asymptotically_stable"), "1", {HOLDS}),
        (claim_on(PREDATION, "x", "E.globally_stable"), "2", {FAILS}),
        (claim_on(PREDATION, "x", "model.no_cycles"), "5", {FAILS}),
        (claim_on(PREDATION, "x", "model.no_cycles"), "2", {UNKNOWN}),
        (claim_on(RATIO, "", "And(E.exists, Not(E.stable), Not(E.unstable))"), "1", {HOLDS}),
        (claim_on(CLOSED, "xy", "E.count > 1000"), "2", {HOLDS}),
        (claim_on(CLOSED, "xy", "E.unique", "Eq(x + y, 1)"), "2", {HOLDS}),
        (claim_on(DOSE, "x", "Eq(model.reproduction_number(y), 2)", at=(("a", "0"),)), "0", {HOLDS}),
        (claim_on(DOSE, "x", "Eq(E.jacobian[1, 1], 1/2)", at=(("a", "0"),)), "0", {HOLDS}),
    ],
    ids=lambda each: getattr(each, "statement", ""),
)
def test_the_reader_gives_the_outcomes_worked_by_hand(claim, a, outcomes):
    assert {instance.outcome for instance in read(claim, {"a": Fraction(a)})} == outcomes


def verdict(word, a=None, steady=None, state=None, detail=""):
    equilibria = {"E": {"x": steady}} if steady else {}
    witness = {"parameters": {"a": a}, "equilibria": equilibria, "state": {"x": state} if state else {}}
    return {"verdict": word, "witness": a and witness, "detail": detail}


STABLE = claim_on(HARVEST, "x", "E.stable")
UPPER_IS_STABLE = claim_on(HARVEST, "x", "E.stable", "2*x > 1")
PRINTED_RANGE = Range("a", "'0.10'", "'0.25'")


@pytest.mark.parametrize(
    ("claim", "right", "wrong"),
    [
        pytest.param(STABLE, verdict("refuted", "3/16", "1/4"), verdict("proved"), id="a false claim"),
        pytest.param(UPPER_IS_STABLE, verdict("proved"), verdict("vacuous"), id="hypotheses that can hold"),
        pytest.param(
            UPPER_IS_STABLE, verdict("proved"), verdict("refuted", "3/16", "1/4"), id="a true claim"
        ),
        pytest.param(
            claim_on(HARVEST, "x", "E.hyperbolic"),
            verdict("refuted", "1/4", "1/2"),
            verdict("proved"),
            id="false only at a threshold",
        ),
        pytest.param(
            claim_on(BEAM, "", "E.hyperbolic"),
            verdict("refuted", detail="a = 1.41421356237, in decimals."),
            verdict("proved"),
            id="false only at an irrational value",
        ),
        pytest.param(
            claim_on(BEAM, "", "E.exists"),
            verdict("proved"),
            verdict("refuted", detail="a = 1.41421356237, in decimals."),
            id="a wrong irrational witness",
        ),
        pytest.param(
            STABLE,
            verdict("refuted", "3/16", "1/4"),
            verdict("refuted", "3/16", "3/4"),
            id="the other branch",
        ),
        pytest.param(
            STABLE, verdict("refuted", "3/16", "1/4"), verdict("refuted", "3/16", "1/5"), id="no steady state"
        ),
        pytest.param(
            claim_on(HARVEST, "x", "Eq(E.count, 2)"),
            verdict("refuted", "1"),
            verdict("refuted", "0"),
            id="a witness that is not admissible",
        ),
        pytest.param(
            claim_on(SHARE, "x", "model.derivative(x) > 0"),
            verdict("refuted", "2", state="3/4"),
            verdict("refuted", "2", state="1"),
            id="a state on a wall",
        ),
        pytest.param(
            claim_on(HARVEST, "x", "a < 1/5", over=PRINTED_RANGE),
            verdict("refuted", "23/100"),
            verdict("refuted", "49/200"),
            id="a witness within a printed end's last digit",
        ),
        pytest.param(
            claim_on(HARVEST, "x", "Not(E.exists)", over=PRINTED_RANGE, some=True),
            verdict("proved", "51/200"),
            verdict("refuted"),
            id="an example within a printed end's last digit",
        ),
    ],
)
def test_the_judge_accepts_a_right_verdict_and_objects_to_a_wrong_one(claim, right, wrong):
    assert judge(claim, right).kind == "agrees"
    assert judge(claim, wrong).kind == "objects"


def test_the_judge_abstains_where_it_has_no_evidence():
    assert judge(claim_on(PREDATION, "x", "model.bounded"), verdict("proved")).kind == "abstains"
