"""What follows if a face holds several steady states, and what if a steady state is isolated."""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations, pairwise

from symstab.algebra import hurwitz, signs
from symstab.algebra.formula import (
    Formula,
    all_of,
    any_of,
    failing,
    negative,
    nonzero,
    placed,
    positive,
    strictly,
    zero,
)
from symstab.algebra.systems.elimination import Branch
from symstab.algebra.term import Term, total
from symstab.kernel.hypotheses import require
from symstab.kernel.steady.branches import Branches, value_of

_MAX_DESCARTES = 6

Root = Callable[[str], Term]


def _require_complete(branches: Branches) -> None:
    require(branches.complete, "that every regular steady state lies on one of the branches")


def several(branches: Branches, root: Root) -> Formula:
    """If the set has two regular members, this formula holds for some values of the roots.

    They lie on two branches, or on one with a free unknown, or part at two roots of one polynomial.
    `root` gives a new real variable for the named state.
    """
    _require_complete(branches)
    options = [
        all_of([_member(branches, b, root, dict(branches.face.origin), 0) for b in pair])
        for pair in combinations(branches.each, 2)
    ]
    for branch in branches.each:
        if branch.free:
            options.append(_member(branches, branch, root, dict(branches.face.origin), 0))
            continue
        known = dict(branches.face.origin)
        shared: list[Formula] = []
        for level, link in enumerate(branch.chain):
            name, parts = branches.name(link[0]), branches.parts(link, known)
            if len(parts) > 2:
                low, high = root(name), root(name)
                # The difference quotient vanishes too, and has a lower degree than the polynomial.
                quotient = total(
                    c * low**i * high ** (k - 1 - i) for k, c in enumerate(parts) for i in range(k)
                )
                both = [
                    _member(branches, branch, root, known | {name: value}, level + 1) for value in (low, high)
                ]
                parting = [
                    nonzero(parts[-1]),
                    zero(quotient),
                    zero(value_of(parts, low)),
                    positive(high - low),
                ]
                is_positive = branches.face.domains[link[0]] == signs.POSITIVE
                descartes = (
                    [_changes_sign_twice(parts)] if is_positive and len(parts) <= _MAX_DESCARTES else []
                )
                options.append(all_of([*shared, *parting, *descartes, *both]))
            condition, known[name] = _solution(parts, name, root)
            shared.append(condition)
    return any_of(options)


def _changes_sign_twice(parts: list[Term]) -> Formula:
    """What two positive roots imply, by Descartes' rule."""
    return any_of(all_of([negative(a * b), negative(b * c)]) for a, b, c in combinations(parts, 3))


def _solution(parts: list[Term], name: str, root: Root) -> tuple[Formula, Term]:
    if len(parts) == 2:
        return nonzero(parts[1]), -parts[0] / parts[1]
    value = root(name)
    return all_of([nonzero(parts[-1]), zero(value_of(parts, value))]), value


def _member(branches: Branches, branch: Branch, root: Root, known: Mapping[str, Term], level: int) -> Formula:
    """Return that `known` extends, from this level of the chain on, to a feasible point of the branch."""
    values = {**known, **{name: root(name) for name in map(branches.name, branch.free)}}
    conditions = []
    for link in branch.chain[level:]:
        name = branches.name(link[0])
        condition, values[name] = _solution(branches.parts(link, values), name, root)
        conditions.append(condition)
    return all_of([*conditions, branches.feasible(branch, values)])


def isolated(branches: Branches, point: Mapping[str, Term]) -> Formula:
    """If a member is isolated in its set, this formula holds.

    Through a simple point of a branch with a free unknown passes a curve of solutions, by the implicit
    function theorem. If the point is strictly inside the set, a piece of that curve lies in the set too.
    """
    inside = placed(strictly(branches.face.inside, branches.face.unknowns), {**point, **branches.constants})

    def regular(branch: Branch) -> Formula:
        on_it = [zero(branches.term(poly, point)) for _, poly in branch.chain]
        simple = [nonzero(branches.term(poly.derivative(index), point)) for index, poly in branch.chain]
        return all_of([*on_it, *simple, branches.feasible(branch, point), inside])

    return all_of(failing(regular(branch)) for branch in branches.each if branch.free)


def differ(first: Mapping[str, Term], second: Mapping[str, Term]) -> Formula:
    return any_of(nonzero(first[x] - second[x]) for x in first if first[x] is not second[x])


def in_order(branches: Branches, points: Sequence[Mapping[str, Term]]) -> Formula:
    """If the points are distinct regular members, this formula holds of them in some order.

    They do not all lie on the first branch, or they are distinct roots of its one polynomial that is not
    linear. All divided differences of a polynomial vanish at its distinct roots.
    """
    _require_complete(branches)

    def on(branch: Branch, point: Mapping[str, Term]) -> Formula:
        return all_of(
            [
                *(zero(branches.term(poly, point)) for _, poly in branch.chain),
                branches.feasible(branch, point),
            ]
        )

    options = []
    for branch in branches.each:
        curved = [link for link in branch.chain if len(branches.parts(link, points[0])) > 2]
        if branch is not branches.each[0] or branch.free or len(curved) > 1:
            options += [on(branch, point) for point in points]
        elif curved and len(parts := branches.parts(curved[0], points[0])) > len(points):
            roots, facts = [point[branches.name(curved[0][0])] for point in points], [nonzero(parts[-1])]
            facts += (
                [positive(hurwitz.cubic_discriminant(*parts))] if len(parts) == 4 == len(roots) + 1 else []
            )
            for root in roots:
                facts.append(zero(value_of(parts, root)))
                parts = [value_of(parts[k:], root) for k in range(1, len(parts))]
            options.append(all_of([*facts, *(positive(b - a) for a, b in pairwise(roots))]))
    return any_of(options)
