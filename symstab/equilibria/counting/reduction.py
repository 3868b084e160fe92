"""Reduce the steady-state equations on a face to one equation in one unknown, for all admissible values.

A state x is eliminated by an equation a·x + b = 0 in which a or b cannot vanish. So the feasible steady
states correspond one to one to the roots at which every state's formula is positive.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, reduce
from itertools import combinations_with_replacement

from symstab.algebra import signs
from symstab.algebra.atoms import Atoms, fraction, is_linear, powers_of
from symstab.algebra.display.compact import factored_length, length
from symstab.algebra.display.factors import factored
from symstab.algebra.formula import FALSE, Sign, all_of, zero
from symstab.algebra.formula import atoms as atoms_of
from symstab.algebra.polynomial import Poly, coefficients, collected, degree, used
from symstab.algebra.rational import Ratio
from symstab.algebra.term import NIL, ONE, Term, nodes, product, substitute, total, variable
from symstab.errors import OutOfReach
from symstab.naming.glossary import STRICT
from symstab.naming.names import Name
from symstab.naming.rewriting import Rewriter
from symstab.prove import Problem, prove
from symstab.system.face import Face

_MOST_TERMS = 3000
_NAMED_LENGTH = 5  # symbols from which a constant that elimination builds gets a name
_MOST_UNKNOWNS = 6


@dataclass(frozen=True)
class Reduction:
    """`unknown` solves `equation` = 0, and the `formulas` follow from it in turn.

    The point is feasible where each of `positive`, a function of the unknown, is positive. All of this
    holds wherever no term in `provided` is zero.
    """

    unknown: str
    equation: Term
    formulas: tuple[tuple[str, Term], ...]
    positive: tuple[Term, ...]
    provided: tuple[Term, ...]
    owners: tuple[str, ...] = ()  # of the equation that gave each formula

    @property
    def coefficients(self) -> list[Term] | None:
        """Those of the equation, from the constant term up, if it is a polynomial in the unknown."""
        return coefficients_in(self.equation, self.unknown)


class _TooLong(OutOfReach):
    """With another unknown it would be no better."""


def coefficients_in(term: Term, unknown: str) -> list[Term] | None:
    if any(unknown in node.variables for node in nodes([term]) if _is_call(node)):
        return None
    parts = powers_of(term, unknown)
    return [parts.get((k,), NIL) for k in range(max(parts, default=(0,))[0] + 1)]


def _is_call(node: Term) -> bool:
    return bool(node.args) and node.op not in ("add", "mul", "pow")


@dataclass(frozen=True)
class _Stage:
    """`nonzero` holds what the formulas so far keep from vanishing, and `signed` what makes each positive.

    `equations` are listed by the variable whose rate, or definition, each was.
    """

    equations: Mapping[str, Term]
    waiting: tuple[str, ...]
    formulas: tuple[tuple[str, Term], ...] = ()
    nonzero: tuple[Term, ...] = ()
    provided: tuple[Term, ...] = ()
    signed: Mapping[str, Term] = field(default_factory=dict)
    owners: tuple[str, ...] = ()


class Reducer:
    """Forces of infection and totals count as further positive unknowns, each with its equation."""

    def __init__(self, rewriter: Rewriter, face: Face) -> None:
        self.rewriter, self._glossary, self._real = rewriter, rewriter.glossary, face.field.real
        if face.rates is None or (face.exceptional != FALSE and not self._glossary.shows(face.regular)):
            raise OutOfReach("a rate may have no value on this face")
        owners = [x for x, rate in zip(face.field.states, face.rates, strict=True) if rate is not NIL]
        rates = [rewriter.short(rate) for rate in face.rates if rate is not NIL]
        helpers = [s for s in self._glossary.behind(rates) if self._glossary.varies(variable(s))]
        doubtful = [s for s in helpers if self._glossary.sign(variable(s)) != signs.POSITIVE]
        for symbol in reversed(doubtful):
            rates = [substitute(rate, {symbol: self._glossary.opened(variable(symbol))}) for rate in rates]
        self._helpers = [s for s in helpers if s not in doubtful]
        hidden = {s: self._glossary.opened(variable(s)) for s in doubtful}
        self.helpers = {s: substitute(self._glossary.value(s), hidden) for s in self._helpers}
        ties = [variable(s) - value for s, value in self.helpers.items()]
        self.variables = (*face.unknowns, *self._helpers)
        self.rates = dict(zip(owners, rates, strict=True))
        self._system = self.rates | dict(zip(self._helpers, ties, strict=True))
        self.sign, self._walls = cache(self._sign), list(atoms_of(face.within))
        if face.within == FALSE:
            raise OutOfReach("the face lies outside the region")

    def _atoms(self, *terms: Term) -> Atoms:
        names = set().union(*(term.variables for term in terms))
        return Atoms([x for x in self.variables if x in names], sorted(names), self._real, terms)

    def _moving(self, atoms: Atoms) -> list[int]:
        return atoms.depending_on(self.variables)

    def _sign(self, term: Term) -> int:
        """Return the signs of a term for independent values of the unknowns."""
        if term.variables.isdisjoint(self.variables):
            return self._glossary.sign(term)
        if term.op == "variable":
            return signs.ANY if term.value in self._real else signs.POSITIVE
        if _is_call(term):
            return signs.of_call(term.op, self.sign(term.args[0]))
        if term.op != "add":
            parts = [self.sign(arg) for arg in term.args]
            return reduce(signs.times, parts) if term.op == "mul" else signs.power(parts[0], abs(term.value))
        atoms = self._atoms(term)
        value = atoms.ratio(term)
        return signs.times(*(self._sum_sign(poly, atoms) for poly in (value.numerator, value.denominator)))

    def _sum_sign(self, poly: Poly, atoms: Atoms) -> int:
        moving, found = self._moving(atoms), signs.ZERO
        for powers, part in sorted(collected(poly, moving).items(), key=lambda item: len(item[1])):
            factors = [
                atoms.shown(variable(atoms.ring.names[i])) ** k
                for i, k in zip(moving, powers, strict=True)
                if k
            ]
            found = signs.plus(found, self.sign(product([*factors, atoms.term(part)])))
            if found == signs.ANY:
                break
        return found

    def doubtful(self, term: Term) -> tuple[int, list[tuple[Term, int]]]:
        """Return the sign of the factors of a term that have one, and the other factors with their orders."""
        atoms = self._atoms(term)
        value = atoms.ratio(term)
        if len(value) > _MOST_TERMS:
            raise _TooLong("the equations grow too long")
        constant, powers = factored(value)
        side, rest = signs.sign_of(constant), []
        for factor, order in ((atoms.shown(atoms.ring.expanded(f)), k) for f, k in powers):
            if (sign := signs.power(self.sign(factor), abs(order))) in STRICT:
                side = signs.times(side, sign)
            else:
                rest.append((factor, order))
        return side, rest

    def _cleared(self, stage: _Stage) -> _Stage:
        """Drop from each equation its denominator, and the factors that cannot vanish."""
        nonzero = [factor for term in stage.nonzero for factor, _ in self.doubtful(term)[1]]
        equations, provided = dict[str, Term](), list(stage.provided)
        for owner, equation in stage.equations.items():
            side, factors = self.doubtful(equation)
            kept = [f for f, order in factors if order > 0 and f not in nonzero]
            provided += [f for f in kept if f.variables.isdisjoint(stage.waiting)]
            equations |= {owner: product(f for f in kept if f not in provided)} if side != signs.ZERO else {}
        return replace(
            stage, equations=equations, nonzero=tuple(dict.fromkeys(nonzero)), provided=tuple(provided)
        )

    def _pivots(self, stage: _Stage, kept: str) -> Iterator[tuple[tuple[int, ...], str, str, Term, Term]]:
        """Yield a cost, an equation, a variable in which it is linear, and the two coefficients."""
        along_flow = kept in self._helpers
        for owner, equation in stage.equations.items():
            atoms = self._atoms(equation)
            poly, moving = atoms.ratio(equation).numerator, self._moving(atoms)
            inside = {x for call in atoms.calls.values() for x in call.variables}
            for x in (x for x in stage.waiting if x != kept and x in equation.variables - inside):
                if degree(poly, index := atoms.ring.index[x]) == 1:
                    tail, lead = coefficients(poly, index)
                    others = [
                        {i for i in used(p) if i in moving and atoms.ring.names[i] != kept}
                        for p in (lead, tail)
                    ]
                    is_passive = not set(used(lead)) & {*moving} and all(
                        sum(k) == 1 for k in collected(tail, moving)
                    )
                    is_force = x in self._helpers and not is_linear(self.helpers[x], self.variables)
                    rank = (
                        0
                        if is_passive and not {x, owner} & {*self._helpers}
                        else 1 + bool(others[0]) + 2 * (is_force and any(others))
                    )
                    users = sum(
                        x in e.variables for y, e in stage.equations.items() if y not in self._helpers
                    )
                    cost = (
                        rank,
                        along_flow and owner != x,
                        users * (along_flow or not rank),
                        len(others[0] | others[1]),
                        len(poly),
                    )
                    yield cost, owner, x, atoms.term(lead), atoms.term(tail)

    def _step(self, stage: _Stage, kept: str, *, passive: bool) -> _Stage | None:
        pivots = [
            p for p in sorted(self._pivots(stage, kept), key=lambda p: p[0]) if not (passive and p[0][0])
        ]
        safe = (
            p
            for p in pivots
            if self.sign(p[3]) in STRICT or (self.sign(p[4]) in STRICT and p[2] not in self._real)
        )
        generic = (p for p in pivots if self.sign(p[3]) != signs.ZERO and self._is_generic(p[3]))
        if (pivot := next(safe, None)) is None and (passive or (pivot := next(generic, None)) is None):
            return None
        _, owner, x, lead, tail = pivot
        value, is_signed = -tail / lead, x not in self._real
        self._require_room(stage, x, length(value))
        below, above = (self.sign(part) for part in (lead, tail))
        signed = (
            -tail * _unit(below) if below in STRICT else -lead * _unit(above) if above in STRICT else value
        )
        nonzero = [*stage.nonzero, *([lead, tail] if is_signed else [])]
        return self._cleared(
            _Stage(
                {
                    y: substitute(equation, {x: value})
                    for y, equation in stage.equations.items()
                    if y != owner
                },
                tuple(y for y in stage.waiting if y != x),
                ((x, value), *stage.formulas),
                tuple(substitute(term, {x: value}) for term in nonzero),
                (
                    *stage.provided,
                    *(
                        []
                        if below in STRICT or (above in STRICT and is_signed)
                        else [f for f, _ in self.doubtful(lead)[1]]
                    ),
                ),
                {**stage.signed, **({x: signed} if is_signed else {})},
                (owner, *stage.owners),
            )
        )

    def _is_generic(self, term: Term) -> bool:
        """Say whether only special parameter values make a term vanish."""
        return all(factor.variables.isdisjoint(self.variables) for factor, _ in self.doubtful(term)[1])

    def _require_room(self, stage: _Stage, x: str, size: int) -> None:
        for equation in (e for e in stage.equations.values() if x in e.variables):
            atoms = self._atoms(equation)
            poly = atoms.ratio(equation).numerator
            if len(poly) * (size / 6) ** degree(poly, atoms.ring.index[x]) > 10 * _MOST_TERMS:
                raise _TooLong("the equations would grow too long")

    def _with_constants_named(self, equation: Term) -> Term:
        """Give the long coefficients names, once the states that only follow others are gone."""
        atoms = self._atoms(equation)
        moving = self._moving(atoms)
        parts = collected(atoms.ratio(equation).numerator, moving)
        units = [a.gcd(b) for a, b in combinations_with_replacement(parts.values(), 2)]
        units = [unit for unit in units if self._glossary.is_definite(atoms.term(unit))]
        if not units or atoms.calls:
            return equation
        unit = min(
            units, key=lambda unit: sum(factored_length(Ratio.of(part, unit)) for part in parts.values())
        )
        terms = []
        for powers, part in parts.items():
            value = self.rewriter.short(atoms.term(Ratio.of(part, unit)), states=False)
            if length(value) >= _NAMED_LENGTH and (sign := self._glossary.sign(value)) in STRICT:
                positive = self.rewriter.short(value * _unit(sign), states=False)
                value = self._glossary.add(Name(positive, "constant", "c")) * _unit(sign)
            terms.append(
                product(
                    [
                        value,
                        *(
                            variable(atoms.ring.names[i]) ** k
                            for i, k in zip(moving, powers, strict=True)
                            if k
                        ),
                    ]
                )
            )
        return total(terms)

    def _towards(self, kept: str) -> Reduction:
        stage = self._cleared(_Stage(self._system, self.variables))
        while following := self._step(stage, kept, passive=True):
            stage = following
        if len(stage.formulas) > 1:
            stage = self._cleared(
                replace(
                    stage, equations={x: self._with_constants_named(e) for x, e in stage.equations.items()}
                )
            )
        while (
            len(stage.waiting) > 1
            and ONE not in stage.equations.values()
            and (following := self._step(stage, kept, passive=False))
        ):
            stage = following
        provided = tuple(dict.fromkeys(stage.provided))
        if ONE in stage.equations.values():
            return Reduction(kept, ONE, (), (), provided)
        if len(stage.waiting) > 1 or len(stage.equations) != 1:
            raise OutOfReach("the equations do not reduce to one")
        return Reduction(
            kept,
            self._opened_if_simpler(product(stage.equations.values()), kept),
            stage.formulas,
            self._positive(stage),
            provided,
            stage.owners,
        )

    def _opened_if_simpler(self, equation: Term, unknown: str) -> Term:
        """Closed names can hide a factor that has no root, or a coefficient that is zero."""
        if (parts := coefficients_in(equation, unknown)) is None:
            return equation
        equation = total(
            c * variable(unknown) ** k for k, c in enumerate(parts) if self._glossary.sign(c) != signs.ZERO
        )
        atoms = self._glossary.atoms([equation])
        *_, last = self._glossary.openings(atoms.ratio(equation), atoms, varying=False)
        if len(parts) < 3 or len(last) > _MOST_TERMS:
            return equation
        simpler = product(f for f, order in self.doubtful(atoms.term(last))[1] if order > 0)
        return simpler if 1 < len(coefficients_in(simpler, unknown) or parts) < len(parts) else equation

    def _positive(self, stage: _Stage) -> tuple[Term, ...]:
        """Return what makes each formula positive, given that the earlier ones are."""
        values: dict[str, Term] = {}
        known: dict[Term, int] = {}
        found = []
        for x, formula in stage.formulas:
            side, factors = self.doubtful(substitute(stage.signed.get(x, ONE), values))
            for factor, order in factors:
                side = signs.times(side, signs.power(known.get(factor, signs.POSITIVE), abs(order)))
            if (rest := [(f, k) for f, k in factors if f not in known]) or side != signs.POSITIVE:
                found.append(product([_unit(side), *(f ** (2 - k % 2) for f, k in rest)]))
            known |= {rest[0][0]: side} if len(rest) == 1 and rest[0][1] % 2 else {}
            values[x] = substitute(formula, values)
        return (*found, *filter(None, (self._inside(wall, values) for wall in self._walls)))

    def _inside(self, wall: Sign, values: Mapping[str, Term]) -> Term | None:
        """Return what must be positive for a root to lie within one wall of the region, if anything."""
        inward = wall.term if wall.allowed & signs.POSITIVE else -wall.term
        if not wall.allowed & signs.ZERO:
            return product(fraction(substitute(inward, values)))
        if not self._is_behind(wall):
            raise OutOfReach("a steady state may lie on the region's boundary")
        return None

    def _is_behind(self, wall: Sign) -> bool:
        steady = all_of(zero(self._glossary.opened(rate)) for rate in self.rates.values())
        return prove(Problem(all_of([self._glossary.field.assumed, steady]), wall, self._real)) is not None

    def reductions(self) -> Iterator[Reduction]:
        """Try each force of infection, total and state as the unknown."""
        forces = [x for x in self._helpers if self._is_force(x)]
        others = sorted((x for x in self.variables if x not in forces), key=self._linearity)
        for unknown in [*forces, *others][:_MOST_UNKNOWNS]:
            try:
                yield self._towards(unknown)
            except _TooLong:
                break
            except (OutOfReach, ZeroDivisionError):
                continue

    def _is_force(self, x: str) -> bool:
        """A name of the spec's own is taken for one, unless it is a sum such as N."""
        return (
            x in self._helpers
            and self._glossary.names[x].role in ("force", "given")
            and not is_linear(self.helpers[x], self.variables)
        )

    def best(self) -> Reduction:
        found = []
        for reduction in self.reductions():
            found.append(reduction)
            if (
                self._is_force(reduction.unknown)
                and _difficulty(reduction)[:3] <= (0, 0, 3)
                and not reduction.positive
            ):
                break
        if not found:
            raise OutOfReach("no one unknown makes the other equations linear")
        return min(found, key=_difficulty)

    def _linearity(self, x: str) -> int:
        """Count the equations in which a variable stands only in a term of its own."""
        slopes = [coefficients_in(rate, x) for rate in self._system.values() if x in rate.variables]
        return -sum(s is None or len(s) > 2 or not s[-1].variables.isdisjoint(self.variables) for s in slopes)


def _unit(sign: int) -> int:
    return {signs.POSITIVE: 1, signs.NEGATIVE: -1}.get(sign, 0)


def _difficulty(reduction: Reduction) -> tuple[int, ...]:
    order = len(reduction.coefficients or range(99))
    bounds: Sequence[list[Term] | None] = [
        coefficients_in(term, reduction.unknown) for term in reduction.positive
    ]
    curved = sum(parts is None or len(parts) > 2 for parts in bounds) if order > 3 else 0
    size = length(reduction.equation) + sum(length(formula) for _, formula in reduction.formulas)
    return len(reduction.provided), curved, order, len(bounds) if order > 2 else 0, size
