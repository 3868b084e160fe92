"""Whether simulation would have met a failure of a claim on whole solutions, had there been one.

In a bounded part of the plane a solution ends at a steady state, on a cycle or on a loop of saddles
(Poincaré-Bendixson), and a cycle surrounds a steady state. So if all of those are known and only one is
interior, the solution that leaves it, forwards or backwards in time, meets a cycle if there is one.
"""

from collections.abc import Sequence

from symstab.algebra.formula import FALSE, TRUE
from symstab.algebra.point import Point
from symstab.checking.reading import Reading
from symstab.checking.whole_solutions.at_point import PointOracle
from symstab.checking.whole_solutions.simulated import Simulations
from symstab.checking.whole_solutions.statement import SolutionStatement
from symstab.dynamics.argument import missing_in
from symstab.dynamics.boundedness.comparison import bounds
from symstab.errors import OutOfReach
from symstab.kernel.assertion import LIMITING
from symstab.kernel.flows.invariance import state_space
from symstab.kernel.hypotheses import Rejected, require
from symstab.numeric.spectrum import eigenvalues_at
from symstab.numeric.validated import validated_states
from symstab.system.enumeration import faces
from symstab.system.face import Face

_ABOUT_BASINS = ("globally_stable", "attracts")
_NEUTRAL = 1e-7  # a real part this small, beside the largest eigenvalue, is too slow to simulate


def beyond_simulation(reading: Reading, oracles: Sequence[PointOracle]) -> str | None:
    """Say why simulation could miss a failure. None means that every condition for its reach holds."""
    if reading.parameters or reading.bare:
        return "A few sets of values cannot stand for all: a cycle or another attractor can lie between them."
    for oracle in oracles:
        if not oracle.instance.is_exhausted_by_variants:
            return "The steady states that it speaks of were not all found."
        for statement, ruling in oracle.rulings.items():
            if not ruling and (reason := _of_statement(oracle.here(statement), oracle.simulations)):
                return reason
    return None


def _of_statement(stated: SolutionStatement, simulations: Simulations) -> str | None:
    if stated.kind not in LIMITING:
        where = "far away, or very slowly" if stated.kind == "bounded" else "on a face, or very near one"
        return f"It could fail {where}, where simulation does not look."
    if simulations.has_met_cycle(stated):
        return "The cycle could not be enclosed, and a slow spiral looks the same."
    if len(stated.field.states) > 2:
        return "With three or more states a cycle can be a saddle, which no simulated solution approaches."
    try:
        steady, phase = _hyperbolic_states(stated), stated.phase(TRUE)
        require(stated.field.region == TRUE, "what solutions do at the edge of the model's region")
        state_space(phase).require_flow()
        require(bounds(phase).absorbing, "that one bounded region absorbs all solutions")
    except Rejected as failure:
        return f"Simulation could miss a failure. Not shown: {missing_in(failure)}."
    ends = [face for face, is_sink in steady if is_sink or not face.zeroed]
    if stated.kind in _ABOUT_BASINS and len(ends) > 1:
        return "Another steady state can hold solutions, and a few of them do not show where its basin ends."
    interior = sum(not face.zeroed for face, _ in steady)
    if interior > 1:
        return "A cycle could surround several steady states, and need not be met from any of them."
    if interior and not simulations.is_left_without_cycle(stated):
        return "The solution that leaves the interior steady state could not be followed to its end."
    return None


def _hyperbolic_states(stated: SolutionStatement) -> list[tuple[Face, bool]]:
    """Return the face of every steady state, and whether it is a sink."""
    steady = []
    try:
        for face in faces(stated.field):
            require(face.jacobian or face.steady == FALSE, "a Jacobian at each steady state")
            found = validated_states(face, {})
            require(found.complete and not found.samples, "a complete list of the steady states")
            for point in found.points:
                values = eigenvalues_at(face, Point(point))
                slowest = min((abs(value.real) for value in values), default=0)
                require(
                    slowest > _NEUTRAL * max(map(abs, values), default=0),
                    "that each steady state is hyperbolic",
                )
                steady.append((face, all(value.real < 0 for value in values)))
    except (OutOfReach, ZeroDivisionError):
        raise Rejected("a complete list of the steady states, with their eigenvalues") from None
    return steady
