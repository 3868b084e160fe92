"""The derivatives of a field at the steady states on a face, and linear algebra without division."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, reduce
from itertools import permutations
from operator import add, mul
from typing import Any, TypeAlias

from symstab.algebra import hurwitz
from symstab.algebra.atoms import tidy
from symstab.algebra.formula import (
    FALSE,
    Formula,
    conjuncts,
    in_doubt,
    may_hold,
    placed,
    signs_by_form,
    smooth,
)
from symstab.algebra.term import NIL, Term, as_term, derivative, pruned, substitute
from symstab.kernel.hypotheses import require
from symstab.system.face import Face

Vector: TypeAlias = Sequence[Any]  # of terms, or of complex numbers made of terms


def on_face(face: Face, formula: Formula) -> Formula:
    """Return a formula at a steady state on the face, less what the signs of its terms settle there."""
    there, sign = placed(formula, face.origin), signs_by_form(conjuncts(face.steady), face.field.real)
    return in_doubt(there, sign) if may_hold(there, sign) else FALSE


class Expansion:
    """The field f about a steady state on a face, as terms in the states that are not absent there.

    Where the rates of the absent states vanish on the face, it `is_invariant`. The Jacobian J is then block
    triangular, and the states of each block are all absent or all present.
    """

    def __init__(self, face: Face) -> None:
        self.face, self.states, field = face, face.field.states, face.field
        require(face.jacobian, "that the field has a Jacobian at such a steady state")
        assert face.jacobian and face.rates
        self.is_invariant = all(tidy(face.rates[i]) is NIL for i in face.zeroed)
        self.rates = [tidy(rate) if field.rational else rate for rate in field.rates]
        self.present = [i for i in range(len(self.states)) if i not in face.zeroed]
        self.matrix, self._slopes = face.jacobian, cache(self._differentiated)
        self.blocks = sorted(hurwitz.irreducible_blocks(self.matrix), key=len)
        self.polynomials = [
            list(map(as_term, hurwitz.charpoly(hurwitz.submatrix(self.matrix, b)))) for b in self.blocks
        ]

    def analytic(self, *parameters: str) -> Formula:
        """Return where the face is invariant, and the field analytic in the states and these parameters."""
        needs = smooth(self.rates, (*self.states, *parameters))
        return on_face(self.face, needs) if self.is_invariant else FALSE

    def drift(self, side: Vector) -> tuple[Term, list[Term]]:
        """Return the determinant D of J within the face, and the z within it for which J·z = −D·side."""
        return solved(self.matrix, [-term for term in side], self.present)

    def _differentiated(self, order: int, by: tuple[str, ...]) -> dict[tuple[int, ...], Term]:
        """Return the derivatives that are not zero, by the row and the states in rising order."""
        if order:
            lower = self._slopes(order - 1, by).items()
            found = {
                (*at, j): derivative(term, x)
                for at, term in lower
                for j, x in enumerate(self.states)
                if order == 1 or j >= at[-1]
            }
        else:
            found = {(i,): reduce(derivative, by, rate) for i, rate in enumerate(self.rates)}
        return {at: term for at, term in found.items() if term is not NIL}

    def form(self, *vectors: Vector, by: tuple[str, ...] = ()) -> list[Any]:
        """Differentiate the field by some parameters, and then along each vector."""
        rows: list[Any] = [NIL] * len(self.states)
        for (row, *columns), term in self._slopes(len(vectors), by).items():
            for order in sorted(set(permutations(columns))):
                factors = [vector[column] for vector, column in zip(vectors, order, strict=True)]
                if (
                    not any(map(hurwitz.is_nil, factors))
                    and (there := tidy(pruned(substitute(term, self.face.origin)))) is not NIL
                ):
                    rows[row] = reduce(mul, [*factors, there]) + rows[row]
        return rows


def dot(left: Vector, right: Vector) -> Any:
    pairs = [a * b for a, b in zip(left, right, strict=True) if not (hurwitz.is_nil(a) or hurwitz.is_nil(b))]
    return reduce(add, pairs) if pairs else NIL


def solved(matrix: hurwitz.Matrix, side: Vector, among: Sequence[int]) -> tuple[Any, list[Any]]:
    """Return D and x with matrix·x = D·side in the rows `among`, where x is zero elsewhere (Cramer)."""

    def minor(replaced: int | None) -> Any:
        value = hurwitz.determinant(
            [[side[i] if j == replaced else matrix[i][j] for j in among] for i in among]
        )
        return as_term(value) if isinstance(value, int) else value

    return minor(None), [minor(j) if j in among else NIL for j in range(len(matrix))]


def null_vector(matrix: hurwitz.Matrix, place: int) -> list[Any]:
    """Return a column of the adjugate of a singular matrix. Its entry at `place` is that principal minor."""
    others = [i for i in range(len(matrix)) if i != place]
    scale, vector = solved(matrix, [-row[place] for row in matrix], others)
    return [*vector[:place], scale, *vector[place + 1 :]]


def transposed(matrix: hurwitz.Matrix) -> list[list[Any]]:
    return [list(column) for column in zip(*matrix, strict=True)]
