"""Solutions stay in a closed set if the field is Lipschitz and nowhere points out of it.

Nagumo (1942); as Theorem 3.1 of Blanchini, Set invariance in control, Automatica 35 (1999).
"""

from collections.abc import Collection
from dataclasses import dataclass
from math import prod

from symstab.algebra import signs
from symstab.algebra.atoms import fraction, is_linear, tidy
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    Sign,
    all_of,
    atoms,
    conjuncts,
    defined,
    disjuncts,
    has_sign,
    nonnegative,
    nonpositive,
    nonzero,
    positive,
    smooth,
    zero,
)
from symstab.algebra.polynomial import coefficient_sign, factorisation
from symstab.algebra.rational import Ring
from symstab.algebra.term import NIL, Term, nodes, substitute, variable
from symstab.kernel.flows.region import Region
from symstab.kernel.hypotheses import require


@dataclass(frozen=True)
class Invariance:
    """No solution leaves the state space. The field is Lipschitz where the states in `poles` are positive.

    A state that is positive stays so, unless it is in `mortal`.
    """

    poles: tuple[str, ...]
    mortal: tuple[str, ...] = ()

    def require_flow(self, repelled: Collection[str] = ()) -> None:
        """Require unique solutions on which no state dies, wherever the states in `repelled` are positive."""
        stray = [x for x in self.poles if x not in repelled or x in self.mortal]
        require(not stray, "that the field is Lipschitz up to {}", *(zero(variable(x)) for x in stray[:1]))


def state_space(region: Region) -> Invariance:
    """Show that no solution leaves the state space. A model's own region must be a closed polyhedron.

    A rate that is Lipschitz, and not negative on its state's own face, is at least −L·x near it. Once
    a state is known to stay positive, another rate may have no value on its whole face, so that no solution
    starts there. A root or a power of a state is no obstacle: either it is Lipschitz, or it has no value
    below zero.
    """
    region, settled, poles, mortal = region.whole(), list[str](), list[str](), []
    if (zone := region.field.region) != TRUE:
        require(all(atom.allowed & signs.ZERO for atom in atoms(zone)), "that the region is closed")
        polyhedron(region, TRUE)
    roots = {node: x for node in nodes(region.field.rates) if (x := _root_of(region, node))}
    while pending := [x for x in region.states if x not in settled]:
        part = region.where_positive(poles)
        regular = [x for x in pending if is_lipschitz(part, region.rate(x), roots)]
        for x in (x for x in regular if x in region.signed):
            own, rate = {node: NIL for node in roots if roots[node] == x}, region.rate(x)
            part.pinning(x, NIL).require(
                nonnegative(rate), "that {} where {}", nonnegative(variable(f"{x}'")), zero(variable(x))
            )
            is_slow = own.keys().isdisjoint(nodes([rate])) or part.shows(
                has_sign(region.per_capita(x), signs.ANY)
            )
            mortal += [] if is_slow or part.shows(nonnegative(rate - substitute(rate, own))) else [x]
        helpful = [
            x
            for x in settled
            if x in region.signed
            and x not in (*poles, *mortal)
            and defined(region.without([x]).reduced(region.rate(y)) for y in pending) == FALSE
        ]
        require(
            regular or helpful, "that the rate of {} is Lipschitz on the state space", variable(pending[0])
        )
        settled, poles = (
            settled + (regular or ([] if helpful else pending)),
            poles + ([] if regular else helpful),
        )
    return Invariance(tuple(dict.fromkeys([*poles, *roots.values()])), tuple(mortal))


def _root_of(region: Region, node: Term) -> str | None:
    """Return x if the node is (c·x)^n with constants c > 0 and n > 0, for a state that has a sign."""
    inner = [x for x in region.states if node.op in ("sqrt", "power") and x in node.variables]
    if len(inner) != 1 or inner[0] not in region.signed:
        return None
    base, *order = node.args
    constants = [tidy(base / variable(inner[0])), *order]
    return inner[0] if region.holds(*map(positive, constants)) else None


def is_lipschitz(region: Region, rate: Term, roots: Collection[Term] = ()) -> bool:
    """Lipschitz on compact sets, as a function of the states and the `roots`.

    Either it is defined nearby, or it is like x·y/(x + y), with a bounded gradient.
    """
    if not rate.rational:
        steep = [node for node in nodes([rate]) if node.op in ("sqrt", "power") and node not in roots]
        return region.shows(
            all_of([defined([rate]), *(positive(n.args[0]) for n in steep if region.varies(n))])
        )
    if fraction(rate)[1] is NIL:
        return False
    ring, count = Ring([*region.states, *sorted(rate.variables)]), len(region.states)
    ratio, domains = (
        ring.ratio(rate),
        [signs.ANY if name in region.real else signs.POSITIVE for name in ring.names],
    )
    vanishing = [
        f for f, _ in factorisation(ratio.denominator)[1] if not region.shows(nonzero(ring.expanded(f)))
    ]
    if any(
        coefficient_sign(f, domains) & signs.ZERO or ring.expanded(f).variables & region.real
        for f in vanishing
    ):
        return False
    for gradient in map(ratio.derivative, range(count if vanishing else 0)):
        small = prod(
            (f**k for f, k in factorisation(gradient.denominator)[1] if f in vanishing),
            start=ring.constant(1),
        )
        for above in gradient.numerator.monoms():
            if not any(
                all(a >= b for a, b in zip(above[:count], below, strict=False)) for below in small.monoms()
            ):
                return False
    return True


def walls(zone: Formula) -> list[Term]:
    """Return terms that are all non-negative on the closure of a set given by inequalities."""
    parts = [f for f in conjuncts(zone) if isinstance(f, Sign) and f.allowed & signs.NONZERO != signs.NONZERO]
    is_walled = len(parts) == len(conjuncts(zone))
    require(is_walled, "that {} is a region with walls: it must be a list of inequalities", zone)
    sides = ((1, signs.NEGATIVE), (-1, signs.POSITIVE))
    return [side * part.term for part in parts for side, barred in sides if not part.allowed & barred]


def polyhedron(region: Region, zone: Formula) -> list[Term]:
    """Show that no solution leaves a polyhedron within the state space, and return its walls.

    The field must be Lipschitz on its closure, and point outwards on no wall. The tangent cone is given
    by the active walls, so these may be grazed. A strict wall is not reached either, as its derivative
    is Lipschitz along the others.
    """
    boundary = walls(all_of([zone, region.field.region]))
    region = region.orthant()
    closed = region.where(*map(nonnegative, boundary))
    every = [*filter(region.varies, boundary), *map(variable, region.signed)]
    is_flat = all(is_linear(wall, region.states) for wall in every) and region.shows(defined(boundary))
    require(is_flat, "that the region is a polyhedron")
    require(
        all(is_lipschitz(closed, rate) for rate in region.field.rates),
        "that the field is Lipschitz on the region",
    )
    for wall in every:
        inward = nonnegative(region.field.along(wall))
        closed.where(zero(wall)).require(
            inward, "that the field does not point outwards where {}", zero(wall)
        )
    return every


def curved_wall(region: Region, zone: Formula, wall: Term) -> int:
    """Return the number of the reason why a wall that may have no normal is not crossed."""
    space, change = region.whole(), region.field.along(wall)
    space.require(smooth([wall], region.states), "that {} is smooth on the state space", wall)
    is_closed = all(atom.allowed & signs.ZERO for atom in atoms(zone))
    reasons = (
        lambda: space.where(*map(nonnegative, walls(zone)), zero(wall)).shows(positive(change)),
        lambda: space.shows(defined([tidy(change / wall)])),
        lambda: space.shows(nonnegative(change)),
        lambda: is_closed and space.shows(nonnegative(change), nonpositive(wall)),
    )
    number = next((k for k, holds in enumerate(reasons, 1) if holds()), 0)
    require(number, "that the field points inwards where {}", zero(wall))
    return number


def trap(region: Region, zone: Formula) -> None:
    """Show that no solution leaves the part of the state space where `zone` holds."""
    for part in disjuncts(zone):
        if all(is_linear(wall, region.states) for wall in walls(part)):
            polyhedron(region, part)
            continue
        state_space(region).require_flow()
        for wall in filter(region.varies, walls(part)):
            curved_wall(region, part, wall)
