"""What can be proved on a family of steady states, given conditions under which it exists."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from operator import and_

import sympy

from symstab.algebra import signs
from symstab.algebra.atoms import fraction, tidy
from symstab.algebra.display.compact import Compactor, factored_length, is_loss, length, summands
from symstab.algebra.display.conditions import to_condition
from symstab.algebra.display.factors import factored
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    AllOf,
    Formula,
    Sign,
    all_of,
    atoms,
    has_sign,
    map_atoms,
    negation,
    variables_of,
    zero,
)
from symstab.algebra.polynomial import Poly, coefficient_sign, text, used
from symstab.algebra.rational import Ratio
from symstab.algebra.sympy_types import Mathematics
from symstab.algebra.systems.partial_solution import reached
from symstab.algebra.term import NIL, Term, product, substitute, total, variable
from symstab.equilibria.existence.locus import CLOSED_BONUS, Locus
from symstab.equilibria.existence.samples import Samples
from symstab.prove import Effort, Problem, prove

_CLOSED_LENGTH = 16  # up to here, a condition on the parameters beats a shorter one on the states
_SHORT_EQUATION = 12  # terms; longer equations are used only in a second try, and for a short goal
_SHORT_GOAL = 60
_PROVED_TERMS = 60  # the sign of a longer factor is not looked for


@dataclass(frozen=True)
class Inequality:
    """The product of some irreducible polynomials has one of the signs `allowed`."""

    factors: tuple[Poly, ...]
    allowed: int

    @property
    def is_true(self) -> bool:
        return not self.factors and bool(self.allowed & signs.POSITIVE)

    @property
    def is_false(self) -> bool:
        return not self.allowed or not (self.factors or self.is_true)

    @property
    def length(self) -> int:
        return sum(factored_length(Ratio.of(factor)) for factor in self.factors)


@dataclass(frozen=True)
class Region:
    """The points of a locus at which `conditions` hold. The states in `unplaced` may have any sign.

    Unless `solved`, the unsolved states need not satisfy their equations.
    """

    samples: Samples
    conditions: tuple[Inequality, ...] = ()
    unplaced: frozenset[int] = frozenset()
    solved: bool = True
    _signs: dict[str, int] = field(default_factory=dict, init=False, repr=False)

    @property
    def locus(self) -> Locus:
        return self.samples.locus

    @cached_property
    def domains(self) -> list[int]:
        frame = self.locus.frame
        if not self.unplaced:
            return frame.domains
        leading = frame.domains[: len(frame.atoms.ring.names) - len(frame.atoms.calls)]
        return frame.atoms.domains([signs.ANY if i in self.unplaced else d for i, d in enumerate(leading)])

    def given(self, *conditions: Inequality) -> Region:
        return replace(self, conditions=(*self.conditions, *(c for c in conditions if not c.is_true)))

    def plain_sign(self, factor: Poly) -> int:
        """Return the signs of an irreducible polynomial as far as they are known without a proof."""
        key = text(factor)
        sign = coefficient_sign(factor, self.domains) & self._signs.get(key, signs.ANY)
        sign &= self.locus.frame.assumed_signs.get(key, signs.ANY)
        for condition in self.conditions:
            if factor in condition.factors:
                strict = signs.ANY if condition.allowed & signs.ZERO else signs.NONZERO
                sign &= condition.allowed if len(condition.factors) == 1 else strict
        return sign

    def factor_sign(self, factor: Poly) -> int:
        """Return the signs of an irreducible polynomial, with a quick search for a proof."""
        sign = self.plain_sign(factor)
        if (
            signs.within(signs.NONZERO, sign)
            and text(factor) not in self._signs
            and len(factor) <= _PROVED_TERMS
        ):
            term = self.locus.frame.atoms.term(factor)
            goals = (goal for goal in (signs.POSITIVE, signs.NEGATIVE) if self.proves(has_sign(term, goal)))
            sign = self._signs[text(factor)] = next(goals, sign)
        return sign

    def sign(self, value: Ratio) -> int:
        """Return the signs of a value wherever it is defined."""
        constant, powers = factored(value)
        masks = (signs.power(self.factor_sign(f) if k % 2 else self.plain_sign(f), abs(k)) for f, k in powers)
        return reduce(signs.times, masks, signs.sign_of(constant))

    def reduced(self, value: Ratio, allowed: int, *, search: bool = True) -> Inequality:
        """Restate that a value has a strict sign, without factors whose sign is known.

        A square that may vanish stays, twice. A denominator is taken not to vanish.
        """
        constant, powers = factored(self._without_logarithms(value))
        sign, kept = signs.sign_of(constant), []
        for factor, order in powers:
            known = self.factor_sign(factor) if search and order % 2 else self.plain_sign(factor)
            known = signs.power(known, abs(order)) & (signs.NONZERO if order < 0 else signs.ANY)
            if known in (signs.POSITIVE, signs.NEGATIVE):
                sign = signs.times(sign, known)
            else:
                kept += [factor] * (2 - order % 2)
        if sign == signs.ZERO:
            return Inequality((), signs.ANY if allowed & signs.ZERO else signs.IMPOSSIBLE)
        return Inequality(tuple(kept), signs.times(allowed, sign))

    def _without_logarithms(self, value: Ratio) -> Ratio:
        """Put u − 1, which has the same sign, for a factor log(u) with u positive."""
        atoms = self.locus.frame.atoms
        for name, call in atoms.calls.items():
            logarithm = Ratio.of(atoms.ring.generator(name))
            if call.op == "log" and value.uses(atoms.ring.index[name]):
                rest, inner = value / logarithm, atoms.ratio(call.args[0])
                positive = (
                    coefficient_sign(inner.numerator * inner.denominator, self.domains) == signs.POSITIVE
                )
                value = rest * (inner - 1) if positive and not rest.uses(atoms.ring.index[name]) else value
        return value

    def simplest(self, value: Ratio, allowed: int) -> Inequality:
        """Restate that a value has a strict sign, in the form that is easiest to read."""

        def cost(inequality: Inequality) -> float:
            closed = all(self.locus.is_closed(Ratio.of(factor)) for factor in inequality.factors)
            size = inequality.length
            return size / 8 if closed and size <= _CLOSED_LENGTH else size - closed * CLOSED_BONUS

        forms = list(self.locus.forms(value))
        rough = sorted(forms, key=lambda form: cost(self.reduced(form, allowed, search=False)))
        return min((self.reduced(form, allowed) for form in rough[:2]), key=cost)

    @cached_property
    def _compactor(self) -> Compactor:
        frame = self.locus.frame
        return Compactor(frame.atoms.ring, self.plain_sign, (frame.removal_rates, frame.unknowns))

    def term(self, value: Ratio | Poly) -> Term:
        return self.locus.shown(self._compactor.term(value))

    def formula(self, inequality: Inequality) -> Formula:
        """Return an inequality in a compact form."""
        if inequality.is_true or inequality.is_false:
            return TRUE if inequality.is_true else FALSE
        (first, *rest), allowed = inequality.factors, inequality.allowed
        if not allowed & signs.POSITIVE and len(first) > 1:
            first, allowed = -first, signs.negated(allowed)
        options = [product(map(self._compactor.sum, (first, *rest)))]
        if not rest:
            sums = (scale for scale in self.locus.frame.saturations if set(used(scale)) <= set(used(first)))
            scales = (scale for scale in sums if coefficient_sign(scale, self.domains) == signs.POSITIVE)
            options += filter(None, (self._compactor.spread(first, scale) for scale in scales))
        best = min(options, key=lambda term: length(term) - (term is not options[0]))
        return has_sign(self.locus.shown(best), allowed)

    def _stated(self, inequality: Inequality) -> Formula:
        return has_sign(product(map(self.locus.frame.atoms.term, inequality.factors)), inequality.allowed)

    @cached_property
    def _conditions(self) -> Formula:
        return all_of([self.locus.frame.face.field.assumed, *map(self._stated, self.conditions)])

    def _equations(self, mentioned: Iterable[str], *, everything: bool) -> tuple[list[Poly], set[int]]:
        """Return the equations that bear on some variables, and the variables that they hold."""
        locus, ring = self.locus, self.locus.frame.atoms.ring
        involved = reached(map(ring.index.__getitem__, mentioned), locus.formulas, locus.frame.calls)
        found = list(locus.sources) if self.solved and (everything or involved & set(locus.unsolved)) else []
        involved |= reached((i for poly in found for i in used(poly)), locus.formulas, locus.frame.calls)
        ties = zip(locus.formulas, locus.ties, strict=True)
        return found + [tie for (index, _), tie in ties if index in involved - {*locus.frame.sums}], involved

    @cached_property
    def _placed(self) -> list[Formula]:
        names, signed = self.locus.frame.atoms.ring.names, self.locus.frame.unknowns
        return [has_sign(variable(names[i]), self.domains[i]) for i in signed if self.domains[i] != signs.ANY]

    @property
    def is_inhabited(self) -> bool:
        """Whether a sample lies in the region."""
        return self.samples.has_point(all_of([self._conditions, *self._placed]))

    def proves(self, goal: Formula, also: Formula = TRUE, effort: Effort = Effort.QUICK) -> bool:
        """Say whether a goal is proved to hold wherever `also` does."""
        known = all_of([self._conditions, also])
        if goal == TRUE or self.samples.has_point(all_of([known, *self._placed, negation(goal)])):
            return goal == TRUE
        frame, names = self.locus.frame, self.locus.frame.atoms.ring.names
        real = frozenset(x for x, sign in zip(names, self.domains, strict=True) if sign != signs.POSITIVE)
        unknowns = frozenset(names[i] for i in (*frame.unknowns, *frame.sums))
        apart = [part for part in self._placed if variables_of(part) & real]
        for equations in self._attempts(goal, known, effort):
            hypotheses = all_of([known, *apart, *(zero(frame.atoms.term(e)) for e in equations)])
            if prove(Problem(hypotheses, goal, real, unknowns), effort):
                return True
        return False

    def _attempts(self, goal: Formula, known: Formula, effort: Effort) -> Iterator[list[Poly]]:
        """Yield the equations to try: the short ones, and then all if that can be afforded."""
        mentioned = variables_of(known) | variables_of(goal)
        equations, involved = self._equations(mentioned, everything=goal == FALSE)
        quick = effort == Effort.QUICK
        if quick and self.locus.is_tangled and involved & set(self.locus.unsolved):
            yield []
            return
        yield (short := [poly for poly in equations if len(poly) <= _SHORT_EQUATION])
        is_brief = sum(length(atom.term) for atom in atoms(goal)) <= _SHORT_GOAL
        if len(short) < len(equations) and (is_brief or not quick):
            yield equations

    def settled(self, formula: Formula) -> Formula:
        """Return a formula without the conditions whose signs are known here, if their terms are defined."""

        locus, atoms = self.locus, self.locus.frame.atoms
        roots = [call for call in atoms.calls.values() if call.op in ("sqrt", "abs")]
        vanishing = [c for c in roots if any(form.is_zero() for form in locus.forms(atoms.ratio(c.args[0])))]

        def of_atom(atom: Sign) -> Formula:
            term = atoms.hidden(atom.term)
            if not term.rational:
                return atom
            if (
                reduced := substitute(term, {atoms.hidden(call): 0 for call in vanishing})
            ).partial and fraction(reduced)[1] is NIL:
                return FALSE
            value = atoms.ring.ratio(reduced)
            sign = reduce(and_, map(self.sign, locus.forms(value)))
            if signs.within(sign, atom.allowed) or not sign & atom.allowed:
                return TRUE if sign & atom.allowed else FALSE
            for root in (c for c in roots if c.op == "sqrt" and tidy(atom.term / c).op == "number"):
                if not atom.allowed & signs.ZERO:
                    return of_atom(Sign(root.args[0], signs.POSITIVE))
            return has_sign(self.term(locus.shortest(value)), atom.allowed)

        return map_atoms(formula, of_atom)

    def implies(self, inequality: Inequality, effort: Effort = Effort.QUICK) -> bool:
        return self.proves(self._stated(inequality), effort=effort)

    def decides(self, goal: Formula, effort: Effort = Effort.QUICK) -> bool | None:
        """Say whether a goal holds everywhere or nowhere; None if neither was proved."""
        if self.proves(goal, effort=effort):
            return True
        return False if self.proves(negation(goal), effort=effort) else None


def relation(formula: Formula) -> Mathematics:
    """Return a formula as a SymPy condition, with gains on one side and losses on the other."""
    if not isinstance(formula, Sign):
        return (sympy.And if isinstance(formula, AllOf) else sympy.Or)(*map(relation, formula.parts))
    losses = [-term for term in summands(formula.term) if is_loss(term)]
    gains = [term for term in summands(formula.term) if not is_loss(term)]
    whole = to_condition(formula)
    if not losses:
        return whole
    if not gains:
        return whole.reversed.func(to_expr(total(losses)), 0, evaluate=False)
    left, right = to_expr(total(gains)), to_expr(total(losses))
    if left.is_number:
        return whole.reversed.func(right, left, evaluate=False)
    return whole.func(left, right, evaluate=False)
