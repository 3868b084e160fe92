"""The conditions at which a family loses stability, and the kind of bifurcation there."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import sympy

from symstab.algebra import hurwitz, signs
from symstab.algebra.display.compact import length
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import FALSE, Formula, all_of, atoms, zero
from symstab.algebra.patterns import is_metzler
from symstab.algebra.polynomial import Poly, irreducible_factors
from symstab.algebra.rational import Ratio
from symstab.algebra.term import ONE, Term
from symstab.equilibria.classes import ConservedClass
from symstab.equilibria.existence.locus import Locus
from symstab.equilibria.existence.region import Region, relation
from symstab.equilibria.naming import name_on
from symstab.equilibria.results import Threshold
from symstab.equilibria.stability.blocks import Quantity, Spectrum
from symstab.equilibria.stability.manifold import direction
from symstab.equilibria.stability.partner import partner_of
from symstab.kernel.evidence import Problem
from symstab.model import Model
from symstab.prose import Prose, joined, say
from symstab.prove import prove
from symstab.system.enumeration import is_barren
from symstab.system.face import face_of

_SHORT = 80  # symbols
_HOPF = "{}, two eigenvalues are imaginary, with frequency {}: a Hopf point if they cross the axis."
_EXCHANGE = "{}, it meets {} in a {} bifurcation."
_ZERO = "{}, an eigenvalue is zero."
_DEGENERATE = "{}, an eigenvalue is zero, and the bifurcation is degenerate."


@dataclass(frozen=True)
class Surroundings:
    """A family's region, the other families on its face by label, and whether two of its roots can merge."""

    model: Model
    within: ConservedClass
    region: Region
    neighbours: dict[str, Locus]
    can_fold: bool


def thresholds(around: Surroundings, blocks: Sequence[Spectrum]) -> Iterator[Threshold]:
    present = set(around.region.locus.frame.face.unknowns)
    for block in blocks:
        if block.is_sign_stable:
            continue
        if _can_cross(block.coefficient(block.size)):
            absent = not any(block.entries.states[index] in present for index in block.indices)
            if absent and is_metzler(block.pattern):
                yield _invasion(around, block, blocks)
            elif not around.region.proves(FALSE, block.coefficient(block.size).vanishing()):
                yield from _meetings(around, block)
        if block.size > 1 and not is_metzler(block.pattern) and not _has_real_spectrum(block):
            yield from _hopf(around.region, block)


def _can_cross(quantity: Quantity) -> bool:
    return signs.within(signs.NONZERO, quantity.known)


def _has_real_spectrum(block: Spectrum) -> bool:
    values = hurwitz.submatrix(block.entries.values, block.indices)
    if block.size == 2 and not block.entries.region.sign(values[0][1] * values[1][0]) & signs.NEGATIVE:
        return True
    return all(values[i][j] == values[j][i] for i in range(block.size) for j in range(i))


def _conditions(crossing: Quantity, sides: Sequence[Quantity] = ()) -> tuple[Any, Any, Prose]:
    """Return that one quantity is zero, that the others are positive, and both in words."""
    condition = relation(zero(crossing.level if crossing.explicit else crossing.name))
    provided = relation(all_of(side.condition for side in sides))
    words = say("At {}", condition) if provided is sympy.true else say("At {} with {}", condition, provided)
    return condition, provided, words


def _is_never(region: Region, condition: Formula) -> bool:
    """Try without the equations of the steady state too, which only distract if they are not needed."""
    real = region.locus.frame.face.field.real
    is_short = sum(length(atom.term) for atom in atoms(condition)) <= _SHORT
    return region.proves(FALSE, condition) or (is_short and prove(Problem(condition, real=real)) is not None)


def _hopf(region: Region, block: Spectrum) -> Iterator[Threshold]:
    """Liu's criterion (1994): Δ_(n−1) = 0 while A_n and the earlier Δ_k are positive."""
    size, crossing = block.size, block.determinant(block.size - 1)
    if not _can_cross(crossing):
        return
    earlier = [block.determinant(k) for k in range(1, size - 1)]
    sides = [*earlier, block.coefficient(size)]
    condition, provided, at = _conditions(crossing, sides)
    if provided is sympy.false or (size <= 3 and _is_never(region, crossing.vanishing(sides))):
        return
    *_, above, below = ONE, ONE, *(minor.name for minor in earlier)
    frequency = sympy.sqrt(to_expr(block.symbols[2] if size == 3 else block.symbols[size] * above / below))
    yield Threshold("hopf", condition, say(_HOPF, at, frequency), provided, frequency=frequency)


def _invasion(around: Surroundings, block: Spectrum, blocks: Sequence[Spectrum]) -> Threshold:
    """Describe where absent states start to grow, which is when their Perron root passes zero."""
    entries, field = block.entries, around.within.conservation.field
    *sides, crossing = (block.coefficient(k + 1) for k in range(block.size))
    condition, provided, at = _conditions(crossing, sides)
    branch = partner_of(field, block, blocks)
    if branch is None or any(side.condition == FALSE for side in branch.provided):
        return Threshold("other", condition, say(_ZERO, at), provided)
    found = direction(block, around.within.conservation)
    is_double = any(_vanish_together(block, other) for other in blocks if other is not block)
    if is_double or found.kind == "degenerate" or is_barren(face_of(field, branch.support - field.real)):
        return Threshold("other", condition, say(_DEGENERATE, at), provided)
    condition, provided, at = _conditions(crossing, [*sides, *branch.provided])
    partner = name_on(around.model, branch.support)
    backward_if = None if found.backward_if is None else relation(found.backward_if)
    kind = "transcritical" if found.is_known else "generically transcritical"
    sentences = [say(_EXCHANGE, at, sympy.Symbol(partner), kind)]
    if found.kind:
        invaders = joined([sympy.Symbol(entries.states[index]) for index in block.indices], ", ")
        can = "can" if found.kind == "forward" else "cannot"
        side = say("{} is feasible on the side where {} {} invade", sympy.Symbol(partner), invaders, can)
        sentences.append(say("It is {}: {}.", found.kind, side))
    elif backward_if is not None:
        sentences.append(say("It is backward if {} there, and forward if the reverse holds.", backward_if))
    return Threshold(
        "transcritical", condition, joined(sentences), provided, partner, found.kind, backward_if
    )


def _factors(block: Spectrum) -> list[Poly]:
    """Return the factors of a block's determinant that may vanish, with the family's formulas put in."""
    locus = block.entries.region.locus
    level = locus.frame.atoms.ratio(block.coefficient(block.size).level).numerator
    return [
        f
        for f in irreducible_factors(_closed(locus, level))
        if block.entries.region.plain_sign(f) & signs.ZERO
    ]


def _vanish_together(block: Spectrum, other: Spectrum) -> bool:
    if (
        other.size > 2
        or other.is_sign_stable
        or other.coefficient(other.size).known in (signs.POSITIVE, signs.NEGATIVE)
    ):
        return False
    return other.coefficient(other.size).known == signs.ZERO or (
        block.size <= 2 and any(f in _factors(other) for f in _factors(block))
    )


def _meetings(around: Surroundings, block: Spectrum) -> Iterator[Threshold]:
    """Describe a zero eigenvalue among the states that are present: factor by factor, if branches meet."""
    region, locus = around.region, around.region.locus
    if around.neighbours and not locus.unsolved and not locus.frame.calls:
        each = [
            _at_factor(around, f)
            for f in _factors(block)
            if not region.proves(FALSE, zero(locus.frame.atoms.term(f)))
        ]
        if any(threshold.partner for threshold in each):
            yield from each
            return
    condition, _, at = _conditions(block.coefficient(block.size))
    if around.can_fold and not around.neighbours:
        yield Threshold("fold", condition, say("{}, two of these equilibria merge (generically a fold).", at))
    else:
        yield Threshold("other", condition, say(_ZERO, at))


def _at_factor(around: Surroundings, factor: Poly) -> Threshold:
    meets = relation(zero(around.region.term(factor)))
    for label, other in around.neighbours.items():
        if kind := _contact(around.region.locus, other, factor):
            return Threshold(
                kind, meets, say("At {}, it meets {} ({}).", meets, sympy.Symbol(label), kind), partner=label
            )
    return Threshold("other", meets, say(_ZERO, say("At {}", meets)))


def _closed(locus: Locus, poly: Poly) -> Poly:
    *_, value = locus.forms(Ratio.of(poly))
    return value.numerator


def _contact(locus: Locus, other: Locus, factor: Poly) -> Literal["transcritical", "pitchfork"] | None:
    """Return how another family passes through an explicit one where a factor vanishes, if it does."""

    def vanishes(poly: Poly) -> bool:
        return bool((_closed(locus, poly) % factor).is_zero())

    if (
        other.free
        or other.frame is not locus.frame
        or not all(map(vanishes, (*other.ties, *other.equations)))
    ):
        return None
    if any(vanishes(formula.denominator) for _, formula in other.formulas):
        return None
    slopes = [poly.derivative(index) for index, poly in other.roots.items() if not isinstance(poly, Term)]
    return "pitchfork" if any(map(vanishes, slopes)) else "transcritical"
