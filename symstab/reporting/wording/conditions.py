"""Statements and conditions in words."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from typing import Any

import sympy

from symstab.algebra.sympy_types import Condition, Expr, Mathematics
from symstab.model import Equilibrium, Model, Statement
from symstab.model.inputs import Names, Printed
from symstab.model.model import natural_order
from symstab.prose import Prose, joined, say
from symstab.reporting.typesetting.digits import as_decimal, complex_number
from symstab.reporting.typesetting.printer import Chain, Verbatim

_PHRASES = {
    "exists": "{} exists",
    "unique": "{} exists and is unique",
    "stable": "{} is stable",
    "unstable": "{} is unstable",
    "saddle": "{} is a saddle",
    "hyperbolic": "{} is hyperbolic",
    "source": "{} is a source",
    "node": "{} is a node",
    "focus": "{} is a focus",
    "asymptotically_stable": "{} is asymptotically stable",
    "globally_stable": "{} is globally stable",
    "invariant": "no solution{} leaves the state space",
    "bounded": "every solution{} is bounded",
    "persistent": "the positive solutions{} are uniformly persistent",
    "no_cycles": "no positive solution{} is periodic",
    "oscillates": "some solution{} settles on a periodic orbit",
}
_DENIALS = {
    "exists": "{} does not exist",
    "stable": "{} is not stable",
    "globally_stable": "{} is not globally stable",
    "invariant": "some solution{} leaves the state space",
    "bounded": "not every solution{} is bounded",
    "persistent": "the positive solutions{} are not uniformly persistent",
    "no_cycles": "some positive solution{} is periodic",
}


def listing(items: Sequence[Any], word: str = "and") -> Prose:
    """Return `a, b and c`."""
    return joined([joined(items[:-1], ", "), *items[-1:]], f" {word} ")


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """Return `one state`, `four states` or `14 parameters`."""
    small = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
    return (
        f"{small[number] if number < len(small) else number} {noun if number == 1 else plural or noun + 's'}"
    )


def sentence(words: Prose) -> Prose:
    """Add a capital letter and a full stop."""
    first, *rest = words.parts
    if not isinstance(first, str) and not is_formula(first):
        return sentence(Prose((*in_words(first).parts, *rest)))
    return Prose((first[:1].upper() + first[1:] if isinstance(first, str) else first, *rest, "."))


def chain(sign: str, first: Any, *others: Any) -> Chain:
    """Return the formulas with this sign, given as TeX, between them."""
    parts = [part for other in others for part in (Verbatim(sign), sympy.sympify(other))]
    return Chain(first.as_immutable() if isinstance(first, sympy.MatrixBase) else first, *parts)


def equation(left: Expr, right: Expr, *, is_exact: bool = True) -> Chain:
    """Return left = right. A string on the left is a name."""
    return chain(
        "=" if is_exact else r"\approx", sympy.Symbol(left) if isinstance(left, str) else left, right
    )


def exact(value: sympy.Rational) -> Mathematics:
    """Return a rational as a decimal if that is short and exact, and else as a fraction."""
    return Verbatim(as_decimal(Fraction(value.p, value.q)) or str(value))


def assignments(values: Mapping[str, Expr]) -> Prose:
    return listing([equation(name, exact(value)) for name, value in values.items()])


def spectrum(eigenvalues: Sequence[complex], word: str | None = "and") -> Prose:
    """List eigenvalues, with each conjugate pair once."""
    pairs = [value for value in eigenvalues if value.imag > 0]
    is_paired = len(pairs) == sum(value.imag < 0 for value in eigenvalues)
    kept = [value for value in eigenvalues if value.imag >= 0 or not is_paired]
    numbers = [Verbatim(complex_number(value, paired=is_paired)) for value in kept]
    return listing(numbers, word) if word else joined(numbers, ", ")


def conjunction(conditions: Sequence[Condition]) -> Mathematics:
    """Join conditions in the order given, which `And` would not keep."""
    parts = [part for condition in conditions for part in conjuncts(condition)]
    return parts[0] if len(parts) == 1 else _InOrder(*parts)


class _InOrder(sympy.Basic):
    """A conjunction that is not sorted."""


def conjuncts(condition: Condition) -> tuple[Any, ...]:
    if isinstance(condition, sympy.And) and all(p.is_Relational and p.lhs.is_Symbol for p in condition.args):
        return tuple(sorted(condition.args, key=lambda part: natural_order(part.lhs.name)))
    return condition.args if isinstance(condition, sympy.And | _InOrder) else (condition,)


def is_formula(item: Mathematics) -> bool:
    """Whether it is set in symbols alone."""
    if isinstance(item, sympy.And | sympy.Or | _InOrder):
        return all(map(is_formula, item.args))
    return not isinstance(item, Statement | sympy.Not | sympy.logic.boolalg.BooleanAtom)


def in_words(condition: Condition) -> Prose:
    """Put the outermost connective, or a statement, into words. The parts are left to be set in turn."""
    if isinstance(condition, Statement):
        return _statement(condition)
    if isinstance(condition, sympy.Not):
        if isinstance(condition.args[0], sympy.Or):
            return say("{}", conjunction([sympy.Not(part) for part in condition.args[0].args]))
        if isinstance(condition.args[0], sympy.And) and is_formula(condition.args[0]):
            return say("not all of {} hold", condition.args[0])
        if isinstance(denied := condition.args[0], Statement) and denied.kind in _DENIALS:
            return say(_DENIALS[denied.kind], _subject(denied.subject))
        return say("it is false that {}", _grouped(condition.args[0]))
    if isinstance(condition, sympy.Or):
        return say("either {}", joined(condition.args, ", or " if condition.has(sympy.And) else " or "))
    if not condition.args:
        return say("a relation holds that is {} by its very form", "true" if condition else "false")
    parts: list[Mathematics] = []
    for kind, run in groupby(
        condition.args, lambda part: is_formula(part) or (_is_always(part) and part.subject)
    ):
        if kind is True:
            parts.append(conjunction(list(run)))
        elif kind:
            parts.append(Statement("always", kind, (conjunction([part.details[0] for part in run]),)))
        else:
            parts += map(_grouped, run)
    return listing(parts)


def _is_always(part: Mathematics) -> bool:
    return isinstance(part, Statement) and part.kind == "always"


def formulas_in(item: Mathematics) -> Iterator[Mathematics]:
    """Yield the formulas of a condition, also those inside its statements."""
    if isinstance(item, Statement):
        inner = [part for part in (*item.details, item.hint) if isinstance(part, sympy.Basic)]
    elif isinstance(item, sympy.And | sympy.Or | sympy.Not | _InOrder):
        inner = list(item.args)
    else:
        inner = []
        yield item
    for part in inner:
        yield from formulas_in(part)


def runs(words: Prose) -> list[Mathematics]:
    """Return the parts, with neighbouring strings joined."""
    groups = groupby(words.parts, lambda part: isinstance(part, str))
    return [part for is_text, run in groups for part in (["".join(run)] if is_text else run)]


def with_denials(words: Prose) -> Prose:
    """Turn `E.stable fails` into `E is not stable`."""
    parts = runs(words)
    for k, (part, after) in enumerate(pairwise(runs(words))):
        if isinstance(part, Statement) and isinstance(after, str) and after.startswith(" fails"):
            parts[k : k + 2] = (
                sympy.Not(Statement(part.kind, part.subject, part.details)),
                after.removeprefix(" fails"),
            )
    return Prose(tuple(parts))


def _grouped(condition: Condition) -> Prose:
    return say("({})" if isinstance(condition, sympy.And | sympy.Or | _InOrder) else "{}", condition)


def _subject(subject: Equilibrium | Model) -> Prose:
    if isinstance(subject, Equilibrium):
        further = say(" (where {})", conjunction(subject.conditions)) if subject.conditions else ""
        return say("{}{}", sympy.Symbol(subject.name), further)
    return say(" of the subsystem {}", sympy.Tuple(*subject.states)) if subject.parent else Prose()


def as_printed(number: Printed) -> Mathematics:
    """Return a number that is set with the digits that were printed, trailing zeros included."""
    return Verbatim(number.text) if set(number.text) <= set("0123456789.-/") else number.value


def _statement(statement: Statement) -> Prose:
    subject, details = _subject(statement.subject), statement.details
    match statement.kind:
        case "near":
            words = say("{} lies at {}", subject, sympy.Tuple(*map(as_printed, details)))
        case "bifurcation":
            parameter, value, kind, direction = details
            place = equation(parameter, as_printed(value) if isinstance(value, Printed) else value)
            name = f"{direction} {kind.replace('hopf', 'Hopf')}".strip()
            words = say("{} has a {} bifurcation at {}", subject, name, place)
        case "ultimately":
            words = say("along every positive solution{}, in the limit {}", subject, details[0])
        case "attracts" if details:
            words = say(
                "{} attracts every positive solution that starts where {}", subject, conjunction(details)
            )
        case "attracts":
            words = say("{} attracts every positive solution", subject)
        case "traps":
            words = say(
                "no solution{} leaves the region where {}", subject, conjunction(details or [sympy.true])
            )
        case "always":
            words = say("at every interior state{}, {}", subject, details[0])
        case "rescales":
            words = _rescaling(statement.subject, *details)
        case kind:
            words = say(_PHRASES[kind], subject)
    if statement.hint is None:
        return words
    role, name = ("Dulac multiplier", "H") if statement.kind == "no_cycles" else ("Lyapunov function", "V")
    return say("{}, by the {} {}", words, role, equation(name, statement.hint))


def _rescaling(old: Model, new: Model, states: Names, time: Any, parameters: Any) -> Prose:
    change = conjunction([equation(*pair) for pair in (*states, *parameters)] or [sympy.true])
    return say(
        "the substitution {}, with time in units of {}, turns “{}” into “{}”",
        change,
        time,
        old.name,
        new.name,
    )
