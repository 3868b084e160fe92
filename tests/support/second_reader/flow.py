"""A model at one point of its parameters: its state space, rates and Jacobian, all by plain evaluation."""

import itertools
from fractions import Fraction
from functools import cached_property, lru_cache

from .arithmetic import (
    STEP,
    ZERO,
    Abstain,
    Undefined,
    approximate,
    distance,
    evaluate,
    margin,
    moved,
    mp,
    sign,
)

FUNCTIONS = {"number": mp.mpf, "Min": min, "Max": max, "Abs": abs, "sqrt": mp.sqrt}
UNEVEN = [mp.mpf(weight) / 7 for weight in (7, 3, 11)]
SAMPLE_COORDINATES = [Fraction(each) for each in ("1/2", "1", "1/50", "1/4", "2", "9/10", "40")]


@lru_cache(maxsize=5_000)
def flow_at(model, point):
    """`point` is a sorted tuple of names with their exact values."""
    return Flow(model, point)


def point_of(values):
    return tuple(sorted(values.items()))


class Flow:
    def __init__(self, model, point):
        self.model, self.point, self.states = model, point, model.states
        self.values = {name: approximate(value) for name, value in point}
        self._jacobians = {}

    def with_value(self, parameter, value):
        return flow_at(self.model, point_of({**dict(self.point), parameter: value}))

    def names(self, state, shift=None):
        """The value of every name. `shift` adds a little to a parameter or to a defined name."""
        shift = shift or {}
        names = {**FUNCTIONS, **self.values, **dict.fromkeys(self.model.held_at_zero, mp.zero)}
        names.update(zip(self.states, state, strict=True))
        for name in shift.keys() & self.values.keys():
            names[name] += shift[name]
        for name, formula in self.model.define:
            names[name] = evaluate(formula, names) + shift.get(name, 0)
        return names

    @cached_property
    def walls(self):
        """Formulas that are not negative in the state space."""
        signs = [state for state in self.states if state not in self.model.real]
        return (*signs, *map(margin, self.model.region))

    def side(self, state, walls=None):
        """1 in the interior of the state space, 0 on a wall, and -1 outside."""
        names = self.names(state)
        walls = self.walls if walls is None else walls
        return min((sign(evaluate(wall, names)) for wall in walls), default=1)

    def on_wall_of_region(self, state):
        return self.side(state, [margin(each) for each in self.model.region]) == 0

    @cached_property
    def samples(self):
        """Some interior states."""
        axes = []
        for state in self.states:
            positive = SAMPLE_COORDINATES[: (7, 5, 3)[len(self.states) - 1]]
            others = [Fraction(0), Fraction(-1)] if state in self.model.real else []
            axes.append([approximate(each) for each in positive + others])
        inside = [state for state in itertools.product(*axes) if self.side(state) > 0]
        return inside[:: 1 + len(inside) // 16]

    def rates(self, state, shift=None):
        formulas = dict(self.model.rates)
        return self.extended([formulas[name] for name in self.states], state, shift)

    def extended(self, formulas, state, shift=None):
        """The formulas as written, or else their continuous extension within the state space."""
        try:
            names = self.names(state, shift)
            return tuple(evaluate(formula, names) for formula in formulas)
        except ZeroDivisionError:
            pass
        if self.side(state, [name for name in self.states if name not in self.model.real]) < 0:
            raise Undefined("the rates")
        at_zero = {name for name, value in zip(self.states, state, strict=True) if value == 0}
        if not at_zero or at_zero & set(self.model.real) or min(self.values.values(), default=0) < 0:
            raise Abstain("a denominator may change sign")
        limits = []
        for direction in itertools.product((1, 3, STEP**2), repeat=len(state)):
            names = self.names(moved(state, direction, STEP**2), shift)
            try:
                limits.append(tuple(evaluate(formula, names) for formula in formulas))
            except ZeroDivisionError:
                raise Abstain("a rate is defined nowhere") from None
        if all(distance(limit, limits[0]) < STEP * ZERO for limit in limits):
            return limits[0]
        if self.on_wall_of_region(state):
            raise Abstain("the region may hide a discontinuity")
        raise Undefined("the rates")

    def is_steady(self, state):
        try:
            return all(abs(rate) < STEP * ZERO for rate in self.rates(state))
        except Undefined:
            return False

    def slope(self, state, direction):
        """The one-sided derivative of the rates in a direction."""
        here, there = self.rates(state), self.rates(moved(state, direction, STEP))
        return [(after - before) / STEP for before, after in zip(here, there, strict=True)]

    def jacobian(self, state):
        """The Jacobian's rows, or None if the slopes are not linear in the direction."""
        if state not in self._jacobians:
            try:
                self._jacobians[state] = self._linear_part(state)
            except Undefined:
                raise Abstain("the rates are not defined all around a steady state") from None
        return self._jacobians[state]

    def _linear_part(self, state):
        size = len(state)
        columns = [self.slope(state, [int(i == j) for i in range(size)]) for j in range(size)]
        rows = [list(row) for row in zip(*columns, strict=True)]
        backwards = [
            -weight if value != 0 or name in self.model.real else weight
            for name, value, weight in zip(self.states, state, UNEVEN, strict=False)
        ]
        for direction in (UNEVEN[:size], backwards):
            if sign(distance(self.slope(state, direction), [mp.fdot(row, direction) for row in rows])):
                if self.on_wall_of_region(state):
                    raise Abstain("the region may hide a corner")
                return None
        outwards = [-weight for weight in UNEVEN[:size]]
        if sign(distance(self.slope(state, outwards), [mp.fdot(row, outwards) for row in rows])):
            raise Abstain("a corner on a wall is smooth from within")
        return rows
