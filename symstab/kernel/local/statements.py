"""From a statement on a steady state, or on a bifurcation, to conditions in the states.

This is where the rates are taken as time derivatives. The rest of the kernel knows only that they vanish.
"""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from symstab.algebra import hurwitz
from symstab.algebra.atoms import fraction
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    Sign,
    all_of,
    any_of,
    atoms,
    conjuncts,
    map_atoms,
    negation,
    nonnegative,
    nonzero,
    smooth,
    strictly,
    variables_of,
    zero,
)
from symstab.algebra.term import Term, as_term, product, pruned, variable
from symstab.kernel.assertion import Bifurcation
from symstab.kernel.local.branching import branching
from symstab.kernel.local.centre import centres
from symstab.kernel.local.expansion import Expansion, on_face
from symstab.kernel.local.hopf import hopf, hopf_tests
from symstab.kernel.local.spectrum import Between, located, provided
from symstab.kernel.local.walls import enters
from symstab.system import stability
from symstab.system.face import Face
from symstab.system.field import Field


@lru_cache(maxsize=64)
def local(name: str, face: Face) -> Between:
    """Return conditions on a steady state at which the face's Jacobian is its own."""
    if not face.jacobian:
        return Between(FALSE, TRUE)
    return _asymptotically_stable(face) if name == "asymptotically_stable" else located(name, face.jacobian)


def implied(name: str, truth: bool, face: Face) -> Formula:
    """Return what follows at such a steady state if the statement has this truth, in a form for proofs."""
    if face.jacobian and name in ("stable", "unstable", "saddle"):
        return stability.implied_by(name, truth, face.jacobian)
    return (local(name, face) if truth else ~local(name, face)).possible


def coefficients(matrix: list[list[Term]]) -> list[Term]:
    """Return the subterms of which the conditions on a Jacobian are made. They only guide the search."""
    polynomials = [*stability.block_polynomials(matrix), hurwitz.charpoly(matrix)]
    return [c for polynomial in polynomials for c in polynomial[1:] if isinstance(c, Term)]


def _asymptotically_stable(face: Face) -> Between:
    """A stable Jacobian suffices (Lyapunov), and `Centre.attracts` decides at one simple zero eigenvalue.

    With an unstable eigenvalue and a continuous Jacobian, the solutions that stay near lie in a surface
    (Hirsch, Pugh and Shub, Invariant Manifolds, 5A). That refutes it where the state space has an interior.
    """
    field, polynomials = face.field, stability.block_polynomials(face.jacobian or [])
    continuous = TRUE if field.rational else on_face(face, smooth(field.rates, field.states))
    holds = [stability.stable(polynomials)]
    fails = [all_of([stability.unstable(polynomials), continuous, _has_interior(face)])]
    for centre in centres(Expansion(face)):
        others = stability.stable([polynomial for polynomial in centre.others if polynomial[1:]])
        critical, attracts = all_of([centre.around.analytic(), centre.is_singular, others]), centre.attracts()
        holds.append(all_of([critical, attracts.sure]))
        fails.append(all_of([critical, negation(attracts.possible)]))
    return Between(any_of(holds), negation(any_of(fails)))


def _has_interior(face: Face) -> Formula:
    """Return where a ray in the orthant is strictly inside the region: towards 0, or along some axis."""
    field, states = face.field, face.field.states
    axes = [[as_term(side * (x == y)) for y in states] for x in states for side in (1, -1)]
    homeward = [-face.origin.get(x, variable(x)) for x in states]
    space = all_of([field.space, strictly(field.region, states)])
    return any_of(enters(face, space, direction) for direction in (homeward, *axes))


def narrowed(field: Field, condition: Formula) -> Field:
    """Return a field whose feasible steady states are those that meet a further condition."""
    further = sorted(variables_of(condition) - {*field.states, *field.parameters})
    return replace(
        field, selection=all_of([field.selection, condition]), parameters=(*field.parameters, *further)
    )


@lru_cache(maxsize=64)
def unfolded(face: Face, selected: Formula, point: Bifurcation) -> tuple[Field, Field]:
    """Return fields with the parameter as a further state, whose steady states on the face are bifurcations.

    Each of the first is one, and each that is one is among the second. They satisfy `selected`, and the
    assumptions hold at them; at the first also on both sides. The parameter's rate fixes its value, or within
    a range is a product of tests, one of which is zero at every bifurcation and wherever the Jacobian fails.
    """
    field, name, around = face.field, point.parameter, Expansion(face)
    if point.shape == "hopf":
        found, tests = hopf(around, name, point.direction), hopf_tests(around)
    else:
        found, tests = branching(around, point, selected), [each[-1] for each in around.polynomials]
    found = provided(all_of([negation(field.doubt), face.smooth]), found)
    admitted = all_of(part for part in conjuncts(field.assumed) if name in variables_of(part))
    sure, p = all_of([strictly(admitted, [name]), found.sure]), variable(name)
    others = tuple(dict.fromkeys(q for q in (*field.parameters, *sorted(point.low.variables)) if q != name))

    def widened(rates: tuple[Term, ...], *conditions: Formula) -> Field:
        wide = replace(field, states=(*field.states, name), rates=rates, parameters=others)
        return narrowed(wide, all_of([selected, admitted, *conditions]))

    if point.low is point.high:
        # With its value put in, a function of the parameter is a constant, and no obstacle to elimination.
        rates = (*(field if field.rational else field.fixing({name: point.low})).rates, point.low - p)
        return widened(rates, sure), widened(rates, found.possible)

    def by_elimination(atom: Sign) -> Formula:
        """A ball cannot show that a test is zero, but it can show that the others are not."""
        rest = [product(tests[:k] + tests[k + 1 :]) for k, t in enumerate(tests) if atom == zero(pruned(t))]
        return any_of([*map(nonzero, rest), atom])

    test, inside = product(tests), all_of([nonnegative(p - point.low), nonnegative(point.high - p)])
    flaws = [atom.term for atom in atoms(face.smooth)]
    wider = product([fraction(test)[0], *flaws]) if flaws else test
    return (
        widened((*field.rates, test), inside, map_atoms(sure, by_elimination)),
        widened((*field.rates, wider), inside, found.possible),
    )
