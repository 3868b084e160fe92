"""The steady states at an irrational value of one parameter, in balls: far cheaper than a number field."""

from collections.abc import Iterator, Mapping, Sequence

from flint import acb, acb_mat, acb_poly, arb, ctx

from symstab.algebra import signs
from symstab.algebra.number_field import Algebraic, accurate_ball, ball_sign, value_at
from symstab.algebra.polynomial import Poly, coefficients, used
from symstab.algebra.systems.elimination import Branch
from symstab.kernel.hypotheses import require
from symstab.kernel.steady.solving import Curve, SteadyStates, members

_BITS = 700


def enclosed_states(curve: Curve, value: Algebraic) -> SteadyStates:
    """Return the steady states at a value where the curve is regular.

    Each lies in one of the boxes, and each box holds exactly one point of its branch.
    """
    face, points = curve.face, []
    if (index := face.field.ring.index.get(curve.parameter)) is None:
        return curve.at(value)
    with ctx.workprec(_BITS):
        for branch in curve.branches:
            alone = [poly for poly in branch.nonzero if used(poly) == [index]]
            if any(value_at(poly, {index: value}) != 0 for poly in branch.constraints):
                continue
            if any(value_at(poly, {index: value}) == 0 for poly in alone):
                continue
            require(not branch.free, "that the steady states there are isolated")
            for box, is_single in _lift(branch, 0, face.domains, {index: accurate_ball(value, _BITS)}, True):
                is_regular = not any(_value(poly, box).contains(0) for poly in branch.nonzero)
                require(is_single and is_regular, "that a ball holds just one steady state")
                points.append(box | {index: value})
        return SteadyStates(members(face, points, {}))


def _lift(
    branch: Branch, level: int, domains: Sequence[int], known: dict[int, arb], certain: bool
) -> Iterator[tuple[dict[int, arb], bool]]:
    """Yield boxes that hold every feasible point, each with whether it surely holds exactly one."""
    if level == len(branch.chain):
        yield known, certain
        return
    index, poly = branch.chain[level]
    for root, simple in _real_roots([_value(part, known) for part in coefficients(poly, index)]):
        sign = ball_sign(root)
        if sign & domains[index]:
            inside = signs.within(sign, domains[index])
            yield from _lift(branch, level + 1, domains, known | {index: root}, certain and simple and inside)


def _value(poly: Poly, known: Mapping[int, arb]) -> arb:
    total = arb(0)
    for monomial, summand in poly.terms():
        for index, exponent in enumerate(map(int, monomial)):
            for _ in range(exponent):  # Arb's power of a ball that holds zero is not a number
                summand = known[index] * summand
        total += summand
    return total


def _real_roots(parts: list[arb]) -> Iterator[tuple[arb, bool]]:
    """Yield balls that hold every real root, each with whether it surely holds one simple real root.

    All roots lie in the discs about approximations z of radius n·|p(z)/Π(z − z')| for monic p, and a
    disc apart from the others holds exactly one (Smith's bound). If its centre is real, so is that root.
    """
    require(not parts[-1].contains(0), "that a leading coefficient is not zero")
    monic, size = [part / parts[-1] for part in parts], len(parts) - 1
    companion = [
        [-c.mid() for c in reversed(monic[:-1])],
        *([int(i == j) for j in range(size)] for i in range(size - 1)),
    ]
    guesses = [root.mid() for root in acb_mat(companion).eig(algorithm="approx")]
    nudge = arb(2) ** (-_BITS // 2)
    centres = [
        acb((z.real + k * nudge**2).mid(), 0 if abs(z.imag) < nudge * abs(z.real) else z.imag)
        for k, z in enumerate(guesses)
    ]
    radii = []
    for k, centre in enumerate(centres):
        correction = acb_poly(monic)(centre)
        for other in centres[:k] + centres[k + 1 :]:
            correction /= centre - other
        radii.append((size * abs(correction)).upper())
    for k, (centre, radius) in enumerate(zip(centres, radii, strict=True)):
        if not abs(centre.imag) > radius:
            apart = all(abs(centre - centres[j]) > radius + radii[j] for j in range(size) if j != k)
            yield centre.real + arb(0, radius), apart and centre.imag.is_zero()
