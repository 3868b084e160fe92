"""`existence` and `stable_if` on random compartment and food-web models, against exact solutions."""

import random

import pytest
import sympy

from symstab import Model, derive
from symstab.equilibria.census import equilibria_at


def compartments(draw):
    states = ["S", *(["E"] if draw.random() < 0.5 else []), "I", "R"]
    force = draw.choice(["b*I", f"b*I/({' + '.join(states)})", "b*I/(1 + h*I)", "b*I*(1 + h*I)"])
    back, again = draw.choice(["0", "w*R"]), draw.choice(["0", "0", f"s*{force}*R"])
    cure = draw.choice(["g*I", "g*I", "g*I/(1 + c*I)"])
    rates = {"S": f"A - {force}*S - m*S + {back}", "I": f"-(m + d)*I - {cure}"}
    new = f"{force}*S + {again}"
    rates |= (
        {"E": f"{new} - (k + m)*E", "I": f"k*E {rates['I']}"}
        if "E" in states
        else {"I": f"{new} {rates['I']}"}
    )
    return Model("compartments", rates | {"R": f"{cure} - m*R - {back} - {again}"})


def food_web(draw):
    growth = draw.choice(["r*x*(1 - x)", "r*x*(1 - x)*(x - u)", "r - x"])
    eaten = draw.choice(["a*x*y", "a*x*y/(b + x)", "a*x*y/(b + x^2)", "a*x^2*y/(b + x^2)"])
    rates = {"x": f"{growth} - {eaten}", "y": f"e*{eaten} - d*y - {draw.choice(['0', 'h*y^2'])}"}
    if draw.random() < 0.4:
        rates |= {"y": f"{rates['y']} - y*z", "z": draw.choice(["y*z - n*z", "z*(n - z) + y*z"])}
    return Model("food web", rates)


def with_definitions(known, definitions):
    for definition in definitions:
        if definition.value.free_symbols <= known.keys():
            known[definition.symbol] = definition.value.xreplace(known)
    return known


@pytest.mark.parametrize("seed", [pytest.param(k, marks=[pytest.mark.slow] * (k < 5)) for k in range(8)])
def test_the_conditions_agree_with_the_exact_equilibria(seed):
    draw = random.Random(seed)
    model = (compartments, food_web)[seed % 2](draw)
    found, exact = derive(model, jobs=1, timeout=600), 0
    for _ in range(10):
        values = {
            p: sympy.Rational(round(20 * 10 ** draw.uniform(-1, 0.8)), 20) for p in model.parameter_names
        }
        points, known = (
            equilibria_at(model, values).equilibria,
            {sympy.Symbol(p): v for p, v in values.items()},
        )
        known = with_definitions(known, found.names)
        for face in found.existence:
            here = [
                e for e in points if {x for x, v in e.point.items() if v} == {x.name for x in face.support}
            ]
            for case in (case for case in face.cases if case.when.xreplace(known) is sympy.true):
                assert case.least <= len(here) <= (len(here) if case.most is None else case.most), (
                    case,
                    values,
                )
                exact += case.least == case.most
            families = [family for family in found.equilibria if family.support == face.support]
            for point in here if len(families) == 1 else ():
                place = known | {sympy.Symbol(x): sympy.Float(v, 30) for x, v in point.point.items()}
                place = with_definitions(place, (*found.names, *families[0].definitions))
                is_met = any(condition.xreplace(place) is sympy.true for condition in families[0].stable_if)
                assert point.stability != "unstable" or not is_met, (families[0].stable_if, values)
    assert exact >= 10
