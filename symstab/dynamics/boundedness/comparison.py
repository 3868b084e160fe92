"""Boundedness by comparison: a weighted sum W of states with W′ ≤ C − μ·W tends to the region W ≤ C/μ.

States that are already bounded count as constants for the next sum, which gives a chain of comparisons.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from itertools import count
from operator import mul
from typing import TypeAlias

from symstab.algebra.atoms import tidy
from symstab.algebra.display.compact import length, summands
from symstab.algebra.formula import negative, nonnegative, nonpositive, positive
from symstab.algebra.sympy_types import Condition
from symstab.algebra.term import NIL, ONE, Term, function, product, substitute, total, variable
from symstab.dynamics.argument import Argument, step
from symstab.dynamics.boundedness.quadratic import by_squares
from symstab.dynamics.calculus import combination, roots
from symstab.dynamics.fluxes import Shape, falling_weights, fluxes, stoichiometry
from symstab.dynamics.phase_region import PhaseRegion, relation, slope
from symstab.kernel.flows.bounds import Barred, Bounding, Confinement, Dominated, Monotone, Piece
from symstab.kernel.hypotheses import Rejected
from symstab.prose import say

_LONGEST_WEIGHT = 50  # symbols
_SLOW = ONE / 10**6

Weights: TypeAlias = Mapping[str, Term]
# For each state, the coefficient of each of its powers. The key "" holds the constant.
Majorant: TypeAlias = dict[str, dict[int, Term]]


@dataclass(frozen=True)
class Bounds:
    """Every solution that stays in the state space is bounded, and in the limit satisfies `region`.

    If `absorbing` is false, some bound depends on the start, and there may be no global attractor.
    """

    absorbing: bool
    region: tuple[Condition, ...]
    argument: Argument
    steps: tuple[Bounding, ...] = ()


def bounds(phase: PhaseRegion) -> Bounds:
    """Bound the solutions that stay in the state space."""
    ceilings: dict[str, Term] = {}
    found, known = Bounds(True, (), Argument()), Confinement(phase.whole())
    names = (variable(name) for k in count(1) if (name := f"M_{k}") not in phase.names)
    while left := [x for x in phase.signed if x not in ceilings]:
        stage = _Comparison(phase.quickly, known, ceilings, next(names))
        try:
            weights, more = stage.first(left)
        except Rejected:
            if phase.field.real.isdisjoint(phase.states):
                raise
            break
        for taken in more.steps:
            known = taken.extend(known)
        found = Bounds(
            known.absorbing,
            found.region + more.region,
            found.argument + more.argument,
            found.steps + more.steps,
        )
        ceilings = {x: tidy(stage.name / weight) for x, weight in weights.items()} | ceilings
    if len(ceilings) < len(phase.states):
        squares, argument = by_squares(phase, next(names).value)
        return Bounds(not isinstance(squares, Monotone), found.region, found.argument + argument, (squares,))
    return found


@dataclass(frozen=True)
class _Comparison:
    """One link of the chain. `ceilings` bound some states in the limit, and `name` is the new bound's."""

    phase: PhaseRegion
    known: Confinement
    ceilings: Mapping[str, Term]
    name: Term

    def _taken(self, rule: Callable[..., Bounding], weights: Weights, *hints: object) -> tuple[Bounding, ...]:
        """Return the step if the kernel takes it, and otherwise nothing."""
        with suppress(Rejected):
            (taken := rule(combination(weights), self.name.value, *hints)).extend(self.known)
            return (taken,)
        return ()

    def first(self, left: list[str]) -> tuple[Weights, Bounds]:
        tried = []
        whole = dict.fromkeys(self.phase.signed, ONE)
        if not self.ceilings and tidy(self._change(whole)) is NIL and (steps := self._taken(Monotone, whole)):
            return whole, Bounds(
                False, (), step(say("{} is constant.", combination(whole)), "comparison"), steps
            )
        for weights in self._candidates(left):
            if weights not in tried and all(self.phase.holds(positive(w)) for w in weights.values()):
                tried.append(weights)
                if found := self._absorbing(weights):
                    return weights, found
        if not self.ceilings and (programmed := self._by_programming()):
            return programmed
        for x in left:
            if found := self._barrier(x):
                return {x: ONE}, found
        for weights in sorted(tried, key=len, reverse=True):
            if self.phase.shows(nonpositive(self._change(weights))) and (
                steps := self._taken(Monotone, weights)
            ):
                text = say("{} never grows, so its start bounds it.", combination(weights))
                return weights, Bounds(False, (), step(text, "comparison"), steps)
        raise Rejected(
            "a weighted sum of the states, with {} among them, that falls when it is large",
            variable(left[0]),
        )

    def _by_programming(self) -> tuple[Weights, Bounds] | None:
        """At numbers, find a sum that falls in proportion to itself, but for the constant inflows."""
        phase = self.phase
        inflows = [fluxes(rate, phase.states).get(Shape(), NIL) for rate in phase.field.rates]
        rates = [
            f - c + _SLOW * variable(x)
            for x, f, c in zip(phase.states, phase.field.rates, inflows, strict=True)
        ]
        if len(phase.signed) < len(rates) or not (found := falling_weights(rates, phase.states)):
            return None
        weights, inflow = dict(zip(phase.states, found, strict=True)), total(map(mul, found, inflows))
        form, letter = combination(weights), variable(phase.fresh("W"))
        if not (steps := self._taken(Barred, weights, inflow / _SLOW, inflow - _SLOW * form)):
            return None
        text = say(
            "{} has {}, so it is bounded in the limit.",
            relation(letter, "==", form),
            relation(slope(letter.value), "<=", inflow - _SLOW * letter),
        )
        return weights, Bounds(True, (relation(form, "<=", inflow / _SLOW),), step(text, "comparison"), steps)

    def _barrier(self, state: str) -> Bounds | None:
        """Bound a proportion: above some level the other states only slow it, and alone it falls."""
        phase, rate = self.phase, self.phase.rate(state)
        others = [x for x in phase.signed if x != state]
        alone = phase.without(others).reduced(rate)
        if alone.variables.intersection(phase.states) - {state}:
            return None
        options = [(level, alone) for level in (*roots(rate - alone, state), *roots(alone, state))]
        for term in summands(rate):  # one that turns negative, beside a linear loss
            death = fluxes(rate - term, phase.states).get(Shape(((variable(state), 1),)), NIL)
            limits = roots(phase.without(others).reduced(term), state)
            options += [(level, death * variable(state)) for level in limits]
        for level, upper in options:
            if phase.holds(positive(level)) and (steps := self._taken(Barred, {state: ONE}, level, upper)):
                region = (relation(variable(state), "<=", self.name), relation(self.name, "==", level))
                text = say(
                    "Where {}, {}, which is negative. So in the limit {}, where {}.",
                    relation(variable(state), ">", level),
                    relation(slope(state), "<=", upper),
                    *region,
                )
                return Bounds(True, region, step(text, "comparison"), steps)
        return None

    def _candidates(self, left: list[str]) -> Iterator[Weights]:
        if not self.ceilings:
            yield dict.fromkeys(self.phase.signed, ONE)
        yield from ({x: ONE} for x in left)
        for x in left:
            fed = self._fed({x: ONE}, 1)
            yield dict.fromkeys(fed, ONE)
            yield fed
            yield self._fed({x: ONE}, 2)

    def _change(self, weights: Weights) -> Term:
        return total(weight * self.phase.rate(x) for x, weight in weights.items())

    def _fed(self, weights: dict[str, Term], margin: int) -> Weights:
        """Weigh in the states that lose what the sum gains, until no gain is left that could outgrow it."""
        phase = self.phase
        table = stoichiometry(phase.field.rates, phase.states)
        for _ in range(2 * len(table)):
            for shape, net in sorted(
                fluxes(self._change(weights), phase.states).items(), key=lambda f: -f[0].degree
            ):
                if phase.holds(nonpositive(net)) or self._is_harmless(shape):
                    continue
                column = dict(zip(phase.states, table[shape], strict=True))
                losing = [x for x in phase.signed if phase.holds(negative(column[x]))]
                if losing:
                    gain = self._gain(total(weight * column[x] for x, weight in weights.items()))
                    source = losing[0]
                    extra = gain / -column[source] * (margin if shape.degree == 1 else 1)
                    weights = weights | {source: tidy(weights.get(source, NIL) + extra)}
                    break
            else:
                break
            if max(map(length, weights.values())) > _LONGEST_WEIGHT:
                return dict.fromkeys(weights, ONE)
        return {x: weights[x] for x in phase.states if x in weights}

    def _is_harmless(self, shape: Shape) -> bool:
        """Say whether a shape is bounded, or grows more slowly than some state limits itself."""
        above = self._above(shape)
        if above is None or not above[0]:
            return above is not None
        own = fluxes(self.phase.rate(above[0]), self.phase.states)
        limits = [(self._below(other), net) for other, net in own.items()]
        return any(
            b and b[0] == above[0] and b[1] > above[1] and self.phase.holds(negative(c)) for b, c in limits
        )

    def _gain(self, coefficient: Term) -> Term:
        """Return a term that is at least a coefficient, and at least zero."""
        if self.phase.holds(nonnegative(coefficient)):
            return coefficient
        if self.phase.holds(nonpositive(coefficient)):
            return NIL
        parts = fluxes(coefficient, tuple(sorted(coefficient.variables)))
        terms = [c * shape.term for shape, c in parts.items()]
        return total(map(self._gain, terms)) if len(terms) > 1 else function("abs", coefficient)

    def _power(self, scale: Term, monomial: Mapping[str, int]) -> tuple[str, int, Term] | None:
        """Put ceilings for the bounded states, if that leaves a power of at most one state."""
        unbounded = [(x, k) for x, k in monomial.items() if k and x not in self.ceilings]
        if len(unbounded) > 1 or any(k < 0 for k in monomial.values()):
            return None
        scale *= product(self.ceilings[x] ** k for x, k in monomial.items() if x in self.ceilings)
        return (*unbounded[0], scale) if unbounded else ("", 0, scale)

    def _monomials(self, base: Term) -> list[tuple[Shape, Term]]:
        """Return the monomials of a polynomial in the states if all are positive, and otherwise none."""
        parts = list(fluxes(base, self.phase.states).items())
        plain = all(not s.others and min(s.monomial.values(), default=0) >= 0 for s, _ in parts)
        return parts if plain and all(self.phase.holds(positive(c)) for _, c in parts) else []

    def _above(self, shape: Shape) -> tuple[str, int, Term] | None:
        """Return (x, k, c) such that 0 ≤ shape ≤ c·x^k."""
        if shape.term.variables & self.phase.field.real & set(self.phase.states):
            return None
        is_rational = shape.term.rational
        if not is_rational and self.phase.where_positive(self.phase.states).shows(
            nonnegative(1 - shape.term)
        ):
            return "", 0, ONE
        scale, rest = ONE, Shape(tuple((variable(x), k) for x, k in shape.monomial.items()))
        for base, exponent in shape.others:
            parts = self._monomials(base) if exponent < 0 else []
            for _ in range(-exponent if parts else 0):
                fitting = [(s, c) for s, c in parts if min((rest * s**-1).monomial.values(), default=0) >= 0]
                if not fitting:
                    return None
                divisor, c = max(fitting, key=lambda part: self._unbounded_degree(part[0]))
                scale, rest = scale / c, rest * divisor**-1
            if not parts and not all(
                self.phase.where_positive(self.phase.states).shows(nonnegative(t))
                for t in (base**exponent, 1 - base**exponent)
            ):
                return None
        return self._power(scale, rest.monomial)

    def _unbounded_degree(self, shape: Shape) -> tuple[int, int]:
        return sum(k for x, k in shape.monomial.items() if x not in self.ceilings), shape.degree

    def _below(self, shape: Shape) -> tuple[str, int, Term] | None:
        """Return (x, k, c) such that shape ≥ c·x^k with c > 0, if its denominator is bounded."""
        above = [(base, k) for base, k in shape.powers if k > 0]
        below = [(base, k) for base, k in shape.powers if k < 0]
        if len(above) != 1 or above[0][0].op != "variable" or above[0][0].value in self.ceilings:
            return None
        for base, _ in below:
            if not self._monomials(base) or base.variables.intersection(self.phase.states) - set(
                self.ceilings
            ):
                return None
        return above[0][0].value, above[0][1], substitute(product(b**k for b, k in below), self.ceilings)

    def _majorant(self, weights: Weights) -> tuple[Majorant, tuple[Piece, ...]] | None:
        """Bound W′ above by a sum of polynomials in one state each."""
        phase = self.phase
        inner = phase.where_positive(phase.states)
        found: Majorant = {x: {} for x in ("", *weights) if x not in self.ceilings}
        pieces: list[Piece] = []
        for shape, net in fluxes(self._change(weights), phase.states).items():
            pieces.append(Piece(net * shape.term, NIL, "", 0))
            if not inner.shows(nonnegative(shape.term)):
                return None
            if (
                not shape.others
                and list(shape.monomial.values()) == [1]
                and set(shape.monomial) <= set(found)
            ):
                bound = self._below(shape)
            elif phase.holds(nonpositive(net)):
                bound = self._below(shape) if phase.holds(negative(net)) else None
            else:
                bound, net = self._above(shape), self._gain(net)
                if bound is None or bound[0] not in found:
                    return None
            if bound and bound[0] in found:
                x, power, scale = bound
                found[x][power] = found[x].get(power, NIL) + net * scale
                pieces[-1] = Piece(pieces[-1].term, net * scale, x, power)
        return found, tuple(pieces)

    def _absorbing(self, weights: Weights) -> Bounds | None:
        if (found := self._majorant(weights)) is None:
            return None
        majorant, pieces = found
        constant = majorant.pop("").get(0, NIL)
        if not all(p and self.phase.holds(negative(p[max(p)])) for p in majorant.values()):
            return None
        if not (steps := self._taken(Dominated, weights, pieces)):
            return None
        level = self._level(weights, constant, majorant)
        upper = constant + total(
            tidy(c) * variable(x) ** k for x, p in majorant.items() for k, c in p.items()
        )
        form = combination(weights)
        text = say(
            "{}{} has {}, so in the limit {}, where {}.",
            "With the bounds so far, " if self.ceilings else "",
            relation(variable(self.phase.fresh("W")), "==", form),
            relation(slope(self.phase.fresh("W")), "<=", upper),
            relation(variable(self.phase.fresh("W")), "<=", self.name),
            relation(self.name, "==", level),
        )
        return Bounds(
            True,
            (relation(form, "<=", self.name), relation(self.name, "==", level)),
            step(text, "comparison"),
            steps,
        )

    def _level(self, weights: Weights, constant: Term, majorant: Majorant) -> Term:
        """Return C/μ, where μ is the least of the linear rates of decay."""
        if len(weights) == 1 and constant is NIL:
            ((x, p),) = majorant.items()
            if set(p) <= {1, 2} and 2 in p:
                return tidy(weights[x] * self._gain(p.get(1, NIL)) / -p[2])
        rates = list(dict.fromkeys(tidy(-p[1] / weights[x]) for x, p in majorant.items() if max(p) == 1))
        for rate in list(rates):
            if any(other is not rate and self.phase.holds(nonnegative(rate - other)) for other in rates):
                rates.remove(rate)
        decay = reduce(lambda a, b: function("min", a, b), rates) if rates else ONE
        peaks = [
            self._peak(p | {1: p.get(1, NIL) + decay * weights[x]}) for x, p in majorant.items() if max(p) > 1
        ]
        carried = total(weight * self.ceilings[x] for x, weight in weights.items() if x in self.ceilings)
        return total(map(tidy, [constant, *peaks])) / decay + carried

    def _peak(self, polynomial: Mapping[int, Term]) -> Term:
        """Bound, on the half-line, a polynomial with no constant and a negative leading coefficient."""
        top = max(polynomial)
        if top == 2:
            return polynomial[1] ** 2 / (-4 * polynomial[2])
        gains = {k: self._gain(c) for k, c in polynomial.items() if k < top}
        reach = 1 + total(gains.values()) / -polynomial[top]  # beyond it the polynomial is negative
        return total(c * reach**k for k, c in gains.items())
