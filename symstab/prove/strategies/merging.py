"""Merge variables that occur only through their sum, as death and harvest rates do."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from symstab.algebra import signs
from symstab.algebra.formula import all_of, atoms, variables_of
from symstab.prove.case import Case
from symstab.prove.sampling.floats import Cloud
from symstab.prove.strategies.moves import Shift


def merging_moves(case: Case) -> Iterator[Shift]:
    """Yield changes of variable that make u + v one variable. They are valid whether or not floats misled."""
    ring, formula = case.chart.ring, all_of(case.assumed)
    positive = [ring.index[name] for name in sorted(variables_of(formula))]
    pairs = list(combinations([i for i in positive if case.facts.domains[i] == signs.POSITIVE], 2))
    points = np.tile(np.random.default_rng(0).uniform(1, 2, (len(ring.names), 1)), len(pairs) + 1)
    for column, (first, second) in enumerate(pairs, 1):
        points[[first, second], column] += 0.4, -0.4
    cloud, same = Cloud(case.chart, points), np.ones(len(pairs) + 1, bool)
    for value in (cloud.term(atom.term).value for atom in atoms(formula) if atom.term.variables):
        same &= abs(value - value[0]) <= 1e-9 * abs(value[0])
    gone: set[int] = set()
    for first, second in (pair for pair, unchanged in zip(pairs, same[1:], strict=True) if unchanged):
        if not gone & {first, second}:
            gone.add(second)
            u, v = ring.context.gen(first), ring.context.gen(second)
            yield Shift(u + v, first)
            yield Shift(u - v, second, squeeze=True)
