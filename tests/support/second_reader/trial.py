"""Puts generated claims to symstab, and its verdicts to the judge."""

from collections import Counter
from dataclasses import dataclass

import symstab

from .generator import deck, generate
from .judge import Judgement, judge
from .writer import spec_of

DECIDED = ("proved", "refuted", "vacuous")


@dataclass(frozen=True)
class Result:
    number: int
    statement: str
    spec: str
    status: str  # "refused", "undecided", "agrees", "abstains" or "objects"
    verdict: str = ""
    reason: str = ""

    def __str__(self):
        return f"# claim {self.number}\n# symstab: {self.verdict}\n# reader: {self.reason}\n{self.spec}"


def run(seed, numbers, seconds):
    """A result for each of these claims, of which each may take symstab so many seconds."""
    described = {number: generate(seed, number) for number in numbers}
    specs = {number: spec_of(claim, f"claim-{number}") for number, claim in described.items()}
    accepted, answers = {}, {}
    for number, spec in specs.items():
        names = {}
        try:
            exec(spec, names)
            (accepted[number],) = names["claims"]
        except Exception as error:
            answers[number] = error
    answers |= _check(accepted, seconds)

    results = []
    for number, claim in described.items():
        answer, statement = answers[number], deck(seed)[number % len(deck(seed))][0]
        if isinstance(answer, symstab.SpecError):
            results.append(Result(number, statement, specs[number], "refused", reason=str(answer)))
            continue
        if isinstance(answer, Exception):
            reason = "a claim gets a verdict or a SpecError"
            results.append(Result(number, statement, specs[number], "objects", repr(answer), reason))
            continue
        verdict = f"{answer['verdict']}. {answer['detail']} {(answer['witness'] or {}).get('at', '')}"
        if answer["verdict"] in DECIDED:
            judgement = _judged(claim, answer)
            results.append(
                Result(number, statement, specs[number], judgement.kind, verdict, judgement.reason)
            )
        else:
            results.append(Result(number, statement, specs[number], "undecided", verdict))
    return results


def _judged(claim, verdict):
    """A fault of the reader's own is shown as a disagreement, and does not end a long run."""
    try:
        return judge(claim, verdict)
    except Exception as fault:
        return Judgement("objects", f"the reader itself failed with {fault!r}")


def _check(claims, seconds):
    """Each claim's verdict as JSON, or its error. One error stops a batch, which is then halved."""
    try:
        verdicts = (
            symstab.check(list(claims.values()), timeout=seconds, jobs=1, cache=False) if claims else []
        )
    except Exception as error:
        if len(claims) == 1:
            return dict.fromkeys(claims, error)
        items = list(claims.items())
        return _check(dict(items[::2]), seconds) | _check(dict(items[1::2]), seconds)
    return {number: verdict.to_json() for number, verdict in zip(claims, verdicts, strict=True)}


def counts(results):
    status = Counter(result.status for result in results)
    judged = status["agrees"] + status["objects"]
    return {
        "generated": len(results),
        "refused": status["refused"],
        "decided": judged + status["abstains"],
        "judged": judged,
        "abstained": status["abstains"],
        "disagreements": status["objects"],
    }
