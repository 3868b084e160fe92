"""Write a rational function with few symbols, as one would by hand."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, reduce
from itertools import chain, compress, count
from operator import mul

from symstab.algebra import signs
from symstab.algebra.display.factors import factored, shown_factors
from symstab.algebra.polynomial import Poly, by_value, degree, is_mixed, terms_of, text, used
from symstab.algebra.rational import Ratio, Ring
from symstab.algebra.term import Term, as_term, product

_SEARCHED_TERMS = 80  # a longer sum is nested by its commonest variable, with no search
_NESTED_TERMS = 200  # nobody reads a longer one
_SEARCHED_VARIABLES = 10
_MINUS = as_term(-1)


@lru_cache(maxsize=2**16)
def length(term: Term) -> int:
    """Count the symbols and numbers that a reader sees. A minus sign is free."""

    symbols = sum(map(length, term.args))
    return symbols - 1 if term.op == "mul" and term.args[0] is _MINUS else max(symbols, 1)


def summands(term: Term) -> list[Term]:
    return [part for arg in term.args for part in summands(arg)] if term.op == "add" else [term]


def is_loss(term: Term) -> bool:
    """Say whether a term is written with a minus sign."""
    if term.op == "mul":
        return bool(sum(map(is_loss, term.args)) % 2)
    return bool(term.op == "number" and term.value < 0)


@by_value
def _symbols(poly: Poly) -> int:
    """Count the variables and numbers in the factors. Each variable is written with a v."""
    return sum(
        text(factor).count("v")
        + sum(abs(value) != 1 for value in factor.coeffs())
        + text(factor).endswith(" 1")
        for factor, _ in shown_factors(poly)[1]
    )


def factored_length(value: Ratio) -> int:
    """Count the symbols of the factored form, which bounds those of the compact one and is quick."""
    if len(value) > _SEARCHED_TERMS * 4:
        return 3 * len(value)
    return max(
        _symbols(value.numerator) + (0 if value.denominator.is_one() else _symbols(value.denominator)), 1
    )


def _unknown_sign(_: Poly) -> int:
    return signs.ANY


@dataclass(frozen=True)
class Compactor:
    """Turns ratios into short terms.

    A factor is written so that it is positive if `sign` knows which way that is. Otherwise its terms
    with a variable of the first set in `losses` are the ones subtracted, and on a tie those of the next.

    >>> ring = Ring("abde")
    >>> a, b, d, e = map(ring.generator, "abde")
    >>> Compactor(ring).term(Ratio.of(a * e - d * a - d * b, a + b))
    (a*e*((a + b))**-1 + -1*d)
    """

    ring: Ring
    sign: Callable[[Poly], int] = _unknown_sign
    losses: Sequence[Collection[int]] = ()
    _sums: dict[str, Term] = field(default_factory=dict)

    def _is_unsure(self, factor: Poly) -> bool:
        return is_mixed(factor) and signs.within(signs.NONZERO, self.sign(factor))

    def _is_backwards(self, factor: Poly) -> bool:
        if not self._is_unsure(factor):
            return len(factor) > 1 and self.sign(factor) in (signs.NEGATIVE, signs.NONPOSITIVE)
        terms = terms_of(factor)
        scores = [
            sum((-1) ** ((value < 0) + any(monomial[i] for i in lost)) for monomial, value in terms)
            for lost in self.losses
        ]
        return scores < [0] * len(scores)

    def term(self, value: Ratio | Poly, *, gain: bool = True) -> Term:
        """Write a value. With `gain`, a leading minus sign goes into any factor of unknown sign."""
        value = value if isinstance(value, Ratio) else Ratio.of(value)
        if len(value) > _NESTED_TERMS:
            return nested(self.ring, value.numerator) / nested(self.ring, value.denominator)
        constant, powers = factored(value)
        unsure = [i for i, (factor, order) in enumerate(powers) if order % 2 and self._is_unsure(factor)]
        turned = {i for i, (factor, _) in enumerate(powers) if self._is_backwards(factor)}
        if gain and unsure and constant * (-1) ** sum(powers[i][1] % 2 for i in turned) < 0:
            turned ^= {unsure[0]}
        constant *= (-1) ** sum(powers[i][1] % 2 for i in turned)
        powers = [(-factor if i in turned else factor, order) for i, (factor, order) in enumerate(powers)]
        whole = product([constant, *(self.sum(factor) ** order for factor, order in powers)])
        longest = max((factor for factor, order in powers if order == 1), key=len, default=None)
        sums = [factor**-order for factor, order in powers if order < 0 and len(factor) > 1]
        options = [whole]
        if longest is not None and len(longest) > 1 and not value.denominator.is_constant():
            for below in [*([reduce(mul, sums)] if sums else []), value.denominator]:
                outer = self.term(value / Ratio.of(longest, below), gain=False)
                side = -1 if is_loss(outer) and is_mixed(longest) else 1
                if spread := self.spread(longest * side, below):
                    options.append(outer * side * spread)
        return min(options, key=length)

    def spread(self, above: Poly, below: Poly) -> Term | None:
        """Write a quotient as a sum of two, if parts of the denominator then cancel."""
        whole = Ratio.of(above, below)
        splits = (
            [(Ratio.of(a, below), Ratio.of(b, below)) for a, b in _splits(above)]
            if len(above) <= _SEARCHED_TERMS
            else []
        )
        cancelling = [pair for pair in splits if _cancels(whole, *pair)]
        best = min(cancelling, key=lambda pair: sum(map(factored_length, pair)), default=None)
        return (
            self._added(*best) if best and sum(map(factored_length, best)) < factored_length(whole) else None
        )

    def _added(self, left: Ratio, right: Ratio) -> Term:
        """Add two parts, with a gain among them if that can be."""
        first, second = (self.term(part, gain=False) for part in (left, right))
        if all(map(is_loss, summands(first + second))):
            first = self.term(left)
            second = self.term(right) if all(map(is_loss, summands(first))) else second
        return first + second

    def sum(self, poly: Poly) -> Term:
        """Write a polynomial as a sum, with common factors of its parts taken out."""
        key = text(poly)
        if key not in self._sums:
            self._sums[key] = self._grouped(poly)
        return self._sums[key]

    def _grouped(self, poly: Poly) -> Term:
        if len(poly) <= 2:
            return self.ring.expanded(poly)
        splits = [(Ratio.of(left), Ratio.of(right)) for left, right in _splits(poly)]
        if not splits:
            return self.ring.expanded(poly)
        best = splits[0] if len(splits) == 1 else min(splits, key=lambda p: sum(map(factored_length, p)))
        return self._added(*best)


def nested(ring: Ring, poly: Poly) -> Term:
    """Write a polynomial by Horner's rule. That is quick, and keeps each sum short enough for a parser."""
    if len(poly) <= 4:
        return ring.expanded(poly)
    content = poly.term_content()
    rest = poly / content
    splits = [(rest - without, without) for without in (rest.subs({index: 0}) for index in used(rest))]
    left, right = max(splits, key=lambda pair: len(pair[0]))
    return ring.expanded(content) * (nested(ring, left) + nested(ring, right))


def _cancels(whole: Ratio, left: Ratio, right: Ratio) -> bool:
    """Say whether two parts have simpler denominators than their sum, and no sum in both."""
    same = left.denominator == right.denominator == whole.denominator
    return not same and len(left.denominator.gcd(right.denominator)) == 1


@by_value
def _splits(poly: Poly) -> list[tuple[Poly, Poly]]:
    """Return ways to part a polynomial in two: gains and losses, then with and without a variable."""
    terms = terms_of(poly)
    counts = Counter(chain.from_iterable(compress(count(), monomial) for monomial, _ in terms))
    partial = [index for index, times in counts.most_common() if times < len(terms)]
    searched, splits = len(terms) <= _SEARCHED_TERMS, []
    if searched and is_mixed(poly):
        gains = poly.context().from_dict({tuple(monomial): value for monomial, value in terms if value > 0})
        splits.append((gains, poly - gains))
    for index in partial[: _SEARCHED_VARIABLES if searched else 1]:
        if counts[index] > 1 or degree(poly, index) == 1:
            without = poly.subs({index: 0})
            splits.append((poly - without, without))
    return splits
