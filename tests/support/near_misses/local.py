"""Near misses of the theorems on one steady state."""

SHARP = {}

OVERLAPPING = {}
