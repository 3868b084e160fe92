"""Restate a formula with rational terms only, losing no point at which it holds."""

from collections.abc import Collection, Iterator, Mapping
from itertools import count, takewhile

from symstab.algebra.atoms import fraction
from symstab.algebra.formula import (
    CORNERS,
    Formula,
    Sign,
    all_of,
    any_of,
    defined,
    has_sign,
    map_atoms,
    may_hold,
    negation,
    negative,
    nonnegative,
    nonpositive,
    nonzero,
    positive,
    signs_by_form,
    variables_of,
    zero,
)
from symstab.algebra.term import NIL, ONE, Term, function, nodes, substitute, total, variable
from symstab.kernel.hypotheses import require

# Each corner doubles the cases of its atom, so beyond this many they become variables.
_MAX_CORNERS = 6
_MAX_CONGRUENT = 9  # calls
_MAX_TIDIED = 40  # nodes
_EXACT = ("frac", "sqrt", *CORNERS)  # congruence adds nothing to what is known of these
_BOUNDED = ("sin", "cos", "half_atan")  # between −1 and 1
_MAX_COMPARED = 3  # exponentials and logarithms


def purified(formula: Formula, real: Collection[str]) -> tuple[Formula, list[str]]:
    """Return the formula without functions, and the new variables, which take any sign.

    Roots and corners are restated exactly. Of a transcendental function only tangent bounds are kept.
    A point at which the formula holds satisfies the result, if each new variable has the value of its call
    where that is defined: what is said of a call stands beside an atom that holds it, and so is defined.
    """
    taken = variables_of(formula)
    fresh: Iterator[str] = (name for k in count(1) if (name := f"u_{k}") not in taken)
    named: dict[Term, Term] = {}

    def pure(atom: Sign) -> Formula:
        functions = [n for n in nodes([atom.term]) if not n.rational and n.op not in ("add", "mul", "pow")]
        if not functions:
            return atom
        node = functions[0]
        require(node.op in (*_EXACT, *_BOUNDED, "power", "exp", "log"), "that `{}` is a function", node.op)

        def using(value: Term) -> Formula:
            return map_atoms(has_sign(substitute(atom.term, {node: value}), atom.allowed), pure)

        if node.op == "power":
            sign = signs_by_form((), {*real, *(name.value for name in named.values())})
            cases = (
                all_of([where, using(value)]) for where, value in _powers(*node.args) if may_hold(where, sign)
            )
            return any_of(map_atoms(case, pure) for case in cases)
        if node.op in CORNERS and sum(other.op in CORNERS for other in functions) <= _MAX_CORNERS:
            return any_of(all_of([where, using(value)]) for where, value in _pieces(node))
        if node not in named:
            twins = (
                value for other, value in named.items() if _is_alike(node, other) and _gap(node, other) is NIL
            )
            named[node] = next(twins, None) or variable(next(fresh))
        facts = [_known_of(node, named[node]), *_compared(node, named), *_congruent(node, named)]
        return all_of([*facts, using(named[node])])

    return map_atoms(formula, pure), list(dict.fromkeys(name.value for name in named.values()))


def _is_alike(call: Term, other: Term) -> bool:
    return call.op == other.op and len(call.args) == 1


def _gap(call: Term, other: Term) -> Term:
    """Return NIL only if the two arguments are equal wherever both are defined."""
    gap = call.args[0] - other.args[0]
    return NIL if sum(1 for _ in nodes([gap])) <= _MAX_TIDIED and fraction(gap) == (NIL, ONE) else gap


def _congruent(node: Term, named: Mapping[Term, Term]) -> Iterator[Formula]:
    """Equal arguments give equal values."""
    for earlier in takewhile(lambda call: call is not node, named if len(named) <= _MAX_CONGRUENT else ()):
        if _is_alike(node, earlier) and named[node] is not named[earlier] and node.op not in _EXACT:
            yield any_of(
                [
                    negation(defined([earlier])),
                    nonzero(_gap(node, earlier)),
                    zero(named[node] - named[earlier]),
                ]
            )


def _powers(base: Term, order: Term) -> list[tuple[Formula, Term]]:
    whole, size = (
        all_of([negative(base), zero(function("frac", order))]),
        function("exp", order * function("log", -base)),
    )
    is_shifted = order.op == "add" and order.args[0].op == "number" and order.args[0].value.q == 1
    steps = int(order.args[0].value) if is_shifted else 0  # so that u^(n − 1) and u^n share a name
    rest = total(order.args[1:]) if steps else order
    above = positive(base), function("exp", rest * function("log", base)) * (base**steps if steps else 1)
    return [above, (all_of([zero(base), positive(order)]), NIL), (whole, size), (whole, -size)]


def _pieces(node: Term) -> list[tuple[Formula, Term]]:
    first = node.args[0]
    second = -first if node.op == "abs" else node.args[1]
    gap = first if node.op == "abs" else first - second
    above, below = (second, first) if node.op == "min" else (first, second)
    return [(nonnegative(gap), above), (negative(gap), below)]


def _known_of(node: Term, value: Term) -> Formula:
    u = node.args[0]
    if node.op in CORNERS:
        return any_of(all_of([where, zero(value - piece)]) for where, piece in _pieces(node))
    if node.op == "sqrt":
        return all_of([nonnegative(value), zero(value**2 - u)])
    if node.op == "frac":
        return any_of([nonpositive(u), nonnegative(u - 1), zero(value - u)])
    if node.op == "log":
        return all_of([positive(u), _below_tangents(u, value)])
    if node.op == "exp":
        return all_of([positive(value), _below_tangents(value, u)])
    return all_of([nonpositive(value - 1), nonnegative(value + 1)])


def _compared(node: Term, named: Mapping[Term, Term]) -> Iterator[Formula]:
    """Bound the logarithms of a quotient and a product too. So exp and log are monotone, and inverse."""
    graph = {
        call: (call.args[0], value) if call.op == "log" else (value, call.args[0])
        for call, value in named.items()
        if call.op in ("exp", "log")
    }
    if node in list(graph)[:_MAX_COMPARED]:
        u, log = graph[node]
        for earlier in takewhile(lambda call: call is not node, graph):
            v, other = graph[earlier]
            both = all_of([_below_tangents(u / v, log - other), _below_tangents(u * v, log + other)])
            yield any_of([negation(defined([earlier])), all_of([positive(v), both])])


def _below_tangents(u: Term, log: Term) -> Formula:
    """1 − 1/u < log u < u − 1, except at u = 1."""
    between = all_of([negative(log - u + 1), positive(u * log - u + 1)])
    return any_of([all_of([zero(u - 1), zero(log)]), between])
