"""Where the formula for R0, which is derived for generic parameters, is right."""

from collections.abc import Iterator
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
from symstab.errors import OutOfReach, SymstabError
from symstab.model import Model
from symstab.model.inputs import DiseaseFree
from symstab.model.recipes import NO_ZEROS, Zeros, changing, union
from symstab.model.symbols import symbols_in, with_zero
from symstab.model.wrappers import Generic, is_delicate


def number_for_claims(found: NextGeneration, keeps_split: bool, choice: DiseaseFree | None) -> Expr:
    """Return R0. Where a parameter at zero can change its formula, a claim with that zero derives it anew."""
    model = found.model
    return model.derived(
        partial(_at_zero, found, keeps_split, choice), union([*model.fragile, *_changing(found)])
    )


def _changing(found: NextGeneration) -> Iterator[Zeros]:
    """A state that is zero at the disease-free point only where some parameter is counts as absent too."""
    model, point = found.model, found.cases[0].point
    absent, columns = (
        [x for x, v in point.items() if v == 0],
        list(map(model.state_names.index, found.infected)),
    )
    emptying = {
        x: frozenset(p for p in model.root.parameter_names if with_zero(v, [p]) == 0)
        for x, v in point.items()
    }
    for entry in (model.slopes[i][j] for i in columns for j in columns):
        yield changing(entry, absent, model.root.state_names)
        for x in (x for x in point if x not in absent and emptying[x]):
            group = [*absent, *(y for y in point if emptying[y] & emptying[x])]
            yield changing(entry, group, model.root.state_names)
            yield emptying[x] if is_delicate(entry, group, model.real) else NO_ZEROS


def _at_zero(found: NextGeneration, keeps_split: bool, choice: DiseaseFree | None, zeros: Zeros) -> Expr:
    if not zeros:
        return _guarded(found)
    split = {x: with_zero(rate, zeros) for x, rate in found.new_infections.items()} if keeps_split else None
    with suppress(SymstabError, TypeError):  # SymPy refuses to compare 1/0
        reduced = _without(found.model, zeros)
        again = next_generation(
            reduced, found.infected, new_infections=split, disease_free=choice, sensitivity=False
        )
        if not again.cases[0].is_implicit:
            return _guarded(again)
    raise OutOfReach("R0 could not be derived with these zeros")


def _without(model: Model, zeros: Zeros) -> Model:
    """Return a model with zero in place of some parameters."""
    whole = model.root
    equations = {x: with_zero(rate, zeros) for x, rate in whole.equations.items()}
    left = {name_of(s) for rate in equations.values() for s in symbols_in(rate)}.union(whole.state_names)
    reduced = Model(
        whole.name,
        equations,
        assume=[
            each
            for each in whole.assume
            if symbols_in(each) and left.issuperset(map(name_of, symbols_in(each)))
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
