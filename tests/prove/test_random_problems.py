"""The prover against z3 given the same problem directly, and each proof against the kernel."""

import random

import pytest
import sympy
import z3

from symstab.algebra.point import Point
from symstab.algebra.symbolic import to_formula
from symstab.kernel.signs.rules import refute
from symstab.prove import Effort, Problem, Proof, decide

NAMES = ["a", "b", "x"]
RELATIONS = ["<", "<=", ">", ">=", "==", "!="]


def polynomial(draw):
    def monomial():
        return "*".join([str(draw.choice([1, 1, 2, -1, -1, -2])), *draw.choices(NAMES, k=draw.randint(0, 2))])

    return "(" + " + ".join(monomial() for _ in range(draw.randint(2, 3))) + ")"


def relation(draw):
    top = "*".join(polynomial(draw) for _ in range(draw.choice([1, 1, 2])))
    return top, polynomial(draw) if draw.random() < 0.25 else "1", draw.choice(RELATIONS)


def ours(top, bottom, operator):
    return sympy.Rel(
        sympy.sympify(top) * sympy.Pow(sympy.sympify(bottom), -1, evaluate=False), 0, operator, evaluate=False
    )


def theirs(top, bottom, operator):
    names = {name: z3.Real(name) for name in NAMES} | {"zero": z3.RealVal(0)}
    return eval(f"{top}*{bottom} + zero {operator} 0", names), eval(f"{bottom} + zero != 0", names)


def is_plain(top, bottom, _):
    """SymPy cancels common factors at once, and with them the points where the quotient is undefined."""
    return sympy.expand(f"{top}*{bottom}") != 0 and sympy.gcd(*sympy.sympify([top, bottom])).is_number


@pytest.mark.parametrize("seed", range(6))
def test_every_answer_agrees_with_z3_and_every_proof_replays(seed):
    draw, answers = random.Random(seed), []
    while len(answers) < 30:
        *hypotheses, goal = relations = [relation(draw) for _ in range(draw.randint(2, 4))]
        if not all(is_plain(*item) for item in relations):
            continue
        real = frozenset(draw.sample(NAMES, draw.randint(0, 2)))
        question = Problem(
            to_formula(sympy.And(*(ours(*h) for h in hypotheses))), to_formula(ours(*goal)), real
        )
        answer = decide(question, Effort.QUICK) or decide(question, Effort.NORMAL)
        solver = z3.Solver()
        solver.add(*(z3.Real(name) > 0 for name in NAMES if name not in real))
        solver.add(
            *(part for h in hypotheses for part in theirs(*h)), z3.Not(theirs(*goal)[0]), theirs(*goal)[1]
        )
        if answer:
            assert solver.check() == (z3.unsat if isinstance(answer, Proof) else z3.sat), (relations, real)
        if isinstance(answer, Proof):
            assert bool(refute(*question.key, answer)) <= answer.by_z3
        answers.append(type(answer))
    assert answers.count(Proof) >= 3
    assert answers.count(Point) >= 3
    assert answers.count(type(None)) <= 2
