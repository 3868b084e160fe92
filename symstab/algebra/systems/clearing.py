"""Clear the denominators of a nested fraction without multiplying anything out."""

from collections import Counter
from typing import TypeAlias

from symstab.algebra.term import Term, fold, product, total

_Powers: TypeAlias = dict[Term, int]


def numerator_factors(term: Term, name: str) -> list[Term]:
    """Return polynomials in one variable whose product vanishes where a rational term does.

    Their coefficients are any terms. They may also vanish where the term is undefined.

    >>> from symstab.algebra.term import variable
    >>> x, a = variable("x"), variable("a")
    >>> numerator_factors(x * (a / (1 + x) - 1), "x")
    [x, (-1*(1 + x) + a)]
    """

    def step(node: Term, args: list[_Powers]) -> _Powers:
        if name not in node.variables or not node.args:
            return {node: 1}
        if node.op == "pow":
            return {factor: order * node.value for factor, order in args[0].items()}
        if node.op == "mul":
            merged: Counter[Term] = Counter()
            for part in args:
                merged.update(part)
            return dict(merged)
        varying = [factor for part in args for factor in part if name in factor.variables]
        common = {factor: min(part.get(factor, 0) for part in args) for factor in varying}
        rests = (product(f ** (part.get(f, 0) - common.get(f, 0)) for f in part | common) for part in args)
        rest = total(rests)
        return common | {rest: common.get(rest, 0) + 1}

    return [
        factor for factor, order in fold(term, step, {}).items() if order > 0 and name in factor.variables
    ]
