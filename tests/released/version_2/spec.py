"""Claims whose certificates of version 2 are stored beside this file: one or more for each method."""

from sympy import Eq, exp, log, symbols

from symstab import Claim, Model

n, p, g, c, h, m, q = symbols("n p g c h m q")

model = Model("grazing", {n: g * n * (1 - n / c) - n * p / (h + n), p: n * p / (h + n) - m * p})
prey, both = model.equilibrium("P", n), model.equilibrium("B", n, p)
fished = Model("fishery", {n: g * n * (1 - n) - q})
stock = fished.equilibrium("S", n)
capped = Model("capped", {n: g * (1 - n)}, region=[n <= 2])
LARGE = (g + c + h + m + n + p) ** 9 - g

claims = [
    Claim("level", Eq(both[n], h * m / (1 - m))),
    Claim("stable", both.stable, given=[c < h + 2 * both[n]]),
    Claim("false-stable", both.stable),
    Claim("trace", both.jacobian.trace() < 0, given=[c < h + 2 * both[n]]),
    Claim("vacuous", both.stable, given=[m > 1]),
    Claim("square", g * n**2 - h * n + m > 0, given=[h**2 < 4 * g * m], model=model),
    Claim("named", LARGE**2 + h**2 >= 2 * h * LARGE, model=model),
    Claim("means", g / h + h / m + m / g >= 3, model=model),
    Claim("tangent", exp(g) > 1 + g, model=model),
    Claim("bounded", model.bounded),
    Claim("global", prey.globally_stable, given=[m > 1]),
    Claim("at-values", stock.exists, at={g: 1, q: "1/8"}),
    Claim("range", stock.exists, at={g: 1}, over=(q, 0, "1/4")),
    Claim("false-irrational", stock.stable, at={g: 1, q: "1/8"}),
    Claim("somewhere", stock.stable, some=True),
    Claim("fold", stock.fold(q, g / 4)),
    Claim("region", capped.equilibrium("C", n).stable),
    Claim("logarithm", model.derivative(log(p / (1 - m))) < 1),
]
