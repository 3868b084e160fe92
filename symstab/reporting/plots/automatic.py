"""The figures for a spec that declares none: a solution, a bifurcation diagram, and the sensitivity of R0."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeAlias

import numpy as np
import sympy

from symstab.bifurcation.diagram import Branching
from symstab.bifurcation.line import line_of
from symstab.bifurcation.scanning import span_of
from symstab.epidemics.generation import Generation
from symstab.epidemics.reproduction import NextGeneration
from symstab.equilibria.census import equilibria_at
from symstab.equilibria.results import Census
from symstab.errors import SymstabError
from symstab.model import Model
from symstab.model.figure import Diagram, Figure, TimeSeries
from symstab.prose import say
from symstab.reporting.plots import parameters
from symstab.reporting.plots.drawing import Drawing, bifurcations, branches, drawing_of, render
from symstab.reporting.results import R0
from symstab.system.values import field_of

Task: TypeAlias = Callable[[], tuple[Figure, Drawing] | None]
_FACTORS = (sympy.Rational(1, 5), sympy.Rational(1, 2), 2, 4)
_FEW = 0.1  # small for a proportion too
_MOST_PARAMETERS, _MOST_PANELS = 12, 4
_MOST_STATES = 6  # of a model whose parameters are tried in turn


def tasks(model: Model, census: Census, reproduction: NextGeneration | None) -> list[Task]:
    case = reproduction.cases[0] if reproduction and len(reproduction.cases) == 1 else None
    infected = reproduction.infected if reproduction else ()
    found: list[Task] = [
        partial(_solution, model, census, infected),
        partial(_diagram, model, case, infected),
    ]
    return found + ([partial(_sensitivity, model, case)] if case and case.indices else [])


def _solution(model: Model, census: Census, infected: tuple[str, ...]) -> tuple[Figure, Drawing]:
    """Start beside the disease-free equilibrium, or else at half the one with most states present."""
    points = sorted(census.equilibria, key=lambda e: -sum(map(bool, e.point.values())))
    free = [e for e in points if infected and not any(e.point[x] for x in infected) and any(e.point.values())]
    point = dict((free or points)[0].point) if points else {}
    scale = min((abs(value) for value in point.values() if value), default=1.0)
    if free:
        start = point | {x: points[0].point[x] / 10 or min(scale / 100, _FEW) for x in infected}
    else:
        start = {x: point.get(x, 0.0) / 2 or scale / 5 for x in model.state_names}
    rates = [abs(value.real) for e in points if e.stability == "stable" for value in e.eigenvalues]
    turns = [abs(value) for e in points for value in e.eigenvalues if value]
    until = 8 / min(rates) if rates else 150 / min(turns[:2], default=1.0)
    caption = "A solution after infection is introduced" if free else "A solution"
    figure = TimeSeries(caption, start={x: f"{v:.3g}" for x, v in start.items()}, until=f"{until:.1g}")
    return figure, render(figure, model)


def _diagram(
    model: Model, case: Generation | None, infected: tuple[str, ...]
) -> tuple[Figure, Drawing] | None:
    states = list(infected or model.state_names)[:_MOST_PANELS]
    powers = {p: k for p, k in case.sensitivity.items() if k.is_number and k > 0} if case else {}
    if case and case.value and case.value > 0 and powers and not case.broken:
        return _against_r0(
            model,
            max(powers, key=lambda p: (powers[p], p.startswith(("b", "β")))),
            powers,
            case.value,
            states,
        )
    if len(model.states) > _MOST_STATES:
        return None
    scores: dict[str, int] = {}
    is_dear = len(model.states) > _MOST_PANELS or not field_of(model).rational
    for p in (p for p in model.parameter_names[:_MOST_PARAMETERS] if _value(model, p) > 0):
        scores[p] = _regimes(model, p)
        if is_dear and scores[p] > 1:
            break
    if not scores or max(scores.values()) < 2:
        return None
    parameter = max(scores, key=scores.__getitem__)
    figure = Diagram(
        "The equilibria", over=(parameter, 0, _FACTORS[-1] * _value(model, parameter)), states=states
    )
    return figure, render(figure, model)


def _value(model: Model, parameter: str) -> sympy.Rational:
    return model.values[model.symbols[parameter]]


def _regimes(model: Model, parameter: str) -> int:
    """Count the sets of stable equilibria at some multiples of a value, if all are admissible."""
    try:
        found = [equilibria_at(model, {parameter: k * _value(model, parameter)}) for k in (1, *_FACTORS)]
    except SymstabError:
        return 0
    return len({tuple(e.name for e in census.equilibria if e.stability == "stable") for census in found})


def _against_r0(
    model: Model, parameter: str, powers: dict[str, sympy.Expr], number: float, states: list[str]
) -> tuple[Figure, Drawing]:
    """R0 is a power of this parameter, so the axis can show R0 itself."""
    base, power = float(_value(model, parameter)), float(powers[parameter])
    high = f"{base * (min(max(2.0, 1.2 * number), 4.0) / number) ** (1 / power):.2g}"
    branching = branches(span_of(line_of(model, parameter, {}), 0, sympy.Rational(high)))
    scaled = _rescaled(branching, lambda values: number * (np.maximum(values, 0) / base) ** power)
    canvas = parameters.diagram(scaled, states, axis=rf"${R0.name}$", marks=(1.0,))
    summary = say("Here {} varies with {}. {}", R0, sympy.Symbol(parameter), bifurcations(scaled.sweep, R0))
    return Figure("The equilibria against the basic reproduction number"), drawing_of(canvas, summary)


def _rescaled(branching: Branching, scale: Callable[[np.ndarray], np.ndarray]) -> Branching:
    def one(value: float) -> float:
        return float(scale(np.array(value)))

    sweep = branching.sweep
    intervals = tuple(replace(each, low=one(each.low), high=one(each.high)) for each in sweep.intervals)
    points = tuple(replace(point, value=one(point.value)) for point in sweep.points)
    return Branching(
        replace(sweep, intervals=intervals, points=points),
        tuple(replace(arc, values=scale(arc.values)) for arc in branching.arcs),
        tuple((one(value), extents) for value, extents in branching.cycles),
    )


def _sensitivity(model: Model, case: Generation) -> tuple[Figure, Drawing]:
    summary = say("A positive index means that {} grows with the parameter.", R0)
    canvas = parameters.indices(model, case.indices)
    return Figure("The sensitivity indices at the base values"), drawing_of(canvas, summary)
