"""Near misses of the theorems on whole solutions, and of those that count steady states.

The regions answer the kernel's questions by search, so every true inequality is granted.
"""

from dataclasses import replace

from flint import fmpq

from near_misses.writing import certified, f, model, t, x, y
from symstab import Claim
from symstab.algebra.formula import TRUE
from symstab.algebra.point import Point
from symstab.algebra.term import NIL, ONE, function
from symstab.dynamics.phase_region import PhaseRegion
from symstab.kernel.elaboration import Elaboration
from symstab.kernel.flows import bounds, invariance, narrowing, planar, theorems
from symstab.kernel.flows.bounds import Barred, Confinement, Dominated, Monotone, Piece
from symstab.kernel.flows.narrowing import (
    AtRest,
    BoundedGain,
    Cap,
    Constant,
    Definite,
    Extinct,
    Falling,
    LaSalle,
    Means,
    Narrowing,
    Pin,
    Recurrent,
    TwoStages,
    Vanishing,
)
from symstab.kernel.flows.obstructions import Crossing, Leaving, Rival, Runaway, Subject
from symstab.kernel.flows.persistence import Fed, Invades, InvadesTogether, LeavesWall, OnFace, ProductGrows
from symstab.kernel.flows.planar import Dulac, NoCentre
from symstab.kernel.flows.region import followed
from symstab.kernel.flows.statements import ObstructedAt
from symstab.kernel.flows.theorems import Floor
from symstab.kernel.steady.counting import Few, Many, Plan, Single
from symstab.kernel.translation import Translation
from symstab.system.face import face_of
from symstab.system.values import field_of


def on(rates, **options):
    return PhaseRegion.whole_of(field_of(model(rates, **options)))


def about(name, rates, zone=None, region=(), **target):
    space, point = on(rates, region=region), {state: t(value) for state, value in target.items()}
    return space, Subject(name, space.field, f(zone) if zone else TRUE, target=point)


def counted(name, rates, number=1, **options):
    """Return a statement on the steady states at which no state is zero."""
    region = on(rates, **options)
    return region, face_of(region.field, region.states), name, number


def plan(rates, *pivots, unknown="x", **helpers):
    own = dict(zip("xyz", map(t, rates.split(";")), strict=False))
    return Plan({name: t(value) for name, value in helpers.items()}, own, pivots, unknown)


def unbounded(rates, **options):
    return Confinement(on(rates, **options))


def dominated(*pieces):
    return Dominated(x, "M", tuple(Piece(*piece) for piece in pieces))


def plane(rates, **options):
    return planar.plane_of(on(rates, **options), "xy"), "xy"


def dulac(multiplier, *exponents):
    return Dulac(multiplier, exponents, multiplier, NIL, False)


def together(rates, group="xy", **options):
    return InvadesTogether(tuple(group), ()).apply(on(rates, **options))


LOTKA, LOGISTIC = "x*(1 - y); y*(x - 1)", "x*(1 - x)"
BELOW, BOTH_BELOW = (Barred(x, "M", t("2"), -ONE),), (Barred(x + y, "M", t("4"), -ONE),)
LEVEL, PLAIN = Constant({"x": ONE}, ONE, "x"), OnFace((), {})
INVADING = tuple(Invades(state, (), None, {}) for state in "xy")
LEAK, FLOOR = model("-1"), Floor(x, "m", ONE, ONE)
BOWL, UPTAKE = t("(x - 1)^2"), model("1 - x - y/(h + y); -y", real=["h"], assume=["h >= 0"])
TWO_ROOTS = "(x - 1)*(2 - x)"
EXIT = ObstructedAt(Leaving("x"), {"x": fmpq(0)})
# It is 1 at x = 0, and −1 wherever x > 0.
JUMP = 1 - 2 * (1 + x) * function("frac", 1 / (1 + x))


def _in_a_doubtful_subsystem():
    assertion = Elaboration(Claim("c", UPTAKE.subsystem("x").invariant)).assertion
    field = Translation(assertion).field(assertion.statement)
    theorems.Invariant().establish(PhaseRegion.whole_of(field), Subject("invariant", field))


def _with_a_floor_that_jumps():
    """The prover is granted that the floor lies below the growth rate, which is true."""

    class Granting(PhaseRegion):
        def settles(self, context, given, goal):
            return "frac" in repr(goal) or super().settles(context, given, goal)

    region, subject = about("persistent", "-x")
    theorem = theorems.Persistent(BELOW, (Invades("x", (), JUMP, {}),))
    theorem.establish(Granting(**vars(region)), subject)


# Without its one hypothesis, the kernel would accept each of these.
SHARP = {
    # names, points and terms
    "a parameter as the new bound": lambda: Monotone(x, "a").extend(unbounded("-a*x")),
    "a total named as a parameter": lambda: theorems.with_total(on("-a*x"), "a", ["x"]),
    "a floor named as a constant of the claim": lambda: FLOOR.above(
        replace(on("2 - x"), scope=frozenset("xm")), f("x >= m")
    ),
    "a start that sets a parameter": lambda: theorems.Escape(f("a >= 2"), x, {"x": ONE, "a": t("2")}).show(
        *about("bounded", "a - 1")
    ),
    "a floor that jumps": _with_a_floor_that_jumps,
    # a model's own region
    "a region whose edge is missing": lambda: invariance.state_space(on("1 - x", region=["x < 1"])),
    "a total within a region": lambda: theorems.with_total(on("1 - x; -y", region=["x <= 1"]), "N", ["x"]),
    "growth from outside an empty region": lambda: theorems.GrowingProduct((ONE,)).establish(
        *about("bounded", "x", region=["x <= 0"])
    ),
    "a bound from an empty interior": lambda: dominated((x, -ONE, "x", 1)).extend(
        unbounded("x; -y", region=["y <= 0"])
    ),
    "stability from an empty interior": lambda: theorems.PointAttractor(False, (), INVADING[:1], ()).show(
        *about("globally_stable", "x; y*(1 - y)", region=["x <= 0", "y <= 1"], x="0", y="0")
    ),
    "stability from a group that the region excludes": lambda: theorems.PointAttractor(
        False, (), (InvadesTogether(("x", "y"), ()),), ()
    ).show(
        *about("globally_stable", "y; x; z*(1 - z)", region=["x + y <= 0", "z <= 1"], x="0", y="0", z="0")
    ),
    "a group that a region ties to the rest": lambda: together(
        "3*y - 2*x; x - y - 10*z; 10*y - 21*z", region=["z <= y"]
    ),
    # bounds
    "a function with no value at a = b": lambda: bounds.confining(on("-x"), t("x + 1/(a - b)")),
    "an indefinite quadratic": lambda: bounds.confining(on("-x; -y"), x * y),
    "a function that falls at infinity": lambda: bounds.confining(on("-x"), -x),
    "a function with no floor": lambda: bounds.confining(on("-x"), t("x + log(x)")),
    "a bound that is infinite on a face": lambda: Dominated(
        t("x - log(x)"), "M", (Piece(-x, -ONE, "x", 1), Piece(2 - 1 / x, t("2"), "", 0))
    ).extend(unbounded("1 - x")),
    "terms of another derivative": lambda: dominated((-x, -ONE, "x", 1)).extend(unbounded("x")),
    "a state hidden in a constant": lambda: dominated((-x, -ONE, "x", 1), (2 * x, 2 * x, "", 0)).extend(
        unbounded("x")
    ),
    "a term above its bound": lambda: dominated((x, -ONE, "x", 1)).extend(unbounded("x")),
    "a leading term that grows": lambda: dominated((x, ONE, "x", 1)).extend(unbounded("x")),
    "a level that moves": lambda: Barred(x, "M", x, -ONE).extend(unbounded("1")),
    "growth above the level": lambda: Barred(x, "M", ONE, -ONE).extend(unbounded("1")),
    "a function that grows": lambda: Monotone(x, "M").extend(unbounded("x")),
    "a state left unbounded": lambda: bounds.bounds(on("x"), []),
    "bounds that depend on the start": lambda: bounds.attractor(on("0"), TRUE, [Monotone(x, "M")]),
    # counting
    "a real unknown": lambda: Few(plan("1 + x")).establish(*counted("exists", "1 + x", real=["x"])),
    "a further unknown of either sign": lambda: Few(
        plan("-1 - u", ("u", "x"), unknown="u", u="x - 2")
    ).establish(*counted("exists", "1 - x")),
    "the rates of another model": lambda: Few(plan("1 + x")).establish(*counted("exists", "1 - x")),
    "an unknown left over": lambda: Many(plan("1 - x; 1 + y"), (NIL, None)).establish(
        *counted("exists", "1 - x; 1 + y")
    ),
    "an equation that gives no value": lambda: Few(
        plan("(x - 1)*y; x - 1 + y*(x - 1)", ("y", "y"))
    ).establish(*counted("at_least", "(x - 1)*y; x - 1 + y*(x - 1)", 2)),
    "no change of sign": lambda: Many(plan("x*(x - 1)^2 + 1"), (NIL, None)).establish(
        *counted("exists", "x*(x - 1)^2 + 1")
    ),
    "a root at which a listed state is zero": lambda: Many(
        plan("1 - x; x - 1 - y", ("y", "y")), (NIL, None)
    ).establish(*counted("exists", "1 - x; x - 1 - y", real=["y"])),
    "a root outside the region": lambda: Many(plan("1 - x"), (NIL, None)).establish(
        *counted("exists", "1 - x", region=["2*x <= 1"])
    ),
    "two changes of sign": lambda: Few(plan(TWO_ROOTS)).establish(*counted("at_least", TWO_ROOTS, 2)),
    "one root of two": lambda: Single(plan(TWO_ROOTS), (NIL, t("3/2"))).establish(
        *counted("unique", TWO_ROOTS)
    ),
    # floors and limits
    "a floor under a difference": lambda: Floor(x - y, "m", ONE, ONE).above(on("1; -y"), TRUE),
    "a face on which the total stays zero": lambda: Floor(x, "m", t("1/2"), t("1/9")).above(
        on(LOGISTIC), TRUE
    ),
    "a root beside the pole": lambda: FLOOR.above(on("1; y*sqrt(x)"), TRUE),
    "a zone that lies below every floor": lambda: FLOOR.above(on("1"), f("x <= 0")),
    "a limit above the bound": lambda: theorems.Eventually(BELOW, (), ()).show(
        *about("ultimately", "1 - x", "2*x <= 1")
    ),
    "a limit within the bound": lambda: theorems.Exceeded(BELOW, (), ()).show(
        *about("ultimately", "1 - x", "x <= 1")
    ),
    "a bound that fails only where it is undefined": lambda: theorems.Exceeded(BELOW, (), ()).show(
        region := on("1 - x"), Subject("ultimately", region.field, f("x <= 0"), f("x >= 2"))
    ),
    "an equation as a bound": lambda: theorems.margin_of(f("x == 1")),
    # invariance
    "death in finite time": lambda: invariance.state_space(on("-sqrt(x)")).require_flow(),
    "a rate that points out": lambda: invariance.state_space(on("-1")),
    "a root on the face of a pole": lambda: invariance.state_space(
        on("-x; (sqrt(x) - sqrt(x + Abs(y)))/(1 + x)")
    ),
    "a pole inside": lambda: invariance.state_space(on("x/(x - 1)")),
    "a region with a hole": lambda: invariance.walls(f("x != 1")),
    "a curved polyhedron": lambda: invariance.polyhedron(on("-x"), f("x^2 <= 1")),
    "solutions that are not unique": lambda: invariance.polyhedron(on("sqrt(x)"), f("x <= 0")),
    "a flat wall that is crossed": lambda: invariance.polyhedron(on("x"), f("x <= 1")),
    "a wall with no value at a = b": lambda: invariance.curved_wall(on("-x"), TRUE, t("1/(a - b) - x^2")),
    "a curved wall that is crossed": lambda: invariance.trap(on("x"), f("x^2 <= 1")),
    # narrowing
    "a wrong pin": lambda: Pin("x", ONE).apply(on("-x")),
    "a cap that moves": lambda: Cap({"x": ONE}, x, False).apply(on("1 - x")),
    "a weight that can vanish": lambda: Constant({"x": ONE, "y": t("a - b")}, ONE, "y").apply(
        on("1 - x; -y")
    ),
    "a second level": lambda: LEVEL.apply(on(LOGISTIC)),
    "a cap that is too low": lambda: Cap({"x": ONE}, ONE, False).apply(on("2 - x")),
    "a weight that moves": lambda: narrowing.on_average(on("-x"), x, {"x": x}),
    "a corrected mean of the wrong sign": lambda: narrowing.mean_sign(on("1 - x"), x - 2, 1, {}),
    "the mean of a nonlinear rate": lambda: narrowing.mean_sign(on("1 - x^3"), x, 1, None),
    "a linear mean of the wrong sign": lambda: narrowing.mean_sign(on("1 - x"), x - 2, 1, None),
    "the logarithm of a real state": lambda: Extinct("x", {}).apply(on("-x", real=["x"])),
    "a state that survives": lambda: Extinct("x", {}).apply(on(LOGISTIC)),
    "young that never mature": lambda: TwoStages("x", "y", (ONE, NIL, ONE, ONE), {}).apply(on("y - x; -y")),
    "births understated": lambda: TwoStages("x", "y", (ONE, ONE, ONE, NIL), {}).apply(on("4*y - x; x - y")),
    "two stages that grow": lambda: TwoStages("x", "y", (ONE, ONE, ONE, t("4")), {}).apply(
        on("4*y - x; x - y")
    ),
    "a part that does not vanish": lambda: Vanishing(x).shown(on("-x")),
    "a part that rises": lambda: Falling(x).shown(on("-x")),
    "a gain above the loss": lambda: BoundedGain(x, t("2"), ONE, ONE, ONE).shown(on("-x")),
    "a share above its bound": lambda: BoundedGain(x, ONE, x, ONE, ONE).shown(on("-x")),
    "a matrix with a pole": lambda: Definite(((ONE,), (1 / y, 1 + 1 / y**2)), (x, y)).shown(on("-x; -y")),
    "an indefinite form": lambda: Definite(((ONE,), (t("2"), ONE)), (x, y)).shown(on("-x; -y")),
    "an exponent too many": lambda: Means((), ((ONE, (1,)),)).shown(on("-x")),
    "a ratio that can be negative": lambda: Means((x - 1,), ()).shown(on("-x")),
    "means with negative weights": lambda: Means((x,), ((-ONE, (1,)), (-ONE, (-1,)))).shown(
        on("-x").interior
    ),
    "logarithms left over": lambda: Means((x,), ((ONE, (1,)),)).shown(on("-x").interior),
    "a Lyapunov function with a pole": lambda: narrowing.stationary(on("0"), t("log(x)"), []),
    "parts of another derivative": lambda: narrowing.stationary(on("x"), x, []),
    "many orbits where V is constant": lambda: LaSalle(x, (), (), ()).apply(on("0")),
    "averages for every orbit": lambda: followed(on("-x"), [Recurrent(("x",), None)], Narrowing),
    # obstructions
    "an obstacle to another statement": lambda: Leaving("x").at(about("attracts", "-1")[1], {"x": NIL}),
    "a place that sets a parameter": lambda: Rival().at(
        about("persistent", "x*(1 - x); y*(1 - a*x)")[1], {"x": ONE, "y": NIL, "a": t("2")}
    ),
    "a real state that passes zero": lambda: Leaving("x").at(
        Subject("invariant", on("-1", real=["x"]).field), {"x": NIL}
    ),
    "a wall counted from the end": lambda: Crossing(-1).at(about("traps", "1", "x <= 1")[1], {"x": ONE}),
    "no obstacle at the point": lambda: EXIT.show(*about("invariant", "1"), Point({})),
    "an obstacle for some values only": lambda: theorems.Obstructed(Leaving("x"), {"x": NIL}).show(
        *about("invariant", "a - 1")
    ),
    # persistence
    "a real state kept from zero": lambda: INVADING[0].apply(on("x", real=["x"])),
    "a face that holds an orbit": lambda: Fed("x", ()).apply(on("-x")),
    "a floor above the growth rate": lambda: Invades("x", (), ONE, {}).apply(on("-x")),
    "a group that is fed": lambda: together("1 + y; x"),
    "a matrix that changes": lambda: together("y*(1 + z); x; 1 - z"),
    "stages that are not linked": lambda: together("x; -y"),
    "a group that decays": lambda: together("y - 2*x; x - 2*y"),
    "a negative power": lambda: ProductGrows((-ONE,), (PLAIN,)).apply(on("x*(x - 1)")),
    "a wall that attracts": lambda: LeavesWall(x).apply(on("-x")),
    # the plane
    "a corner in the plane": lambda: plane("Abs(x - 1); -y"),
    "a centre that is there": lambda: NoCentre().show(*plane(LOTKA)),
    "a power of a real state": lambda: dulac(ONE, ONE, NIL).show(*plane("-x; -y", real=["x"])),
    "a multiplier with no value at a = b": lambda: dulac(t("1/(a - b)"), NIL, NIL).show(*plane("-x; -y")),
    "a divergence of both signs": lambda: dulac(ONE, NIL, NIL).show(*plane(LOTKA)),
    "a divergence of zero": lambda: dulac(ONE, -ONE, -ONE).show(*plane(LOTKA)),
    "a state that is driven": lambda: planar.acyclic(on(LOTKA), ["x"], None),
    "a second steady state": lambda: AtRest(("x",), None, {"x": ONE}).apply(on(LOGISTIC)),
    "a source among the sinks": lambda: AtRest(("x",), None, None).apply(on(LOGISTIC)),
    # whole theorems
    "a state not shown to persist": lambda: theorems.Persistent(BELOW, ()).show(*about("persistent", "-x")),
    "more than the target left": lambda: theorems.PointAttractor(False, BELOW, (), ()).show(
        *about("attracts", "-x", x="1")
    ),
    "a phase line in the plane": lambda: theorems.PhaseLine().show(
        *about("attracts", "1 - x; y", x="1", y="0")
    ),
    "a phase line that leads away": lambda: theorems.PhaseLine().show(*about("attracts", "x*(x - 1)", x="1")),
    "a total in place of a parameter": lambda: theorems.with_total(on("-a*x"), "N", ["a"]),
    "a wall on which solutions start": lambda: theorems.PointAttractor(
        False, BELOW, (LeavesWall(x),), (LEVEL,)
    ).show(*about("attracts", LOGISTIC, x="1")),
    "a state that still moves": lambda: theorems.NoCycleWithin(()).show(*about("no_cycles", LOTKA)),
    "a face left out": lambda: theorems.NoCycleAnywhere(()).show(*about("oscillates", LOTKA)),
    "a sink taken for a source": lambda: theorems.AroundSources(BOTH_BELOW, INVADING).show(
        *about("oscillates", "x*(1 - x); y*(1 - y)")
    ),
    "no first integral": lambda: theorems.FirstIntegral(BOWL).show(*about("globally_stable", "1 - x", x="1")),
    "an integral that is least elsewhere": lambda: theorems.FirstIntegral(BOWL).show(*about("", "0", x="2")),
    "a centre on a line": lambda: theorems.Centre(BOWL, {"x": ONE}).show(*about("oscillates", "0")),
    "an interior state that is there": lambda: theorems.NoInteriorState(BELOW).show(
        *about("persistent", "1 - x")
    ),
    "an origin that attracts": lambda: theorems.AttractingBoundary(BELOW, (ONE,), (PLAIN,)).show(
        *about("persistent", "-x")
    ),
    "sinking below zero": lambda: theorems.Sinking("x", NIL).show(*about("persistent", "x")),
    "growth below the level": lambda: theorems.Sinking("x", ONE).show(*about("persistent", "x")),
    "an escape that falls": lambda: theorems.Escape(f("x >= 0"), x, {"x": ONE}).show(*about("bounded", "-x")),
    "an escape with no start": lambda: theorems.Escape(f("x >= 1"), x, {"x": NIL}).show(
        *about("bounded", "1")
    ),
    "the growth of 1/x": lambda: theorems.GrowingProduct((-ONE,)).show(*about("bounded", "-x")),
    "a product that falls": lambda: theorems.GrowingProduct((ONE,)).show(*about("bounded", "-x")),
    "an obstacle as a proof": lambda: certified(
        LEAK.invariant, "general", theorem=theorems.Obstructed(Leaving("x"), {"x": NIL})
    ),
}

# These would still be stopped, by a later hypothesis or for want of a rule to apply.
OVERLAPPING = {
    "a phase line with a pole": lambda: theorems.PhaseLine().show(
        *about("attracts", "(1 - x)/(x - 1)^2 - x + 1", x="1")
    ),
    "a subsystem that differs at h = 0": _in_a_doubtful_subsystem,
    "a group with no Jacobian": lambda: together("y + sqrt(x); x"),
    "a face that is not invariant": lambda: ProductGrows((ONE,), (PLAIN,)).apply(on("1 + x")),
    "cycles of a field with a pole": lambda: theorems.NoCycleWithin(()).show(
        *about("no_cycles", "1/(x - 1)")
    ),
    "Poincaré-Bendixson on a line": lambda: theorems.AroundSources(BELOW, INVADING[:1]).show(
        *about("", LOGISTIC)
    ),
    "a bound with a corner": lambda: theorems.Eventually(BELOW, (), ()).show(
        *about("ultimately", "1 - x", "Abs(x - 1/2) <= 2")
    ),
    "a weight on a parameter": lambda: Cap({"a": ONE}, ONE, False).apply(on("-a*x")),
    "a parameter that runs away": lambda: Runaway("a").at(about("bounded", "a*x")[1], {"x": ONE}),
    "a matrix with a row missing": lambda: Definite(((ONE,),), (x, y)).shown(on("-x; -y")),
    "a pivot on a parameter": lambda: Few(plan("a - x", ("x", "a"))).establish(*counted("exists", "a - x")),
    "a count with a pole": lambda: Few(plan("1/(x - 1)")).establish(
        *counted("exists", "1/(x - a)^2 - 1/(a - 1)")
    ),
    "too few as a proof of existence": lambda: certified(
        model("1 + x").equilibrium("E", "x").exists, "general", theorem=Few(plan("1 + x"))
    ),
    "an obstacle at one point for all": lambda: certified(
        ~LEAK.invariant, "general", theorem=EXIT, truth=False
    ),
}
