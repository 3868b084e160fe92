"""Decide a claim that speaks of whole solutions: look for an obstruction, then a proof, and then simulate."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import sympy

from symstab.algebra.sympy_types import Condition
from symstab.checking.reading import Reading
from symstab.checking.verdict import Finding
from symstab.checking.whole_solutions.at_point import PointOracle
from symstab.checking.whole_solutions.findings import proved, refuted, unproved
from symstab.checking.whole_solutions.reach import beyond_simulation
from symstab.checking.whole_solutions.search import WitnessSearch
from symstab.checking.whole_solutions.statement import SolutionStatement
from symstab.claim import statements
from symstab.dynamics.argument import Argument, missing_in, step
from symstab.kernel.assertion import WHOLE, Predicate
from symstab.kernel.certification import narrowed
from symstab.kernel.hypotheses import Rejected, require
from symstab.kernel.instance import Instance
from symstab.kernel.translation import Failure
from symstab.model import Statement
from symstab.prose import Prose, joined, say
from symstab.prove import Problem, prove

_NOTHING_YET = Finding("undecided", "none", say("A first search found no proof and no counterexample."))


def decide_at_values(reading: Reading) -> Iterator[Finding]:
    yield _NOTHING_YET
    instance = reading.instance({})
    oracles = [PointOracle(reading, variant, count=6) for variant in instance.variants()]
    outcomes = []
    for oracle in oracles:
        outcomes.append(oracle.instance.fails(oracle))
        if outcomes[-1]:
            yield from refuted(oracle)
            return
    inside = [oracle.instance.hypotheses_hold(oracle) for oracle in oracles]
    if None not in outcomes and instance.is_exhausted_by_variants and None not in inside:
        rulings = [ruling for oracle in oracles for ruling in oracle.rulings.values() if ruling]
        argument, evidence = (
            sum((ruling.argument for ruling in rulings), Argument()),
            reading.evidence("exhaustion"),
        )
        if any(inside):
            yield proved(argument, tuple(remark for ruling in rulings for remark in ruling.remarks), evidence)
        else:
            detail = say("The hypotheses fail at these values.")
            yield Finding("vacuous", "exact evaluation", detail, steps=argument.steps, evidence=evidence)
        return
    missing = [text for oracle in oracles for text in oracle.missing.values()]
    gap = missing[0] if missing else say("the statement at each steady state")
    yield _doubted(unproved(gap, oracles), reading, oracles)


def decide_whole(reading: Reading, failures: list[Failure], example: Instance | None) -> Iterator[Finding]:
    """Yield ever better findings on these ways to fail. The hypotheses hold at the `example`."""
    yield _NOTHING_YET
    search = WitnessSearch(reading, failures)
    if oracle := search.quickly():
        yield from refuted(oracle)
        return
    prover = _Prover(reading)
    try:
        argument = sum(map(prover.closed, failures), Argument())
    except Rejected as failure:
        missing = missing_in(failure)
    else:
        yield proved(argument, tuple(prover.remarks), reading.evidence("general", example))
        return
    yield unproved(missing, [])
    if oracle := search.thoroughly():
        yield from refuted(oracle)
        return
    yield _doubted(unproved(missing, search.oracles), reading, search.oracles)


def _doubted(finding: Finding, reading: Reading, oracles: Sequence[PointOracle]) -> Finding:
    """Keep support only where simulation would have met a failure."""
    doubt = beyond_simulation(reading, oracles) if finding.verdict == "supported" else None
    return replace(finding, verdict="undecided", detail=joined([finding.detail, doubt])) if doubt else finding


@dataclass
class _Prover:
    """Shows that a claim cannot fail in some way."""

    reading: Reading
    remarks: list[Prose] = field(default_factory=list)

    def closed(self, failure: Failure) -> Argument:
        claim, stated = self.reading.claim, bool(failure.stated)
        if (stated or not _is_whole(claim.statement)) and self._is_impossible(failure.problem):
            text = (
                "Where the statement holds, so do the conditions." if stated else "The hypotheses imply it."
            )
            return step(say(text), "sign certificate")
        wanted = (
            (sympy.And(*claim.iff), stated)
            if not _is_whole(claim.statement) and _is_whole(*claim.iff)
            else (claim.statement, not stated)
        )
        facts: dict[Predicate, bool] = {}
        argument = self._establish(*wanted, failure, facts)
        rest = narrowed(self.reading, failure, facts) if facts else failure.problem
        if not self.reading.explorer.is_settled(rest):
            require(self._is_impossible(rest), "that {} {}", wanted[0], "holds" if wanted[1] else "fails")
            argument += step(say("The rest follows from the signs of sums and products."))
        return argument

    def _is_impossible(self, problem: Problem) -> bool:
        explorer = self.reading.explorer
        return explorer.is_settled(problem) or explorer.keep(problem, prove(problem))

    def _establish(
        self, condition: Condition, truth: bool, failure: Failure, facts: dict[Predicate, bool]
    ) -> Argument:
        """Show what this truth value of a condition needs of whole solutions, where the claim would fail."""
        if not _is_whole(condition):
            return Argument()
        if isinstance(condition, Statement):
            stated = SolutionStatement(self.reading, condition)
            if not all(failure.granted.get(kind, True) for kind in stated.predicate.about):
                return Argument()
            argument, remarks = stated.shown(stated.phase(failure.problem.failure), truth)
            self.remarks += remarks
            facts[stated.predicate] = truth
            return argument
        if isinstance(condition, sympy.Not):
            return self._establish(condition.args[0], not truth, failure, facts)
        if not isinstance(condition, sympy.And | sympy.Or):
            return self._establish(condition.to_nnf(simplify=False), truth, failure, facts)
        if isinstance(condition, sympy.And) == truth:
            return sum((self._establish(arg, truth, failure, facts) for arg in condition.args), Argument())
        *earlier, last = [arg for arg in condition.args if _is_whole(arg)]
        if len(earlier) + 1 < len(condition.args) and self._is_impossible(failure.problem):
            return step(say("The hypotheses imply it."), "sign certificate")
        for arg in earlier:
            with suppress(Rejected):
                return self._establish(arg, truth, failure, facts)
        return self._establish(last, truth, failure, facts)


def _is_whole(*conditions: Condition) -> bool:
    return any(statement.kind in WHOLE for statement in statements(*conditions))
