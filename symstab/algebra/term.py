"""Unexpanded expressions that share their common parts.

A Hurwitz determinant with a million monomials is a few hundred nodes here. Equal terms are one
object, so `is` compares them and dictionaries remember work done on them.

A term keeps its domain: it is defined where each of its parts is, and neither building nor
substituting drops a part that can be undefined. Only `pruned` and `derivative` do.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache, reduce
from operator import add, mul
from typing import Any, TypeAlias
from weakref import WeakValueDictionary

from flint import fmpq

from symstab.algebra.memo import first_entered
from symstab.errors import OutOfReach

RATIONAL = ("number", "variable", "add", "mul", "pow")
_RECENT = 2**16
_interned: WeakValueDictionary[tuple[Any, ...], Term] = WeakValueDictionary()


class Term:
    """One node: `op` applied to `args`.

    `op` is number, variable, add, mul or pow, with `value` the number, the name or the integer
    exponent; or a function: power, sqrt, abs, min, max, exp, log, sin, cos, frac (u − ⌊u⌋), or
    half_atan, which is atan(u)/2 and so lies between −1 and 1 as sin and cos do.
    `partial` says that some part may be undefined, and `void` that some product has a zero factor.
    """

    __slots__ = ("__weakref__", "args", "op", "partial", "rational", "value", "variables", "void")
    op: str
    args: tuple[Term, ...]
    value: Any
    variables: frozenset[str]
    rational: bool
    partial: bool
    void: bool

    def __new__(cls, op: str, args: tuple[Term, ...] = (), value: Any = None) -> Term:
        return _number(int(value.p), int(value.q)) if op == "number" else _node(op, args, value)

    def __reduce__(self) -> tuple[Any, ...]:
        return Term, (self.op, self.args, self.value)

    def __add__(self, other: TermLike) -> Term:
        return total([self, other])

    def __mul__(self, other: TermLike) -> Term:
        return product([self, other])

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Term:
        return self * -1

    def __sub__(self, other: TermLike) -> Term:
        return self + -as_term(other)

    def __rsub__(self, other: TermLike) -> Term:
        return as_term(other) + -self

    def __truediv__(self, other: TermLike) -> Term:
        return self * as_term(other) ** -1

    def __rtruediv__(self, other: TermLike) -> Term:
        return as_term(other) * self**-1

    def __pow__(self, exponent: int) -> Term:
        if exponent in (0, 1):
            return self if exponent else ONE + NIL * self
        if self.op == "number" and (exponent > 0 or self.value != 0):
            return as_term(self.value**exponent)
        return _node("pow", (self,), int(exponent))

    def __repr__(self) -> str:
        if not self.args:
            return str(self.value)
        if self.op == "pow":
            return f"({self.args[0]})**{self.value}"
        if self.op == "mul":
            return "*".join(map(repr, self.args))
        if self.op == "add":
            return f"({' + '.join(map(repr, self.args))})"
        return f"{self.op}({', '.join(map(repr, self.args))})"


TermLike: TypeAlias = Term | int | Fraction | fmpq


@lru_cache(maxsize=_RECENT)
def _node(op: str, args: tuple[Term, ...], value: Any) -> Term:
    """Recent terms are kept alive, and with them the work that was done on them."""
    if (term := _interned.get((op, args, value))) is not None:
        return term
    term = object.__new__(Term)
    term.op, term.args, term.value = op, args, fmpq(*value) if op == "number" else value
    variables = frozenset([value] if op == "variable" else ())
    rational, partial = op in RATIONAL, op in ("power", "sqrt", "log") or (op == "pow" and value < 0)
    void = op == "mul" and args[0] is NIL
    for arg in args:
        if not arg.variables <= variables:
            variables = arg.variables if variables <= arg.variables else variables | arg.variables
        rational, partial, void = rational and arg.rational, partial or arg.partial, void or arg.void
    term.variables, term.rational, term.partial, term.void = variables, rational, partial, void
    return first_entered(_interned, (op, args, value), term)


def _number(above: int, below: int) -> Term:
    return _node("number", (), (above, below))


def as_term(value: TermLike) -> Term:
    if isinstance(value, Term):
        return value
    return _number(int(value.numerator), int(value.denominator))


def variable(name: str) -> Term:
    return _node("variable", (), name)


NIL, ONE = as_term(0), as_term(1)


def _gather(op: str, items: Iterable[TermLike], unit: Term, combine: Callable[[Any, Any], Any]) -> Term:
    constant, args = unit, []
    for item in items:
        term = item if isinstance(item, Term) else as_term(item)
        if term.op != "number":
            args.append(term)
        elif term is not unit:
            constant = term if constant is unit else as_term(combine(constant.value, term.value))
    if op == "mul" and constant is NIL:
        args = [term for term in args if term.partial]
    if op == "mul" and constant is not ONE and len(args) == 1 and _is_scaled(args[0]):
        return product([constant, *args[0].args])
    if constant is not unit or not args:
        args.insert(0, constant)
    return args[0] if len(args) == 1 else _node(op, tuple(args), None)


def _is_scaled(term: Term) -> bool:
    return term.op == "mul" and term.args[0].op == "number"


def total(items: Iterable[TermLike]) -> Term:
    return _gather("add", items, NIL, add)


def product(items: Iterable[TermLike]) -> Term:
    """Multiply. A zero factor removes only those others that are defined everywhere."""
    return _gather("mul", items, ONE, mul)


def function(op: str, *values: TermLike) -> Term:
    args = tuple(map(as_term, values))
    if op == "power":
        return _power(*args)
    if op == "frac" and args[0].op == "number":
        return args[0] - fmpq(args[0].value.floor())
    return _SPECIAL_VALUES.get((op, args[0])) or Term(op, args)


_SPECIAL_VALUES = {(op, NIL): NIL for op in ("sqrt", "abs", "sin", "half_atan")}
_SPECIAL_VALUES |= {("exp", NIL): ONE, ("cos", NIL): ONE, ("log", ONE): NIL, ("sqrt", ONE): ONE}


def _power(base: Term, exponent: Term) -> Term:
    """u^n has its real value for u > 0, is 0 for u = 0 < n, and needs a whole n for u < 0."""
    if exponent.op != "number":
        return Term("power", (base, exponent)) * (0 if base is NIL else 1)
    above, below = int(exponent.value.p), int(exponent.value.q)
    if below in (1, 2, 4, 8):
        for _ in range(below.bit_length() - 1):
            base = function("sqrt", base)
        return base**above if above else base / base
    root = base if base in (NIL, ONE) else Term("power", (base, as_term(abs(exponent.value))))
    return root if above > 0 else 1 / root


def nodes(terms: Iterable[Term]) -> Iterator[Term]:
    """Yield each distinct subterm once, after its own subterms."""
    seen: set[Term] = set()
    stack: list[tuple[Term | None, Iterator[Term]]] = [(None, iter(terms))]
    while stack:
        for term in stack[-1][1]:
            if term not in seen:
                seen.add(term)
                if term.args:
                    stack.append((term, iter(term.args)))
                    break
                yield term
        else:
            if (done := stack.pop()[0]) is not None:
                yield done


def fold(term: Term, step: Callable[[Term, list[Any]], Any], memo: dict[Term, Any]) -> Any:
    """Compute `step(node, values of its arguments)` from the leaves up, once for each node."""
    if term in memo:
        return memo[term]
    values = []
    for arg in term.args:
        values.append(memo[arg] if arg in memo else fold(arg, step, memo))
    value = memo[term] = step(term, values)
    return value


def arithmetic(term: Term, args: list[Any]) -> Any:
    """Apply an add, mul or pow node to values of any type that has these operators."""
    if term.op == "pow":
        return args[0] ** term.value
    return reduce(add if term.op == "add" else mul, args)


def rebuild(term: Term, args: list[Term]) -> Term:
    if term.op in ("add", "mul"):
        return total(args) if term.op == "add" else product(args)
    if term.value is None:
        return function(term.op, *args)
    return args[0] ** term.value if term.op == "pow" else Term(term.op, tuple(args), term.value)


def replacer(replacements: Mapping[Any, TermLike]) -> Callable[[Term], Term]:
    """Return a function that replaces variables (by name) or whole subterms, all at once."""
    memo = {variable(old) if isinstance(old, str) else old: as_term(new) for old, new in replacements.items()}
    names = frozenset().union(*(old.variables for old in memo))
    has_constants = not all(old.variables for old in memo)

    def replaced(term: Term) -> Term:
        if term not in memo:
            if not has_constants and names.isdisjoint(term.variables):
                return term
            memo[term] = rebuild(term, list(map(replaced, term.args)))
        return memo[term]

    return replaced


def substitute(term: Term, replacements: Mapping[Any, TermLike]) -> Term:
    return replacer(replacements)(term)


def pruned(term: Term) -> Term:
    """Drop each product with a zero factor. The result is equal wherever the term is defined."""

    def step(node: Term, args: list[Term]) -> Term:
        built = rebuild(node, args)
        return NIL if built.op == "mul" and built.args[0] is NIL else built

    return fold(term, step, {}) if term.void else term


@lru_cache(maxsize=4096)
def derivative(term: Term, name: str) -> Term:
    """Differentiate. The result is the derivative wherever both it and the term are defined.

    >>> derivative(variable("x") ** 3 + variable("y"), "x")
    3*(x)**2
    """

    def step(node: Term, slopes: list[Term]) -> Term:
        if node.op == "variable" or all(slope is NIL for slope in slopes):
            return ONE if node.op == "variable" and node.value == name else NIL
        if node.op == "add":
            return total(slopes)
        if node.op == "mul":
            moving = [(i, s) for i, s in enumerate(slopes) if s is not NIL and node.args[0] is not NIL]
            return total(product([*node.args[:i], s, *node.args[i + 1 :]]) for i, s in moving)
        inner = node.args[0]
        if node.op == "pow":
            return product([node.value, inner ** (node.value - 1), slopes[0]])
        if node.op == "power":
            by_base = [node.args[1], function("power", inner, node.args[1] - 1), slopes[0]]
            by_exponent = [node, function("log", inner), slopes[1]]
            return total(product(part) for part in (by_base, by_exponent) if part[-1] is not NIL)
        if node.op in ("min", "max"):
            gap = inner - node.args[1]
            turn = (slopes[0] - slopes[1]) * gap / function("abs", gap)
            return (total(slopes) + (turn if node.op == "max" else -turn)) / 2
        if node.op == "frac":
            raise OutOfReach("a condition that an exponent is whole has no derivative")
        outer = {
            "sqrt": 1 / (2 * node),
            "abs": inner / node,
            "exp": node,
            "log": 1 / inner,
            "sin": function("cos", inner),
            "cos": -function("sin", inner),
            "half_atan": 1 / (2 + 2 * inner**2),
        }
        return outer[node.op] * slopes[0]

    return fold(term, step, {})
