"""The names that a model has or suggests: the spec's own, totals, loss rates and repeated groups."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import takewhile

import sympy

from symstab.algebra import signs
from symstab.algebra.display.compact import length
from symstab.algebra.formula import atoms, defined
from symstab.algebra.symbolic import to_term
from symstab.algebra.sympy_types import Expr
from symstab.algebra.term import Term, total, variable
from symstab.model import Model
from symstab.naming.glossary import Glossary
from symstab.naming.names import Name, Role, unused
from symstab.naming.rewriting import Rewriter
from symstab.system.field import Field
from symstab.system.summands import respelt, summands
from symstab.system.values import field_of, usual_values

_SHARED_LENGTH = 5


def glossary_of(model: Model, field: Field | None = None) -> Glossary:
    """Return the names of a model. `field` may be its field within a conserved class."""
    glossary = Glossary(field or field_of(model), usual_values(model))
    known = {*glossary.field.states, *glossary.field.parameters}
    for name, expr in model.root.define.items():
        value = glossary.opened(to_term(expr))
        if value.variables <= known and is_total(glossary, value):
            glossary.add(Name(to_term(expr), "given", symbol=name))
    states = [sympy.Symbol(x) for x in model.state_names]
    rates = [respelt(rate) for rate in model.equations.values()]
    for value, role, stem in (*_constants(rates, states), *_denominators(rates, states)):
        if value.variables <= known and is_total(glossary, value):
            _add(glossary, model, value, role, stem)
    return glossary


def is_total(glossary: Glossary, value: Term) -> bool:
    """Say whether a term is proved to have a value everywhere."""
    needs = defined([value])
    return all(signs.within(glossary.sign(a.term), a.allowed) for a in atoms(needs)) or (
        not value.rational and glossary.proves(needs)
    )


def taken_in(model: Model, glossary: Glossary) -> set[str]:
    return {*model.root.symbols, *model.root.define, *glossary.field.parameters, *glossary.names}


def _add(glossary: Glossary, model: Model, value: Term, role: Role, stem: str) -> None:
    closed = value if role in ("complement", "total") else Rewriter(glossary).short(value)
    if not closed.args or any(
        glossary.sign(variable(name) - value) == signs.ZERO
        for name in glossary.names
        if glossary.opened(variable(name)).variables == value.variables
    ):
        return
    if role == "total":
        symbol = unused(
            [stem, stem.replace("N", "P", 1), stem.replace("N", "M", 1)], taken_in(model, glossary)
        )
        glossary.add(Name(value, role, symbol=symbol))
    elif role != "complement" or glossary.is_definite(value):
        glossary.add(Name(closed, role, stem, shown=None if stem else value))


def _constants(rates: list[Expr], states: list[Expr]) -> Iterator[tuple[Term, Role, str]]:
    parts = [part for rate in rates for part in sympy.preorder_traversal(rate) if part.free_symbols]
    fixed = Counter(part for part in parts if not part.is_Atom and not part.has(*states))
    for part in fixed:
        if part.is_Add and len(part.args) == 2 and 1 in part.args and (1 - part).is_Symbol:
            yield to_term(part), "complement", "q" if fixed[part] > 1 else ""
    for state, rate in zip(states, rates, strict=True):
        linear = [term / state for term in summands(rate, states) if not (term / state).has(*states)]
        losses = [-part for part in sympy.Add.make_args(sympy.Add(*linear)) if _is_loss(part)]
        if len(loss := sympy.Add.make_args(sympy.Add(*losses))) > 1 and not any(map(_is_loss, loss)):
            yield to_term(sympy.Add(*loss)), "loss", "k"
    for part in sorted((part for part in fixed if part.is_Add and fixed[part] > 1), key=sympy.count_ops):
        yield to_term(part), "constant", "c"


def _is_loss(term: Expr) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)


def _denominators(rates: list[Expr], states: list[Expr]) -> Iterator[tuple[Term, Role, str]]:
    below = Counter(
        power.base
        for rate in rates
        for power in sorted(rate.atoms(sympy.Pow), key=sympy.default_sort_key)
        if power.exp.is_negative and power.base.is_Add and power.base.has(*states)
    )
    totals = [base for base in below if set(base.args) <= set(states) and len(base.args) > 1]
    for base in totals:
        columns = zip(*(reversed(state.name) for state in base.args), strict=False)
        ending = "".join(column[0] for column in takewhile(lambda c: len(set(c)) == 1, columns))[::-1].lstrip(
            "_"
        )
        is_part = len(base.args) < len(states) and all(state.name != ending for state in base.args)
        if len(base.args) > 2 or len(states) > 2:
            members = total(map(to_term, sorted(base.args, key=states.index)))
            yield members, "total", f"N_{ending}" if ending and is_part else "N"
    for base in below:
        if base not in totals and below[base] > 1 and length(to_term(base)) >= _SHARED_LENGTH:
            yield to_term(base), "denominator", "D"
