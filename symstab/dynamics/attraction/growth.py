"""How groups of states grow when rare, and functions whose derivatives average to zero on a compact set."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from symstab.algebra.atoms import tidy
from symstab.algebra.formula import negative, positive
from symstab.algebra.term import NIL, ONE, Term, derivative, substitute
from symstab.dynamics.calculus import cancelling
from symstab.dynamics.fluxes import fluxes
from symstab.dynamics.phase_region import PhaseRegion
from symstab.kernel.flows.narrowing import Correction, mean_sign, on_average
from symstab.kernel.flows.region import Coordinates
from symstab.kernel.hypotheses import Rejected
from symstab.prose import Prose, say


def brood(phase: PhaseRegion, state: str, among: Sequence[str]) -> list[str] | None:
    """Return a small set of states, with this one, that stay zero together: a species with its stages."""
    group = [state]
    while not phase.is_closed(group):
        face = phase.without(group)
        sources = [
            [x for x in among if x not in group and shape.monomial.get(x, 0) > 0]
            for member in group
            for shape in fluxes(face.reduced(phase.rate(member)), phase.states)
        ]
        if not all(sources):
            return None
        group.append(min(sources, key=len)[-1])
    return [x for x in phase.states if x in group]


def averaged(phase: PhaseRegion, rate: Term, target: Coordinates | None) -> Iterator[Correction]:
    """Yield weights for a function that is bounded on the set, whose derivative may be added to `rate`.

    The function is a combination of states, and of logarithms of positive ones, chosen to make the
    result flat at the target; without one, to cancel what is linear.
    """
    yield {}
    free = phase.free
    helpers = [phase.per_capita(x) if x in phase.positive else phase.rate(x) for x in free]
    slopes = [[_at(derivative(phase.reduced(term), x), target) for term in (rate, *helpers)] for x in free]
    order = sorted(range(len(free)), key=lambda k: free[k] not in phase.positive)
    rows = [slopes[k] for k in order if not any(map(phase.varies, slopes[k]))]
    lasting = [k for k in order if free[k] in phase.positive or not phase.is_closed([free[k]])]
    seen = {tidy(rate)}
    for chosen, used in [*(([k], [row]) for k in lasting for row in rows), (lasting, rows)]:
        columns = [0, *(k + 1 for k in chosen)]
        spare = [[ONE if j == k else NIL for j in columns] for k in reversed(columns[1:])]
        first, *weights = cancelling(
            [*([row[j] for j in columns] for row in used), *spare], len(columns), [0]
        )
        pairs = zip(weights, chosen, strict=True)
        correction = {free[k]: tidy(w / first) for w, k in pairs if w is not NIL}
        if (result := tidy(on_average(phase, rate, correction))) not in seen:
            seen.add(result)
            yield correction


def signed_mean(
    phase: PhaseRegion, rate: Term, side: int, corrections: Iterable[Correction | None]
) -> Iterator[Correction | None]:
    """Yield those ways that show the sign of a rate's time average. None is the way by linearity."""
    for correction in corrections:
        with suppress(Rejected):
            mean_sign(phase, rate, side, correction)
            yield correction


def by_linearity(phase: PhaseRegion, rate: Term, side: int, name: Term) -> Prose:
    return say(
        "There all growth rates are linear, so the time average of {} is a mean of its values at steady "
        "states, at each of which {}.",
        name,
        (positive if side > 0 else negative)(phase.reduced(rate)),
    )


def _at(term: Term, target: Coordinates | None) -> Term:
    return tidy(substitute(term, target or {}))
