"""The fewest and shortest conditions under which a family of steady states is feasible."""

from __future__ import annotations

from dataclasses import replace

from symstab.algebra import signs
from symstab.algebra.display.factors import factored
from symstab.algebra.formula import FALSE, all_of
from symstab.algebra.polynomial import Poly
from symstab.algebra.rational import Ratio
from symstab.algebra.systems.partial_solution import variables_in
from symstab.equilibria.existence.locus import Locus, linear_formulas
from symstab.equilibria.existence.region import Inequality, Region
from symstab.equilibria.existence.samples import Samples
from symstab.prove import Effort, Problem, prove

_NAMED_AT = 30  # a longer condition is given as "the coordinate is positive"


def feasible_region(locus: Locus) -> Region | None:
    """Return the region in which the family is feasible, or None if that is proved to be empty.

    Its conditions are necessary and sufficient. It may hold redundant ones, which help later proofs.
    """
    frame = locus.frame
    region = Region(Samples(locus), unplaced=frozenset([*frame.unknowns, *frame.sums]))
    steps = [*locus.fixed, *((index, None) for index in locus.unsolved), *locus.following]
    for index, formula in steps:
        conditions = _placing(region, index, formula)
        if any(condition.is_false for condition in conditions):
            return None
        region = replace(region.given(*conditions), unplaced=region.unplaced - {index})
    for poly in locus.nonzero:
        region = region.given(*_not_zero(region, poly))
    return None if _is_empty(region) else _with_products_split(region)


def _is_empty(region: Region) -> bool:
    if region.is_inhabited or not (region.conditions or region.locus.equations):
        return False
    face = region.locus.frame.face
    whole_face = Problem(
        all_of([face.field.assumed, face.steady]), FALSE, face.field.real, frozenset(face.unknowns)
    )
    return region.proves(FALSE, effort=Effort.NORMAL) or prove(whole_face) is not None


def _placing(region: Region, index: int, formula: Ratio | None) -> list[Inequality]:
    """Return what makes one state defined and of the right sign, given that the earlier ones are."""
    frame = region.locus.frame
    allowed = frame.domains[index]
    own = Inequality((frame.atoms.ring.context.gen(index),), allowed)
    if formula is None:
        return [] if allowed == signs.ANY else [own]
    found: list[Inequality] = []
    if allowed != signs.ANY:
        offers = linear_formulas(frame, (*region.locus.solution.relations, *region.locus.sources), index)
        usable = [offer for offer in offers if not variables_in(offer) & region.unplaced]
        settled = [c for offer in usable if not (c := region.reduced(offer, allowed, search=False)).factors]
        condition = settled[0] if settled else region.simplest(formula, allowed)
        found = [own] if condition.length > _NAMED_AT else _separated(condition)
    return found + _not_zero(region.given(*found), formula.denominator)


def _separated(condition: Inequality) -> list[Inequality]:
    """State apart that a squared factor is not zero."""
    squared = [f for k, f in enumerate(condition.factors) if f in condition.factors[:k]]
    rest = replace(condition, factors=tuple(f for f in condition.factors if f not in squared))
    return [rest, *(Inequality((factor,), signs.NONZERO) for factor in squared)]


def _not_zero(region: Region, poly: Poly) -> list[Inequality]:
    doubtful = [factor for factor, _ in factored(Ratio.of(poly))[1] if region.plain_sign(factor) & signs.ZERO]
    return [Inequality((factor,), signs.NONZERO) for factor in doubtful]


def _with_products_split(region: Region) -> Region:
    """Replace a condition on a product by the signs of its factors, where the region fixes them."""
    conditions: list[Inequality] = []
    for condition in region.conditions:
        allowed, open_ended = condition.allowed, []
        for factor in condition.factors:
            known = (
                region.factor_sign(factor)
                if len(condition.factors) > 1 or allowed == signs.NONZERO
                else signs.ANY
            )
            if known in (signs.POSITIVE, signs.NEGATIVE):
                conditions.append(Inequality((factor,), known))
                allowed = signs.times(allowed, known)
            else:
                open_ended.append(factor)
        conditions += [Inequality(tuple(open_ended), allowed)] if open_ended else []
    return replace(region, conditions=tuple(c for k, c in enumerate(conditions) if c not in conditions[:k]))


def needed_conditions(region: Region) -> list[Inequality]:
    """Return the region's conditions without those that are proved to follow from the rest.

    No state's sign is taken for granted in these proofs, unless a condition that stays says it.
    """
    frame = region.locus.frame
    unplaced = frozenset([*frame.unknowns, *frame.sums])
    kept = list(region.conditions)
    signs_of_roots = [(frame.atoms.ring.context.gen(index),) for index in region.locus.unsolved]
    for condition in sorted(region.conditions, key=lambda c: (c.allowed != signs.NONZERO, c.length)):
        others = tuple(other for other in kept if other is not condition)
        if condition.factors not in signs_of_roots and Region(region.samples, others, unplaced).implies(
            condition
        ):
            kept = list(others)
    return kept
