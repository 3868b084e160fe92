"""Near misses of the ways to reach a verdict."""

from dataclasses import replace

from sympy import Eq, Symbol

from near_misses.steady import ROOT_TWO
from near_misses.writing import certified, model
from symstab import Claim
from symstab.algebra.term import Term
from symstab.kernel.assertion import predicates
from symstab.kernel.elaboration import Elaboration
from symstab.kernel.evidence import Evidence
from symstab.kernel.exhaustion import Line
from symstab.kernel.translation import Translation
from symstab.model.parser import parse

DECAY, A_IS_ONE = model("-a*x - b"), parse("a == 1")
STOCK, LINE = model("x*(1 - x) - h").equilibrium("F", "x"), model("y - x; x - y").equilibrium("L", "x", "y")


def read(statement, **options):
    return Elaboration(Claim("c", statement, **options)).assertion


def along(statement, **options):
    return Line(Translation(read(statement, **options)), {})


def _with_one_label():
    assertion = read(STOCK.where("2*x > 1").stable & STOCK.where("2*x < 1").unstable)
    first, second = predicates(assertion.statement)
    twin = replace(second, kind=replace(second.kind, label=first.kind.label), about=())
    return Translation(replace(assertion, statement=first, given=(twin,)))


def _of_no_equilibrium():
    return Translation(read(STOCK.stable)).resolved([Term("entry", (), ("G", 0))])


SHARP = {
    # the reading of a claim
    "a symbol spelled like a coordinate": lambda: Translation(read(Eq(STOCK["x"], Symbol("x[F]")))),
    "a name that the kernel gives to another point": lambda: list(
        Translation(
            read(
                STOCK.near("1") & (STOCK.model.equilibrium("F near 0", "x")["x"] > 1),
                given=[~STOCK.near("2")],
                some=True,
            )
        ).failures()
    ),
    "a formula that a zero has changed": lambda: read(
        (own := model("-x; y*(x/(b + x) - d)")).equilibrium("O").jacobian.trace() < 0, at={"b": 0}, model=own
    ),
    "two equilibria with one name": _with_one_label,
    "a state that is another model's parameter": lambda: Translation(
        read(model("y - x").bounded & model("-x; -y").bounded)
    ),
    "a fixed state within `where`": lambda: Translation(
        read(STOCK.where("2*x > 1").exists, given=["x < 2"], at={"x": 1})
    ),
    "a variable that nothing binds": lambda: Translation(replace(read(A_IS_ONE, model=DECAY), free=())),
    "a selection by a Jacobian that may not exist": lambda: (
        own := Translation(
            read((kinked := model("1 - x - Abs(x - a)").equilibrium("E", "x")).where(kinked.stable).exists)
        )
    ).selection(own.kinds[0]),
    # exhaustion
    "a few points of a continuum": lambda: certified(LINE["x"] < 2, "exhaustion"),
    "a statement with no theorem": lambda: certified(model("x").bounded, "exhaustion"),
    "two equilibria along a line": lambda: along(STOCK["x"] <= STOCK.where("2*x > 1")["x"]).critical,
    "a constant beside a coordinate": lambda: along(STOCK["x"] < Symbol("m"), at={"h": "1/8"}).critical,
    # verdicts
    "a special value that is not admissible": lambda: certified(
        parse("a > 0"), "split", of=DECAY, parts=(Evidence("exhaustion"),) * 2, a=-1
    ),
    "one case of two": lambda: certified(A_IS_ONE, "split", of=DECAY, parts=(Evidence("exhaustion"),), a=1),
    "a witness at which it holds": lambda: certified(A_IS_ONE, "witness", of=DECAY, a=1),
    "assumptions that are not met": lambda: certified(
        parse("a > 0"), "exhaustion", of=model("-a*x - b", assume=["b > 2"]), b=1
    ),
    "a proof with no lemma": lambda: certified(A_IS_ONE, "general", of=DECAY, a=1),
    "hypotheses that fail at the example": lambda: certified(
        parse("a > 0"), "general", of=DECAY, given=[parse("a < -1")]
    ),
    "hypotheses that can hold": lambda: certified(parse("a > 0"), "vacuity", of=DECAY, given=[A_IS_ONE]),
}

OVERLAPPING = {
    "an entry of an equilibrium that is not there": _of_no_equilibrium,
    "a line through a field that is not rational": lambda: (
        along(model("a - exp(x)").equilibrium("E", "x").exists).critical
    ),
    "a rate with no value on the line": lambda: along(
        model("(1 - x)/(a^2 - 2)").equilibrium("E", "x").exists
    ).outcome(ROOT_TWO),
    "a line through a plane": lambda: certified(parse("b < 1 + a"), "exhaustion", of=DECAY),
}
