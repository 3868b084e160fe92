"""Boolean combinations of sign conditions on terms, with negation pushed to the leaves.

A sign condition is false wherever its term is undefined, and so is its negation.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any, Self, TypeAlias
from weakref import WeakValueDictionary

from symstab.algebra import signs
from symstab.algebra.memo import first_entered
from symstab.algebra.term import Term, TermLike, as_term, fold, function, nodes, pruned, replacer

_interned: WeakValueDictionary[tuple[object, ...], Any] = WeakValueDictionary()


def _build(kind: Any, *values: object) -> Any:
    """Equal formulas are one object, as equal terms are."""
    formula = object.__new__(kind)
    vars(formula).update(zip(kind.__match_args__, values, strict=True))
    return first_entered(_interned, (kind, *values), formula)


_formula: Callable[..., Any] = lru_cache(maxsize=2**14)(_build)


@dataclass(frozen=True, eq=False, init=False)
class Sign:
    """`term` is defined and has one of the signs in the mask `allowed`."""

    term: Term
    allowed: signs.Mask

    def __new__(cls, term: Term, allowed: int) -> Sign:
        return _formula(cls, term, allowed)

    def __reduce__(self) -> tuple[object, ...]:
        return Sign, (self.term, self.allowed)

    def __repr__(self) -> str:
        return f"{self.term} {signs.RELATION.get(self.allowed, '?')} 0"


@dataclass(frozen=True, eq=False, init=False)
class _Junction:
    parts: tuple[Formula, ...]

    def __new__(cls, parts: tuple[Formula, ...]) -> Self:
        return _formula(cls, parts)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.parts,)


class AllOf(_Junction):
    """Every part holds."""


class AnyOf(_Junction):
    """Some part holds."""


Formula: TypeAlias = Sign | AllOf | AnyOf

TRUE, FALSE = AllOf(()), AnyOf(())
CORNERS, _REAL = ("abs", "min", "max"), ("sqrt", "log")


def has_sign(value: TermLike, allowed: int) -> Formula:
    term = as_term(value)
    if term.op == "number":
        return TRUE if signs.sign_of(term.value) & allowed else FALSE
    if term.void:
        return all_of([defined([term]), has_sign(pruned(term), allowed)])
    return Sign(term, allowed) if allowed else FALSE


def positive(term: TermLike) -> Formula:
    return has_sign(term, signs.POSITIVE)


def negative(term: TermLike) -> Formula:
    return has_sign(term, signs.NEGATIVE)


def nonnegative(term: TermLike) -> Formula:
    return has_sign(term, signs.NONNEGATIVE)


def nonpositive(term: TermLike) -> Formula:
    return has_sign(term, signs.NONPOSITIVE)


def zero(term: TermLike) -> Formula:
    return has_sign(term, signs.ZERO)


def nonzero(term: TermLike) -> Formula:
    return has_sign(term, signs.NONZERO)


def _join(kind: type[AllOf] | type[AnyOf], absorbing: Formula, parts: Iterable[Formula]) -> Formula:
    flat: dict[Formula, None] = {}
    for part in parts:
        if part is absorbing:
            return absorbing
        if isinstance(part, kind):
            flat.update(dict.fromkeys(part.parts))
        else:
            flat[part] = None
    return next(iter(flat)) if len(flat) == 1 else kind(tuple(flat))


def all_of(parts: Iterable[Formula]) -> Formula:
    return _join(AllOf, FALSE, parts)


def any_of(parts: Iterable[Formula]) -> Formula:
    return _join(AnyOf, TRUE, parts)


@lru_cache(maxsize=4096)
def negation(formula: Formula) -> Formula:
    if isinstance(formula, Sign):
        return has_sign(formula.term, signs.ANY & ~formula.allowed)
    join = any_of if isinstance(formula, AllOf) else all_of
    return join(map(negation, formula.parts))


def failing(formula: Formula) -> Formula:
    """Return a formula that holds wherever this one does not, also where that is for want of a value."""
    return any_of([negation(formula), negation(defined(atom.term for atom in atoms(formula)))])


def conjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, AllOf) else (formula,)


def disjuncts(formula: Formula) -> tuple[Formula, ...]:
    return formula.parts if isinstance(formula, AnyOf) else (formula,)


def atoms(formula: Formula) -> Iterator[Sign]:
    if isinstance(formula, Sign):
        yield formula
    else:
        for part in formula.parts:
            yield from atoms(part)


@lru_cache(maxsize=4096)
def variables_of(formula: Formula) -> frozenset[str]:
    return frozenset().union(*(atom.term.variables for atom in atoms(formula)))


def map_atoms(formula: Formula, change: Callable[[Sign], Formula]) -> Formula:
    if isinstance(formula, Sign):
        return change(formula)
    join = all_of if isinstance(formula, AllOf) else any_of
    return join(map_atoms(part, change) for part in formula.parts)


def map_terms(formula: Formula, change: Callable[[Term], Term]) -> Formula:
    return map_atoms(formula, lambda atom: has_sign(change(atom.term), atom.allowed))


def strictly(formula: Formula, states: Collection[str]) -> Formula:
    """Return a condition under which the formula holds at all states nearby too."""
    strict = map_atoms(
        formula,
        lambda a: a if a.term.variables.isdisjoint(states) else has_sign(a.term, a.allowed & signs.NONZERO),
    )
    return all_of([smooth((atom.term for atom in atoms(formula)), states, corners=True), strict])


def placed(formula: Formula, values: Mapping[str, TermLike]) -> Formula:
    return map_terms(formula, replacer(values))


def defined(terms: Iterable[Term]) -> Formula:
    """Return the condition that no denominator vanishes, and each root, power and logarithm is real."""
    return all_of(_domain(term) for term in terms if term.partial)


@lru_cache(maxsize=2**14)
def _domain(term: Term) -> Formula:
    return all_of([defined(term.args), _need(term)])


def _need(node: Term) -> Formula:
    if node.op == "power":
        base, order = node.args
        at_zero, whole = all_of([zero(base), positive(order)]), zero(function("frac", order))
        return any_of([positive(base), at_zero, all_of([negative(base), whole])])
    if node.op == "pow" and node.value < 0:
        return nonzero(node.args[0])
    return {"sqrt": nonnegative, "log": positive}[node.op](node.args[0]) if node.op in _REAL else TRUE


def smooth(terms: Iterable[Term], states: Collection[str], *, corners: bool = False) -> Formula:
    """Return a condition under which terms are analytic in the states; with `corners`, locally Lipschitz."""

    def need(node: Term) -> Formula:
        if node.variables.isdisjoint(states):
            return _need(node)
        if node.op in ("sqrt", "power"):
            return positive(node.args[0])
        if node.op == "frac":
            return nonzero(node)
        if node.op in CORNERS and not corners:
            return nonzero(node.args[0] if node.op == "abs" else node.args[0] - node.args[1])
        return _need(node)

    return all_of(map(need, nodes(terms)))


def signs_by_form(assumed: Iterable[Formula], real: Collection[str]) -> Callable[[Term], int]:
    """Return a function for the signs that a term can have where it is defined, without expanding it.

    Variables that are not in `real` are positive.
    """
    known: dict[Term, int] = {}
    for atom in (part for part in assumed if isinstance(part, Sign)):
        term, allowed = atom.term, atom.allowed
        if term.op == "mul" and len(term.args) == 2 and term.args[0].op == "number" and term.args[0].value:
            term, allowed = term.args[1], signs.times(allowed, signs.sign_of(term.args[0].value))
        known[term] = known.get(term, signs.ANY) & allowed

    def own(node: Term, args: list[int]) -> int:
        if node.op == "number":
            return signs.sign_of(node.value)
        if node.op == "variable":
            return signs.ANY if node.value in real else signs.POSITIVE
        if node.op in ("add", "mul"):
            return reduce(signs.plus if node.op == "add" else signs.times, args)
        if node.op == "pow":
            return signs.power(args[0] & (signs.NONZERO if node.value < 0 else signs.ANY), abs(node.value))
        return signs.of_call(node.op, args[0])

    def step(node: Term, args: list[int]) -> int:
        return own(node, args) & known.get(node, signs.ANY)

    memo: dict[Term, int] = {}
    return lambda term: memo[term] if term in memo else fold(term, step, memo)


def may_hold(formula: Formula, sign: Callable[[Term], int]) -> bool:
    if isinstance(formula, Sign):
        return bool(sign(formula.term) & formula.allowed)
    return (all if isinstance(formula, AllOf) else any)(may_hold(part, sign) for part in formula.parts)


def in_doubt(domain: Formula, sign: Callable[[Term], int]) -> Formula:
    """Drop those needs of `defined` or `smooth` that are met, by their form, wherever the others are."""
    return all_of(need for need in conjuncts(domain) if may_hold(negation(need), sign))


def truth(formula: Formula, sign: Callable[[Term], int]) -> bool | None:
    """Evaluate in three-valued logic. `sign` gives a term's possible signs, none if it is undefined."""
    if isinstance(formula, Sign):
        possible = sign(formula.term)
        if not possible & formula.allowed:
            return False
        return True if possible != signs.ANY and signs.within(possible, formula.allowed) else None
    values = (truth(part, sign) for part in formula.parts)
    return every(values) if isinstance(formula, AllOf) else some(values)


def some(values: Iterable[bool | None]) -> bool | None:
    """Three-valued `any`: None stands for not known."""
    result: bool | None = False
    for value in values:
        if value:
            return True
        if value is None:
            result = None
    return result


def every(values: Iterable[bool | None]) -> bool | None:
    return opposite(some(map(opposite, values)))


def opposite(value: bool | None) -> bool | None:
    return None if value is None else not value
