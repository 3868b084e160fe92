"""The Bendixson-Dulac criterion: if div(H·f) has one sign on a convex planar region, no cycle lies in it.

H and f must be C¹ there, and the divergence must not vanish on any open set.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product as choices

from symstab.algebra.atoms import fraction, tidy
from symstab.algebra.formula import (
    nonzero,
    smooth,
)
from symstab.algebra.term import (
    NIL,
    ONE,
    Term,
    derivative,
    function,
    product,
    pruned,
    replacer,
    substitute,
    variable,
)
from symstab.dynamics.argument import BENDIXSON, Argument, step
from symstab.dynamics.calculus import factors
from symstab.dynamics.phase_region import PhaseRegion, relation, tuple_of
from symstab.kernel.flows.planar import Dulac, NoCentre, NoCycle, divergence, plane_of, surrounded
from symstab.kernel.flows.region import Coordinates
from symstab.kernel.hypotheses import Rejected
from symstab.prose import Prose, say


def no_cycles(
    phase: PhaseRegion, pair: Sequence[str], centres: Sequence[Coordinates] = ()
) -> tuple[NoCycle, Argument]:
    """Show that two states, whose rates depend on no other, have no cycle on which both are positive.

    `centres` are steady states at which to flatten the divergence.
    """
    plane, names = plane_of(phase, pair), tuple_of(map(variable, pair))
    if _is_shown(NoCentre(), plane.quickly, pair):
        text = "A cycle in {} would surround a steady state with both states positive, and there is none."
        return NoCentre(), step(say(text, names), "index theory")
    rates = [plane.reduced(plane.rate(x)) for x in pair]
    for known, centre in [(plane, None), *((plane, centre) for centre in centres), surrounded(plane, pair)]:
        for multiplier, exponents in _multipliers(plane, pair, rates, centre):
            relative = tidy(divergence(plane, pair, multiplier, exponents) / multiplier)
            for side in (1, -1):
                peak = pruned(substitute(side * relative, centre)) if centre and relative.rational else NIL
                rule = Dulac(multiplier, exponents, side * multiplier, peak, known is not plane)
                if _is_shown(rule, plane, pair):
                    powers = product(
                        function("power", variable(x), k)
                        for x, k in zip(pair, exponents, strict=True)
                        if k is not NIL
                    )
                    inner = tuple_of(centre[x] for x in pair) if centre and known is not plane else None
                    preface = say(" A cycle would surround a steady state {}.", inner) if inner else ""
                    return rule, _conclusion(plane, multiplier * powers, relative, names, preface)
    raise Rejected("a Dulac multiplier for {}", names)


def by_multiplier(phase: PhaseRegion, pair: Sequence[str], multiplier: Term) -> tuple[NoCycle, Argument]:
    """Apply the criterion with a given function."""
    plane = plane_of(phase, pair)
    plane.require(smooth([multiplier], plane.states), "that {} is smooth in the interior", multiplier)
    whole, scale = (
        divergence(plane, pair, multiplier, (NIL, NIL)),
        multiplier if plane.shows(nonzero(multiplier)) else ONE,
    )
    for side in (1, -1):
        if _is_shown(rule := Dulac(multiplier, (NIL, NIL), side * scale, NIL, False), plane, pair):
            names = tuple_of(map(variable, pair))
            return rule, _conclusion(plane, multiplier, tidy(whole / multiplier), names, "")
    raise Rejected("that the divergence {} has one sign", tidy(whole))


def _is_shown(rule: NoCycle, plane: PhaseRegion, pair: Sequence[str]) -> bool:
    with suppress(Rejected):
        rule.show(plane, pair)
        return True
    return False


def _conclusion(
    plane: PhaseRegion, multiplier: Term, relative: Term, names: Prose, preface: Prose | str
) -> Argument:
    text = say(
        "With {}, the divergence of the field times {} is {} times {}, which has one sign and vanishes "
        "on no open set.{} The region is "
        "convex, so it holds no cycle in {} (Bendixson-Dulac).",
        relation(variable(plane.fresh("H")), "==", multiplier),
        variable(plane.fresh("H")),
        variable(plane.fresh("H")),
        relative,
        preface,
        names,
    )
    return step(text, "Bendixson-Dulac", BENDIXSON)


def _multipliers(
    plane: PhaseRegion, pair: Sequence[str], rates: list[Term], centre: Coordinates | None
) -> Iterator[tuple[Term, tuple[Term, Term]]]:
    """Yield D and (α, β) for H = D·x^α·y^β, where D is 1 or the product of the field's denominators."""
    below = [part for rate in rates for part in factors(fraction(rate)[1]) if plane.varies(part)]
    usual = [(-ONE, NIL) if x in plane.signed else (NIL,) for x in pair]
    for multiplier in dict.fromkeys([ONE, product(dict.fromkeys(below))]):
        if centre is None:
            yield from ((multiplier, exponents) for exponents in choices(usual[0], usual[1]))
            continue
        at = replacer(centre)
        own = [tidy(rate / variable(x)) for x, rate in zip(pair, rates, strict=True)]
        for fixed, solved in ((0, 1), (1, 0)):
            lever = tidy(at(derivative(own[solved], pair[fixed])))
            for exponent in usual[fixed] if lever is not NIL and pair[solved] in plane.signed else ():
                rest = tidy(
                    divergence(plane, pair, multiplier, (NIL, NIL)) / multiplier + exponent * own[fixed]
                )
                found = tidy(-at(derivative(rest, pair[fixed])) / lever)
                yield multiplier, (exponent, found) if solved else (found, exponent)
