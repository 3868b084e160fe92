"""Near misses of the ways to find steady states."""

from dataclasses import replace

from flint import fmpq, fmpq_poly

from near_misses.writing import model, x
from symstab.algebra.number_field import real_roots
from symstab.kernel.steady.branches import branches_of
from symstab.kernel.steady.enclosing import enclosed_states
from symstab.kernel.steady.solving import Curve, steady_states
from symstab.kernel.steady.uniqueness import several
from symstab.system.face import face_of
from symstab.system.values import field_of

ROOT_TWO = real_roots(fmpq_poly([-2, 0, 1]))[1]


def inner(rates, **options):
    field = field_of(model(rates, **options))
    return face_of(field, field.states)


def curve(rates):
    return Curve(inner(rates), "a", {})


def unguarded(own):
    """Forget which polynomials the branches need to be other than zero."""
    vars(own)["branches"] = [replace(branch, nonzero=()) for branch in own.branches]
    return own


SHARP = {
    "a wall that balls cannot place": lambda: steady_states(
        inner("3 - x", region=["sin(x)^2 + cos(x)^2 <= 1"]), {}
    ),
    "a continuum that the grid misses": lambda: steady_states(inner("0; 0", region=["(x - 3)^2 <= 1"]), {}),
    "a continuum along the parameter": lambda: list(curve("a*y - x; x - a*y").critical([])),
    "a rate with no value at an irrational parameter": lambda: curve("(1 - x)/(a^2 - 2)").at(ROOT_TWO),
    "a ball around a double root": lambda: enclosed_states(curve("(x - 1)^2 + a^2 - 2"), ROOT_TWO),
    "branches that may not be all": lambda: several(
        replace(branches_of(inner("(x - 1)*(x - 2)")), each=(), complete=False), lambda _: x
    ),
}

OVERLAPPING = {
    "a continuum at an irrational parameter": lambda: enclosed_states(curve("(a^2 - 2)*x"), ROOT_TWO),
    "a parameter with no value": lambda: steady_states(inner("a - b*x"), {"a": fmpq(1)}),
    "a polynomial that loses its degree": lambda: enclosed_states(
        unguarded(curve("(a^2 - 2)*x^2 + x - 1")), ROOT_TWO
    ),
}
