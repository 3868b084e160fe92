"""All the Hurwitz determinants of a polynomial at once, over any commutative ring."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from symstab.algebra.hurwitz import LARGE, Matrix, hurwitz_determinant, sum_of


def hurwitz_determinants(polynomial: Sequence[Any]) -> list[Any]:
    """Return 1, Δ_1, …, Δ_(n−1).

    For a large n, those of odd and of even order are the leading minors of the halves of Hermite's matrix.
    Routh's array would be quicker still, but it divides by a Δ_k, which may be zero.
    """
    degree = len(polynomial) - 1
    if degree <= LARGE:
        return [hurwitz_determinant(polynomial, k) for k in range(degree)]

    @cache
    def entry(i: int, j: int) -> Any:
        orders = range(max(i + j - 1 - degree, 0), i)
        return sum_of([polynomial[k] * polynomial[i + j - 1 - k] * (-1) ** (i - 1 - k) for k in orders])

    found: list[Any] = [1] * degree
    for orders in (range(1, degree, 2), range(2, degree, 2)):
        found[orders.start :: 2] = _leading_minors([[entry(*sorted((i, j))) for j in orders] for i in orders])
    return found


def _leading_minors(matrix: Matrix) -> list[Any]:
    """Return those of a symmetric matrix in n⁴ steps, by Berkowitz's recurrence for det(λI − matrix)."""

    def dot(left: Sequence[Any], right: Sequence[Any]) -> Any:
        return sum_of([a * b for a, b in zip(left, right, strict=False)])

    polynomial, minors = [1], []
    for size, row in enumerate(matrix):
        images = [row[:size]]
        for _ in range(size // 2):
            images.append([dot(upper, images[-1]) for upper in matrix[:size]])
        moments = [-dot(images[k // 2], images[k - k // 2]) for k in range(size)]
        factor = [1, -row[size], *moments]
        polynomial = [dot(polynomial, factor[k::-1]) for k in range(size + 2)]
        minors.append(polynomial[-1] * (-1) ** (size + 1))
    return minors
