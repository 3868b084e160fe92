import random
from fractions import Fraction
from math import prod

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

from symstab.equilibria.stability.dominance import balance, transport


def value(terms, point):
    return sum(c * prod(x**k for x, k in zip(point, powers, strict=True)) for powers, c in terms.items())


def test_what_is_left_is_a_lower_bound_wherever_the_comparisons_hold():
    draw, cancelled = random.Random(0), 0
    for _ in range(200):
        point = [Fraction(draw.randint(1, 30), 10) for _ in range(3)]
        steps = [tuple(draw.randint(-1, 1) for _ in range(3)) for _ in range(4)]
        terms = {tuple(draw.randint(0, 2) for _ in range(3)): draw.choice([-2, -1, 1, 3]) for _ in range(8)}
        found = balance(terms, [step for step in steps if value({step: 1}, point) >= 1])
        assert value(terms, point) >= value(found.rest, point)
        cancelled += bool(found.used)
    assert cancelled > 50


def test_a_comparison_the_wrong_way_round_cancels_nothing():
    assert balance({(1, 0): 1, (0, 1): -1}, [(-1, 1)]).deficit == 1


def test_as_much_is_cancelled_as_by_scipys_maximum_flow():
    draw = random.Random(0)
    for _ in range(200):
        amounts = [*(-draw.randint(1, 4) for _ in range(6)), *(draw.randint(1, 4) for _ in range(6))]
        links = [(k, j) for k in range(6) for j in range(6, 12) if draw.random() < 0.3]
        room, flow = np.zeros((14, 14), np.int32), transport(links, amounts)
        room[12, :6], room[6:12, 13] = np.abs(amounts[:6]), amounts[6:]
        for link in links:
            room[link] = 99
        assert sum(flow.values()) == maximum_flow(csr_array(room), 12, 13).flow_value
        assert all(sum(n for link, n in flow.items() if k in link) <= abs(c) for k, c in enumerate(amounts))
        assert min(flow.values(), default=0) >= 0
