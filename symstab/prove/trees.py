"""Build and walk the trees of the kernel's rules."""

from collections.abc import Iterable, Iterator

from symstab.algebra import signs
from symstab.algebra.formula import Formula
from symstab.algebra.polynomial import Poly, terms_of
from symstab.kernel.signs import rules
from symstab.kernel.signs.rules import Inference


def monomials(poly: Poly) -> rules.Monomials:
    return tuple((tuple(exponents), coefficient) for exponents, coefficient in terms_of(poly))


def powers(product: Iterable[tuple[Poly, int]]) -> rules.Powers:
    return tuple((monomials(poly), power) for poly, power in product)


def following(rule: Inference) -> tuple[Inference, ...]:
    """Return the rules that close what this one leaves."""
    match rule:
        case rules.Expand() | rules.ChangeOfVariable():
            return (rule.then,)
        case rules.Cases():
            return rule.each
        case rules.Split():
            return rule.inside, rule.outside
        case rules.Abstract():
            return rule.inner.tree, *(part.lemma.tree for part in rule.parts if part.allowed != signs.ANY)
    return ()


def walk(tree: Inference) -> Iterator[Inference]:
    yield tree
    for rule in following(tree):
        yield from walk(rule)


def conditions_used(tree: Inference) -> set[Formula]:
    """Return the assumptions that a proof expands or goes through."""
    expanded = [rule.condition for rule in walk(tree) if isinstance(rule, rules.Expand)]
    return {*expanded, *(rule.choice for rule in walk(tree) if isinstance(rule, rules.Cases))}
