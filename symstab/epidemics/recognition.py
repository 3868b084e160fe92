"""Recognise an epidemic model, its infected states and its forces of infection, where that is plain."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import sympy

from symstab.algebra.display.compact import length
from symstab.algebra.symbolic import to_term
from symstab.algebra.sympy_types import Expr
from symstab.algebra.term import NIL
from symstab.epidemics.infection import Flows
from symstab.model import Model
from symstab.naming.discovery import is_total, taken_in
from symstab.naming.glossary import Glossary
from symstab.naming.names import Name, unused
from symstab.naming.rewriting import Rewriter
from symstab.system.face import face_of
from symstab.system.summands import looks_positive, respelt, summands
from symstab.system.values import field_of


def infected_states(model: Model) -> tuple[str, ...]:
    """Return the states on a cycle of infection, or none if there is no plain one.

    A contact moves individuals out of one state, and all of them into others. From those, linear flows
    must lead to a state that causes such contacts.

    >>> sir = Model("SIR", {"S": "A - b*S*I - d*S", "I": "b*S*I - (d + g)*I", "R": "g*I - d*R"})
    >>> infected_states(sir), infected_states(Model("LV", {"x": "x - x*y", "y": "x*y - y"}))
    (('I',), ())
    """
    if model.infection:
        return tuple(model.state_name(x, "infected") for x in model.infection["infected"])
    flows = Flows(model, list(map(sympy.Symbol, model.state_names)))
    feeds = {
        x: {
            y for y in flows.states if y != x and any(s == x and looks_positive(c) for c, s in flows.terms[y])
        }
        for x in flows.states
    }
    contacts = list(_contacts(flows))
    reached = _reached((y for targets, _, _ in contacts for y in targets), feeds)
    infectious = {x for _, causes, _ in contacts for x in causes} & reached
    infected = [x for x in flows.states if x in reached and _reached([x], feeds) & infectious]
    names, field = [x.name for x in infected], field_of(model)
    is_plain = any(x.name[0] in "Ii" or feeds[x] for x in infected)
    is_plain &= any(set(sources).isdisjoint(infected) for _, _, sources in contacts)
    if not is_plain or field.real & set(names) or len(names) == len(field.states):
        return ()
    rates = face_of(field, (x for x in field.states if x not in names)).rates
    return tuple(names) if rates and all(rates[field.states.index(x)] is NIL for x in names) else ()


def _contacts(flows: Flows) -> Iterator[tuple[list[Expr], set[Expr], list[Expr]]]:
    """Yield the states that each kind of contact feeds, those that cause it, and those that it drains."""
    shapes = dict.fromkeys(s for terms in flows.terms.values() for _, s in terms if not s.is_Atom)
    for shape in shapes:
        net = {x: sympy.Add(*(c for c, own in flows.terms[x] if own == shape)) for x in flows.states}
        targets = [x for x, c in net.items() if looks_positive(c)]
        sources = [x for x, c in net.items() if looks_positive(-c)]
        factors = sympy.Mul.make_args(sympy.fraction(shape)[0])
        causes = {x for f in factors if not flows.is_pool(f) for x in f.free_symbols if x in flows.states}
        if not sources and any(map(flows.is_pool, factors)) and any(x.name[0] in "IiEe" for x in targets):
            yield targets, causes, sources
        elif len(sources) == 1 and sympy.expand(sympy.Add(*net.values())) == 0 and sources[0] in causes:
            yield targets, causes - set(sources), sources


def _reached(start: Iterable[Expr], feeds: dict[Expr, set[Expr]]) -> set[Expr]:
    found = set(start)
    for _ in feeds:
        found = found.union(*(feeds[x] for x in found))
    return found


def name_forces(glossary: Glossary, model: Model, infected: Sequence[str]) -> None:
    """Name each rate per head at which some susceptible state is infected, unless it is as short as β·I."""
    states = list(map(sympy.Symbol, model.state_names))
    rates = dict(zip(states, map(respelt, model.equations.values()), strict=True))
    sick = [x for x in states if x.name in infected]
    gains = {y: [term for term in summands(rates[y], states) if looks_positive(term, states)] for y in sick}
    forces: dict[Expr, tuple[Expr, Expr]] = {}
    for x in (x for x in states if x not in sick):
        by_targets: dict[tuple[Expr, ...], Expr] = {}
        for loss in _losses_per_head(rates[x], x, states):
            first = next(
                (part for part in summands(loss * x, states) if looks_positive(part, states)), loss * x
            )
            targets = tuple(y for y in sick if any(_is_share(gain / first, states) for gain in gains[y]))
            if targets and loss.has(*sick):
                by_targets[targets] = by_targets.get(targets, sympy.S.Zero) + loss
        for targets, force in by_targets.items():
            same = next((old for old in forces if not sympy.factor(force / old).has(*states)), None)
            if same is None or force.count_ops() < same.count_ops():
                forces.pop(same, None)
                forces[force] = x, targets[0]
    for force, (source, target) in forces.items():
        value = Rewriter(glossary).short(to_term(force))
        is_named = not value.args or (value.op == "mul" and length(value) < 3)
        if not is_named and is_total(glossary, value) and glossary.is_definite(value):
            ending = "" if len(forces) == 1 else f"_{_tag(target.name, source.name)}"
            wishes = [f"{stem}{ending}" for stem in ("lambda", "Phi", "Psi")]
            symbol = unused(wishes, taken_in(model, glossary))
            glossary.add(Name(value, "force", symbol=symbol, meaning="force of infection"))


def _tag(target: str, source: str) -> str:
    return target.partition("_")[2] or target[1:] or source


def _is_share(quotient: Expr, states: Sequence[Expr]) -> bool:
    return not quotient.has(*states) and bool(sympy.fraction(quotient)[1].is_number)


def _losses_per_head(rate: Expr, state: Expr, states: Sequence[Expr]) -> Iterator[Expr]:
    """Keep each loss as it is written, but take apart one such as (λ + μ)·S."""
    for term in sympy.Add.make_args(rate):
        if state in sympy.Mul.make_args(term):
            constant, shape = (-term / state).as_independent(*states, as_Add=False)
            parts = [constant * part for part in sympy.Add.make_args(shape)]
            yield from (part for part in parts if not looks_positive(-part, states))
