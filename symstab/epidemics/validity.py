"""Where the formula for R0, which is derived for generic parameters, is right."""

from contextlib import suppress
from functools import partial

import sympy

from symstab.algebra import hurwitz, signs
from symstab.algebra.atoms import Atoms
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import all_of, atoms, defined, placed
from symstab.algebra.polynomial import coefficient_sign, irreducible_factors
from symstab.algebra.symbolic import name_of, to_term
from symstab.algebra.sympy_types import Expr
from symstab.algebra.term import Term, derivative
from symstab.epidemics.reproduction import NextGeneration, next_generation
from symstab.errors import SymstabError
from symstab.model import Model
from symstab.model.inputs import DiseaseFree
from symstab.model.recipes import NO_ZEROS, Recipe, Zeros, changes_at_zero, derived, redone, unknown
from symstab.model.symbols import holds, symbols_in, with_zero
from symstab.model.wrappers import Generic


def number_for_claims(found: NextGeneration, keeps_split: bool, choice: DiseaseFree | None) -> Expr:
    """Return R0. Where a parameter at zero can change its formula, a claim with that zero derives it anew."""
    number, model = _guarded(found), found.model
    work = partial(_at_zero, found, number, keeps_split, choice)
    is_fragile = holds(number, Recipe) or any(model.fragile) or _has_fragile_slope(found)
    return derived(work, model, "R0", number, keeps_split, choice, is_fragile=is_fragile)


def _slopes(found: NextGeneration) -> list[Expr]:
    model = found.model
    columns = [model.state_names.index(x) for x in found.infected]
    return [model.slopes[i][j] for i in columns for j in columns]


def _has_fragile_slope(found: NextGeneration) -> bool:
    """A state that is zero at the disease-free point only where some parameter is counts as absent too."""
    point, names = found.cases[0].point, found.model.root.parameter_names
    rest = (x for x, value in point.items() if value == 0 or any(with_zero(value, [p]) == 0 for p in names))
    absent = [x for x, value in point.items() if value == 0]
    groups = [absent, *([*absent, x] for x in rest if x not in absent)]
    return any(
        changes_at_zero(each, group, found.model.root.state_names)
        for each in _slopes(found)
        for group in groups
    )


def _at_zero(
    found: NextGeneration, number: Expr, keeps_split: bool, choice: DiseaseFree | None, zeros: Zeros
) -> Expr:
    model, number = found.model, redone(number, NO_ZEROS)
    if zeros.isdisjoint(model.root.parameter_names):
        return number
    split = {x: with_zero(rate, zeros) for x, rate in found.new_infections.items()} if keeps_split else None
    with suppress(SymstabError, TypeError):  # SymPy refuses to compare 1/0
        again = next_generation(
            _without(model, zeros),
            found.infected,
            new_infections=split,
            disease_free=choice,
            sensitivity=False,
        )
        if not again.cases[0].is_implicit:
            return _guarded(again)
    return unknown(number)


def _without(model: Model, zeros: Zeros) -> Model:
    """Return a model with zero in place of some parameters."""
    whole = model.root
    equations = {x: with_zero(rate, zeros) for x, rate in whole.equations.items()}
    left = {name_of(s) for rate in equations.values() for s in symbols_in(rate)}.union(whole.state_names)
    assume = [with_zero(each, zeros) for each in whole.assume]
    reduced = Model(
        whole.name,
        equations,
        assume=[
            each for each in assume if symbols_in(each) and left.issuperset(map(name_of, symbols_in(each)))
        ],
        real=whole.real & left,
        region=[with_zero(wall, zeros) for wall in whole.region],
    ).subsystem(*model.state_names)
    reduced.supports = dict(model.supports)
    return reduced


def _guarded(found: NextGeneration) -> Expr:
    """Return R0, which says nothing where the equilibrium, or a slope there, has no value."""
    number, (case,), model = found.number, found.cases, found.model
    if case.is_implicit:
        return number
    point = {x: to_term(value) for x, value in case.point.items()}
    slopes = [derivative(to_term(rate), x) for rate in model.equations.values() for x in found.infected]
    inverse = 1 / to_term(hurwitz.determinant(case.V.tolist()))
    needs = all_of(
        [placed(defined([*map(to_term, model.written), *slopes]), point), defined([*point.values(), inverse])]
    )
    shown = {factor for atom in atoms(defined([to_term(number)])) for factor in _doubtful(atom.term, model)}
    guards = dict.fromkeys(
        f for atom in atoms(needs) if atom.allowed == signs.NONZERO for f in _doubtful(atom.term, model)
    )
    lost = [
        1 / to_expr(factor, lambda name: model.symbols.get(name, sympy.Symbol(name)))
        for factor in guards
        if factor not in shown
    ]
    return Generic(number, number, *lost) if lost else number


def _doubtful(term: Term, model: Model) -> list[Term]:
    """Return the factors of a term's numerator that can be zero."""
    ring = Atoms([], sorted(term.variables), model.real, [term])
    try:
        top = ring.ratio(term).numerator
    except ZeroDivisionError:
        return []
    return [
        ring.term(f) for f in irreducible_factors(top) if coefficient_sign(f, ring.domains()) & signs.ZERO
    ]
