"""`E.count`, and the comparisons that a claim can make with it."""

from __future__ import annotations

import sympy

from symstab.algebra import signs
from symstab.algebra.symbolic import RELATIONS
from symstab.algebra.sympy_types import Condition, Expr
from symstab.errors import SpecError
from symstab.model.coordinates import Count
from symstab.model.equilibrium import Equilibrium

_HIGHEST = 12


def counts_in(relation: Condition) -> tuple[dict[Equilibrium, int], Expr, int]:
    """Return positive whole weights of counts, a number, and the signs allowed for the difference."""
    gap, allowed = sympy.expand(relation.lhs - relation.rhs), RELATIONS[relation.rel_op]
    parts = {term: weight for term, weight in gap.as_coefficients_dict().items() if term != 1}
    if parts and all(weight < 0 for weight in parts.values()):
        gap, allowed, parts = -gap, signs.negated(allowed), {term: -weight for term, weight in parts.items()}
    level = -gap.as_coeff_Add()[0]
    is_plain = all(
        isinstance(term, Count) and weight.is_Integer and weight > 0 for term, weight in parts.items()
    )
    if not parts or not is_plain or level > _HIGHEST:
        raise SpecError(
            f"`{relation}` is no comparison that a count allows. Compare a count, or a sum of counts, with a "
            f"number up to {_HIGHEST}: `Eq(E.count, 2)`, `E.count + F.count <= 3`."
        )
    return {term.equilibrium: int(weight) for term, weight in parts.items()}, level, allowed
