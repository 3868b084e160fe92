"""Characteristic polynomials and the Routh-Hurwitz criterion, over any commutative ring.

Nothing is expanded and nothing is divided but by integers, so the same code serves SymPy
expressions, terms, rational functions and exact numbers. Polynomials are lists [1, A1, ..., An].
"""

from collections.abc import Callable, Sequence
from functools import cache, reduce
from math import comb
from operator import add
from typing import Any, TypeAlias

from symstab.algebra.term import NIL

Matrix: TypeAlias = Sequence[Sequence[Any]]

LARGE = 8  # states, past which Laplace's expansion of a full matrix has too many minors


def is_nil(entry: Any) -> bool:
    return entry is NIL or entry == 0 or (hasattr(entry, "denominator") and entry.numerator == 0)


def sum_of(items: Sequence[Any]) -> Any:
    return reduce(add, items) if items else 0


def multiply(left: Sequence[Any], right: Sequence[Any]) -> list[Any]:
    """Multiply two polynomials."""
    return [
        sum_of([a * right[k - i] for i, a in enumerate(left) if 0 <= k - i < len(right) and not is_nil(a)])
        for k in range(len(left) + len(right) - 1)
    ]


def _laplace(size: int, entry: Callable[[int, int], list[Any]]) -> list[Any]:
    """Return the determinant of a matrix of polynomials, lowest degree first, reusing minors."""

    @cache
    def minor(columns: tuple[int, ...]) -> list[Any]:
        if not columns:
            return [1]
        row, parts = size - len(columns), []
        for position, column in enumerate(columns):
            value = entry(row, column)
            if not all(map(is_nil, value)):
                signed = [-c for c in value] if position % 2 else value
                parts.append(multiply(signed, minor(columns[:position] + columns[position + 1 :])))
        length = max(map(len, parts), default=1)
        return [sum_of([p[k] for p in parts if k < len(p) and not is_nil(p[k])]) for k in range(length)]

    return minor(tuple(range(size)))


def determinant(matrix: Matrix) -> Any:
    return _laplace(len(matrix), lambda i, j: [matrix[i][j]])[0]


def charpoly(matrix: Matrix) -> list[Any]:
    """Return [1, A1, ..., An], the coefficients of det(λI − matrix).

    >>> charpoly([[1, 2], [3, 4]])
    [1, -5, -2]
    """
    if len(matrix) > LARGE:  # with the sparsest rows first, few minors are met
        counts = [sum(not is_nil(entry) for entry in row) for row in matrix]
        matrix = submatrix(matrix, sorted(range(len(matrix)), key=counts.__getitem__))
    return _laplace(len(matrix), lambda i, j: [-matrix[i][j], 1] if i == j else [-matrix[i][j]])[::-1]


def hurwitz_determinant(polynomial: Sequence[Any], order: int) -> Any:
    """Return Δ_order. For a cubic, Δ_2 = A1·A2 − A3."""
    indices = [[2 * j - i + 1 for j in range(order)] for i in range(order)]
    return determinant([[polynomial[k] if 0 <= k < len(polynomial) else 0 for k in row] for row in indices])


def lienard_chipart(degree: int) -> tuple[list[int], list[int]]:
    """Return the indices k of the coefficients A_k, and of the determinants Δ_k, that decide stability.

    Every root has negative real part exactly when all these are positive (Liénard-Chipart).

    >>> lienard_chipart(3), lienard_chipart(4)
    (([1, 3], [2]), ([1, 3, 4], [3]))
    """
    return sorted({*range(1, degree + 1, 2), degree}), list(range(degree - 1, 1, -2))[::-1]


def hurwitz_conditions(polynomial: Sequence[Any]) -> list[Any]:
    """Return quantities that are all positive exactly when every root has negative real part."""
    coefficients, determinants = lienard_chipart(len(polynomial) - 1)
    return [polynomial[k] for k in coefficients] + [hurwitz_determinant(polynomial, k) for k in determinants]


def pair_sums(polynomial: Sequence[Any]) -> list[Any]:
    """Return the monic polynomial whose roots are λi + λj for i < j, by Newton's identities.

    Its k-th coefficient is scaled by k!·2^k, which keeps its sign and avoids division.
    """
    degree = len(polynomial) - 1
    count = degree * (degree - 1) // 2
    sums: list[Any] = [degree]
    for k in range(1, count + 1):
        parts = [polynomial[i] * sums[k - i] for i in range(1, min(k, degree + 1))]
        sums.append(-sum_of([*parts, polynomial[k] * k] if k <= degree else parts))
    twice = [
        sum_of([sums[i] * sums[k - i] * comb(k, i) for i in range(k + 1)]) - sums[k] * 2**k
        for k in range(count + 1)
    ]
    result: list[Any] = [1]
    for k in range(1, count + 1):
        parts, weight = [], 1
        for i in range(1, k + 1):
            parts.append(twice[i] * result[k - i] * weight)
            weight *= 2 * (k - i)
        result.append(-sum_of(parts))
    return result


def closed_half_plane_conditions(polynomial: Sequence[Any]) -> list[Any]:
    """Return quantities that are all non-negative exactly when no root has positive real part.

    A real root, or the sum of a conjugate pair, cannot be positive when the polynomial that it
    solves has no negative coefficient; and roots in the closed left half-plane give none.
    """
    degree = len(polynomial) - 1
    if degree <= 3:
        return [*polynomial[1:], *([hurwitz_determinant(polynomial, 2)] if degree == 3 else [])]
    return [*polynomial[1:], hurwitz_determinant(polynomial, degree - 1), *pair_sums(polynomial)[2:-1]]


def reflected(polynomial: Sequence[Any]) -> list[Any]:
    """Return the monic polynomial whose roots are the negatives."""
    return [-c if k % 2 else c for k, c in enumerate(polynomial)]


def irreducible_blocks(matrix: Matrix) -> list[list[int]]:
    """Return the index sets of the diagonal blocks of the finest block-triangular form.

    >>> irreducible_blocks([[1, 1, 1], [0, 1, 0], [1, 1, 0]])
    [[0, 2], [1]]
    """
    indices = range(len(matrix))
    reach = [{j for j in indices if i == j or not is_nil(matrix[i][j])} for i in indices]
    for middle in indices:
        for i in indices:
            if middle in reach[i]:
                reach[i] |= reach[middle]
    blocks = [sorted(j for j in reach[i] if i in reach[j]) for i in indices]
    return [block for i, block in enumerate(blocks) if block[0] == i]


def submatrix(matrix: Matrix, indices: Sequence[int]) -> list[list[Any]]:
    return [[matrix[i][j] for j in indices] for i in indices]


def cubic_discriminant(d: Any, c: Any, b: Any, a: Any) -> Any:
    """Return what is positive exactly when a·x³ + b·x² + c·x + d, with a ≠ 0, has three real roots."""
    return b**2 * c**2 - 4 * a * c**3 - 4 * b**3 * d - 27 * a**2 * d**2 + 18 * a * b * c * d
