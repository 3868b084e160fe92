"""Shorten a proof by contradiction to calculations that run forwards.

Each inequality of the goal gets a proof of its own, without cases and from as few hypotheses as
will do. The kernel replays that proof, and what is printed is the form in which its sign shows.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from itertools import chain, count
from math import prod

from symstab.algebra import signs
from symstab.algebra.display.compact import Compactor, length, summands
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import (
    FALSE,
    AnyOf,
    Formula,
    Sign,
    all_of,
    atoms,
    conjuncts,
    disjuncts,
    map_atoms,
    may_hold,
    negation,
    signs_by_form,
    variables_of,
)
from symstab.algebra.polynomial import coefficient_sign, used
from symstab.algebra.rational import Ratio, Ring, vanishes
from symstab.algebra.symbolic import to_term
from symstab.algebra.term import NIL, Term, nodes, product, replacer, substitute, total, variable
from symstab.kernel.evidence import Problem
from symstab.kernel.hypotheses import Rejected
from symstab.kernel.signs import rules
from symstab.kernel.signs.rules import Inference, Proof, refute
from symstab.prove import trees
from symstab.prove.case import Case
from symstab.prove.chart import TooLarge
from symstab.prove.strategies.moves import Shift, freeing_moves, solving_move
from symstab.prove.strategies.multipliers import by_multipliers
from symstab.prove.strategies.sums import Sum, by_collecting

_MAX_TERMS = 40  # of a polynomial
_LONGEST = 36  # symbols of a condition
_MAX_MOVES = 5
_MAX_ATTEMPTS = 30
_PRINTED = 48  # symbols of a value
_QUOTED = variable("the hypothesis")


@dataclass(frozen=True)
class Calculation:
    """The term of `goal` equals `value` wherever the `equations` are zero, and so has the sign `sign`.

    The sign of `value` shows term by term, once the parts in `known` have theirs from the hypotheses.
    `slacks` are its new variables, each with its definition and sign. `name` is a symbol for the term.
    """

    goal: Sign
    value: Term
    sign: int
    equations: tuple[Term, ...] = ()
    known: tuple[Sign, ...] = ()
    slacks: tuple[tuple[str, Term, int], ...] = ()
    name: Term | None = None


@dataclass(frozen=True)
class Shortened:
    """`is_whole` says that the calculations leave nothing out. With `denied`, they refute that hypothesis."""

    calculations: tuple[Calculation, ...] = ()
    is_whole: bool = True
    denied: Formula | None = None
    unknowns: frozenset[str] = frozenset()

    @property
    def size(self) -> int:
        return sum(length(c.goal.term) + length(c.value) + 9 * len(c.slacks) for c in self.calculations)


def shortened(problem: Problem, proof: Proof, names: Mapping[Term, Term] | None = None) -> Shortened:
    """`names` gives formulas by their symbols. One that is shown positive goes by its symbol from then on."""
    with suppress(TooLarge, ZeroDivisionError):
        return _shortest(problem, proof, names)
    return Shortened(is_whole=False)


def _shortest(problem: Problem, proof: Proof, names: Mapping[Term, Term] | None) -> Shortened:
    touched = {atom for formula in trees.conditions_used(proof.tree) for atom in atoms(formula)}
    by_form = signs_by_form((), problem.real)

    def possible(formula: Formula) -> Formula:
        kept = map_atoms(formula, lambda atom: atom if may_hold(atom, by_form) else FALSE)
        return disjuncts(formula)[0] if kept == FALSE and formula != FALSE else kept

    hypotheses = conjuncts(all_of(map(possible, conjuncts(problem.hypotheses))))
    plain = [f for f in hypotheses if isinstance(f, Sign) and _is_short(f)]
    plain.sort(key=lambda f: (f not in touched, length(f.term)))
    finder = _Finder(
        problem, any(isinstance(rule, rules.Sum) for rule in trees.walk(proof.tree)), names or {}
    )
    if problem.goal != FALSE:
        return finder.formula(problem.goal, plain)
    suspects = [f for f in hypotheses if touched.intersection(atoms(f))] or hypotheses
    options = [
        replace(finder.formula(negation(f), [other for other in plain if other != f]), denied=f)
        for f in sorted(suspects, key=_burden)[:6]
    ]
    whole = [option for option in options if option.is_whole and option.calculations]
    return min(whole, key=lambda option: option.size, default=Shortened(is_whole=False))


def _is_short(atom: Sign) -> bool:
    return atom.term.rational and length(atom.term) <= _LONGEST * (1 + (atom.allowed == signs.ZERO))


def _burden(formula: Formula) -> tuple[bool, int]:
    is_denominator = isinstance(formula, Sign) and formula.allowed == signs.NONZERO
    return is_denominator, sum(length(atom.term) for atom in atoms(formula))


def _renamed(atom: Sign, named: Mapping[Term, Term]) -> Sign:
    """Put each symbol for the parts that equal its formula, or the negative of that."""
    parts = {
        node: side * name
        for name, value in named.items()
        for node in nodes([atom.term])
        if node.args and node is not atom.term and node.variables >= value.variables
        for side in (1, -1)
        if vanishes(side * node - value)
    }
    return Sign(replacer(parts)(atom.term), atom.allowed)


@dataclass
class _Finder:
    problem: Problem
    with_multipliers: bool
    names: Mapping[Term, Term]
    attempts: int = 0

    def formula(self, goal: Formula, hypotheses: Sequence[Sign]) -> Shortened:
        unknowns = self.problem.unknowns
        if isinstance(goal, AnyOf):
            by_form = signs_by_form(hypotheses, self.problem.real)
            options = (self.formula(part, hypotheses) for part in goal.parts if may_hold(part, by_form))
            return next((option for option in options if option.is_whole), Shortened(is_whole=False))
        found: list[Calculation | None] = []
        named: dict[Term, Term] = {}
        for part in sorted(conjuncts(goal), key=_burden):
            if not isinstance(part, Sign):
                inner = self.formula(part, hypotheses)
                found += [*inner.calculations, *[None] * (not inner.is_whole)]
            else:
                found.append(self._named(part, hypotheses, named) if _is_short(part) else None)
        return Shortened(tuple(dict.fromkeys(filter(None, found))), all(found), unknowns=unknowns)

    def _named(self, goal: Sign, hypotheses: Sequence[Sign], named: dict[Term, Term]) -> Calculation | None:
        """What holds for every positive value of a symbol holds for the formula that it stands for."""
        side = {signs.POSITIVE: 1, signs.NEGATIVE: -1}.get(goal.allowed)
        name = next(
            (s for s, value in self.names.items() if side and vanishes(side * goal.term - value)), None
        )
        goal = Sign(side * goal.term, signs.POSITIVE) if name and side else goal
        found = None
        if named and (inner := _renamed(goal, named)) != goal:
            found = self._atom(inner, [_renamed(f, named) for f in hypotheses], is_named=bool(name))
        found = found or self._atom(goal, hypotheses, is_named=bool(name))
        if found and name:
            is_new = not any(name.value in f.term.variables for f in hypotheses)
            named |= {name: self.names[name]} if is_new and name.value not in self.problem.real else {}
            return replace(found, name=name)
        return found

    def _atom(self, goal: Sign, hypotheses: Sequence[Sign], *, is_named: bool) -> Calculation | None:
        """Try with no hypothesis and with all, and then drop those that are not needed."""
        options = []
        has_equations = any(f.allowed == signs.ZERO for f in hypotheses)
        inequalities = [f for f in hypotheses if f.allowed != signs.ZERO]
        tries = [([], False), (inequalities, False), *[(list(hypotheses), way) for way in (False, True)]]
        for kept, way in tries[: 4 if has_equations else 2]:
            if not (stages := self._stages(goal, kept, way)):
                continue
            for hypothesis in reversed(kept):
                rest = [other for other in kept if other != hypothesis]
                if rest and (fewer := self._stages(goal, rest, way)):
                    kept, stages = rest, fewer
            found = next((c for stage in stages if (c := stage.calculation(is_named=is_named))), None)
            if found and not found.equations and not found.slacks:
                return found
            options += [found] if found else []
        return min(options, key=lambda c: Shortened((c,)).size, default=None)

    def _stages(self, goal: Sign, hypotheses: Sequence[Sign], unknowns_first: bool) -> list[_Stage]:
        self.attempts += bool(hypotheses)
        with suppress(TooLarge, ZeroDivisionError, Rejected):
            if not hypotheses or self.attempts <= _MAX_ATTEMPTS:
                return self._replayed(goal, hypotheses, unknowns_first)
        return []

    def _replayed(self, goal: Sign, hypotheses: Sequence[Sign], unknowns_first: bool) -> list[_Stage]:
        """Return the goal after each change of variable, if those lead to a proof that the kernel takes."""
        real, denial = self.problem.real, Sign(goal.term, signs.ANY & ~goal.allowed)
        failure = all_of([*hypotheses, denial])
        ring = Ring(sorted(variables_of(failure)))
        start = Case.start(failure, ring.names, real, _MAX_TERMS)
        cases, moves = [reduce(Case.expanding, hypotheses, start)], list[Shift]()
        while not (case := cases[-1]).facts.impossible:
            solving = solving_move(case, self.problem.unknowns, unknowns_first, 0)
            closing, products = (None, None) if isinstance(solving, Shift) else self._closing(case, denial)
            if closing:
                tree: Inference = rules.Expand(denial, closing)
                for made in reversed(moves):
                    tree = made.before(tree)
                for hypothesis in reversed(hypotheses):
                    tree = rules.Expand(hypothesis, tree)
                refute(failure, real, Proof(ring.names, tree))
                solved = [c for c in cases[:-1] if all(f.allowed != signs.ZERO for f in c.facts.open)]
                return [_Stage(c, goal, hypotheses, products if c is case else None) for c in (*solved, case)]
            options = [solving, *freeing_moves(case.facts, case.facts.open)]
            move = next((move for move in options if isinstance(move, Shift)), None)
            if move is None or len(moves) == _MAX_MOVES:
                break
            moves.append(move)
            cases.append(move.applied(case))
        return []

    def _closing(self, case: Case, denial: Sign) -> tuple[Inference | None, Sum | None]:
        facts = case.expanding(denial).facts
        if facts.impossible:
            return rules.Closed(), None
        new = [f for f in facts.open if f.poly is not None and all(f.poly != g.poly for g in case.facts.open)]
        if len(new) != 1 or new[0].poly is None or any(f.allowed == signs.ZERO for f in facts.open):
            return None, None
        products = by_collecting(facts, new[0].poly, used(new[0].poly)) if len(new[0]) <= 24 else None
        if not products and self.with_multipliers:
            products = by_multipliers(facts, [*new, *(f for f in facts.open if f not in new)])
        return (rules.Sum(tuple(map(trees.powers, products))), products) if products else (None, None)


class _Stage:
    """The goal after some changes of variable. `products` add up to zero, and the first holds the goal."""

    def __init__(self, case: Case, goal: Sign, hypotheses: Sequence[Sign], products: Sum | None) -> None:
        self._case, self._goal, self._hypotheses, self._products = case, goal, hypotheses, products
        self._ring = case.chart.ring
        self._changes = list(case.chart.changes())[::-1]
        self._short = Compactor(self._ring, case.facts.sign).term

    def calculation(self, *, is_named: bool) -> Calculation | None:
        """A term whose sign shows as it stands needs no other form, unless it is to define a name."""
        options = []
        as_written = [] if self._changes or is_named else [self._goal.term, to_term(to_expr(self._goal.term))]
        for value, given in chain(((term, None) for term in as_written), self._forms()):
            known: list[Sign] = []
            sign = self._sign(value, given, known)
            if sign and signs.within(sign, self._goal.allowed) and length(value) <= _PRINTED:
                if value in as_written:
                    return self._written(self._goal.term, sign, None, known)
                options.append(self._written(value, sign, given, known))
        return min(options, key=lambda c: length(c.value), default=None)

    def _forms(self) -> Iterator[tuple[Term, Sign | None]]:
        """Yield forms of the goal's term, each with the hypothesis that it quotes, if it does."""
        ratio = self._case.chart.ratio(self._goal.term)
        if ratio.is_zero():
            yield NIL, None
            return
        for given in (f for f in self._hypotheses if f.allowed != signs.ZERO):
            if not given.allowed & signs.POSITIVE:
                given = Sign(total(-term for term in summands(given.term)), signs.negated(given.allowed))
            own = self._case.chart.ratio(given.term)
            if not own.is_zero() and len(factor := ratio / own) <= len(ratio):
                yield self._short(factor, gain=False) * _QUOTED, given
        if len(ratio) <= _MAX_TERMS:
            yield from ((self._short(ratio, gain=False), None), (self._ring.term(ratio), None))
        if self._products:
            first, *others = self._products
            rest = total(product(self._short(poly) ** k for poly, k in powers) for powers in others)
            yield self._short(-ratio / prod(poly**k for poly, k in first), gain=False) * rest, None

    def _sign(self, term: Term, given: Sign | None, known: list[Sign]) -> int:
        """Read a sign term by term, and note in `known` each part that takes its own from the hypotheses."""
        if term.op == "number":
            return signs.sign_of(term.value)
        if given and term is _QUOTED:
            return given.allowed
        inner: list[Sign] = []
        each = [self._sign(arg, given, inner) for arg in term.args]
        if term.op == "variable":
            sign = self._case.facts.domains[self._ring.index[term.value]]
            is_new = any(self._ring.names[change.index] == term.value for change in self._changes)
            is_plain = is_new or sign == signs.ANY or term.value not in self._case.real
            inner = [] if is_plain else [Sign(term, sign)]
        elif term.op == "pow":
            sign = signs.power(each[0], abs(term.value)) & (signs.NONZERO if term.value < 0 else signs.ANY)
        else:
            sign = reduce(signs.times if term.op == "mul" else signs.plus, each)
        if term.op == "add" and sign == signs.ANY:
            ratio = self._ring.ratio(term)
            sign, inner = self._stated(ratio), [Sign(term, self._stated(ratio))]
        known += inner if sign != signs.ANY else []
        return sign

    def _stated(self, ratio: Ratio) -> int:
        """Return the sign of a sum if that is a fact, up to factors whose sign is plain."""
        facts, poly = self._case.facts, ratio.numerator * ratio.denominator
        is_plain = coefficient_sign(poly, facts.domains) != signs.ANY
        return signs.ANY if is_plain else facts.sign(poly)

    def _written(self, value: Term, sign: int, given: Sign | None, known: list[Sign]) -> Calculation:
        """Give the new variables their own letters, and keep those that the value needs."""
        fresh = (name for k in count(1) if (name := f"s_{k}") not in self._ring.names)
        names: dict[str, Term] = {}
        slacks = []
        for change in (change for change in self._changes if change.slack is not None):
            assert change.slack is not None
            slacks.append(
                (next(fresh), substitute(Compactor(self._ring).term(change.slack), names), change.sign)
            )
            names[self._ring.names[change.index]] = variable(slacks[-1][0])
        value = substitute(value, names | ({_QUOTED.value: given.term} if given else {}))
        needed = set(value.variables)
        for name, definition, _ in reversed(slacks):
            needed |= definition.variables if name in needed else set()
        quoted = [*(Sign(substitute(f.term, names), f.allowed) for f in known), *filter(None, [given])]
        is_solved = any(change.slack is None for change in self._changes)
        return Calculation(
            self._goal,
            value,
            sign,
            tuple(f.term for f in self._hypotheses if f.allowed == signs.ZERO and (is_solved or known)),
            tuple(dict.fromkeys(quoted)),
            tuple(slack for slack in slacks if slack[0] in needed),
        )
