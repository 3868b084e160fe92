"""The spectral radius of F·V⁻¹ as an author writes it: a sum over the routes of infection."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from math import gcd

from symstab.algebra import hurwitz
from symstab.algebra.display.compact import length
from symstab.algebra.display.factors import factored
from symstab.algebra.formula import negative
from symstab.algebra.rational import Ratio
from symstab.algebra.term import NIL, ONE, Term, as_term, derivative, function, product, total, variable
from symstab.naming.names import Name, unused
from symstab.naming.rewriting import Rewriter

Matrix = Sequence[Sequence[Term]]

_NAMED_SUM = 3  # symbols from which a sum in V, or in its inverse, gets a name


@dataclass(frozen=True)
class Spread:
    """`polynomials` are those of the irreducible blocks of F·V⁻¹, without their zero roots.

    `number` is the symbol of the largest root, if that has a closed form.
    """

    polynomials: list[list[Term]]
    number: Term | None


class Routes:
    """F and V are in closed names. Each number that is found is added to the glossary."""

    def __init__(
        self, rewriter: Rewriter, states: Sequence[str], F: Matrix, V: Matrix, taken: Collection[str]
    ) -> None:
        self._rewriter, self._states, self._taken = rewriter, states, taken
        self.F, self.V = (
            F,
            [[self._named(e, "k") if i == j else e for j, e in enumerate(row)] for i, row in enumerate(V)],
        )
        self._atoms = rewriter.glossary.atoms([entry for row in (*self.F, *self.V) for entry in row])
        self._F, self._V = ([list(map(self._atoms.ratio, row)) for row in m] for m in (self.F, self.V))
        self._determinant = self._lifted(hurwitz.determinant(self._V))

    def _lifted(self, value: Ratio | int) -> Ratio:
        return self._V[0][0] * 0 + value

    def _named(self, term: Term, stem: str) -> Term:
        if term.op != "add" or length(term) < _NAMED_SUM or self._rewriter.glossary.varies(term):
            return term
        return self._rewriter.glossary.add(Name(term, "constant", stem))

    @property
    def is_singular(self) -> bool:
        return self._determinant.is_zero()

    def _time_in(self, j: int, i: int) -> Ratio:
        """Return the entry of V⁻¹: the time spent in state j by one who starts in state i."""
        size = range(len(self._V))
        replaced = [[self._lifted(int(r == i)) if c == j else self._V[r][c] for c in size] for r in size]
        return self._lifted(hurwitz.determinant(replaced)) / self._determinant

    def spread(self, symbol: str) -> Spread:
        rows = [i for i, row in enumerate(self.F) if any(entry is not NIL for entry in row)]
        causes = [j for j in range(len(self.F)) if any(self.F[i][j] is not NIL for i in rows)]
        times = {(j, i): self._time_in(j, i) for j in causes for i in rows}
        by_cause = {(i, k): {j: self._F[i][j] * times[j, k] for j in causes} for i in rows for k in rows}
        matrix = [[self._lifted(sum(by_cause[i, k].values())) for k in rows] for i in rows]
        polynomials, roots = [], []
        for block in hurwitz.irreducible_blocks(matrix):
            polynomial = list(map(self._lifted, hurwitz.charpoly(hurwitz.submatrix(matrix, block))))
            while polynomial[-1].is_zero():
                polynomial.pop()
            if len(polynomial) > 1:
                polynomials.append(list(map(self._atoms.term, polynomial)))
                roots.append(([rows[k] for k in block], polynomial))
        if not roots or any(_period(p) * 2 < len(p) - 1 for _, p in roots):
            return Spread(polynomials, None if roots else NIL)
        labels = [symbol] if len(roots) == 1 else [self._label(block) for block, _ in roots]
        numbers = [self._root(*pair, by_cause, label) for pair, label in zip(roots, labels, strict=True)]
        if len(numbers) > 1:
            largest = reduce(lambda a, b: function("max", a, b), numbers)
            numbers = [self._rewriter.glossary.add(Name(largest, "coordinate", symbol=symbol))]
        return Spread(polynomials, numbers[0])

    def _label(self, block: Sequence[int]) -> str:
        state = self._states[block[0]]
        wishes = [
            f"R_{state.partition('_')[2] or state[1:] or state}",
            f"R_0{state.partition('_')[2] or state}",
        ]
        return unused(wishes, {*self._taken, *self._rewriter.glossary.names, "R_0"})

    def _root(
        self,
        block: list[int],
        polynomial: list[Ratio],
        by_cause: dict[tuple[int, int], dict[int, Ratio]],
        symbol: str,
    ) -> Term:
        """Name the Perron root of a polynomial that is at most quadratic in a power of λ."""
        add, period = self._rewriter.glossary.add, _period(polynomial)
        _, *rest = polynomial[::period]
        if len(polynomial) == 2:
            causes = by_cause[block[0], block[0]]
            value, meaning = self._sum(
                {j: self._lifted(sum(by_cause[i, i][j] for i in block)) for j in causes}
            )
            return self._rewriter.glossary.as_threshold(
                Name(value, "threshold", symbol=symbol, meaning=meaning)
            )
        if len(rest) == 1 and len(block) == period:
            links = [routes for (i, k), routes in by_cause.items() if i in block and k in block]
            power = product(
                self._factor(routes) for routes in links if not self._lifted(sum(routes.values())).is_zero()
            )
        else:
            first, *second = (self._named(self._written(-part), "c") for part in rest)
            power = (first + function("sqrt", first**2 + 4 * second[0])) / 2 if second else first
        if len(rest) > 1 or period == 1:
            return add(Name(function("power", power, ONE / period), "coordinate", symbol=symbol))
        root = add(Name(function("power", power, ONE / period), "coordinate", symbol=symbol))
        add(Name(power, "threshold", symbol=f"{symbol}^{period}", shown=root**period))
        return root

    def _factor(self, routes: dict[int, Ratio]) -> Term:
        value, _ = self._sum(routes, is_whole=False)
        causes = ", ".join(self._states[j] for j, part in routes.items() if not part.is_zero())
        return self._rewriter.glossary.add(
            Name(value, "constant", "B", meaning=f"infections caused through {causes}")
        )

    def _written(self, value: Ratio) -> Term:
        """Write a value, with a name for each sum that a cycle in V divides by."""
        cycles = [
            f for f, _ in factored(self._determinant)[1] if len(f) > 1 and (value.denominator % f).is_zero()
        ]
        for cycle in cycles:
            term = self._rewriter.short(self._atoms.term(cycle))
            self._named(-term if self._rewriter.glossary.has_point(negative(term)) else term, "D")
        return self._rewriter.short(self._atoms.term(value))

    def _sum(self, routes: dict[int, Ratio], *, is_whole: bool = True) -> tuple[Term, str]:
        """Return the sum of the routes with their common factor in front, and a remark on its terms."""
        parts = {self._states[j]: part for j, part in routes.items() if not part.is_zero()}
        above = reduce(lambda a, b: a.gcd(b), (part.numerator for part in parts.values()))
        below = reduce(lambda a, b: a.gcd(b), (part.denominator for part in parts.values()))
        common = Ratio.of(above, below)
        if len(parts) == 1:
            return self._written(*parts.values()), ""
        inner = total(self._written(part / common) for part in parts.values())
        *others, last = parts
        remark = f"its terms are the infections caused by {', '.join(others)} and {last}"
        simple = Ratio.of(above.term_content(), below.term_content())
        exposure = self._written(common / simple)
        if length(exposure) <= _NAMED_SUM or not is_whole:
            return self._written(common) * inner, remark
        whole = Name(self._written(simple) * inner, "constant", "B", meaning=remark)
        return self._rewriter.glossary.add(whole) * exposure, ""


def _period(polynomial: Sequence[Ratio]) -> int:
    return gcd(*(k for k, c in enumerate(polynomial) if not c.is_zero()))


def elasticities(rewriter: Rewriter, number: Term) -> Iterator[tuple[str, Term]]:
    """Yield each parameter p with (p/R)·∂R/∂p. The names stay closed."""
    glossary = rewriter.glossary

    def slope(term: Term, p: str) -> Term:
        inner = [x for x in sorted(term.variables) if p in glossary.opened(variable(x)).variables]
        return total(derivative(term, x) * (ONE if x == p else slope(glossary.value(x), p)) for x in inner)

    def relative(term: Term, p: str) -> Term:
        """Return the slope of the logarithm."""
        if p not in glossary.opened(term).variables:
            return NIL
        value = glossary.value(term.value) if term.op == "variable" and term.value != p else term
        if value.op == "mul":
            return total(relative(factor, p) for factor in value.args)
        if value.op in ("pow", "sqrt"):
            return relative(value.args[0], p) * (value.value or as_term(1) / 2)
        return slope(value, p) / term

    for p in glossary.field.parameters:
        if p in glossary.opened(number).variables:
            yield p, variable(p) * relative(number, p)
