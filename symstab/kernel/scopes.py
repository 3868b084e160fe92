"""No name of an assertion has two meanings, so that no variable can be captured."""

from collections.abc import Iterable

from symstab.kernel.assertion import VANISHING, Assertion, Clause, Relation, leaves_of, looked_at, predicates
from symstab.kernel.hypotheses import require


def require_scopes(assertion: Assertion) -> None:
    """The kernel's own variables are spelled `#…`, or `x[…]` or `x→0` for a state x."""
    stated, fixed = predicates(*assertion.clauses), dict(assertion.values).keys()
    kinds = {*looked_at(*assertion.clauses), *(each.kind for each in stated if each.kind)}
    fields = [each.field for each in stated] + [kind.field for kind in kinds]
    states, names = {x for field in fields for x in field.states}, assertion.names

    def is_kernels(name: str) -> bool:
        return name.startswith(("#", *(f"{x}[" for x in states))) or name.endswith(VANISHING)

    require(not any(map(is_kernels, names)), "that no symbol is spelled like a coordinate")
    require(len({kind.label for kind in kinds}) == len(kinds), "that each equilibrium has its own name")
    constants = {*assertion.free, *(name for field in fields for name in field.parameters)}
    is_alike = all((x in field.real) == (x in assertion.real) for field in fields for x in field.states)
    require(states.isdisjoint(constants) and is_alike, "that a state of one model is the same in each other")
    binders = [(p.field, _variables(p.inner)) for p in stated] + [
        (k.field, _variables(k.such)) for k in kinds
    ]
    run_over = {x for field, inner in binders for x in field.states if x in inner}
    require(run_over.isdisjoint(fixed), "that no state is both fixed and run over by a statement")
    bound = {each.bifurcation.parameter for each in stated if each.bifurcation}
    loose = _variables(assertion.clauses).difference(assertion.bare)
    loose = loose.union(*(inner.difference(field.states, bound) for field, inner in binders)) - {
        *assertion.free,
        *fixed,
    }
    require(all("[" in name or is_kernels(name) for name in loose), "that each variable is the claim's")


def _variables(clauses: Iterable[Clause]) -> set[str]:
    relations = (leaf for leaf in leaves_of(*clauses) if isinstance(leaf, Relation))
    return {name for leaf in relations for pair in leaf.sides for side in pair for name in side.variables}
