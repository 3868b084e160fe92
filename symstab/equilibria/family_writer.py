"""Write out one family of equilibria in SymPy's terms, each part in its most readable form."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import sympy

from symstab.algebra import signs
from symstab.algebra.display.compact import length, nested
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    Sign,
    all_of,
    atoms,
    conjuncts,
    defined,
    has_sign,
    zero,
)
from symstab.algebra.polynomial import Poly, coefficients, used
from symstab.algebra.rational import Ratio
from symstab.algebra.sympy_types import Mathematics
from symstab.algebra.systems.partial_solution import reached
from symstab.algebra.term import Term, total, variable
from symstab.equilibria.classes import ConservedClass
from symstab.equilibria.existence.conditions import needed_conditions
from symstab.equilibria.existence.counting import Count
from symstab.equilibria.existence.locus import ROOT_TERMS
from symstab.equilibria.existence.region import Region, relation
from symstab.equilibria.naming import declared_name, name_on
from symstab.equilibria.results import Definition, Family
from symstab.equilibria.stability.blocks import Spectrum, spectra
from symstab.equilibria.stability.linearisation import linearisation
from symstab.equilibria.stability.regrouping import settled
from symstab.model import Model
from symstab.prose import Prose, joined, say

_PRINTED_LENGTH = 45  # a longer polynomial is shown as the equation that it came from

_CONTINUUM = (
    "A continuum, along which {} can vary. An eigenvalue is zero, so it is not asymptotically stable."
)
_UNSOLVED = (
    "The equations were not solved further, and may have no feasible solution. `--at` finds the points."
)
_UNSEEN = "No sampled parameter values make this family feasible, but it is not proved empty."
_ZERO_BY_ZERO = "A term is 0/0 here and extends continuously, but there is no Jacobian."
_NO_LIMIT = "A term is 0/0 here and extends continuously. Its derivatives were not seen to."
_NO_DERIVATIVE = "A corner, root or power has no derivative here by the usual rules, so no Jacobian is given."
_IF_SMOOTH = "A Jacobian is known here only where {}. Put that in `assume` if it holds."
_CORNER = "The Jacobian, and so the stability, is given only where {}."


@dataclass(frozen=True)
class FamilyWriter:
    """A feasible region, with the Jacobian `on_face` and the names that are `taken`."""

    model: Model
    within: ConservedClass
    region: Region
    count: Count
    on_face: list[list[Term]] | None
    taken: frozenset[str]
    letter: str = ""

    def _symbol(self, index: int) -> sympy.Symbol:
        return sympy.Symbol(self.region.locus.frame.atoms.ring.names[index])

    @cached_property
    def support(self) -> tuple[sympy.Symbol, ...]:
        locus = self.region.locus
        absent = [index for index, formula in locus.formulas if formula.is_zero()]
        return tuple(self._symbol(index) for index in locus.frame.unknowns if index not in absent)

    @property
    def is_empty(self) -> bool:
        return (
            self.count.most == 0
            or any(need.is_false for need in self.count.needs)
            or self.exists is sympy.false
        )

    @property
    def name(self) -> str:
        return name_on(self.model, [state.name for state in self.support])

    @cached_property
    def exists(self) -> Mathematics:
        region, locus = self.region, self.region.locus
        # Only the roots' signs are stated outright, so no condition may be divided by other states.
        stated = replace(region, unplaced=frozenset(dict(locus.formulas)))
        conditions = [stated.formula(condition) for condition in needed_conditions(region)]
        if not (face := locus.frame.face).field.rational:
            formulas = defined(locus.frame.atoms.term(f) for _, f in locus.formulas)
            own = replace(region, conditions=()).settled(all_of([face.regular, formulas]))
            conditions += conjuncts(own)
            conditions += [zero(region.term(poly)) for poly in locus.equations if not self._is_binding(poly)]
        return relation(all_of([*conditions, *map(self._as_needed, atoms(face.within))]))

    def _as_needed(self, wall: Sign) -> Formula:
        """Return what one inequality of the model's region adds to the conditions for existence."""
        region = self.region
        if (known := region.decides(wall)) is not None:
            return TRUE if known else FALSE
        value = region.locus.frame.atoms.ratio(wall.term) if wall.term.rational else None
        return wall if value is None else has_sign(region.term(region.locus.shortest(value)), wall.allowed)

    @cached_property
    def smooth(self) -> Formula:
        """What the family needs, beyond its existence, for the Jacobian on its face to be its own."""
        face = self.region.locus.frame.face
        needs = [f for f in conjuncts(face.smooth) if f not in conjuncts(face.regular)]
        left = conjuncts(self.region.settled(all_of(needs))) if not face.field.rational else ()
        return all_of(f for f in left if f == FALSE or not self.region.proves(f))

    @cached_property
    def jacobian(self) -> list[list[Term]] | None:
        """A condition that fails on a set of no volume, as at a corner, only gives a note."""
        is_thin = all(isinstance(f, Sign) and f.allowed == signs.NONZERO for f in conjuncts(self.smooth))
        return self.on_face if is_thin else None

    def _is_binding(self, poly: Poly) -> bool:
        locus = self.region.locus
        return bool(reached(used(poly), locus.formulas, locus.frame.calls) & set(locus.unsolved))

    @cached_property
    def blocks(self) -> list[Spectrum]:
        return list(map(settled, spectra(self.region, self.within.states, self.jacobian or [], self.taken)))

    @cached_property
    def family(self) -> Family:
        region, locus = self.region, self.region.locus
        is_declared = declared_name(self.model, [state.name for state in self.support])
        values = {self._symbol(index): to_expr(region.term(formula)) for index, formula in locus.formulas}
        sums = [self._symbol(index) for index, _ in locus.fixed if index in locus.frame.sums]
        absent = dict.fromkeys(map(self._symbol, locus.frame.face.zeroed), sympy.S.Zero)
        order = [*dict(locus.fixed), *locus.unsolved, *dict(locus.following)]
        states = [self._symbol(index) for index in order if index not in locus.frame.sums]
        roots = {self._symbol(index): self._polynomial(poly, index) for index, poly in locus.roots.items()}
        singular = bool(locus.free)
        linear = None if self.jacobian is None else linearisation(self.blocks, region, singular=singular)
        return Family(
            name=self.name if is_declared else self.name + self.letter,
            label=self.name + self.letter,
            support=self.support,
            coordinates={state: values.get(state, state) for state in states} | absent,
            exists=self.exists,
            linearisation=linear,
            constants=tuple(Definition(symbol, values[symbol], "+") for symbol in sums),
            equations=tuple(map(to_expr, self._equations())),
            root_of={state: to_expr(poly) for state, poly in roots.items()},
            resolved={
                self._symbol(index): to_expr(region.term(formula)) for index, formula in locus.resolved
            },
            free=tuple(map(self._symbol, locus.free)),
            notes=tuple(filter(None, (*self._notes(), *self._caveats()))),
            caveats=tuple(filter(None, self._caveats())),
        )

    def _polynomial(self, poly: Poly | Term, index: int) -> Term:
        """Write a polynomial by powers of its root."""
        if isinstance(poly, Term):
            return poly
        if len(poly) > 4 * _PRINTED_LENGTH:
            return nested(self.region.locus.frame.atoms.ring, poly)
        parts = coefficients(poly, index)
        side = -1 if self.region.sign(Ratio.of(parts[-1])) == signs.NEGATIVE else 1
        root = variable(self._symbol(index).name)
        return total(
            self.region.term(part * side) * root**k for k, part in enumerate(parts) if not part.is_zero()
        )

    def _equations(self) -> Iterator[Term]:
        locus = self.region.locus
        for poly, source in zip(locus.equations, locus.sources, strict=True):
            roots = [index for index, own in locus.roots.items() if own is poly]
            solved = self._polynomial(poly, roots[0]) if roots and len(poly) <= _PRINTED_LENGTH else None
            must = source is poly or len(poly) <= ROOT_TERMS  # the formulas may have used this polynomial
            if solved is not None and (must or length(solved) <= _PRINTED_LENGTH):
                yield solved
            elif self._is_binding(poly):
                yield self._as_rate(source)

    def _as_rate(self, poly: Poly) -> Term:
        """Write an equation as the model's own rate, or rate per capita, if it is one and that is shorter."""
        frame = self.region.locus.frame
        forms = [self.region.term(poly)]
        for state, rate in zip(frame.face.field.states, frame.face.rates or (), strict=True):
            for scale in (1, variable(state)):
                whole = frame.atoms.ratio(rate / scale)
                if (
                    not whole.is_zero()
                    and (whole.numerator % poly).is_zero()
                    and frame.is_definite(whole.numerator / poly)
                ):
                    forms.append(self.region.term(whole))
        return min(forms, key=length)

    def _notes(self) -> Iterator[Prose]:
        locus = self.region.locus
        yield self.count.text
        if locus.free:
            free = joined(map(self._symbol, locus.free), ", ")
            yield say(_CONTINUUM, free)
        if not locus.is_solved:
            yield say(_UNSOLVED)
        elif self.exists is not sympy.true and not (locus.frame.calls or self.region.is_inhabited):
            yield say(_UNSEEN)

    def _caveats(self) -> Iterator[Prose]:
        face = self.region.locus.frame.face
        if self.jacobian is not None:
            yield say(_CORNER, relation(self.smooth)) if self.smooth != TRUE else Prose()
        elif self.on_face is not None and self.smooth != FALSE:
            yield say(_IF_SMOOTH, relation(self.smooth))
        elif face.field.rational:
            yield say(_ZERO_BY_ZERO if face.rough != FALSE else _NO_LIMIT)
        else:
            yield say(_NO_DERIVATIVE)
