"""The real points of a triangular branch, and the parameter values at which they can change."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from flint import arb, ctx, fmpq, fmpq_poly

from symstab.algebra import signs
from symstab.algebra.number_field import (
    Algebraic,
    Exact,
    Real,
    accurate_ball,
    adjoin_roots,
    exact_sign,
    real_roots,
    univariate,
    value_at,
)
from symstab.algebra.polynomial import Poly, coefficients, degree, irreducible_factors, used
from symstab.algebra.systems.elimination import Branch
from symstab.algebra.systems.units import in_units, short_units
from symstab.errors import OutOfReach


def real_points(
    branch: Branch, domains: Sequence[int], known: Mapping[int, Exact]
) -> Iterator[dict[int, Exact]]:
    """Yield the real points with signs in `domains`. `known` gives the parameters and free unknowns."""
    if all(value_at(constraint, known) == 0 for constraint in branch.constraints):
        yield from _lift(branch, 0, domains, dict(known))


def _lift(
    branch: Branch, level: int, domains: Sequence[int], known: dict[int, Exact]
) -> Iterator[dict[int, Exact]]:
    if level == len(branch.chain):
        if all(value_at(poly, known) != 0 for poly in branch.nonzero):
            yield known
        return
    index, poly = branch.chain[level]
    parts = [value_at(part, known) for part in coefficients(poly, index)]
    if parts[-1] == 0:
        return
    for root, restated in adjoin_roots(parts, list(known.values())):
        if exact_sign(root) & domains[index]:
            yield from _lift(
                branch, level + 1, domains, {**dict(zip(known, restated, strict=True)), index: root}
            )


def project(poly: Poly, chain: Sequence[tuple[int, Poly]]) -> list[Poly]:
    """Return polynomials in the parameters whose zeros hold those of `poly` on the chain.

    If `poly` vanishes on the whole chain, its sign never changes and nothing is returned for it.
    """
    pending = irreducible_factors(poly)
    for level in reversed(range(len(chain))):
        index, pivot = chain[level]
        below: list[Poly] = []
        for factor in pending:
            image = factor.resultant(pivot, index) if degree(factor, index) > 0 else factor
            # Over a tower of roots, a zero norm may mean that only some conjugates vanish.
            if image.is_zero() and any(degree(p, i) > 1 for i, p in chain[level + 1 :]):
                raise OutOfReach("a condition vanishes on part of a tower of roots")
            below += [f for f in irreducible_factors(image) if f not in below]
        pending = below
    return pending


def critical_polynomials(branch: Branch, watched: Sequence[Poly]) -> list[Poly]:
    """Return polynomials in the one parameter, between whose zeros nothing changes on a branch.

    There its real points move continuously, none appears or merges, and each polynomial in
    `watched` keeps its sign along each of them. The branch must have no free unknown.
    """
    if branch.constraints:
        return list(branch.constraints)
    pivots = [pivot for _, pivot in branch.chain]
    units = short_units(pivots, pivots[0].context().nvars()) if pivots else []
    chain = [(index, in_units(pivot, units)) for index, pivot in branch.chain]
    found: list[Poly] = []
    for level, (index, pivot) in enumerate(chain):
        found += project(coefficients(pivot, index)[-1], chain[:level])
        if degree(pivot, index) > 1:
            discriminant = pivot.discriminant(index)
            if level and not _nonzero_norm(discriminant, chain[:level]):
                raise OutOfReach("a repeated root persists along a branch")
            found += project(discriminant, chain[:level])
    for poly in (*branch.nonzero, *watched):
        found += project(in_units(poly, units), chain)
    return [in_units(poly, [1 / unit for unit in units]) for poly in found]


def _nonzero_norm(poly: Poly, chain: Sequence[tuple[int, Poly]]) -> bool:
    for index, pivot in reversed(chain):
        poly = poly.resultant(pivot, index) if index in used(poly) else poly
    return not poly.is_zero()


def sorted_roots(polys: Sequence[Poly], index: int, low: fmpq | None, high: fmpq | None) -> list[Exact]:
    """Return the distinct real zeros in the open range, in increasing order. None is no bound."""
    factors: list[fmpq_poly] = []
    for poly in polys:
        factors += [f for f, _ in univariate(poly, index).factor()[1] if f not in factors]
    roots = [
        root
        for factor in factors
        if low is None or _may_vanish_above(factor, low)
        for root in real_roots(factor)
        if (low is None or exact_sign(root - low) == signs.POSITIVE)
        and (high is None or exact_sign(high - root) == signs.POSITIVE)
    ]
    bits = 60
    while True:
        ordered = sorted(
            ((accurate_ball(root, bits), root) for root in roots), key=lambda pair: pair[0].mid()
        )
        if all(left < right for (left, _), (right, _) in pairwise(ordered)):
            return [root for _, root in ordered]
        bits *= 2


def _may_vanish_above(poly: fmpq_poly, low: fmpq) -> bool:
    """Descartes' rule of signs spares the isolation of roots."""
    return len({value > 0 for value in poly(fmpq_poly([low, 1])).coeffs() if value}) == 2


def to_rational(exact_ball: arb) -> fmpq:
    mantissa, exponent = exact_ball.man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def rational_bounds(value: Real) -> tuple[fmpq, fmpq]:
    """Return two fractions of about 12 digits between which a number lies."""
    enclosure = accurate_ball(value, 60) if isinstance(value, Algebraic) else arb(value)
    with ctx.workprec(42):
        return to_rational(enclosure.lower()), to_rational(enclosure.upper())


def rational_between(low: Exact | None, high: Exact | None) -> fmpq:
    """Return a short decimal near the middle of the open range. None is no bound.

    >>> rational_between(fmpq(1, 3), fmpq(1, 2))
    2/5
    """

    def inner(end: Exact, side: str, bits: int) -> fmpq:
        if not isinstance(end, Algebraic):
            return end
        with ctx.workprec(2 * bits):
            return to_rational(getattr(accurate_ball(end, bits), side)())

    if low is None or high is None:
        if low is not None:
            return fmpq(inner(low, "upper", 60).floor() + 1)
        return fmpq(1) if high is None else fmpq(inner(high, "lower", 60).ceil() - 1)
    bits = 60
    while (left := inner(low, "upper", bits)) >= (right := inner(high, "lower", bits)):
        bits *= 2
    scale = fmpq(1)
    while True:
        candidate = fmpq(((left + right) / 2 * scale).round()) / scale
        if abs(candidate - (left + right) / 2) * 4 < right - left:
            return candidate
        scale *= 10
