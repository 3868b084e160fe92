"""Small models with many boundaries. `{u|v}` is a random choice, and a, b and c may become numbers."""

from dataclasses import dataclass

from .description import Infection


@dataclass(frozen=True)
class Family:
    rates: dict[str, str]
    thresholds: tuple[str, ...]  # "kind: parameter = formula". They only aim claims, so they may be wrong.
    real: tuple[str, ...] = ()
    walls: tuple[str, ...] = ()  # of a region that suits the model
    cuts: tuple[str, ...] = ()  # conditions that pick one branch
    saturation: str | None = None  # a parameter at whose zero a rate is 0/0
    infection: Infection | None = None
    conserved: bool = False


def _infection(*disease_free, **new_infections):
    return Infection(tuple(new_infections.items()), disease_free)


FAMILIES = {
    "harvest": Family(
        {"x": "x*(a - x) - b"}, ("fold: b = a**2/4", "fold: a = 2*sqrt(b)"), walls=("x <= a/2",)
    ),
    "Allee effect": Family(
        {"x": "x*(x - a)*(b - x)"},
        ("transcritical: a = b", "transcritical: b = a"),
        walls=("x <= b", "x >= a"),
        cuts=("Eq(x, a)", "Eq(x, b)"),
    ),
    "switch": Family(
        {"x": "a*x**2/(b + x**2) - x"}, ("fold: b = a**2/4", "fold: a = 2*sqrt(b)"), saturation="b"
    ),
    "share": Family(
        {"x": "{x*|}(1 - x)*{(b - a*x)|(a*x - b)}"},
        ("transcritical: a = b", "transcritical: b = a"),
        walls=("x <= 1",),
        cuts=("Eq(x, 1)",),
    ),
    "buckling": Family(
        {"x": "(a - b)*x {-|+} c*x**{3|3|2}"},
        ("pitchfork: a = b", "pitchfork: b = a"),
        ("x",),
        cuts=("Eq(x, 0)",),
    ),
    "hysteresis": Family({"x": "a + 3*b*x - x**3"}, ("fold: a = 2*b*sqrt(b)",), ("x",)),
    "quota": Family(
        {"x": "x*(a - x) - {Min(b*x, c)|Max(b*x - c, 0)|b*Abs(x - c)}"},
        ("transcritical: a = b", "fold: c = a**2/4", "corner: a = b + c/b", "corner: a = c"),
    ),
    "sensor": Family({"x": "a - x - x**{3|5}", "y": "b*x - c - y"}, ("wall: a = c/b + (c/b)**3",), ("y",)),
    "competition": Family(
        {"x": "x*(1 - x - a*y)", "y": "y*(1 - y - b*x)"},
        ("transcritical: a = 1", "transcritical: b = 1", "continuum: a = 1/b"),
        walls=("x + y <= 1", "x <= 1"),
    ),
    "predation": Family(
        {"x": "x*(1 - x/a) - x*y{/(b + x)|/(b + x)|}", "y": "y*((1 + c)*x/(b + x) - 1)"},
        ("transcritical: a = b/c", "hopf: a = b + 2*b/c", "transcritical: b = a*c"),
        walls=("x <= a",),
        saturation="b",
    ),
    "ratio dependence": Family(
        {"x": "x*(1 - x) - a*x*y/(x + y)", "y": "y*(b*x/(x + y) - c)"},
        ("transcritical: b = c", "transcritical: c = b"),
        walls=("x <= 1",),
    ),
    "Brusselator": Family(
        {"x": "a - (b + 1)*x + x**2*y", "y": "b*x - x**2*y"}, ("hopf: b = 1 + a**2", "hopf: a = sqrt(b - 1)")
    ),
    "two wells": Family(
        {"x": "y", "y": "{x*(c - x**2)|x*(x - c)*(2*c - x)} + (a**2 - b - x**2)*y"},
        ("hopf: a = sqrt(b + c)", "hopf: a = sqrt(b)", "hopf: b = a**2 - c"),
        ("x", "y"),
        cuts=("Eq(x, 0)",),
    ),
    "tilted wells": Family(
        {"x": "y", "y": "x - x**3 + (a**2 - {2|3|5} {-|+} x**2)*y"},
        ("hopf: a = sqrt(3)", "hopf: a = sqrt(2)"),
        ("x", "y"),
        cuts=("Eq(x, 0)", "x > 0", "x < 0"),
    ),
    "oscillator": Family(
        {
            "x": "y",
            "y": "({a - b|Min(a - b, 3*(a - b))|Max(a - b, 2*(a - b))|Abs(a - b)|(a - b)**3}"
            "{ - c*x**2| + c*x**2|})*y - x",
        },
        ("hopf: a = b", "hopf: b = a"),
        ("x", "y"),
    ),
    "by-product": Family(
        {"x": "x*(a - b {-|-|+} x)", "y": "c*x**{1|2|2} + y*({1|1|-1} - y)"},
        ("transcritical: a = b", "transcritical: b = a"),
    ),
    "treatment": Family(
        {"x": "1 - x - a*x*y", "y": "a*x*y - y - c*y/(b + y)"},
        ("transcritical: a = 1 + c/b",),
        walls=("x + y <= 1",),
        saturation="b",
        infection=_infection("x", y="a*x*y"),
    ),
    "dose": Family(
        {"x": "1 - x - a*x*y - x*y**2/(b + y)", "y": "a*x*y + x*y**2/(b + y) - c*y"},
        ("transcritical: a = c", "transcritical: c = a", "zero: c = a + 1"),
        walls=("x <= 1",),
        saturation="b",
        infection=_infection("x", y="a*x*y + x*y**2/(b + y)"),
    ),
    "latency": Family(
        {"x": "1 - x - a*x*z", "y": "a*x*z - (1 + b)*y", "z": "b*y - c*z"},
        ("transcritical: a = c*(1 + b)/b", "transcritical: c = a*b/(1 + b)"),
        walls=("x + y + z <= 1",),
        infection=_infection("x", y="a*x*z", z="0"),
    ),
    "convection": Family(
        {"x": "b*(y - x)", "y": "a*x - y - x*z", "z": "x*y - c*z"}, ("pitchfork: a = 1",), ("x", "y", "z")
    ),
    "feedback loop": Family(
        {"x": "-x - a*z {-|+} x**{2|3}", "y": "x - y", "z": "y - b*z"},
        ("hopf: a = 2*(1 + b)**2",),
        ("x", "y", "z"),
        cuts=("Eq(x, 0)",),
    ),
    "closed epidemic": Family(
        {"x": "b*y - a*x*y", "y": "a*x*y - b*y"},
        ("transcritical: a = b", "transcritical: b = a"),
        walls=("x + y <= 1", "x <= 1"),
        cuts=("Eq(x + y, 1)",),
        infection=_infection("x", y="a*x*y"),
        conserved=True,
    ),
    "dimer": Family(
        {"x": "2*b*y - 2*a*x**2", "y": "a*x**2 - b*y"},
        ("wall: a = b",),
        cuts=("Eq(x + 2*y, 3)", "Eq(x, y)"),
        conserved=True,
    ),
    "waning immunity": Family(
        {"x": "c*z - a*x*y", "y": "a*x*y - b*y", "z": "b*y - c*z"},
        ("transcritical: a = b",),
        walls=("x + y + z <= 1",),
        cuts=("Eq(x + y + z, 1)",),
        conserved=True,
    ),
}
