"""Treat subterms as new variables of which only the signs are kept, so that nothing large is expanded."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, reduce
from itertools import count
from operator import or_

from symstab.algebra import signs
from symstab.algebra.formula import (
    Formula,
    Sign,
    all_of,
    atoms,
    conjuncts,
    has_sign,
    map_terms,
    negation,
    variables_of,
)
from symstab.algebra.point import Point
from symstab.algebra.term import Term, nodes, replacer, variable
from symstab.kernel.evidence import Problem
from symstab.kernel.signs.rules import Abstract, NamedPart
from symstab.prove.effort import Effort
from symstab.prove.facts import STRICT
from symstab.prove.proof import Proof

Prover = Callable[[Problem, Effort], Proof | None]
Examples = Callable[[Problem], list[Point]]

_MAX_PARTS = 30


def is_identity(goal: Formula) -> bool:
    """Say whether a negated goal only says that some terms are not zero."""
    return any(atoms(goal)) and all(atom.allowed == signs.NONZERO for atom in atoms(goal))


class Abstraction:
    """The problem has no goal of its own; `goal` is that part of its hypotheses.

    The parts are first given the signs that they have at some examples. Only if that leads to a
    proof are those signs proved.
    """

    def __init__(self, problem: Problem, goal: Formula, prove: Prover, examples: Examples) -> None:
        self.problem, self.goal, self.prove = problem, goal, prove
        others = all_of(f for f in conjuncts(problem.hypotheses) if f not in conjuncts(goal))
        self.context = replace(problem, hypotheses=others, parts=())
        self.points = cache(lambda: [] if is_identity(goal) else examples(self.context))
        self.lemma = cache(self._lemma)

    def _groups(self) -> list[tuple[Term, ...]]:
        terms = [atom.term for atom in atoms(self.problem.hypotheses)]
        present = set(nodes(terms))
        groups = [*self.problem.parts, *_repeated([atom.term for atom in atoms(self.goal)] or terms)]
        kept = (tuple(part for part in dict.fromkeys(g) if part in present and part.args) for g in groups)
        return [group for group in dict.fromkeys(kept) if 0 < len(group) <= _MAX_PARTS]

    def _seen(self, part: Term) -> int:
        found = (point.sign(part) for point in self.points() if part.variables <= point.values.keys())
        return mask if (mask := reduce(or_, found, signs.IMPOSSIBLE)) in STRICT else signs.ANY

    def _lemma(self, part: Term) -> Proof | None:
        return self.prove(replace(self.context, goal=has_sign(part, self._seen(part))), Effort.NORMAL)

    def proof(self) -> Abstract | None:
        return next(filter(None, map(self._naming, self._groups())), None)

    def _naming(self, group: tuple[Term, ...]) -> Abstract | None:
        taken = variables_of(self.problem.hypotheses)
        names = dict(zip(group, (name for k in count(1) if (name := f"p_{k}") not in taken), strict=False))
        signed = {part: self._seen(part) for part in group if self._seen(part) != signs.ANY}
        if signed and self.prove(_abstract(self.context, self.goal, names, {}), Effort.QUICK):
            signed = {}
        while proof := self.prove(_abstract(self.context, self.goal, names, signed), Effort.QUICK):
            if (false := next((part for part in signed if not self.lemma(part)), None)) is None:
                return Abstract(tuple(self._named(part, names[part], signed) for part in group), proof)
            del signed[false]
        return None

    def _named(self, part: Term, name: str, signed: dict[Term, int]) -> NamedPart:
        lemma = self.lemma(part) if part in signed else None
        return NamedPart(part, name, signed[part], lemma) if lemma else NamedPart(part, name)


def _abstract(context: Problem, goal: Formula, names: dict[Term, str], known: dict[Term, int]) -> Problem:
    rename = replacer({part: variable(name) for part, name in names.items()})
    goal = map_terms(goal, rename)
    rest = _linked(conjuncts(map_terms(context.hypotheses, rename)), variables_of(goal) | {*names.values()})
    lemmas = [has_sign(variable(names[part]), mask) for part, mask in known.items()]
    return Problem(
        all_of([*lemmas, *rest]), negation(goal), context.real | {*names.values()}, context.unknowns
    )


def _linked(formulas: Sequence[Formula], names: frozenset[str]) -> list[Formula]:
    """Keep the conditions that bear on these variables, but no equation that brings in others."""
    return [
        formula
        for formula in formulas
        if variables_of(formula) & names
        and (variables_of(formula) <= names or not isinstance(formula, Sign) or formula.allowed != signs.ZERO)
    ]


def _repeated(terms: list[Term]) -> Iterator[tuple[Term, ...]]:
    """Yield the outermost sums that occur more than once, then the outermost ones within those, and so on."""
    parents = Counter(
        arg for node in nodes(terms) for arg in node.args for _ in range(1 + (node.op == "pow"))
    )
    level = terms
    for _ in range(3):
        found: dict[Term, None] = {}
        stack, seen = [arg for term in reversed(level) for arg in term.args], set()
        while stack:
            if (node := stack.pop()) not in seen:
                seen.add(node)
                if node.op == "add" and parents[node] > 1:
                    found[node] = None
                else:
                    stack += node.args
        level = list(found)
        yield tuple(level)
