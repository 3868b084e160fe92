"""Terms as fast functions of floats, and Newton's method. Nothing here proves anything."""

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np

from symstab.algebra.term import Term, fold, pruned

Vector: TypeAlias = Any  # a NumPy array
Function: TypeAlias = Callable[[Vector], Vector]

# An integrator overshoots zero by about its tolerance, where a root would have no value.
_OVERSHOOT = -1e-9
_CALLS = {
    "sqrt": lambda u: math.sqrt(0.0 if _OVERSHOOT < u < 0 else u),
    "power": lambda u, n: math.pow(0.0 if _OVERSHOOT < u < 0 else u, n),
    **{name: getattr(math, name) for name in ("log", "sin", "cos")},
    "half_atan": lambda u: math.atan(u) / 2,
    "exp": lambda u: math.exp(min(u, 700.0)),  # a steep sigmoid is 1/(1 + exp(u)) with a large u
}


def compiled(terms: Sequence[Term], names: Sequence[str]) -> Function:
    """Return a function from the values of `names` to those of the terms; all NaN where one is undefined.

    >>> from symstab.algebra.term import variable
    >>> x = variable("x")
    >>> compiled([x**2, 1 / x], ["x"])(np.array([2.0])).tolist()
    [4.0, 0.5]
    """
    function = on_lists(terms, names)
    return lambda values: np.array(function(values.tolist()))


def on_lists(terms: Sequence[Term], names: Sequence[str]) -> Callable[[list[float]], list[float]]:
    lines: list[str] = []
    memo: dict[Term, str] = {}

    def step(node: Term, args: list[str]) -> str:
        if node.op == "number":
            return f"({float(node.value)!r})"
        if node.op == "variable":
            value = f"values[{names.index(node.value)}]"
        elif node.op == "add" and len(args) > 50:  # Python's compiler recurses on a long chain of +
            value = f"sum(({', '.join(args)}))"
        elif node.op in ("add", "mul"):
            value = (" + " if node.op == "add" else " * ").join(args)
        elif node.op == "pow" and node.value == -1 and node.args[0].op == "abs":
            value = f"1 / {args[0]} if {args[0]} else 0.0"  # the slope of |u| is u/|u|, taken as 0 at u = 0
        elif node.op == "pow":
            value = f"{args[0]} ** {node.value}"
        else:
            value = f"{node.op}({', '.join(args)})"
        lines.append(f"    t{len(lines)} = {value}")
        return f"t{len(lines) - 1}"

    results = [fold(pruned(term), step, memo) for term in terms]
    # The source holds positions and numbers only, and none of the model's text.
    scope: dict[str, Any] = dict(_CALLS)
    exec("\n".join(["def evaluate(values):", *lines, f"    return [{', '.join(results)}]"]), scope)
    evaluate = scope["evaluate"]

    def function(values: list[float]) -> list[float]:
        try:
            return evaluate(values)
        except (ArithmeticError, ValueError):
            return [math.nan] * len(results)

    return function


def compiled_matrix(rows: Sequence[Sequence[Term]], names: Sequence[str]) -> Function:
    flat = compiled([entry for row in rows for entry in row], names)
    shape = (len(rows), len(rows[0]) if rows else 0)
    return lambda values: flat(values).reshape(shape)


def newton(
    function: Function, jacobian: Function, guess: Vector, scale: Vector, steps: int = 60
) -> Vector | None:
    """Return a zero near the guess, to about 1e-10 of `scale`, or None. The Jacobian may be singular."""
    point = np.array(guess, dtype=float)
    for _ in range(steps):
        residual, matrix = function(point), jacobian(point) * scale
        if not (np.isfinite(residual).all() and np.isfinite(matrix).all()):
            return None
        size = np.abs(matrix).max(axis=1, initial=1e-300)
        with np.errstate(over="ignore"):
            residual = residual / size
        if np.abs(residual).max(initial=0) > 1e12:
            return None
        step = np.linalg.lstsq(matrix / size[:, None], residual, rcond=1e-13)[0]
        point -= step * scale
        if np.abs(step).max(initial=0) < 1e-10:
            return point if np.abs(residual).max(initial=0) < 1e-8 else None
    return None
