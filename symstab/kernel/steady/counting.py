"""Count the steady states on a face by one polynomial: Descartes' rule, and the intermediate value theorem.

Further positive unknowns, such as a force of infection, make the equations linear in all but one.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import pairwise
from operator import mul

from symstab.algebra import signs
from symstab.algebra.atoms import Atoms, tidy
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    atoms,
    conjuncts,
    defined,
    has_sign,
    placed,
    positive,
    signs_by_form,
    variables_of,
    zero,
)
from symstab.algebra.polynomial import Poly, coefficients, compose_fraction, degree, factorisation, used
from symstab.algebra.term import NIL, Term, substitute, variable
from symstab.kernel.evidence import Problem
from symstab.kernel.hypotheses import require
from symstab.kernel.rule import Rule, Theorem
from symstab.kernel.setting import Setting
from symstab.kernel.steady.branches import value_of
from symstab.system.face import Face


class Plan(Rule):
    """`rates` are the face's, written with the `helpers`, each of which is a new name for a positive term.

    Each pivot names an equation, by its state or helper, and the variable that it gives. `unknown` is left.
    """

    helpers: Mapping[str, Term]
    rates: Mapping[str, Term]
    pivots: tuple[tuple[str, str], ...]
    unknown: str


class Elimination:
    """The steady states in `face.inside` correspond one to one to the feasible positive roots of `parts`.

    A root is feasible if the values that `formulas` give to the other variables satisfy `face.inside`.
    """

    def __init__(self, setting: Setting, face: Face, plan: Plan) -> None:
        helpers, rates, self.unknown = plan.helpers, plan.rates, plan.unknown
        opened: dict[str, Term] = {}
        for name, value in helpers.items():
            setting = setting.introducing(name, *opened.values(), value)
            opened[name] = substitute(value, opened)
        self._setting, self._variables = setting, [*face.unknowns, *helpers]
        self._needs = conjuncts(all_of([face.inside, *(positive(variable(name)) for name in helpers)]))
        signed = {x for x in self._variables if positive(variable(x)) in self._needs}
        self._real = setting.real.union(self._variables) - signed
        known = (f for f in conjuncts(setting.hypotheses) if variables_of(f).isdisjoint(setting.unknowns))
        self.given = all_of(known)
        require(self.unknown in signed, "that the unknown is positive at every such steady state")
        is_plain = face.rates is not None and self.shows(FALSE, face.exceptional) and self.shows(face.regular)
        require(is_plain, "that the rates have a value on the whole face")
        require(self.shows(all_of(map(positive, opened.values()))), "that each further unknown is positive")
        own = dict(zip(face.field.states, face.rates or (), strict=False))
        is_same = all(tidy(substitute(rates.get(x, NIL), opened) - rate) is NIL for x, rate in own.items())
        is_same = is_same and rates.keys() <= own.keys() and self.shows(defined(rates.values()))
        require(is_same, "that these are the model's rates")
        system = {**rates, **{name: variable(name) - value for name, value in helpers.items()}}
        names = sorted(set().union(*(term.variables for term in system.values())))
        self._atoms = Atoms(self._variables, names, (), system.values())
        is_rational = len(self._atoms.depending_on(self._variables)) == len(self._variables)
        equations = {x: self._cleared(self._atoms.ratio(term).numerator) for x, term in system.items()}
        self.formulas: list[tuple[str, Term]] = []
        for owner, x in plan.pivots:
            equations = self._without(equations, owner, x)
        left = [poly for poly in equations.values() if not poly.is_zero()]
        is_done = sorted([self.unknown, *(x for _, x in plan.pivots)]) == sorted(self._variables)
        require(is_rational and is_done and len(left) == 1, "that one polynomial in one unknown is left")
        self.parts = list(map(self._atoms.term, coefficients(left[0], self._atoms.ring.index[self.unknown])))

    def shows(self, goal: Formula, given: Formula = TRUE) -> bool:
        """Each variable takes any sign, unless `face.inside` says that it is positive."""
        whole = all_of([defined(atom.term for atom in atoms(goal)), goal])
        context = Problem(self.given, real=self._real)
        return all(self._setting.settles(context, given, part) for part in conjuncts(whole))

    def _is_definite(self, term: Term) -> bool:
        if signs_by_form((), self._real)(term) in (signs.POSITIVE, signs.NEGATIVE):
            return True
        is_fixed = term.variables.isdisjoint(self._variables)
        context = Problem(self.given if is_fixed else self._setting.field.assumed, real=self._real)
        return any(self._setting.settles(context, TRUE, positive(side * term)) for side in (1, -1))

    def _cleared(self, poly: Poly, known: Sequence[Poly] = ()) -> Poly:
        """Drop the factors that cannot vanish."""
        factors = [f for f, _ in factorisation(poly)[1] if not any((whole % f).is_zero() for whole in known)]
        kept = [f for f in factors if not self._is_definite(self._atoms.shown(self._atoms.ring.expanded(f)))]
        return poly if poly.is_zero() else reduce(mul, kept, self._atoms.ring.constant(1))

    def _without(self, equations: Mapping[str, Poly], owner: str, x: str) -> dict[str, Poly]:
        """Solve lead·x + tail = 0, where one of the two is never zero, so that `lead` is not at a root."""
        require(owner in equations and x in self._variables, "that a pivot names an equation and a variable")
        index, term = self._atoms.ring.index[x], self._atoms.term
        tail, lead = equations[owner].subs({index: 0}), equations[owner].derivative(index)
        is_safe = degree(equations[owner], index) == 1 and any(
            self._is_definite(term(p)) for p in (lead, tail)
        )
        require(is_safe, "that the equation of {} gives {}", variable(owner), variable(x))
        self.formulas.insert(0, (x, -term(tail) / term(lead)))
        rest = {y: poly for y, poly in equations.items() if y != owner}
        return {
            y: self._cleared(compose_fraction(p, index, -tail, lead), [lead]) if index in used(p) else p
            for y, p in rest.items()
        }

    def most(self) -> int | None:
        """Return a bound on the number of steady states."""
        weak = (signs.POSITIVE, signs.NEGATIVE, signs.NONNEGATIVE, signs.NONPOSITIVE)
        known = [
            signs.ZERO if part is NIL else next((s for s in weak if self.shows(has_sign(part, s))), signs.ANY)
            for part in self.parts
        ]
        return None if all(mask & signs.ZERO for mask in known) else signs.most_changes(known)

    def between(self, low: Term, high: Term | None) -> bool:
        """Say whether a feasible root lies between two constants. None is infinity."""
        u, ends = variable(self.unknown), [low] if high is None else [low, high]
        first, last = (
            value_of(self.parts, low),
            self.parts[-1] if high is None else value_of(self.parts, high),
        )
        is_ordered = all(end.variables.isdisjoint(self._variables) for end in ends) and self.shows(
            has_sign(low, signs.NONNEGATIVE)
        )
        if not (is_ordered and (high is None or self.shows(positive(high - low)))):
            return False
        if not any(self.shows(all_of([positive(side * first), positive(-side * last)])) for side in (1, -1)):
            return False
        inside = all_of([positive(u - low), TRUE if high is None else positive(high - u)])
        there = all_of([inside, zero(value_of(self.parts, u))])
        values: dict[str, Term] = {}
        rest = [need for need in self._needs if need is not positive(u)]
        for x, formula in self.formulas:  # each holds only the unknown and those before it
            values[x] = substitute(formula, values)
            need = positive(variable(x)) if x not in self._real else has_sign(variable(x), signs.ANY)
            own, rest = placed(need, values), [other for other in rest if other is not need]
            by_form = self.shows(placed(need, {x: formula}))
            if not (by_form or self.shows(own, inside) or self.shows(own, there)):
                return False
        return self.shows(placed(all_of(rest), values), there)

    def least(self, points: Sequence[Term | None]) -> int:
        """Count the intervals between successive points, if each holds a feasible root."""
        has_roots = all(low is not None and self.between(low, high) for low, high in pairwise(points))
        return max(len(points) - 1, 0) * has_roots


class Counting(Theorem):
    plan: Plan

    @abstractmethod
    def show(self, found: Elimination, number: int) -> None: ...

    def establish(self, setting: Setting, face: Face, statement: str, number: int) -> None:
        """Show the conclusion wherever the hypotheses hold. `number` is that of `at_least`."""
        is_crowd = statement == "unique" and isinstance(self, Many)
        wanted = number if statement == "at_least" else 2 if is_crowd else 1
        self.show(Elimination(setting, face, self.plan), wanted)


class Few(Counting):
    """A polynomial has no more positive roots than its coefficients have changes of sign (Descartes)."""

    def decides(self, statement: str, truth: bool) -> bool:
        return statement in ("exists", "unique", "at_least") and not truth

    def show(self, found: Elimination, number: int) -> None:
        most = found.most()
        require(most is not None and most < number, "that its coefficients change their sign seldom enough")


class Many(Counting):
    """The polynomial changes its sign from each of the rising `points` to the next. None is infinity."""

    points: tuple[Term | None, ...]

    def decides(self, statement: str, truth: bool) -> bool:
        return statement in (("exists", "at_least") if truth else ("unique",))

    def show(self, found: Elimination, number: int) -> None:
        require(found.least(self.points) >= number, "that the polynomial changes its sign often enough")


class Single(Counting):
    """There is a feasible root, and no other by Descartes' rule. An odd number that is at most two is one."""

    points: tuple[Term | None, ...]

    def decides(self, statement: str, truth: bool) -> bool:
        return statement == "unique" and truth

    def show(self, found: Elimination, _number: int) -> None:
        most, is_odd = found.most(), self.points == (NIL, None)
        is_single = most is not None and most <= 1 + is_odd and found.least(self.points)
        require(is_single, "that the polynomial has just one feasible root")
