"""`symstab.tex`: a paper's formula or condition, as it is printed."""

from collections.abc import Mapping

import sympy

from symstab import origins
from symstab.algebra.sympy_types import Mathematics
from symstab.errors import SpecError
from symstab.formats.tex.condition import read_condition
from symstab.model import inputs
from symstab.model.equilibrium import Equilibrium
from symstab.model.inputs import Quantity
from symstab.model.model import Model, checked_model


def tex(
    text: str, model: Model, *, at: Equilibrium | None = None, names: Mapping[str, Quantity] | None = None
) -> Mathematics:
    r"""Return the expression or the relation that some TeX spells, in the symbols of a model.

    A state with a star or a bar is its coordinate at the equilibrium `at`. `names` gives the meaning
    of symbols that the model does not have, such as {"R_0": …}. What can be read in two ways is
    refused, and so is a symbol that is not known.

    >>> model = Model("harvest", {"x": "r*x*(1 - x/K) - a*x/(b + x)"})
    >>> tex(r"\frac{a x}{b + x}", model), tex(r"a \leq rb", model)
    (a*x/(b + x), a <= b*r)
    """
    if not isinstance(text, str):
        raise SpecError('The first argument of `tex` is a string: tex(r"a < b", model).')
    root = checked_model(model, "tex").root
    if not isinstance(at, Equilibrium | None) or not isinstance(names or {}, Mapping):
        raise SpecError('`at` is an equilibrium, and `names` a dict: tex(…, at=E, names={"R_0": …}).')
    given = {
        inputs.symbol_name(k, "A key of `names`"): inputs.expression(v, f"`{k}`")
        for k, v in (names or {}).items()
    }
    known = {**root.symbols, **{name: sympy.Symbol(name) for name in root.define}, **given}
    starred = None if at is None else {name: at[name] for name in (*at.model.state_names, *root.define)}
    return origins.noted(read_condition(text, known, root.latex, starred), model)
