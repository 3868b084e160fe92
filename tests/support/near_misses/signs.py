"""Near misses of the algebraic steps."""

from near_misses.writing import f, x, y
from symstab.algebra import signs
from symstab.algebra.formula import all_of, any_of, positive
from symstab.kernel.evidence import Proof, Step
from symstab.kernel.signs.replay import refute

CLOSED = Step("closed")


def replay(formula, *steps, names="x"):
    """Follow the steps one after another."""
    tree = steps[-1]
    for step in reversed(steps[:-1]):
        tree = Step(step.rule, step.data, (tree,))
    return refute(formula, (), Proof(tuple(names), tree))


def expand(text):
    return Step("expand", (f(text),))


SHARP = {
    "a condition that is not assumed": lambda: replay(f("x > 1"), expand("x + 1 < 0"), CLOSED),
    "a quadratic pivot": lambda: replay(
        f("x^2 + x == 1"), expand("x^2 + x == 1"), Step("shift", ("v0^2 + v0 - 1", 0)), CLOSED
    ),
    "a pivot that can vanish": lambda: replay(
        all_of([f("(y - 1)*x + z == 1"), f("y == 1")]),
        expand("(y - 1)*x + z == 1"),
        Step("shift", ("(v1 - 1)*v0 + v2 - 1", 0)),
        expand("y == 1"),
        CLOSED,
        names="xyz",
    ),
    "a missing case": lambda: replay(either := any_of([f("x > 2"), f("x < 1")]), Step("cases", (either,))),
    "a false identity": lambda: replay(f("x > 1"), Step("sum", ([("v0", 1)],))),
    "an identity with no conflict": lambda: replay(
        f("x > 1"), Step("sum", ([("v0 - 1", 1)], [("1 - v0", 1)]))
    ),
    "a case left open": lambda: replay(f("x > 1"), CLOSED),
    "a negative power in a fact": lambda: replay(f("x > 1"), Step("z3", (([("v0", -1)], signs.POSITIVE),))),
    "an old name for a new part": lambda: replay(
        f("x > y"),
        Step(
            "abstract",
            ([(x, "y", signs.ANY, None)], Proof(("y",), Step("expand", (positive(y - y),), (CLOSED,)))),
        ),
        names="xy",
    ),
}

OVERLAPPING = {}
