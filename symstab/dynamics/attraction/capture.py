"""Prove that one solution of a field without parameters is caught near a sink, in ball arithmetic.

Taylor's method encloses the solution until it is inside an ellipsoid, on whose surface the field points
inwards. It then stays there, so it tends to no point outside.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from flint import arb, arb_mat, fmpq

from symstab.algebra.number_field import Real, ball
from symstab.algebra.point import Point
from symstab.algebra.term import Term
from symstab.dynamics.cycles.taylor import Taylor, series_arithmetic
from symstab.numeric.floats import compiled_matrix
from symstab.system.field import Field

_RADIUS = 1e-7  # of the enclosure, relative to each state
_STEP_ERROR = 1e-12
_MAX_STEPS = 400
_SIZES = (1e-1, 3e-2, 1e-2, 1e-3, 1e-4)  # of the ellipsoid, relative to the sink's coordinates


@dataclass(frozen=True)
class _Ellipsoid:
    """The states x with |shape·(x − centre)| ≤ 1."""

    centre: arb_mat
    shape: arb_mat

    def distance(self, state: Sequence[arb]) -> arb:
        """Enclose |shape·(x − centre)|²."""
        return _squared((self.shape * (_column(state) - self.centre)).entries())


def is_captured(
    field: Field, start: Mapping[str, fmpq], sink: Mapping[str, float], avoided: Mapping[str, Real]
) -> bool:
    """Say whether the solution from `start` is proved to stay near `sink`, and away from `avoided`."""
    if not Taylor(field).applies:
        return False
    with np.errstate(all="ignore"), series_arithmetic():
        trap = _trap(field, [sink[x] for x in field.states], [ball(avoided[x]) for x in field.states])
        return trap is not None and _enters(field, [arb(start[x]) for x in field.states], trap)


def _trap(field: Field, sink: list[float], avoided: list[arb]) -> _Ellipsoid | None:
    """Try level sets of a quadratic Lyapunov function of the linearisation, from large to small."""
    from scipy.linalg import solve_continuous_lyapunov

    sizes = np.array([abs(value) or max(map(abs, sink)) or 1.0 for value in sink])
    matrix = compiled_matrix(field.jacobian, field.states)(np.array(sink)) * sizes / sizes[:, None]
    if not np.isfinite(matrix).all() or np.linalg.eigvals(matrix).real.max() >= 0:
        return None
    weights, axes = np.linalg.eigh(solve_continuous_lyapunov(matrix.T, -np.eye(len(sink))))
    if not weights.min() > 0:
        return None
    # In these coordinates the symmetric part of the Jacobian is diagonal, which suits Gershgorin's discs.
    shape = np.sqrt(weights / weights.min())[:, None] * axes.T / sizes
    traps = (_Ellipsoid(_column(list(map(arb, sink))), arb_mat((shape / size).tolist())) for size in _SIZES)
    return next((trap for trap in traps if trap.distance(avoided) > 1 and _is_trapping(field, trap)), None)


def _is_trapping(field: Field, trap: _Ellipsoid) -> bool:
    """With z = shape·(x − centre), z·z′ ≤ |shape·f(centre)| + μ on |z| = 1, by the mean value theorem.

    Here μ bounds the eigenvalues of the symmetric part of shape·J·shape⁻¹ on a box around the ellipsoid.
    """
    inverse, centre, size = trap.shape.inv(nonstop=True), trap.centre.entries(), len(field.states)
    box = [
        arb(c, _squared(row).upper().sqrt().upper()) for c, row in zip(centre, inverse.tolist(), strict=True)
    ]
    rates = _enclosed(field, field.rates, centre)
    slopes = _enclosed(field, [entry for row in field.jacobian for entry in row], box)
    if rates is None or slopes is None or _enclosed(field, field.rates, box) is None:
        return False
    drift = _squared((trap.shape * _column(rates)).entries()).upper().sqrt()
    turned = trap.shape * arb_mat(size, size, slopes) * inverse
    rows = ((turned + turned.transpose()) / 2).tolist()
    return all(
        drift + row[i] + sum(entry.abs_upper() for j, entry in enumerate(row) if j != i) < 0
        for i, row in enumerate(rows)
    )


def _enters(field: Field, start: list[arb], trap: _Ellipsoid) -> bool:
    """Follow the solution, which is at `centre` + `error`, while its signed states are positive."""
    integrator, length = Taylor(field), 0.1
    signed = [x not in field.real for x in field.states]
    centre = [float(x) for x in start]
    error = [x - c for x, c in zip(start, centre, strict=True)]
    for _ in range(_MAX_STEPS):
        if trap.distance([e + c for e, c in zip(error, centre, strict=True)]) < 1:
            return True
        scale = [
            c if is_signed else max(map(abs, centre)) for c, is_signed in zip(centre, signed, strict=True)
        ]
        if not all(abs(e) < arb(_RADIUS) * s for e, s in zip(error, scale, strict=True)):
            return False
        step = integrator.step(centre, scale, _RADIUS, arb(length))
        if (
            step is None
            or not all(x.rad() < _STEP_ERROR * s for x, s in zip(step.end, scale, strict=True))
            or not all(x > 0 for x, is_signed in zip(step.tube, signed, strict=True) if is_signed)
        ):
            length /= 2
            continue
        centre, carried = [float(x) for x in step.end], (step.derivative * _column(error)).entries()
        error = [x - c + e for x, c, e in zip(step.end, centre, carried, strict=True)]
        length *= 1.2
    return False


def _enclosed(field: Field, terms: Sequence[Term], box: Sequence[arb]) -> list[arb] | None:
    """Return the values of the terms on a box; None unless each has one throughout."""
    point = Point(dict(zip(field.states, box, strict=True)))
    values = [ball(value) for term in terms if (value := point.value(term)) is not None]
    return values if len(values) == len(terms) else None


def _column(entries: Sequence[arb]) -> arb_mat:
    return arb_mat(len(entries), 1, list(entries))


def _squared(vector: Sequence[arb]) -> arb:
    return sum((entry * entry for entry in vector), arb(0))
