"""Terms that are not rational, as rational functions of their roots, exponentials and the like."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import count

from symstab.algebra import signs
from symstab.algebra.polynomial import Poly, coefficient_sign, collected
from symstab.algebra.rational import Ratio, Ring
from symstab.algebra.term import NIL, RATIONAL, Term, derivative, nodes, replacer, variable


class Atoms:
    """A ring in the states, the parameters, and a variable for each function call in some terms.

    An identity in this ring is one of the terms. The converse fails: sin² + cos² is not seen to be 1.

    >>> from symstab.algebra.term import function
    >>> x = variable("x")
    >>> rate = x * function("exp", x) - x
    >>> atoms = Atoms(["x"], [], [], [rate])
    >>> atoms.term(atoms.ratio(rate))
    x*(-1 + exp(x))
    """

    def __init__(
        self, states: Sequence[str], parameters: Sequence[str], real: Collection[str], terms: Iterable[Term]
    ) -> None:
        calls = [node for node in nodes(t for t in terms if not t.rational) if node.op not in RATIONAL]
        fresh = (name for k in count() if (name := f"#{k}") not in states and name not in parameters)
        self.calls = dict(zip(fresh, calls, strict=False))
        self.ring = Ring([*states, *parameters, *self.calls])
        self.real = real
        self.hidden = replacer({call: variable(name) for name, call in self.calls.items()})
        self.shown = replacer(self.calls)

    def ratio(self, term: Term) -> Ratio:
        return self.ring.ratio(self.hidden(term))

    def term(self, value: Ratio | Poly) -> Term:
        return self.shown(self.ring.term(value))

    def depending_on(self, names: Iterable[str]) -> list[int]:
        """Return the indices of these variables, and of the calls that hold one of them."""
        wanted = set(names)
        return [
            index
            for index, name in enumerate(self.ring.names)
            if name in wanted or (name in self.calls and self.calls[name].variables & wanted)
        ]

    def domains(self, leading: Sequence[int] = ()) -> list[int]:
        """Return the signs of the ring's variables. `leading` overrides those of the first."""
        found = [
            signs.ANY if name in self.real or name in self.calls else signs.POSITIVE
            for name in self.ring.names
        ]
        found[: len(leading)] = leading
        for name, call in self.calls.items():
            with suppress(ZeroDivisionError):
                inner = self.ratio(call.args[0])
                parts = (coefficient_sign(part, found) for part in (inner.numerator, inner.denominator))
                found[self.ring.index[name]] = signs.of_call(call.op, signs.times(*parts))
        return found


@lru_cache(maxsize=4096)
def fraction(term: Term) -> tuple[Term, Term]:
    """Return numerator and denominator in lowest terms and factored, with each call taken as a variable."""
    ring = Atoms(sorted(term.variables), (), (), [term])
    try:
        ratio = ring.ratio(term)
    except ZeroDivisionError:
        return NIL, NIL
    return ring.term(ratio.numerator), ring.term(ratio.denominator)


def tidy(term: Term) -> Term:
    """Return a term in lowest terms. It is equal to the term wherever that is defined.

    >>> x = variable("x")
    >>> tidy((x * x - x) / (x - 1))
    x
    """
    above, below = fraction(term)
    return above / below


def powers_of(polynomial: Term, *names: str) -> dict[tuple[int, ...], Term]:
    """Return the coefficients of a polynomial in some variables that are not zero, by their exponents."""
    ring = Atoms([*names, *sorted(polynomial.variables)], (), (), [polynomial])
    parts = collected(ring.ratio(polynomial).numerator, range(len(names)))
    return {exponents: ring.term(part) for exponents, part in parts.items() if not part.is_zero()}


def is_linear(term: Term, states: Collection[str]) -> bool:
    """Say whether a term is an affine function of the states, and defined somewhere."""
    calls = [node for node in nodes([term]) if node.op not in RATIONAL and node.variables & {*states}]
    slopes = (tidy(derivative(term, x)) for x in states if x in term.variables)
    has_value = not term.partial or fraction(term)[1] is not NIL
    return has_value and not calls and all(slope.variables.isdisjoint(states) for slope in slopes)
