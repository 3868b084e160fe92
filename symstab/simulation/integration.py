"""Integrate a field with SciPy's methods and the exact Jacobian. A simulation only suggests."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice
from operator import le
from typing import Any, Literal, TypeAlias

import numpy as np

from symstab.algebra.term import NIL, Term, derivative, pruned, substitute
from symstab.errors import SpecError
from symstab.numeric.floats import Vector, compiled, compiled_matrix, on_lists
from symstab.system.field import Field

METHODS = ("LSODA", "Radau", "BDF", "DOP853", "RK45")
_RELATIVE_TOLERANCE = 1e-10
# A state's logarithm is followed to any depth, but the others see it as at least e^-230 = 1e-100.
_LOG_BOUND = 230.0
_UNBOUNDED = 1e60
_STALLED_STEPS = 50

Stop: TypeAlias = Literal["end", "steps", "leaves", "blow-up", "unbounded", "undefined"]


@dataclass(frozen=True)
class Segment:
    """A piece of a solution in a flow's coordinates, at the integrator's own steps, from time 0.

    `between` interpolates it. If it stopped early, `culprit` is the state that is the reason.
    """

    times: Vector
    coordinates: Vector
    between: Any
    stop: Stop
    culprit: str | None = None


class Flow:
    """A field without parameters, in coordinates that suit the solution from `start`.

    States that start at zero and stay there are left out. A state whose rate vanishes with it is
    followed in logarithms, because a cycle can pass within 1e-25 of a face. One whose rate is
    infinitely steep there, as with a root, can reach the face in finite time, and is then read as zero.
    """

    def __init__(self, field: Field, start: Mapping[str, float], method: str = "LSODA") -> None:
        if method not in METHODS:
            raise SpecError(f"`{method}` is not an integration method. Choose one of {', '.join(METHODS)}.")
        self.field, self.method = field, method
        rates = _moving(dict(zip(field.states, field.rates, strict=True)), start)
        self.names = list(rates)
        self.rates = compiled(list(rates.values()), self.names)
        self.jacobian = compiled_matrix(
            [[derivative(f, x) for x in rates] for f in rates.values()], self.names
        )
        point = np.array([float(start[x]) for x in rates])
        vanishing = np.array([pruned(substitute(f, {x: 0})) is NIL for x, f in rates.items()], dtype=bool)
        self.signed = np.array([x in field.real for x in rates], dtype=bool)
        self.scale = np.where(point != 0, np.abs(point), np.abs(point).max(initial=0) or 1.0)
        self._steep = np.array(list(map(self._falls_steeply, range(len(point)))), dtype=bool) & ~self.signed
        self.logarithmic = vanishing & (point > 0) & ~self.signed & ~self._steep
        self._listed_rates = on_lists(list(rates.values()), self.names)
        self._places = np.flatnonzero(self.logarithmic).tolist(), np.flatnonzero(self._steep).tolist()
        self.start = np.where(self.logarithmic, np.log(np.where(self.logarithmic, point, 1)), point)

    def _falls_steeply(self, index: int) -> bool:
        """Say whether a state's own slope tends to −∞ at its face, where its rate still has a value."""
        face, near, nearer = (self.scale.copy() for _ in range(3))
        face[index], near[index], nearer[index] = 0, 1e-40 * near[index], 1e-80 * nearer[index]
        first, second = (self.jacobian(point)[index, index] for point in (near, nearer))
        return bool(np.isfinite(self.rates(face)).all() and second < 2 * first < 0)

    def states(self, coordinates: Vector) -> Vector:
        """Return the moving states, at one point or at each row."""
        bounded = np.minimum(np.maximum(coordinates, -_LOG_BOUND), _LOG_BOUND)
        plain = np.where(self._steep, np.maximum(coordinates, 0), coordinates)
        return np.where(self.logarithmic, np.exp(bounded), plain)

    def named(self, states: Vector) -> dict[str, Any]:
        """Return every state by name, at one point or as a column of values."""
        moving = dict(zip(self.names, states.T, strict=True))
        return {x: moving.get(x, np.zeros(states.shape[:-1])) + 0.0 for x in self.field.states}

    def _velocity(self, _: float, coordinates: Vector) -> Vector:
        """For so few numbers, Python's own floats are far quicker than NumPy."""
        states, (logarithmic, steep) = coordinates.tolist(), self._places
        for i in logarithmic:
            states[i] = math.exp(
                states[i] if abs(states[i]) < _LOG_BOUND else np.sign(states[i]) * _LOG_BOUND
            )
        for i in steep:
            states[i] = max(states[i], 0.0)
        rates = self._listed_rates(states)
        for i in logarithmic:
            rates[i] /= states[i]
        return np.array(rates)

    def _slopes(self, time: float, coordinates: Vector) -> Vector:
        states = self.states(coordinates)
        stretch = np.where(self.logarithmic, states, 1)
        matrix = self.jacobian(states) * stretch / stretch[:, None]
        matrix -= np.diag(self._velocity(time, coordinates) * self.logarithmic)
        return np.nan_to_num(matrix, nan=0, posinf=0, neginf=0)

    @cached_property
    def _absolute_tolerances(self) -> Vector:
        """Follow a state that has only inflow at zero however small it gets: its rate has no cancellation."""
        draws = self.scale * 10 ** np.random.default_rng(0).uniform(-3, 3, (20, len(self.names)))
        fed = [
            all(self.rates(draw * mask)[i] >= 0 for draw in draws)
            and np.isfinite(self.jacobian(draws[0] * mask)).all()
            for i, mask in enumerate(1 - np.eye(len(self.names)))
        ]
        plain = self.scale * np.where(np.array(fed) & ~self.signed, 1e-40, 1e-13)
        return np.where(self.logarithmic, _RELATIVE_TOLERANCE, plain)

    def run(self, start: Vector, duration: float, max_steps: int) -> Segment:
        """Integrate from a point in the flow's coordinates, until the time is up or something stops it."""
        if not self.names:
            return Segment(np.array([0, duration]), np.zeros((2, 0)), _standing(start), "end")
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            if not np.isfinite(self._velocity(0, start)).all():
                return Segment(np.zeros(1), start[None], _standing(start), "undefined")
            segment = self._stepped(self.method, start, duration, max_steps)
            if segment.stop == "undefined" and self.method == "LSODA":
                # LSODA cannot take back a trial step outside the domain of the rates, and Radau can.
                return self._stepped("Radau", start, duration, min(max_steps, 20_000))
            return segment

    def _solver(self, method: str, time: float, start: Vector, duration: float) -> Any:
        from scipy import integrate

        options = {"rtol": _RELATIVE_TOLERANCE, "atol": self._absolute_tolerances}
        options |= {"jac": self._slopes} if method in METHODS[:3] else {}
        return getattr(integrate, method)(self._velocity, time, start, duration, **options)

    def _steps(self, method: str, start: Vector, duration: float) -> Iterator[Any]:
        """Yield the solver after each step."""
        solver, jacobians, pace = self._solver(method, 0, start, duration), 0, 0.0
        for step in count(1):
            solver.step()
            yield solver
            if method == "LSODA" and step % 200 == 0:
                # On a slow manifold LSODA can miss that the problem is stiff, and crawl at the stability
                # limit of its explicit steps. Radau then takes a turn.
                relieved = type(solver).__name__ != method
                crawling = solver.njev == jacobians and abs(solver.step_size - pace) < 0.05 * pace
                jacobians, pace = solver.njev, solver.step_size
                if relieved or (
                    crawling and np.linalg.eigvals(self._slopes(0, solver.y)).real.min() * pace < -0.4
                ):
                    solver = self._solver(method if relieved else "Radau", solver.t, solver.y, duration)

    def _stepped(self, method: str, start: Vector, duration: float, max_steps: int) -> Segment:
        from scipy.integrate import OdeSolution

        floor = np.where(self.logarithmic | self.signed, -np.inf, -1e-9 * self.scale)
        ceiling = np.where(self.logarithmic, np.log(_UNBOUNDED), _UNBOUNDED)
        lows, highs = (
            np.where(self.logarithmic, -1e300, np.maximum(floor, -ceiling)).tolist(),
            ceiling.tolist(),
        )
        times, points, pieces = [0.0], [start], []
        stop: Stop = "steps"
        stalled = 0
        for solver in islice(self._steps(method, start, duration), max(max_steps, 0)):
            stalled = stalled + 1 if solver.t - times[-1] <= 1e-14 * times[-1] else 0
            values = solver.y.tolist()
            is_usual = all(map(le, lows, values)) and all(map(le, values, highs))
            if (
                solver.status == "failed"
                or stalled > _STALLED_STEPS
                or not (is_usual or np.isfinite(solver.y).all())
            ):
                stop = "blow-up" if self._explodes(times[-1], points[-1]) else "undefined"
                break
            if solver.t > times[-1]:
                times.append(solver.t)
                points.append(solver.y.copy())
                pieces.append(solver.dense_output())
            if not is_usual and (solver.y < floor).any():
                return self._cut(times, points, pieces, int(np.argmax(solver.y < floor)))
            if not is_usual and (np.where(self.signed, np.abs(solver.y), solver.y) > ceiling).any():
                stop = "blow-up" if self._explodes(times[-1], points[-1]) else "unbounded"
                break
            if solver.status == "finished":
                stop = "end"
                break
        between = OdeSolution(times, pieces) if pieces else _standing(start)
        culprit = (
            self.names[int(self._growth(points[-1]).argmax())] if stop in ("blow-up", "unbounded") else None
        )
        return Segment(np.array(times), np.array(points), between, stop, culprit)

    def _growth(self, coordinates: Vector) -> Vector:
        return np.abs(self.states(coordinates)) / self.scale

    def _explodes(self, time: float, coordinates: Vector) -> bool:
        """Say whether the state that has grown most doubles in a minute share of the time gone by."""
        states, index = self.states(coordinates), self._growth(coordinates).argmax()
        rate = self.rates(states)[index] / states[index]
        return bool(self._growth(coordinates)[index] > 10 and rate * time > 1e6)

    def _cut(self, times: list[float], points: list[Vector], pieces: list[Any], index: int) -> Segment:
        """End a solution where the state of this index passes through zero."""
        from scipy.integrate import OdeSolution
        from scipy.optimize import brentq

        between = OdeSolution(times, pieces)
        last = max((k for k, point in enumerate(points) if point[index] >= 0), default=0)
        time = times[last]
        if between(time)[index] > 0 > between(times[last + 1])[index]:
            time = brentq(lambda t: between(t)[index], time, times[last + 1], xtol=1e-300)
        kept = last + (time > times[last])
        final = between(time)
        final[index] = 0
        coordinates = np.array([*points[:kept], final])
        return Segment(np.array([*times[:kept], time]), coordinates, between, "leaves", self.names[index])


def _standing(point: Vector) -> Any:
    return lambda times: np.multiply.outer(point, np.ones_like(times))


def _moving(rates: dict[str, Term], start: Mapping[str, float]) -> dict[str, Term]:
    """Return the rates on the smallest invariant face that holds the start."""
    held = {x: 0 for x in rates if start[x] == 0}
    while freed := [x for x in held if pruned(substitute(rates[x], held)) is not NIL]:
        held = {x: 0 for x in held if x not in freed}
    return {x: pruned(substitute(rate, held)) for x, rate in rates.items() if x not in held}
