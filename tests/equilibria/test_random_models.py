"""The JSON of `derive` on random models, against a numerical solver and NumPy's eigenvalues."""

import random
import runpy
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import sympy

from symstab import Model, derive, load

agreement = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "agreement.py")))


def random_model(seed):
    """Draw births, deaths and encounters, or for every fourth seed a quadratic field of any sign."""
    draw = random.Random(seed)
    states = ["S", "I", "E"][: draw.choice([1, 2, 2, 2, 3, 3])]
    names = iter(["beta", "lambda", "gamma", "N", "a_11", "A_1", "H", "T", *(f"p{k}" for k in range(40))])
    terms = {x: [] for x in states}
    if seed % 4 == 3:
        for x in states:
            for _ in range(3):
                monomial = "*".join(draw.choices([*states, "1"], k=2))
                terms[x].append(f"{draw.choice('+-')}{draw.choice([next(names), '1', '2'])}*{monomial}")
        return Model("random", {x: "".join(terms[x]) for x in states}, real=states)
    for x in states:
        growths = ["+{p}*{x}*(1 - {x}/{q})", "+{p} - {q}*{x}", "-{p}*{x}", "+{x}*(1 - {x})*({x} - {p})"]
        terms[x].append(draw.choice(growths).format(x=x, p=next(names), q=next(names)))
    for _ in range(len(states)):
        x, y = draw.choice(states), draw.choice(states)
        flows = [
            "{x}*{y}",
            "{x}*{y}",
            "{x}",
            "{x}*{y}/({h} + {x})",
            "{x}*{y}/({x} + {y})",
            "{x}^2*{y}/(1 + {x}^2)",
        ]
        flow, rate = draw.choice(flows).format(x=x, y=y, h=next(names)), next(names)
        terms[x].append(f"-{rate}*{flow}")
        if x != y:
            terms[y].append(f"{draw.choice('++-')}{draw.choice([rate, next(names)])}*{flow}")
    return Model("random", {x: "".join(terms[x]) for x in states})


def random_values(model, draw):
    while True:
        values = {
            p: sympy.Rational(int(1009 * 10 ** draw.uniform(-1, 0.7)), 1009) for p in model.parameter_names
        }
        if all(
            condition.subs({model.symbols[p]: v for p, v in values.items()}) for condition in model.assume
        ):
            return values


def faults(model, draws):
    document, draw = derive(model, jobs=1).to_json(), random.Random(0)
    assert not document["gaps"]
    assert all(map(agreement.is_solved, document["equilibria"]))
    return [
        f for _ in range(draws) for f in agreement.faults_at(model, document, random_values(model, draw), 8)
    ]


@pytest.mark.parametrize("seed", [pytest.param(k, marks=[pytest.mark.slow] * (k > 4)) for k in range(24)])
def test_a_random_model_agrees_with_a_numerical_solver(seed):
    assert faults(random_model(seed), 2) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["majeed_ali_2017", "mustafa_amin_2019", "naji_aljaf_2011", "wuhaib_yaseen_2020"]
)
def test_an_interior_with_no_closed_form_agrees_at_the_published_values(name):
    model = load(name).model
    values = {symbol.name: value for symbol, value in model.values.items()}
    values = random_values(model, random.Random(0)) | values
    assert agreement.faults_at(model, derive(model, jobs=1).to_json(), values, 4) == []


@pytest.mark.parametrize(
    ("key", "wrong", "fault"),
    [
        ("exists", "False", "missing"),
        ("stable", "False", "is stable"),
        ("coordinates", {"x": "2*K"}, "no equilibrium"),
    ],
)
def test_the_comparison_notices_a_wrong_derivation(key, wrong, fault):
    model = Model("logistic", {"x": "x*(1 - x/K)"})
    document = derive(model, jobs=1).to_json()
    document["equilibria"][1][key] = wrong
    assert any(fault in found for found in agreement.faults_at(model, document, {"K": sympy.Integer(3)}))


@pytest.mark.parametrize(("gain", "is_stable"), [(2, True), (40, False)])
def test_the_conditions_on_a_block_of_twelve_states_are_those_of_its_eigenvalues(gain, is_stable):
    rates = {"x0": "a/(1 + x11^2) - x0"} | {f"x{k}": f"b*(x{k - 1} - x{k})" for k in range(1, 12)}
    (family,) = derive(Model("loop", rates), jobs=1).equilibria
    level = next(root for root in sympy.real_roots(f"x**3 + x - {gain}")).n(60)
    known = {sympy.Symbol(x): level for x in rates} | dict(zip(sympy.symbols("a b"), (gain, 1), strict=True))
    for definition in family.definitions:
        known[definition.symbol] = definition.value.xreplace(known)
    eigenvalues = np.linalg.eigvals(np.array(family.linearisation.matrix.xreplace(known), float))
    assert bool(family.stable.xreplace(known)) == (eigenvalues.real.max() < 0) == is_stable
