"""`symstab.verify`."""

from pathlib import Path

from symstab.certificates.verification import Searches, Verification, verify_all
from symstab.claim import Claim
from symstab.files import Json
from symstab.formats.specs import loading
from symstab.kernel.assertion import Assertion
from symstab.kernel.evidence import Evidence
from symstab.workers import Progress


def verify(
    path: str | Path,
    *,
    spec: str | Path | loading.Spec | None = None,
    timeout: float = 60,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> list[Verification]:
    """Check one certificate again, or each one in a folder and the folders below it.

    With a `spec`, a certificate must also be about its model, and its claim of the same id.
    """
    loaded = spec if spec is None or isinstance(spec, loading.Spec) else loading.load(spec)
    claims = {claim.id: claim for claim in loaded.claims} if loaded else None
    return verify_all(Path(path), claims, SEARCHES, timeout=timeout, jobs=jobs, progress=progress)


def _evidence_for(assertion: Assertion, old: Evidence, verdict: str) -> Evidence | None:
    from symstab.checking.mending import evidence_for

    return evidence_for(assertion, old, verdict)


def _certificate_for(claim: Claim) -> Json | None:
    from symstab.checking.mending import certificate_for

    return certificate_for(claim)


SEARCHES = Searches(_evidence_for, _certificate_for)  # imported only if an old file needs them
