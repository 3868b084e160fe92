"""What is right, where a statement on a bifurcation is false."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import sympy
from flint import fmpq

from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import TRUE
from symstab.algebra.number_field import Real
from symstab.algebra.point import Point
from symstab.algebra.sympy_types import Expr
from symstab.algebra.term import as_term
from symstab.checking.reading import Reading
from symstab.checking.witnesses.description import rough
from symstab.claim import Claim
from symstab.errors import OutOfReach
from symstab.kernel.assertion import Kind
from symstab.kernel.instance import Instance
from symstab.model import Statement
from symstab.model.inputs import Printed
from symstab.numeric.spectrum import eigenvalues_of
from symstab.prose import Prose, joined, say
from symstab.system.face import Face

_STEADY = {
    ("transcritical", "forward"): "a forward transcritical point",
    ("transcritical", "backward"): "a backward transcritical point",
    ("fold", ""): "a fold",
    ("pitchfork", ""): "a pitchfork",
}
_EVERYWHERE = Printed("any", sympy.S.Zero, sympy.Integer(10) ** 12)
_MOST = 3
_REACH = 2  # times the stated value, up to which branches are followed


def denial(statement: Statement) -> Prose:
    name, (parameter, value, shape, direction) = sympy.Symbol(statement.subject.name), statement.details
    if shape != "hopf" or direction or not isinstance(value, Printed):
        return say("{} has no such bifurcation at that value of {}", name, sympy.Symbol(parameter))
    low, high = (f"{float(value.value + side * value.unit):.10g}" for side in (-1, 1))
    place = "at {} = {}" if low == high else "for {} from {} to {}"
    where = say(place, sympy.Symbol(parameter), *dict.fromkeys([low, high]))
    return say("no pair of eigenvalues of {} crosses the imaginary axis {}", name, where)


def what_is_there(reading: Reading, instance: Instance, statement: Statement) -> Prose:
    """Say which bifurcations of the same sort the steady state has in this parameter, at the other values."""
    with suppress(OutOfReach):
        if instance.values is not None:
            parameter, _, shape, _ = statement.details
            own = set(statement.subject.model.root.parameter_names) - {parameter}
            at = {p: to_expr(as_term(v)) for p, v in (reading.values | instance.values).items() if p in own}
            if found := list((_hopf_points if shape == "hopf" else _steady_points)(statement, at))[:_MOST]:
                return say("{} has {}.", sympy.Symbol(statement.subject.name), joined(found, ", and "))
    return Prose()


def _anywhere(statement: Statement, at: dict[str, Expr], shape: str, direction: str) -> tuple[Reading, Kind]:
    """Return the kind whose steady states are surely such bifurcations, at any value of the parameter."""
    other = Statement("bifurcation", statement.subject, (statement.details[0], _EVERYWHERE, shape, direction))
    variant = Reading(Claim("variant", other, at=at))
    return variant, variant.bounding(variant.predicate(other))[0]


def _steady_points(statement: Statement, at: dict[str, Expr]) -> Iterator[Prose]:
    parameter, seen = statement.details[0], set[str]()
    for (shape, direction), words in _STEADY.items():
        variant, sure = _anywhere(statement, at, shape, direction)
        for point in variant.instance({}).steady_states(sure).isolated:
            # Within a face both directions hold, since the other branch is feasible on both sides.
            if (place := rough(point[parameter], 6)) not in seen:
                seen.add(place)
                yield say("{} at {} = {}", words, sympy.Symbol(parameter), place)


def _hopf_points(statement: Statement, at: dict[str, Expr]) -> Iterator[Prose]:
    parameter, (variant, sure) = statement.details[0], _anywhere(statement, at, "hopf", "")
    face = variant.whole_face(variant.kind(statement.subject))
    is_exact = face.field.rational or face.field.region != TRUE
    instance = variant.instance({})
    found = instance.steady_states(sure).isolated if is_exact else _followed(statement, instance, face)
    kinds = {way: _anywhere(statement, at, "hopf", way)[1] for way in ("supercritical", "subcritical")}
    for values in (each for each in found if Point(each).holds(variant.whole_face(sure).within)):
        point = Point(values)
        shown = (way for way, kind in kinds.items() if point.holds(variant.whole_face(kind).within))
        pairs = (value for value in eigenvalues_of(face.jacobian, point) if value.imag > 0)
        frequency = f"{min(pairs, key=lambda value: abs(value.real)).imag:.5g}"
        name, place = f"{next(shown, '')} Hopf point".strip(), rough(values[parameter], 7)
        yield say("a {} at {} = {}, with frequency {}", name, sympy.Symbol(parameter), place, frequency)


def _followed(statement: Statement, instance: Instance, face: Face) -> Iterator[dict[str, Real]]:
    """Yield the Hopf points that continuation finds, far sooner than a search of the whole space would."""
    from symstab.bifurcation.line import Line, Stratum
    from symstab.bifurcation.numerical import NumericalScan
    from symstab.bifurcation.scanning import Span

    (parameter, stated, *_), model = statement.details, statement.subject.model
    others = dict.fromkeys(model.root.parameter_names, fmpq(1)) | instance.translation.values
    line = Line(model, parameter, {name: value for name, value in others.items() if name != parameter})
    size = abs(stated.value) if isinstance(stated, Printed) and stated.value else sympy.Integer(10)
    reach = _REACH * fmpq(size.p, size.q)
    span = Span(line, -reach if parameter in face.field.real else fmpq(0), reach)
    for junction in NumericalScan(line, *span.bounded(), [Stratum(line, face.pattern)]).junctions():
        if point := junction.hopf():
            yield dict.fromkeys(face.field.states, fmpq(0)) | {**point.point, parameter: point.value}
