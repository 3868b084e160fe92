"""Near misses of the theorems on whole solutions.

The regions answer the kernel's questions by search, so every true inequality is granted.
"""

from flint import fmpq

from near_misses.writing import certified, f, model, t, x, y
from symstab import Claim
from symstab.algebra.formula import TRUE, positive
from symstab.algebra.point import Point
from symstab.algebra.term import NIL, ONE, variable
from symstab.dynamics.phase_region import PhaseRegion
from symstab.kernel.evidence import Step
from symstab.kernel.flows import bounds, counting, invariance, narrowing, persistence, planar, theorems
from symstab.kernel.flows.obstructions import Subject, obstruction
from symstab.kernel.flows.region import followed
from symstab.kernel.flows.statements import obstructed_at
from symstab.kernel.reading import Reader
from symstab.kernel.translation import Translation
from symstab.system.face import face_of
from symstab.system.values import field_of


def on(rates, **options):
    return PhaseRegion.whole_of(field_of(model(rates, **options)))


def about(name, rates, **target):
    region = on(rates)
    return region, Subject(name, region.field, target={state: t(value) for state, value in target.items()})


def zoned(name, rates, zone):
    region = on(rates)
    return region, Subject(name, region.field, f(zone))


def counted(name, rates, number=1, **options):
    """Return a statement on the steady states at which no state is zero."""
    region = on(rates, **options)
    return region, Subject(name, region.field, face=face_of(region.field, region.states), number=number)


def plan(rates, *pivots, unknown="x", **helpers):
    own = dict(zip("xyz", map(t, rates.split(";")), strict=False))
    return {name: t(value) for name, value in helpers.items()}, own, pivots, unknown


def unbounded(rates):
    return bounds.Bounded(on(rates))


def plane(rates, **options):
    return planar.plane_of(on(rates, **options), "xy")


LOTKA, LOGISTIC = "x*(1 - y); y*(x - 1)", "x*(1 - x)"
BELOW = [Step("barred", (x, "M", t("2"), -ONE))]
BOTH_BELOW = [Step("barred", (x + y, "M", t("4"), -ONE))]
LEVEL = Step("constant", ({"x": ONE}, ONE, "x"))
INVADING = [Step("invades", (state, (), None, {})) for state in "xy"]
LEAK = model("-1")
BOWL, UPTAKE = t("(x - 1)^2"), model("1 - x - y/(h + y); -y", real=["h"], assume=["h >= 0"])
TWO_ROOTS = "(x - 1)*(2 - x)"


def _in_a_doubtful_subsystem():
    assertion = Reader(Claim("c", UPTAKE.subsystem("x").invariant)).assertion
    field = Translation(assertion).field(assertion.statement)
    theorems.establish(PhaseRegion.whole_of(field), Subject("invariant", field), True, Step("invariant"))


# Without its one hypothesis, the kernel would accept each of these.
SHARP = {
    # a model's own region
    "a region whose edge is missing": lambda: invariance.state_space(on("1 - x", region=["x < 1"])),
    "a total within a region": lambda: theorems.with_total(on("1 - x; -y", region=["x <= 1"]), "N", ["x"]),
    "growth from outside an empty region": lambda: theorems.establish(
        region := on("x", region=["x <= 0"]),
        Subject("bounded", region.field),
        False,
        Step("growing_product", ([ONE],)),
    ),
    # bounds
    "a function with no value at a = b": lambda: bounds.confining(on("-x"), t("x + 1/(a - b)")),
    "an indefinite quadratic": lambda: bounds.confining(on("-x; -y"), x * y),
    "a function that falls at infinity": lambda: bounds.confining(on("-x"), -x),
    "a function with no floor": lambda: bounds.confining(on("-x"), t("x + log(x)")),
    "a parameter as the new bound": lambda: unbounded("-a*x").extended(x, "a"),
    "a bound that is infinite on a face": lambda: unbounded("-x").extended(t("x - log(x)"), "M"),
    "terms of another derivative": lambda: bounds.dominated(unbounded("x"), x, "M", [(-x, -ONE, "x", 1)]),
    "a state hidden in a constant": lambda: bounds.dominated(
        unbounded("x"), x, "M", [(-x, -ONE, "x", 1), (2 * x, 2 * x, "", 0)]
    ),
    "a term above its bound": lambda: bounds.dominated(unbounded("x"), x, "M", [(x, -ONE, "x", 1)]),
    "a leading term that grows": lambda: bounds.dominated(unbounded("x"), x, "M", [(x, ONE, "x", 1)]),
    "a level that moves": lambda: bounds.barred(unbounded("1"), x, "M", x, -ONE),
    "growth above the level": lambda: bounds.barred(unbounded("1"), x, "M", ONE, -ONE),
    "a function that grows": lambda: bounds.monotone(unbounded("x"), x, "M"),
    "a state left unbounded": lambda: bounds.bounds(on("x"), []),
    "bounds that depend on the start": lambda: bounds.attractor(on("0"), TRUE, [Step("monotone", (x, "M"))]),
    # counting
    "a real unknown": lambda: counting.few(*counted("exists", "1 + x", real=["x"]), plan("1 + x")),
    "a further unknown of either sign": lambda: counting.few(
        *counted("exists", "1 - x"), plan("-1 - u", ("u", "x"), unknown="u", u="x - 2")
    ),
    "the rates of another model": lambda: counting.few(*counted("exists", "1 - x"), plan("1 + x")),
    "an unknown left over": lambda: counting.many(
        *counted("exists", "1 - x; 1 + y"), plan("1 - x; 1 + y"), [NIL, None]
    ),
    "an equation that gives no value": lambda: counting.few(
        *counted("at_least", "(x - 1)*y; x - 1 + y*(x - 1)", 2),
        plan("(x - 1)*y; x - 1 + y*(x - 1)", ("y", "y")),
    ),
    "no change of sign": lambda: counting.many(
        *counted("exists", "x*(x - 1)^2 + 1"), plan("x*(x - 1)^2 + 1"), [NIL, None]
    ),
    "two changes of sign": lambda: counting.few(*counted("at_least", TWO_ROOTS, 2), plan(TWO_ROOTS)),
    "one root of two": lambda: counting.single(
        *counted("unique", TWO_ROOTS), plan(TWO_ROOTS), [NIL, t("3/2")]
    ),
    # floors and limits
    "a floor under a difference": lambda: theorems.above_floor(on("1; -y"), (x - y, "m", ONE, ONE), TRUE),
    "a face on which the total stays zero": lambda: theorems.above_floor(
        on(LOGISTIC), (x, "m", t("1/2"), t("1/9")), TRUE
    ),
    "a root beside the pole": lambda: theorems.above_floor(on("1; y*sqrt(x)"), (x, "m", ONE, ONE), TRUE),
    "a limit above the bound": lambda: theorems.eventually(
        *zoned("ultimately", "1 - x", "2*x <= 1"), BELOW, [], []
    ),
    # invariance
    "death in finite time": lambda: invariance.state_space(on("-sqrt(x)")).require_flow(),
    "a rate that points out": lambda: invariance.state_space(on("-1")),
    "a pole inside": lambda: invariance.state_space(on("x/(x - 1)")),
    "a region with a hole": lambda: invariance.walls(f("x != 1")),
    "a curved polyhedron": lambda: invariance.polyhedron(on("-x"), f("x^2 <= 1")),
    "solutions that are not unique": lambda: invariance.polyhedron(on("sqrt(x)"), f("x <= 0")),
    "a flat wall that is crossed": lambda: invariance.polyhedron(on("x"), f("x <= 1")),
    "a wall with no value at a = b": lambda: invariance.curved_wall(on("-x"), TRUE, t("1/(a - b) - x^2")),
    "a curved wall that is crossed": lambda: invariance.trap(on("x"), f("x^2 <= 1")),
    # narrowing
    "a wrong pin": lambda: narrowing.pin(on("-x"), "x", ONE),
    "a cap that moves": lambda: narrowing.cap(on("1 - x"), {"x": ONE}, x, False),
    "a weight that can vanish": lambda: narrowing.constant(
        on("1 - x; -y"), {"x": ONE, "y": t("a - b")}, ONE, "y"
    ),
    "a second level": lambda: narrowing.constant(on(LOGISTIC), *LEVEL.data),
    "a cap that is too low": lambda: narrowing.cap(on("2 - x"), {"x": ONE}, ONE, False),
    "a weight that moves": lambda: narrowing.on_average(on("-x"), x, {"x": x}),
    "a corrected mean of the wrong sign": lambda: narrowing.mean_sign(on("1 - x"), x - 2, 1, {}),
    "the mean of a nonlinear rate": lambda: narrowing.mean_sign(on("1 - x^3"), x, 1, None),
    "a linear mean of the wrong sign": lambda: narrowing.mean_sign(on("1 - x"), x - 2, 1, None),
    "the logarithm of a real state": lambda: narrowing.extinct(on("-x", real=["x"]), "x", {}),
    "a state that survives": lambda: narrowing.extinct(on(LOGISTIC), "x", {}),
    "young that never mature": lambda: narrowing.two_stages(
        on("y - x; -y"), "x", "y", [ONE, NIL, ONE, ONE], {}
    ),
    "births understated": lambda: narrowing.two_stages(
        on("4*y - x; x - y"), "x", "y", [ONE, ONE, ONE, NIL], {}
    ),
    "two stages that grow": lambda: narrowing.two_stages(
        on("4*y - x; x - y"), "x", "y", [ONE, ONE, ONE, t("4")], {}
    ),
    "a part that does not vanish": lambda: narrowing.vanishing(on("-x"), x),
    "a part that rises": lambda: narrowing.falling(on("-x"), x),
    "a gain above the loss": lambda: narrowing.bounded_gain(on("-x"), x, t("2"), ONE, ONE, ONE),
    "a share above its bound": lambda: narrowing.bounded_gain(on("-x"), x, ONE, x, ONE, ONE),
    "an indefinite form": lambda: narrowing.definite(on("-x; -y"), [[ONE], [t("2"), ONE]], [x, y]),
    "a ratio that can be negative": lambda: narrowing.means(on("-x"), [x - 1], []),
    "means with negative weights": lambda: narrowing.means(
        on("-x").interior, [x], [(-ONE, [1]), (-ONE, [-1])]
    ),
    "logarithms left over": lambda: narrowing.means(on("-x").interior, [x], [(ONE, [1])]),
    "a Lyapunov function with a pole": lambda: narrowing.stationary(on("0"), t("log(x)"), []),
    "parts of another derivative": lambda: narrowing.stationary(on("x"), x, []),
    "many orbits where V is constant": lambda: narrowing.lasalle(on("0"), x, [], [], []),
    # obstructions
    "an obstacle to another statement": lambda: obstruction(
        about("attracts", "-1")[1], "leaving", {"x": NIL}, "x"
    ),
    "no obstacle at the point": lambda: obstructed_at(
        about("invariant", "1")[1], Point({}), "leaving", {"x": fmpq(0)}, "x"
    ),
    "an obstacle for some values only": lambda: theorems.obstructed(
        *about("invariant", "a - 1"), "leaving", {"x": NIL}, "x"
    ),
    # persistence
    "a real state kept from zero": lambda: persistence.invades(on("x", real=["x"]), "x", [], None, {}),
    "a face that holds an orbit": lambda: persistence.fed(on("-x"), "x", []),
    "a floor above the growth rate": lambda: persistence.invades(on("-x"), "x", [], ONE, {}),
    "a group that is fed": lambda: persistence.invades_together(on("1 + y; x"), "xy", []),
    "a matrix that changes": lambda: persistence.invades_together(on("y*(1 + z); x; 1 - z"), "xy", []),
    "stages that are not linked": lambda: persistence.invades_together(on("x; -y"), "xy", []),
    "a group that decays": lambda: persistence.invades_together(on("y - 2*x; x - 2*y"), "xy", []),
    "a negative power": lambda: persistence.product_grows(on("x*(x - 1)"), [-ONE], [([], {})]),
    "a wall that attracts": lambda: persistence.leaves_wall(on("-x"), x),
    # the plane
    "a corner in the plane": lambda: plane("Abs(x - 1); -y"),
    "a centre's name that is taken": lambda: planar.surrounded(
        plane(LOTKA).supposing(positive(variable("x[cycle]"))), "xy"
    ),
    "a centre that is there": lambda: planar.no_centre(plane(LOTKA), "xy"),
    "a power of a real state": lambda: planar.dulac(
        plane("-x; -y", real=["x"]), "xy", ONE, [ONE, NIL], ONE, NIL, False
    ),
    "a multiplier with no value at a = b": lambda: planar.dulac(
        plane("-x; -y"), "xy", t("1/(a - b)"), [NIL, NIL], t("1/(a - b)"), NIL, False
    ),
    "a divergence of both signs": lambda: planar.dulac(plane(LOTKA), "xy", ONE, [NIL, NIL], ONE, NIL, False),
    "a divergence of zero": lambda: planar.dulac(plane(LOTKA), "xy", ONE, [-ONE, -ONE], ONE, NIL, False),
    "a state that is driven": lambda: planar.acyclic(on(LOTKA), ["x"], None),
    "a second steady state": lambda: planar.at_rest(on(LOGISTIC), ["x"], None, {"x": ONE}),
    "a source among the sinks": lambda: planar.at_rest(on(LOGISTIC), ["x"], None, None),
    # whole theorems
    "a state not shown to persist": lambda: theorems.persistent(*about("persistent", "-x"), BELOW, []),
    "more than the target left": lambda: theorems.point_attractor(
        *about("attracts", "-x", x="1"), False, BELOW, [], []
    ),
    "a phase line that leads away": lambda: theorems.phase_line(*about("attracts", "x*(x - 1)", x="1")),
    "a total named as a parameter": lambda: theorems.with_total(on("-a*x"), "a", ["x"]),
    "a wall on which solutions start": lambda: theorems.point_attractor(
        *about("attracts", LOGISTIC, x="1"), False, BELOW, [Step("leaves_wall", (x,))], [LEVEL]
    ),
    "a state that still moves": lambda: theorems.no_cycle_within(*about("no_cycles", LOTKA), []),
    "a face left out": lambda: theorems.no_cycle_anywhere(*about("oscillates", LOTKA), []),
    "a sink taken for a source": lambda: theorems.around_sources(
        *about("oscillates", "x*(1 - x); y*(1 - y)"), BOTH_BELOW, INVADING
    ),
    "no first integral": lambda: theorems.first_integral(*about("globally_stable", "1 - x", x="1"), BOWL),
    "an integral that is least elsewhere": lambda: theorems.first_integral(*about("", "0", x="2"), BOWL),
    "a centre on a line": lambda: theorems.centre(*about("oscillates", "0"), BOWL, {"x": ONE}),
    "an interior state that is there": lambda: theorems.no_interior_state(
        *about("persistent", "1 - x"), BELOW
    ),
    "an origin that attracts": lambda: theorems.attracting_boundary(
        *about("persistent", "-x"), BELOW, [ONE], [([], {})]
    ),
    "sinking below zero": lambda: theorems.sinking(*about("persistent", "x"), "x", NIL),
    "growth below the level": lambda: theorems.sinking(*about("persistent", "x"), "x", ONE),
    "an escape that falls": lambda: theorems.escape(*about("bounded", "-x"), f("x >= 0"), x, {"x": ONE}),
    "an escape with no start": lambda: theorems.escape(*about("bounded", "1"), f("x >= 1"), x, {"x": NIL}),
    "the growth of 1/x": lambda: theorems.growing_product(*about("bounded", "-x"), [-ONE]),
    "a product that falls": lambda: theorems.growing_product(*about("bounded", "-x"), [ONE]),
    "an obstacle as a proof": lambda: certified(
        LEAK.invariant, "general", theorem=Step("obstructed at", ("leaving", {"x": fmpq(0)}, "x"))
    ),
}

# These would still be stopped, by a later hypothesis or for want of a rule to apply.
OVERLAPPING = {
    "a phase line with a pole": lambda: theorems.phase_line(
        *about("attracts", "(1 - x)/(x - 1)^2 - x + 1", x="1")
    ),
    "a subsystem that differs at h = 0": _in_a_doubtful_subsystem,
    "a group with no Jacobian": lambda: persistence.invades_together(on("y + sqrt(x); x"), "xy", []),
    "a face that is not invariant": lambda: persistence.product_grows(on("1 + x"), [ONE], [([], {})]),
    "a rule for another kind of set": lambda: followed(on("-x"), [Step("recurrent")], narrowing.EVERY_ORBIT),
    "cycles of a field with a pole": lambda: theorems.no_cycle_within(*about("no_cycles", "1/(x - 1)"), []),
    "Poincaré-Bendixson on a line": lambda: theorems.around_sources(
        *about("", LOGISTIC), BELOW, INVADING[:1]
    ),
    "a bound with a corner": lambda: theorems.eventually(
        *zoned("ultimately", "1 - x", "Abs(x - 1/2) <= 2"), BELOW, [], []
    ),
    "a floor below a floor": lambda: theorems.floored(
        *about("invariant", "1"), (x, "m", ONE, ONE), Step("floored")
    ),
    "a rule for the opposite": lambda: theorems.establish(*about("invariant", "1"), False, Step("invariant")),
}
