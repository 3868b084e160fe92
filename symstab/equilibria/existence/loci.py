"""Find the families of steady states on a face, for generic parameters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from symstab.algebra import signs
from symstab.algebra.atoms import Atoms
from symstab.algebra.display.compact import Compactor, length
from symstab.algebra.formula import atoms as atoms_of
from symstab.algebra.formula import variables_of
from symstab.algebra.hurwitz import determinant
from symstab.algebra.polynomial import (
    Poly,
    coefficient_sign,
    coefficients,
    degree,
    factorisation,
    irreducible_factors,
    used,
)
from symstab.algebra.rational import Ratio
from symstab.algebra.systems.clearing import numerator_factors
from symstab.algebra.systems.elimination import Branch, decompose
from symstab.algebra.systems.partial_solution import Solution, reached
from symstab.algebra.systems.subresultant import intersections
from symstab.algebra.systems.substitution import Substitution
from symstab.algebra.term import Term, function, substitute, variable
from symstab.equilibria.existence.locus import Frame, Locus, arranged
from symstab.errors import OutOfReach
from symstab.system.enumeration import rates_on
from symstab.system.face import Face

READABLE_TERMS = 3000  # an estimate of the terms of one step, past which formulas are left unexpanded
THOROUGH_TERMS = 400_000
_SHORT_CHAIN = 40
_CRAMER_STATES = 6  # a determinant has n! terms
_LONGEST_POLYNOMIAL = 20_000  # in symbols


def loci(face: Face, sums: Sequence[str], others: Iterable[Term], max_terms: int) -> Iterator[Locus]:
    """Yield the families. `sums` are spare names, and the ring will also hold the terms `others`."""
    if rates_on(face) is not None and face.rates is not None:
        field = face.field
        barred = [field.ring.term(poly) for poly in face.denominators] if field.rational else []
        domain = [] if field.rational else [a.term for f in (face.regular, face.smooth) for a in atoms_of(f)]
        yield from _solved(face, face.rates, barred, sums, [*face.rates, *others, *domain], max_terms)


def _solved(
    face: Face,
    rates: Sequence[Term],
    barred: list[Term],
    sums: Sequence[str],
    others: list[Term],
    max_terms: int,
) -> Iterator[Locus]:
    field = face.field
    atoms = Atoms(
        field.states,
        [*field.parameters, *sums, *sorted(variables_of(field.assumed))],
        field.real,
        [*rates, *others],
    )
    frame = Frame(face, atoms, tuple(atoms.ring.index[name] for name in sums))
    nonzero = [factor for term in barred for factor in irreducible_factors(atoms.ratio(term).numerator)]
    doubtful = [poly for poly in nonzero if not any((whole % poly).is_zero() for whole in frame.saturations)]
    solver = Substitution(frame.domains, frame.calls, frame.sums, max_terms)
    equations = [atoms.ratio(rate).numerator for rate in rates]
    for solution in solver.solve(equations, frame.unknowns, [*nonzero, *frame.saturations]):
        if simpler := _with_a_call_inverted(frame, solution):
            yield from _solved(face, simpler, barred, sums, others, max_terms)
            continue
        for locus in _finished(frame, solution, max_terms):
            yield replace(locus, nonzero=(*doubtful, *locus.nonzero))


def _with_a_call_inverted(frame: Frame, solution: Solution) -> list[Term] | None:
    """Return the equations with exp(u) = c written as u = log(c), or the reverse, if there is such a one."""
    atoms, names = frame.atoms, frame.atoms.ring.names

    def is_unsolved(index: int) -> bool:
        return bool(reached([index], solution.eliminated, frame.calls) & set(solution.unsolved))

    for equation in solution.equations:
        inside = list(filter(is_unsolved, used(equation.poly)))
        if len(inside) == 1 and inside[0] in frame.calls and degree(equation.poly, inside[0]) == 1:
            call, (tail, lead) = atoms.calls[names[inside[0]]], coefficients(equation.poly, inside[0])
            positive = coefficient_sign(-tail * lead, frame.domains) == signs.POSITIVE
            safe = call.op in ("exp", "log") and (frame.is_definite(lead) or frame.is_definite(tail))
            is_zero = tail.is_zero() and call.op in ("sqrt", "abs", "power") and frame.is_definite(lead)
            is_root = call.op == "power" and positive and _is_one_to_one(frame, call)
            if safe or is_zero or is_root or (call.op == "sqrt" and positive):
                level = atoms.term(Ratio.of(-tail, lead))
                inverse = function("power", level, 1 / call.args[1]) if is_root else _inverse(call.op, level)
                others = (atoms.term(other.poly) for other in solution.equations if other is not equation)
                return [
                    call.args[0] - inverse,
                    *(substitute(other, {call: level} if is_root else {}) for other in others),
                    *(variable(names[i]) - atoms.term(f) for i, f in solution.known + solution.eliminated),
                ]
    return None


def _is_one_to_one(frame: Frame, power: Term) -> bool:
    """Say whether a power has a positive base, and a positive exponent that holds no state."""
    base, order = map(frame.atoms.ratio, power.args)
    parts = (part for value in (base, order) for part in (value.numerator, value.denominator))
    is_fixed = power.args[1].variables.isdisjoint(frame.face.unknowns)
    return is_fixed and all(coefficient_sign(part, frame.domains) == signs.POSITIVE for part in parts)


def _inverse(op: str, level: Term) -> Term:
    if op in ("sqrt", "abs", "power"):  # the last two only at level zero
        return level**2
    if level.op == "number" and level.value == (op == "exp"):
        return 1 - level
    return function("log" if op == "exp" else "exp", level)


def _finished(frame: Frame, solution: Solution, max_terms: int) -> Iterator[Locus]:
    polys = [equation.poly for equation in solution.equations]
    plain = not solution.deferred and not frame.calls
    if plain and len(polys) > 1 and all(poly.subs(solution.shadow).total_degree() == 1 for poly in polys):
        yield _by_cramer(frame, solution)
        return
    if plain and len(polys) > 1:
        try:
            branches = _branches(frame, solution, max(max_terms, 20 * READABLE_TERMS))
        except OutOfReach:
            plain = False
        else:
            yield from (_of_branch(frame, solution, branch) for branch in branches)
            return
    bound = reached((index for poly in polys for index in used(poly)), solution.eliminated, frame.calls)
    inside = [index for index in solution.unsolved if index in bound]
    if plain and polys:
        inside = [min(inside, key=lambda index: degree(polys[0], index))]
    roots = dict(zip(inside, polys, strict=True)) if plain else None
    fixed, following = arranged(frame, solution, solution.known + solution.eliminated, roots)
    free = tuple(index for index in solution.unsolved if index not in inside)
    locus = Locus(frame, solution, fixed, following, solution.unsolved, tuple(polys), roots or {}, free=free)
    nestable = not plain and len(polys) == len(inside) == 1 and not frame.calls
    nested = _nested(locus, inside[0]) if nestable else None
    yield locus if nested is None else replace(locus, roots={inside[0]: nested})


def _by_cramer(frame: Frame, solution: Solution) -> Locus:
    """Leave a regular linear system as it is for people, and give programs its determinants."""
    unsolved, polys = solution.unsolved, tuple(equation.poly for equation in solution.equations)
    resolved = []
    if len(polys) <= _CRAMER_STATES:
        matrix = [[poly.derivative(index) for index in unsolved] for poly in polys]
        sides, whole = [-poly.subs(dict.fromkeys(unsolved, 0)) for poly in polys], determinant(matrix)
        for k, index in enumerate(unsolved):
            columns = [[*row[:k], side, *row[k + 1 :]] for row, side in zip(matrix, sides, strict=True)]
            resolved.append((index, Ratio.of(whole * 0 + determinant(columns), whole)))
    fixed, following = arranged(frame, solution, solution.known + solution.eliminated, {})
    return Locus(frame, solution, fixed, following, unsolved, polys, resolved=tuple(resolved))


def _branches(frame: Frame, solution: Solution, max_terms: int) -> list[Branch]:
    curves = [equation.poly for equation in solution.equations]
    if len(curves) == len(solution.unsolved) == 2 and max_terms == THOROUGH_TERMS:
        with suppress(OutOfReach):
            return list(intersections(curves, solution.unsolved, solution.nonzero, solution.shadow))
    equations = [solution.in_parameters(equation.poly) for equation in solution.equations]
    nonzero = [solution.in_parameters(p) for p in solution.nonzero if set(used(p)) & set(solution.unsolved)]
    return list(
        decompose(
            equations,
            solution.unsolved,
            frame.domains,
            nonzero=nonzero,
            degenerate=False,
            max_terms=max_terms,
        )
    )


def _of_branch(frame: Frame, solution: Solution, branch: Branch) -> Locus:
    """Show a short triangular system as it is. For a long one, people get the equations that it solves."""
    roots = {index: poly for index, poly in branch.chain if degree(poly, index) > 1}
    pivots = [(index, coefficients(poly, index)) for index, poly in branch.chain if index not in roots]
    linear = tuple((index, Ratio.of(-tail, lead)) for index, (tail, lead) in pivots)
    formulas = solution.known + solution.eliminated
    # What must not vanish can still do so at some roots of a tower, if it holds an upper one.
    nonzero = tuple(poly for poly in branch.nonzero if set(used(poly)) & set(list(roots)[1:]))
    if sum(len(poly) for _, poly in branch.chain) <= _SHORT_CHAIN or not roots:
        fixed, following = arranged(frame, solution, formulas + linear, roots)
        unsolved, equations = (*branch.free, *roots), tuple(roots.values())
        solution, linear = replace(solution, equations=()), ()
    else:
        fixed, following = arranged(frame, solution, formulas, {})
        unsolved = (*branch.free, *(index for index, _ in branch.chain))
        equations = tuple(equation.poly for equation in solution.equations)
    return Locus(frame, solution, fixed, following, unsolved, equations, roots, linear, branch.free, nonzero)


def _nested(locus: Locus, root: int) -> Term | None:
    """Return the polynomial of the one unsolved state with nothing multiplied out.

    That is given up if, at the random point, it has a factor too many.
    """
    ring, solution = locus.frame.atoms.ring, locus.solution
    compact = Compactor(ring).term
    values: dict[str, Term] = {}
    for index, formula in locus.following:
        values[ring.names[index]] = substitute(compact(formula), values)
    factors = numerator_factors(substitute(compact(locus.equations[0]), values), ring.names[root])
    if sum(map(length, factors)) > 3 * _LONGEST_POLYNOMIAL:
        return None
    point = {ring.names[index]: value for index, value in solution.shadow.items()}
    for index, formula in locus.fixed:
        point[ring.names[index]] = substitute(ring.term(formula), point)

    def pieces(term: Term) -> list[tuple[Poly, int]]:
        return list(factorisation(ring.ratio(substitute(term, point)).numerator)[1])

    strict = [i for i in locus.frame.unknowns if not locus.frame.domains[i] & signs.ZERO]
    barred = [*(f.denominator for _, f in locus.following), *map(ring.context.gen, strict), *solution.nonzero]
    excluded = [piece for poly in barred for piece, _ in pieces(substitute(ring.term(poly), values))]
    kept = [factor for factor in factors if any(piece not in excluded for piece, _ in pieces(factor))]
    clean = len(kept) == 1 and all(order == 1 and piece not in excluded for piece, order in pieces(kept[0]))
    return kept[0] if clean and length(kept[0]) <= _LONGEST_POLYNOMIAL else None
