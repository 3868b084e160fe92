"""Write a result that was found apart from a derivation with that derivation's names for constants."""

from collections.abc import Sequence

import sympy

from symstab.algebra.display.compact import length
from symstab.algebra.expressions import to_expr
from symstab.algebra.symbolic import to_term
from symstab.algebra.sympy_types import Mathematics
from symstab.model import Model
from symstab.naming.glossary import Glossary
from symstab.naming.lettering import Definition
from symstab.naming.names import Name
from symstab.naming.rewriting import Rewriter
from symstab.system.values import field_of, usual_values

_WORTH_IT = range(3, 200)  # symbols


def glossary_with(model: Model, names: Sequence[Definition], *, without: str = "") -> Glossary:
    """Return those names that are sums in the parameters, and do not hold the one `without`."""
    glossary = Glossary(field := field_of(model), usual_values(model))
    for name in names:
        term = to_term(name.value)
        if term.op == "add" and not term.partial and term.variables <= {*field.parameters} - {without}:
            glossary.add(Name(term, "given", symbol=name.symbol.name))
    return glossary


def with_names(item: Mathematics, rewriter: Rewriter) -> Mathematics:
    """Shorten each constant of a formula, and leave the states as they stand."""
    constants = set(map(sympy.Symbol, rewriter.glossary.field.parameters))
    if isinstance(item, sympy.Rel):
        return item.func(*(with_names(side, rewriter) for side in item.args), evaluate=False)
    if not isinstance(item, sympy.Add | sympy.Mul | sympy.Pow):
        return item
    if item.free_symbols <= constants:
        term = to_term(item)
        return (
            to_expr(rewriter.short(term, states=False))
            if term.rational and length(term) in _WORTH_IT
            else item
        )
    fixed = [arg for arg in item.args if arg.free_symbols <= constants and item.is_Mul]
    others = (with_names(arg, rewriter) for arg in item.args if arg not in fixed)
    return item.func(*([with_names(sympy.Mul(*fixed), rewriter)] if fixed else []), *others)
