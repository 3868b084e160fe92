"""An assertion as problems in real variables.

Each formula here is implied by what it translates, and may say less. So a proof that one holds
nowhere is a proof about the claim, but a point at which one holds must be confirmed by `Instance`.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import chain, combinations, count, islice, product, starmap
from typing import TypeAlias

from flint import fmpq

from symstab.algebra import signs
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    AllOf,
    Formula,
    Sign,
    all_of,
    any_of,
    atoms,
    conjuncts,
    disjuncts,
    failing,
    map_atoms,
    map_terms,
    negation,
    nonzero,
    placed,
    variables_of,
)
from symstab.algebra.polynomial import degree
from symstab.algebra.term import NIL, ONE, Term, variable
from symstab.kernel.assertion import (
    COUNTING,
    LOCAL,
    WHOLE,
    Assertion,
    Clause,
    Junction,
    Kind,
    Leaf,
    Predicate,
    Relation,
    by_leaves,
    counted,
    guarded,
    leaves_of,
    looked_at,
    predicates,
)
from symstab.kernel.everywhere import at_turning_points, in_the_limit
from symstab.kernel.evidence import Problem
from symstab.kernel.local.statements import coefficients, implied
from symstab.kernel.meaning import Meaning
from symstab.kernel.steady.absence import absence
from symstab.kernel.steady.branches import branches_of
from symstab.kernel.steady.uniqueness import differ, in_order, isolated, several
from symstab.system.field import somewhere

# What is taken for granted in one case: whether a kind has a steady state, and whether a predicate is true.
Granted: TypeAlias = Mapping[Kind | Predicate, bool]

_MOST_GROUPS = 10


@dataclass(frozen=True)
class Failure:
    """One way for a claim to fail: its statement is `stated`, and those of `iff` are the opposite.

    With `stated` None, a kind that is required has no steady state.
    """

    stated: bool | None
    problem: Problem
    granted: Granted
    setting: Formula = TRUE  # what holds there, apart from the statement


class Translation(Meaning):
    def __init__(self, assertion: Assertion) -> None:
        super().__init__(assertion)
        self.absent, self._special = cache(self._absent), cache(self._fixing)
        self._twin = "'" * (1 + max((kind.label.count("'") for kind in self.kinds), default=0))
        self.guarded = guarded(assertion.statement, assertion.given, assertion.iff)
        # The claim says nothing where one of these has no steady state.
        self.presumed = [kind for kind in looked_at(*assertion.clauses) if kind not in self.guarded]
        self.assumed, self.within = (map_terms(f, self._fix) for f in (assertion.assumed, assertion.within))
        selected = (
            somewhere(self.meaningful(k.such, ()), k.field.states, self.real) for k in self.kinds if k.such
        )
        self.standing = all_of([self.assumed, self.within, *selected])
        self.parameters = list(dict.fromkeys([*assertion.free, *sorted(variables_of(self.standing))]))

    def _fixing(self, values: tuple[tuple[str, fmpq], ...]) -> Translation:
        return Translation(self.assertion.fixing(dict(values)))

    def fixing(self, values: Mapping[str, fmpq]) -> Translation:
        return self._special(tuple(values.items())) if values else self

    def steady(self, kind: Kind, copy: str = "") -> Formula:
        """Return a condition under which the coordinates are a steady state."""
        return self.at(kind, self.face(kind).steady, copy)

    def possible(self, kind: Kind, copy: str = "") -> Formula:
        """Return what follows if they are one."""
        return any_of([self.steady(kind, copy), self.at(kind, self.face(kind).exceptional, copy)])

    def meaningful(self, clauses: Iterable[Clause], present: Collection[Kind]) -> Formula:
        """Return what follows if the clauses' expressions are defined, as far as their kinds are present."""
        needs = []
        for leaf in (leaf for leaf in leaves_of(*clauses) if set(leaf.about) <= set(present)):
            if isinstance(leaf, Relation):
                needs.append(any_of([self.compared(leaf).domain, self.compared(leaf).doubt]))
            else:
                needs.append(any_of(self.domain(leaf)))
        return all_of(needs)

    def domain(self, leaf: Predicate) -> tuple[Formula, Formula]:
        """Return what the parameters must satisfy for a statement to have a meaning, and any doubt."""
        field, is_whole = self.field(leaf), leaf.name in WHOLE
        own = somewhere(self.meaningful(leaf.inner, leaf.about), field.states, self.real)
        doubt = any_of([field.doubt if is_whole else FALSE, self.doubt(leaf.inner)])
        doubt = doubt if variables_of(doubt).isdisjoint(field.states) else TRUE
        return all_of([field.meaningful if is_whole else TRUE, own]), doubt

    def hypotheses(self, granted: Granted) -> Iterator[Formula]:
        """Yield the cases in which the hypotheses can hold: first that all steady states are regular."""
        kinds = [*self.presumed, *(kind for kind in granted if isinstance(kind, Kind))]
        present = [kind for kind in kinds if granted.get(kind, True)]
        rest = [self.meaningful(self.assertion.clauses, present)]
        rest += [self.necessary(clause, True, granted) for clause in self.assertion.given]
        for odd in (None, *present):
            each = {
                k: (self.possible if odd else self.steady)(k) if k in present else self.absent(k)
                for k in kinds
            }
            each |= {odd: self.at(odd, self.face(odd).exceptional)} if odd else {}
            if (formula := all_of([self.standing, *each.values(), *rest])) != FALSE or not odd:
                yield _knowing(formula, formula)

    def problem(self, hypotheses: Formula, goal: Formula = FALSE) -> Problem:
        return Problem(hypotheses, goal, self.real, self.determined, self._parts)

    @cached_property
    def _parts(self) -> tuple[tuple[Term, ...], ...]:
        stated = dict.fromkeys(p.kind for p in predicates(*self.assertion.clauses) if p.name in LOCAL)
        matrices = [
            m for kind in stated if kind and len(kind.field.states) <= 6 and (m := self.jacobian(kind))
        ]
        entries = tuple(entry for m in matrices for row in m for entry in row)
        return (tuple(chain(*map(coefficients, matrices))), entries) if matrices else ()

    def failures(self) -> Iterator[Failure]:
        """Yield problems, one of which has a counterexample if the claim is false."""
        assertion, mentions = self.assertion, counted(*self.assertion.clauses)
        split = [
            k for k in self.kinds if k in self.guarded or (k not in self.presumed and mentions.count(k) > 1)
        ]
        for case in product((True, False), repeat=len(split)):
            granted: Granted = dict(zip(split, case, strict=True))
            for hypotheses, stated in product(
                self.hypotheses(granted), (False, True) if assertion.iff else (False,)
            ):
                context, opposite = (_knowing(part, hypotheses) for part in self.mismatch(stated, granted))
                for way in _ways(opposite):
                    if all_of([hypotheses, context, way]) != FALSE:
                        setting = all_of([hypotheses, way if stated else context])
                        problem = self.problem(all_of([hypotheses, context]), negation(way))
                        yield Failure(stated, problem, granted, setting)
        for kind in assertion.required:
            without = partial(self._anchored, {kind: False})
            given = [by_leaves(c, True, without, all_of, any_of) for c in assertion.given if not looked_at(c)]
            yield Failure(None, self.problem(all_of([self.standing, self.absent(kind), *given])), {})

    def mismatch(self, stated: bool, granted: Granted) -> tuple[Formula, Formula]:
        """Return what follows from the side of the claim that is true, and from the side that is false."""
        statement = self.necessary(self.assertion.statement, stated, granted)
        conditions = self.necessary(Junction("and", self.assertion.iff), not stated, granted)
        return (statement, conditions) if stated else (conditions, statement)

    def necessary(self, clause: Clause, truth: bool = True, granted: Granted | None = None) -> Formula:
        """Return a formula that holds wherever the clause has this truth value."""
        known: Granted = dict([*((kind, True) for kind in self.presumed), *(granted or {}).items()])
        return by_leaves(clause, truth, partial(self._anchored, known), all_of, any_of)

    def _anchored(self, known: Granted, leaf: Leaf, truth: bool) -> Formula:
        if not all(known.get(kind, True) for kind in leaf.about):
            return FALSE  # there is no steady state for it to be true or false at
        anchors = [self.possible(kind) for kind in leaf.about if kind not in known]
        if isinstance(leaf, Predicate):
            return all_of([*anchors, self._predicate(leaf, truth, known)])
        found = self.compared(leaf)
        own = any_of([found.formula if truth else negation(found.formula), found.doubt])
        return all_of([*anchors, own, failing(found.missing) if truth else TRUE])

    def _predicate(self, leaf: Predicate, truth: bool, known: Granted) -> Formula:
        if known.get(leaf, truth) != truth:
            return FALSE
        if leaf.kind and leaf.name in COUNTING:
            return self._counting(leaf, leaf.kind, truth, known.get(leaf.kind))
        if leaf.name == "bifurcation":
            sure, possible = self.bounding(leaf)
            return self.possible(possible) if truth else self.absent(sure)
        if leaf.kind and (
            leaf.name in LOCAL or (leaf.name == "globally_stable" and truth and leaf.field.region == TRUE)
        ):
            name, truth = (leaf.name, truth) if leaf.name in LOCAL else ("unstable", False)
            face = self.face(leaf.kind)
            follows = implied(name, truth, self.whole_face(leaf.kind))
            unsure = self.at(leaf.kind, any_of([follows, failing(face.smooth)]))
            is_linear = truth and name != "asymptotically_stable"
            return all_of([unsure, self.at(leaf.kind, failing(face.rough)) if is_linear else TRUE])
        return self._always(leaf, truth) if leaf.name == "always" else TRUE

    def _counting(self, leaf: Predicate, kind: Kind, truth: bool, exists: bool | None) -> Formula:
        """Translate a count, or `near`. `exists` says what is already taken for granted."""
        if exists is False:
            return FALSE if truth else TRUE
        if leaf.name == "at_least":
            return (self._many if truth else self._few)(kind, leaf.number)
        if leaf.name == "near":
            copy = f" near {predicates(*self.assertion.clauses).index(leaf)}"
            inside = all_of([self.possible(kind, copy), self.at(kind, self.box(leaf), copy)])
            return inside if truth else self.absent(kind, self.box(leaf), copy)
        parts: list[Formula] = (
            [TRUE if truth else FALSE]
            if exists
            else [
                self.possible(kind) if truth else all_of([self.absent(kind), self._not_among_others(kind, 1)])
            ]
        )
        if leaf.name == "unique":
            face, here = self.face(kind), self.coordinates(kind)
            branches, differs = (
                branches_of(face),
                any_of(nonzero(variable(x) - v) for x, v in here.items() if v.variables),
            )
            if truth:
                is_curved = any(degree(poly, i) > 1 for branch in branches.each for i, poly in branch.chain)
                parts += [
                    isolated(branches, here),
                    self.absent(kind, differs, " other") if is_curved else TRUE,
                    self._not_among_others(kind, 2),
                ]
            elif branches.complete and kind not in looked_at(*self.assertion.clauses):
                parts += [
                    several(branches, self._roots(kind, " two")),
                    self.at(kind, face.exceptional, self._twin),
                ]
            else:
                parts.append(
                    all_of(
                        [
                            self.possible(kind),
                            self.possible(kind, self._twin),
                            self.at(kind, differs, self._twin),
                        ]
                    )
                )
        return all_of(parts) if truth else any_of(parts)

    def _copies(self, kind: Kind, number: int) -> list[str]:
        return [f" no. {k} of {number}" for k in range(1, number + 1)]

    def _many(self, kind: Kind, number: int) -> Formula:
        """Return what follows if there are at least this many steady states."""
        copies, face = self._copies(kind, number), self.face(kind)
        points = [self.coordinates(kind, copy) for copy in copies]
        each = [*(self.possible(kind, copy) for copy in copies), *starmap(differ, combinations(points, 2))]
        if number < 2 or not (branches := branches_of(face)).complete:
            return all_of(each)
        odd = [self.at(kind, face.exceptional, copy) for copy in copies]
        return all_of([*each, any_of([*odd, in_order(branches, points)])])

    def _few(self, kind: Kind, number: int) -> Formula:
        """Return what follows if there are fewer. Then all lie among some points, and none on a continuum."""
        spare = self._roots(kind, f" fewer than {number}")
        chosen = [{x: spare(x) for x in self.face(kind).unknowns} for _ in range(number - 1)]
        elsewhere = all_of(any_of(nonzero(variable(x) - v) for x, v in point.items()) for point in chosen)
        return all_of(
            [self.absent(kind, elsewhere, f" beyond {number - 1}"), self._not_among_others(kind, number)]
        )

    def _not_among_others(self, kind: Kind, number: int) -> Formula:
        """Return that no `number` of the points that the claim has on this face are of this kind."""
        counts = [p for p in predicates(*self.assertion.clauses) if p.name == "at_least" and p.kind]
        named = [(other, "") for other in self.kinds if other != kind]
        named += [
            (p.kind, copy)
            for p in counts
            if p.kind
            for copy in self._copies(p.kind, p.number)
            if (p.kind, p.number) != (kind, number)
        ]
        points = [
            self.coordinates(k, copy)
            for k, copy in named
            if (k.field, k.support) == (kind.field, kind.support)
        ]
        return all_of(
            failing(
                all_of(
                    [
                        *(placed(self.face(kind).steady, point) for point in group),
                        *starmap(differ, combinations(group, 2)),
                    ]
                )
            )
            for group in islice(combinations(points, number), _MOST_GROUPS)
        )

    def _roots(self, kind: Kind, purpose: str) -> Callable[[str], Term]:
        """Return a source of new variables for coordinates that other steady states could have."""
        numbers = count(1)
        return lambda x: self.unknown(
            f"{x}[{kind.label}{purpose}, {next(numbers)}]", (kind.label, purpose), real=True
        )

    def _absent(self, kind: Kind, such: Formula = TRUE, purpose: str = "") -> Formula:
        """Return what follows if no steady state of this kind satisfies `such`, a formula in the states."""
        return absence(self.face(kind), self._roots(kind, purpose), such)

    def _always(self, leaf: Predicate, truth: bool) -> Formula:
        """Return the condition at some telling states, or its opposite at one."""
        field, formula = (
            self.field(leaf),
            self.necessary(leaf.inner[0], truth, dict.fromkeys(leaf.about, True)),
        )
        if not truth:
            number = predicates(*self.assertion.clauses).index(leaf) + 1
            place = {
                x: self.unknown(f"{x}[somewhere {number}]", None, real=x in field.real) for x in field.states
            }
            return placed(formula, place)
        domain = self.meaningful(leaf.inner, leaf.about)
        here = any_of([formula, failing(domain)])
        steady = [self.coordinates(kind) for kind in self.presumed if kind.field == leaf.field]
        points = [dict.fromkeys(field.states, ONE), *(point for point in steady if NIL not in point.values())]
        turns = at_turning_points(here, formula, field.states, field.real)
        return all_of(
            [
                here,
                *(placed(here, point) for point in points),
                in_the_limit(formula, domain, field.states),
                *turns,
            ]
        )


def _knowing(formula: Formula, known: Formula) -> Formula:
    """Drop the options that a conjunct of `known` denies in so many words."""
    denied = {negation(part) for part in conjuncts(known) if isinstance(part, Sign)}
    options = (map_atoms(part, lambda atom: FALSE if atom in denied else atom) for part in conjuncts(formula))
    return all_of(
        old if isinstance(old, Sign) else new for old, new in zip(conjuncts(formula), options, strict=True)
    )


def _ways(failure: Formula) -> list[Formula]:
    """Take apart the options that bring in equations, so that each gets every strategy to itself."""
    options = disjuncts(failure)
    apart = [f for f in options if isinstance(f, AllOf) and any(a.allowed == signs.ZERO for a in atoms(f))]
    return [any_of(f for f in options if f not in apart), *apart]
