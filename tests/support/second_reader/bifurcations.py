"""Bifurcations, by solving for the nearby steady states a little to each side of the value."""

import itertools
import math
from fractions import Fraction

from .arithmetic import Abstain, distance, moved, mp, nearest_fraction, sign
from .spectrum import characteristic, spectrum_of
from .steady_states import faces, on_face

DIGITS = 18
OFFSET = Fraction(1, 10**DIGITS)
NEARBY = 1e-3  # holds the branches that part like the fifth root of the offset, or more slowly


def has_bifurcation(flow, state, kind, parameter, direction):
    spectrum = _spectrum(flow, state)
    if not (spectrum.imaginary if kind == "hopf" else spectrum.zero):
        return False
    if spectrum.on_axis > (2 if kind == "hopf" else 1):
        raise Abstain("a bifurcation with a further eigenvalue on the axis")
    centre = nearest_fraction(flow.values[parameter], 2 * DIGITS)
    flows = [flow.with_value(parameter, centre + offset) for offset in (-OFFSET, OFFSET)]
    sides = [(each, _nearby(each, state)) for each in flows]
    if kind == "hopf":
        return _is_hopf(flow, state, sides, direction)
    if _shape([states for _, states in sides]) != kind:
        return False
    if kind == "transcritical":
        return _is_transcritical(state, sides, direction)
    outside = sum(each.side(other) < 0 for each, states in sides for other in states)
    if kind == "pitchfork" and outside == 1:
        raise Abstain("a pitchfork with one branch outside the state space")
    return not outside


def _spectrum(flow, state):
    rows = flow.jacobian(state)
    if rows is None:
        raise Abstain("a bifurcation with no Jacobian")
    return spectrum_of(rows)


def _nearby(flow, state):
    present = {name for name, value in zip(flow.states, state, strict=True) if value} - set(flow.model.real)
    found = [on_face(flow, face) for face in faces(flow.model) if present <= set(face)]
    if not all(each.complete for each in found):
        raise Abstain("a bifurcation beside a continuum")
    return [other for each in found for other in each.states if distance(other, state) < NEARBY]


def _has_order(size, power):
    """Whether a size is about this power of the offset."""
    return size != 0 and abs(mp.log10(abs(size)) + power * DIGITS) < 2.5


def _shape(sides):
    """The bifurcation that the numbers of branches on the two sides show, if any."""
    shapes = {(0, 2): ("fold", 0.5), (2, 2): ("transcritical", 1), (1, 3): ("pitchfork", 0.5)}
    counts = tuple(sorted(map(len, sides)))
    if counts in ((0, 0), (1, 1)):
        return None
    kind, power = shapes.get(counts, (None, None))
    gaps = [distance(*pair) for states in sides for pair in itertools.combinations(states, 2)]
    if kind is None or not all(_has_order(gap, power) for gap in gaps):
        raise Abstain("a degenerate bifurcation")
    return kind


def _is_transcritical(state, sides, direction):
    (below, starts), (above, ends) = sides

    def bend(start, end):
        return distance(moved(start, end, 1), moved(state, state, 1))

    branches = [(start, min(ends, key=lambda end: bend(start, end))) for start in starts]
    if any(bend(*branch) > float(OFFSET) / 1e6 for branch in branches):
        raise Abstain("a branch has a corner")
    absent = [i for i, name in enumerate(below.states) if state[i] == 0 and name not in below.model.real]
    for own, other in itertools.permutations(branches):
        if any(end[i] for end in own for i in absent) or below.side(own[0]) < 0 or above.side(own[1]) < 0:
            continue
        by_instability = sorted(
            (_spectrum(flow, mine).right, flow.side(theirs) >= 0)
            for flow, mine, theirs in zip((below, above), own, other, strict=True)
        )
        backward, forward = (is_feasible for _, is_feasible in by_instability)
        if {"forward": forward, "backward": backward, None: forward or backward}[direction]:
            return True
    return False


def _is_hopf(flow, state, sides, direction):
    if any(len(states) != 1 for _, states in sides):
        raise Abstain("a Hopf point with no single branch")
    if any(each.side(states[0]) < 0 for each, states in sides):
        return False
    before, after = (_spectrum(each, states[0]) for each, states in sides)
    if before.on_axis != after.on_axis:
        raise Abstain("a pair stays on the axis on one side")
    if abs(before.right - after.right) != 2:
        return False
    if not direction:
        return True
    if flow.side(state) == 0:
        raise Abstain("the cycles about a point of a wall may lie outside")
    speeds = [_damping(each.jacobian(states[0])) for each, states in sides]
    if not _has_order(speeds[0], 1) or abs(speeds[0] / speeds[1] + 1) > 1e-6:
        raise Abstain("a pair crosses at no definite speed")
    coefficient = sign(_first_lyapunov_coefficient(flow, state))
    if coefficient == 0:
        raise Abstain("the first Lyapunov coefficient is zero")
    return (coefficient < 0) == (direction == "supercritical")


def _damping(rows):
    _, a, b, *c = characteristic(rows)
    return a * b - c[0] if c else a


def eigenvector(matrix, eigenvalue):
    """For a simple eigenvalue, by inverse iteration."""
    inverse = (matrix - (eigenvalue + mp.mpf(10) ** -70) * mp.eye(matrix.rows)) ** -1
    vector = inverse * (inverse * mp.matrix([mp.sqrt(prime) for prime in (2, 3, 5)[: matrix.rows]]))
    return vector / mp.norm(vector)


def _first_lyapunov_coefficient(flow, state):
    """Up to a positive factor; see Kuznetsov's Elements of Applied Bifurcation Theory."""
    step = mp.mpf(10) ** -60

    def form(*vectors):
        total = mp.zeros(len(state), 1)
        for signs in itertools.product((1, -1), repeat=len(vectors)):
            there = state
            for each, vector in zip(signs, vectors, strict=True):
                there = moved(there, list(vector), each * step)
            total += math.prod(signs) * mp.matrix(flow.rates(there))
        return total / (2 * step) ** len(vectors)

    rows = flow.jacobian(state)
    matrix, root = mp.matrix(rows), mp.j * mp.sqrt(characteristic(rows)[2])
    q, p = eigenvector(matrix, root), eigenvector(matrix.T, root)
    conjugate = q.conjugate()
    try:
        total = form(q, q, conjugate) - 2 * form(q, matrix**-1 * form(q, conjugate))
        total += form(conjugate, (2 * root * mp.eye(len(state)) - matrix) ** -1 * form(q, q))
    except TypeError:
        raise Abstain("a corner cannot be evaluated at a complex state") from None
    return mp.re(mp.fdot(p, total) / mp.fdot(p, q))
