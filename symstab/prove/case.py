"""One case of a proof by contradiction: what is assumed in it, and the rules that lead to the next."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from flint import fmpq_mpoly

from symstab.algebra import signs
from symstab.algebra.formula import Formula, Sign, conjuncts, may_hold, signs_by_form
from symstab.algebra.polynomial import Poly, coefficients, text
from symstab.algebra.rational import Ratio, Ring
from symstab.algebra.term import Term
from symstab.prove.chart import Change, Chart, TooLarge
from symstab.prove.facts import Fact, Facts

_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")


def once(
    work: Callable[Concatenate[Case, _Arguments], _Value],
) -> Callable[Concatenate[Case, _Arguments], _Value]:
    """Keep with a case what some work on it gives, also if that is TooLarge."""

    @wraps(work)
    def recall(case: Case, /, *args: _Arguments.args, **named: _Arguments.kwargs) -> _Value:
        key = work, *(text(arg) if isinstance(arg, fmpq_mpoly) else arg for arg in (*args, *named.items()))
        if key not in case.done:
            try:
                case.done[key] = work(case, *args, **named)
            except TooLarge:
                case.done[key] = TooLarge
        if case.done[key] is TooLarge:
            raise TooLarge
        return case.done[key]

    return recall


@dataclass(frozen=True, eq=False)
class Case:
    """All of `assumed` holds. `facts`, in the chart's variables, hold those that are no longer `pending`."""

    real: frozenset[str]
    chart: Chart
    facts: Facts
    assumed: tuple[Formula, ...] = ()
    pending: tuple[Formula, ...] = ()
    expanded: tuple[Sign, ...] = ()
    done: dict[object, Any] = field(default_factory=dict, init=False, repr=False)

    @staticmethod
    @lru_cache(maxsize=6)
    def start(formula: Formula, names: tuple[str, ...], real: frozenset[str], max_terms: int) -> Case:
        """Each case keeps those that follow from it, so the walks through one problem share their algebra."""
        ring = Ring(names)
        domains = tuple(signs.ANY if name in real else signs.POSITIVE for name in ring.names)
        return Case(real, Chart(ring, max_terms), Facts(domains)).assuming(formula)

    @cached_property
    def sign_by_form(self) -> Callable[[Term], int]:
        return signs_by_form(self.assumed, self.real)

    @cached_property
    def absurd(self) -> Formula | None:
        """An assumption that is false by the form of its terms."""
        return next((f for f in reversed(self.assumed) if not may_hold(f, self.sign_by_form)), None)

    @cached_property
    def is_given(self) -> Callable[[Sign], bool]:
        """Says whether an atom is among the facts, and so needs no test of its own."""
        return frozenset(self.expanded).__contains__

    def keeping(self, conditions: Sequence[Fact | Formula]) -> Case:
        """Forget all other facts and pending formulas, but no equation."""
        facts = tuple(f for f in self.facts.open if f in conditions or f.allowed == signs.ZERO)
        pending = tuple(f for f in self.pending if f in conditions)
        return self._changed(facts=replace(self.facts, open=facts), pending=pending)

    @once
    def assuming(self, formula: Formula) -> Case:
        new = tuple(part for part in conjuncts(formula) if part not in self.assumed)
        return replace(self, assumed=(*self.assumed, *new), pending=(*self.pending, *new))

    @once
    def without(self, formula: Formula) -> Case:
        return self._changed(pending=tuple(other for other in self.pending if other is not formula))

    def _changed(self, **changes: object) -> Case:
        """Return a case with the same assumptions, which keeps what was worked out from their form."""
        case = replace(self, **changes)  # type: ignore[arg-type]
        vars(case).update(sign_by_form=self.sign_by_form, absurd=self.absurd)
        return case

    @once
    def expanding(self, atom: Sign) -> Case:
        try:
            facts = self.facts.assuming([(list(self._powers(atom.term, 1)), atom.allowed)])
        except ZeroDivisionError:
            facts = replace(self.facts, impossible=True)
        return self.without(atom)._changed(facts=facts, expanded=(*self.expanded, atom))

    def _powers(self, term: Term, power: int) -> Iterator[tuple[Poly, int]]:
        if term.op == "mul":
            for arg in term.args:
                yield from self._powers(arg, power)
        elif term.op == "pow" and (power > 0 or term.value > 0):
            yield from self._powers(term.args[0], power * term.value)
        else:
            ratio = self.chart.ratio(term)
            yield ratio.numerator, power
            yield ratio.denominator, -abs(power)

    @once
    def supposing(self, poly: Poly, allowed: int) -> Case:
        return self._changed(facts=self.facts.assuming([([(poly, 1)], allowed)]))

    @once
    def shifting(self, poly: Poly, index: int, squeeze: bool) -> Case:
        """Trade the variable v in `poly` = A·v + B for s = `poly`, or with `squeeze` for s = `poly`/v.

        The first needs A ≠ 0, and the second v ≠ 0 and B ≠ 0. Where `poly` is zero, v is solved for.
        """
        rest, lead = coefficients(poly, index)
        slot, sign = poly.context().gen(index), self.facts.sign(poly)
        a, b = (self.facts.sign(part) & signs.ZERO for part in (lead, rest))
        if a and b if sign == signs.ZERO else b or self.facts.domains[index] & signs.ZERO if squeeze else a:
            raise ValueError("this change of variable may divide by zero")
        if sign == signs.ZERO:
            change = Change(index, Ratio.of(-rest, lead), None, signs.POSITIVE)
        elif squeeze:
            domain = signs.times(sign, self.facts.domains[index])
            change = Change(index, Ratio.of(rest, slot - lead), Ratio.of(poly, slot), domain)
        else:
            change = Change(index, Ratio.of(slot - rest, lead), Ratio.of(poly), sign)
        self.chart.check_substitution([p for fact in self.facts.open for p, _ in fact.powers], change)
        facts = self.facts.substituting(index, change.value, change.sign)
        return self._changed(chart=self.chart.then(change), facts=facts)
