"""Refuse a claim that is mistyped, circular, or open to two readings."""

from collections.abc import Iterable
from itertools import chain, permutations

import sympy
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from symstab.algebra.symbolic import name_of, to_term
from symstab.algebra.sympy_types import Condition, Mathematics
from symstab.claim import (
    Claim,
    are_plain,
    equilibria_in,
    existential,
    leaves,
    plain_names,
    pointwise,
    statements,
    symbols_of,
)
from symstab.errors import SpecError
from symstab.model import Statement, inputs
from symstab.model.coordinates import Count
from symstab.model.counting import counts_in
from symstab.model.limits import check_size
from symstab.model.symbols import holds


def check_claim(claim: Claim) -> None:
    _check_conditions(claim.conditions)
    _check_names(claim)
    _check_values(claim)
    _check_not_circular(claim)
    _check_bifurcations(claim)
    if claim.some and claim.iff:
        raise SpecError("`some=True` does not go with `iff`. Put those conditions in `given`.")


def _check_names(claim: Claim) -> None:
    """A name must be a symbol or a state, and mean the same in each model of the claim."""
    wheres = [part for each in equilibria_in(*claim.conditions) for part in each.conditions]
    states = {name for model in claim.models for name in model.root.state_names}
    for call in symbols_of(*claim.conditions, *wheres):
        if isinstance(call, AppliedUndef) and name_of(call) not in states:
            raise SpecError(f"`{call}` is no state, and no function that symstab knows. Write it out.")
    bare = states.intersection(
        plain_names(leaf for c in claim.conditions for leaf in leaves(c) if leaf.is_Relational)
    )
    for part, whole in permutations(claim.models, 2):
        is_cut = not set(part.absent).isdisjoint(plain_names(whole.region))
        if part.is_part_of(whole) and is_cut and bare and bare.isdisjoint(part.absent):
            raise SpecError(
                f"Its states could range over the region of `{whole.name}` or of `{part.name}`. "
                "Say which with `always` of that model."
            )
    parameters = {name for model in claim.models for name in model.root.parameter_names}
    for name in (name for model in claim.models for name in model.absent if name in parameters):
        raise SpecError(f"`{name}` is a parameter of one model and an absent state of another. Rename one.")
    for name in plain_names(chain(*claim.typed)):
        knowing = [model for model in claim.models if name in model.define or name in model.root.symbols]
        if len({to_term(model.opened(sympy.Symbol(name))) for model in knowing}) > 1:
            listed = " and ".join(f"`{model.name}`" for model in knowing)
            raise SpecError(
                f"`{name}` has different meanings in the models {listed}. Write out the one that is meant."
            )


def _check_bifurcations(claim: Claim) -> None:
    """The conditions are read with a bifurcation's parameter at its value, so that must be one value."""
    points = [each for each in statements(claim.statement) if each.kind == "bifurcation"]
    others = [leaf for condition in (*claim.given, *claim.iff) for leaf in leaves(condition)]
    beside = [leaf for leaf in leaves(claim.statement) if leaf not in points]
    is_plain = are_plain(*others)
    for parameter, value in (point.details[:2] for point in points):
        if not is_plain and (beside or not isinstance(value, inputs.Printed)):
            raise SpecError(
                f"The conditions are read at the bifurcation's value of `{parameter}`, so they must be "
                "relations in the parameters."
            )
        is_read = parameter in plain_names(others) or not is_plain
        is_free = parameter in plain_names(beside) or not are_plain(*beside)
        if is_read and is_free and parameter not in claim.at:
            raise SpecError(
                f"The conditions are read at the bifurcation's value of `{parameter}`, but the rest of the "
                "statement is for all its values. Make it several claims."
            )
        if is_read and len({point.details[1] for point in points if point.details[0] == parameter}) > 1:
            raise SpecError(
                f"The conditions hold `{parameter}`, which has several values. Make it several claims."
            )


def _check_values(claim: Claim) -> None:
    """Refuse in `at` and `over` a misspelt name, a state that is not mentioned, and a wrong sign."""
    known = {*claim.names, *(name for model in claim.models for name in model.root.parameter_names)}
    for name in [*claim.at, *([claim.over.parameter] if claim.over else [])]:
        if name not in known and claim.model:
            claim.model.parameter_name(name, "at" if name in claim.at else "over")
    states = {name for model in claim.models for name in model.root.state_names}
    inner = statements(*claim.conditions)
    for name, value in claim.at.items():
        if value != 0 or name in states:
            inputs.check_sign(name, value, claim.real, "at")
        if name in states and name in map(name_of, symbols_of(*inner)):
            raise SpecError(f"`at` fixes the state `{name}`, over which a statement runs. Leave it out.")


def _check_not_circular(claim: Claim) -> None:
    parts = claim.statement.args if isinstance(claim.statement, sympy.And) else [claim.statement]
    if not all(isinstance(part, Statement) and part.kind == "exists" for part in parts):
        return
    for side in (claim.given, claim.iff):
        for equilibrium in pointwise(*side):
            if equilibrium.exists in parts and equilibrium not in existential(*side):
                raise SpecError(
                    f"It is circular: a condition on `{equilibrium.name}` presumes that it exists. "
                    "Write the condition in the parameters, with the formula in place of the coordinate."
                )


def _check_conditions(conditions: Iterable[Condition], inside: str = "") -> None:
    for leaf in (leaf for condition in conditions for leaf in leaves(condition)):
        if isinstance(leaf, Relational) and holds(leaf, Count) and not inside:
            counts_in(leaf)
        elif isinstance(leaf, Relational):
            for entry in _entries(leaf):
                check_size(to_term(entry), "An expression", expanded=False)
        elif not isinstance(leaf, Statement):
            raise SpecError(f"`{leaf}` is not a condition such as `a < b` or `E.stable`.")
        elif inside:
            raise SpecError(f"`{inside}` takes conditions on the states, and `{leaf}` is none. Move it out.")
        else:
            _check_conditions(
                [part for part in leaf.details if isinstance(part, Boolean) and not part.is_Symbol],
                leaf.kind,
            )


def _entries(relation: Relational) -> list[Mathematics]:
    left, right = (side.shape if side.is_Matrix else () for side in relation.args)
    if left != right:
        shapes = (" by ".join(map(str, shape)) or "a scalar" for shape in (left, right))
        raise SpecError(f"The sides of an equation are {' and '.join(shapes)}. Give them the same shape.")
    return [entry for side in relation.args for entry in (side.as_explicit() if left else [side])]
