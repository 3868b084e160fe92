"""Near misses of the theorems on one steady state.

Their other hypotheses are parts of the formulas that they return. `tests/checking/test_state_space.py` and
`test_hopf.py` have a claim for each of those.
"""

from symstab import Model
from symstab.kernel.local.expansion import Expansion
from symstab.system.face import face_of
from symstab.system.values import field_of


def at_the_origin(rate):
    return Expansion(face_of(field_of(Model("near miss", {"x": rate})), ()))


SHARP = {}

OVERLAPPING = {"a rate that is infinitely steep has no expansion": lambda: at_the_origin("sqrt(x) - x")}
