"""Functions of the parameters alone are only constants, and need not keep a field from being rational."""

from dataclasses import replace

from symstab.algebra import signs
from symstab.algebra.formula import all_of, signs_by_form
from symstab.algebra.term import Term, nodes, replacer, variable
from symstab.system.field import Field, defined_somewhere


def _constants(field: Field) -> dict[str, Term]:
    calls = (node for node in nodes(field.rates) if node.args and node.op not in ("add", "mul", "pow"))
    return {f"#c{k}": call for k, call in enumerate(calls) if call.variables.isdisjoint(field.states)}


def as_parameters(field: Field) -> tuple[Field, dict[str, Term]]:
    """Return the field with a new parameter for each such function, and what each of those stands for."""
    constants, sign = _constants(field), signs_by_form((), field.real)
    hide = replacer({call: variable(name) for name, call in constants.items()})
    real = field.real.union(name for name, call in constants.items() if sign(call) != signs.POSITIVE)
    hidden = replace(field.mapped(hide), assumed=field.assumed, doubt=field.doubt)
    return replace(hidden, parameters=(*field.parameters, *constants), real=real), constants


def as_states(field: Field) -> Field:
    """Return the field with a further state for each root of a positive constant, which rests at that root.

    Each adds one negative eigenvalue. Other functions stay as they are.
    """
    sign, roots = signs_by_form((), field.real), _constants(field)
    roots = {
        name: call
        for name, call in roots.items()
        if (call.op == "sqrt" or (call.op == "power" and call.args[1].op == "number"))
        and sign(call.args[0]) == signs.POSITIVE
    }
    hide, rates = replacer({call: variable(name) for name, call in roots.items()}), []
    for name, call in roots.items():
        above, below = (1, 2) if call.op == "sqrt" else map(int, (call.args[1].value.p, call.args[1].value.q))
        rates.append(hide(call.args[0]) ** above - variable(name) ** below)
    own = tuple(map(hide, field.rates))
    # A divisor that holds only roots of constants is no removable singularity.
    selection = all_of([field.selection, defined_somewhere(own, field.states, field.real)])
    return replace(field, states=(*field.states, *roots), rates=(*own, *rates), selection=selection)
