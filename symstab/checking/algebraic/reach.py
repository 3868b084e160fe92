"""Whether a search in floats would have met a failure of an algebraic claim, had there been one.

It moves points along the steady states towards the failure's formula. So it meets a failure that fills an
open set of a fair size, if the formula says exactly where the claim fails.
"""

from symstab.algebra import signs
from symstab.algebra.formula import AllOf, Formula, Sign, all_of, atoms, conjuncts
from symstab.algebra.term import nodes
from symstab.checking.reading import Reading, signed
from symstab.kernel.assertion import LOCAL
from symstab.kernel.translation import Failure

# Statements, with a truth value, that hold where one steady state or one other state shows them.
_SHOWN_BY_A_POINT = {
    *((name, truth) for name in LOCAL for truth in (True, False)),
    ("exists", True),
    ("always", False),
}


def beyond_sampling(reading: Reading, failure: Failure) -> str | None:
    """Say why samples could miss this way to fail. None means that every condition for their reach holds."""
    needs = reading.needs(failure).union(*(signed(clause, True) for clause in reading.assertion.given))
    if failure.stated is None or not all(failure.granted.values()):
        return "Samples cannot show that it holds wherever a steady state is absent."
    if names := sorted({p.name for p, truth in needs if (p.name, truth) not in _SHOWN_BY_A_POINT}):
        return f"No single point decides `{names[0]}`, so the search could not aim at a failure."
    if not all(reading.face(kind).field.rational for kind in reading.kinds):
        return "The rates are not rational, so the search could not follow the steady states."
    steady = {part for kind in reading.kinds for part in conjuncts(reading.steady(kind))}
    rest = all_of(part for part in conjuncts(failure.problem.failure) if part not in steady)
    terms = [atom.term for atom in atoms(rest)]
    if any(node.op == "power" for node in nodes(terms)):
        return "A power with a free exponent can hide a failure from such a search."
    # One edge has an open set beside it unless it only touches, which the prover sees in a polynomial.
    if _edges(rest) > all(term.rational for term in terms):
        return "A failure might be confined to where an equation holds, and samples do not land there."
    return None


def _edges(formula: Formula) -> int:
    """Count the weak inequalities that may have to hold together. An equation is two of them."""
    if isinstance(formula, Sign):
        is_weak = formula.allowed in (signs.NONNEGATIVE, signs.NONPOSITIVE)
        return 2 if formula.allowed == signs.ZERO else int(is_weak)
    counts = [_edges(part) for part in formula.parts]
    return sum(counts) if isinstance(formula, AllOf) else max(counts, default=0)
