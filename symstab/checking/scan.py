"""The steady states at hundreds of parameter values at once, in floats. They show where to look exactly."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from flint import fmpq

from symstab.algebra.formula import Formula, all_of, conjuncts, variables_of
from symstab.algebra.rational import Ring
from symstab.algebra.term import Term, derivative, nodes, pruned
from symstab.checking.reading import Reading
from symstab.prove.chart import Chart
from symstab.prove.sampling.floats import CERTAIN, Array, Cloud
from symstab.prove.sampling.rounding import rounded
from symstab.system.face import Face

_DRAWS = 8000  # of which the hypotheses may leave few
_SETS = 600  # so a region that holds 1% of the draws is missed once in 400 scans
_STARTS = 6  # of Newton's method, for each set of values
_LONE_STARTS = 80  # if there is only one set
_STEPS = 40
_SPREADS = (0.4, 0.8, 1.3)  # decades
_EXPONENTS = (0.5, 1, 2, 2, 3, 4, 6, 10, 16)  # at whole ones the steady states can be found exactly
_MAX_STATES = 6
_MAX_FACES = 8
_SAME = 1e-5
_NEUTRAL = 1e-9


@dataclass(frozen=True)
class SeenState:
    """A steady state as floats see it. It has no eigenvalues if it has no Jacobian."""

    face: Face
    point: Mapping[str, float]
    eigenvalues: tuple[complex, ...]

    @property
    def unstable_directions(self) -> int:
        return sum(value.real > _NEUTRAL * abs(value) for value in self.eigenvalues)

    @property
    def spin(self) -> float | None:
        """The greatest Re λ/|λ| of the eigenvalues that are not real. It is zero at a Hopf point."""
        return max((value.real / abs(value) for value in self.eigenvalues if value.imag), default=None)


@dataclass(frozen=True)
class Sighting:
    """The steady states that were found at some parameter values. There may be others."""

    floats: Mapping[str, float]
    states: tuple[SeenState, ...]

    @property
    def values(self) -> dict[str, fmpq]:
        return {name: rounded(value, 6) for name, value in self.floats.items()}

    @property
    def pattern(self) -> Hashable:
        """How many steady states each face has, and of which kinds."""
        return frozenset(
            Counter((s.face, s.unstable_directions, s.spin is None) for s in self.states).items()
        )


def scan(reading: Reading, faces: Sequence[Face], hypotheses: Formula) -> list[Sighting]:
    """Draw values that meet what the hypotheses say of the parameters alone. The plainest come first."""
    names = reading.parameters
    faces = [face for face in faces if _is_scannable(face, names)]
    if not names or not faces or len(faces) > _MAX_FACES:
        return []
    draws = _drawn(reading, faces, hypotheses)
    if not draws.size:
        return []
    found = [_steady_states(face, names, draws, _STARTS) for face in faces]
    return [
        Sighting(dict(zip(names, column.tolist(), strict=True)), tuple(s for each in found for s in each[k]))
        for k, column in enumerate(draws.T)
    ]


def seen_on(face: Face) -> list[SeenState]:
    """Return the steady states that floats find on a face of a field without parameters."""
    return _steady_states(face, [], np.zeros((0, 1)), _LONE_STARTS)[0] if _is_scannable(face, []) else []


def of_each_pattern(sightings: Sequence[Sighting]) -> Iterator[Sighting]:
    """Yield one sighting of each pattern, and then a second of each, and so on."""
    groups: dict[Hashable, list[Sighting]] = {}
    for sighting in sightings:
        groups.setdefault(sighting.pattern, []).append(sighting)
    for rank in range(len(sightings)):
        yield from (group[rank] for group in groups.values() if rank < len(group))


def _is_scannable(face: Face, names: Sequence[str]) -> bool:
    known = {*names, *face.unknowns}
    is_small = len(face.field.states) <= _MAX_STATES
    return is_small and face.rates is not None and all(rate.variables <= known for rate in face.rates)


def _drawn(reading: Reading, faces: Sequence[Face], hypotheses: Formula) -> Array:
    """Return a column of short numbers for each set of values: around 1, and around the model's own."""
    names, random = reading.parameters, np.random.default_rng(0)
    usual = {p: abs(float(v)) for m in reading.claim.models for p, v in m.checked(m.values, "values").items()}
    powers = [node for face in faces for node in nodes(face.field.rates) if node.op == "power"]
    decades = random.standard_normal((len(names), _DRAWS)) * np.resize(_SPREADS, _DRAWS)
    draws, over = 10**decades, reading.claim.over
    for name, row in zip(names, draws, strict=True):
        row[::2] *= usual.get(name) or 1
        if name in reading.real:
            row *= random.choice((-1, 1), _DRAWS)
        if any(name in power.args[1].variables for power in powers):
            row[:] = np.where(random.random(_DRAWS) < 0.8, random.choice(_EXPONENTS, _DRAWS), row)
        row[:] = _shortened(row, 2)
        low, high = over.certain() if over and over.parameter == name else (None, None)
        if low is not None and high is not None:
            row[:] = _shortened(np.where(random.random(_DRAWS) < 0.3, row, _between(low, high, random)), 4)
    plain = all_of(part for part in conjuncts(hypotheses) if variables_of(part) <= set(names))
    with np.errstate(all="ignore"):
        margins = Cloud(Chart(Ring(names), 0), draws).of_formula(plain, lambda _: False)
    kept = np.unique(draws[:, np.flatnonzero(margins > CERTAIN)[:_SETS]], axis=1)
    return kept[:, np.argsort(abs(np.log(abs(kept) + 1e-300)).sum(axis=0), kind="stable")]


def _between(low: float, high: float, random: np.random.Generator) -> Array:
    return float(low) + float(high - low) * random.random(_DRAWS)


def _shortened(values: Array, digits: int) -> Array:
    unit = 10 ** (np.floor(np.log10(abs(values) + 1e-300)) - digits + 1)
    return np.round(values / unit) * unit


def _steady_states(face: Face, names: Sequence[str], draws: Array, starts: int) -> list[list[SeenState]]:
    """Return the distinct steady states on a face for each column of parameter values."""
    chart, size = Chart(Ring([*face.unknowns, *names]), 0), len(face.unknowns)
    starts = starts if size else 1

    def evaluated(rows: Sequence[Sequence[Term]], points: Array) -> Array:
        cloud, count = Cloud(chart, points), points.shape[1]
        values = [[np.broadcast_to(cloud.term(pruned(term)).value, count) for term in row] for row in rows]
        return np.array(values, dtype=float).transpose(2, 0, 1)

    random, owners = np.random.default_rng(0), np.repeat(np.arange(draws.shape[1]), starts)
    guesses = 10 ** (random.standard_normal((size, len(owners))) * np.resize((0.5, 1, 2), len(owners)))
    for x, row in zip(face.unknowns, guesses, strict=True):
        row *= random.choice((-1, 1), len(row)) if x in face.field.real else 1
    points = np.vstack([guesses, draws[:, owners]])
    found: list[list[SeenState]] = [[] for _ in draws.T]
    with np.errstate(all="ignore"):
        is_steady = _newton(face, points, evaluated)
        cloud = Cloud(chart, points)
        for rate in face.rates or ():
            is_steady &= abs(cloud.term(pruned(rate)).margin) < 1e-7
        is_steady &= cloud.of_formula(face.within, lambda _: False) > -CERTAIN
        steady = _distinct(points[:size], np.flatnonzero(is_steady), owners)
        matrices = evaluated(face.jacobian, points[:, steady]) if face.jacobian and steady else None
    spectra: list[tuple[complex, ...]] = [()] * len(steady)
    if matrices is not None:
        finite = np.flatnonzero(np.isfinite(matrices).all(axis=(1, 2)))
        for k, values in zip(finite.tolist(), np.linalg.eigvals(matrices[finite]).tolist(), strict=True):
            spectra[k] = tuple(map(complex, values))
    origin = dict.fromkeys(face.field.states, 0.0)
    for k, spectrum in zip(steady, spectra, strict=True):
        point = origin | dict(zip(face.unknowns, points[:size, k].tolist(), strict=True))
        found[owners[k]].append(SeenState(face, point, spectrum))
    return found


def _distinct(points: Array, columns: Array, owners: Array) -> list[int]:
    """Keep one column for each point of each owner."""
    kept: dict[int, dict[int, list[float]]] = {}
    for column, point in zip(columns.tolist(), points[:, columns].T.tolist(), strict=True):
        known = kept.setdefault(owners[column], {})
        if not any(
            all(abs(a - b) <= _SAME * abs(a) + 1e-12 for a, b in zip(point, other, strict=True))
            for other in known.values()
        ):
            known[column] = point
    return [column for known in kept.values() for column in known]


def _newton(face: Face, points: Array, evaluated: Callable[[list[list[Term]], Array], Array]) -> Array:
    """Move the first rows of the points to steady states, and say which arrived.

    A positive state moves in its logarithm, by its rate per capita, so that a smaller face does not draw it.
    """
    size, arrived = len(face.unknowns), np.zeros(points.shape[1], dtype=bool)
    if not size:
        return ~arrived
    rates = dict(zip(face.field.states, face.rates or (), strict=True))
    rows = [[rates[x], *(derivative(rates[x], y) for y in face.unknowns)] for x in face.unknowns]
    is_positive = np.array([x not in face.field.real for x in face.unknowns])
    moving = np.arange(points.shape[1])
    for _ in range(_STEPS):
        both, here = evaluated(rows, points[:, moving]), points[:size, moving].T
        scale = np.where(is_positive, here, np.maximum(abs(here), 1))
        residual = both[:, :, :1]
        matrix = both[:, :, 1:] * scale[:, None, :] - residual * np.diag(is_positive)
        determinant = np.linalg.det(matrix)
        is_regular = np.isfinite(determinant) & (determinant != 0) & np.isfinite(residual).all(axis=(1, 2))
        step = np.linalg.solve(matrix[is_regular], residual[is_regular])[:, :, 0]
        moving, here, scale = moving[is_regular], here[is_regular], scale[is_regular]
        length = abs(step).max(axis=1)
        step /= np.maximum(length / 1.5, 1)[:, None]
        points[:size, moving] = np.where(is_positive, here * np.exp(-step), here - step * scale).T
        arrived[moving[length < 1e-9]] = True
        moving = moving[length >= 1e-9]
        if not moving.size:
            break
    return arrived
