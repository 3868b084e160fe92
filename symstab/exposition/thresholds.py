"""Name the thresholds that several equilibria share: R0, and invasion numbers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import count, islice

import sympy

from symstab.algebra import signs
from symstab.algebra.atoms import tidy
from symstab.algebra.display import compact
from symstab.algebra.display.compact import length
from symstab.algebra.symbolic import to_term
from symstab.algebra.term import NIL, Term, derivative, substitute, total, variable
from symstab.epidemics import infection
from symstab.epidemics.infection import Place
from symstab.epidemics.linearised import Linearised
from symstab.epidemics.recognition import infected_states, name_forces
from symstab.equilibria.classes import conserved_class
from symstab.equilibria.results import Family
from symstab.errors import OutOfReach, SpecError
from symstab.model import Model
from symstab.naming.discovery import glossary_of, is_total
from symstab.naming.glossary import Glossary
from symstab.naming.names import Name, unused
from symstab.naming.rewriting import Rewriter
from symstab.system.summands import looks_positive, respelt, summands
from symstab.system.values import usual_values

_WORTH_A_NUMBER = 7  # symbols of a condition for invasion


@dataclass(frozen=True)
class Invasion:
    """The Jacobian's blocks of the `invaders` at a family are stable exactly when `number` is below 1."""

    label: str
    support: frozenset[str]
    invaders: frozenset[str]
    number: str


@dataclass(frozen=True)
class Shared:
    """What the accounts of all faces have in common."""

    names: Mapping[str, Name]
    invasions: tuple[Invasion, ...] = ()
    infected: tuple[str, ...] = ()

    def glossary(self, model: Model) -> Glossary:
        glossary = Glossary(conserved_class(model).field, usual_values(model))
        glossary.names.update(self.names)
        return glossary


def shared(
    model: Model, families: Sequence[Family], taken: Collection[str], infected: Sequence[str] = ()
) -> Iterator[Shared]:
    """Yield ever more names, so that a limit costs only the last."""
    glossary, found = glossary_of(model, conserved_class(model).field), list[Invasion]()
    infected = tuple(infected or infected_states(model))
    name_forces(glossary, model, infected)
    yield Shared(dict(glossary.names))
    sizes = Counter(family.support for family in families)
    steady = [
        f
        for f in families
        if sizes[f.support] == 1 and f.linearisation and not f.free and f.stable is not sympy.false
    ]
    for family in (f for f in steady if infected and {x.name for x in f.support}.isdisjoint(infected)):
        with suppress(OutOfReach, SpecError, ZeroDivisionError):
            found += [] if found else _reproduction(model, glossary, family, infected, taken)
    infected = infected if found else ()
    yield Shared(dict(glossary.names), tuple(found), infected)
    supports = {frozenset(x.name for x in family.support) for family in families}
    for family in (f for f in steady if not f.equations):
        present = frozenset(x.name for x in family.support)
        for x in (x for x in model.state_names if x not in present and present | {x} in supports):
            if not any(each.label == family.label and x in each.invaders for each in found):
                with suppress(ZeroDivisionError):
                    found += _invasion(model, glossary, family, x, taken)
    yield Shared(dict(glossary.names), tuple(found), infected)


def explicit_point(family: Family) -> Place:
    point: Place = {}
    for state, value in family.coordinates.items():
        point[state] = family.spelled_out(value).xreplace(point)
    return point


def _reproduction(
    model: Model, glossary: Glossary, family: Family, infected: Sequence[str], taken: Collection[str]
) -> list[Invasion]:
    sick, points = list(map(sympy.Symbol, infected)), [explicit_point(family)]
    if family.equations:
        points = [
            p
            for p in infection.disease_free_points(model, sick)
            if {x for x in p if p[x] != 0} == {*family.support}
        ]
    if len(points) != 1 or family.linearisation is None or not {*sick} <= {*family.linearisation.states}:
        return []
    before = dict(glossary.names)
    try:
        found = Linearised(model, glossary, infection.new_infections(model, sick), points[0], taken=taken)
        number = None if found.routes.is_singular else found.spread.number
        if (
            number is not None
            and number.op == "variable"
            and all(h.status == "holds" for h in islice(found.hypotheses(), 3))
        ):
            before = {s: _guarded(glossary, name) for s, name in glossary.names.items()}
            return [
                Invasion(
                    family.label, frozenset(x.name for x in family.support), frozenset(infected), number.value
                )
            ]
        return []
    finally:
        glossary.names.clear()
        glossary.names.update(before)


def _guarded(glossary: Glossary, name: Name) -> Name:
    """A name that may lack a value is never put into other formulas."""
    is_safe = is_total(glossary, glossary.opened(name.shown or name.value))
    return name if is_safe else replace(name, role="coordinate")


def _invasion(
    model: Model, glossary: Glossary, family: Family, invader: str, taken: Collection[str]
) -> list[Invasion]:
    """Name the quotient of an absent state's gains and losses per head, if that shortens a long condition."""
    blocks = (
        [b for b in family.linearisation.blocks if b.states == (sympy.Symbol(invader),)]
        if family.linearisation
        else []
    )
    if not blocks or not (condition := blocks[0].requirements[0].explicit).is_Relational:
        return []
    states, point = list(map(sympy.Symbol, model.state_names)), explicit_point(family)
    values = {x.name: to_term(value) for x, value in point.items()}
    if (
        length(substitute(to_term(family.spelled_out(condition.lhs - condition.rhs)), values))
        < _WORTH_A_NUMBER
    ):
        return []

    def per_head(terms: list[sympy.Expr]) -> Term:
        return total(tidy(substitute(tidy(derivative(to_term(term), invader)), values)) for term in terms)

    terms = summands(respelt(model.equations[model.symbols[invader]]), states)
    gain = per_head([term for term in terms if looks_positive(term, states)])
    loss = per_head([-term for term in terms if not looks_positive(term, states)])
    if gain is NIL or not is_total(glossary, gain / loss) or glossary.sign(loss) != signs.POSITIVE:
        return []
    known = [s for s, name in glossary.names.items() if name.role == "threshold" and not name.shown]
    symbol = next((s for s in known if glossary.sign(variable(s) - gain / loss) == signs.ZERO), None)
    if symbol is None:
        used = {*taken, *glossary.names}
        symbol = next(wish for k in count(1) if unused([wish := f"R_{k}"], used) == wish)
        short = partial(Rewriter(glossary).short, states=False)
        above, below = (total(map(short, compact.summands(side))) for side in (gain, loss))
        value = min(
            above / below, short(gain / loss), key=lambda form: length(form) - 3 * (form is above / below)
        )
        meaning = f"invasion number of {invader} at {family.label}"
        symbol = glossary.as_threshold(Name(value, "threshold", symbol=symbol, meaning=meaning)).value
    return [Invasion(family.label, frozenset(x.name for x in family.support), frozenset([invader]), symbol)]
