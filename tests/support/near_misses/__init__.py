"""For each hypothesis of each kernel rule, a use of the rule in which that one fails.

There is one module for each folder of the kernel. Without its one hypothesis, the kernel would accept
each entry of `SHARP`. One of `OVERLAPPING` would still be stopped, by a later hypothesis.
"""

from near_misses import flows, local, signs, steady, verdicts

_MODULES = (flows, signs, local, steady, verdicts)
SHARP = {name: miss for module in _MODULES for name, miss in module.SHARP.items()}
OVERLAPPING = {name: miss for module in _MODULES for name, miss in module.OVERLAPPING.items()}
