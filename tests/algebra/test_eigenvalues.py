"""Criteria on characteristic polynomials and sign patterns, against NumPy's eigenvalues."""

from itertools import combinations

import numpy as np
import pytest
import sympy

from symstab.algebra import hurwitz, signs
from symstab.algebra.hermite import hurwitz_determinants
from symstab.algebra.patterns import is_metzler, is_sign_stable


def matrices(size, count=60):
    random = np.random.default_rng(size)
    return [
        random.integers(-4, 5, (size, size)) - random.integers(0, 8) * np.eye(size, dtype=int)
        for _ in range(count)
    ]


@pytest.mark.parametrize("size", range(1, 7))
def test_the_hurwitz_conditions_hold_exactly_for_stable_matrices(size):
    outcomes = set()
    for matrix in matrices(size):
        polynomial, rightmost = hurwitz.charpoly(matrix.tolist()), np.linalg.eigvals(matrix).real.max()
        assert polynomial == pytest.approx(np.poly(matrix), abs=1e-6)
        if abs(rightmost) > 1e-4:
            outcomes.add(rightmost < 0)
            assert all(q > 0 for q in hurwitz.hurwitz_conditions(polynomial)) == (rightmost < 0)
            assert all(q >= 0 for q in hurwitz.closed_half_plane_conditions(polynomial)) == (rightmost < 0)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("factors", "unstable"),
    [
        ("(s**2+1)*(s+1)", False),
        ("(s**2+1)**2*s", False),
        ("s**4+1", True),
        ("(s**4+1)*(s+1)", True),
        ("s**4", False),
    ],
)
def test_roots_on_the_axis_are_neither_stable_nor_unstable(factors, unstable):
    polynomial = list(map(int, sympy.Poly(factors).all_coeffs()))
    assert not all(q > 0 for q in hurwitz.hurwitz_conditions(polynomial))
    assert any(q < 0 for q in hurwitz.closed_half_plane_conditions(polynomial)) == unstable


def test_the_roots_of_the_pair_polynomial_are_the_sums_of_pairs():
    roots = [1, -2, 3, 5]
    scaled = hurwitz.pair_sums([int(c) for c in np.poly(roots)])
    expected = np.poly([p + q for p, q in combinations(roots, 2)])
    assert [c / (sympy.factorial(k) * 2**k) for k, c in enumerate(scaled)] == [int(c) for c in expected]


def test_the_blocks_of_a_matrix_hold_all_its_eigenvalues():
    for matrix in matrices(5, 20):
        sparse = np.where(abs(matrix) > 3, matrix, 0).tolist()
        whole = [1]
        for block in hurwitz.irreducible_blocks(sparse):
            whole = hurwitz.multiply(whole, hurwitz.charpoly(hurwitz.submatrix(sparse, block)))
        assert whole == hurwitz.charpoly(sparse)


def pattern(matrix):
    return [list(map(signs.sign_of, row)) for row in matrix]


def test_a_sign_stable_pattern_is_stable_whatever_the_sizes():
    random, accepted = np.random.default_rng(0), 0
    for _ in range(300):
        matrix = np.diag(-random.integers(0, 2, 5) * random.uniform(0.1, 3, 5))
        for node in range(1, 5):
            parent, side = random.integers(node), random.choice([1, 1, 1, 1, 1, -1])
            matrix[node, parent], matrix[parent, node] = (
                random.uniform(0.1, 3),
                -side * random.uniform(0.1, 3),
            )
        if is_sign_stable(pattern(matrix)):
            accepted += 1
            assert np.linalg.eigvals(matrix).real.max() < 0
    assert accepted > 30


def test_a_chain_damped_only_in_the_middle_is_not_sign_stable():
    matrix = np.diag([1.0] * 4, -1) - np.diag([1.0] * 4, 1) - np.diag([0, 0, 1, 0, 0])
    assert np.linalg.eigvals(matrix).real.max() == pytest.approx(0, abs=1e-12)
    assert not is_sign_stable(pattern(matrix))


def test_an_entry_that_may_be_negative_is_not_metzler():
    assert is_metzler([[signs.ANY, signs.NONNEGATIVE], [signs.POSITIVE, signs.NEGATIVE]])
    assert not is_metzler([[signs.NEGATIVE, signs.ANY], [signs.POSITIVE, signs.NEGATIVE]])


@pytest.mark.parametrize("size", [6, 9, 10, 13])
def test_a_large_blocks_polynomial_is_sympys_and_its_determinants_are_hurwitzs(size):
    cycle = np.roll(np.eye(size, dtype=int), 1, axis=0)  # most of its determinants are zero
    for matrix in [cycle, *(each * (each % 3 == 0) for each in matrices(size, 3))]:
        polynomial = hurwitz.charpoly(matrix.tolist())
        assert polynomial == sympy.Matrix(matrix).charpoly().all_coeffs()
        expected = [hurwitz.hurwitz_determinant(polynomial, k) for k in range(size)]
        assert hurwitz_determinants(polynomial) == expected
