"""Draw points of a case, and move them towards those at which everything that it assumes holds."""

from __future__ import annotations

from functools import cache

import numpy as np

from symstab.algebra import signs
from symstab.algebra.formula import Formula
from symstab.algebra.polynomial import Poly, degree, used
from symstab.prove.case import Case
from symstab.prove.facts import Fact
from symstab.prove.sampling.floats import CERTAIN, Array, Cloud, worst
from symstab.prove.sampling.polynomials import Points, signed_rows

# Standard deviations of the logarithm: most witnesses are near 1, and some need extreme ratios.
_SPREADS = (0.7, 1.5, 1.5, 3.0, 3.0, 6.0)
_STOCK = 60_000
_LIMIT = 25.0
_ISLANDS = 5
_STALL = 16  # steps in which some island must gain, for a climb to go on
_NEWTON_STEPS = 25
_SOLVED = 1e-14
_NEWTON_ERROR = 1e-4  # of a point that is taken to solve the equations, at worst at a double root


def equations(case: Case) -> list[Poly]:
    return case.facts.equations


def dependent(case: Case, preferred: frozenset[str]) -> list[int]:
    """Choose a variable for each equation that could not be solved, to be found from the others."""
    names = case.chart.ring.names
    chosen: list[int] = []
    for poly in sorted(equations(case), key=lambda poly: len(used(poly))):
        if free := [index for index in used(poly) if index not in chosen]:
            chosen.append(min(free, key=lambda i: (names[i] not in preferred, degree(poly, i))))
    return chosen


@cache
def _stock() -> tuple[Array, Array, Array]:
    """Return log-normal, uniform and normal numbers. To draw new ones would take most of a search's time."""
    random, spreads = np.random.default_rng(0), np.tile(_SPREADS, _STOCK // len(_SPREADS))
    return (
        np.exp(random.standard_normal(_STOCK) * spreads),
        random.random(_STOCK),
        random.standard_normal(_STOCK),
    )


class Sampler:
    def __init__(self, unknowns: frozenset[str], seed: int) -> None:
        self.unknowns = unknowns
        self._slopes: dict[tuple[int, ...], tuple[list[Poly], list[list[Poly]]]] = {}
        self.random = np.random.default_rng(seed)

    def draw(self, case: Case, count: int) -> Cloud:
        points = self._rows(_stock()[0], (len(case.facts.domains), count))
        for row, domain in zip(points, case.facts.domains, strict=True):
            if domain != signs.POSITIVE:
                choices = [1.0] * 3 * bool(domain & signs.POSITIVE) + [-1.0] * 3 * bool(
                    domain & signs.NEGATIVE
                )
                choices += [0.0] * bool(domain & signs.ZERO)
                row *= np.array(choices)[self.random.integers(0, len(choices), count)]
        return self.cloud(case, points, _NEWTON_STEPS)

    def _rows(self, stock: Array, shape: tuple[int, int]) -> Array:
        """Return different stretches of a stock of random numbers. Each column has one of the spreads."""
        count = (_STOCK - shape[1]) // len(_SPREADS)
        starts = self.random.choice(count, shape[0], replace=False, shuffle=False)
        strides = stock.itemsize * len(_SPREADS), stock.itemsize
        return np.ndarray((count, shape[1]), float, stock, 0, strides)[starts]

    def cloud(self, case: Case, points: Array, newton_steps: int) -> Cloud:
        """Return the points after Newton's method, in logarithms, has put them on the equations."""
        if not (polys := equations(case)):
            return Cloud(case.chart, points)
        rows = dependent(case, self.unknowns)
        key = (*map(id, polys), *rows)
        if key not in self._slopes:  # the entry keeps the polynomials alive, so that their ids stay theirs
            self._slopes[key] = polys, [[p.derivative(i) * p.context().gen(i) for i in rows] for p in polys]
        slopes, signed = self._slopes[key][1], signed_rows(points)
        for _ in range(newton_steps if rows else 0):
            at = Points(points, signed).value
            values = list(map(at, polys))
            residual = np.nan_to_num(np.array([value.margin for value in values]).T[:, :, None])
            if not (abs(residual) > _SOLVED).any():
                break
            jacobian = [[at(s).value / v.size for s in r] for r, v in zip(slopes, values, strict=True)]
            matrix = np.nan_to_num(np.array(jacobian).transpose(2, 0, 1), posinf=0, neginf=0)
            normal = matrix.transpose(0, 2, 1) @ matrix + 1e-13 * np.eye(len(rows))
            try:
                step = np.linalg.solve(normal, matrix.transpose(0, 2, 1) @ residual)[:, :, 0].T
            except np.linalg.LinAlgError:
                break
            points[rows] *= np.exp(-step / np.maximum(1.0, abs(step).max(axis=0) / 1.5))
        return Cloud(case.chart, points)

    def scatter(self, case: Case, points: Array, count: int) -> Array:
        """Return points that wander from these and still satisfy everything."""
        points = points[:, np.resize(np.arange(points.shape[1]), count)]
        for _ in range(4):
            trial = self.cloud(case, points * np.exp(self._jumps(points.shape)), 6)
            inside = worst(margins(case, trial), points) > CERTAIN
            points[:, inside] = trial.points[:, inside]
        return points

    def _jumps(self, shape: tuple[int, int]) -> Array:
        """Return steps in the logarithms, of many lengths, each along some of the axes."""
        reach = np.exp(self.random.uniform(np.log(0.01), np.log(4.0), shape[1]))
        chosen = self._rows(_stock()[1], shape) < self.random.uniform(0.1, 0.8, shape[1])
        return self._rows(_stock()[2], shape) * reach * chosen

    def climb(self, case: Case, cloud: Cloud, steps: int) -> Cloud:
        """Let the points evolve towards fewer and smaller violations, and stop once some have none.

        They evolve on islands that weigh the conditions differently, since one population tends to
        settle where a margin only approaches zero. The last condition, the negated goal, weighs most.
        """
        size = cloud.points.shape[1] // _ISLANDS
        count, first = size * _ISLANDS, np.repeat(np.arange(_ISLANDS) * size, size)
        weights = np.exp(
            1.5 * self.random.standard_normal((len(case.facts.open) + len(case.pending), _ISLANDS))
        )
        weights[-1:] *= 10
        weights = np.repeat(weights, size, axis=1)

        def misses(candidates: Cloud) -> Array:
            found = np.array(margins(case, candidates)).reshape(-1, count)
            failing = np.flatnonzero(~(found > CERTAIN))
            own = found.take(failing)
            penalties = 0.3 + np.arctanh(np.minimum(abs(own), 1 - 1e-15)) + 3 * (own < -1)
            return np.bincount(failing % count, weights.take(failing) * penalties, count).astype(float)

        points, patience = cloud.points[:, :count].copy(), 5
        best = misses(Cloud(case.chart, points))
        logs, moved = np.log(np.where(points == 0, 1.0, abs(points))), dependent(case, self.unknowns)
        is_signed = not (points > 0).all()
        leaders = [np.full(_ISLANDS, np.inf)] * _STALL
        for step in range(steps):
            patience -= (best == 0).any()
            leaders.append(best.reshape(_ISLANDS, size).min(axis=1))
            if (best == 0).sum() >= 20 or patience < 0 or (leaders[-1] > 0.97 * leaders[-_STALL]).all():
                break
            if step % 4 == 3:  # on each island, the worse half gives way to the better
                ranks = np.argsort(best.reshape(_ISLANDS, size), axis=1, kind="stable")
                order = first + ranks[:, np.arange(size) // 2].ravel()
                points, logs, best = points.take(order, axis=1), logs.take(order, axis=1), best[order]
            # The difference of two neighbours follows a narrow valley, where a random jump cannot.
            jump, guided = self._jumps(points.shape), np.flatnonzero(self.random.random(count) < 0.3)
            one, other = first[guided] + self.random.integers(0, size, (2, len(guided)))
            reach = self.random.uniform(0, 0.85, len(guided)) ** 2
            jump[:, guided] = (logs.take(one, axis=1) - logs.take(other, axis=1)) * reach
            jumped = (logs + jump).clip(-_LIMIT, _LIMIT)
            trial = self.cloud(case, np.exp(jumped) * np.sign(points) if is_signed else np.exp(jumped), 6)
            jumped[moved] = np.log(np.where(points[moved] == 0, 1.0, abs(trial.points[moved])))
            scores = misses(trial)
            better = np.flatnonzero(scores <= best)
            points[:, better], logs[:, better], best[better] = (
                trial.points[:, better],
                jumped[:, better],
                scores[better],
            )
        return Cloud(case.chart, points)


def margin(case: Case, cloud: Cloud, condition: Fact | Formula) -> Array:
    """Return how well a condition holds: above CERTAIN where it surely does."""
    value = (
        cloud.of_fact(condition)
        if isinstance(condition, Fact)
        else cloud.of_formula(condition, case.is_given)
    )
    return value - _NEWTON_ERROR if equations(case) else value


def margins(case: Case, cloud: Cloud) -> list[Array]:
    """Return how well each fact holds, and then each pending formula."""
    conditions: list[Fact | Formula] = [*case.facts.open, *case.pending]
    return [margin(case, cloud, condition) for condition in conditions]
