"""Polynomials and terms at many points at once, against exact arithmetic."""

import random
from math import prod

import numpy as np
import pytest
from flint import fmpq

from symstab.algebra.rational import Ring
from symstab.prove.chart import Chart
from symstab.prove.sampling.floats import Cloud
from symstab.prove.sampling.polynomials import Points, signed_rows

RING = Ring("abcdefgh")


@pytest.mark.parametrize("signed", [False, True])
@pytest.mark.parametrize(("terms", "degree"), [(1, 0), (3, 4), (60, 9), (900, 12), (4, 700)])
def test_a_value_and_its_size_are_those_of_exact_arithmetic(terms, degree, signed):
    draw, letters = random.Random(terms), RING.context.gens()
    monomials = (
        prod(draw.choices(letters[:7], k=draw.randint(0, degree)), start=RING.constant(1))
        for _ in range(terms)
    )
    poly = sum(draw.choice([1, -2, fmpq(3, 7)]) * monomial for monomial in monomials)
    sizes = RING.context.from_dict({monomial: abs(c) for monomial, c in poly.terms()})
    points = np.array(
        [[draw.randint(6, 10) / 8 * draw.choice([1, 1 - 2 * signed]) for _ in range(40)] for _ in letters]
    )
    exact = [[fmpq(int(8 * x), 8) for x in point] for point in points.T]
    values, bounds = [float(poly(*p)) for p in exact], np.array([float(sizes(*map(abs, p))) for p in exact])
    for found in (
        Points(points, signed_rows(points)).value(poly),
        Cloud(Chart(RING, 0), points).term(RING.expanded(poly)),
    ):
        assert (abs(found.value - values) <= 1e-12 * bounds).all()
        assert np.allclose(found.size, bounds, rtol=1e-12, atol=0)
