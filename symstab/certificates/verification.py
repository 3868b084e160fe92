"""Read certificates, and say of each whether it holds."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Literal

from symstab.certificates import version_1, version_2
from symstab.certificates.decoding import check_heading, contents
from symstab.certificates.encoding import VERSION, digest
from symstab.certificates.schema import Malformed
from symstab.claim import Claim
from symstab.errors import OutOfReach, SpecError
from symstab.files import Json
from symstab.kernel.certification import certify
from symstab.kernel.evidence import Rejected, require
from symstab.kernel.reading import Reader
from symstab.workers import Progress, run_all

Status = Literal["verified", "rests on z3", "rejected", "unfinished"]
_UNBOUND = "Version 1 holds no model and no claim, so it does not show that these formulas are theirs."
_MALFORMED = (OSError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError)


@dataclass(frozen=True)
class Verification:
    path: Path
    status: Status
    detail: str
    claim: str | None = None

    def to_json(self) -> Json:
        return {"file": str(self.path), "claim": self.claim, "status": self.status, "detail": self.detail}


def verify_all(
    path: Path,
    claims: Mapping[str, Claim] | None,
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
    tasks = [partial(_verified, file, claims) for file in files]
    outcomes = run_all(tasks, seconds=timeout, jobs=jobs, progress=progress)
    return [
        replace(each.value or Verification(file, "unfinished", ""), detail=str(each.error))
        if each.error
        else each.value
        for file, each in zip(files, outcomes, strict=True)
    ]


def _verified(file: Path, claims: Mapping[str, Claim] | None) -> Iterator[Verification]:
    claim = None
    try:
        certificate = json.loads(file.read_bytes())
        check_heading(certificate)
        yield Verification(file, "unfinished", "", claim := certificate["claim"])
        yield Verification(file, *check_certificate(certificate, claims), claim)
    except Malformed as fault:
        yield Verification(file, "rejected", f"it is not a well-formed certificate: {fault}", claim)
    except (Rejected, OutOfReach) as error:
        yield Verification(file, "rejected", f"not shown: {error}", claim)
    except _MALFORMED as error:
        yield Verification(
            file, "rejected", f"it is not a well-formed certificate ({type(error).__name__}: {error})", claim
        )


def check_certificate(certificate: Json, claims: Mapping[str, Claim] | None = None) -> tuple[Status, str]:
    """Return the status of a certificate that holds, or raise Rejected."""
    check_heading(certificate)
    version, claim, verdict = (certificate[key] for key in ("symstab_certificate", "claim", "verdict"))
    require(
        1 <= version <= VERSION,
        "how to read format version {}; this symstab reads 1 to {}",
        version,
        VERSION,
    )
    require(certificate["digest"] == digest(certificate), "that it was not changed after it was written")
    if version == 1:
        require(claims is None, "that it is about this spec. {} Run `check` again.", _UNBOUND)
        appeals, done = version_1.replayed(certificate)
        detail = f"{claim} is {verdict}: {done}. {_UNBOUND}"
    else:
        assertion, evidence = contents(certificate) if version == VERSION else version_2.contents(certificate)
        if claims is not None:
            require(claim in claims, "that the spec has a claim `{}`", claim)
            require(
                assertion == Reader(claims[claim]).assertion,
                "that it is about the spec's model and its claim `{}`",
                claim,
            )
        checked = certify(assertion, evidence)
        require(
            checked.verdict == verdict,
            "that it is {}: the evidence shows that it is {}",
            verdict,
            checked.verdict,
        )
        appeals = list(checked.appeals)
        detail = f"{claim} is {verdict}, as {'the spec' if claims is not None else 'the file'} states it"
    if appeals:
        from symstab.certificates.solver import confirm_with_z3

        for appeal in appeals:
            confirm_with_z3(*appeal)
    return "rests on z3" if appeals else "verified", detail
