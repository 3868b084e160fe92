"""The steps of a proof on whole solutions, as an author writes them: short, and nothing twice."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

import sympy

from symstab.algebra.display.compact import Compactor, length
from symstab.algebra.expressions import to_expr
from symstab.algebra.rational import Ring
from symstab.algebra.symbolic import to_term
from symstab.algebra.sympy_types import Condition, Expr, Mathematics
from symstab.dynamics.overview import Result
from symstab.prose import Prose, say
from symstab.reporting.document import Reference, Text
from symstab.reporting.results import Results
from symstab.reporting.typesetting.shortening import size
from symstab.reporting.wording.conditions import listing

_UNFINISHED = re.compile(
    r"`|--|[Nn]ot shown|not proved|not seen|time allowed|was found|"
    r"could not|were (not|left)|is open|not listed"
)
_PRINTED, _REWRITTEN, _BRIEF = 150, 900, 7  # nodes


def is_mathematics(words: Prose | str) -> bool:
    """Say whether a sentence may stand in a paper. Any other tells what is open, or what to type."""
    return not _UNFINISHED.search(str(words))


def told(steps: Sequence[Prose], results: Results | None = None) -> list[Prose | Text]:
    """With `results`, what repeats a proof of the section on bounds gives way to a reference."""
    shown: list[Prose | Text] = list(steps)
    if results and results.overview and "bounds" in results.sections:
        overview = results.overview
        for name, result, fact in (
            ("invariance", overview.invariance, "No solution leaves the state space"),
            ("bounds", overview.bounds, "Solutions in the state space are bounded"),
        ):
            shown = _referring(
                shown, result, (f"{fact} (Proposition\xa0", Reference(results.label(name)), ").")
            )
    states = results.model.state_names if results else ()
    return [_tidied(step, states) if isinstance(step, Prose) else step for step in _merged(shown)]


def _referring(steps: list[Prose | Text], result: Result, reference: Text) -> list[Prose | Text]:
    """A step that bounds the same sum more sharply leaves just the new value of its constant."""
    known = result.argument.steps if result.proved else ()
    places = [next((k for k, step in enumerate(steps) if _is_like(step, each)), None) for each in known]
    if not known or None in places:
        return steps
    changed = [step for k, step in enumerate(steps) if k in places and step not in known]
    values = [step.parts[-2] for step in changed if isinstance(step, Prose)]
    summary: list[Prose | Text] = [reference]
    summary += [say("Here the same comparison gives {}.", listing(values))] if values else []
    kept = [step for k, step in enumerate(steps) if k not in places]
    first = min(k for k in places if k is not None)
    return [*kept[:first], *summary, *kept[first:]]


def _is_like(step: Prose | Text, known: Prose) -> bool:
    if not isinstance(step, Prose) or step == known:
        return step == known
    match step.parts, known.parts:
        case (*own, sympy.Eq() as value, "."), (*other, sympy.Eq() as old, "."):
            subjects = [
                next((part for part in parts if not isinstance(part, str)), None) for parts in (own, other)
            ]
            return subjects[0] == subjects[1] and bool(value.lhs == old.lhs)
    return False


def _merged(steps: Sequence[Prose | Text]) -> Iterator[Prose | Text]:
    """Of short steps that run alike, tell the first, and only the conclusions of the others."""

    def pattern(step: Prose | Text) -> object:
        if not isinstance(step, Prose) or not isinstance(step.parts[-2:][0], sympy.Rel):
            return id(step)
        is_brief = all(isinstance(part, str) or size(part) <= _BRIEF for part in step.parts)
        return tuple(part for part in step.parts if isinstance(part, str)) if is_brief else id(step)

    for _, run in groupby(steps, pattern):
        first, *others = run
        yield first
        if conclusions := [step.parts[-2] for step in others if isinstance(step, Prose)]:
            yield say("In the same way {}.", listing(conclusions))


def _tidied(step: Prose, states: Sequence[str]) -> Prose:
    def printed(part: Mathematics) -> Mathematics:
        if not isinstance(part, sympy.Expr | sympy.Rel) or isinstance(part, sympy.MatrixBase):
            return part
        short = compact(part, states) if size(part) <= _REWRITTEN else part
        if size(short) <= _PRINTED:
            return short
        return "a longer expression" if isinstance(part, sympy.Expr) else short

    return Prose(tuple(map(printed, step.parts)))


def compact(item: Mathematics, states: Sequence[str] = ()) -> Mathematics:
    """Regroup the polynomials that were multiplied out, and write 1 − p for −(p − 1). Signed terms stay.

    A polynomial is collected in the `states`, so that the signs of its coefficients show.

    >>> a, b, p = sympy.symbols("a b p")
    >>> compact(-a * (p - 1) / (a * b + a * p + b * b + b * p))
    a*(1 - p)/((a + b)*(b + p))
    """
    if isinstance(item, sympy.Rel):
        if item.rhs == 0 and item.rel_op != "==" and _is_expanded(item.lhs):
            return _balanced(item)
        return item.func(compact(item.lhs), compact(item.rhs), evaluate=False)
    if _is_expanded(item) and len(item.args) > 2:
        return _collected(item, states)
    if not isinstance(item, sympy.Add | sympy.Mul | sympy.Pow):
        return item
    parts = [compact(arg, states) for arg in item.args]
    if item.is_Mul and (twin := next((p for p in parts if p.is_Add and -p in parts), None)) is not None:
        twin = -twin if twin.could_extract_minus_sign() else twin
        return -sympy.Mul(twin**2, *(p for p in parts if p not in (twin, -twin)))
    if item.is_Mul and parts[0].is_Number and parts[0] < 0:
        backwards = (k for k, part in enumerate(parts) if part.is_Add and -1 in part.args)
        if (k := next(backwards, None)) is not None:
            parts[0], parts[k] = -parts[0], -parts[k]
    return item.func(*parts)


def upright(item: Mathematics) -> Mathematics:
    """Turn a relation round if each of its sides has a factor such as p − 1.

    >>> a, b, p = sympy.symbols("a b p")
    >>> upright(a * (p - 1) > b * (p - a - 1))
    b*(a - p + 1) > a*(1 - p)
    """
    if isinstance(item, sympy.And | sympy.Or):
        return item.func(*map(upright, item.args))
    if not isinstance(item, sympy.Rel) or not all(side.is_Mul for side in item.args):
        return item
    backwards: list[Expr] = [
        next((f for f in side.args if f.is_Add and -1 in f.args), None) for side in item.args
    ]
    if None in backwards:
        return item
    left, right = (
        sympy.Mul(*(-f if f is own else f for f in side.args))
        for side, own in zip(item.args, backwards, strict=True)
    )
    return item.func(right, left, evaluate=False)


def _is_expanded(expr: Expr) -> bool:
    return bool(expr.is_Add and not any(term.has(sympy.Add) for term in expr.args) and expr.is_polynomial())


def _collected(polynomial: Expr, states: Sequence[str]) -> Expr:
    shapes: dict[Expr, Expr] = {}
    for term in polynomial.args:
        constant, shape = (
            term.as_independent(*map(sympy.Symbol, states), as_Add=False) if states else (term, 1)
        )
        shapes[shape] = shapes.get(shape, 0) + constant
    return sympy.Add(*(shape * _regrouped(constant) for shape, constant in shapes.items()))


def _regrouped(expr: Expr) -> Expr:
    term = to_term(expr)
    ring = Ring(sorted(term.variables))
    short = Compactor(ring).term(ring.ratio(term)) if term.rational else term
    return to_expr(short) if length(short) < length(term) else expr


def _balanced(relation: Condition) -> Condition:
    """Return gains against losses, each regrouped, unless the whole is much shorter than those."""
    terms = relation.lhs.args
    gains = sympy.Add(*(term for term in terms if not term.could_extract_minus_sign()))
    apart = relation.func(_regrouped(gains), _regrouped(gains - relation.lhs), evaluate=False)
    whole = relation.func(_regrouped(relation.lhs), 0, evaluate=False)
    return apart if gains != 0 and size(apart) <= 1.2 * size(whole) else whole
