"""Near misses of the ways to find steady states."""

SHARP = {}

OVERLAPPING = {}
