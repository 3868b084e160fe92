"""Choose the method for a claim, and put what it finds to the kernel. This runs in a worker."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

from sympy.logic.boolalg import BooleanAtom

from symstab.algebra.formula import TRUE, all_of, conjuncts, variables_of
from symstab.algebra.number_field import Real
from symstab.algebra.point import Point
from symstab.algebra.symbolic import name_of
from symstab.certificates.encoding import certificate_of
from symstab.checking.algebraic.fixed import decide_fixed
from symstab.checking.algebraic.general import ClaimSearch, decide_in_general
from symstab.checking.algebraic.ranges import decide_range
from symstab.checking.cases import by_special_values
from symstab.checking.reading import Reading
from symstab.checking.verdict import SETTLED, Finding
from symstab.checking.whole_solutions.deciding import decide_at_values, decide_whole
from symstab.claim import Claim, statements
from symstab.errors import OutOfReach
from symstab.kernel.assertion import WHOLE, Predicate, predicates
from symstab.kernel.certification import Checked, certify
from symstab.kernel.evidence import Evidence
from symstab.kernel.hypotheses import Rejected
from symstab.model import Statement
from symstab.prose import Prose, say
from symstab.prove import Effort, find
from symstab.system.conservation import conservation

_BY_SYMPY = "SymPy's algebra"


def findings(claim: Claim, limit: Effort = Effort.FULL) -> Iterator[Finding]:
    """Yield ever better findings. Each that is settled has been through the kernel, or says why not."""
    reading, stamps = Reading(claim), dict[int, tuple[Evidence, Checked | Rejected]]()
    if obstacle := _obstacle(reading):
        yield Finding("undecided", "none", obstacle)
        return
    for finding in by_special_values(reading, partial(_by_kind, limit=limit)):
        finding = _for_some(finding) if claim.some else finding
        if (evidence := finding.evidence) is None:
            assert finding.verdict not in SETTLED or finding.rests_on
            yield finding
            continue
        if id(evidence) not in stamps:
            try:
                stamps[id(evidence)] = evidence, certify(reading.reader.assertion, evidence)
            except Rejected as error:
                stamps[id(evidence)] = evidence, error
        yield _stamped(reading, finding, stamps[id(evidence)][1])


def _obstacle(reading: Reading) -> Prose:
    """Say why a claim cannot be read as its author means it, if so."""
    claim = reading.claim
    for predicate in (each for each in predicates(*reading.assertion.clauses) if each.bifurcation):
        own = predicate.bifurcation.parameter if predicate.bifurcation else None
        if conservation(
            predicate.field.fixing({p: v for p, v in reading.values.items() if p != own and v == 0})
        ).laws:
            return say(
                "The model has a conservation law, so one eigenvalue is always zero. "
                "Use it to remove a state."
            )
    signed = [
        s for model in claim.models for s in model.root.symbols.values() if s.is_positive or s.is_nonnegative
    ]
    misread = [s for s in signed if name_of(s) in claim.real or (s.is_positive and name_of(s) in claim.zeros)]
    if misread and any(isinstance(condition, BooleanAtom) for side in claim.typed for condition in side):
        return say(
            "SymPy has decided a condition, perhaps by the sign that {} was declared with and need not have. "
            "Declare it with no sign.",
            misread[0],
        )
    return Prose()


def _for_some(finding: Finding) -> Finding:
    """Turn a finding on "it never holds" into one on "it holds somewhere"."""
    if finding.verdict == "refuted":
        return replace(finding, verdict="proved", detail=say("It holds at the witness."), correction=Prose())
    if finding.verdict in ("proved", "vacuous"):
        where = (
            "that meet the hypotheses" if finding.verdict == "proved" else "as the hypotheses hold at none"
        )
        return replace(finding, verdict="refuted", detail=say("It holds at no admissible values {}.", where))
    return replace(
        finding,
        verdict="undecided",
        detail=say("No values were found at which it holds, and no proof that there are none."),
    )


def _stamped(reading: Reading, finding: Finding, stamp: Checked | Rejected) -> Finding:
    if isinstance(stamp, Rejected) or stamp.verdict != finding.verdict:
        fault = stamp.what.replace("{}", "…") if isinstance(stamp, Rejected) else "that verdict"
        text = "The search found it {}, but the kernel did not find {}. Please report this fault in symstab."
        return Finding("undecided", "rejected by the kernel", say(text, finding.verdict, fault))
    written = certificate_of(reading.claim.id, finding.method, reading.reader.assertion, stamp)
    return replace(
        finding, evidence=None, checked=not stamp.rests_on, rests_on=stamp.rests_on, certificate=written
    )


def _by_kind(reading: Reading, limit: Effort) -> Iterator[Finding]:
    claim = reading.claim
    kinds = {statement.kind for statement in statements(*claim.conditions)}
    if kinds & set(WHOLE):
        return _about_whole_solutions(reading)
    if "rescales" in kinds and isinstance(claim.statement, Statement) and not claim.given + claim.iff:
        return _alone(reading)
    return _algebraic(reading, limit)


def _rescaling(reading: Reading, statement: Statement) -> Finding:
    """Decide the one statement that the kernel does not interpret."""
    from symstab.checking.algebraic.rescaling import decide_rescaling

    return decide_rescaling(statement, reading.values, reading.within)


def _alone(reading: Reading) -> Iterator[Finding]:
    finding = _rescaling(reading, reading.claim.statement)
    yield replace(finding, rests_on=(_BY_SYMPY,)) if finding.verdict in SETTLED else finding


def _algebraic(reading: Reading, limit: Effort) -> Iterator[Finding]:
    outside = {reading.predicate(s): s for s in statements(*reading.claim.conditions) if s.kind == "rescales"}

    @cache
    def oracle(predicate: Predicate) -> bool | None:
        truth = {"proved": True, "refuted": False}.get(_rescaling(reading, outside[predicate]).verdict)
        if truth is not None:
            reading.explorer.lemmas.rulings.append((predicate, {}, truth, _BY_SYMPY))
        return truth

    exact: Iterator[Finding] = iter(())
    if len(reading.free) <= 1 and not reading.bare and (others := _unrelated(reading)) is not None:
        if not reading.free:
            exact = decide_fixed(reading, others, oracle)
        elif reading.kinds or reading.claim.over:
            exact = decide_range(reading, others)
    settled = False
    with suppress(OutOfReach, ZeroDivisionError):
        for finding in exact:
            settled = True
            yield finding
    if not settled:
        yield from decide_in_general(reading, limit)


def _unrelated(reading: Reading) -> dict[str, Real] | None:
    """Return values for the parameters that only `assume` mentions; None if they bear on a free one."""
    parts = all_of(part for part in conjuncts(reading.standing) if variables_of(part) - set(reading.free))
    if variables_of(parts) & set(reading.free):
        return None
    point = Point({}) if parts == TRUE else find(reading.problem(parts))
    others = [name for name in reading.parameters if name not in reading.free]
    return {name: point.values[name] for name in others} if point else None


def _about_whole_solutions(reading: Reading) -> Iterator[Finding]:
    """Test the hypotheses first, since a theorem that never applies is vacuous whatever else is shown."""
    if not (reading.parameters or reading.bare):
        yield from decide_at_values(reading)
        return
    failures = list(reading.failures())
    wholes = [p for p in predicates(*reading.assertion.clauses) if p.name in WHOLE]
    dynamic = [
        f
        for f in failures
        if f.stated is not None and any(all(f.granted.get(k, True) for k in p.about) for p in wholes)
    ]
    search = ClaimSearch(reading, [failure for failure in failures if failure not in dynamic])
    search.test_absence()
    for effort in (Effort.QUICK, Effort.NORMAL):
        search.test_statement(effort)
        if not search.counterexample:
            search.test_hypotheses(effort)
    if search.counterexample or (search.conflict and search.is_settled):
        yield from search.conclusion(Effort.NORMAL)
        return
    for finding in decide_whole(reading, dynamic, search.example):
        if finding.verdict in ("proved", "supported") and search.open:
            cause = "It is {} wherever its equilibrium exists, but the other case was not settled."
            finding = Finding("undecided", finding.method, say(cause, finding.verdict))
        elif finding.verdict in ("proved", "supported") and not search.example:
            cause = "It is {} where the hypotheses hold, but no such point was found: it may be vacuous."
            finding = Finding("undecided", finding.method, say(cause, finding.verdict))
        yield finding
