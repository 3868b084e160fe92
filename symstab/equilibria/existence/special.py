"""Steady states that exist only where the parameters satisfy an equation."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import sympy

from symstab.algebra.display.compact import Compactor
from symstab.algebra.formula import all_of, nonzero, zero
from symstab.algebra.polynomial import Poly
from symstab.algebra.systems.elimination import Branch, decompose
from symstab.equilibria.existence.region import relation
from symstab.equilibria.results import Special
from symstab.errors import OutOfReach
from symstab.prose import joined, say
from symstab.prove import Effort, Problem, find
from symstab.system.face import Face

_MAX_STATES = 4
_MAX_TERMS = 150
_MAX_BRANCHES = 12


def special_cases(face: Face, *, only_continua: bool) -> Iterator[Special]:
    """Yield cases that are each confirmed by one feasible point. The search is brief, and may miss some."""
    if not face.field.rational or len(face.unknowns) > _MAX_STATES or not face.equations:
        return
    ring = face.field.ring
    seen: list[tuple[Poly, ...]] = []
    unknowns = [ring.index[x] for x in face.unknowns]
    branches = decompose(
        face.equations, unknowns, face.domains, nonzero=face.denominators, max_terms=_MAX_TERMS
    )
    with suppress(OutOfReach):
        for branch in islice(branches, _MAX_BRANCHES):
            covered = any(all(poly in branch.constraints for poly in earlier) for earlier in seen)
            if (
                branch.constraints
                and (branch.free or not only_continua)
                and not covered
                and _is_feasible(face, branch)
            ):
                seen.append(branch.constraints)
                yield _described(face, branch)


def _is_feasible(face: Face, branch: Branch) -> bool:
    term = face.field.ring.term
    vanishing = [*branch.constraints, *(poly for _, poly in branch.chain)]
    parts = [
        face.field.assumed,
        *(zero(term(p)) for p in vanishing),
        *(nonzero(term(p)) for p in branch.nonzero),
    ]
    return (
        find(Problem(all_of(parts), real=face.field.real, unknowns=frozenset(face.unknowns)), Effort.QUICK)
        is not None
    )


def _described(face: Face, branch: Branch) -> Special:
    condition = relation(all_of(zero(Compactor(face.field.ring).sum(poly)) for poly in branch.constraints))
    support = tuple(map(sympy.Symbol, face.unknowns))
    what = "a continuum of equilibria" if branch.free else "an equilibrium"
    present = [state for state in support if state.name not in face.field.real]
    where = say(" with {} present", joined(present, ", ")) if present else "" if support else " at the origin"
    return Special(
        support, condition, bool(branch.free), say("Where {}, there can be {}{}.", condition, what, where)
    )
