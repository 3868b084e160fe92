"""How a rule states a hypothesis, and what happens where one is not met."""

from symstab.algebra.formula import Formula
from symstab.errors import OutOfReach


class Rejected(OutOfReach):
    """The evidence does not show what it should. `what` completes "Not shown: …", with `{}` for `values`.

    `goal` is the inequality that stayed open, if it was one.
    """

    def __init__(self, what: str, *values: object, goal: Formula | None = None) -> None:
        super().__init__(what)
        self.what, self.values, self.goal = what, values, goal

    def __str__(self) -> str:
        return f"not shown: {self.what.format(*self.values)}"


def require(holds: object, what: str, *values: object, goal: Formula | None = None) -> None:
    """State a hypothesis of a rule. Every one goes through here, so that tests can drop each in turn."""
    if not holds:
        raise Rejected(what, *values, goal=goal)
