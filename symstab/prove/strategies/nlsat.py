"""Ask z3's complete procedure for polynomial conditions. Denominators are already cleared."""

from collections.abc import Sequence
from threading import Event, Thread
from time import process_time
from typing import Any, Literal

from flint import fmpq, fmpq_mat, fmpq_poly

from symstab.algebra import signs
from symstab.algebra.number_field import Exact, real_roots
from symstab.algebra.polynomial import Poly, used
from symstab.prove.facts import Fact

_TESTS = {
    signs.NEGATIVE: "(< {} 0)",
    signs.NONPOSITIVE: "(<= {} 0)",
    signs.ZERO: "(= {} 0)",
    signs.NONZERO: "(not (= {} 0))",
    signs.NONNEGATIVE: "(>= {} 0)",
    signs.POSITIVE: "(> {} 0)",
    signs.ANY: "true",
}
# z3 counts steps, which makes its answer repeatable; processor time only stops a step that never ends.
_SECONDS_PER_STEP = 4e-5
_GLANCE = 0.05  # seconds


def answer_within(solver: Any, seconds: float) -> Any:
    """Return z3's answer, or `unknown` after this much processor time. Its own limit is on the clock."""
    end, done = process_time() + seconds, Event()

    def watch() -> None:
        while not done.wait(_GLANCE):
            if process_time() > end:
                solver.interrupt()

    (watcher := Thread(target=watch, daemon=True)).start()
    try:
        return solver.check()
    finally:
        done.set()
        watcher.join()


def ask_z3(
    facts: Sequence[Fact], domains: Sequence[int], steps: int
) -> Literal["impossible"] | dict[int, Exact] | None:
    """Return that the facts cannot all hold, or a point at which they do, or None at the limit."""
    import z3

    polys = [poly for fact in facts for poly, _ in fact.powers]
    indices = sorted({index for poly in polys for index in used(poly)})
    ones = dict.fromkeys(_scalable(polys, [i for i in indices if domains[i] == signs.POSITIVE]), 1)
    indices = [index for index in indices if index not in ones]
    lines = [f"(declare-const v{i} Real)(assert {_TESTS[domains[i]].format(f'v{i}')})" for i in indices]
    for fact in facts:
        factors = [_text(poly.subs(ones)) for poly, power in fact.powers for _ in range(power)]
        lines.append(f"(assert {_TESTS[fact.allowed].format('(* 1 ' + ' '.join(factors) + ')')})")
    context = z3.Context()
    solver = z3.Tactic("qfnra-nlsat", context).solver()
    solver.set("rlimit", steps)
    solver.from_string("\n".join(lines))
    answer = answer_within(solver, steps * _SECONDS_PER_STEP + 0.1)
    if answer != z3.sat:
        return "impossible" if answer == z3.unsat else None
    model = solver.model()
    return {i: _value(model.eval(z3.Real(f"v{i}", context), model_completion=True)) for i in indices}


def _value(number: Any) -> Exact:
    if not hasattr(number, "approx"):
        return fmpq(number.numerator_as_long(), number.denominator_as_long())
    near = float(number.approx(30).as_fraction())
    roots = real_roots(fmpq_poly(list(map(_value, number.poly()))))
    return min(roots, key=lambda root: abs(float(root) - near))


def _text(poly: Poly) -> str:
    def monomial(exponents: Sequence[int], value: fmpq) -> str:
        size = f"(/ {abs(value.p)} {value.q})"
        factors = "".join(f" v{i}" * int(k) for i, k in enumerate(exponents))
        return f"(* 1 {size if value > 0 else f'(- {size})'}{factors})"

    return f"(+ 0 0 {' '.join(monomial(*term) for term in poly.terms())})"


def _scalable(polys: Sequence[Poly], positive: list[int]) -> list[int]:
    """Return positive variables that a scaling under which every polynomial is homogeneous takes to 1."""
    size = polys[0].context().nvars()
    gaps = [[int(a - b) for a, b in zip(m, p.monomial(0), strict=True)] for p in polys for m in p.monoms()]
    # With the candidates last, a column that is not a pivot is a weight that can be chosen freely.
    order = [i for i in range(size) if i not in positive] + positive
    reduced, rank = fmpq_mat([[gap[i] for i in order] for gap in gaps]).rref()
    pivots = {order[next(k for k in range(size) if reduced[row, k] != 0)] for row in range(rank)}
    return [index for index in positive if index not in pivots]
