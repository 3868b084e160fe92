"""How many roots of a family's polynomial are feasible, by Descartes' rule of signs."""

from __future__ import annotations

from dataclasses import dataclass, field

import sympy

from symstab.algebra import signs
from symstab.algebra.display.compact import length
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import FALSE, Formula, Sign, all_of
from symstab.algebra.polynomial import Poly, coefficients, degree
from symstab.algebra.rational import Ratio
from symstab.algebra.systems.partial_solution import variables_in
from symstab.algebra.term import Term
from symstab.equilibria.existence.locus import substituted
from symstab.equilibria.existence.region import Inequality, Region, relation
from symstab.prose import Prose, joined, say

_LONGEST_CASE = 40  # symbols in the condition for two roots
_LONGEST = 150  # terms of a polynomial whose coefficients are examined


@dataclass(frozen=True)
class Count:
    """`needs` must hold for a feasible root, and `most` bounds their number. `text` is for a reader."""

    text: Prose = field(default_factory=Prose)
    needs: tuple[Inequality, ...] = ()
    most: int | None = None


def root_count(region: Region) -> Count:
    locus = region.locus
    if len(locus.unsolved) != 1 or not locus.roots:
        return Count()
    ((index, poly),) = locus.roots.items()
    if isinstance(poly, Term) or len(poly) > _LONGEST:
        return Count()
    moving = {index, *dict(locus.following)}
    standing = [c for c in region.conditions if not any(degree(f, i) > 0 for f in c.factors for i in moving)]
    before = Region(region.samples, tuple(standing), frozenset(moving), solved=False)
    if locus.frame.domains[index] != signs.POSITIVE:
        return _real_roots(before, poly, index)
    bounds = [_upper_bound(before, condition, index) for condition in region.conditions]
    counts = [_positive_roots(before, poly, index, bound) for bound in (*filter(None, bounds), None)]
    return min(counts, key=lambda count: (count.most is None, count.most))


def _state(region: Region, index: int) -> sympy.Symbol:
    return sympy.Symbol(region.locus.frame.atoms.ring.names[index])


def _real_roots(before: Region, poly: Poly, index: int) -> Count:
    if degree(poly, index) != 2:
        return Count()
    c, b, a = coefficients(poly, index)
    if before.sign(Ratio.of(a)) & signs.ZERO:
        return Count(most=2)
    apart = b.is_zero() and poly.context().gen(index) in before.locus.solution.nonzero
    needs = before.simplest(Ratio.of(b**2 - 4 * a * c), signs.POSITIVE if apart else signs.NONNEGATIVE)
    if not b.is_zero():
        return Count(needs=(needs,), most=2)
    root = sympy.sqrt(to_expr(before.term(before.locus.shortest(Ratio.of(-c, a)))))
    return Count(say("That is, {} = ±{}.", _state(before, index), root), (needs,), 2)


def _upper_bound(before: Region, condition: Inequality, index: int) -> Ratio | None:
    """Return u if the condition says that the root is below u, and u is positive."""
    if len(condition.factors) != 1 or condition.allowed not in (signs.POSITIVE, signs.NEGATIVE):
        return None
    *_, value = substituted(before.locus.frame, Ratio.of(condition.factors[0]), before.locus.following)
    if variables_in(value) & dict(before.locus.following).keys() or degree(value.denominator, index) > 0:
        return None
    if degree(value.numerator, index) != 1:
        return None
    tail, lead = coefficients(value.numerator, index)
    falling = before.sign(Ratio.of(lead, value.denominator)) == signs.negated(condition.allowed)
    return Ratio.of(-tail, lead) if falling and before.sign(Ratio.of(-tail, lead)) == signs.POSITIVE else None


def _positive_roots(before: Region, poly: Poly, index: int, bound: Ratio | None) -> Count:
    """Count the roots from 0 to the bound, which x = bound·t/(1 + t) takes to all positive t."""
    root, x = poly.context().gen(index), _state(before, index)
    value = Ratio.of(poly)
    if bound is not None:
        value = value.substitute(index, bound * Ratio.of(root, root + 1)) * Ratio.of(root + 1) ** degree(
            poly, index
        )
    parts = [Ratio.of(c, value.denominator) for c in coefficients(value.numerator, index) if not c.is_zero()]
    known = [before.sign(part) for part in parts]
    lies = say("is positive") if bound is None else say("lies between 0 and {}", before.term(bound))
    most = signs.most_changes(known)
    ends_differ = signs.times(known[0], known[-1]) == signs.NEGATIVE
    if most == 0:
        return Count(most=0)
    if ends_differ and most <= 2:
        return Count(say("Exactly one root {} {}.", x, lies), most=1)
    for end, rest in ((0, known[1:]), (-1, known[:-1])):
        if len(set(rest)) == 1 and rest[0] in (signs.POSITIVE, signs.NEGATIVE):
            needs = before.simplest(parts[end], signs.negated(rest[0]))
            text = say(
                "Exactly one root {} {} if {}, and none otherwise.", x, lies, relation(before.formula(needs))
            )
            return Count(text, (needs,), 1)
    if (
        bound is None
        and len(parts) == 3 == degree(poly, index) + 1
        and known[-1] in (signs.POSITIVE, signs.NEGATIVE)
    ):
        return _quadratic(before, [part * (1 if known[-1] == signs.POSITIVE else -1) for part in parts], x)
    return Count(
        say("At most {} roots are feasible.", most) if most < min(degree(poly, index), 5) else Prose(),
        most=most,
    )


def _quadratic(before: Region, parts: list[Ratio], x: sympy.Symbol) -> Count:
    """Describe the positive roots of c + b·x + a·x², with a positive."""
    c, b, a = parts

    def negative(value: Ratio) -> Formula:
        return before.formula(before.simplest(value, signs.NEGATIVE))

    one, two = negative(c), [negative(-c), negative(b), negative(a * c * 4 - b * b)]
    cases = [say("one if {}", relation(one))] * (one != FALSE)
    if sum(length(part.term) for part in two if isinstance(part, Sign)) > _LONGEST_CASE:
        return Count(
            say("The positive roots {} number {}, and none or two if the reverse holds.", x, *cases)
            if cases
            else Prose(),
            most=2,
        )
    cases += [say("two if {}", relation(all_of(two)))] * (FALSE not in two)
    return Count(
        say(
            "Away from equalities, the positive roots {} number {}, and none otherwise.",
            x,
            joined(cases, ", "),
        ),
        most=2,
    )
