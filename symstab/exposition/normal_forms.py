"""The quantities that decide a bifurcation, in closed form: Sotomayor's, and those of Hopf's theorem.

They are found where an equilibrium has rational formulas and its threshold is linear in some parameter.
Each is an identity of rational functions, so it holds wherever its formula has a value.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial, reduce

import sympy

from symstab.algebra import signs
from symstab.algebra.atoms import tidy
from symstab.algebra.display.compact import length
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import FALSE, all_of, has_sign, placed, positive
from symstab.algebra.polynomial import coefficients, degree, irreducible_factors, used
from symstab.algebra.rational import Ring
from symstab.algebra.symbolic import to_term
from symstab.algebra.term import NIL, ONE, Term, derivative, substitute
from symstab.equilibria.results import SHOWN_STATES, Derivation, Family, Threshold
from symstab.errors import OutOfReach
from symstab.exposition.constants import glossary_with
from symstab.exposition.thresholds import explicit_point
from symstab.kernel.local.centre import Centre
from symstab.kernel.local.expansion import Expansion, dot
from symstab.kernel.local.hopf import Complex, cubic_term
from symstab.kernel.local.spectrum import delta, squared_frequency
from symstab.model import Model
from symstab.naming.glossary import STRICT
from symstab.naming.lettering import Definition
from symstab.naming.rewriting import Rewriter
from symstab.system.face import face_of
from symstab.system.values import field_of
from symstab.workers import run_all

_LONGEST = 250  # symbols of a quantity, multiplied out
_READABLE = 60  # of one as it is shown
_FEW_PARAMETERS = 4  # with more, the Lyapunov coefficient of three states is too long


@dataclass(frozen=True)
class Signed:
    """`sign` is "+" or "-" if that is proved wherever the equilibrium is feasible at its threshold."""

    value: sympy.Expr
    sign: str | None = None


@dataclass(frozen=True)
class NormalForm:
    """What holds at a family's threshold with this `position` among its own, where `parameter` is `value`.

    At a zero eigenvalue `right` and `left` are null vectors v and w, `speed` is w·(dJ/dp)v along the
    family, and `bend` is w·D²f(v, v). At a Hopf point `square` is ω², `speed` is d(Re λ)/dp, and `bend` is ω
    times the first Lyapunov coefficient, for the eigenvector whose entry at the position `unit` is 1.
    """

    label: str
    position: int
    parameter: sympy.Symbol
    value: sympy.Expr
    speed: Signed
    bend: Signed | None = None
    right: tuple[sympy.Expr, ...] = ()
    left: tuple[sympy.Expr, ...] = ()
    square: sympy.Expr | None = None
    unit: int = 0


def normal_forms(found: Derivation, *, timeout: float, jobs: int | None = None) -> tuple[NormalForm, ...]:
    model = found.model
    if found.conserved or len(model.states) > SHOWN_STATES or not field_of(model).rational:
        return ()
    tasks = [
        partial(_normal_form, model, found.names, family, position)
        for family in found.equilibria
        if not (family.equations or family.free)
        for position, threshold in enumerate(family.thresholds)
        if threshold.kind in ("transcritical", "hopf")
    ]
    return tuple(done.value for done in run_all(tasks, seconds=timeout, jobs=jobs) if done.value)


def _normal_form(
    model: Model, names: Sequence[Definition], family: Family, position: int
) -> Iterator[NormalForm]:
    with suppress(OutOfReach, ZeroDivisionError):
        point = _Point(model, names, family, family.thresholds[position])
        yield from (
            point.hopf(position) if family.thresholds[position].kind == "hopf" else point.zero(position)
        )


class _Point:
    """A family at one threshold. Raises OutOfReach where a formula is missing or too long."""

    def __init__(
        self, model: Model, names: Sequence[Definition], family: Family, threshold: Threshold
    ) -> None:
        self._label, self._field = family.label, (field := field_of(model))
        self._branch = {x.name: to_term(value) for x, value in explicit_point(family).items()}
        self._glossary = glossary_with(model, ())
        support = {x.name for x in family.support} - field.real
        level = to_term(family.spelled_out(threshold.condition.lhs - threshold.condition.rhs))
        if not all(term.rational for term in (level, *self._branch.values())):
            raise OutOfReach("the equilibrium has no rational formulas")
        self._p, self._value = self._solved(substitute(level, self._branch))
        self._around = Expansion(face_of(field, support))
        if self._around.analytic() == FALSE:
            raise OutOfReach("the field is not smooth at the equilibrium")
        needs = [
            *(positive(self._branch[x]) for x in support),
            placed(field.region, self._branch),
            field.assumed,
        ]
        self._given = all_of(
            [
                placed(all_of(needs), {self._p: self._value}),
                has_sign(self._value, field.interior_sign(self._p)),
            ]
        )
        self._glossary = glossary_with(model, names, without=self._p)

    def _solved(self, level: Term) -> tuple[str, Term]:
        """Return the parameter whose value at the threshold is plainest, and that value."""
        ring, options = Ring(sorted(level.variables)), []
        factors = irreducible_factors(ring.ratio(level).numerator)
        doubtful = [f for f in factors if not self._glossary.is_definite(ring.expanded(f))]
        for index in used(doubtful[0]) if len(doubtful) == 1 else ():
            if degree(doubtful[0], index) == 1:
                tail, lead = map(ring.expanded, coefficients(doubtful[0], index))
                name, value = ring.names[index], tidy(-tail / lead)
                moves = any(name in term.variables for term in self._branch.values())
                is_admissible = self._glossary.sign(value) == signs.POSITIVE
                options.append(((not is_admissible, moves, length(value)), name, value))
        if not options:
            raise OutOfReach("the threshold is linear in no parameter")
        return min(options, key=lambda option: option[:2])[1:]

    def _there(self, term: Term, *, slope: bool = False) -> Term:
        along = tidy(substitute(term, self._branch))
        return tidy(substitute(derivative(along, self._p) if slope else along, {self._p: self._value}))

    def _shown(self, term: Term) -> sympy.Expr:
        short = Rewriter(self._glossary).short(term, states=False) if length(term) <= _LONGEST else term
        if length(short) > _READABLE:
            raise OutOfReach("the formula is too long to read")
        return to_expr(short)

    def _signed(self, term: Term) -> Signed:
        shown = self._shown(term)
        proved = (s for s in STRICT if self._glossary.proves(has_sign(term, s), self._given))
        return Signed(shown, {signs.POSITIVE: "+", signs.NEGATIVE: "-"}.get(next(proved, signs.ANY)))

    def _form(self, position: int, speed: Term) -> NormalForm:
        if speed is NIL or not self._glossary.has_point(self._given):
            raise OutOfReach("no such bifurcation was seen")
        value = self._shown(self._value)
        return NormalForm(self._label, position, sympy.Symbol(self._p), value, self._signed(speed))

    def zero(self, position: int) -> Iterator[NormalForm]:
        around = self._around
        singular = [k for k, each in enumerate(around.polynomials) if self._there(each[-1]) is NIL]
        if len(singular) != 1:
            return
        centre = Centre(around, singular[0], around.blocks[singular[0]][0])
        scale = self._there(centre.scale)
        v, w = ([tidy(self._there(entry) / scale) for entry in vector] for vector in (centre.v, centre.w))
        change = [[self._there(entry, slope=True) for entry in row] for row in around.matrix]
        yield replace(
            self._form(position, tidy(dot(w, [dot(row, v) for row in change]))),
            bend=self._signed(self._there(dot(w, around.form(v, v)))),
            right=tuple(map(self._shown, v)),
            left=tuple(map(self._shown, w)),
        )

    def hopf(self, position: int) -> Iterator[NormalForm]:
        pairs = zip(self._around.blocks, self._around.polynomials, strict=True)
        crossing = [(b, p) for b, p in pairs if 2 <= len(b) <= 3 and self._there(delta(p, len(b) - 1)) is NIL]
        if len(crossing) != 1:
            return
        ((block, polynomial),) = crossing
        square = self._there(squared_frequency(polynomial)[0])
        self._given = all_of([self._given, positive(square)])
        root, size = Complex(NIL, ONE, square), len(block)

        def at_root(parts: Sequence[Term]) -> Complex:
            return reduce(lambda value, part: value * root + part, parts, root * 0)

        push = at_root([self._there(part, slope=True) for part in polynomial])
        pull = at_root([(size - k) * self._there(part) for k, part in enumerate(polynomial[:-1])])
        speed = tidy(-(push * pull.conjugate).real / pull.norm)
        yield (found := replace(self._form(position, speed), square=self._shown(square)))
        if size == 2 or len(self._field.parameters) <= _FEW_PARAMETERS:
            parts = cubic_term(self._around, block[0], square)
            above, below, entry = (
                Complex(self._there(z.real), self._there(z.imaginary), square) for z in parts
            )
            bend = tidy((above * below.conjugate).real / (2 * below.norm * entry.norm))
            yield replace(found, bend=self._signed(bend), unit=block[0])
