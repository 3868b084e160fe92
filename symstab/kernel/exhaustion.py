"""Decide an assertion with at most one free parameter, by going through all its steady states."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from itertools import pairwise
from typing import Literal, TypeAlias

from flint import fmpq

from symstab.algebra.formula import Formula, all_of, atoms, conjuncts, placed, some, variables_of
from symstab.algebra.number_field import Algebraic, Exact, Real, univariate
from symstab.algebra.point import Point
from symstab.algebra.rational import Ring
from symstab.algebra.systems.lifting import rational_between, sorted_roots
from symstab.algebra.term import variable
from symstab.errors import OutOfReach
from symstab.kernel.assertion import (
    COUNTING,
    LOCAL,
    Assertion,
    Junction,
    Kind,
    Predicate,
    Relation,
    leaves_of,
)
from symstab.kernel.auditor import Auditor
from symstab.kernel.evidence import Lemmas
from symstab.kernel.hypotheses import require
from symstab.kernel.instance import Instance, Oracle
from symstab.kernel.local.statements import local
from symstab.kernel.steady.enclosing import enclosed_states
from symstab.kernel.steady.solving import Curve, watching
from symstab.kernel.translation import Translation

Outcome: TypeAlias = Instance | Literal["holds", "outside"]


def outcome_at(instance: Instance, oracle: Callable[[Instance], Oracle | None] = lambda _: None) -> Outcome:
    """Return a counterexample at the instance's parameters, or whether the claim applies there at all.

    If all steady states are known, and isolated, the claim holds once it does for each choice of them.
    """
    variants, failures = [(variant, oracle(variant)) for variant in instance.variants()], []
    for variant, own in variants:
        failures.append(variant.fails(own))
        if failures[-1]:
            return variant
    require(instance.is_exhausted_by_variants, "that these are all the steady states at these values")
    inside = some(variant.hypotheses_hold(own) for variant, own in variants)
    require(None not in failures and inside is not None, "whether each condition holds at these values")
    return "holds" if inside else "outside"


@dataclass(frozen=True)
class Line:
    """A claim along its one parameter. It holds if it does at each `critical` value and once in each gap.

    Within a gap the steady states keep their number and move continuously, and no term that the claim
    depends on changes its sign along one of them (Collins, cylindrical algebraic decomposition, 1975).
    `others` gives values to the parameters that only the assumptions mention.
    """

    translation: Translation
    others: Mapping[str, Real]

    @property
    def parameter(self) -> str:
        return self.translation.assertion.free[0]

    @cached_property
    def curves(self) -> dict[Kind, Curve]:
        faces = {kind: self.translation.face(kind) for kind in self.translation.kinds}
        require(all(face.field.rational for face in faces.values()), "that the field is rational")
        return {kind: Curve(face, self.parameter, {}) for kind, face in faces.items()}

    def _watched(self) -> Iterator[tuple[Kind | None, Formula]]:
        """Yield the formulas on which the claim depends, each in the states of a kind or of none."""
        translation = self.translation
        yield None, all_of(f for f in conjuncts(translation.standing) if self.parameter in variables_of(f))
        for leaf in leaves_of(*translation.assertion.clauses):
            if isinstance(leaf, Relation) and len(leaf.about) < 2:
                kind, found = next(iter(leaf.about), None), translation.compared(leaf)
                back = (
                    {t.value: variable(x) for x, t in translation.coordinates(kind).items() if t.variables}
                    if kind
                    else {}
                )
                yield from (
                    (kind, placed(f, back)) for f in (found.formula, found.domain, found.doubt, found.missing)
                )
            elif isinstance(leaf, Predicate) and leaf.kind and leaf.name in LOCAL:
                face = translation.face(leaf.kind)
                bounds = local(leaf.name, translation.whole_face(leaf.kind))
                yield from ((leaf.kind, f) for f in (bounds.sure, bounds.possible, face.smooth, face.rough))
            elif isinstance(leaf, Predicate) and leaf.name in COUNTING:
                yield leaf.kind, translation.box(leaf)
            else:
                require(False, "that each condition is algebraic, and speaks of one equilibrium at most")

    @cached_property
    def critical(self) -> list[Exact]:
        ring, watched = Ring([self.parameter]), [(k, a.term) for k, f in self._watched() for a in atoms(f)]
        polys = watching(ring, (term for kind, term in watched if kind is None))
        for kind, curve in self.curves.items():
            own = [term for other, term in watched if other == kind]
            if (index := curve.face.field.ring.index.get(self.parameter)) is not None:
                found = (univariate(poly, index).coeffs() for poly in curve.critical(own))
                polys += [ring.context.from_dict({(k,): c for k, c in enumerate(parts)}) for parts in found]
            is_seen = index is not None or all(self.parameter not in term.variables for term in own)
            require(is_seen, "that a constant which is compared with a coordinate is the model's")
        return sorted_roots([poly for poly in polys if not poly.is_zero()], 0, self._lowest, None)

    @property
    def _lowest(self) -> fmpq | None:
        return None if self.parameter in self.translation.real else fmpq(0)

    @property
    def gaps(self) -> list[tuple[Exact | None, Exact | None]]:
        return list(pairwise([self._lowest, *self.critical, None]))

    def outcome(self, value: Exact, translation: Translation | None = None) -> Outcome:
        """Evaluate the claim, or a variant of it. A value that is not critical stands for its whole gap."""
        values, translation = {**self.others, self.parameter: value}, translation or self.translation
        instance, curves = partial(Instance, translation, values, Auditor(Lemmas())), self.curves
        if Point(values).holds(translation.standing) is False:
            return "outside"
        if isinstance(value, fmpq) and value in self.critical:
            return outcome_at(instance())
        require(all(c.is_regular_at(value) for c in curves.values()), "that the rates have a value there")
        if isinstance(value, Algebraic):
            with suppress(OutOfReach):
                return outcome_at(instance(lambda kind: enclosed_states(curves[kind], value)))
        return outcome_at(instance(lambda kind: curves[kind].at(value)))

    @cached_property
    def verdict(self) -> Outcome:
        values = [rational_between(*gap) for gap in self.gaps]
        applies = False
        for value in (*values, *sorted(self.critical, key=lambda value: not isinstance(value, fmpq))):
            if isinstance(outcome := self.outcome(value), Instance):
                return outcome
            applies |= outcome == "holds"
        return "holds" if applies else "outside"


@lru_cache(maxsize=4)
def line_of(assertion: Assertion, others: tuple[tuple[str, Real], ...]) -> Line:
    return Line(Translation(assertion), dict(others))


def required_along_line(translation: Translation) -> Outcome | None:
    """With one parameter, say whether the kinds that a claim requires have steady states throughout."""
    assertion = translation.assertion
    if assertion.required and len(translation.parameters) == len(assertion.free) == 1:
        exists = Junction("and", tuple(Predicate("exists", kind.field, kind) for kind in assertion.required))
        with suppress(OutOfReach, ZeroDivisionError):
            return line_of(replace(assertion, statement=exists, given=(), iff=(), bare=()), ()).verdict
    return None
