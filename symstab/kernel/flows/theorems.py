"""The theorems that make a statement on whole solutions true or false.

Each takes the whole state space. Every function in it is continuous wherever it is defined.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import combinations
from typing import ClassVar, TypeAlias

from symstab.algebra import hurwitz, signs
from symstab.algebra.atoms import is_linear, tidy
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    any_of,
    atoms,
    defined,
    negation,
    negative,
    nonnegative,
    nonpositive,
    nonzero,
    placed,
    positive,
    smooth,
    zero,
)
from symstab.algebra.term import NIL, ONE, Term, as_term, derivative, nodes, replacer, total, variable
from symstab.kernel.evidence import Problem
from symstab.kernel.flows.bounds import Bounding, attractor, bounds, confining, is_bounded, leading_minors
from symstab.kernel.flows.invariance import polyhedron, state_space, trap, walls
from symstab.kernel.flows.narrowing import Averaging, LaSalle, Narrowing
from symstab.kernel.flows.obstructions import Obstacle, Subject
from symstab.kernel.flows.persistence import LeavesWall, OnFace, Persisting, Repelling, members, on_every_face
from symstab.kernel.flows.planar import linearised, sink
from symstab.kernel.flows.region import Coordinates, R, Region, followed
from symstab.kernel.hypotheses import require
from symstab.kernel.rule import Rule, Theorem, terms_in
from symstab.system.boundary import divisors

_NOT_CONTINUOUS = ("frac", "entry", "linear", "limit")


class FlowTheorem(Theorem):
    """Unless a subclass says otherwise, the state space must be the whole orthant."""

    proves: ClassVar[tuple[str, ...]] = ()
    refutes: ClassVar[tuple[str, ...]] = ()

    def decides(self, statement: str, truth: bool) -> bool:
        return statement in (self.proves if truth else self.refutes)

    def require_space(self, region: Region) -> None:
        require(region.has_room, "that such solutions start within the model's region")

    @abstractmethod
    def show(self, region: Region, subject: Subject) -> None: ...

    def establish(self, region: Region, subject: Subject) -> None:
        """Show the conclusion wherever the region's hypotheses hold."""
        field = region.field
        require(region.holds(negation(field.doubt)), "that the subsystem is the same at all these parameters")
        parts = nodes(terms_in((self, field.rates, field.region, subject.zone)))
        require(all(part.op not in _NOT_CONTINUOUS for part in parts), "that each function is continuous")
        self.require_space(region)
        self.show(region, subject)


class Universal(FlowTheorem):
    """It speaks of all solutions, so a model's own region may be any polyhedron that none leaves."""

    def require_space(self, region: Region) -> None:
        if not region.has_room:
            state_space(region)


class Invariant(Universal):
    """The state space is invariant, by Nagumo's theorem."""

    proves = ("invariant",)

    def show(self, region: Region, _subject: Subject) -> None:
        state_space(region)


class Trapped(Universal):
    """The zone is invariant, by Nagumo's theorem."""

    proves = ("traps",)

    def show(self, region: Region, subject: Subject) -> None:
        trap(region, subject.zone)


class Bounded(Universal):
    """The state space is invariant, and either it is bounded or `steps` bound every state."""

    proves = ("bounded",)
    steps: tuple[Bounding, ...]

    def show(self, region: Region, _subject: Subject) -> None:
        state_space(region)
        if not is_bounded(region, TRUE):
            bounds(region, self.steps)


def _permanent(region: Region, bounding: Sequence[Bounding], steps: Sequence[Persisting]) -> Region:
    inner = followed(attractor(region, TRUE, bounding), steps, Persisting)
    require(inner.positive.issuperset(region.signed), "that every state persists")
    return inner


class Persistent(Universal):
    """The positive solutions have a compact attractor on which every signed state is positive."""

    proves = ("persistent",)
    bounding: tuple[Bounding, ...]
    steps: tuple[Persisting, ...]

    def show(self, region: Region, _subject: Subject) -> None:
        _permanent(region, self.bounding, self.steps)


def _require_target(region: Region, target: Coordinates) -> None:
    """The region must hold the attractor of the solutions that have the states and groups which persist.

    If the target has these too, it attracts a whole neighbourhood of itself, and so is stable, even in a
    state space with no positive state (Smith and Thieme, Theorem 2.39).
    """
    persisting = all_of([region.conditions, *(positive(variable(x)) for x in region.positive)])
    require(placed(persisting, target) != FALSE, "that the equilibrium has what persists")
    there = all_of(zero(variable(x) - target[x]) for x in region.states)
    region.require(there, "that only the equilibrium is left")


class PhaseLine(Universal):
    """The only state moves towards its target from both sides. The rate need not be Lipschitz at zero."""

    proves = ("globally_stable", "attracts")

    def show(self, region: Region, subject: Subject) -> None:
        require(len(region.states) == 1, "that there is one state")
        x, rate, inner = region.states[0], region.field.rates[0], region.interior
        inner.require(smooth([rate], [x], corners=True), "that the rate is Lipschitz in the interior")
        below = all_of([negative(variable(x)), defined([rate])])
        context = Problem(region.hypotheses, real=region.real | {x}, unknowns=region.unknowns)
        if x in region.signed and (subject.target[x] is NIL or not region.settles(context, below, FALSE)):
            state_space(region)
        what = "that {} is positive below the equilibrium and negative above it"
        for side in (1, -1):
            beyond = positive(side * (variable(x) - subject.target[x]))
            inner.require(negative(side * rate), what, variable(f"{x}'"), given=beyond)


def with_total(region: R, name: str, fed: Sequence[str]) -> R:
    """Take the total for a state in place of `fed[0]`, and let it and the other fed states take any sign."""
    field, region = region.field, region.introducing(name)
    require(fed and set(fed) <= set(field.states), "that the total stands for a state")
    require(field.region == TRUE, "that the state space is the whole orthant")
    change = replacer({fed[0]: variable(name) - members(x for x in field.states if x != fed[0])})
    rates = {x: region.rate(x) for x in field.states if x != fed[0]} | {name: total(field.rates)}
    real = field.real | {name, *fed[1:]}
    larger = replace(
        field, states=tuple(rates), rates=tuple(tidy(change(f)) for f in rates.values()), real=real
    )
    return replace(region, field=larger, real=region.real | real, inside=TRUE)


class LevelSets(Universal):
    """Each level set of V is closed and invariant, and `descent` leaves only the target in it.

    V or else `bounding` must bound every state. `change` is empty, or the arguments of `with_total`: its
    state space holds the model's. LaSalle (1960), Theorem 4.
    """

    proves = ("globally_stable", "attracts")
    descent: LaSalle
    bounding: tuple[Bounding, ...]
    change: tuple[str, ...]

    def show(self, region: Region, subject: Subject) -> None:
        target, invariance = subject.target, state_space(region)
        if self.change:
            invariance.require_flow()
            region = with_total(region, self.change[0], self.change[1:])
            target, invariance = {**target, self.change[0]: total(target.values())}, state_space(region)
        held, repelled = confining(region, self.descent.function)
        invariance.require_flow(repelled)
        start = region if len(held) == len(region.states) else attractor(region, TRUE, self.bounding)
        _require_target(self.descent.apply(start.where_positive(repelled)), target)


class PointAttractor(Universal):
    """The attractor of the positive solutions, or if `zoned` of those from the zone, is the target alone."""

    proves = ("globally_stable", "attracts")
    zoned: bool
    bounding: tuple[Bounding, ...]
    repelling: tuple[Repelling, ...]
    steps: tuple[Narrowing, ...]

    def show(self, region: Region, subject: Subject) -> None:
        zone = subject.zone if self.zoned else TRUE
        inner = attractor(region, all_of(map(nonnegative, walls(zone))), self.bounding)
        strict = [wall for atom in atoms(zone) if not atom.allowed & signs.ZERO for wall in walls(atom)]
        left = [step.wall for step in self.repelling if isinstance(step, LeavesWall)]
        require(set(left) <= set(strict), "that no solution starts on the wall")
        inner = followed(inner, self.repelling, Repelling)
        _require_target(followed(inner, self.steps, Narrowing), subject.target)


def margin_of(bound: Formula) -> Term:
    """Return b − a, for the bound a ≤ b."""
    found = walls(bound)
    require(len(found) == 1, "that {} is one inequality", bound)
    return found[0]


class InTheLimit(FlowTheorem):
    """Where the margin of a bound is least or greatest on the attractor, its derivative is zero."""

    bounding: tuple[Bounding, ...]
    repelling: tuple[Persisting, ...]
    steps: tuple[Narrowing, ...]

    def require_at_extremes(self, region: Region, bound: Formula, goal: Formula) -> None:
        inner = followed(attractor(region, TRUE, self.bounding), self.repelling, Persisting)
        inner, margin = followed(inner, self.steps, Narrowing), margin_of(bound)
        inner.require(smooth([margin], region.states), "that {} is smooth wherever solutions tend", margin)
        inner.require(goal, given=zero(region.field.along(margin)))


class Eventually(InTheLimit, Universal):
    """The bound holds at those extremes, and so on the whole attractor of the positive solutions."""

    proves = ("ultimately",)

    def show(self, region: Region, subject: Subject) -> None:
        self.require_at_extremes(region, subject.zone, subject.zone)


class Exceeded(InTheLimit):
    """The bound is defined everywhere and fails at those extremes, so every positive solution breaks it."""

    refutes = ("ultimately",)

    def show(self, region: Region, subject: Subject) -> None:
        region.interior.require(subject.domain, "that the bound is defined")
        self.require_at_extremes(region, subject.zone, negation(subject.zone))


class Floor(Rule):
    """Let N = `form` be a positive sum of signed states, with N′ ≥ `speed` > 0 wherever 0 < N ≤ `level`.

    Let the field be rational, with linear poles, and for each 0 < m ≤ level let the zone's part in N ≥ m
    be an invariant polyhedron. Then each solution with N > 0 stays in one of these. m is called `name`.

    A solution may also start at N = 0, if the field extends there. Each such state of the zone must be
    a limit of its states with N > 0, so that the field does not point outwards there either. N then grows
    like t, and so does each divisor that is zero there, as it is linear and vanishes nowhere above the
    floor. So the field's derivative is bounded along that solution, which stays inside too.
    """

    form: Term
    name: str
    level: Term
    speed: Term

    def above(self, region: R, zone: Formula) -> R:
        """Return the state space above the floor."""
        form, level, speed, field = self.form, self.level, self.speed, region.field
        weights = {x: tidy(derivative(form, x)) for x in region.signed if x in form.variables}
        is_sum = weights and tidy(form - total(w * variable(x) for x, w in weights.items())) is NIL
        is_positive = is_sum and region.holds(*map(positive, [level, speed, *weights.values()]))
        require(is_positive and region.shows(defined([form])), "that {} is a sum of states", form)
        curved = [d for d in divisors(field.rates) if not is_linear(d, region.states)]
        is_plain = field.rational and all(region.shows(nonzero(d)) for d in curved)
        require(is_plain, "that each pole of the rates is linear")
        least = variable(self.name)
        found = region.introducing(self.name, form, level, speed).supposing(nonpositive(least - level))
        found = replace(found, field=replace(field, region=all_of([field.region, nonnegative(form - least)])))
        found.where(zone, nonpositive(form - level)).require(nonnegative(tidy(field.along(form)) - speed))
        polyhedron(found, zone)
        require(self._has_way_up(region, zone, weights), "that the region reaches above {}", zero(form))
        return found

    def _has_way_up(self, region: Region, zone: Formula, summed: Collection[str]) -> bool:
        """Say whether one direction leads from each state of the zone with N = 0 to others with N > 0."""
        boundary = list(filter(region.varies, walls(all_of([zone, region.field.region]))))
        bottom = region.without(summed).where(zone)

        def leads_up(direction: Iterable[Term]) -> bool:
            along = replace(region.field, rates=tuple(direction)).along
            every = [*boundary, *map(variable, region.signed)]
            inwards = (any_of([nonnegative(tidy(along(w))), positive(w)]) for w in every)
            return bottom.shows(all_of([positive(tidy(along(self.form))), *inwards]))

        axes = ([ONE if y == x else NIL for y in region.states] for x in summed)
        return not boundary or any(map(leads_up, axes)) or leads_up(map(bottom.reduced, region.field.rates))


Attracting: TypeAlias = PhaseLine | LevelSets | PointAttractor
Floorable: TypeAlias = Invariant | Trapped | Bounded | Persistent | Eventually | Exceeded | Attracting


class Floored(FlowTheorem):
    """A theorem that holds above a floor, for each small m, holds in the whole state space.

    Every positive solution ends above the floor's level, so what is uniform there is uniform.
    """

    floor: Floor
    theorem: Floorable

    def decides(self, statement: str, truth: bool) -> bool:
        return isinstance(self.theorem, Floorable) and self.theorem.decides(statement, truth)

    def require_space(self, region: Region) -> None:
        self.theorem.require_space(region)

    def show(self, region: Region, subject: Subject) -> None:
        zone = subject.zone if subject.name == "traps" else TRUE
        self.theorem.show(self.floor.above(region, zone), subject)


class NoCycleWithin(Universal):
    """A periodic orbit in the interior is a compact invariant set, on which `steps` let no state move."""

    proves = ("no_cycles",)
    steps: tuple[Averaging, ...]

    def show(self, region: Region, _subject: Subject) -> None:
        inner = region.where_positive(region.free)
        regular = smooth(map(inner.on_face, region.field.rates), region.free, corners=True)
        inner.require(regular, "that the field is Lipschitz in the interior")
        followed(inner, self.steps, Averaging).require(region.steady(region.states), "that no state moves")


def cycle_faces(region: R) -> list[R]:
    """Return the faces with two or more free states."""
    sizes = range(min(len(region.signed), len(region.states) - 2) + 1)
    groups = [absent for size in sizes for absent in combinations(region.signed, size)]
    return [region.without(absent).where_zero(*map(region.rate, absent)) for absent in groups]


class NoCycleAnywhere(Universal):
    """No face has a cycle in its interior. The flow is Lipschitz, so no cycle meets two of these."""

    refutes = ("oscillates",)
    faces: tuple[NoCycleWithin, ...]

    def show(self, region: Region, subject: Subject) -> None:
        state_space(region).require_flow()
        require(len(self.faces) == len(cycle_faces(region)), "that every face is looked at")
        for face, theorem in zip(cycle_faces(region), self.faces, strict=False):
            theorem.show(face, subject)


class AroundSources(FlowTheorem):
    """A planar interior attractor whose steady states all repel holds a cycle (Poincaré-Bendixson)."""

    proves, refutes = ("oscillates",), ("no_cycles",)
    bounding: tuple[Bounding, ...]
    steps: tuple[Persisting, ...]

    def show(self, region: Region, _subject: Subject) -> None:
        states = region.states
        require(len(states) == 2, "a periodic orbit: the Poincaré-Bendixson theorem needs two states")
        inner = _permanent(region, self.bounding, self.steps)
        repels = sink(linearised(inner, states), -1)
        inner.require(repels, "that every interior steady state repels", given=region.steady(states))


def _require_least(region: Region, integral: Term, point: Coordinates) -> None:
    """Require that a function is constant along solutions, and strictly least at an interior point."""
    field, states = region.field, region.states
    region.require_point(point, states)
    is_kept = all_of([smooth([integral, *field.rates], states), zero(field.along(integral))])
    region.interior.require(is_kept, "a first integral")
    slopes = [derivative(integral, x) for x in states]
    minors = leading_minors([[derivative(slope, y) for y in states] for slope in slopes])
    least = all_of([field.interior, *map(zero, slopes), *map(positive, minors)])
    require(region.holds(placed(least, point)), "that the first integral is least at the steady state")


class FirstIntegral(FlowTheorem):
    """If a first integral is strictly least at the target, no other solution near it tends to it."""

    refutes = ("globally_stable",)
    integral: Term

    def show(self, region: Region, subject: Subject) -> None:
        _require_least(region, self.integral, subject.target)


class Centre(FlowTheorem):
    """In the plane, orbits are closed near an isolated steady state at which a first integral is least."""

    proves, refutes = ("oscillates",), ("no_cycles",)
    integral: Term
    point: Coordinates

    def show(self, region: Region, _subject: Subject) -> None:
        _require_least(region, self.integral, self.point)
        regular = placed(nonzero(as_term(hurwitz.determinant(region.field.jacobian))), self.point)
        require(len(region.states) == 2 and region.holds(regular), "an isolated steady state in the plane")


class NoInteriorState(FlowTheorem):
    """An attractor in the interior, which is convex, holds a steady state (Smith and Thieme, Theorem 6.2)."""

    refutes = ("persistent",)
    bounding: tuple[Bounding, ...]

    def show(self, region: Region, _subject: Subject) -> None:
        inner = attractor(region, TRUE, self.bounding).interior
        inner.require(FALSE, "that no interior steady state exists", given=region.steady(region.states))


class AttractingBoundary(FlowTheorem):
    """Solutions leave the origin, and on the rest of the boundary a product of powers falls on average.

    Then it tends to zero along positive solutions nearby: Hofbauer and Sigmund, Evolutionary Games and
    Population Dynamics, Section 12.2.
    """

    refutes = ("persistent",)
    bounding: tuple[Bounding, ...]
    powers: tuple[Term, ...]
    faces: tuple[OnFace, ...]

    def show(self, region: Region, _subject: Subject) -> None:
        inner, states = attractor(region, TRUE, self.bounding), region.signed
        grow = all_of(positive(inner.per_capita(x)) for x in states)
        repels = len(states) == len(region.states) > 1 and inner.without(states).shows(grow)
        require(repels, "that every state grows near the origin")
        on_every_face(inner.where(positive(members(states))), -1, self.powers, self.faces)


class Sinking(FlowTheorem):
    """Below a positive level the rates have a value, and a signed state never grows, however small it is."""

    refutes = ("persistent",)
    state: str
    level: Term

    def show(self, region: Region, _subject: Subject) -> None:
        x, level = self.state, self.level
        require(x in region.signed and region.holds(positive(level)), "that the level is positive")
        falls = all_of([defined(region.field.rates), nonpositive(region.rate(x))])
        region.interior.require(falls, given=nonpositive(variable(x) - level))


class Escape(FlowTheorem):
    """A linear form rises throughout an invariant polyhedron, so the solution from `start` is unbounded."""

    refutes = ("bounded", "globally_stable")
    zone: Formula
    form: Term
    start: Coordinates

    def show(self, region: Region, subject: Subject) -> None:
        polyhedron(region, self.zone)
        closed, field = region.where(*map(nonnegative, walls(self.zone))), region.field
        rises = is_linear(self.form, region.states) and closed.shows(positive(field.along(self.form)))
        require(rises, "that {} keeps rising", self.form)
        region.require_point(self.start, region.states)
        starts = all_of([self.zone, field.space if subject.name == "bounded" else field.interior])
        require(region.holds(placed(starts, self.start)), "that a solution starts in the region")


class GrowingProduct(FlowTheorem):
    """If Σ p·x′/x > 0 on the whole closed orthant, with each p > 0, no positive solution is bounded."""

    refutes = ("bounded",)
    powers: tuple[Term, ...]

    def show(self, region: Region, _subject: Subject) -> None:
        state_space(region).require_flow()
        has_powers = len(self.powers) == len(region.signed) and region.holds(*map(positive, self.powers))
        require(has_powers, "that each state has a positive power")
        pairs = zip(self.powers, region.signed, strict=False)
        region.require(positive(total(p * region.per_capita(x) for p, x in pairs)))


class Obstructed(FlowTheorem):
    """An obstacle is at a place for all the parameters."""

    obstacle: Obstacle
    place: Coordinates

    def decides(self, statement: str, truth: bool) -> bool:
        return not truth and statement in self.obstacle.refutes

    def require_space(self, region: Region) -> None:
        """The obstacle's formula says that its place lies in the state space."""

    def show(self, region: Region, subject: Subject) -> None:
        region.require_point(self.place, region.states)
        is_there = region.holds(self.obstacle.at(subject, self.place))
        require(is_there, "that the obstacle is there for all these parameters")
