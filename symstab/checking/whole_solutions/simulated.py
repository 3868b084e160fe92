"""What simulated solutions suggest of a statement, and the orbits that they lead to a proof of."""

from __future__ import annotations

import math
import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice, pairwise

from flint import fmpq

from symstab.algebra.formula import FALSE, TRUE, Formula, all_of
from symstab.algebra.point import Point
from symstab.algebra.term import variable
from symstab.checking.scan import SeenState, seen_on
from symstab.checking.whole_solutions.statement import SolutionStatement
from symstab.checking.witnesses.description import rough
from symstab.dynamics.argument import Argument, step
from symstab.dynamics.attraction.capture import is_captured
from symstab.dynamics.cycles.validated import Cycle, proved_cycle
from symstab.kernel.assertion import LIMITING
from symstab.kernel.instance import Instance
from symstab.prose import Prose, joined, say
from symstab.prove.sampling.rounding import rounded
from symstab.simulation.ending import Ending, fate
from symstab.system.face import face_of
from symstab.system.field import Field

_MAX_STEPS = 5000
_SPREADS = (0.3, 1.5, 0.8, 2.0)  # decades
_DRAWS = 200
_VANISHED = 1e-12
_BISECTIONS = 10
_MAX_CAPTURES = 2  # solutions that are followed in ball arithmetic
_NUDGE = 0.02  # from a steady state, relative to its coordinates


@dataclass
class Simulations:
    """Solutions at the parameter values of an instance.

    `count` of them start at seeded positive points. Others start where a failure would show first: beside
    an interior steady state that repels them, and just within the edge of a zone.
    """

    instance: Instance
    count: int = 4
    notes: list[Prose] = field(default_factory=list)
    _endings: dict[tuple[Field, Formula], list[tuple[Mapping[str, fmpq], Ending]]] = field(
        default_factory=dict
    )
    _interior: dict[Field, list[SeenState]] = field(default_factory=dict)

    @property
    def runs(self) -> int:
        return sum(map(len, self._endings.values()))

    def _scattered(self, stated: SolutionStatement) -> Iterator[dict[str, fmpq]]:
        """Scatter starts around the equilibrium, if there is one."""
        draw, field = random.Random(0), stated.field
        sizes = {x: abs(value) for x, value in self._target(stated).items() if value}
        typical = max(sizes.values(), default=1.0)
        for number in range(_DRAWS):
            yield {
                x: rounded(sizes.get(x, typical) * 10 ** draw.gauss(0, _SPREADS[number % len(_SPREADS)]), 2)
                * (draw.choice((-1, 1)) if x in field.real else 1)
                for x in field.states
            }

    def _is_inside(self, stated: SolutionStatement, start: Mapping[str, fmpq]) -> bool:
        zone = all_of([stated.region if stated.kind != "ultimately" else TRUE, stated.field.region])
        return bool(Point({**self.instance.point.values, **start}).holds(zone))

    def _at_edge(self, stated: SolutionStatement) -> Iterator[dict[str, fmpq]]:
        """Bisect between starts within the zone and outside it, small with small and large with large."""
        starts = sorted(self._scattered(stated), key=lambda start: sum(map(abs, start.values())))
        pairs = [
            (one, other) if self._is_inside(stated, one) else (other, one)
            for one, other in pairwise(starts)
            if self._is_inside(stated, one) != self._is_inside(stated, other)
        ]
        wanted = 2 * self.count if len(stated.field.states) <= 2 else 2  # larger models are slow to simulate
        for inside, outside in pairs[:: len(pairs) // wanted + 1]:
            for _ in range(_BISECTIONS):
                middle = {x: rounded(float(inside[x] + outside[x]) / 2, 3) for x in inside}
                inside, outside = (middle, outside) if self._is_inside(stated, middle) else (inside, middle)
            yield inside

    def _interior_states(self, field: Field) -> list[SeenState]:
        if field not in self._interior:
            self._interior[field] = seen_on(face_of(field, set(field.states) - field.real))
        return self._interior[field]

    def _beside(self, field: Field, *, backwards: bool) -> Iterator[dict[str, fmpq]]:
        """Yield a start beside each interior steady state that solutions can wind away from."""
        for state in self._interior_states(field):
            directions = state.unstable_directions
            if directions == 0 if backwards else directions > 1:
                size = max(map(abs, state.point.values())) or 1.0
                yield {
                    x: rounded(value + _NUDGE / k * (abs(value) or size), 4)
                    for k, (x, value) in enumerate(state.point.items(), 1)
                }

    def _starts(self, stated: SolutionStatement, *, backwards: bool) -> Iterator[dict[str, fmpq]]:
        inside = partial(self._is_inside, stated)
        yield from islice(filter(inside, self._scattered(stated)), self.count)
        if stated.kind in LIMITING:
            yield from filter(inside, self._beside(stated.field, backwards=backwards))
        if stated.kind == "attracts" and not backwards:
            yield from self._at_edge(stated)

    def _target(self, stated: SolutionStatement) -> dict[str, float]:
        if stated.kind not in ("globally_stable", "attracts"):
            return {}
        return {x: self.instance.point.approximate(term) for x, term in stated.target.items()}

    def endings(
        self, stated: SolutionStatement, *, backwards: bool = False
    ) -> Iterator[tuple[Mapping[str, fmpq], Ending]]:
        field = _reversed(stated.field) if backwards else stated.field
        known = self._endings.setdefault((field, stated.region), [])
        for number, start in enumerate(self._starts(stated, backwards=backwards)):
            if number == len(known):
                known.append(
                    (start, fate(field, {x: float(v) for x, v in start.items()}, max_steps=_MAX_STEPS))
                )
            yield known[number]

    def has_met_cycle(self, stated: SolutionStatement) -> bool:
        """Say whether a solution settled on a cycle of the kind that the statement speaks of."""
        is_for = stated.kind == "oscillates"
        return any(
            ending.kind == "cycle" and ending.stable and self._agrees(stated, ending) is is_for
            for _, ending in self.endings(stated)
        )

    def is_left_without_cycle(self, stated: SolutionStatement) -> bool:
        """Say whether the solution from beside the one interior steady state clearly ends on no cycle."""
        states = self._interior_states(stated.field)
        if len(states) != 1 or len(stated.field.states) == 1 or states[0].unstable_directions == 1:
            return len(states) == 1  # no cycle surrounds a saddle alone
        backwards = not states[0].unstable_directions
        start = next(self._beside(stated.field, backwards=backwards))
        field = _reversed(stated.field) if backwards else stated.field
        ending = fate(field, {x: float(value) for x, value in start.items()}, max_steps=_MAX_STEPS)
        if ending.kind == "equilibrium":
            return any(value == 0 for x, value in ending.point.items() if x not in field.real)
        return ending.kind in ("leaves", "blow-up", "unbounded")

    def cycle_against(self, stated: SolutionStatement) -> Argument | None:
        """Prove a periodic orbit that shows `oscillates`, or refutes another statement."""
        if stated.kind in ("invariant", "traps", "bounded", "ultimately") or stated.field.region != TRUE:
            return None
        # In the plane a cycle that repels attracts in reversed time, and is the same closed curve.
        is_reversible = len(stated.field.states) == 2 and stated.kind != "persistent"
        for backwards in (False, True) if is_reversible else (False,):
            endings = (ending for _, ending in self.endings(stated, backwards=backwards))
            if ending := next((ending for ending in endings if ending.kind == "cycle"), None):
                cycle = proved_cycle(_reversed(stated.field) if backwards else stated.field, ending)
                if cycle and not (backwards and cycle.absent) and self._decides(stated, cycle):
                    return cycle.argument
        return None

    def stray_from_zone(self, stated: SolutionStatement) -> Argument | None:
        """Prove that a solution from the zone of `attracts` is caught by another sink."""
        if stated.kind != "attracts" or stated.field.region != TRUE or stated.field.doubt != FALSE:
            return None
        exact = {x: self.instance.point.value(term) for x, term in stated.target.items()}
        target = {x: value for x, value in exact.items() if value is not None}
        strays = [
            (start, ending)
            for start, ending in (self.endings(stated) if target.keys() == set(stated.field.states) else ())
            if ending.kind == "equilibrium" and ending.stable and self._agrees(stated, ending) is False
        ]
        strays.sort(key=lambda stray: sum(abs(math.log(abs(value) or 1)) for value in stray[0].values()))
        for start, ending in strays[:_MAX_CAPTURES]:
            if self._is_inside(stated, start) and is_captured(stated.field, start, ending.point, target):
                text = (
                    "The solution from {}, in the region, enters a neighbourhood of {} that it cannot leave. "
                    "This is proved by Taylor's method in interval arithmetic."
                )
                return step(say(text, _shown(start), _shown(ending.point)), "validated solution")
        return None

    def _decides(self, stated: SolutionStatement, cycle: Cycle) -> bool:
        if stated.kind == "no_cycles":
            return not cycle.absent
        if stated.kind == "persistent":
            return bool(cycle.absent) and cycle.is_reached
        if stated.kind == "attracts":
            return not cycle.absent and bool(
                Point({**self.instance.point.values, **cycle.start}).holds(stated.region)
            )
        return stated.kind == "oscillates" or cycle.is_reached

    def __call__(self, stated: SolutionStatement) -> bool | None:
        """Say what the solutions suggest. This is never a proof."""
        if stated.kind in ("traps", "ultimately"):
            return None
        decisive, opinions = stated.kind == "oscillates", []
        for start, ending in self.endings(stated):
            opinions.append(self._agrees(stated, ending))
            if opinions[-1] is decisive:
                self.notes.append(say("the solution from {} {}", _shown(start), _described(ending)))
                return decisive
        if 2 * opinions.count(None) >= len(opinions):
            return None
        seen = "settle on no cycle" if decisive else f"agree with `{stated.kind}`"
        self.notes.append(say("{} solutions {}", len(opinions) - opinions.count(None), seen))
        return not decisive

    def _agrees(self, stated: SolutionStatement, ending: Ending) -> bool | None:
        kind, signed = stated.kind, [x for x in stated.field.states if x not in stated.field.real]
        lowest = min((ending.ranges[x][0] if ending.ranges else ending.point[x] for x in signed), default=1.0)
        if kind in ("oscillates", "no_cycles"):
            found = ending.kind == "cycle" and (kind == "oscillates" or bool(lowest > 0))
            return None if ending.kind in ("neither", "undefined") else found == (kind == "oscillates")
        if ending.kind not in ("equilibrium", "cycle", "neither"):
            is_open = ending.kind == "undefined" or (kind == "persistent" and ending.kind != "leaves")
            return None if is_open else kind == "invariant" and ending.kind != "leaves"
        if kind == "persistent" and ending.kind == "cycle" and not ending.stable:
            return None  # closed orbits around a centre may come as near to the boundary as one likes
        if kind == "persistent":
            return lowest > (_VANISHED if ending.kind == "neither" else 0)
        if kind in ("invariant", "bounded"):
            return True
        target = self._target(stated)
        size = max(map(abs, target.values())) or 1.0
        if ending.kind == "neither":
            return None
        return ending.kind == "equilibrium" and all(
            abs(ending.point[x] - v) <= 1e-4 * size for x, v in target.items()
        )


def _reversed(field: Field) -> Field:
    return replace(field, rates=tuple(-rate for rate in field.rates))


def _shown(point: Mapping[str, object]) -> Prose:
    return joined((say("{} = {}", variable(x), rough(value, 4)) for x, value in point.items()), ", ")


def _described(ending: Ending) -> Prose:
    if ending.kind == "equilibrium":
        return say("tends to {}", _shown(ending.point))
    if ending.kind == "cycle":
        return say("settles on a cycle of period {}", rough(ending.period, 4))
    words = {"neither": "comes ever closer to the boundary", "leaves": "leaves the state space"}
    return say(words.get(ending.kind, "grows without bound"))
