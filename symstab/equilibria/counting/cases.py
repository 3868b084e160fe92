"""The number of feasible roots of a reduction, case by case in the parameters.

The bounds that are linear in the unknown leave an interval, which a Möbius map takes to the positive
numbers. There Descartes' rule counts the roots, with the discriminant up to degree three, and
Sturm's theorem for the next few.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce
from itertools import islice
from typing import TypeAlias

from flint import fmpq

from symstab.algebra import hurwitz, signs
from symstab.algebra.atoms import fraction, tidy
from symstab.algebra.display.compact import length
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    Sign,
    all_of,
    atoms,
    conjuncts,
    has_sign,
    negation,
)
from symstab.algebra.point import Point
from symstab.algebra.signs import NEGATIVE, NONNEGATIVE, NONPOSITIVE, NONZERO, POSITIVE
from symstab.algebra.term import NIL, ONE, Term, as_term, product, substitute, total, variable
from symstab.equilibria.counting.monotonicity import monotone
from symstab.equilibria.counting.reduction import Reducer, Reduction, coefficients_in
from symstab.equilibria.counting.sturm import HIGHEST_DEGREE, by_sturm
from symstab.naming.glossary import STRICT
from symstab.naming.names import Name

End: TypeAlias = tuple[Term, Term]  # a numerator, and a denominator that is positive or, at infinity, zero
Signs: TypeAlias = Sequence[tuple[Term, int]]

_MOST_INTERVALS = 6
_WRITTEN_OUT = 18  # symbols of a condition that needs no name, or of all coefficients together
_TIDIED_CASES = 14
_NAMED_DEGREE = (
    3  # from here, a condition speaks of so many coefficients that only a short one is written out
)


@dataclass(frozen=True)
class Count:
    """Wherever `when` holds, there are from `least` to `most` feasible steady states."""

    when: Formula
    least: int
    most: int | None
    is_for_programs: bool = False


class Cases:
    """`coefficients` are those of the equation as it is shown, and `exact` the same without their names."""

    def __init__(self, reducer: Reducer, reduction: Reduction) -> None:
        self._reducer, self._rewriter, self._glossary = reducer, reducer.rewriter, reducer.rewriter.glossary
        self.reduction, self._unknown = reduction, reduction.unknown
        self._atom = cache(self._condition)
        self.exact = self._oriented(reduction.coefficients or [])
        sizes = list(map(self._rewriter.length, self.exact))
        is_open = any(not self._glossary.is_definite(part) for part in self.exact[1:-1])
        is_long = len(sizes) > 2 and sum(sizes) > (_WRITTEN_OUT * 2 / 3 if is_open else _WRITTEN_OUT)
        self.coefficients = self._series(self.exact) if is_long else self.exact
        self.is_complete = True
        self._further: list[Count] = []

    def _oriented(self, parts: list[Term]) -> list[Term]:
        short = [self._rewriter.short(part, states=False) for part in parts]
        if short and not self._glossary.sign(short[-1]) & POSITIVE:
            short = [self._rewriter.short(-part, states=False) for part in short]
        for name in sorted(short[0].variables) if short else ():
            if self._glossary.sign(variable(name)) == POSITIVE:
                lower = [tidy(part / variable(name)) for part in short]
                if all(
                    fraction(part)[1].variables <= fraction(old)[1].variables
                    for part, old in zip(lower, short, strict=True)
                ):
                    short = [self._rewriter.short(part, states=False) for part in lower]
        return short

    def _series(self, parts: Sequence[Term]) -> list[Term]:
        stem = f"series {len(self._glossary.names)}"
        names = [Name(part, "coefficient", stem, number=k) for k, part in enumerate(parts)]
        return [self._glossary.add(name) if name.value.args else name.value for name in names[::-1]][::-1]

    def _condition(self, term: Term, allowed: int) -> Formula:
        name = self._glossary.names.get(term.value) if term.op == "variable" else None
        found = self._rewriter.condition(term, allowed)
        if (
            name
            and name.role == "coefficient"
            and isinstance(found, Sign)
            and length(name.value) < 4 * _WRITTEN_OUT
        ):
            own = self._rewriter.condition(name.value, allowed)
            return own if sum(length(a.term) for a in atoms(own)) <= _WRITTEN_OUT / 3 else found
        return found

    def _when(self, *parts: tuple[Term, int]) -> Formula:
        return all_of(self._atom(term, allowed) for term, allowed in parts)

    def counts(self) -> list[Count]:
        if self.reduction.equation is ONE:
            found = [Count(TRUE, 0, 0)]
        elif not self.exact:
            found = list(self._by_monotonicity())
        elif len(self.exact) == 2:
            found = list(self._of_one_root())
        elif self._unknown in self._glossary.field.real:
            found = list(self._on_the_line())
        else:
            found = list(self._on_intervals())
        generic = self._when(*((term, NONZERO) for term in self.reduction.provided))
        main, further = (
            [replace(c, when=_merged(all_of([generic, c.when]))) for c in own]
            for own in (found, self._further)
        )
        return [*self._tidied(main), *(replace(count, is_for_programs=True) for count in further)]

    def _of_one_root(self) -> Iterator[Count]:
        tail, lead = self.exact
        root, is_signed = -tail / lead, self._unknown not in self._glossary.field.real
        values = [root] * is_signed + [
            substitute(term, {self._unknown: root}) for term in self.reduction.positive
        ]
        if any(not term.rational for term in self.reduction.positive if self._unknown in term.variables):
            self.is_complete = False
            yield Count(self._when((lead, NONZERO)), 0, 1)
            return
        is_safe = self._glossary.is_definite(lead) or self._glossary.is_definite(tail)
        regular = self._when((lead, NONZERO))
        one = [self._when((product(fraction(value)), POSITIVE)) for value in values]
        yield Count(all_of([regular, *one]), 1, 1)
        for value in values:
            is_total = self._glossary.is_definite(lead) or (value is root and is_safe)
            none = self._when((product(fraction(value)), NONPOSITIVE if is_total else NEGATIVE))
            yield Count(all_of([TRUE if is_safe else regular, none]), 0, 0)

    def _discriminant(self) -> Term:
        if len(self.coefficients) == 3:
            c, b, a = self.coefficients
            value = b**2 - 4 * a * c
        else:
            value = hurwitz.cubic_discriminant(*self.coefficients)
        is_long = len(self.coefficients) > 3 or self._rewriter.length(value) > _WRITTEN_OUT
        return self._glossary.add(Name(value, "discriminant", "Delta")) if is_long else value

    def _on_the_line(self) -> Iterator[Count]:
        order, lead = len(self.exact) - 1, (self.coefficients[-1], NONZERO)
        if order > 3 or self.reduction.positive:
            self.is_complete = False
            yield Count(self._when(lead), 0 if self.reduction.positive else order % 2, order)
        else:
            yield Count(self._when(lead, (self._discriminant(), POSITIVE)), order, order)
            yield Count(self._when(lead, (self._discriminant(), NEGATIVE)), order - 2, order - 2)

    def _bounds(self) -> tuple[list[list[Term]], list[list[Term] | None]]:
        """Return the coefficients of the linear bounds on a root, and those of the others."""
        lines, curves = [], []
        for term in self.reduction.positive:
            parts = coefficients_in(term, self._unknown)
            while (
                parts
                and len(parts) >= len(self.exact) == 3
                and self._glossary.sign(self.exact[2]) == POSITIVE
            ):
                shifted = [NIL] * (len(parts) - 3) + self.exact
                parts = [self.exact[2] * a - parts[-1] * b for a, b in zip(parts[:-1], shifted, strict=False)]
            if parts and len(parts) <= 2:
                lines.append([*parts, NIL][:2])
            else:
                curves.append(parts)
        return lines, curves

    def _intervals(
        self, lines: Sequence[list[Term]], low: End, high: End, when: Formula
    ) -> Iterator[tuple[Formula, tuple[End, End] | None]]:
        if when == FALSE or self._glossary.proves(FALSE, when):
            return
        if not lines:
            yield when, (low, high)
            return
        (level, slope), *rest = lines
        first, last = (level * below + slope * above for above, below in (low, high))
        both = (NONNEGATIVE, POSITIVE) if self._glossary.sign(last) == POSITIVE else (POSITIVE, NONNEGATIVE)
        ways = {
            both: (low, high),
            (POSITIVE, NEGATIVE): (low, (level, -slope)),
            (NEGATIVE, POSITIVE): ((-level, slope), high),
        }
        for (at_low, at_high), ends in ways.items():
            yield from self._intervals(
                rest, *ends, all_of([when, self._when((first, at_low), (last, at_high))])
            )
        if (empty := all_of([when, self._when((first, NONPOSITIVE), (last, NONPOSITIVE))])) != FALSE:
            yield empty, None

    def _on_intervals(self) -> Iterator[Count]:
        (lines, curves), whole = self._bounds(), ((NIL, ONE), (ONE, NIL))
        while (
            len(found := list(islice(self._intervals(lines, *whole, TRUE), _MOST_INTERVALS + 1)))
            > _MOST_INTERVALS
        ):
            lines, curves = lines[:-1], [*curves, lines[-1]]
        self.is_complete = not curves
        for when, ends in found:
            if ends is None:
                yield Count(when, 0, 0)
                continue
            met = all_of(FALSE if curve is None else self._positive_between(curve, *ends) for curve in curves)
            when, parts = (
                self._without_consequences(when),
                self.coefficients if ends == whole else self._mapped(*ends),
            )
            counts = list(self._positive_roots(parts))
            if 3 < len(parts) - 1 <= HIGHEST_DEGREE and met != FALSE:
                left = all_of(
                    [when, met, *(negation(count.when) for count in counts if count.least == count.most)]
                )
                for signed, number in by_sturm(self._glossary, parts, self._series, left):
                    self._further.append(
                        Count(all_of([when, signed, met if number else TRUE]), number, number)
                    )
            for count in counts:
                yield from [Count(all_of([when, count.when, met]), count.least, count.most)] * (
                    count.least > 0
                )
                yield from [Count(all_of([when, count.when]), 0, count.most)] * (
                    not count.least or met == FALSE
                )

    def _positive_between(self, curve: list[Term], low: End, high: End) -> Formula:
        """Return a condition under which a polynomial is positive on a whole interval."""
        parts = [part for part in _on_interval(curve, low, high) if self._glossary.sign(part) != signs.ZERO]
        anchor = next(
            (part for part in parts if self._glossary.sign(part) == POSITIVE), parts[0] if parts else NIL
        )
        kept = list(
            conjuncts(
                self._when((anchor, POSITIVE), *((part, NONNEGATIVE) for part in parts if part is not anchor))
            )
        )
        return self._without_consequences(all_of(kept))

    def _without_consequences(self, formula: Formula) -> Formula:
        kept = list(conjuncts(formula))
        for part in sorted(kept, key=_size, reverse=True):
            if self._glossary.proves(part, all_of(other for other in kept if other != part)):
                kept.remove(part)
        return all_of(kept)

    def _mapped(self, low: End, high: End) -> list[Term]:
        """Return the equation's coefficients on an interval. The long ones get names."""
        room = _WRITTEN_OUT * 2 / 3 if len(self.exact) <= _NAMED_DEGREE else _WRITTEN_OUT / 3

        def plainest(named: Term, exact: Term) -> Term:
            atoms = self._glossary.atoms([exact])
            is_short = len(atoms.ratio(exact)) <= 8 * _WRITTEN_OUT
            reduced = self._when((exact, POSITIVE)) if is_short else has_sign(named, POSITIVE)
            if is_short and isinstance(reduced, Sign) and self._rewriter.length(reduced.term) <= room:
                return exact
            return exact if reduced in (TRUE, FALSE) else self._rewriter.short(named, states=False)

        exact = _on_interval(self.exact, low, high)
        found = list(map(plainest, _on_interval(self.coefficients, low, high), exact))
        long = self._series([NIL if own is term else own for own, term in zip(found, exact, strict=True)])
        return [term if own is term else name for own, term, name in zip(found, exact, long, strict=True)]

    def _positive_roots(self, parts: list[Term]) -> Iterator[Count]:
        is_whole = all(self._glossary.sign(end) != signs.ZERO for end in (parts[0], parts[-1]))
        parts = [part for part in parts if self._glossary.sign(part) != signs.ZERO or is_whole]
        order, when = len(parts) - 1, self._when
        first, *middle, last = parts if order else parts * 2
        anchor = next((k for k, part in enumerate(parts) if self._glossary.sign(part) in STRICT), order)
        for plus, minus in (STRICT, STRICT[::-1]):
            gain, loss = plus | signs.ZERO, minus | signs.ZERO
            yield Count(when(*((part, plus if k == anchor else gain) for k, part in enumerate(parts))), 0, 0)
            ends, same = [(first, minus), (last, plus)], [(first, plus), (last, plus)]
            for free in range(max(order - 1, 1) if order else 0):
                around = [(part, loss if k < free else gain) for k, part in enumerate(middle) if k != free]
                yield Count(when(*ends, *around), 1, 1)
            if order in (2, 3) and is_whole:
                real, not_real = ((self._discriminant(), sign) for sign in STRICT)
                yield Count(when(*same, not_real), 0, 0)
                yield from (Count(when(*same, (part, minus), real), 2, 2) for part in middle)
            if order == 2:
                yield Count(when((first, signs.ZERO), (middle[0], minus), (last, plus)), 1, 1)
            if order == 3 and is_whole:
                yield Count(when(*ends, not_real), 1, 1)
                yield Count(when(*ends, (middle[0], plus), (middle[1], minus), real), 3, 3)
            if order > 3 or (order > 1 and not is_whole):
                most = signs.most_changes([self._glossary.sign(part) for part in parts])
                self.is_complete &= most < 2
                yield from [Count(when(*ends), 1, most - 1 + most % 2)] * (most > 2)
                yield from [Count(when(*same), 0, most - most % 2)] * (most > 1)

    def _by_monotonicity(self) -> Iterator[Count]:
        found = monotone(self._reducer, self.reduction)
        self.is_complete = bool(found and found.start and found.is_unbounded and not self.reduction.positive)
        if found and found.start:
            yield Count(self._when((found.start, NONNEGATIVE)), 0, 0)
            yield Count(self._when((found.start, NEGATIVE)), int(self.is_complete), 1)
        elif found:
            yield Count(TRUE, 0, 1)

    def _tidied(self, counts: list[Count]) -> list[Count]:
        """Drop the cases that cannot occur, the conditions that follow, and the cases that others cover."""
        proves, counts = self._glossary.proves, list(dict.fromkeys(c for c in counts if c.when != FALSE))
        if len(counts) > _TIDIED_CASES or len(self.exact) > 4:
            return sorted(
                (c for c in counts if not any(negation(a) in conjuncts(c.when) for a in conjuncts(c.when))),
                key=_rank,
            )
        found = []
        for count in (count for count in counts if not proves(FALSE, count.when)):
            kept = list(conjuncts(count.when))
            for part in sorted(
                kept,
                key=lambda f: (
                    -sum(
                        length(self._glossary.opened(a.term)) + 99 * (a.allowed == NONZERO) for a in atoms(f)
                    )
                ),
            ):
                if len(kept) > 1 and proves(part, all_of(f for f in kept if f != part)):
                    kept.remove(part)
            found.append(replace(count, when=all_of(kept)))
        for count in sorted(found := list(dict.fromkeys(found)), key=lambda c: -len(conjuncts(c.when))):
            wider = (
                c
                for c in found
                if c is not count and count.least <= c.least and (c.most or 0) <= (count.most or 0)
            )
            if any(proves(other.when, count.when) for other in wider):
                found.remove(count)
        return sorted(found, key=_rank)


def _merged(formula: Formula) -> Formula:
    """Join the conditions on one term, or on it and its negative."""
    masks: dict[Term, int] = {}
    for atom in (part for part in conjuncts(formula) if isinstance(part, Sign)):
        twin = next((term for term in masks if _cancel(term, atom.term)), None)
        term, allowed = (atom.term, atom.allowed) if twin is None else (twin, signs.negated(atom.allowed))
        masks[term] = masks.get(term, signs.ANY) & allowed
    others = (part for part in conjuncts(formula) if not isinstance(part, Sign))
    return all_of([*(has_sign(term, allowed) for term, allowed in masks.items()), *others])


def _cancel(first: Term, second: Term) -> bool:
    """Say whether a sum is zero. One point spares most from being multiplied out."""
    names = sorted((whole := first + second).variables)
    seen = Point({name: fmpq(2 * k + 3, k**2 + 7) for k, name in enumerate(names)}).sign(whole)
    return seen not in (signs.POSITIVE, signs.NEGATIVE) and tidy(whole) is NIL


def _size(formula: Formula) -> int:
    return sum(length(atom.term) for atom in atoms(formula))


def _on_interval(parts: Sequence[Term], low: End, high: End) -> list[Term]:
    """Return a polynomial's coefficients in t, which is 0 at `low` and infinite at `high`."""
    order, lines = len(parts) - 1, [[low[k], high[k]] for k in (0, 1)]
    terms = [
        reduce(hurwitz.multiply, [lines[0]] * k + [lines[1]] * (order - k), [c]) for k, c in enumerate(parts)
    ]
    return [total(as_term(term[j]) for term in terms) for j in range(order + 1)]


def _rank(count: Count) -> tuple[bool, bool, int]:
    return count.least != count.most, not count.most, count.least
