"""What a theorem gives when its hypotheses are shown, and when one is not."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import takewhile
from operator import eq

from symstab.kernel.flows.obstructions import Subject
from symstab.kernel.flows.region import Region
from symstab.kernel.flows.theorems import FlowTheorem
from symstab.kernel.hypotheses import Rejected
from symstab.prose import Prose, say

NAGUMO = "M. Nagumo (1942), Proc. Phys.-Math. Soc. Japan 24, 551-559"
LASALLE = "J. P. LaSalle (1960), IRE Transactions on Circuit Theory 7, 520-527"
BENDIXSON = "I. Bendixson (1901), Acta Mathematica 24, 1-88"
SHUAI = "Z. Shuai and P. van den Driessche (2013), SIAM J. Appl. Math. 73, 1513-1532"
GUO_LI_SHUAI = "H. Guo, M. Y. Li and Z. Shuai (2008), Proc. Amer. Math. Soc. 136, 2793-2802"
HUTSON = "V. Hutson (1984), A theorem on average Liapunov functions, Monatsh. Math. 98, 267-275"
HOFBAUER_SCHREIBER = "J. Hofbauer and S. J. Schreiber (2010), J. Differential Equations 248, 1955-1971"
SMITH_THIEME = "H. L. Smith and H. R. Thieme (2011), Dynamical Systems and Population Persistence, AMS"


@dataclass(frozen=True)
class Argument:
    """The `steps` of a proof, each with the hypotheses shown for it, and the `methods` that they use.

    The argument for a whole statement has a `derivation`, which the kernel checks.
    """

    steps: tuple[Prose, ...] = ()
    methods: tuple[str, ...] = ()
    references: tuple[str, ...] = ()
    derivation: FlowTheorem | None = None

    def __add__(self, other: Argument) -> Argument:
        """Join two arguments. If both open with the same steps, these are said once."""
        shared = len(list(takewhile(bool, map(eq, self.steps, other.steps))))
        return Argument(
            (*self.steps, *other.steps[shared:]),
            tuple(dict.fromkeys([*self.methods, *other.methods])),
            tuple(dict.fromkeys([*self.references, *other.references])),
        )


def concluded(argument: Argument, theorem: FlowTheorem, region: Region, subject: Subject) -> Argument:
    """Put a theorem to the kernel, and return the argument if its hypotheses are shown."""
    theorem.show(region, subject)
    return replace(argument, derivation=theorem)


def step(text: Prose, method: str = "", *references: str) -> Argument:
    return Argument((text,), (method,) if method else (), references)


def missing_in(failure: Rejected) -> Prose:
    """Return the words that complete "Not shown: …"."""
    return say(failure.what, *failure.values)
