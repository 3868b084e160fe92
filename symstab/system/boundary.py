"""What a term that is not rational becomes where some states are zero."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from symstab.algebra.atoms import fraction, powers_of, tidy
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    any_of,
    atoms,
    defined,
    failing,
    negation,
    negative,
    nonzero,
    placed,
    positive,
    smooth,
    zero,
)
from symstab.algebra.term import NIL, Term, derivative, nodes, pruned, substitute, total, variable


@dataclass(frozen=True)
class Extension:
    """A rate has this `value` on a face wherever `domain` holds, and `needs` holds wherever it is zero.

    `pole` says that it is unbounded there for generic parameters.
    """

    value: Term
    domain: Formula
    needs: Formula
    pole: bool


def extension(rate: Term, states: Sequence[str], origin: Mapping[str, Term], is_open: bool) -> Extension:
    """Write the rate as N/D, where N is a polynomial in L if some logarithm L is infinite on the face.

    `is_open` says that every path in the orthant leads to the face within the state space.
    """
    logs = [node for node in nodes([rate]) if node.op == "log" and node.args[0].rational]
    steep = [(log, found) for log in logs if (found := _pole_of_logarithm(log.args[0], origin))]
    plain = substitute(rate, {log: variable("#L") for log, _ in steep[:1]})
    above, below = fraction(plain)
    calls = [node for node in nodes([plain]) if node.op not in ("add", "mul", "pow") and node.args]
    if below is NIL or any("#L" in term.variables for term in (*divisors([plain]), *calls)):
        return Extension(1 / NIL, FALSE, FALSE if below is NIL else TRUE, below is NIL)
    weights = powers_of(above, "#L")
    value = substitute(plain, {"#L": NIL})
    domain: Formula = TRUE
    is_infinite = all_of(all_of([defined([scale]), positive(scale)]) for _, (_, scale) in steep[:1])
    for _, (x, _) in steep[:1]:  # x·log(x)^k tends to zero
        is_tamed = all(pruned(substitute(w, {x: NIL})) is NIL for (k,), w in weights.items() if k)
        domain = all_of([is_infinite, smooth([value], states)]) if is_tamed else FALSE
    value, domain = substitute(value, origin), placed(all_of([domain, defined([value])]), origin)
    # Where the calls are smooth, N/D tends to zero only if N vanishes, and its gradient too if D does.
    flat = (
        TRUE
        if steep or not is_open
        else any_of([nonzero(below), all_of(zero(derivative(above, x)) for x in states)])
    )
    vanishing = all_of([*map(zero, weights.values()), flat])
    outside = [negative(node.args[0]) for node in calls if node.op in ("sqrt", "log")]
    outside += [all_of([negative(c.args[0]), negation(defined([c]))]) for c in calls if c.op == "power"]
    near = [
        any_of([negation(part), negation(smooth([a.term for a in atoms(part)], states))]) for part in outside
    ]
    unsmooth = negation(smooth(calls, states))
    vanishing = any_of([unsmooth, failing(is_infinite), vanishing])
    needs = all_of([any_of([negation(domain), zero(pruned(value))]), vanishing, *near])
    pole = domain == FALSE and placed(unsmooth, origin) != TRUE
    pole = pole and bool(steep or tidy(substitute(below, origin)) is NIL)
    pole = pole and any(tidy(substitute(w, origin)) is not NIL for w in weights.values())
    return Extension(value, domain, needs, pole)


def _pole_of_logarithm(inner: Term, origin: Mapping[str, Term]) -> tuple[str, Term] | None:
    """Return x and c if the term is c·x^k with k ≠ 0, for a state x that is zero."""
    for x in origin:
        above, below = (min(powers_of(part, x), default=(0,))[0] for part in fraction(inner))
        if above != below:
            return x, tidy(inner * variable(x) ** (below - above)) + total(
                NIL / d for d in divisors([inner]) if x not in d.variables
            )
    return None


def gradient(rate: Term, states: Sequence[str], origin: Mapping[str, Term]) -> list[Term]:
    """Return a rate's partial derivatives on a face. They are right wherever they and the rate are defined.

    x·(1 − √x) has one at x = 0, though its formula has no value there. For if the rate is its value
    on the face plus Σ x·g with each g continuous, then it is differentiable, and g is the slope in x.
    """
    plain = [substitute(derivative(rate, x), origin) for x in states]
    if (
        not any(node.op == "power" and pruned(node.args[0]) is NIL for node in nodes(plain))
        and defined(plain) != FALSE
    ):
        return plain
    slopes = {}
    for x in origin:
        rest = substitute(rate, {x: NIL})
        slopes[x], rate = tidy((rate - rest) / variable(x)), rest
    split = [substitute(slopes.get(x, derivative(rate, x)), origin) for x in states]
    return plain if defined(split) == FALSE else split


def unbounded(entry: Term, origin: Mapping[str, Term]) -> Formula:
    """Return where, on a face, the numerator of a derivative is not zero and its denominator is."""
    above, below = fraction(entry)
    return placed(all_of([nonzero(above), zero(below)]), origin)


def divisors(terms: Iterable[Term]) -> list[Term]:
    """Return the subterms that are divided by."""
    return list(dict.fromkeys(node.args[0] for node in nodes(terms) if node.op == "pow" and node.value < 0))
