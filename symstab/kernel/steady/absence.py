"""What follows for the parameters if a face holds no steady state of some kind.

The provers know no "for all steady states". So elimination says where steady states would be, and
the formula says that each of those points is infeasible. It never says more than absence implies.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations

from symstab.algebra import hurwitz, signs
from symstab.algebra.formula import (
    TRUE,
    Formula,
    all_of,
    any_of,
    atoms,
    defined,
    failing,
    in_doubt,
    negation,
    negative,
    nonnegative,
    nonpositive,
    nonzero,
    placed,
    positive,
    signs_by_form,
    zero,
)
from symstab.algebra.polynomial import Poly, coefficients, degree, irreducible_factors
from symstab.algebra.rational import Ratio
from symstab.algebra.systems.elimination import Branch
from symstab.algebra.term import NIL, ONE, Term
from symstab.kernel.steady.branches import Branches, branches_of, value_of
from symstab.kernel.steady.explicit import explicit_states
from symstab.system.face import Face

_MAX_BREAKPOINTS = 4


def absence(face: Face, root: Callable[[str], Term], kind: Formula = TRUE) -> Formula:
    """If no member of the face's set satisfies `kind`, this formula holds for some values of the roots.

    Each point of a branch solves the equations. So each root that the quadratic formula or a change of
    sign grants must fail to be such a member. `root` gives a new real variable for the named state.
    """
    if not face.unknowns:
        return failing(placed(all_of([face.steady, kind]), face.origin))
    if not (branches := branches_of(face)).face.field.rational:
        return all_of(failing(all_of([valid, placed(kind, point)])) for point, valid in explicit_states(face))
    unless = failing(defined(branches.constants.values()))
    return any_of(
        [
            unless,
            all_of(
                _Absence(branches, branch, root, kind).below(
                    0, face.origin | dict.fromkeys(map(branches.name, branch.free), guess)
                )
                for branch in branches.each
                for guess in ([ONE, ONE / 1000] if branch.free else [ONE])
            ),
        ]
    )


@dataclass(frozen=True)
class _Absence:
    branches: Branches
    branch: Branch
    root: Callable[[str], Term]
    kind: Formula

    def below(self, level: int, known: dict[str, Term]) -> Formula:
        """No root of the chain from `level` on completes `known` to a steady state of the kind."""
        if level == len(self.branch.chain):
            face = self.branches.face
            domain = in_doubt(
                defined(atom.term for atom in atoms(face.inside)), signs_by_form((), face.field.real)
            )
            there = [self.branches.feasible(self.branch, known), placed(self.kind, known)]
            return negation(all_of([*there, placed(domain, {**known, **self.branches.constants})]))
        link = self.branch.chain[level]
        name, parts = self.branches.name(link[0]), self.branches.parts(link, known)

        def at(root: Term) -> Formula:
            return self.below(level + 1, known | {name: root})

        if len(parts) == 2:
            return any_of([zero(parts[1]), at(-parts[0] / parts[1])])
        if len(parts) == 3:
            (c, b, a), root = parts, self.root(name)
            both = all_of([zero(value_of(parts, root)), at(root), at(-b / a - root)])
            exact = any_of([negative(b**2 - 4 * a * c), both])
            return any_of([zero(a), all_of([next(self.crossings(level, known, parts, at)), exact])])
        three = [self._cubic(name, parts, at)] if len(parts) == 4 and self.kind != TRUE else []
        return any_of([zero(parts[-1]), all_of([*self.crossings(level, known, parts, at), *three])])

    def _cubic(self, name: str, parts: list[Term], at: Callable[[Term], Formula]) -> Formula:
        """A cubic with a positive discriminant has three real roots, and each of them fails."""
        (d, c, b, a), (u, v, w) = parts, [self.root(name) for _ in range(3)]
        vieta = [zero(a * (u + v + w) + b), zero(a * (u * v + u * w + v * w) - c), zero(a * u * v * w + d)]
        return any_of(
            [
                nonpositive(hurwitz.cubic_discriminant(*parts)),
                all_of([*vieta, positive(v - u), positive(w - v), at(u), at(v), at(w)]),
            ]
        )

    def crossings(
        self, level: int, known: dict[str, Term], parts: list[Term], at: Callable[[Term], Formula]
    ) -> Iterator[Formula]:
        """Wherever the polynomial changes sign it has a root, and that root fails."""
        index, term = self.branch.chain[level][0], self.branches.term
        name = self.branches.name(index)
        points = [(term(top, known), term(bottom, known)) for top, bottom in self.breakpoints(level)]
        ends = [(TRUE, NIL), *((nonzero(bottom), top / bottom) for top, bottom in points)]
        for usable, end in ends:
            for side in (1,) if self.branches.face.domains[index] == signs.POSITIVE else (1, -1):
                root, change = self.root(name), value_of(parts, end) * parts[-1] * side ** (len(parts) - 1)
                beyond = all_of([positive(side * (root - end)), zero(value_of(parts, root)), at(root)])
                yield any_of([negation(usable), nonnegative(change), beyond])
        if self.branches.face.domains[index] & signs.ZERO:
            yield any_of([nonzero(parts[0]), at(NIL)])
        for (first, low), (second, high) in combinations(ends, 2):
            root, change = self.root(name), value_of(parts, low) * value_of(parts, high)
            between = all_of([negative((root - low) * (root - high)), zero(value_of(parts, root)), at(root)])
            yield any_of([negation(first), negation(second), nonnegative(change), between])

    def breakpoints(self, level: int) -> list[tuple[Poly, Poly]]:
        """Return, as fractions, values of this level's unknown at which a later coordinate changes sign."""
        index, later = self.branch.chain[level][0], self.branch.chain[level + 1 :]
        values: dict[int, Ratio] = {}
        factors: list[Poly] = []
        for other, poly in later if all(degree(poly, other) == 1 for other, poly in later) else ():
            rest, lead = coefficients(poly, other)
            value = Ratio.of(-rest, lead)
            for earlier, replacement in values.items():
                value = value.substitute(earlier, replacement)
            values[other] = value
            factors += [
                f for f in irreducible_factors(value.numerator * value.denominator) if f not in factors
            ]
        linear = [coefficients(f, index) for f in factors if degree(f, index) == 1 and len(f) > 1]
        return [(-rest, lead) for rest, lead in linear][:_MAX_BREAKPOINTS]
