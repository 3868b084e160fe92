"""A pair of eigenvalues that crosses the imaginary axis, and the first Lyapunov coefficient.

Liu, Criterion of Hopf bifurcations without using eigenvalues (1994); Kuznetsov, Elements of Applied
Bifurcation Theory, formula (5.62). `spectrum.squared_frequency` says what Δ_(n−1) and Δ_(n−2) tell.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from symstab.algebra import signs
from symstab.algebra.atoms import tidy
from symstab.algebra.formula import (
    CORNERS,
    FALSE,
    TRUE,
    Formula,
    Sign,
    all_of,
    any_of,
    map_atoms,
    negation,
    negative,
    nonzero,
    positive,
    smooth,
    strictly,
    zero,
)
from symstab.algebra.term import NIL, ONE, Term, TermLike, as_term, derivative, nodes, pruned, substitute
from symstab.kernel.local.expansion import Expansion, Vector, dot, null_vector, on_face, solved, transposed
from symstab.kernel.local.spectrum import (
    Between,
    both,
    delta,
    either,
    exact,
    hyperbolic,
    provided,
    squared_frequency,
)
from symstab.kernel.local.walls import Branch, rate_per_head
from symstab.system.face import Face


@dataclass(frozen=True, eq=False)
class Complex:
    """real + iω·imaginary, where ω² is `square`."""

    real: Term
    imaginary: Term
    square: Term

    def _lifted(self, other: Complex | TermLike) -> Complex:
        return other if isinstance(other, Complex) else Complex(as_term(other), NIL, self.square)

    def __add__(self, other: Complex | TermLike) -> Complex:
        other = self._lifted(other)
        return Complex(self.real + other.real, self.imaginary + other.imaginary, self.square)

    def __mul__(self, other: Complex | TermLike) -> Complex:
        other = self._lifted(other)
        real = dot([self.real, dot([self.imaginary], [other.imaginary])], [other.real, -self.square])
        return Complex(real, dot([self.real, self.imaginary], [other.imaginary, other.real]), self.square)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Complex:
        return self * -1

    @property
    def conjugate(self) -> Complex:
        return Complex(self.real, -self.imaginary, self.square)

    @property
    def norm(self) -> Term:
        """The square of its size."""
        return (self * self.conjugate).real


def cubic_term(around: Expansion, place: int, square: Term) -> tuple[Complex, Complex, Complex]:
    """Return a, b and the entry at `place` of an eigenvector, for which 2ω·l₁ is the real part of a/b."""
    every, lifted = range(len(around.matrix)), Complex(NIL, NIL, square).__add__

    def shifted(turns: int) -> list[list[Complex]]:
        return [
            [Complex(-a, as_term(turns * (i == j)), square) for j, a in enumerate(row)]
            for i, row in enumerate(around.matrix)
        ]

    def form(*vectors: Vector) -> list[Complex]:
        return list(map(lifted, around.form(*vectors)))

    q, p = (list(map(lifted, null_vector(m, place))) for m in (shifted(1), transposed(shifted(1))))
    back = [entry.conjugate for entry in q]
    (first, mean), (second, double) = (
        solved(shifted(0), form(q, back), every),
        solved(shifted(2), form(q, q), every),
    )
    mean, double = list(map(lifted, mean)), list(map(lifted, double))
    cubic = (
        first * second * dot(p, form(q, q, back))
        + second * dot(p, form(q, mean)) * 2
        + first * dot(p, form(back, double))
    )
    return cubic, first * second * dot(p, q), q[place]


def lyapunov(around: Expansion, place: int, square: Term) -> Term:
    """Return a positive multiple of the first Lyapunov coefficient, or zero if `place` does not serve."""
    above, below, _ = cubic_term(around, place, square)
    return (above * below.conjugate).real


def _is_stuck(around: Expansion, level: Term) -> bool:
    """A lone pair never leaves the axis if Δ_(n−1) is zero all over an invariant face."""
    return around.is_invariant and tidy(level) is NIL


def hopf_tests(around: Expansion) -> list[Term]:
    """Return for each block a term that is zero wherever a pair of its eigenvalues crosses."""
    both_deltas = ((delta(each, len(each) - 2), delta(each, len(each) - 3)) for each in around.polynomials)
    return [single if _is_stuck(around, level) else level for level, single in both_deltas]


def hopf(around: Expansion, parameter: str, direction: str) -> Between:
    """Say whether a pair of some block crosses the axis, along a branch that is feasible on both sides.

    If Δ_(n−1) = 0, Δ_(n−2) ≠ 0 and ω² > 0, then ±iω is the block's only pair on the axis, and its real part
    changes sign just if Δ_(n−1) does. With Δ_(n−2) = 0 there may be several pairs, and nothing is known.
    A direction needs a speed that is not zero, no other eigenvalue on the axis, and that sign of l₁.
    """

    def within(block: list[int], polynomial: list[Term]) -> Between:
        size, (above, below) = len(block), squared_frequency(polynomial)
        level, single = delta(polynomial, size - 1), delta(polynomial, size - 2)
        crosses = [exact(positive(above * below)), _changes_sign(around, level, parameter, direction)]
        several, needs = all_of([zero(single), positive(above) if size < 4 else TRUE]), []
        if direction:
            sign = negative if direction == "supercritical" else positive
            places = block[:1] if size == 2 else block
            bent = exact(any_of(sign(lyapunov(around, place, above / below)) for place in places))
            crosses += [provided(around.analytic(), bent), Between(_holds_cycles(around, block), TRUE)]
            needs = [hyperbolic(other) for other in around.polynomials if other is not polynomial]
            needs.append(exact(nonzero(polynomial[-1])))
        crossing = either([both([exact(nonzero(single)), *crosses]), Between(FALSE, several)])
        return both([exact(zero(level)), crossing, *needs])

    pairs = zip(around.blocks, around.polynomials, strict=True)
    return either(within(block, polynomial) for block, polynomial in pairs if len(block) > 1)


def _changes_sign(around: Expansion, level: Term, parameter: str, direction: str) -> Between:
    """Say whether a term that is zero changes sign along the face's branch, within the state space.

    The branch exists if the face is invariant and J regular within it. The term changes sign if it has a
    slope, and does not if it has none but is curved. At a corner in the parameter, the two slopes decide.
    """
    if _is_stuck(around, level):
        return exact(FALSE)
    face, (scale, drift) = around.face, around.drift(around.form(by=(parameter,)))
    terms, names = [level, *(face.rates or ())], (*face.unknowns, parameter)

    def slope(term: Term, rates: list[Term]) -> Term:
        """Return `scale` times the derivative along the branch."""
        _, moves = around.drift([derivative(rate, parameter) for rate in rates])
        return dot([derivative(term, x) for x in (parameter, *around.states)], [scale, *moves])

    def on_side(side: int, sign: int) -> Formula:
        return any_of(
            all_of([there, on_face(face, smooth(piece, names)), positive(sign * slope(piece[0], piece[1:]))])
            for there, piece in _pieces(terms, parameter, face, side)
        )

    if _corner(terms, parameter, face):
        same = any_of(all_of([on_side(-1, sign), on_side(1, sign)]) for sign in (1, -1))
        opposite = any_of(all_of([on_side(-1, sign), on_side(1, -sign)]) for sign in (1, -1))
        changes = Between(same, negation(opposite))
    else:
        speed = slope(level, terms[1:])
        slow = FALSE if direction else zero(slope(speed, terms[1:]))
        changes = Between(nonzero(speed), any_of([nonzero(speed), slow]))
        changes = provided(on_face(face, smooth(terms, names)), changes)
    tangent = [*(pruned(entry / scale) for entry in drift), ONE]
    branch = Branch(around, parameter, face.zeroed, tangent, _following)
    regular = all_of([nonzero(scale), on_face(face, strictly(face.smooth, names))])
    return provided(regular if around.is_invariant else FALSE, both([changes, branch.passes_through]))


def _following(branch: Branch) -> list[Term]:
    scale, drift = branch.around.drift(branch.residual(len(branch.series) + 1))
    return [*(pruned(entry / scale) for entry in drift), NIL]


def _corner(terms: list[Term], parameter: str, face: Face) -> Term | None:
    """Return an innermost minimum, maximum or absolute value that holds the parameter and no state."""
    corners = (node for node in nodes(terms) if node.op in CORNERS and parameter in node.variables)
    return next((node for node in corners if node.variables.isdisjoint(face.unknowns)), None)


def _pieces(terms: list[Term], parameter: str, face: Face, side: int) -> Iterator[tuple[Formula, list[Term]]]:
    """Yield the terms with one arm for each corner, and where those are the arms in force on this side."""
    if (corner := _corner(terms, parameter, face)) is None:
        yield TRUE, terms
        return
    arms = (corner.args[0], -corner.args[0]) if corner.op == "abs" else corner.args
    for arm, other in (arms, arms[::-1]):
        lead = other - arm if corner.op == "min" else arm - other
        gains = all_of([zero(lead), positive(side * derivative(lead, parameter))])
        ahead = all_of([smooth([lead], [parameter]), any_of([positive(lead), gains])])
        for there, piece in _pieces([substitute(t, {corner: arm}) for t in terms], parameter, face, side):
            yield all_of([ahead, there]), piece


def _holds_cycles(around: Expansion, block: list[int]) -> Formula:
    """The small cycles lie in the face if the block does, and in a wall whose rate per head is not zero."""
    face = around.face

    def holds(wall: Sign) -> Formula:
        above, below = rate_per_head(around, wall.term, face.zeroed)
        inside = all_of([smooth([wall.term], around.states), nonzero(above), nonzero(below)])
        clear = on_face(face, strictly(wall, around.states))
        return any_of([clear, on_face(face, inside) if wall.allowed & signs.ZERO else FALSE])

    return FALSE if block[0] in face.zeroed else map_atoms(face.field.space, holds)
