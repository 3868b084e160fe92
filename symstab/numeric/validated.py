"""Steady states of a field that is not rational, by branch and prune with Krawczyk's test.

Every point that is returned is proved to be one. The list is complete only if every other part of
the face, out to infinity, was proved to hold none.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations, count, permutations
from math import inf, isinf, log, log1p, prod, sqrt
from typing import TypeAlias

from flint import arb, ctx, fmpq

from symstab.algebra import signs
from symstab.algebra.atoms import Atoms, tidy
from symstab.algebra.formula import FALSE, TRUE, Sign, all_of, conjuncts
from symstab.algebra.number_field import Real
from symstab.algebra.point import Point
from symstab.algebra.polynomial import coefficient_sign, coefficients, irreducible_factors, used
from symstab.algebra.term import (
    NIL,
    ONE,
    Term,
    derivative,
    fold,
    function,
    nodes,
    product,
    pruned,
    rebuild,
    substitute,
    total,
    variable,
)
from symstab.kernel.evidence import Problem
from symstab.kernel.instance import MAX_BEZOUT
from symstab.kernel.steady.solving import SteadyStates, steady_states
from symstab.numeric.interval import Contractor, Interval, enclosing
from symstab.numeric.krawczyk import SquareSystem, Zero
from symstab.prove import prove
from symstab.system.face import Face

Box: TypeAlias = dict[str, Interval]

_MAX_BOXES = 2500
_FEW_BOXES = 300  # once a zero is known in a narrow range, which is nearly always all that is asked
_MAX_GUESSES = 150
_PERIOD = 7.0  # above 2π: how far a periodic field is searched along an unbounded direction
_FARTHEST = 10**9  # a wall beyond this cuts off less than the tests at infinity do
_NARROW = 0.25  # the relative width of a range across which Newton's method is expected to reach
_SMALLEST = 1e-9  # the relative width at which a box is given up


def validated_states(face: Face, values: Mapping[str, fmpq]) -> SteadyStates:
    """Return the feasible steady states of any field. `values` must give every parameter.

    A field that is rational at these values is solved exactly. Otherwise coordinates are rationals or
    balls of about 90 digits, and `complete` says whether it is proved that there are no others.
    """
    fixed = face if face.field.rational else Face(face.field.fixing(values), face.pattern)
    is_small = fixed.field.rational and prod(e.total_degree() for e in fixed.equations) <= MAX_BEZOUT
    return steady_states(fixed, values) if face.field.rational or is_small else searched_states(face, values)


def searched_states(face: Face, values: Mapping[str, fmpq]) -> SteadyStates:
    """Return the steady states that the interval search proves, even if the field is rational."""
    fixed = Face(face.field.fixing(values), face.pattern)
    exceptions = Problem(fixed.exceptional, real=fixed.field.real)
    is_regular = fixed.exceptional == FALSE or prove(exceptions) is not None
    if fixed.rates is None:
        return SteadyStates((), (), is_regular)
    states = face.field.states
    known: dict[str, Real] = {states[index]: fmpq(0) for index in face.zeroed}
    equations = _essential(fixed, list(fixed.rates), known)
    free = {x: sign for x, sign in zip(states, face.pattern, strict=True) if x not in known}
    hints = [_saturating(pruned(substitute(rate, known))) for rate in fixed.rates]
    search = _Search(
        equations, [*equations, *(hint for hint in hints if hint is not None), *_balances(equations)], free
    )
    box = _first_box(fixed, free)
    found, complete = [], search.run(box, _starts(fixed, box)) and is_regular
    for balls in search.points:
        point, feasible = _confirmed(fixed, known | balls, overdetermined=len(equations) != len(free))
        complete &= feasible is not None
        found += [point] if feasible and point not in found else []
    return SteadyStates(tuple(sorted(found, key=lambda p: [float(p[x]) for x in states])), (), complete)


def _first_box(face: Face, unknowns: Mapping[str, int]) -> Box:
    """Return a box that holds the face, cut by those walls of the region that bound one state by a number."""
    box = {x: Interval(-inf if sign & signs.NEGATIVE else 0, inf) for x, sign in unknowns.items()}
    walls = [w.term for w in conjuncts(face.within) if isinstance(w, Sign) and w.allowed == signs.NONNEGATIVE]
    for x in unknowns:
        for wall in (wall for wall in walls if wall.variables == {x} and wall.rational and not wall.partial):
            slope, level = derivative(wall, x), substitute(wall, {x: NIL})
            if slope.op == "number" and abs(level.value) < _FARTHEST * abs(slope.value):
                end, low, high = enclosing(arb(-level.value / slope.value)), box[x].low, box[x].high
                low, high = (max(low, end.low), high) if slope.value > 0 else (low, min(high, end.high))
                box[x] = Interval(low, max(low, high))
    return box


def _starts(face: Face, box: Box) -> list[dict[str, Real]]:
    """If the last state has a narrow range, as a bifurcation's parameter has, solve the rest mid-range."""
    (*states, last), rates = face.field.states, face.field.rates
    if not states or last not in box or _width(box[last]) > _NARROW:
        return []
    middle = _short(arb(box[last].low / 2 + box[last].high / 2))
    rest = replace(face.field, states=tuple(states), rates=rates[:-1], parameters=(last,))
    rest = replace(rest, region=TRUE, selection=TRUE)
    points = searched_states(Face(rest, face.pattern[:-1]), {last: middle}).points
    return [{**point, last: middle} for point in points]


def _essential(face: Face, rates: list[Term], known: dict[str, Real]) -> list[Term]:
    """Drop the factors that cannot vanish, and move to `known` each state that an equation gives outright."""
    states = face.field.states
    rates = [_whole_part_outside(pruned(substitute(rate, known))) for rate in rates]
    atoms = Atoms(states, (), (), rates)
    domains, equations = atoms.domains(face.pattern), []
    for rate in rates:
        try:
            top = atoms.ratio(rate).numerator
        except ZeroDivisionError:
            return [ONE]  # defined nowhere, so an equation that never holds
        factors = [f for f in irreducible_factors(top) if coefficient_sign(f, domains) & signs.ZERO]
        if len(factors) == 1 and factors[0].total_degree() == 1 and len(used(factors[0])) == 1:
            (index,) = used(factors[0])
            if index < len(states):
                constant, slope = (part.coeffs() or [fmpq(0)] for part in coefficients(factors[0], index))
                known[states[index]] = -constant[0] / slope[0]
                return _essential(face, rates, known)
        if not top.is_zero():
            # As written, a saturating term has a far tighter range than over a common denominator.
            same = len(factors) == len(irreducible_factors(top)) == 1 and top.factor()[1][0][1] == 1
            equations.append(rate if same else product(map(atoms.term, factors)))
    return equations


def _whole_part_outside(term: Term) -> Term:
    """Write u^(5/2) as u²·u^(1/2), so that the factor u shows."""

    def step(node: Term, args: list[Term]) -> Term:
        if node.op == "pow" and args[0].op == "sqrt" and node.value > 1:
            return args[0].args[0] ** (node.value // 2) * args[0] ** (node.value % 2)
        if node.op == "power" and args[1].op == "number" and args[1].value > 1:
            whole = int(args[1].value.floor())
            return args[0] ** whole * function("power", args[0], args[1] - whole)
        return rebuild(node, args)

    return fold(term, step, {})


def _saturating(rate: Term) -> Term | None:
    """Write each u/(c + u) as 1 − c/(c + u), whose range is bounded. None if there is no such quotient."""

    def step(node: Term, args: list[Term]) -> Term:
        factors = _factors(rebuild(node, args)) if node.op == "mul" else []
        for above, below in permutations(factors, 2):
            parts = below.args[0].args if below.op == "pow" and below.value == -1 else ()
            if above.variables and parts.count(above) == 1 and below.args[0].op == "add":
                rest = list(factors)
                rest.remove(above)
                rest.remove(below)
                return product([*rest, 1 - total(part for part in parts if part is not above) * below])
        return rebuild(node, args)

    return None if (other := fold(rate, step, {})) is rate else other


def _balances(equations: Sequence[Term]) -> Iterator[Term]:
    """Yield sums of two equations from which a call cancels, as the reaction does in a reactor."""
    slot = variable("?")
    for pair in combinations(equations, 2):
        calls = [node for node in nodes(pair) if not node.rational and node.op not in ("add", "mul", "pow")]
        first, second = (substitute(term, dict.fromkeys(calls[:1], slot)) for term in pair)
        if len(calls) == 1 and (slope := tidy(derivative(second, "?"))) is not NIL:
            share = tidy(derivative(first, "?") / slope)
            if share.op == "number" and "?" not in (rest := tidy(first - share * second)).variables:
                yield rest


def _per(term: Term, x: str) -> Term:
    """Divide by a state, term by term, so that what grows like it is seen to stay bounded."""
    if term.op == "add":
        return total(_per(part, x) for part in term.args)
    if term.op == "mul":
        growing = next((k for k, part in enumerate(term.args) if part.rational and x in part.variables), 0)
        return product(_per(part, x) if k == growing else part for k, part in enumerate(term.args))
    return ONE if term is variable(x) else term / variable(x)


def _factors(term: Term) -> list[Term]:
    return [factor for arg in term.args for factor in _factors(arg)] if term.op == "mul" else [term]


def _confirmed(
    face: Face, point: dict[str, Real], *, overdetermined: bool
) -> tuple[dict[str, Real], bool | None]:
    """Return a point, exact if it is a short rational one, and whether it is a feasible steady state."""
    short = {x: _short(value) for x, value in point.items()}
    with ctx.workprec(1024):
        enclosed = all(arb(point[x] - value).contains(0) for x, value in short.items())
    if enclosed:
        exact = Point(short)
        if all(exact.sign(rate) == signs.ZERO for rate in face.rates or ()):
            return short, exact.holds(face.steady)
    ball = Point(point)
    if ball.holds(face.steady) is False:
        return point, False
    return point, True if ball.holds(all_of([face.inside, face.regular])) and not overdetermined else None


def _short(value: Real) -> fmpq:
    if isinstance(value, fmpq):
        return value
    return fmpq(*Fraction(float(value)).limit_denominator(10**6).as_integer_ratio())


@dataclass
class _Search:
    equations: list[Term]
    vanishing: list[Term]  # the equations, and other forms of them
    unknowns: dict[str, int]
    zeros: list[Zero] = field(default_factory=list)
    exact: list[dict[str, Real]] = field(default_factory=list)
    guesses: int = 0

    @property
    def points(self) -> list[dict[str, Real]]:
        return [dict(zip(self.unknowns, zero.enclosure, strict=True)) for zero in self.zeros] + self.exact

    def run(self, whole: Box, starts: Sequence[Mapping[str, Real]]) -> bool:
        """Search the boxes nearest the origin first. Return whether none is left in doubt."""
        if not self.unknowns:
            self.exact.append({})
            return True
        contractor = Contractor(self.vanishing)
        far = {x: Contractor([_per(term, x) for term in self.vanishing]) for x in self.unknowns}
        square = SquareSystem(tuple(self.equations[: len(self.unknowns)]), tuple(self.unknowns))
        periodic = any(node.op in ("sin", "cos") and node.variables for node in nodes(self.equations))
        for start in starts if len(square.terms) == len(whole) else ():
            self._guess(square, [float(start[x]) for x in whole])
        most = _FEW_BOXES if any(_meets(whole, zero.enclosure) for zero in self.zeros) else _MAX_BOXES
        order, complete = count(), True
        queue: list[tuple[float, int, Box]] = [(0.0, next(order), whole)]
        while queue:
            _, number, wide = heapq.heappop(queue)
            if number > most:
                return False
            box = _narrowed(contractor, wide, self.unknowns)
            if box is None or self._settled(box, square):
                continue
            if any(_is_far(side) and far[x].narrow(box) is None for x, side in box.items()):
                continue
            name = max(box, key=lambda x: _width(box[x]))
            if _width(box[name]) < _SMALLEST or (periodic and any(map(_is_far, box.values()))):
                complete = False
                self._try_exactly(box)
                continue
            for half in _halves(box[name]):
                heapq.heappush(queue, (_depth(box | {name: half}), next(order), box | {name: half}))
        return complete

    def _settled(self, box: Box, square: SquareSystem) -> bool:
        """Say whether the box holds no zero but a known one, looking for one if the box is small."""
        nearby = any(_meets(box, zero.region) for zero in self.zeros)
        small = all(_width(side) < 0.3 for side in box.values())
        if small and not nearby and self.guesses < _MAX_GUESSES and len(square.terms) == len(box):
            self._guess(square, [(side.low + side.high) / 2 for side in box.values()])
        return any(_inside(box, zero.region) for zero in self.zeros)

    def _guess(self, square: SquareSystem, start: list[float]) -> None:
        zero = square.zero_near(start)
        if zero and not any(_overlap(zero.enclosure, known.enclosure) for known in self.zeros):
            self.zeros.append(zero)
        else:
            self.guesses += 1

    def _try_exactly(self, box: Box) -> None:
        """Keep a multiple zero, which Krawczyk's test cannot see, if it is a short rational point."""
        if all(_width(side) < _SMALLEST for side in box.values()):
            guess = {x: _short(side.low) for x, side in box.items()}
            point = Point(guess)
            if guess not in self.exact and all(point.sign(term) == signs.ZERO for term in self.equations):
                self.exact.append(guess)


def _narrowed(contractor: Contractor, box: Box, unknowns: Mapping[str, int]) -> Box | None:
    for _ in range(3):
        smaller = contractor.narrow(box)
        if smaller is None or any(
            s.low == s.high == 0 and not unknowns[x] & signs.ZERO for x, s in smaller.items()
        ):
            return None
        box = smaller
    return box


def _width(side: Interval) -> float:
    """Return the width, relative to the size of the ends if they are large."""
    return inf if isinf(side.high - side.low) else (side.high - side.low) / max(1.0, abs(side).low)


def _is_far(side: Interval) -> bool:
    return isinf(side.high - side.low) and abs(side).low >= _PERIOD


def _depth(box: Box) -> float:
    """Rank a box, so that neither a far corner nor one stubborn point takes the whole budget."""
    widest = min(max(map(_width, box.values())), 1.0)
    return log1p(max(abs(side).low for side in box.values())) - log(widest + 1e-300) / 2


def _halves(side: Interval) -> Iterator[Interval]:
    if side.low < 0 < side.high and side.high - side.low > 1:
        cut = 0.0
    elif side.high <= 0:
        yield from (-half for half in _halves(-side))
        return
    elif isinf(side.high):
        cut = min(max(_PERIOD * side.low, side.low * side.low / _PERIOD, 1.0), max(side.low, 1e308))
    elif side.high > 8 * max(side.low, 1.0):
        cut = sqrt(max(side.low, 1.0)) * sqrt(side.high)
    else:
        cut = side.low / 2 + side.high / 2
    yield from (Interval(side.low, cut), Interval(cut, side.high))


def _inside(box: Box, region: Sequence[arb]) -> bool:
    sides = zip(box.values(), region, strict=True)
    return all(ball.contains(arb(side.low)) and ball.contains(arb(side.high)) for side, ball in sides)


def _meets(box: Box, region: Sequence[arb]) -> bool:
    sides = zip(box.values(), map(enclosing, region), strict=True)
    return all(side.low <= other.high and other.low <= side.high for side, other in sides)


def _overlap(left: Sequence[arb], right: Sequence[arb]) -> bool:
    return all(a.overlaps(b) for a, b in zip(left, right, strict=True))
