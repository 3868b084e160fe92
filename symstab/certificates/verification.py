"""Read certificates, and say of each whether it holds."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Literal

from symstab.certificates import version_1, version_2
from symstab.certificates.decoding import check_heading, contents
from symstab.certificates.encoding import VERSION, digest
from symstab.certificates.rereading import may_be_another_reading
from symstab.certificates.schema import Malformed
from symstab.claim import Claim
from symstab.errors import OutOfReach, SpecError
from symstab.files import Json
from symstab.kernel.assertion import Assertion
from symstab.kernel.auditor import BY_Z3
from symstab.kernel.certification import certify
from symstab.kernel.elaboration import Elaboration
from symstab.kernel.evidence import Evidence
from symstab.kernel.hypotheses import Rejected, require
from symstab.kernel.signs.replay import Appeal
from symstab.workers import Outcome, Progress, run_all

Status = Literal["verified", "rests on z3", "rejected", "unfinished"]
_UNBOUND = "Version 1 holds no model and no claim, so it does not show that these formulas are theirs."
_AGAIN = "The evidence of version 2 does not fit this kernel, so that was proved again."
_FAULTS = (OSError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RuntimeError)


@dataclass(frozen=True)
class Verification:
    path: Path
    status: Status
    detail: str
    claim: str | None = None

    def to_json(self) -> Json:
        return {"file": str(self.path), "claim": self.claim, "status": self.status, "detail": self.detail}


@dataclass(frozen=True)
class Searches:
    """How to prove the claim of an old file again. What they return goes to the kernel."""

    evidence_for: Callable[[Assertion, Evidence, str], Evidence | None]
    certificate_for: Callable[[Claim], Json | None]


class _OtherClaim(Rejected):
    """The file is not about the spec's claim."""


def verify_all(
    path: Path,
    claims: Mapping[str, Claim] | None,
    searches: Searches,
    *,
    timeout: float,
    jobs: int | None,
    progress: Progress | None,
) -> list[Verification]:
    """Check one certificate, or each one in a folder and below it. With `claims`, each must be about one."""
    files = [path] if path.is_file() else sorted(file for file in path.rglob("*.json") if file.is_file())
    if not files:
        raise SpecError(
            f"There is no certificate in {path}. Write some with `symstab check SPEC --certificates DIR`."
        )
    tasks = [partial(verifications, file, claims, searches) for file in files]
    outcomes = run_all(tasks, seconds=timeout, jobs=jobs, progress=progress)
    return list(map(_result, files, outcomes))


def _result(file: Path, outcome: Outcome) -> Verification:
    last: Verification = outcome.value or Verification(file, "unfinished", "")
    if not outcome.error:
        return last
    before = f"{last.detail}. Proving it again was stopped: " if last.detail else ""
    return replace(last, detail=f"{before}{outcome.error}")


def verifications(
    file: Path, claims: Mapping[str, Claim] | None, searches: Searches
) -> Iterator[Verification]:
    """Yield what is known of a file, each time that more is."""
    claim = None
    try:
        certificate = json.loads(file.read_bytes())
        check_heading(certificate)
        yield Verification(file, "unfinished", "", claim := certificate["claim"])
        try:
            yield Verification(file, *check_certificate(certificate, claims), claim)
        except OutOfReach as fault:
            if not _may_be_proved_again(certificate, claims, fault):
                raise
            yield Verification(file, "rejected", str(fault), claim)
            if status := _proved_again(certificate, claims, searches, isinstance(fault, _OtherClaim)):
                yield Verification(file, status, f"{_statement(certificate, claims)}. {_AGAIN}", claim)
    except Malformed as fault:
        yield Verification(file, "rejected", f"it is not a well-formed certificate: {fault}", claim)
    except OutOfReach as fault:
        yield Verification(file, "rejected", str(fault), claim)
    except _FAULTS as fault:
        detail = f"it is not a well-formed certificate ({type(fault).__name__}: {fault})"
        yield Verification(file, "rejected", detail, claim)


def check_certificate(certificate: Json, claims: Mapping[str, Claim] | None = None) -> tuple[Status, str]:
    """Return the status of a certificate that holds as it is written, or raise Rejected."""
    check_heading(certificate)
    version, claim = certificate["symstab_certificate"], certificate["claim"]
    require(
        1 <= version <= VERSION, "how to read format version {}; this symstab reads 1 to {}", version, VERSION
    )
    require(certificate["digest"] == digest(certificate), "that it was not changed after it was written")
    if version == 1:
        require(claims is None, "that it is about this spec. {} Run `check` again.", _UNBOUND)
        appeals, done = version_1.replayed(certificate)
        return _status(appeals), f"{claim} is {certificate['verdict']}: {done}. {_UNBOUND}"
    assertion, evidence = contents(certificate) if version == VERSION else version_2.contents(certificate)
    if claims is not None:
        require(claim in claims, "that the spec has a claim `{}`", claim)
        if assertion != Elaboration(claims[claim]).assertion:
            raise _OtherClaim("that it is about the spec's model and its claim `{}`", claim)
    return _certified(assertion, evidence, certificate["verdict"]), _statement(certificate, claims)


def _statement(certificate: Json, claims: Mapping[str, Claim] | None) -> str:
    source = "the file" if claims is None else "the spec"
    return f"{certificate['claim']} is {certificate['verdict']}, as {source} states it"


def _certified(assertion: Assertion, evidence: Evidence, verdict: str) -> Status:
    checked = certify(assertion, evidence)
    require(set(checked.rests_on) <= {BY_Z3}, "that no step is taken on trust")
    require(
        checked.verdict == verdict,
        "that it is {}: the evidence shows that it is {}",
        verdict,
        checked.verdict,
    )
    return _status(checked.appeals)


def _status(appeals: Sequence[Appeal]) -> Status:
    if not appeals:
        return "verified"
    from symstab.certificates.solver import confirm_with_z3

    for appeal in appeals:
        confirm_with_z3(*appeal)
    return "rests on z3"


def _may_be_proved_again(certificate: Json, claims: Mapping[str, Claim] | None, fault: OutOfReach) -> bool:
    """Only a well-formed file of version 2, as it was written and about the claim in question, may."""
    is_intact = certificate["digest"] == digest(certificate) and not isinstance(fault, Malformed)
    if certificate["symstab_certificate"] != 2 or not is_intact:
        return False
    if claims is None:
        return True
    claim = claims.get(certificate["claim"])
    if claim is None:
        return False
    is_same = version_2.contents(certificate)[0] == Elaboration(claim).assertion
    return is_same or may_be_another_reading(certificate, claim)


def _proved_again(
    certificate: Json, claims: Mapping[str, Claim] | None, searches: Searches, is_read_otherwise: bool
) -> Status | None:
    """Mend the file's evidence. If that fails, decide the spec's own claim."""
    verdict = certificate["verdict"]
    if not is_read_otherwise:
        assertion, old = version_2.contents(certificate)
        if evidence := searches.evidence_for(assertion, old, verdict):
            return _certified(assertion, evidence, verdict)
    if claims is not None and (new := searches.certificate_for(claims[certificate["claim"]])):
        require(new["verdict"] == verdict, "that it is {}: the spec's claim is {}", verdict, new["verdict"])
        return check_certificate(new, claims)[0]
    return None
