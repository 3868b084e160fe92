"""Near misses of the algebraic steps."""

from flint import fmpq

from near_misses.writing import f, t, x, y
from symstab.algebra import signs
from symstab.algebra.formula import Sign, all_of, any_of, positive
from symstab.algebra.rational import Ring
from symstab.algebra.term import Term, variable
from symstab.kernel.signs.rules import (
    Abstract,
    ByZ3,
    Cases,
    Closed,
    Expand,
    NamedPart,
    Proof,
    Shift,
    Split,
    Squeeze,
    Sum,
    refute,
)
from symstab.prove.trees import monomials

CLOSED = Closed()
u = variable("u")


def replay(formula, tree, names="xyz", real=""):
    return refute(formula, set(real), Proof(tuple(names), tree))


def p(text):
    return monomials(Ring("xyz").ratio(t(text)).numerator)


def expanding(*texts, then=CLOSED):
    return Expand(f(texts[0]), expanding(*texts[1:], then=then)) if texts else then


def both(*texts):
    return all_of(map(f, texts))


def by_expanding(condition, names):
    return Proof(tuple(names), Expand(condition, CLOSED))


NOWHERE_DEFINED = 1 / (x - x)

SHARP = {
    "a condition that is not assumed": lambda: replay(f("x > 1"), expanding("x + 1 < 0")),
    "a quadratic pivot": lambda: replay(
        f("x^2 + x == 1"), expanding("x^2 + x == 1", then=Shift(p("x^2 + x - 1"), 0, CLOSED))
    ),
    "an equation whose two coefficients can vanish": lambda: replay(
        both("(y - 1)*x + z == 1", "y == 1"),
        expanding("(y - 1)*x + z == 1", then=Shift(p("(y - 1)*x + z - 1"), 0, expanding("y == 1"))),
    ),
    "a shift whose slope can vanish": lambda: replay(
        f("y == 1"), Shift(p("(y - 1)*x + z"), 0, expanding("y == 1"))
    ),
    "a squeeze of a variable that can vanish": lambda: replay(
        f("x == 0"), Squeeze(p("x + 1"), 0, expanding("x == 0")), real="x"
    ),
    "a squeeze whose constant term can vanish": lambda: replay(
        f("y == 1"), Squeeze(p("x + y - 1"), 0, expanding("y == 1"))
    ),
    "a missing case": lambda: replay(either := any_of([f("x > 2"), f("x < 1")]), Cases(either, ())),
    "a false identity": lambda: replay(f("x > 1"), Sum((((p("x"), 1),),))),
    "an identity with no conflict": lambda: replay(f("x > 1"), Sum((((p("x - 1"), 1),), ((p("1 - x"), 1),)))),
    "a case left open": lambda: replay(f("x > 1"), CLOSED),
    "a negative power in a fact": lambda: replay(f("x > 1"), ByZ3(((((p("x"), -1),), signs.POSITIVE),))),
    "an old name for a new part": lambda: replay(
        f("x > y"), Abstract((NamedPart(x, "y"),), by_expanding(positive(y - y), "y"))
    ),
    "one name for two parts": lambda: replay(
        f("x > y"), Abstract((NamedPart(x, "u"), NamedPart(y, "u")), by_expanding(positive(u - u), "u"))
    ),
    "no sign for a part that is undefined": lambda: replay(
        f("x > 1"),
        Abstract(
            (NamedPart(NOWHERE_DEFINED, "u", 0, by_expanding(Sign(NOWHERE_DEFINED, signs.ANY), "x")),),
            Proof((), CLOSED),
        ),
    ),
}

OVERLAPPING = {
    "an operation that is no function": lambda: replay(positive(Term("limit", (x,)) - 2), CLOSED),
    "a variable in two slots": lambda: replay(f("x > 1"), CLOSED, names="xx"),
    "a variable with no slot": lambda: replay(f("x > y"), expanding("x > y"), names="x"),
    "a pivot in a slot that does not exist": lambda: replay(f("x > 1"), Shift(p("z"), -1, CLOSED)),
    "a polynomial in too many variables": lambda: replay(
        f("x > 1"), Split(p("z"), signs.ZERO, CLOSED, CLOSED), names="x"
    ),
    "a polynomial with a negative exponent": lambda: replay(
        f("x > 1"), Split((((-1, 0, 0), fmpq(1)),), signs.ZERO, CLOSED, CLOSED)
    ),
}
