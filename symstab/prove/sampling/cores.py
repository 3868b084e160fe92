"""Find, by sampling, a few of a case's conditions that seem to exclude every point on their own."""

from collections.abc import Sequence

import numpy as np

from symstab.algebra.formula import Formula
from symstab.prove.case import Case
from symstab.prove.facts import Fact
from symstab.prove.sampling.floats import CERTAIN, Array, Cloud, worst
from symstab.prove.sampling.sampler import Sampler, margin, margins

_STEPS = 20


def cover(passing: Sequence[Array], alive: Array) -> list[int]:
    """Return a few conditions that exclude as many points as all do, dropping earlier ones if possible."""
    failures = sum((~holds & alive).astype(int) for holds in passing)
    kept = []
    for position, holds in enumerate(passing):
        if (~holds & (failures == 1)).any():
            kept.append(position)
        else:
            failures = failures - (~holds & alive)
    return kept


def passes(case: Case, cloud: Cloud, condition: Fact | Formula) -> Array:
    return margin(case, cloud, condition) > CERTAIN


def hardened(
    case: Case, conditions: Sequence[Fact | Formula], cloud: Cloud, sampler: Sampler, rounds: int
) -> tuple[Case | None, Cloud]:
    """Return the case with only a core of the conditions, and the sample with some harder points added.

    A thin hypothesis excludes every random point by chance. So each core is put to a climb, and
    the points that get past it join the sample. There is no core if some get past everything.
    """
    for _ in range(rounds):
        passing = [passes(case, cloud, condition) for condition in conditions]
        if np.logical_and.reduce(passing).any():
            break
        focused = case.keeping([conditions[k] for k in cover(passing, np.ones_like(passing[0]))])
        start = Cloud(case.chart, cloud.points[:, -300:])
        climbed = sampler.climb(focused, start, _STEPS)
        through = worst(margins(focused, climbed), climbed.points) > CERTAIN
        if not through.any():
            return focused, cloud
        spread = sampler.scatter(focused, climbed.points[:, through], 150)
        cloud = Cloud(case.chart, np.hstack([cloud.points, spread]))
    return None, cloud
