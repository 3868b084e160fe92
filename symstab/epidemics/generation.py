"""R0 at one disease-free equilibrium: its formulas, its value and its sensitivity."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import sympy

from symstab.algebra.display.compact import length
from symstab.algebra.expressions import to_expr
from symstab.algebra.symbolic import to_term
from symstab.algebra.sympy_types import Expr, Mathematics
from symstab.algebra.term import Term, derivative
from symstab.epidemics.infection import Place
from symstab.epidemics.linearised import Hypothesis, Linearised
from symstab.epidemics.recognition import name_forces
from symstab.epidemics.routes import elasticities
from symstab.equilibria.census import census_on
from symstab.equilibria.naming import name_on
from symstab.equilibria.notation import Writer
from symstab.errors import OutOfReach
from symstab.files import Json
from symstab.model import Model
from symstab.naming.discovery import glossary_of
from symstab.naming.glossary import Glossary
from symstab.naming.lettering import Definition, Lettering, needed
from symstab.naming.rewriting import Rewriter
from symstab.system.face import face_of
from symstab.system.summands import lowest_terms
from symstab.system.values import exact_values, field_of

_LAMBDA = sympy.Symbol("λ")
_SHORTENED = 60  # symbols of an index that is worth simplifying
_EXPANDED = 300  # terms


@dataclass(frozen=True)
class InNames:
    """The formulas of a `Generation` as they are printed. `symbol` stands for R0, and `names` define it."""

    names: tuple[Definition, ...]
    new_infections: Mapping[str, sympy.Expr]
    point: tuple[sympy.Expr, ...]
    F: Mathematics
    V: Mathematics
    symbol: sympy.Expr | None
    sensitivity: Mapping[str, sympy.Expr]


@dataclass(frozen=True)
class Generation:
    """R0 at one disease-free equilibrium, where the states in `free` can have any value.

    R0 is the largest root λ of `polynomial`, and `number` is that in closed form if there is one.
    `sensitivity` gives (p/R0)·∂R0/∂p. `value` and `indices` are the numbers, if every parameter has
    a value, and `broken` the hypotheses that those values do not meet. `objection` says why R0 means
    little here; F is None if it cannot even be formed.
    """

    name: str
    point: Mapping[str, sympy.Expr]
    free: tuple[str, ...]
    objection: str = ""
    F: Mathematics = None
    V: Mathematics = None
    polynomial: Expr = None
    number: sympy.Expr | None = None
    hypotheses: tuple[Hypothesis, ...] = ()
    sensitivity: Mapping[str, sympy.Expr] = field(default_factory=dict)
    value: float | None = None
    indices: Mapping[str, float] = field(default_factory=dict)
    broken: tuple[Hypothesis, ...] = ()
    named: InNames | None = None
    is_implicit: bool = False  # the coordinates have no closed form, and stand for themselves

    @property
    def varies_with(self) -> list[str]:
        return [x for x in self.free if self.polynomial.has(sympy.Symbol(x))]

    def to_json(self, write: Writer) -> Json:
        hypotheses = [
            {
                "text": h.text,
                "status": h.status,
                "condition": None if h.condition is None else write(h.condition),
            }
            for h in self.hypotheses
        ]
        return {
            "name": self.name,
            "point": {x: write(value) for x, value in self.point.items()},
            "free": list(self.free),
            "F": write.matrix(self.F),
            "V": write.matrix(self.V),
            "r0": None if self.number is None else write(self.number),
            "value": self.value,
            "broken": [h.text for h in self.broken],
            "hypotheses": hypotheses,
            "sensitivity": {p: write(index) for p, index in self.sensitivity.items()},
            "indices": dict(self.indices),
            "names": [[d.symbol.name, write(d.value)] for d in (self.named.names if self.named else ())],
        }


def generation_at(
    model: Model, split: Place, point: Place, numbers: Mapping[str, Expr] | None, *, is_implicit: bool = False
) -> Generation:
    """Apply the method with these new infections. With `numbers`, the known values, add the sensitivities."""
    name = name_on(model, [x.name for x, value in point.items() if value != 0])
    free = () if is_implicit else tuple(x.name for x, value in point.items() if value == x)
    case = Generation(name, {x.name: value for x, value in point.items()}, free, is_implicit=is_implicit)
    name_forces(whole := glossary_of(model), model, [x.name for x in split])
    new = {x.name: to_expr(Rewriter(whole).short(to_term(rate))) for x, rate in split.items()}
    try:
        found = Linearised(model, whole, split, point, is_implicit=is_implicit)
    except (ZeroDivisionError, OutOfReach):
        return replace(case, objection="the rates have no derivative there")
    if found.routes.is_singular:
        return replace(case, objection="V is singular, so some infection never ends")
    spread, hypotheses, glossary = found.spread, tuple(found.hypotheses()), found.rewriter.glossary
    plainly = partial(_plainly, glossary)
    objection = "it is never stable, even without the disease" if hypotheses[-1].status == "fails" else ""
    indices = {}
    is_smooth = spread.number is not None and not to_expr(glossary.opened(spread.number)).has(sympy.Max)
    if numbers is not None and spread.number is not None and is_smooth and not is_implicit:
        indices = {
            p: found.rewriter.short(index) if length(index) <= _SHORTENED else index
            for p, index in elasticities(found.rewriter, spread.number)
        }
    case = replace(
        case,
        objection=objection if spread.polynomials else "no infection can spread there",
        F=_matrix(found.routes.F, plainly),
        V=_matrix(found.routes.V, plainly),
        polynomial=sympy.Mul(
            *(
                sympy.Add(*(plainly(c) * _LAMBDA**k for k, c in enumerate(p[::-1])))
                for p in spread.polynomials
            )
        ),
        number=None if spread.number is None else plainly(spread.number),
        hypotheses=hypotheses,
        sensitivity={p: plainly(index) for p, index in indices.items()},
        named=_in_names(found, new, indices),
    )
    return _with_values(case, model, numbers) if numbers and spread.polynomials else case


def _matrix(rows: Sequence[Sequence[Term]], write: Callable[[Term], Expr]) -> sympy.ImmutableMatrix:
    return sympy.ImmutableMatrix([list(map(write, row)) for row in rows])


def _plainly(glossary: Glossary, term: Term) -> sympy.Expr:
    """Write a term with no name in it: in lowest terms if that is short, and otherwise as it is nested."""
    if term.op == "variable" and term.value in glossary.names:
        return _plainly(glossary, glossary.value(term.value))
    if term.op == "max":
        parts = [_plainly(glossary, arg) for arg in term.args]
        return sympy.Max(
            *dict.fromkeys(e for part in parts for e in sympy.Max.make_args(part)), evaluate=False
        )
    if term.op == "sqrt":
        return sympy.sqrt(_plainly(glossary, term.args[0]))
    whole, closed = glossary.opened(term), [glossary.names[symbol] for symbol in glossary.behind([term])]
    atoms = glossary.atoms([term])
    *_, last = glossary.openings(atoms.ratio(term), atoms)
    is_open = atoms.term(last).variables.isdisjoint(glossary.names) if len(last) <= _EXPANDED else False
    is_short = is_open and not any(name.role == "coordinate" and not name.value.rational for name in closed)
    return lowest_terms(to_expr(whole)) if is_short else to_expr(whole)


def _in_names(found: Linearised, new: Mapping[str, Expr], indices: Mapping[str, Term]) -> InNames:
    F, V = _matrix(found.routes.F, to_expr), _matrix(found.routes.V, to_expr)
    point = [to_expr(found.coordinates[x]) for x in found.model.state_names]
    number = [] if found.spread.number is None else [to_expr(found.spread.number)]
    sensitivity = {p: to_expr(index) for p, index in indices.items()}
    shown = [*new.values(), *F, *V, *point, *number]
    letter = Lettering(found.rewriter.glossary, shown, found.taken)
    sensitivity = {p: letter(index) for p, index in sensitivity.items()}
    return InNames(
        tuple(needed(letter.definitions, *map(letter, shown), *sensitivity.values())),
        {x: letter(rate) for x, rate in new.items()},
        tuple(map(letter, point)),
        letter(F),
        letter(V),
        letter(number[0]) if number else None,
        sensitivity,
    )


def _with_values(case: Generation, model: Model, numbers: Mapping[str, Expr]) -> Generation:
    """Add R0 and its indices as numbers, from the polynomial."""
    parameters = [p for p in map(sympy.Symbol, model.parameter_names) if case.polynomial.has(p)]
    values = {sympy.Symbol(name): value for name, value in numbers.items()}
    if case.is_implicit and numbers.keys() >= set(model.parameter_names):
        face = face_of(field_of(model), [x for x, value in case.point.items() if value != 0])
        points = census_on(model, face.pattern, exact_values(model, numbers), exact=False).equilibria
        values |= (
            {sympy.Symbol(x): sympy.Float(v) for x, v in points[0].point.items()} if len(points) == 1 else {}
        )
    polynomial = case.polynomial.xreplace(values)
    if polynomial.free_symbols != {_LAMBDA} or polynomial.has(sympy.nan, sympy.zoo, sympy.I):
        return case
    doubtful = [h for h in case.hypotheses if h.status in ("needs", "fails")]
    broken = tuple(h for h in doubtful if h.status == "fails" or h.condition.xreplace(values) == sympy.false)
    roots = np.roots([float(c) for c in sympy.Poly(polynomial.evalf(30), _LAMBDA).all_coeffs()])
    # Under the hypotheses the rightmost root is the spectral radius. Otherwise it can be negative.
    root, case = complex(max(roots, key=lambda root: root.real)), replace(case, broken=broken)
    if abs(root.imag) > 1e-6 * abs(root):
        return case
    value, whole = root.real, to_term(case.polynomial)
    point = {s.name: float(v) for s, v in values.items()} | {_LAMBDA.name: value}

    def scaled_slope(name: str) -> float:
        return point[name] * float(to_expr(derivative(whole, name), lambda x: sympy.Float(point[x], 30)))

    slope = scaled_slope(_LAMBDA.name)
    if case.is_implicit or abs(slope) <= 1e-6 * abs(value) ** (len(roots)):
        return replace(case, value=value)  # a double root, as where two strains tie, has no derivative
    indices = {p.name: round(-scaled_slope(p.name) / slope, 12) + 0.0 for p in parameters}
    return replace(case, value=value, indices=indices)
