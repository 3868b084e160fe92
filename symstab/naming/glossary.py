"""A model's named quantities. Work is done with the names closed, and they are opened only when needed."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping
from copy import copy
from dataclasses import replace
from functools import lru_cache, reduce

from symstab.algebra import signs
from symstab.algebra.atoms import Atoms
from symstab.algebra.display.factors import factored
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    has_sign,
    map_terms,
    may_hold,
    negation,
    variables_of,
)
from symstab.algebra.polynomial import Poly, coefficient_sign, collected, degree, used
from symstab.algebra.rational import Ratio
from symstab.algebra.term import NIL, Term, fold, pruned, rebuild, substitute, variable
from symstab.naming.names import Name
from symstab.naming.scatter import Scatter
from symstab.prove import Effort, Problem, prove
from symstab.system.field import Field

STRICT = (signs.POSITIVE, signs.NEGATIVE)
_OPENED_TERMS = 20_000
_PROVED_TERMS = 150


class Glossary:
    """Names, each of which has a value wherever the states are positive and the parameters admissible.

    A sign that it gives is proved for all those points at which the term is defined.
    """

    def __init__(self, field: Field, usual: Mapping[str, float] | None = None) -> None:
        self.field, self.scatter = field, _scatter(field, tuple((usual or {}).items())).anew()
        self.names: dict[str, Name] = {}
        self._absent: dict[str, Term] = {}
        self._opened: dict[Term, Term] = {}
        self._signs: dict[Term, int] = {}

    def without(self, absent: Iterable[str]) -> Glossary:
        """Return the same names on a face. One that is added there is added here too."""
        view = copy(self)
        view._absent, view._opened, view._signs = dict.fromkeys(absent, NIL), {}, {}
        return view

    def add(self, name: Name) -> Term:
        """Return a symbol for a value: the one that it has, or a new one, provisional unless given."""
        for old in self.names.values() if not name.symbol and name.number is None else ():
            if old.value is name.value and old.number is None:
                return variable(old.symbol)
        symbol = name.symbol or f"?{len(self.names)}"
        self.names[symbol] = replace(name, symbol=symbol)
        return variable(symbol)

    def given_for(self, term: Term) -> Term | None:
        """Return the spec's own name for a constant, if it has one."""
        own = (variable(symbol) for symbol, name in self.names.items() if name.role == "given")
        return next((x for x in own if not self.varies(x) and self.sign(x - term) == signs.ZERO), None)

    def as_threshold(self, name: Name) -> Term:
        """Add a threshold, or let the spec's own name for it be one."""
        if (own := self.given_for(name.value)) is None:
            return self.add(name)
        self.names[own.value] = replace(self.names[own.value], role="threshold", meaning=name.meaning)
        return own

    def value(self, symbol: str) -> Term:
        value = self.names[symbol].value
        return pruned(substitute(value, self._absent)) if value.variables & self._absent.keys() else value

    def opened(self, term: Term) -> Term:
        """Return a term in the states and parameters alone. Nothing is multiplied out."""

        def step(node: Term, args: list[Term]) -> Term:
            if node.op == "variable" and node.value in self.names:
                return self.opened(self.value(node.value))
            return rebuild(node, args) if args else node

        return fold(term, step, self._opened)

    def varies(self, term: Term) -> bool:
        return not self.opened(term).variables.isdisjoint(self.field.states)

    def is_frozen(self, symbol: str) -> bool:
        """Say whether a name holds states, but only those that are absent on this face."""
        own = self.names[symbol].value.variables
        is_reduced = any(x in self._absent or (x in self.names and self.is_frozen(x)) for x in own)
        return is_reduced and not self.varies(variable(symbol))

    def behind(self, terms: Iterable[Term]) -> list[str]:
        """Return the names that some terms need, in their order."""
        needed = set().union(*(term.variables for term in terms))
        for symbol in reversed(self.names):
            needed |= self.value(symbol).variables if symbol in needed else set()
        return [symbol for symbol in self.names if symbol in needed]

    def atoms(self, terms: Collection[Term], symbols: Iterable[str] = ()) -> Atoms:
        """Return a ring that holds some terms and names, however far they are opened."""
        own = [*terms, *map(variable, symbols)]
        every = [*own, *map(self.value, self.behind(own))]
        return Atoms([], sorted(set().union(*(term.variables for term in every))), self.field.real, every)

    def openings(self, value: Ratio, atoms: Atoms, *, varying: bool | None = None) -> Iterator[Ratio]:
        """Yield a value, and what it becomes as the names are opened from the last, while it is short.

        With `varying`, only the names that hold states are opened, or only the others.
        """
        yield value
        for symbol in reversed(self.behind(map(variable, _names_in(value, atoms)))):
            index = atoms.ring.index[symbol]
            if value.uses(index) and varying in (None, self.varies(variable(symbol))):
                inner = atoms.ratio(self.value(symbol))
                order = max(degree(value.numerator, index), degree(value.denominator, index))
                if len(value) * (len(inner) - 1) ** order > 10 * _OPENED_TERMS:
                    return
                if len(value := value.substitute(index, inner)) > _OPENED_TERMS:
                    return
                yield value

    def sign(self, term: Term) -> int:
        if term not in self._signs:
            self._signs[term] = self._sign(term)
        return self._signs[term]

    def is_definite(self, term: Term) -> bool:
        return self.sign(term) in STRICT

    def _sign(self, term: Term) -> int:
        if term.op == "number":
            return signs.sign_of(term.value)
        if term.op == "variable" and term.value in self.names:
            return self.sign(self.value(term.value))
        if term.op == "mul":
            return reduce(signs.times, map(self.sign, term.args))
        if term.op == "pow":
            return signs.power(
                self.sign(term.args[0]) & (signs.NONZERO if term.value < 0 else signs.ANY), abs(term.value)
            )
        if term.op == "add":
            plain = reduce(signs.plus, map(self.sign, term.args))
        elif term.args:
            plain = signs.of_call(term.op, self.sign(term.args[0]))
        else:
            plain = self.field.interior_sign(term.value)
        if plain in STRICT or (seen := self.scatter.signs(self.opened(term))) == signs.NONZERO:
            return plain
        found = plain & self._expanded_sign(term) if term.op == "add" else plain
        goals = [seen, seen | signs.ZERO] if seen and found not in STRICT else []
        return next(
            (goal for goal in goals if signs.within(found, goal) or self.proves(has_sign(term, goal))), found
        )

    def _expanded_sign(self, term: Term) -> int:
        """Read the sign from the coefficients, opening one name after another."""
        atoms, found = self.atoms([term]), signs.ANY
        value = atoms.ratio(term)
        if value.is_zero():
            return signs.ZERO
        for form in self.openings(value, atoms):
            found &= signs.times(*(self._plain_sign(p, atoms) for p in (form.numerator, form.denominator)))
            if found in (*STRICT, signs.ZERO):
                return found
        constant, powers = factored(value)
        if len(powers) != 1 or powers[0][1] != 1:
            parts = [atoms.shown(atoms.ring.expanded(factor)) ** order for factor, order in powers]
            return found & reduce(signs.times, map(self.sign, parts), signs.sign_of(constant))
        moving = [i for i in used(value.numerator) if self.varies(_generator(atoms, i))]
        if moving and all(self.sign(_generator(atoms, i)) == signs.POSITIVE for i in moving):
            found &= reduce(
                signs.plus, (self.sign(atoms.term(c)) for c in collected(value.numerator, moving).values())
            )
        return found

    def _plain_sign(self, poly: Poly, atoms: Atoms) -> int:
        present = used(poly)
        domains = [
            self.sign(_generator(atoms, i)) if i in present else signs.ANY
            for i in range(len(atoms.ring.names))
        ]
        return coefficient_sign(poly, domains)

    def shows(self, formula: Formula) -> bool:
        """Say whether the signs of its terms make a formula true."""
        return not may_hold(negation(formula), self.sign)

    def has_point(self, formula: Formula) -> bool:
        return bool(self.scatter.where(map_terms(formula, self.opened)).any())

    def proves(self, goal: Formula, given: Formula = TRUE) -> bool:
        """Say whether a goal is proved wherever `given` holds and the terms are defined."""
        failure = all_of([given, negation(goal)])
        if failure == FALSE or self.has_point(failure):
            return failure == FALSE
        closed = [symbol for symbol in sorted(variables_of(failure)) if symbol in self.names]
        known = {symbol: self.sign(variable(symbol)) for symbol in closed if given != TRUE}
        if known:
            facts = [has_sign(variable(s), sign) for s, sign in known.items() if sign != signs.POSITIVE]
            real = self.field.real.union(s for s, sign in known.items() if sign != signs.POSITIVE)
            if prove(Problem(all_of([self.field.assumed, given, *facts]), goal, real), Effort.QUICK):
                return True
        hypotheses = all_of([self.field.assumed, map_terms(given, self.opened)])
        is_short = len(str(map_terms(failure, self.opened))) <= 8 * _PROVED_TERMS
        problem = Problem(hypotheses, map_terms(goal, self.opened), self.field.real)
        return prove(problem, Effort.NORMAL if is_short else Effort.QUICK) is not None


@lru_cache(maxsize=1)
def _scatter(field: Field, usual: tuple[tuple[str, float], ...]) -> Scatter:
    """The faces of a model share their points."""
    return Scatter(field, dict(usual))


def _generator(atoms: Atoms, index: int) -> Term:
    return atoms.shown(variable(atoms.ring.names[index]))


def _names_in(value: Ratio, atoms: Atoms) -> list[str]:
    return [atoms.ring.names[i] for poly in (value.numerator, value.denominator) for i in used(poly)]
