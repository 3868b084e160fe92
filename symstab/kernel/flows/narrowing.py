"""Rules that take a region which holds a compact invariant set, and give a smaller one that does.

The field must be Lipschitz on the set. A function that is monotone along a bounded orbit is constant
on its limit sets: LaSalle, Some extensions of Liapunov's second method (1960), Theorem 1.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from functools import reduce
from typing import TypeAlias

from symstab.algebra import signs
from symstab.algebra.atoms import is_linear, tidy
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    all_of,
    any_of,
    defined,
    has_sign,
    negative,
    nonnegative,
    nonpositive,
    nonzero,
    positive,
    smooth,
    zero,
)
from symstab.algebra.term import NIL, ONE, Term, product, pruned, substitute, total, variable
from symstab.kernel.flows.bounds import leading_minors
from symstab.kernel.flows.planar import NoCycle, acyclic, linearised, sink
from symstab.kernel.flows.region import Coordinates, R, Region, Restriction, followed
from symstab.kernel.hypotheses import require
from symstab.kernel.rule import Rule

# States with constant weights. The sum of weight·state, with log(state) for a positive one, is bounded.
Correction: TypeAlias = Mapping[str, Term]


class Averaging(Restriction):
    """The smaller region holds the support of every invariant measure, which is all that an average sees."""


class Narrowing(Averaging):
    """The smaller region holds the whole set."""


class Pin(Narrowing):
    """If a free state equals a constant throughout the region, that constant may stand for it."""

    state: str
    value: Term

    def apply(self, region: R) -> R:
        is_free = self.state in region.free and not region.varies(self.value)
        gap = variable(self.state) - self.value
        require(is_free and region.shows(zero(gap)), "that {} is {}", variable(self.state), self.value)
        return region.pinning(self.state, self.value)


class Extremal(Narrowing):
    """Where a linear form with constant `weights` is greatest or least on the set, its derivative is zero."""

    weights: Mapping[str, Term]
    level: Term

    def form_and_change(self, region: Region) -> tuple[Term, Term]:
        constants, pairs = [self.level, *self.weights.values()], self.weights.items()
        is_fixed = region.holds(defined(constants)) and not region.varies(*constants)
        require(is_fixed, "that the weights and the level are constants")
        return total(w * variable(x) for x, w in pairs), pruned(total(w * region.rate(x) for x, w in pairs))


class Constant(Extremal):
    """A form in free states that is stationary only at one level has that level, which fixes `state`."""

    state: str

    def apply(self, region: R) -> R:
        (form, change), x = self.form_and_change(region), variable(self.state)
        weight = self.weights.get(self.state, NIL)
        is_solved = set(self.weights) <= set(region.free) and region.holds(nonzero(weight))
        require(is_solved, "that the form fixes a free state")
        region.require(zero(form - self.level), given=zero(change))
        value = self.level if form is x else tidy(x + (self.level - form) / weight)
        return region.pinning(self.state, value).where_zero(change)


class Cap(Extremal):
    """A form that is stationary only up to a level, or with `floored` up to that or zero, is no greater."""

    floored: bool

    def apply(self, region: R) -> R:
        form, change = self.form_and_change(region)
        bound = any_of([nonpositive(form - self.level), nonpositive(form) if self.floored else FALSE])
        region.require(bound, given=zero(change))
        return region.where(bound)


def on_average(region: Region, rate: Term, correction: Correction) -> Term:
    """Return a term that differs from `rate` by the derivative of a function that is bounded on the set."""
    require(not region.varies(*correction.values()), "that the weights of an average are constants")
    slopes = {x: region.per_capita(x) if x in region.positive else region.rate(x) for x in correction}
    return rate + total(weight * slopes[x] for x, weight in correction.items())


def mean_sign(region: Region, rate: Term, side: int, correction: Correction | None) -> None:
    """Show that a continuous function has a mean of this sign under every invariant measure.

    With no correction, each state's rate or growth rate must be linear. The mean of an ergodic measure
    is then a steady state, and it lies in each convex set that holds the measure.
    """
    if correction is not None:
        region.require(positive(side * on_average(region, rate, correction)))
        return
    options = [[rate], *([region.rate(x), region.per_capita(x)] for x in region.free)]
    is_affine = all(any(is_linear(region.reduced(t), region.states) for t in terms) for terms in options)
    require(is_affine, "that all growth rates are linear")
    region.convex().require(positive(side * rate), given=region.steady(region.free))


class Extinct(Narrowing):
    """A signed state is zero if x′/x, with its `correction`, is negative wherever the state is present.

    Backwards in time log x would rise without bound. With no correction, x′/x must have a negative mean.
    """

    state: str
    correction: Correction | None

    def apply(self, region: R) -> R:
        x = self.state
        require(x in region.signed and x in region.free, "that {} is a state with a sign", variable(x))
        if self.correction is None:
            mean_sign(region, region.per_capita(x), -1, None)
        else:
            growth = on_average(region, region.per_capita(x), self.correction)
            region.where_positive([x]).require(negative(growth))
        return region.without([x])


class TwoStages(Narrowing):
    """Let u′ ≤ h·v − a·u and v′ = b·u − d·v for two signed states, with constants b > 0 and a + d > 0.

    Both are zero if b·h − a·d, with its `correction`, is negative wherever v > 0. For with λ = v′/v, the
    function (a + d)·log v + b·u/v has a derivative of at most b·h − a·d − λ², and u/v is bounded on a
    whole orbit, since it obeys a Riccati inequality. `rates` are a, b, d and h.
    """

    young: str
    adult: str
    rates: tuple[Term, Term, Term, Term]
    correction: Correction

    def apply(self, region: R) -> R:
        (a, b, d, h), young, adult = self.rates, self.young, self.adult
        u, v = variable(young), variable(adult)
        is_pair = young != adult and {young, adult} <= set(region.signed) & set(region.free)
        is_fixed = not region.varies(a, d) and region.holds(positive(b), positive(a + d))
        require(is_pair and is_fixed, "that the young mature at a constant rate")
        maturing, births = region.rate(adult) - b * u + d * v, region.rate(young) - h * v + a * u
        region.require(all_of([zero(maturing), nonpositive(births)]))
        region.where_positive([adult]).require(negative(on_average(region, b * h - a * d, self.correction)))
        return region.without([young, adult])


class AtRest(Narrowing):
    """One or two states that have no cycle, and whose steady states are all sinks, are at rest.

    Every α-limit set holds a steady state, and no other orbit comes from a sink. If a `point` is given,
    it is the only steady state.
    """

    group: tuple[str, ...]
    how: NoCycle | None
    point: Coordinates | None

    def apply(self, region: R) -> R:
        group, point = self.group, self.point
        there, given = region, acyclic(region, group, self.how)
        if point is not None:
            region.require_point(point, group)
            is_only = all_of(zero(variable(x) - point[x]) for x in group)
            region.require(is_only, "that there is no other steady state", given=given)
            there, given = reduce(lambda smaller, x: smaller.pinning(x, point[x]), group, region), TRUE
        there.require(sink(linearised(region, group)), "that each steady state is a sink", given=given)
        return region.where_zero(*map(region.rate, group))


class Recurrent(Averaging):
    """Without cycles, an invariant measure of one or two states lives on steady states."""

    group: tuple[str, ...]
    how: NoCycle | None

    def apply(self, region: R) -> R:
        acyclic(region, self.group, self.how)
        return region.where_zero(*map(region.rate, self.group))


class Summand(Rule):
    """A summand of V′ that is never positive."""

    @abstractmethod
    def shown(self, region: Region) -> tuple[Term, list[Term]]:
        """Return the summand, and terms that are zero wherever it is."""


class Vanishing(Summand):
    """A term that is zero."""

    term: Term

    def shown(self, region: Region) -> tuple[Term, list[Term]]:
        region.require(zero(self.term))
        return self.term, []


class Falling(Summand):
    """term·gap², where term ≤ 0."""

    term: Term
    gap: Term = ONE

    def shown(self, region: Region) -> tuple[Term, list[Term]]:
        region.require(all_of([defined([self.gap]), nonpositive(self.term)]))
        return self.term * self.gap**2, [self.term * self.gap]


class BoundedGain(Summand):
    """cause·(gain·share − loss), where cause ≥ 0, share ≤ most, and the constants have gain·most ≤ loss."""

    cause: Term
    gain: Term
    share: Term
    most: Term
    loss: Term

    def shown(self, region: Region) -> tuple[Term, list[Term]]:
        cause, gain, slack = self.cause, self.gain, self.loss - self.gain * self.most
        is_even = region.holds(positive(gain), nonnegative(slack))
        require(is_even, "that {} is at least {}", self.loss, gain * self.most)
        region.require(all_of([nonnegative(cause), nonnegative(self.most - self.share)]))
        is_strict = tidy(slack) is not NIL and region.holds(positive(slack))
        zero_with_it = cause if is_strict else cause * (self.most - self.share)
        return cause * (gain * self.share - self.loss), [zero_with_it]


class Definite(Summand):
    """Minus a positive definite quadratic form in the `gaps`. The lower half of the matrix is read."""

    matrix: tuple[tuple[Term, ...], ...]
    gaps: tuple[Term, ...]

    def shown(self, region: Region) -> tuple[Term, list[Term]]:
        gaps, size = self.gaps, range(len(self.gaps))
        is_whole = len(self.matrix) >= len(gaps) and all(len(self.matrix[i]) > i for i in size)
        require(is_whole, "that the matrix has an entry for each pair of gaps")
        symmetric = [[self.matrix[max(i, j)][min(i, j)] for j in size] for i in size]
        entries = all_of(has_sign(entry, signs.ANY) for row in symmetric for entry in row if entry.partial)
        region.require(entries, "that each entry of the matrix has a value")
        for minor in leading_minors(symmetric):
            region.require(all_of([defined(gaps), positive(minor)]))
        return -total(symmetric[i][j] * gaps[i] * gaps[j] for i in size for j in size), list(gaps)


class Means(Summand):
    """Σ c·(1 − m), where c ≥ 0, each m is a product of powers of positive `ratios`, and Σ c·log m = 0.

    For 1 − m ≤ −log m, with equality only at m = 1. Each row holds c and the exponents of m.
    """

    ratios: tuple[Term, ...]
    rows: tuple[tuple[Term, tuple[int, ...]], ...]

    def shown(self, region: Region) -> tuple[Term, list[Term]]:
        ratios, rows = self.ratios, self.rows
        require(all(len(powers) == len(ratios) for _, powers in rows), "that each ratio has an exponent")
        region.require(all_of(map(positive, ratios)), "that the ratios of the means are positive")
        for weight, _ in rows:
            region.require(nonnegative(weight))
        logarithms = (total(c * powers[j] for c, powers in rows) for j in range(len(ratios)))
        region.require(all_of(map(zero, logarithms)), "that the logarithms cancel")
        terms = [c * (1 - product(map(pow, ratios, powers))) for c, powers in rows]
        return total(terms), terms


def stationary(region: R, function: Term, parts: Iterable[Summand]) -> R:
    """Show that V is smooth and V′ is the sum of the parts, and return where it is zero."""
    need = smooth([function], region.states)
    region.require(need, "that {} is smooth wherever solutions can tend", function)
    found = [part.shown(region) for part in parts]
    rest = region.reduced(region.field.along(function) - total(term for term, _ in found))
    require(rest is NIL, "that the parts add up to the derivative of {}", function)
    return region.where_zero(*(term for _, terms in found for term in terms))


class LaSalle(Narrowing):
    """Let V′ ≤ 0, and let `steps` pin `states`, and every state of V, on the invariant sets in V′ = 0.

    All limit sets are among those, so V has one value on them and is constant on the whole set. Hence
    that is one of them too, and the `states` have their pinned values on it.
    """

    function: Term
    parts: tuple[Summand, ...]
    steps: tuple[Narrowing, ...]
    states: tuple[str, ...]

    def apply(self, region: R) -> R:
        inner = followed(stationary(region, self.function, self.parts), self.steps, Narrowing)
        fixed = {x: value for x, value in inner.pins.items() if not region.varies(value)}
        is_level = set(self.states) <= fixed.keys() and not region.varies(substitute(self.function, fixed))
        require(is_level, "that the equilibrium is the only whole orbit on which {}", zero(variable("V'")))
        free = [x for x in self.states if x in region.free]
        return reduce(lambda smaller, x: smaller.pinning(x, fixed[x]), free, region)
