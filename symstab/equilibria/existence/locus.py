"""One family of steady states, as polynomials: formulas for some states and equations for the rest."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

from symstab.algebra import signs
from symstab.algebra.atoms import Atoms
from symstab.algebra.display.compact import factored_length
from symstab.algebra.display.factors import factored
from symstab.algebra.formula import Sign, conjuncts
from symstab.algebra.polynomial import Poly, coefficient_sign, coefficients, degree
from symstab.algebra.rational import Ratio
from symstab.algebra.systems.partial_solution import Formulas, Solution, reached, variables_in
from symstab.algebra.term import Term, replacer
from symstab.system.face import Face

_FORM_TERMS = 120  # no formula is put into another past this size
ROOT_TERMS = 12  # a root's polynomial up to this size is used to shorten formulas
_TANGLED_TERMS = 40
CLOSED_BONUS = 3  # how many more symbols a form may have if it holds no state


Roots: TypeAlias = Mapping[int, Poly | Term]


@dataclass(frozen=True)
class Frame:
    """A face, and the ring in which it is solved. The states come first, then parameters and `sums`."""

    face: Face
    atoms: Atoms
    sums: tuple[int, ...]

    @cached_property
    def domains(self) -> list[int]:
        field, generator = self.face.field, self.atoms.ring.generator
        own = [
            field.interior_sign(p) & self.assumed_signs.get(str(generator(p)), signs.ANY)
            for p in field.parameters
        ]
        return self.atoms.domains([*self.face.pattern, *own])

    @cached_property
    def assumed_signs(self) -> dict[str, int]:
        """The signs of irreducible polynomials, by their text, that the model assumes outright."""
        found, domains = {}, self.atoms.domains()
        for part in conjuncts(self.face.field.assumed):
            if isinstance(part, Sign) and part.term.rational:
                constant, powers = factored(self.atoms.ratio(part.term))
                doubtful = [pair for pair in powers if coefficient_sign(pair[0], domains) != signs.POSITIVE]
                if len(doubtful) == 1 and doubtful[0][1] == 1:
                    found[str(doubtful[0][0])] = signs.times(part.allowed, signs.sign_of(constant))
        return found

    @cached_property
    def removal_rates(self) -> list[int]:
        """The parameters p that stand in the equation of a state x as −p·x: deaths, harvests and the like."""
        field, ring, found = self.face.field, self.atoms.ring, []
        for state, rate in zip(field.states, field.rates, strict=True):
            for name in sorted(rate.variables & set(field.parameters)) if rate.rational else ():
                if self.atoms.ratio(rate).derivative(ring.index[name]) == Ratio.of(-ring.generator(state)):
                    found.append(ring.index[name])
        return found

    @cached_property
    def saturations(self) -> list[Poly]:
        """The positive sums that the rates are divided by."""
        factors = [
            f for rate in self.face.rates or () for f, k in factored(self.atoms.ratio(rate))[1] if k < 0
        ]
        sums = [f for f in factors if len(f) > 1 and coefficient_sign(f, self.domains) == signs.POSITIVE]
        return [factor for k, factor in enumerate(sums) if factor not in sums[:k]]

    @cached_property
    def unknowns(self) -> list[int]:
        return [self.atoms.ring.index[x] for x in self.face.unknowns]

    @cached_property
    def calls(self) -> dict[int, frozenset[int]]:
        """The function calls that cannot pass for generic parameters, with the unknowns inside each."""
        index, unknowns = self.atoms.ring.index, set(self.face.unknowns)
        return {
            index[name]: frozenset(index[x] for x in call.variables & unknowns)
            for name, call in self.atoms.calls.items()
            if call.variables & unknowns or call.op in ("abs", "min", "max")
        }

    def is_definite(self, poly: Poly) -> bool:
        return not coefficient_sign(poly, self.domains) & signs.ZERO


@dataclass(frozen=True)
class Locus:
    """`fixed` formulas use parameters and earlier ones; `following` ones also the `unsolved` states.

    Those satisfy `equations` = 0, unless they are `free`. `roots` holds a polynomial, and `resolved` a
    formula, for each of them where that is known. `nonzero` lists what must not vanish.
    """

    frame: Frame
    solution: Solution
    fixed: Formulas
    following: Formulas
    unsolved: tuple[int, ...]
    equations: tuple[Poly, ...] = ()
    roots: Roots = field(default_factory=dict)
    resolved: Formulas = ()
    free: tuple[int, ...] = ()
    nonzero: tuple[Poly, ...] = ()

    @property
    def formulas(self) -> Formulas:
        return self.fixed + self.following

    @cached_property
    def ties(self) -> tuple[Poly, ...]:
        """The formulas as polynomials that vanish."""
        generator = self.frame.atoms.ring.context.gen
        return tuple(f.denominator * generator(index) - f.numerator for index, f in self.formulas)

    @property
    def sources(self) -> tuple[Poly, ...]:
        """The equations before the formulas were put into them."""
        return tuple(equation.source for equation in self.solution.equations) or self.equations

    @cached_property
    def is_tangled(self) -> bool:
        """Whether the equations are too long for a quick proof to use them."""
        return self.solution.deferred or sum(map(len, self.equations)) > _TANGLED_TERMS

    @property
    def is_solved(self) -> bool:
        return set(self.unsolved) <= {*self.roots, *dict(self.resolved), *self.free}

    @cached_property
    def _varying(self) -> set[int]:
        return {*self.frame.unknowns, *self.frame.sums, *self.frame.calls}

    @cached_property
    def shown(self) -> Callable[[Term], Term]:
        """Puts the calls back into a term, with zero for each state that is zero here."""
        atoms = self.frame.atoms
        zeros = replacer(
            {atoms.ring.names[index]: 0 for index, formula in self.formulas if formula.is_zero()}
        )
        return lambda term: zeros(atoms.shown(term)) if atoms.calls else term

    def is_closed(self, value: Ratio) -> bool:
        """Say whether a value holds parameters only."""
        return not variables_in(value) & self._varying

    def forms(self, value: Ratio) -> Iterator[Ratio]:
        """Yield a value, and what it becomes as one formula after another is put in, while it is short."""
        return substituted(self.frame, value, self.formulas, self.roots)

    def shortest(self, value: Ratio) -> Ratio:
        return min(self.forms(value), key=lambda f: factored_length(f) - CLOSED_BONUS * self.is_closed(f))


def substituted(
    frame: Frame, value: Ratio, formulas: Formulas, roots: Roots | None = None
) -> Iterator[Ratio]:
    yield value
    for index, formula in reversed(formulas):
        if (lower := _lowered(frame, value, roots or {})) is not None:
            yield (value := lower)
        if value.uses(index):
            order = max(degree(value.numerator, index), degree(value.denominator, index))
            if len(value) * len(formula) ** order > 40 * _FORM_TERMS:
                return
            try:
                value = value.substitute(index, formula)
            except ZeroDivisionError:
                return
            if len(value) > _FORM_TERMS:
                return
            yield value
    if (lower := _lowered(frame, value, roots or {})) is not None:
        yield lower


def _lowered(frame: Frame, value: Ratio, roots: Roots) -> Ratio | None:
    """Return the value modulo a root's polynomial, if that takes the root out and adds no pole."""
    for index, poly in roots.items():
        if isinstance(poly, Term) or len(poly) > ROOT_TERMS or degree(value.denominator, index) > 0:
            continue
        lead, rest = coefficients(poly, index)[-1], value
        while (excess := degree(rest.numerator, index) - degree(poly, index)) >= 0:
            top = coefficients(rest.numerator, index)[-1] * poly.context().gen(index) ** excess
            rest -= Ratio.of(top * poly, lead * rest.denominator)
        if rest is not value and not rest.uses(index) and frame.is_definite(lead):
            return rest
    return None


def arranged(
    frame: Frame, solution: Solution, formulas: Formulas, roots: Roots | None = None
) -> tuple[Formulas, Formulas]:
    """Return the formulas that need no unsolved state, and the others, each in an order of evaluation.

    Given the `roots`, each state in turn gets the shortest formula that the steady-state equations offer.
    """
    given = dict(formulas)
    unsolved = {*frame.unknowns} - given.keys()
    moving = [index for index in given if reached([index], formulas, frame.calls) & unsolved]
    offers = {index: _offers(frame, solution, index, formulas, roots) for index in sorted(given)}
    waiting = {*frame.unknowns, *given}
    fixed = _in_order({i: offer for i, offer in offers.items() if i not in moving}, waiting, frame)
    return fixed, _in_order({i: offer for i, offer in offers.items() if i in moving}, set(moving), frame)


def _offers(
    frame: Frame, solution: Solution, index: int, formulas: Formulas, roots: Roots | None
) -> list[tuple[int, Ratio]]:
    """Return formulas for a state, each with its cost to a reader."""
    own, others = dict(formulas)[index], [formula for i, formula in solution.unexpanded if i == index]
    found = [own, *others]
    if roots is not None and index not in frame.sums:
        ordered = sum(arranged(frame, replace(solution, unexpanded=()), formulas), ())
        found += [
            *substituted(frame, own, ordered, roots),
            *linear_formulas(frame, solution.relations, index),
        ]
    varying = {*frame.unknowns, *frame.sums}
    return [(factored_length(f) - CLOSED_BONUS * (not variables_in(f) & varying), f) for f in found]


def linear_formulas(frame: Frame, relations: Sequence[Poly], index: int) -> Iterator[Ratio]:
    """Yield the formulas that relations give for a state with a denominator that cannot vanish."""
    for relation in relations:
        if degree(relation, index) == 1:
            tail, lead = coefficients(relation, index)
            if frame.is_definite(lead) or frame.is_definite(tail):
                yield Ratio.of(-tail, lead)


def _in_order(offers: dict[int, list[tuple[int, Ratio]]], waiting: set[int], frame: Frame) -> Formulas:
    placed: list[tuple[int, Ratio]] = []
    while offers:
        ready = [
            (cost, index, formula)
            for index, found in offers.items()
            for cost, formula in found
            if not reached(variables_in(formula), (), frame.calls) & waiting
        ]
        _, index, formula = min(ready, key=lambda offer: offer[:2])
        placed.append((index, formula))
        waiting = waiting - {index}
        del offers[index]
    return tuple(placed)
