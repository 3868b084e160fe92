"""Make a verdict from an assertion and evidence. Nothing else makes a `Checked`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import chain
from typing import Literal, TypeAlias

from flint import fmpq

from symstab.algebra.formula import TRUE, Formula, all_of, conjuncts, positive, variables_of
from symstab.algebra.point import Point
from symstab.algebra.term import variable
from symstab.errors import OutOfReach
from symstab.kernel.assertion import COUNTING, Assertion, Predicate, predicates
from symstab.kernel.auditor import Auditor
from symstab.kernel.evidence import Evidence, Judgement, Problem
from symstab.kernel.exhaustion import Outcome, line_of, outcome_at, required_along_line
from symstab.kernel.flows.region import Region
from symstab.kernel.flows.statements import ObstructedAt, everywhere_inside, subject_of
from symstab.kernel.flows.theorems import FlowTheorem
from symstab.kernel.hypotheses import Rejected, require
from symstab.kernel.instance import Instance, Oracle
from symstab.kernel.setting import Setting
from symstab.kernel.signs.replay import Appeal
from symstab.kernel.steady.counting import Counting
from symstab.kernel.translation import Failure, Translation

Settled: TypeAlias = Literal["proved", "refuted", "vacuous"]


@dataclass(frozen=True)
class Checked:
    """`evidence` is the part that served. `rests_on` names what was trusted, and `appeals` are z3's cases."""

    verdict: Settled
    evidence: Evidence
    rests_on: tuple[str, ...]
    appeals: tuple[Appeal, ...]


def certify(assertion: Assertion, evidence: Evidence) -> Checked:
    """Return the verdict that the evidence shows, or raise Rejected."""
    if assertion.some:
        found = certify(replace(assertion, some=False), evidence)
        return replace(found, verdict="proved" if found.verdict == "refuted" else "refuted")
    if evidence.method == "split":
        return _by_cases(assertion, evidence)
    audit = _Audit(Translation(assertion), Auditor(evidence.lemmas))
    method = {
        "witness": audit.witness,
        "exhaustion": audit.exhaustion,
        "general": audit.general,
        "vacuity": audit.vacuity,
    }
    try:
        verdict = method[evidence.method](Instance(audit.translation, evidence.point, audit.auditor))
    except Rejected as failure:
        raise (audit.refused or [failure])[0] from None
    except OutOfReach as error:
        raise Rejected("the claim, as {}", error) from None
    used = replace(evidence, lemmas=audit.auditor.used)
    return Checked(verdict, used, tuple(audit.auditor.rests_on), tuple(audit.auditor.appeals))


def _by_cases(assertion: Assertion, evidence: Evidence) -> Checked:
    """Decide the claim where one parameter has a special value, and then elsewhere."""
    ((name, value),) = evidence.point.items()
    is_admissible = isinstance(value, fmpq) and (name in assertion.real or value > 0)
    require(name in assertion.free and is_admissible, "that a special value is one of a free parameter")
    cases = zip(
        (assertion.fixing({name: value}), assertion.excluding(name, value)), evidence.parts, strict=False
    )
    each = [certify(case, own) if own else None for case, own in cases]
    verdicts = [part.verdict for part in each if part]
    parts = [part for part in each if part]
    require("refuted" in verdicts or len(parts) == 2, "that both cases are decided")
    verdict: Settled = "refuted" if "refuted" in verdicts else "proved" if "proved" in verdicts else "vacuous"
    rests_on = tuple(dict.fromkeys(item for part in parts for item in part.rests_on))
    used = replace(evidence, parts=tuple(part.evidence if part else None for part in each))
    return Checked(verdict, used, rests_on, tuple(appeal for part in parts for appeal in part.appeals))


def applies_at(instance: Instance) -> bool:
    """Say whether the algebraic hypotheses hold there. Those on whole solutions are taken on trust."""
    oracles = (lambda _: True, lambda _: False)
    return any(
        each.hypotheses_hold(own) for each in chain([instance], instance.variants()) for own in oracles
    )


def narrowed(translation: Translation, failure: Failure, facts: Mapping[Predicate, bool]) -> Problem:
    """Return what is left of a way to fail, once some predicates are known to be true or false there."""
    parts = translation.mismatch(bool(failure.stated), dict([*failure.granted.items(), *facts.items()]))
    return translation.problem(all_of([failure.problem.failure, *parts]))


def scope_of(translation: Translation) -> frozenset[str]:
    """Return the names that a rule must leave alone. One that has been given a value occurs nowhere."""
    return translation.names.difference(translation.values)


def check(
    lemma: Judgement, translation: Translation, hypotheses: Formula, auditor: Auditor, point: Point | None
) -> None:
    """Require that a judgement is right wherever the hypotheses hold, or at least at the point."""
    predicate, theorem = lemma.predicate, lemma.theorem
    what = "that `{}` shows this of such a statement"
    if isinstance(theorem, Counting):
        require(theorem.decides(predicate.name, lemma.truth), what, type(theorem).__name__)
        assert predicate.kind
        face = translation.face(predicate.kind)
        setting = Setting.of(face.field, translation.problem(hypotheses), scope_of(translation), auditor)
        theorem.establish(setting, face, predicate.name, predicate.number)
        return
    subject = subject_of(translation, predicate)
    require(theorem.decides(subject.name, lemma.truth), what, type(theorem).__name__)
    scope = scope_of(translation) | variables_of(subject.zone)
    region = Region.of(subject.field, translation.problem(hypotheses), scope, auditor)
    if isinstance(theorem, ObstructedAt):
        require(point, "that an obstacle at one point refutes only there")
        theorem.show(region, subject, point or Point({}))
    else:
        assert isinstance(theorem, FlowTheorem)
        inside = TRUE if point else everywhere_inside(translation, predicate)
        theorem.establish(replace(region, inside=inside), subject)


@dataclass(frozen=True)
class _Audit:
    """`refused` gathers the hypotheses of theorems that were not met, which say best what is wrong."""

    translation: Translation
    auditor: Auditor
    refused: list[Rejected] = field(default_factory=list)

    def witness(self, instance: Instance) -> Settled:
        fails = (each.fails(self._oracle(each)) for each in chain([instance], instance.variants()))
        require(any(fails), "that the claim fails at the witness")
        return "refuted"

    def exhaustion(self, instance: Instance) -> Settled:
        assertion, standing = self.translation.assertion, self.translation.standing
        require(len(assertion.free) < 2 and not assertion.bare, "that at most one parameter is free")
        others = {n: instance.point.values[n] for n in self.translation.parameters if n not in assertion.free}
        apart = all_of(
            [
                *(f for f in conjuncts(standing) if variables_of(f) & others.keys()),
                *(positive(variable(n)) for n in others if n not in assertion.real),
            ]
        )
        is_met = variables_of(apart) <= others.keys() and Point(others).holds(apart)
        require(is_met, "that the assumptions on other parameters can be met, whatever the free one is")
        outcome: Outcome = (
            line_of(assertion, tuple(others.items())).verdict
            if assertion.free
            else outcome_at(instance, self._oracle)
        )
        return "refuted" if isinstance(outcome, Instance) else "proved" if outcome == "holds" else "vacuous"

    def general(self, instance: Instance) -> Settled:
        for failure in self.translation.failures():
            require(self._excludes(failure), "that the claim cannot fail in one of its cases")
        require(applies_at(instance), "that the hypotheses hold somewhere")
        return "proved"

    def vacuity(self, _: Instance) -> Settled:
        translation = self.translation
        lacking = (
            [f.problem for f in translation.failures() if f.stated is None]
            if translation.assertion.required
            else []
        )
        for problem in (*map(translation.problem, translation.hypotheses({})), *lacking):
            require(self.auditor.impossible(problem), "that the hypotheses hold nowhere")
        return "vacuous"

    def _excludes(self, failure: Failure) -> bool:
        translation = self.translation
        if self.auditor.impossible(failure.problem):
            return True
        if failure.stated is None:
            return required_along_line(translation) in ("holds", "outside")
        facts: dict[Predicate, bool] = {}
        for predicate in predicates(*translation.assertion.clauses):
            if all(failure.granted.get(kind, True) for kind in predicate.about):
                known = failure.setting if predicate.name in COUNTING else failure.problem.failure
                truth = self._theorem(translation, predicate, known, None)
                facts |= {} if truth is None else {predicate: truth}
        return bool(facts) and self.auditor.impossible(narrowed(translation, failure, facts))

    def _oracle(self, instance: Instance) -> Oracle:
        @cache
        def truth(predicate: Predicate) -> bool | None:
            special = instance.special
            found = self._theorem(
                special, predicate, all_of(map(special.possible, predicate.about)), instance
            )
            return self._ruling(predicate, special.values) if found is None else found

        return truth

    def _theorem(
        self, translation: Translation, predicate: Predicate, hypotheses: Formula, instance: Instance | None
    ) -> bool | None:
        """Return the truth of a predicate wherever the hypotheses hold, or at least at the instance."""
        used = self.auditor.used.theorems
        for lemma in (each for each in self.auditor.lemmas.theorems if each.predicate == predicate):
            try:
                check(lemma, translation, hypotheses, self.auditor, instance.point if instance else None)
            except Rejected as failure:
                self.refused.append(failure)
            else:
                used += [] if lemma in used else [lemma]
                return bool(lemma.truth)
        return None if instance else self._ruling(predicate, translation.values)

    def _ruling(self, predicate: Predicate, values: Mapping[str, fmpq]) -> bool | None:
        """Take the word of a method outside the kernel, given for these values or for more."""
        for own, at, truth, method in self.auditor.lemmas.rulings:
            if own == predicate and all(values.get(name) == value for name, value in at.items()):
                self.auditor.rests_on[method] = None
                return truth
        return None
