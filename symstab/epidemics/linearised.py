"""F and V at one disease-free equilibrium, in the model's names, and whether the theorem applies to them."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import sympy

from symstab.algebra import hurwitz
from symstab.algebra.atoms import tidy
from symstab.algebra.display.compact import is_loss, length
from symstab.algebra.display.conditions import to_condition
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    all_of,
    conjuncts,
    defined,
    map_terms,
    negation,
    nonnegative,
    placed,
    positive,
)
from symstab.algebra.symbolic import to_term
from symstab.algebra.sympy_types import Condition
from symstab.algebra.term import NIL, Term, as_term, derivative, nodes, pruned, substitute
from symstab.epidemics.infection import Place
from symstab.epidemics.routes import Routes, Spread
from symstab.errors import OutOfReach
from symstab.model import Model
from symstab.naming.discovery import taken_in
from symstab.naming.glossary import Glossary
from symstab.naming.names import Name, unused
from symstab.naming.rewriting import Rewriter
from symstab.prove import Effort, Problem, prove
from symstab.system import stability
from symstab.system.face import face_of
from symstab.system.summands import lowest_terms, respelt
from symstab.system.values import field_of

_WRITTEN_OUT = 14  # symbols of a coordinate that needs no name


@dataclass(frozen=True)
class Hypothesis:
    """A hypothesis of the theorem. It holds or fails for all parameter values, or needs the `condition`."""

    text: str
    status: Literal["holds", "needs", "fails", "unchecked"]
    condition: Condition = None


class Linearised:
    """Raises OutOfReach or ZeroDivisionError if a rate has no derivative at the point."""

    def __init__(
        self,
        model: Model,
        glossary: Glossary,
        split: Place,
        point: Place,
        *,
        is_implicit: bool = False,
        taken: Collection[str] = (),
    ) -> None:
        self.model, self._field, self._is_implicit = model, field_of(model), is_implicit
        self._infected = [x.name for x in split]
        self._others = [x for x in model.state_names if x not in self._infected]
        self._point = {x.name: to_term(value) for x, value in point.items()}
        self.rewriter = Rewriter(glossary.without(x for x, value in self._point.items() if value is NIL))
        self.taken = {*taken, *taken_in(model, glossary)}
        self.coordinates = {x: self._coordinate(x, value) for x, value in self._point.items()}
        rates = {
            x: to_term(respelt(rate))
            for x, rate in zip(model.state_names, model.equations.values(), strict=True)
        }
        new = {x.name: to_term(rate) for x, rate in split.items()}
        F, V = (self._slopes(m, self._infected) for m in (new, {x: new[x] - rates[x] for x in new}))
        self._rest = self._slopes({x: rates[x] for x in self._others}, self._others)
        self.routes = Routes(self.rewriter, self._infected, F, V, self.taken)

    def _coordinate(self, state: str, value: Term) -> Term:
        short = self.rewriter.short(value, states=False)
        is_plain = length(short) <= (_WRITTEN_OUT if short.rational else _WRITTEN_OUT / 3)
        is_difference = any(map(is_loss, nodes([short]))) and len(self._infected) > 2
        if (is_plain and not is_difference) or self.rewriter.glossary.varies(short):
            return short
        symbol = unused([f"{state}0" if "_" in state else f"{state}_0"], self.taken)
        return self.rewriter.glossary.add(Name(short, "coordinate", symbol=symbol))

    def _slopes(self, rates: Mapping[str, Term], states: Sequence[str]) -> list[list[Term]]:
        origin = dict.fromkeys(self._infected, NIL)

        def slope(rate: Term, x: str) -> Term:
            term = substitute(derivative(rate, x), origin)
            if placed(defined([term]), self._point) == FALSE or (
                not term.rational
                and not prove(Problem(self._field.assumed, _at_zero(term), self._field.real), Effort.QUICK)
            ):
                raise OutOfReach("a rate has no derivative there")
            there = pruned(substitute(tidy(pruned(term)), self.coordinates))
            return self.rewriter.short(tidy(there), states=False)

        return [[slope(rate, x) for x in states] for rate in rates.values()]

    @cached_property
    def spread(self) -> Spread:
        return self.routes.spread(unused(["R_0"], {*self.taken, *self.rewriter.glossary.names}))

    @cached_property
    def _standing(self) -> Formula:
        """That the point is a feasible equilibrium."""
        present = [x for x, value in self._point.items() if value is not NIL]
        steady = face_of(self._field, present).steady if self._is_implicit else TRUE
        return all_of(
            [steady, *(nonnegative(self.coordinates[x]) for x in present if x not in self._field.real)]
        )

    def _follows(self, goal: Formula) -> bool:
        glossary = self.rewriter.glossary
        return glossary.shows(goal) or glossary.proves(goal, self._standing)

    def _judged(self, text: str, goal: Formula) -> Hypothesis:
        needed = all_of(part for part in conjuncts(goal) if not self._follows(part))
        if needed == TRUE:
            return Hypothesis(text, "holds")
        if self._follows(negation(needed)):
            return Hypothesis(text, "fails")
        return Hypothesis(text, "needs", to_condition(map_terms(needed, self._without_positive_factors)))

    def _without_positive_factors(self, term: Term) -> Term:
        glossary = self.rewriter.glossary
        whole = to_expr(glossary.opened(term))
        factors = sympy.Mul.make_args(lowest_terms(whole) if length(term) <= 3 * _WRITTEN_OUT else whole)
        return to_term(sympy.Mul(*(f for f in factors if not glossary.shows(positive(to_term(f))))))

    def hypotheses(self) -> Iterator[Hypothesis]:
        F, V = self.routes.F, self.routes.V
        size = range(len(V))
        yield self._judged(
            "F has no negative entry", all_of(nonnegative(entry) for row in F for entry in row)
        )
        transfers = all_of(nonnegative(-V[i][j]) for i in size for j in size if i != j)
        yield self._judged("V has no positive entry off its diagonal", transfers)
        # For such a matrix, positive leading minors say that every eigenvalue has positive real part.
        leading = (
            hurwitz.submatrix(V, b[: k + 1]) for b in hurwitz.irreducible_blocks(V) for k in range(len(b))
        )
        minors = all_of(positive(as_term(hurwitz.determinant(part))) for part in leading)
        yield self._judged("Without new infections, infection dies out", minors)
        text = "Without the disease, the equilibrium is stable"
        if not self._is_implicit and any(x in value.variables for x, value in self._point.items()):
            yield Hypothesis(f"{text}; in a continuum it can be so only across it", "unchecked")
        else:
            yield self._judged(text, stability.stable(stability.block_polynomials(self._rest)))


def _at_zero(term: Term) -> Formula:
    """Return what the powers of absent states need, such as n > 1 for the slope of I^n."""
    return defined(node for node in nodes([term]) if node.op == "power" and pruned(node.args[0]) is NIL)
