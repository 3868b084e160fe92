"""A part of the state space, in which to prove inequalities."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from dataclasses import field as attribute
from functools import lru_cache, reduce
from typing import Self, TypeAlias, TypeVar

from symstab.algebra import signs
from symstab.algebra.atoms import fraction, is_linear, tidy
from symstab.algebra.continuity import limit
from symstab.algebra.formula import (
    TRUE,
    Formula,
    Sign,
    all_of,
    any_of,
    atoms,
    conjuncts,
    defined,
    map_atoms,
    map_terms,
    negation,
    nonnegative,
    positive,
    variables_of,
    zero,
)
from symstab.algebra.rational import Ring
from symstab.algebra.term import NIL, Term, pruned, replacer, substitute, total, variable
from symstab.kernel.auditor import Auditor
from symstab.kernel.evidence import Problem
from symstab.kernel.hypotheses import require
from symstab.kernel.rule import Rule
from symstab.kernel.setting import Setting
from symstab.system.boundary import divisors
from symstab.system.field import Field, defined_somewhere

# A point: each state's coordinate, which is NIL or a term that is free of the states.
Coordinates: TypeAlias = Mapping[str, Term]
R = TypeVar("R", bound="Region")


@lru_cache(maxsize=4096)
def _extended(term: Term, absent: tuple[str, ...], real: frozenset[str]) -> Term:
    origin = dict.fromkeys(absent, NIL)
    if not term.rational or all(pruned(substitute(d, origin)) is not NIL for d in divisors([term])):
        return term
    ring, nowhere = Ring(sorted(term.variables)), fraction(term)[1] is NIL
    domains = [signs.ANY if name in real else signs.POSITIVE for name in ring.names]
    found = None if nowhere else limit(ring.ratio(term), [ring.index[x] for x in absent], domains)
    if found is None or found.value is None:
        return 1 / NIL
    return ring.term(found.value) + total(NIL / ring.term(guard) for guard in found.guards)


def flat_walls(formula: Formula, states: Collection[str]) -> Formula:
    """Return those conjuncts that are linear inequalities or equations. They give a convex set."""
    parts = (f for f in conjuncts(formula) if isinstance(f, Sign) and f.allowed != signs.NONZERO)
    return all_of(wall for wall in parts if is_linear(wall.term, states))


@dataclass(frozen=True, eq=False)
class Region(Setting):
    """The states at which those in `positive` are positive, the `pins` hold and so do the `conditions`.

    They lie in the field's own region, and `inside` holds at each whose signed states are all positive.
    Each pin gives a state as an affine function of the free ones. `has_room` says that the model's state
    space is the whole orthant, so that there are positive states near every state.
    """

    has_room: bool = False
    inside: Formula = TRUE
    positive: frozenset[str] = frozenset()
    pins: Mapping[str, Term] = attribute(default_factory=dict)
    conditions: Formula = TRUE

    @classmethod
    def of(cls, field: Field, context: Problem, scope: Iterable[str], auditor: Auditor) -> Self:
        """Return the whole state space. Only a field whose rates have a value has solutions to speak of."""
        given = all_of([any_of([field.meaningful, field.doubt]), context.hypotheses])
        return replace(
            super().of(field, replace(context, hypotheses=given), scope, auditor),
            has_room=field.region == TRUE,
        )

    @property
    def names(self) -> frozenset[str]:
        own = variables_of(all_of([self.inside, self.conditions]))
        return super().names.union(own, *(value.variables for value in self.pins.values()))

    @property
    def states(self) -> tuple[str, ...]:
        return self.field.states

    @property
    def signed(self) -> list[str]:
        """The states that must not be negative."""
        return [x for x in self.states if x not in self.field.real]

    @property
    def free(self) -> list[str]:
        return [x for x in self.states if x not in self.pins]

    @property
    def absent(self) -> list[str]:
        return [x for x in self.signed if self.pins.get(x) is NIL]

    @property
    def interior(self) -> Self:
        return self.where_positive(self.signed)

    @property
    def dense(self) -> Self:
        """A part whose closure is the whole, so that a weak inequality extends from it by continuity."""
        return self.interior if self.has_room else self

    def rate(self, state: str) -> Term:
        require(state in self.states, "that {} is a state", variable(state))
        return self.field.rates[self.states.index(state)]

    def steady(self, states: Iterable[str]) -> Formula:
        return all_of(zero(pruned(self.rate(x))) for x in states)

    def require_point(self, point: Coordinates, states: Collection[str]) -> None:
        """Require a constant that is defined for each of these states, and for nothing else."""
        is_point = point.keys() == set(states) and not self.varies(*point.values())
        require(is_point and self.holds(defined(point.values())), "that a point gives each state a value")

    def varies(self, *terms: Term) -> bool:
        return not all(term.variables.isdisjoint(self.states) for term in terms)

    def reduced(self, term: Term) -> Term:
        """Return a term in the free states that equals this one wherever it has a value, or else 0/0.

        A divisor that the pins make constant must not vanish, since lowest terms would hide that.
        """
        there = substitute(extended := self.on_face(term), self.pins)
        pinned = (
            substitute(d, self.pins) for d in divisors([extended]) if not d.variables.isdisjoint(self.pins)
        )
        needs = defined_somewhere([1 / divisor for divisor in pinned], self.states, self.real)
        return tidy(there) if needs == TRUE or self.holds(needs) else NIL / NIL

    def on_face(self, term: Term) -> Term:
        """Return a term that is 0/0 where the absent states are zero as its continuous extension."""
        absent = tuple(x for x in self.absent if x in term.variables)
        extended = _extended(term, absent, self.real & term.variables)
        # The limit takes the other signed states to be positive, and a pin can be zero.
        unsure = (
            x
            for x in self.signed
            if x in term.variables and x in self.pins and x not in (*absent, *self.positive)
        )
        return extended if extended is term else extended + total(NIL / variable(x) for x in unsure)

    def per_capita(self, state: str) -> Term:
        return tidy(self.rate(state) / variable(state))

    def without(self, states: Iterable[str]) -> Self:
        return reduce(lambda region, x: region.pinning(x, NIL), states, self)

    def where_positive(self, states: Iterable[str]) -> Self:
        return replace(self, positive=self.positive.union(x for x in states if x in self.signed))

    def where(self, *conditions: Formula) -> Self:
        return replace(self, conditions=all_of([self.conditions, *conditions]))

    def where_zero(self, *terms: Term) -> Self:
        """Add equations for terms that are continuous here, even if they are 0/0 somewhere."""
        parts = map(fraction, map(self.reduced, terms))
        return self.where(*(zero(above) for above, below in parts if below is not NIL))

    def pinning(self, state: str, value: Term) -> Self:
        pins = {x: tidy(substitute(term, {state: value})) for x, term in self.pins.items()}
        return replace(self, pins=pins | {state: value})

    def convex(self) -> Self:
        """Keep the linear conditions, which hold on the convex hull too."""
        return replace(self, conditions=flat_walls(self.conditions, self.states))

    def whole(self) -> Self:
        """Return the whole state space again, under the same hypotheses."""
        return replace(self, positive=frozenset(), pins={}, conditions=TRUE)

    def orthant(self) -> Self:
        """Return the whole orthant, whatever the field's own region."""
        return replace(self.whole(), field=replace(self.field, region=TRUE))

    def shows(self, goal: Formula, given: Formula = TRUE) -> bool:
        """Say whether it is proved, at every state here, that all terms exist and `given` implies `goal`.

        A term that is 0/0 on a face counts with its continuous extension, if it has one. `given` must
        come from terms with no zero factor, whose domain would pass for a part of the premise.
        """
        claim = any_of([negation(given), goal])
        # No face need be taken apart for a total that the region keeps above some level.
        floors = [
            atom.term.args[0]
            for atom in atoms(all_of([self.field.region, self.conditions]))
            if atom.term.op == "add"
            and atom.allowed == signs.NONNEGATIVE
            and atom.term.args[-1].op == "mul"
            and not self.varies(atom.term.args[-1])
        ]
        below = [d for d in divisors(atom.term for atom in atoms(claim)) if d not in floors]
        for part in self._apart(below):
            context, region, whole = part.posed(claim)
            if not all(self.settles(context, region, goal) for goal in conjuncts(whole)):
                return False
        return True

    def _apart(self, below: list[Term]) -> Iterator[Self]:
        """Take each state as zero and as positive, while it stands in a divisor that can vanish on a face."""
        doubtful = [x for x in self.signed if x not in self.positive and self.pins.get(x, NIL) is NIL]
        singular = [d for d in below if pruned(substitute(d, dict.fromkeys(doubtful, NIL))) is NIL]
        if split := [x for x in doubtful if x not in self.pins and any(x in d.variables for d in singular)]:
            yield from self.without(split[:1])._apart(singular)
            yield from self.where_positive(split[:1])._apart(singular)
        else:
            yield self

    def require(self, goal: Formula, what: str = "", *values: object, given: Formula = TRUE) -> None:
        require(self.shows(goal, given), what or "that {}", *(values if what else [goal]), goal=goal)

    def posed(self, claim: Formula) -> tuple[Problem, Formula, Formula]:
        """Return the hypotheses, the region and the goal, in the free states."""
        goal = map_atoms(claim, lambda atom: Sign(self.on_face(atom.term), atom.allowed))
        goal, put = all_of([defined(atom.term for atom in atoms(goal)), goal]), replacer(self.pins)

        def pin(term: Term) -> Term:
            return NIL if self.pins and tidy(put(term)) is NIL else put(term)

        own = [
            (positive if x in self.positive else nonnegative)(variable(x))
            for x in self.signed
            if x in self.pins
        ]
        inside = self.inside if self.positive.issuperset(self.signed) else TRUE
        region, goal = (
            map_terms(f, pin) for f in (all_of([*own, self.field.region, self.conditions, inside]), goal)
        )
        mentioned = variables_of(region) | variables_of(goal)
        closed = [x for x in self.signed if x in mentioned and x not in self.positive]
        context = Problem(self.hypotheses, real=self.real.union(closed), unknowns=self.unknowns)
        return context, all_of([*(nonnegative(variable(x)) for x in closed), region]), goal


class Restriction(Rule):
    """A rule that takes a region which holds some set, and gives a smaller one that does."""

    @abstractmethod
    def apply(self, region: R) -> R: ...


def followed(region: R, steps: Iterable[Restriction], kind: type) -> R:
    """Apply rules in turn. `kind` is the class of those that hold for the set in question."""
    for step in steps:
        require(isinstance(step, kind), "that the rule `{}` applies to such a set", type(step).__name__)
        region = step.apply(region)
    return region
