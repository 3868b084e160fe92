"""Gather the claims that do not stand by their cause, and order the causes by what they cost the paper."""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from enum import IntEnum

import sympy

from symstab.checking.verdict import Verdict
from symstab.claim import Claim, equilibria_in, leaves
from symstab.model import Statement
from symstab.reporting.findings.places import place_of

_NEVER = re.compile(r"This can never hold: (\S+)[ .]exists\.")
_NOWHERE = re.compile(r"(\S+) exists on no open set")


class Kind(IntEnum):
    """The kinds of finding, the most important first."""

    LEAVING = 0  # solutions leave the state space
    ABSENT = 1  # an equilibrium does not exist
    FURTHER = 2  # one that is denied does
    RESULT = 3  # a theorem or lemma fails, or never applies
    STATEMENT = 4
    PROOF = 5  # only steps of a proof fail
    FORMULA = 6
    NUMBER = 7


@dataclass(frozen=True)
class Group:
    """Claims with one cause, of which the first shows it best. `subject` is an equilibrium or a theorem."""

    kind: Kind
    verdicts: tuple[Verdict, ...]
    subject: str = ""


def groups(verdicts: Sequence[Verdict]) -> list[Group]:
    failing = [verdict for verdict in verdicts if verdict.verdict in ("refuted", "vacuous")]
    found: dict[tuple[Kind, str, Hashable], list[Verdict]] = {}
    for verdict in failing:
        found.setdefault(_cause(verdict), []).append(verdict)
    # A step belongs to the finding on its theorem, if there is one.
    for kind, subject, rest in list(found):
        if kind == Kind.PROOF and (Kind.RESULT, subject, rest) in found:
            found[Kind.RESULT, subject, rest] += found.pop((kind, subject, rest))
    listed = [
        Group(kind, tuple(sorted(own, key=lambda verdict: _weakness(kind, verdict))), subject)
        for (kind, subject, _), own in found.items()
    ]
    return sorted(
        listed, key=lambda g: (g.kind, g.kind == Kind.RESULT and g.verdicts[0].verdict != "refuted")
    )


def _weakness(kind: Kind, verdict: Verdict) -> tuple[bool, ...]:
    is_proof_of_cause = kind != Kind.ABSENT or verdict.verdict == "vacuous"
    return not is_proof_of_cause, place_of(verdict.claim).in_proof, verdict.verdict != "refuted"


def _cause(verdict: Verdict) -> tuple[Kind, str, Hashable]:
    claim, finding, place = verdict.claim, verdict.finding, place_of(verdict.claim)
    if finding.method == "leaving solution" and "leaves the state space" in str(finding.detail):
        return Kind.LEAVING, "", claim.model
    absent = _NEVER.fullmatch(str(finding.detail)) or _NOWHERE.search(str(finding.correction))
    if absent and not claim.at and not claim.over:
        return Kind.ABSENT, absent[1], claim.model
    if place.result:
        return Kind.PROOF if place.in_proof else Kind.RESULT, place.result, None
    if claim.at or claim.over:
        return Kind.NUMBER, "", place.words
    if verdict.verdict == "refuted" and _denies_existence(claim):
        return Kind.FURTHER, "", place.words
    is_formula = all(isinstance(leaf, sympy.Eq) for leaf in leaves(claim.statement))
    named = {item.name for item in equilibria_in(*claim.conditions)}
    subject = min(named) if len(named) == 1 else ""
    if is_formula:
        return Kind.FORMULA, "", None
    return Kind.STATEMENT, subject, claim.model if subject else place.words


def _denies_existence(claim: Claim) -> bool:
    parts = sympy.And.make_args(claim.statement)
    denied = [part.args[0] for part in parts if isinstance(part, sympy.Not)]
    is_plain = len(denied) == len(parts) and not claim.given and not claim.iff
    return is_plain and all(isinstance(part, Statement) and part.kind == "exists" for part in denied)


def standing(verdicts: Sequence[Verdict]) -> dict[str, str]:
    """Return for each theorem or lemma `proved`, `refuted`, `vacuous`, or `open` for any other mixture."""
    labels: dict[str, set[str]] = {}
    for verdict in verdicts:
        if (place := place_of(verdict.claim)).result and not place.in_proof:
            labels.setdefault(place.result, set()).add(verdict.verdict)
    return {
        result: "refuted" if "refuted" in own else min(own) if own in ({"proved"}, {"vacuous"}) else "open"
        for result, own in labels.items()
    }
