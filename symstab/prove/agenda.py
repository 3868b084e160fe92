"""Choose which of a case's pending formulas to work on next."""

from functools import cache, lru_cache
from itertools import islice

from symstab.algebra import signs
from symstab.algebra.formula import AnyOf, Formula, Sign, atoms, may_hold
from symstab.algebra.term import nodes
from symstab.prove.case import Case
from symstab.prove.facts import Fact
from symstab.prove.sampling.cores import cover, passes
from symstab.prove.sampling.floats import Array, Cloud


@lru_cache(maxsize=4096)
def size_of(formula: Formula) -> int:
    return sum(1 for _ in nodes(atom.term for atom in atoms(formula)))


class Agenda:
    """`goal` is the part of the formula that denies the problem's goal; a proof will most likely need it."""

    def __init__(self, goal: Formula) -> None:
        self.goal = frozenset(atoms(goal))
        self.is_goal = cache(lambda formula: any(atom in self.goal for atom in atoms(formula)))

    def forced(self, case: Case) -> list[Formula]:
        """Return the equations and the bounds on one variable, or else a choice with one option left."""
        simple: list[Formula] = [
            f
            for f in case.pending
            if isinstance(f, Sign)
            and f.term.rational
            and (f.allowed == signs.ZERO or (len(f.term.variables) == 1 and size_of(f) <= 6))
        ]
        choices = (f for f in case.pending if isinstance(f, AnyOf))
        return simple or [
            *islice((f for f in choices if sum(may_hold(p, case.sign_by_form) for p in f.parts) == 1), 1)
        ]

    def usable(self, case: Case) -> list[Formula]:
        """Return the pending formulas that can be expanded, the most welcome last."""
        usable = [f for f in case.pending if any(atom.term.rational for atom in atoms(f))]
        return sorted(usable, key=lambda f: (not self.is_goal(f), size_of(f)), reverse=True)

    def conditions(self, case: Case) -> list[Fact | Formula]:
        """Return the facts and the usable formulas, the most welcome last."""

        def burden(condition: Fact | Formula) -> int:
            if isinstance(condition, Fact):
                return len(condition)
            return 0 if self.is_goal(condition) else size_of(condition)

        return sorted([*self.usable(case), *case.facts.open], key=burden, reverse=True)

    def has_open_choice(self, case: Case) -> bool:
        """Say whether the goal can still fail in several ways."""
        return any(isinstance(f, AnyOf) and self.is_goal(f) for f in case.pending)

    def is_untouched(self, case: Case) -> bool:
        return any(map(self.is_goal, case.pending)) and not self.goal & set(case.expanded)

    def excluding(self, case: Case, cloud: Cloud, alive: Array, *, with_goal: bool) -> list[Formula]:
        """Return atoms to expand, or one choice to go through, that exclude the points in `alive`.

        Thin hypotheses can exclude every point by chance, and `with_goal` keeps that from hiding the goal.
        """
        usable = self.usable(case)
        passing = [passes(case, cloud, f) for f in usable] if alive.any() else []
        chosen = [usable[k] for k in cover(passing, alive)][::-1]
        if with_goal and self.is_untouched(case) and not any(map(self.is_goal, chosen)):
            chosen[:0] = filter(self.is_goal, usable[-1:])
        choices = [f for f in chosen if not isinstance(f, Sign)]
        simple = sorted((f for f in chosen if isinstance(f, Sign)), key=self.is_goal)
        return [*simple] if simple and not (choices and self.is_goal(choices[0])) else [*choices[:1]]
