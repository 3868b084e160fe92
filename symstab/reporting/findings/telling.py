"""Findings in words, for the terminal, Markdown and the report alike."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import sympy

from symstab.checking.verdict import Verdict
from symstab.claim import Claim, leaves
from symstab.model import Equilibrium, Statement
from symstab.prose import Prose, joined, say
from symstab.reporting.findings.grouping import Group, Kind, standing
from symstab.reporting.findings.places import place_of
from symstab.reporting.wording import witness
from symstab.reporting.wording.conditions import counted, listing, sentence, with_denials

CAVEAT = "All of this concerns the claims as transcribed, so a fault may be that of the transcription."
_MOST_PLACES = 6
_WRITTEN_OUT = 30  # operations of a side that says no more than the claim did
_OF_RESULTS = {
    "proved": ("holds", "hold"),
    "refuted": ("fails", "fail"),
    "vacuous": ("can never apply", "can never apply"),
    "open": ("is not settled in full", "are not settled in full"),
}
_OF_CLAIMS = {**_OF_RESULTS, "open": ("is open", "are open")}
_TOPICS = {
    "exists": "existence of {}",
    "unique": "uniqueness of {}",
    "stable": "stability of {}",
    "unstable": "instability of {}",
    "saddle": "instability of {}",
    "globally_stable": "global stability of {}",
    "near": "coordinates of {}",
    "hopf": "Hopf point of {}",
    "bifurcation": "bifurcation of {}",
    "invariant": "invariance of the state space",
    "bounded": "boundedness of solutions",
    "persistent": "persistence of the system",
    "oscillates": "existence of a cycle",
    "no_cycles": "absence of cycles",
    "rescales": "change of variables",
}


def overview(verdicts: Sequence[Verdict]) -> Prose:
    """Count the theorems, and then the claims, by how they stand."""
    results = Counter(standing(verdicts).values())
    claims = Counter(v.verdict if v.verdict in _OF_RESULTS else "open" for v in verdicts)
    return joined(
        [
            _tally(results, _OF_RESULTS, "theorem or lemma", "theorems and lemmas") if results else "",
            _tally(claims, _OF_CLAIMS, "claim", "claims in all" if results else "claims"),
        ]
    )


def _tally(counts: Mapping[str, int], verbs: Mapping[str, tuple[str, str]], noun: str, plural: str) -> Prose:
    number = sum(counts.values())
    if number == 1:
        return say("The one {} {}.", noun, verbs[next(iter(counts))][0])
    parts = [f"{counts[label]} {own[counts[label] > 1]}" for label, own in verbs.items() if counts.get(label)]
    return say("Of the {} {}, {}.", number, plural, listing(parts))


def headline(group: Group, verdicts: Sequence[Verdict]) -> Prose:
    """Say what was found and where. `verdicts` are all those on the paper."""
    lead, name = group.verdicts[0], sympy.Symbol(group.subject)
    if group.kind == Kind.LEAVING:
        return say("Solutions can leave the state space. {}", _consequences(group.verdicts))
    if group.kind == Kind.ABSENT:
        when = "never exists" if lead.verdict == "vacuous" else "exists on no open set of parameter values"
        return say("The equilibrium {} {}. {}", name, when, _consequences(group.verdicts))
    if group.kind == Kind.FURTHER:
        return sentence(say("{}: there is a further equilibrium", place_of(lead.claim).words))
    if group.kind in (Kind.RESULT, Kind.PROOF):
        return _on_result(group, verdicts)
    places = list(dict.fromkeys(place_of(verdict.claim).words for verdict in group.verdicts))
    several = len(group.verdicts) > 1
    subject = say("{}", counted(len(group.verdicts), _noun(group))) if several else _topic(lead.claim)
    found = say(
        "{}{} {}",
        subject,
        say(" on {}", name) if several and group.subject else "",
        _verb(group.verdicts, several),
    )
    if places[1:]:
        return joined(
            [
                sentence(found),
                say(
                    "See {}{}.",
                    "; ".join(places[:_MOST_PLACES]),
                    "; and others" * bool(places[_MOST_PLACES:]),
                ),
            ]
        )
    return sentence(say("{}: {}", places[0], found))


def _noun(group: Group) -> str:
    return "formula" if group.kind == Kind.FORMULA else "statement"


def _verb(verdicts: Iterable[Verdict], is_plural: bool) -> str:
    return " or ".join(dict.fromkeys(_OF_RESULTS[verdict.verdict][is_plural] for verdict in verdicts))


def _topic(claim: Claim) -> Prose:
    parts = list(leaves(claim.statement))
    stated = next((part for part in parts if isinstance(part, Statement) and part.kind in _TOPICS), None)
    if stated is None or any(getattr(part, "subject", stated.subject) != stated.subject for part in parts):
        is_equation = all(isinstance(part, sympy.Eq) for part in parts)
        is_inequality = all(part.is_Relational and not isinstance(part, sympy.Eq) for part in parts)
        return say("a formula" if is_equation else "an inequality" if is_inequality else "a statement")
    name = [sympy.Symbol(stated.subject.name)] if isinstance(stated.subject, Equilibrium) else []
    topic = "hopf" if stated.kind == "bifurcation" and stated.details[2] == "hopf" else stated.kind
    lead = "range" if claim.over else "condition" if claim.given or claim.iff else ""
    opening = f"the {lead} for" if lead and not claim.statement.has(sympy.Not) else "the statement on"
    return say("{} the {}", opening, say(_TOPICS[topic], *name))


def _on_result(group: Group, verdicts: Sequence[Verdict]) -> Prose:
    status = standing(verdicts).get(group.subject)
    steps = [verdict for verdict in group.verdicts if place_of(verdict.claim).in_proof]
    own = [verdict for verdict in group.verdicts if verdict not in steps]
    failing = f"{counted(len(steps), 'step')} of {{}} {_verb(steps, len(steps) > 1)}" if steps else ""
    if not own and status == "proved":
        return say("{} holds, but {}.", group.subject, say(failing, "its proof"))
    if not own:
        return sentence(say(failing, f"the proof of {group.subject}"))
    verb = _OF_RESULTS[own[0].verdict][0]
    others = {v.verdict for v in verdicts if place_of(v.claim) == place_of(own[0].claim)}
    is_partial = status != own[0].verdict or bool(
        own[0].claim.note and others & {"proved", "vacuous"} - {status}
    )
    proof = say(", and {}", say(failing, "its proof")) if steps else ""
    return say("{} {}{}{}.", group.subject, verb, " in one part or reading" * is_partial, proof)


def _consequences(verdicts: Sequence[Verdict]) -> Prose:
    clauses = []
    for label in ("refuted", "vacuous"):
        own = [verdict for verdict in verdicts if verdict.verdict == label]
        if places := list(dict.fromkeys(place_of(verdict.claim).words for verdict in own)):
            subject = counted(len(own), "statement")
            clauses.append(say("{} ({}) {}", subject, "; ".join(places), _verb(own, len(own) > 1)))
    return say("So {}.", listing(clauses))


def refutation(verdict: Verdict) -> Prose:
    """Return the counterexample and what happens there, or why the hypotheses never hold."""
    finding = verdict.finding
    if verdict.verdict == "vacuous" and any(c is sympy.false for c in verdict.claim.given):
        return say("One hypothesis is false as it is written, whatever the values.")
    taken = witness.taken(finding.witness, verdict) if finding.witness else Prose()
    there = (
        {"At the witness, ": "Then ", "At the witness": "Then", "at the witness": "there"} if taken else {}
    )

    def reworded(part: str) -> str:
        for old, new in {**there, "; this rests only on": "; the verdict rests only on"}.items():
            part = part.replace(old, new)
        return part

    detail = with_denials(finding.detail)
    return joined([taken, Prose(tuple(reworded(p) if isinstance(p, str) else p for p in detail.parts))])


def amendments(verdict: Verdict) -> list[Prose]:
    """Return the correction and the remarks, without those that only prove the correction."""
    finding = verdict.finding
    remarks = [remark for remark in finding.remarks if not _is_step(remark)]
    is_repeat = (
        str(finding.correction).startswith("The left side is ")
        and _operations(finding.correction) > _WRITTEN_OUT
    )
    return [words for words in (Prose() if is_repeat else finding.correction, *remarks) if words]


def _operations(words: Prose) -> int:
    return sum(sympy.count_ops(part) for part in words.parts if isinstance(part, sympy.Expr))


def _is_step(words: Prose) -> bool:
    formulas = (part for part in words.parts if isinstance(part, sympy.Rel))
    return any(isinstance(f.lhs, sympy.Symbol) and f.lhs.name.endswith("'") for f in formulas)


def told_in_full(group: Group) -> list[Verdict]:
    """Return the claims that need a counterexample of their own: one cause is told once."""
    if group.kind in (Kind.LEAVING, Kind.ABSENT):
        return [group.verdicts[0]]
    return list({str(refutation(verdict)): verdict for verdict in reversed(group.verdicts)}.values())[::-1]
