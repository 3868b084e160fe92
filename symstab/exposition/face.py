"""The account of one face. Everything here runs in the caller's process."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy

from symstab.algebra import signs
from symstab.algebra.atoms import is_linear
from symstab.algebra.display.compact import length
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import TRUE, all_of, positive
from symstab.algebra.symbolic import to_term
from symstab.algebra.sympy_types import Condition, Mathematics
from symstab.algebra.term import ONE, Term, total, variable
from symstab.equilibria.classes import conserved_class
from symstab.equilibria.counting.cases import Cases, Count
from symstab.equilibria.counting.reduction import Reducer
from symstab.equilibria.existence.region import relation
from symstab.equilibria.naming import name_on
from symstab.equilibria.results import SHOWN_STATES, Account, Case, Existence, Family
from symstab.errors import OutOfReach
from symstab.exposition.direction import direction
from symstab.exposition.restating import Restater, in_turn
from symstab.exposition.thresholds import Shared
from symstab.model import Model
from symstab.naming.names import Name
from symstab.naming.rewriting import Rewriter
from symstab.system.face import face_of

_READABLE = 130  # symbols of a solution
_LONGEST = 400  # of one that is worth rewriting
_BONUS = 1.5  # how much longer a form may be if it says more


@dataclass(frozen=True)
class Told:
    """`names` are those that the face adds to the shared ones. Their symbols are provisional."""

    existence: Existence
    accounts: tuple[Account, ...]
    names: tuple[Name, ...] = ()


def unknown_count(support: tuple[sympy.Symbol, ...]) -> Existence:
    return Existence(support, (Case(sympy.true, 0, None),), False)


def tell(
    model: Model, shared: Shared, support: tuple[sympy.Symbol, ...], families: Sequence[Family]
) -> Iterator[Told]:
    """Yield ever better accounts, so that a limit costs only the last."""
    teller = _Teller(model, shared, support, families)
    size = sum(_size(Account(family)) for family in families)
    accounts = teller.restated(formulas=size <= _LONGEST)
    yield teller.told(unknown_count(support), accounts)
    if len(model.states) > SHOWN_STATES and len(families) == 1 and _is_by_cramer(families[0]):
        return
    with suppress(OutOfReach, ZeroDivisionError):
        reducer = Reducer(teller.rewriter, teller.face)
        if not families or (size > _READABLE and any(family.equations for family in families)):
            plain = teller.as_equations(reducer, accounts)
            accounts = (
                (plain,) if not families or sum(map(_size, accounts)) > _BONUS * _size(plain) else accounts
            )
            yield teller.told(unknown_count(support), accounts)
        yield teller.counted(reducer, accounts) if support else teller.at_origin(reducer, accounts)


def _is_by_cramer(family: Family) -> bool:
    """Say whether a family is left as a full linear system, whose determinants are too long to state."""
    states = [x.name for x in family.support]
    return len(family.equations) >= SHOWN_STATES and all(
        is_linear(to_term(e), states) for e in family.equations
    )


def _size(account: Account) -> int:
    family = account.family
    parts = [*family.coordinates.values(), *family.equations, *(d.value for d in family.constants)]
    return sum(length(to_term(part)) for part in parts) + (0 if account.cases else _symbols(family.exists))


def _symbols(condition: Condition) -> int:
    return sum(length(to_term(side)) for part in condition.atoms(sympy.Rel) for side in part.args)


def _cases(counts: Sequence[Count]) -> tuple[Case, ...]:
    return tuple(Case(relation(count.when), count.least, count.most) for count in counts)


class _Teller:
    def __init__(
        self, model: Model, shared: Shared, support: tuple[sympy.Symbol, ...], families: Sequence[Family]
    ) -> None:
        self._model, self._shared, self._support, self._families = model, shared, support, families
        within, present = conserved_class(model), [x.name for x in support]
        self.face = within.pinned(face_of(within.conservation.field, set(present) - model.real))
        self._absent = {sympy.Symbol(x): sympy.S.Zero for x in model.state_names if x not in present}
        self._glossary = shared.glossary(model).without(x.name for x in self._absent)
        self.rewriter = Rewriter(self._glossary)

    def told(self, existence: Existence, accounts: tuple[Account, ...]) -> Told:
        return Told(existence, accounts, tuple(self._glossary.names.values())[len(self._shared.names) :])

    def restated(self, *, formulas: bool) -> tuple[Account, ...]:
        return tuple(
            Account(
                Restater(self.rewriter, f).restated(
                    [i for i in self._shared.invasions if i.label == f.label], formulas=formulas
                )
            )
            for f in self._families
        )

    def _whole(self, accounts: Sequence[Account]) -> Family:
        """Return a family for the whole face, with the Jacobian of the only one if there is only one."""
        if len(accounts) == 1:
            family = accounts[0].family
            return replace(family, notes=family.caveats)
        name = name_on(self._model, [x.name for x in self._support])
        return Family(name, name, self._support, {}, sympy.true, None)

    def as_equations(self, reducer: Reducer, accounts: Sequence[Account]) -> Account:
        rates = [
            min(
                rate,
                self.rewriter.short(rate / variable(x)) if x not in self._model.real else rate,
                key=length,
            )
            for x, rate in reducer.rates.items()
        ]
        coordinates = {x: x for x in self._support} | self._absent
        family = replace(
            self._whole(accounts), coordinates=coordinates, equations=tuple(map(to_expr, rates)), free=()
        )
        signed = [positive(variable(x.name)) for x in self._support if x.name not in self._model.real]
        return Account(replace(family, exists=relation(all_of(signed))), is_solved=False)

    def at_origin(self, reducer: Reducer, accounts: tuple[Account, ...]) -> Told:
        if reducer.rates or self.face.within != TRUE:
            raise OutOfReach("the origin is steady only for some parameters")
        return self.told(Existence((), (Case(sympy.true, 1, 1),), True), accounts)

    def counted(self, reducer: Reducer, accounts: tuple[Account, ...]) -> Told:
        cases = Cases(reducer, reducer.best())
        found = cases.counts()
        counts = _cases([count for count in found if not count.is_for_programs])
        existence = (
            Existence(self._support, _cases(found), cases.is_complete)
            if counts
            else unknown_count(self._support)
        )
        if cases.reduction.equation is ONE or len(accounts) > 1 or any(f.free for f in self._families):
            return self.told(existence, accounts)
        (old,), new = accounts, self._solved(cases, accounts, counts)
        size = _size(new) + self._hidden_size(*new.family.coordinates.values(), *new.family.equations)
        is_better = bool(new.cases and new.unknowns) and (size <= _READABLE or len(cases.exact) == 3)
        is_better |= bool(old.unknowns) and not new.unknowns and size <= _size(old) * _BONUS**2
        if size <= _size(old) * (_BONUS if new.cases or not old.is_solved else 1) or is_better:
            return self.told(existence, (new,))
        if old.unknowns:
            short = tuple(
                case
                for case in counts
                if self._hidden_size(case.when) <= _READABLE / 4 and _symbols(case.when) <= _READABLE
            )
            family = replace(old.family, notes=old.family.caveats) if short else old.family
            return self.told(existence, (replace(old, family=family, cases=short),))
        exists = min([old.family.exists, *([] if new.unknowns else [new.family.exists])], key=sympy.count_ops)
        return self.told(existence, (replace(old, family=replace(old.family, exists=exists)),))

    def _hidden_size(self, *items: Mathematics) -> int:
        """Count the symbols of those of the face's own names that some formulas need."""
        needed = self._glossary.behind(
            variable(symbol.name) for item in items for symbol in item.free_symbols
        )
        return sum(
            length(self._glossary.value(symbol)) for symbol in needed if symbol not in self._shared.names
        )

    def _solved(self, cases: Cases, accounts: Sequence[Account], counts: tuple[Case, ...]) -> Account:
        reduction, whole = cases.reduction, self._whole(accounts)
        unknown, short = reduction.unknown, self.rewriter.short
        if len(cases.exact) == 2:
            formulas = in_turn(
                self.rewriter, [(unknown, -cases.exact[0] / cases.exact[1]), *reduction.formulas]
            )
            exists = [case.when for case in counts if case.least]
            family = replace(whole, coordinates=self._coordinates(formulas), equations=())
            if cases.is_complete and len(exists) == 1:
                return Account(replace(family, exists=exists[0]))
            return Account(replace(family, exists=self._feasible(cases)), counts, cases.is_complete)
        formulas = {unknown: variable(unknown), **in_turn(self.rewriter, reduction.formulas)}
        powers = [part * variable(unknown) ** k for k, part in enumerate(cases.coefficients)]
        equation = total(powers) if powers else short(reduction.equation, states=False)
        notes = (*direction(self.rewriter, cases, self._shared.invasions), *whole.notes)
        family = replace(
            whole, coordinates=self._coordinates(formulas), equations=(to_expr(equation),), notes=notes
        )
        return Account(replace(family, exists=self._feasible(cases)), counts, cases.is_complete)

    def _feasible(self, cases: Cases) -> Condition:
        """Return what makes a root a feasible steady state."""
        unknown = cases.reduction.unknown
        own = [] if unknown in self._model.real else [positive(variable(unknown))]
        others = [
            self.rewriter.condition(term, signs.POSITIVE)
            for term in cases.reduction.positive
            if unknown not in self._glossary.names
        ]
        kept = [
            positive(self.rewriter.short(t, states=False))
            for t in cases.reduction.positive
            if unknown in self._glossary.names
        ]
        return relation(all_of([*own, *others, *kept]))

    def _coordinates(self, formulas: dict[str, Term]) -> dict[sympy.Symbol, sympy.Expr]:
        """Leave out the totals and forces that no state needs."""
        needed, kept = {*self._model.state_names, next(iter(formulas))}, dict[str, Term]()
        for x, formula in reversed(formulas.items()):
            if x in needed and (
                x in self._model.state_names
                or formula is variable(x)
                or any(x in f.variables for f in kept.values())
            ):
                needed, kept = needed | formula.variables, {x: formula, **kept}
        return {sympy.Symbol(x): to_expr(formula) for x, formula in kept.items()} | self._absent
