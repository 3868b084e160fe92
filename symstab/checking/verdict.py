"""What checking a claim gives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from symstab.claim import Claim
from symstab.files import Json
from symstab.kernel.evidence import Evidence
from symstab.prose import Prose, joined

Label: TypeAlias = Literal["proved", "supported", "refuted", "vacuous", "undecided"]
SETTLED = ("proved", "refuted", "vacuous")
LABELS: tuple[Label, ...] = ("proved", "supported", "refuted", "vacuous", "undecided")


@dataclass(frozen=True)
class Witness:
    """A point at which a claim fails.

    Parameters are exact rationals, and coordinates exact rationals or decimals of at least 30
    digits. `values` shows how each hypothesis and the statement come out there.
    """

    parameters: Mapping[str, str]
    equilibria: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    state: Mapping[str, str] = field(default_factory=dict)
    eigenvalues: Mapping[str, tuple[complex, ...]] = field(default_factory=dict)
    values: tuple[Prose, ...] = ()
    at: str = ""  # the model's own parameters as an option to paste: `--at r=1 K=3/2`

    def to_json(self) -> Json:
        return {
            "parameters": dict(self.parameters),
            "equilibria": {name: dict(point) for name, point in self.equilibria.items()},
            "state": dict(self.state),
            "eigenvalues": {name: [[v.real, v.imag] for v in vs] for name, vs in self.eigenvalues.items()},
            "values": list(map(str, self.values)),
            "at": self.at,
        }


@dataclass(frozen=True)
class Finding:
    """The answer of one method.

    `detail` is a sentence or two, `steps` the argument, and `correction` what is right. `remarks`
    hold the rest: hypotheses that are not needed, or one that mends the claim. `references` cite the
    theorems used. `evidence` is for the kernel, which sets `checked`, `rests_on` and `certificate`.
    """

    verdict: Label
    method: str
    detail: Prose
    witness: Witness | None = None
    correction: Prose = field(default_factory=Prose)
    steps: tuple[Prose, ...] = ()
    remarks: tuple[Prose, ...] = ()
    references: tuple[str, ...] = ()
    evidence: Evidence | None = None
    checked: bool = False
    rests_on: tuple[str, ...] = ()
    certificate: Json | None = None


@dataclass(frozen=True)
class Verdict:
    """A claim and what was found. `is_cut_short` says that a budget ran out while it was still open."""

    claim: Claim
    finding: Finding
    seconds: float
    is_cut_short: bool = False

    @property
    def id(self) -> str:
        return self.claim.id

    @property
    def verdict(self) -> Label:
        return self.finding.verdict

    @property
    def method(self) -> str:
        return self.finding.method

    @property
    def detail(self) -> str:
        return str(joined([self.finding.detail, self.finding.correction]))

    @property
    def checked(self) -> bool:
        """Whether the kernel derived the verdict again, taking no word from z3 or from the search."""
        return self.finding.checked

    @property
    def rests_on(self) -> tuple[str, ...]:
        """What is trusted for a verdict that is settled but not checked."""
        return self.finding.rests_on

    @property
    def witness(self) -> Witness | None:
        return self.finding.witness

    def passes(self, *, strict: bool = False) -> bool:
        return self.verdict == "proved" or (self.verdict == "supported" and not strict)

    def __str__(self) -> str:
        return f"{self.id}: {self.verdict}. {self.detail}"

    def to_json(self) -> Json:
        return {
            "id": self.id,
            "verdict": self.verdict,
            "method": self.method,
            "checked": self.checked,
            "rests_on": list(self.rests_on),
            "detail": self.detail,
            "seconds": round(self.seconds, 3),
            "witness": self.witness.to_json() if self.witness else None,
            "correction": str(self.finding.correction) or None,
            "steps": list(map(str, self.finding.steps)),
            "remarks": list(map(str, self.finding.remarks)),
            "references": list(self.finding.references),
            "where": self.claim.where,
            "note": self.claim.note,
        }
