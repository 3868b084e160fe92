"""A face of the state space: which states are zero, and what the field becomes there.

A rate has a value where it is defined as written, or where it extends continuously within the state
space. The Jacobian exists where the partial derivatives do. All formulas hold for all parameters.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import chain

from symstab.algebra import signs
from symstab.algebra.atoms import Atoms
from symstab.algebra.continuity import Limit, limit
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    any_of,
    conjuncts,
    defined,
    failing,
    has_sign,
    in_doubt,
    may_hold,
    negation,
    placed,
    signs_by_form,
    strictly,
    zero,
)
from symstab.algebra.polynomial import Poly, coefficient_sign, irreducible_factors, used
from symstab.algebra.rational import Ratio, simplified
from symstab.algebra.term import NIL, Term, pruned, variable
from symstab.system.boundary import Extension, extension, gradient, unbounded
from symstab.system.field import Field


@dataclass(frozen=True)
class Face:
    """The points at which each state has one of the signs in `pattern`: zero, positive, non-zero or any.

    Each point that satisfies `steady` is a feasible steady state. Each other one satisfies `exceptional`.
    """

    field: Field
    pattern: tuple[int, ...]

    @cached_property
    def unknowns(self) -> tuple[str, ...]:
        """The states that are not held at zero."""
        return tuple(x for x, sign in zip(self.field.states, self.pattern, strict=True) if sign != signs.ZERO)

    @cached_property
    def zeroed(self) -> tuple[int, ...]:
        return tuple(index for index, sign in enumerate(self.pattern) if sign == signs.ZERO)

    @cached_property
    def origin(self) -> dict[str, Term]:
        return {self.field.states[index]: NIL for index in self.zeroed}

    @cached_property
    def domains(self) -> tuple[int, ...]:
        """The signs of the variables of the field's ring."""
        return (*self.pattern, *map(self.field.interior_sign, self.field.parameters))

    @cached_property
    def within(self) -> Formula:
        """What the field's region and its selection say here."""
        return placed(all_of([self.field.region, self.field.selection]), self.origin)

    @cached_property
    def inside(self) -> Formula:
        signed = zip(self.field.states, self.pattern, strict=True)
        own = (has_sign(variable(x), sign) for x, sign in signed if sign not in (signs.ZERO, signs.ANY))
        return all_of([*own, self.within])

    def _in_doubt(self, domain: Formula) -> Formula:
        return in_doubt(placed(domain, self.origin), signs_by_form(conjuncts(self.inside), self.field.real))

    def _doubtful(self, polys: Iterable[Poly]) -> list[Poly]:
        """Return the irreducible factors that may vanish on this face."""
        factors = {str(f): f for poly in polys for f in irreducible_factors(poly)}
        return [f for f in factors.values() if coefficient_sign(f, self.domains) & signs.ZERO]

    def _have(self, polys: Iterable[Poly], sign: int) -> list[Formula]:
        return [has_sign(self.field.ring.term(poly), sign) for poly in polys]

    @cached_property
    def _is_open(self) -> bool:
        """Whether no wall of the region meets the face, so that every path in the orthant leads to it."""
        strict = placed(strictly(self.field.region, self.field.states), self.origin)
        return not may_hold(failing(strict), signs_by_form((), self.field.real))

    def _limit(self, ratio: Ratio, *, straight: bool = False) -> Limit:
        """A limit in the orthant is one in the region too. Paths that may leave it rule none out."""
        found, top = (
            limit(ratio, self.zeroed, self.domains, straight=straight),
            ratio.numerator.subs(dict.fromkeys(self.zeroed, 0)),
        )
        is_pole = found.value is None and not top.is_zero()
        return found if self._is_open else replace(found, needs=[top], apart=[top] if is_pole else [])

    @cached_property
    def _limits(self) -> list[Limit]:
        """The limits of a rational field's rates."""
        if self.field.meaningful == FALSE:
            one = self.field.ring.constant(1)
            return [Limit(None, [], [one], [one])]
        return [self._limit(self.field.ring.ratio(rate)) for rate in self.field.rates]

    @cached_property
    def _extensions(self) -> list[Extension]:
        """The same for any other field."""
        return [extension(rate, self.field.states, self.origin, self._is_open) for rate in self.field.rates]

    @cached_property
    def rates(self) -> tuple[Term, ...] | None:
        """The rates on this face, wherever `regular` holds; None if one was not seen to have a value."""
        if not self.field.rational:
            return None if self.regular == FALSE else tuple(pruned(each.value) for each in self._extensions)
        values = [each.value for each in self._limits if each.value is not None]
        return tuple(map(self.field.ring.term, values)) if len(values) == len(self._limits) else None

    @property
    def has_pole(self) -> bool:
        """Whether, for generic parameters, some rate is seen to have no value here."""
        if self.field.rational:
            return any(each.apart for each in self._limits)
        return any(each.pole for each in self._extensions)

    @cached_property
    def equations(self) -> list[Poly]:
        """The polynomials that vanish at a regular steady state of a rational field."""
        if self.rates is None:
            return [self.field.ring.constant(1)]
        return [
            each.value.numerator
            for each in self._limits
            if each.value is not None and not each.value.is_zero()
        ]

    @cached_property
    def denominators(self) -> list[Poly]:
        """The irreducible polynomials that must not vanish there, less those that never do."""
        return self._doubtful(guard for each in self._limits for guard in each.guards)

    @cached_property
    def regular(self) -> Formula:
        if not self.field.rational:
            return self._in_doubt(all_of(each.domain for each in self._extensions))
        return all_of([*self._have(self.denominators, signs.NONZERO), self.field.meaningful])

    @cached_property
    def steady(self) -> Formula:
        if self.rates is None:
            return FALSE
        if self.field.rational:
            return all_of([self.inside, *self._have(self.equations, signs.ZERO), self.regular])
        return all_of([self.inside, self.regular, *map(zero, self.rates)])

    @cached_property
    def exceptions(self) -> list[list[Poly]]:
        """Systems of equations, one of which a rational field's other steady states satisfy.

        If N/D tends to zero from all sides where D = 0, then the gradient of N vanishes there too. A state
        that stands for a constant, `#…`, is no direction.
        """
        moving = [j for j, x in enumerate(self.field.states) if self._is_open and not x.startswith("#")]
        needs, found = [need for each in self._limits for need in each.needs], []
        for rate, each in zip(self.field.rates, self._limits, strict=False):
            found += [needs] if each.value is None else []
            for guard in self._doubtful(each.guards):
                top, origin = self.field.ring.ratio(rate).numerator, dict.fromkeys(self.zeroed, 0)
                found.append([guard, *needs, *(top.derivative(j).subs(origin) for j in moving)])
        found = [
            list({str(poly): poly for poly in system if not poly.is_zero()}.values()) for system in found
        ]
        return [
            system for system in found if all(coefficient_sign(p, self.domains) & signs.ZERO for p in system)
        ]

    @cached_property
    def exceptional(self) -> Formula:
        if self.field.rational:
            cases = any_of(all_of(self._have(system, signs.ZERO)) for system in self.exceptions)
        else:
            needs = [placed(each.needs, self.origin) for each in self._extensions]
            cases = all_of([negation(self.regular), *needs])
        return all_of([self.inside, any_of([self.field.doubt, all_of([self.field.meaningful, cases])])])

    @cached_property
    def jacobian(self) -> list[list[Term]] | None:
        """The Jacobian at a steady state at which `smooth` holds, simplified by the equations."""
        if self.smooth == FALSE or self.rates is None:
            return None
        field = self.field
        atoms = Atoms(field.states, field.parameters, field.real, [*self.rates, *chain(*self._slopes[0])])
        rows, domains = [list(row) for row in self._slopes[0]], atoms.domains(self.pattern)

        def obscurity(entry: Ratio) -> tuple[bool, int, int]:
            top = entry.numerator
            return coefficient_sign(top, domains) == signs.ANY, len(top), len(used(top))

        for i, (x, rate) in enumerate(zip(field.states, self.rates, strict=True)):
            if not self.pattern[i] & signs.ZERO:
                options = map(atoms.ratio, (rows[i][i] - rate / variable(x), rows[i][i]))
                rows[i][i] = atoms.term(min(options, key=obscurity))
        return rows

    @property
    def smooth(self) -> Formula:
        """Where `jacobian` is the Jacobian."""
        return all_of([self.regular, self._slopes[1]])

    @property
    def rough(self) -> Formula:
        """Where there is certainly no Jacobian."""
        return all_of([negation(self.field.doubt), self._slopes[2]])

    @cached_property
    def _slopes(self) -> tuple[list[list[Term]], Formula, Formula]:
        field = self.field
        if field.meaningful == FALSE:
            return [], FALSE, TRUE
        if not field.rational:
            rows = [gradient(rate, field.states, self.origin) for rate in field.rates]
            entries = [[simplified(pruned(entry)) for entry in row] for row in rows if defined(row) != FALSE]
            as_written = self._in_doubt(defined([*field.rates, *chain(*rows)]))
            steep = any_of(unbounded(entry, self.origin) for entry in chain(*field.jacobian))
            return entries, as_written, steep
        slopes = [
            [field.ring.ratio(rate).derivative(j) for j in range(len(field.states))] for rate in field.rates
        ]
        limits = [list(map(self._limit, row)) for row in slopes]
        if any(each.value is None for each in chain(*limits)):
            # The slopes of a differentiable rational function have one limit along straight lines.
            apart = chain(*(self._limit(each, straight=True).apart for each in chain(*slopes)))
            return [], FALSE, any_of(self._have(apart, signs.NONZERO))
        guards = self._doubtful(chain(*(each.guards for each in chain(*limits))))
        rows = [[field.ring.term(each.value) for each in row] for row in limits]
        return rows, all_of(self._have(guards, signs.NONZERO)), FALSE


face_with = lru_cache(maxsize=512)(Face)


def face_of(field: Field, support: Iterable[str]) -> Face:
    """Return the face on which the states in `support` are not zero, and the others are unless real."""
    listed = set(support)
    inside = {True: signs.NONZERO, False: signs.POSITIVE}
    outside = {True: signs.ANY, False: signs.ZERO}
    return face_with(
        field, tuple((inside if x in listed else outside)[x in field.real] for x in field.states)
    )
