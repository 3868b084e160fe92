"""From a point in floats to exact points near it, with numbers that are as short as may be."""

import random
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from math import copysign, log10, prod

import numpy as np
from flint import fmpq

from symstab.algebra.number_field import Exact, univariate, value_at
from symstab.algebra.point import Point
from symstab.algebra.signs import sign_of
from symstab.algebra.systems.elimination import decompose
from symstab.algebra.systems.lifting import real_points
from symstab.errors import OutOfReach
from symstab.prove.case import Case
from symstab.prove.sampling.floats import CERTAIN, Array, worst
from symstab.prove.sampling.sampler import Sampler, dependent, equations, margins

_TRIES = 1500


def rounded(value: float, digits: int) -> fmpq:
    """Round to significant digits.

    >>> rounded(0.04567, 2)
    23/500
    """
    exact = Fraction(f"{value:.{digits - 1}e}")
    return fmpq(exact.numerator, exact.denominator)


def shortened(case: Case, start: Array, sampler: Sampler) -> Array:
    """Make one variable after another as simple as it can be while the floats still say that all holds."""
    point, fixed = start.copy(), set(dependent(case, sampler.unknowns))
    while free := [index for index in range(len(point)) if index not in fixed]:
        moves = [
            (rank, index, value) for index in free for rank, value in enumerate(_simpler(float(point[index])))
        ]
        moves.sort(key=lambda move: move[:2])
        # One column for each move alone, and one for each run of the moves to 1 from the first on.
        trials = np.tile(point[:, None], len(moves) + len(free))
        for column, (_, index, value) in enumerate(moves):
            trials[index, column] = value
        for column, (_, index, value) in enumerate(moves[: len(free)]):
            trials[index, len(moves) + column :] = value
        cloud = sampler.cloud(case, trials, 8)
        holds = worst(margins(case, cloud), trials) > 100 * CERTAIN
        if (runs := np.flatnonzero(holds[len(moves) :])).size:
            point = cloud.points[:, len(moves) + runs[-1]]
            fixed.update(free[: runs[-1] + 1])
        elif holds.any():
            point = cloud.points[:, holds.argmax()]
            fixed.add(moves[holds.argmax()][1])
        else:
            break
    return point


@lru_cache(maxsize=512)
def _simpler(value: float) -> list[float]:
    if value == 0:
        return [0.0]
    decade = 10.0 ** round(log10(abs(value)))
    near = [1.0, 2.0, 0.5, 3.0, 5.0, 10.0, 0.1, decade]
    return [
        *(copysign(size, value) for size in near),
        *(float(f"{value:.{k - 1}e}") for k in (1, 2, 3, 4, 6, 9)),
    ]


def exact_points(case: Case, point: Array, unknowns: frozenset[str]) -> Iterator[Point]:
    """Yield exact points near a float one that satisfy the equations, in the problem's own variables."""
    rows = dependent(case, unknowns)
    known = {index: rounded(value, 15) for index, value in enumerate(point) if index not in rows}
    try:
        for branch in decompose([poly.subs(known) for poly in equations(case)], rows, case.facts.domains):
            guessed = {index: rounded(point[index], 3) for index in branch.free}
            for solution in real_points(branch, case.facts.domains, known | guessed):
                yield from original_point(case, solution)
    except OutOfReach:
        return


def rational_points(case: Case, unknowns: frozenset[str]) -> Iterator[Point]:
    """Try small fractions for rational points of an equation that is linear in nothing, such as a conic."""
    if len(equations(case)) != 1 or len(poly := equations(case)[0]) > 200:
        return
    (row,), draw = dependent(case, unknowns), random.Random(0)
    for attempt in range(_TRIES):
        height = 3 + attempt // 60
        values = {
            i: fmpq(draw.randint(1, height), draw.randint(1, height))
            for i in range(len(case.facts.domains))
            if i != row
        }
        remaining = univariate(poly.subs(values), row)
        for root, _ in remaining.roots() if remaining.degree() > 0 else ():
            point = [(values | {row: root})[index] for index in range(len(case.facts.domains))]
            stated = [(sign_of(x), domain) for x, domain in zip(point, case.facts.domains, strict=True)]
            stated += [
                (sign_of(prod(p(*point) ** k for p, k in f.powers)), f.allowed) for f in case.facts.open
            ]
            if all(sign & allowed for sign, allowed in stated):
                yield from original_point(case, dict(enumerate(point)))


def original_point(case: Case, solution: Mapping[int, Exact]) -> Sequence[Point]:
    """Undo the changes of variable. There is no point if that divides by zero."""
    values = dict(solution)
    for change in case.chart.changes():
        if (bottom := value_at(change.value.denominator, values)) == 0:
            return []
        values[change.index] = value_at(change.value.numerator, values) / bottom
    return [Point({name: values[index] for index, name in enumerate(case.chart.ring.names)})]
