"""Limits on the size of a model, far above what papers use, so that a runaway input is refused at once."""

from math import comb
from typing import Any

from symstab.algebra.sympy_types import Expr
from symstab.algebra.term import Term, fold, nodes
from symstab.errors import SpecError

MAX_FILE_BYTES = 20_000_000
MAX_XML_DEPTH = 400
MAX_STATES = 60
MAX_DEGREE = 400
MAX_NODES = 20_000
MAX_WRITTEN = 100_000
MAX_EXPANDED_TERMS = 1_000_000


def check_length(expr: Expr, what: str) -> None:
    """Refuse an expression that shares its parts so often that SymPy could never walk through it."""
    stack, count = [expr], 0
    while stack and count <= MAX_WRITTEN:
        stack += getattr(stack.pop(), "args", ())
        count += 1
    if count > MAX_WRITTEN:
        raise SpecError(f"{what} has more than {MAX_WRITTEN:,} signs written out, the limit. Simplify it.")


def check_size(term: Term, what: str, *, expanded: bool) -> None:
    """Refuse an expression past the limits. `expanded` says that it will have to be multiplied out."""
    if len(parts := list(nodes([term]))) > MAX_NODES:
        raise SpecError(f"{what} has more than {MAX_NODES:,} operations, which is the limit. Simplify it.")
    if any(node.op == "pow" and abs(node.value) > MAX_DEGREE for node in parts):
        raise SpecError(f"{what} has a power above {MAX_DEGREE}, the limit on degree. Lower the exponent.")
    if expanded:
        degree, terms = fold(term, _size, {})
        if degree > MAX_DEGREE:
            raise SpecError(
                f"{what} has a degree above {MAX_DEGREE}, which is the limit. Lower the exponents."
            )
        if min(terms, comb(degree + len(term.variables), degree)) > MAX_EXPANDED_TERMS:
            raise SpecError(
                f"{what} expands to more than {MAX_EXPANDED_TERMS:,} terms, which is the limit. Simplify it."
            )


def _size(node: Term, args: list[Any]) -> tuple[int, int]:
    """Bound the degree and the number of terms, counting a denominator like a numerator."""
    if node.op == "add":
        degree, terms = max(d for d, _ in args), sum(t for _, t in args)
    elif node.op == "mul":
        degree, terms = sum(d for d, _ in args), 1
        for _, count in args:
            terms *= count
    elif node.op == "pow":
        degree, terms = args[0][0] * abs(node.value), comb(args[0][1] + abs(node.value) - 1, abs(node.value))
    else:
        degree, terms = int(node.op != "number"), 1
    return degree, min(terms, MAX_EXPANDED_TERMS + 1)
