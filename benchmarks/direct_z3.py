"""`check` beside z3 given the same claims directly: `python benchmarks/direct_z3.py`.

It takes the papers' claims that are rational and algebraic, and gives each side 5 s a claim. z3 gets
the steady-state equations, the Routh-Hurwitz conditions and a quantifier for `exists`. It is asked
only for a counterexample, so it does less than `check`, which also tests the hypotheses.
"""

from functools import partial, reduce
from operator import mul
from typing import Any

import sympy
import z3
from measuring import PAPERS, header, row, unit

from symstab import Claim, check, load
from symstab.algebra import signs
from symstab.algebra.formula import AllOf, Formula, Sign, atoms
from symstab.algebra.term import Term, fold
from symstab.checking.reading import Reading
from symstab.claim import statements
from symstab.kernel.assertion import LOCAL, Relation, leaves_of
from symstab.system import stability
from symstab.workers import run_all

SECONDS = 5


def _step(node: Term, args: list[Any]) -> Any:
    if node.op in ("number", "variable"):
        return z3.RealVal(str(node.value)) if node.op == "number" else z3.Real(node.value)
    if node.op == "pow":
        power = reduce(mul, args * abs(node.value))
        return power if node.value > 0 else 1 / power
    return z3.Sum(args) if node.op == "add" else z3.Product(args)


def encoded(formula: Formula) -> Any:
    if not isinstance(formula, Sign):
        return (z3.And if isinstance(formula, AllOf) else z3.Or)([encoded(part) for part in formula.parts])
    value = fold(formula.term, _step, {})
    tests = {signs.POSITIVE: value > 0, signs.ZERO: value == 0, signs.NEGATIVE: value < 0}
    return z3.Or([tests[sign] for sign in signs.each(formula.allowed)])


def _condition(reading: Reading, condition: Any) -> Any:
    if condition in (sympy.true, sympy.false):
        return z3.BoolVal(bool(condition))
    if isinstance(condition, sympy.And | sympy.Or | sympy.Not):
        return getattr(z3, type(condition).__name__)(*(_condition(reading, arg) for arg in condition.args))
    if condition.is_Relational:
        return encoded(reading.relation(condition).formula)
    equilibrium = reading.kind(condition.subject)
    if condition.kind in LOCAL:
        return encoded(stability.exactly(condition.kind, reading.jacobian(equilibrium) or []))
    one, other = (
        [z3.Real(x.value) for x in reading.coordinates(equilibrium, c).values() if x.variables] for c in "ab"
    )
    first, second = (encoded(reading.steady(equilibrium, copy)) for copy in "ab")
    exists = z3.Exists(one, first) if one else first
    differ = z3.Or([u != v for u, v in zip(one, other, strict=True)])
    several = z3.Exists(one + other, z3.And(first, second, differ)) if one else False
    return exists if condition.kind == "exists" else z3.And(exists, z3.Not(several))


def z3_answer(claim: Claim) -> str:
    reading = Reading(claim)
    condition = partial(_condition, reading)
    steady = [encoded(reading.steady(e)) for e in reading.presumed]
    fails = (
        condition(claim.statement) != z3.And([*map(condition, claim.iff)])
        if claim.iff
        else z3.Not(condition(claim.statement))
    )
    solver = z3.Solver()
    solver.add(
        encoded(reading.standing),
        encoded(reading.meaningful(reading.assertion.clauses, reading.kinds)),
        *steady,
        *map(condition, claim.given),
        fails,
    )
    solver.add(*(z3.Real(name) > 0 for name in [*reading.free, *reading.bare] if name not in reading.real))
    return str(solver.check())


def is_plain(claim: Claim) -> bool:
    reading = Reading(claim)
    if not {s.kind for s in statements(*claim.conditions)} <= {*LOCAL, "exists", "unique"} or any(
        reading.face(kind).jacobian is None for kind in reading.presumed
    ):
        return False
    relations = [leaf for leaf in leaves_of(*reading.assertion.clauses) if isinstance(leaf, Relation)]
    return all(atom.term.rational for r in relations for atom in atoms(reading.compared(r).formula))


def main() -> None:
    print(f"U = {unit():.2f} s")
    header("Claims decided, and the time on all", "paper", "claims", "check", "time (U)", "z3", "time (U)")
    for paper in PAPERS:
        claims = list(filter(is_plain, load(paper).claims))
        ours = check(claims, timeout=SECONDS, cache=False)
        theirs = run_all([partial(z3_answer, claim) for claim in claims], seconds=SECONDS)
        row(
            paper,
            len(claims),
            sum(verdict.verdict in ("proved", "refuted", "vacuous") for verdict in ours),
            round(sum(verdict.seconds for verdict in ours) / unit()),
            sum(outcome.value in ("sat", "unsat") for outcome in theirs),
            round(sum(outcome.seconds for outcome in theirs) / unit()),
        )


if __name__ == "__main__":
    main()
