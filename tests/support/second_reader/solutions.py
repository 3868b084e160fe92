"""Evidence on whole solutions, from walls, rival steady states and simulation. Most of it can only say no."""

from functools import lru_cache

import numpy
from scipy.integrate import solve_ivp

from .arithmetic import STEP, Abstain, Undefined, distance, evaluate, margin, moved, mp, sign
from .bifurcations import eigenvector
from .spectrum import LOCAL_STATEMENTS, spectrum_of
from .steady_states import all_feasible

NO_EVIDENCE = "no evidence on whole solutions"


def holds_of_model(flow, kind, conditions, hints):
    """`hints` are further states at which to look."""
    if kind in ("no_cycles", "oscillates"):
        if len(flow.states) == 1:
            return kind == "no_cycles"
        if _settles_on_cycle(flow):
            return kind == "oscillates"
        raise Abstain(NO_EVIDENCE)
    walls = flow.walls + tuple(map(margin, conditions)) if kind == "traps" else flow.walls
    if _crosses_a_wall(flow, walls, hints):
        return False
    if kind == "ultimately" and any(flow.side(state, [margin(conditions[0])]) < 0 for state in _limits(flow)):
        return False
    signed = [name for name in flow.states if name not in flow.model.real]
    if kind == "persistent" and any(flow.side(state, signed) == 0 for state in _limits(flow)):
        return False
    if kind == "bounded" and flow.samples and _escapes(flow):
        return False
    raise Abstain(NO_EVIDENCE)


def is_globally_stable(flow, state, hints):
    if _crosses_a_wall(flow, flow.walls, hints) or any(sign(distance(state, x)) for x in _limits(flow)):
        return False
    if flow.samples and not is_asymptotically_stable(flow, state):
        return False
    raise Abstain(NO_EVIDENCE)


def attracts(flow, state, conditions):
    walls = flow.walls + tuple(map(margin, conditions))
    if any(sign(distance(state, other)) and flow.side(other, walls) > 0 for other in all_feasible(flow)):
        return False
    rivals = [
        other for other in _limits(flow) if distance(state, other) > 1e-2 and _is(flow, other, "stable")
    ]
    starts = [start for start in flow.samples if flow.side(start, walls) > 0]
    for start in starts[:1] + starts[-1:] if rivals else ():
        if any(distance(_simulate(flow, start).y[:, -1], rival) < 1e-6 for rival in rivals):
            return False
    raise Abstain(NO_EVIDENCE)


def is_asymptotically_stable(flow, state):
    rows = flow.jacobian(state)
    if rows is None or not flow.samples:
        raise Abstain("Lyapunov stability with no Jacobian or no interior")
    spectrum = spectrum_of(rows)
    if flow.side(state) == 0 and _crosses_a_wall(flow, flow.walls, [state]):
        raise Abstain("Lyapunov stability on a wall that solutions cross")
    if spectrum.right or not spectrum.on_axis:
        return not spectrum.right
    if spectrum.on_axis > 1:
        raise Abstain("Lyapunov stability with several eigenvalues on the axis")
    returns = [_returns(flow, state, rows, mp.mpf(side) / 10**12) for side in (1, -1)]
    if returns == [None, None]:
        raise Abstain("the centre manifold lies outside the state space")
    return False not in returns


def _returns(flow, state, rows, offset):
    """Whether the drift along the null vector leads back, by the reduction of Lyapunov and Schmidt.

    The drift is taken at this offset, where nothing else moves. None if that is outside the state space.
    """
    matrix = mp.matrix(rows)
    v, w = eigenvector(matrix, 0), eigenvector(matrix.T, 0)
    w /= mp.fdot(w, v)
    inverse = (matrix + v * w.T) ** -1
    there = moved(state, list(v), offset)
    if flow.side(there) < 0:
        return None
    for _ in range(9):
        rates = mp.matrix(flow.rates(there))
        drift = mp.fdot(w, rates)
        there = moved(there, list(inverse * (rates - drift * v)), -1)
    if flow.side(there) < 0:
        raise Abstain("the centre manifold touches a wall")
    return sign(drift) * sign(offset) < 0


def _is(flow, state, kind):
    rows = flow.jacobian(state)
    return rows is not None and LOCAL_STATEMENTS[kind](spectrum_of(rows))


def _limits(flow):
    """Steady states to which some solution from the interior tends."""
    states = all_feasible(flow) if flow.samples else []
    return [state for state in states if flow.side(state) > 0 or _is(flow, state, "stable")]


def _crosses_a_wall(flow, walls, hints):
    """Whether the field points outwards at a point of one flat wall that is strictly inside the others."""
    size = len(flow.states)
    nudged = [moved(hint, [side] * size, mp.mpf(10) ** -9) for hint in hints for side in (1, -1)]
    for wall in walls:
        others = [each for each in walls if each != wall]

        def height(state, wall=wall):
            return evaluate(wall, flow.names(state))

        for start in nudged + flow.samples:
            for axis in numpy.eye(size, dtype=int).tolist():
                slope = height(moved(start, axis, 1)) - height(start)
                if not sign(slope):
                    continue
                state = moved(start, axis, -height(start) / slope)
                if sign(height(state)) or flow.side(state, others) <= 0:
                    continue
                try:
                    if sign(height(moved(state, flow.rates(state), STEP)) / STEP) < 0:
                        return True
                except Undefined:
                    continue
    return False


def _simulate(flow, start, until=300):
    names = {name: float(value) for name, value in flow.values.items()}
    names |= {"number": float, "Min": min, "Max": max, "Abs": abs} | dict.fromkeys(
        flow.model.held_at_zero, 0.0
    )
    formulas, evaluations = dict(flow.model.rates), iter(range(20_000))

    def rates(_, state):
        if next(evaluations, None) is None:
            raise Abstain("a simulation is too long")
        names.update(zip(flow.states, map(float, state), strict=True))
        for name, formula in flow.model.define:
            names[name] = evaluate(formula, names)
        return [evaluate(formulas[name], names) for name in flow.states]

    def peak(time, state):
        return rates(time, state)[0]

    def far(_, state):
        return max(map(abs, state)) - 1e9

    peak.direction, far.terminal = -1, True
    try:
        events = [far, peak] if until > 300 else [far]
        return solve_ivp(
            rates, (0, until), list(map(float, start)), "DOP853", events=events, rtol=1e-8, atol=1e-12
        )
    except (ZeroDivisionError, OverflowError):
        raise Abstain("a simulation meets a pole") from None


def _escapes(flow):
    """Whether a solution grows to a billion, where no parameter is extreme enough to explain that."""
    if any(value and not 1e-2 < abs(value) < 1e2 for value in flow.values.values()):
        return False
    return _simulate(flow, flow.samples[-1], until=40).t_events[0].size > 0


@lru_cache(maxsize=1_000)
def _settles_on_cycle(flow):
    """Whether the solution from beside a clearly unstable interior focus comes to repeat itself."""
    for state in all_feasible(flow):
        rows = flow.jacobian(state)
        if flow.side(state) <= 0 or rows is None:
            continue
        if not any(root.real > 0.02 and root.imag for root in numpy.linalg.eigvals(numpy.array(rows, float))):
            continue
        orbit = _simulate(flow, [float(each) * 1.01 + 0.01 for each in state], until=301)
        times, peaks = orbit.t_events[1], orbit.y_events[1]
        if len(times) < 5 or distance(peaks[-1], peaks[-2]) > 1e-6:
            continue
        lap = orbit.y[:, orbit.t > times[-2]]
        is_steady_beat = abs(times[-1] - 2 * times[-2] + times[-3]) < 1e-4
        is_inside = all(flow.side(tuple(map(mp.mpf, each))) > 0 for each in orbit.y.T[::-1][:200].tolist())
        if is_steady_beat and lap.size and numpy.ptp(lap[0]) > 1e-2 and is_inside and not flow.model.region:
            return True
    return False
