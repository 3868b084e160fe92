"""Put a case that rests on z3's word to z3 again."""

from collections.abc import Sequence
from math import prod

import z3

from symstab.algebra import signs
from symstab.algebra.polynomial import Poly
from symstab.errors import LimitError
from symstab.kernel.hypotheses import require
from symstab.kernel.signs.knowledge import Product
from symstab.prove.facts import Fact
from symstab.prove.strategies.nlsat import answer_within, ask_z3

_SECONDS = 3
_STEPS = 1_000_000  # ten times what a proof gets


def confirm_with_z3(facts: Sequence[tuple[Product, int]], domains: Sequence[int]) -> None:
    """Raise Rejected if z3 finds a point in the case, and LimitError unless it says that there is none."""
    answer = _answer(facts, domains)
    if answer == z3.unknown:  # ask as the search does, with the variables that can be scaled away at 1
        found = ask_z3([Fact(*fact) for fact in facts], domains, _STEPS)
        if found is None:
            raise LimitError("z3 could not tell whether a case that rests on its word is empty.")
        answer = z3.unsat if found == "impossible" else z3.sat
    require(answer == z3.unsat, "that a case is empty: z3 finds a point in it")


def _answer(facts: Sequence[tuple[Product, int]], domains: Sequence[int]) -> z3.CheckSatResult:
    unknowns = z3.Reals([f"v{i}" for i in range(len(domains))])

    def value(poly: Poly) -> z3.AstRef:
        return sum(
            prod(
                (x for x, k in zip(unknowns, monomial, strict=True) for _ in range(k)),
                start=z3.RealVal(str(c)),
            )
            for monomial, c in poly.terms()
        )

    def has(term: z3.AstRef, mask: int) -> z3.AstRef:
        return z3.Or(
            [
                {signs.NEGATIVE: term < 0, signs.ZERO: term == 0, signs.POSITIVE: term > 0}[s]
                for s in signs.each(mask)
            ]
        )

    solver = z3.Tactic("qfnra-nlsat").solver()
    solver.add(*(has(x, mask) for x, mask in zip(unknowns, domains, strict=True)))
    solver.add(*(has(prod(value(p) for p, k in powers for _ in range(k)), mask) for powers, mask in facts))
    return answer_within(solver, _SECONDS)
