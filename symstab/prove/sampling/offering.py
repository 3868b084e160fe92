"""Turn points that satisfy a case in floats into exact candidates for a counterexample."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import islice

import numpy as np

from symstab.algebra.formula import Formula
from symstab.algebra.number_field import Exact, MixedFields
from symstab.algebra.point import Point
from symstab.prove.case import Case
from symstab.prove.facts import Fact
from symstab.prove.sampling.floats import CERTAIN, Array, Cloud
from symstab.prove.sampling.rounding import exact_points, original_point, rational_points, shortened
from symstab.prove.sampling.sampler import Sampler, margin


class Found(Exception):
    """A counterexample, confirmed exactly and accepted."""

    def __init__(self, point: Point) -> None:
        self.point = point


@dataclass
class Candidates:
    """`offer` is given up to `count` candidates from each case, and raises Found at one that it takes."""

    offer: Callable[[Point], None] | None
    sampler: Sampler
    count: int
    leaks: int = 0  # cases in which points satisfy everything, so that no proof exists

    def are_in(self, case: Case, cloud: Cloud) -> bool:
        """Say whether some points satisfy everything, and offer the plainest of them."""
        least = np.ones(cloud.points.shape[1])
        conditions: list[Fact | Formula] = [*case.facts.open, *case.pending]
        for condition in conditions:
            if not (least := np.minimum(least, margin(case, cloud, condition))).max() > CERTAIN:
                return False
        inside = np.flatnonzero(least > CERTAIN)
        self.leaks += 1
        if self.offer:
            sizes = abs(cloud.points[:, inside])
            oddity = abs(np.log(np.where(sizes == 0, 1.0, sizes))).sum(axis=0) - 2 * np.log(least[inside])
            best = inside[np.argsort(oddity, kind="stable")]
            self.put(case, shortened(case, cloud.points[:, best[0]], self.sampler))
            for column in best[:: len(best) // self.count + 1]:
                self.put(case, cloud.points[:, column])
            for exact in islice(rational_points(case, self.sampler.unknowns), self.count):
                self.offer(exact)
        return True

    def put(self, case: Case, point: Array) -> None:
        if self.offer and np.isfinite(point).all():
            for exact in exact_points(case, point, self.sampler.unknowns):
                self.offer(exact)

    def put_exactly(self, case: Case, values: Mapping[int, Exact]) -> None:
        with suppress(MixedFields):  # several unrelated irrational numbers
            for exact in original_point(case, values) if self.offer else ():
                assert self.offer
                self.offer(exact)
        self.put(case, np.array([float(value) for value in values.values()]))

    @contextmanager
    def ignored(self) -> Iterator[None]:
        """For a case that has forgotten some of its conditions: points that slip through say nothing."""
        leaks, offer, self.offer = self.leaks, self.offer, None
        try:
            yield
        finally:
            self.leaks, self.offer = leaks, offer
