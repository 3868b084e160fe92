"""Prove the claim of an old certificate again, where its evidence does not answer the kernel's questions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from symstab.algebra.formula import Formula, conjuncts
from symstab.algebra.number_field import Exact
from symstab.algebra.point import Point
from symstab.checking.methods import findings
from symstab.checking.verdict import SETTLED
from symstab.claim import Claim
from symstab.dynamics.explorer import some_points
from symstab.errors import OutOfReach
from symstab.files import Json
from symstab.kernel.assertion import Assertion
from symstab.kernel.certification import certify
from symstab.kernel.evidence import Evidence, Lemmas, Method, Problem
from symstab.kernel.hypotheses import Rejected
from symstab.kernel.signs.rules import Proof, refute
from symstab.kernel.translation import Translation
from symstab.prove import Effort, decide

_POINTS = 4  # tried for each case of the hypotheses, or each way to fail


def evidence_for(assertion: Assertion, old: Evidence, verdict: str) -> Evidence | None:
    """Return evidence for the verdict, from the old evidence and what can be found for the assertion."""
    for effort in Effort:
        searching = _searching(old, effort)
        for candidate in _candidates(assertion, searching, verdict, effort):
            with suppress(OutOfReach, LookupError, ZeroDivisionError):
                checked = certify(assertion, candidate)
                return checked.evidence if checked.verdict == verdict else None
    return None


def certificate_for(claim: Claim) -> Json | None:
    """Return the certificate that `check` gives a claim."""
    return next((each.certificate for each in findings(claim) if each.verdict in SETTLED), None)


@dataclass
class _Search(Lemmas):
    """Lemmas that are looked for when the kernel asks, first among the old ones. It checks each as usual."""

    effort: Effort = Effort.QUICK
    asked: set[tuple[Formula, frozenset[str]]] = field(default_factory=set)

    def proof_of(self, problem: Problem) -> Proof | None:
        if problem.key not in self.asked:
            self.asked.add(problem.key)
            answer = self._old_proof(problem) or decide(problem, self.effort)
            self.proofs.pop(problem.key, None)
            if isinstance(answer, Proof):
                self.proofs[problem.key] = answer
            elif isinstance(answer, Point):
                self.points[problem.key] = _exact(answer)
        return self.proofs.get(problem.key)

    def _old_proof(self, problem: Problem) -> Proof | None:
        """A proof from some of the assumptions is one from all."""
        assumed = set(conjuncts(problem.failure))
        for (formula, _), proof in self.proofs.items():
            if assumed.issuperset(conjuncts(formula)):
                with suppress(Rejected):
                    refute(*problem.key, proof)
                    return proof
        return None


def _searching(old: Evidence, effort: Effort) -> Evidence:
    """What one level of effort finds stays in the old lemmas, for the next."""
    lemmas = _Search(old.lemmas.proofs, old.lemmas.points, old.lemmas.theorems, effort=effort)
    return replace(old, lemmas=lemmas, parts=tuple(part and _searching(part, effort) for part in old.parts))


def _candidates(assertion: Assertion, old: Evidence, verdict: str, effort: Effort) -> Iterator[Evidence]:
    """Yield the old evidence, and then its lemmas with each method and some points that it could take."""
    yield old

    def by(method: Method, point: Mapping[str, Exact]) -> Evidence:
        return Evidence(method, point, old.lemmas)

    needs_witness = verdict == ("proved" if assertion.some else "refuted")
    if verdict == "vacuous" or (assertion.some and not needs_witness):
        yield by("vacuity", {})
    if effort == Effort.FULL:
        return
    yield by("exhaustion", old.point)
    with suppress(OutOfReach):
        translation = Translation(replace(assertion, some=False))
        if needs_witness:
            problems = [failure.problem for failure in translation.failures()]
        else:
            problems = list(map(translation.problem, translation.hypotheses({})))
        for problem in problems:
            for point in some_points(problem, _POINTS):
                yield by("witness" if needs_witness else "general", _exact(point))


def _exact(point: Point) -> dict[str, Exact]:
    return {name: value for name, value in point.values.items() if isinstance(value, Exact)}
