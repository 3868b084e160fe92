"""Numbers and terms from a file, each checked as it is built."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from types import NoneType
from typing import Annotated, Any

from flint import fmpq, fmpq_poly

from symstab.algebra.number_field import Algebraic, Exact, real_roots
from symstab.algebra.term import Term
from symstab.certificates.schema import Annotation, Malformed, conformed

_MANY = range(2, 2**32)
_FUNCTIONS = ("sqrt", "abs", "exp", "log", "sin", "cos", "half_atan", "frac")
ORDINARY = ("number", "variable", "add", "mul", "pow", "power", "min", "max", *_FUNCTIONS)
# For each operation, its possible numbers of arguments and the type of its value.
OPERATIONS: dict[str, tuple[Sequence[int], Annotation]] = {
    "number": ([0], fmpq),
    "variable": ([0], str),
    "pow": ([1], Annotated[int, range(-(2**31), 2**31)]),
    "entry": ([0], tuple[str, Annotated[int, range(2**31)]]),
    "linear": ([1], tuple[str, Annotated[int, range(2**31)]]),
    "limit": (range(1, 2**32), NoneType),
    **dict.fromkeys(("add", "mul"), (_MANY, NoneType)),
    **dict.fromkeys(("power", "min", "max"), ([2], NoneType)),
    **dict.fromkeys(_FUNCTIONS, ([1], NoneType)),
}


def checked_term(op: str, args: Sequence[object], value: object) -> Term:
    """Build a term, or raise Malformed."""
    if op not in OPERATIONS:
        raise Malformed(f"a term has no operation {op!r:.40}")
    counts, annotation = OPERATIONS[op]
    if len(args) not in counts:
        raise Malformed(f"`{op}` does not take {len(args)} arguments")
    if op == "pow" and value == 0:
        raise Malformed("an exponent is zero")
    if op == "variable" and conformed(value, str)[:1] in ("", "#"):  # `Atoms` names function calls so
        raise Malformed(f"{value!r:.40} is no name for a variable")
    return Term(op, tuple(conformed(arg, Term) for arg in args), conformed(value, annotation))


def fraction(written: object) -> fmpq:
    if not isinstance(written, str) or not re.fullmatch("-?[0-9]+(/[1-9][0-9]*)?", written):
        raise Malformed(f'{written!r:.40} stands for a fraction such as "-3/4"')
    return fmpq(written)


def algebraic_number(written: Any) -> Exact:
    """Read a `polynomial` evaluated `at_root` number k `of` an irreducible one."""
    match written:
        case {"polynomial": list(polynomial), "at_root": position, "of": list(of), **others} if not others:
            root = _root(tuple(map(fraction, of)), conformed(position, int))
            return root.field.element(fmpq_poly(list(map(fraction, polynomial))))
    raise Malformed(f"{written!r:.60} is no value that a certificate holds")


@lru_cache(maxsize=256)
def _root(coefficients: tuple[fmpq, ...], position: int) -> Algebraic:
    """Numbers in one field must share it, so that arithmetic between them is exact."""
    minimal = fmpq_poly(list(coefficients))
    if minimal.degree() < 2 or [order for _, order in minimal.factor()[1]] != [1]:
        raise Malformed("the polynomial of a number is not irreducible")
    roots = real_roots(minimal)
    if position not in range(len(roots)):
        raise Malformed(f"the polynomial of a number has no real root {position}")
    return conformed(roots[position], Algebraic)
