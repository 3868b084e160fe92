"""Write the kernel's data as JSON, in the format of `docs/certificates.md`."""

from __future__ import annotations

import json
from collections.abc import Mapping
from hashlib import sha256

from flint import fmpq

from symstab.algebra.formula import Formula
from symstab.algebra.number_field import Algebraic
from symstab.algebra.term import Term
from symstab.certificates.schema import Malformed, fields_of, records
from symstab.files import Json
from symstab.kernel.assertion import Assertion, Kind
from symstab.kernel.auditor import BY_Z3
from symstab.kernel.certification import Checked
from symstab.kernel.evidence import Evidence
from symstab.system.field import Field

VERSION = 3


def digest(certificate: Json) -> str:
    """Return a checksum, which shows an accidental edit."""
    content = {key: value for key, value in certificate.items() if key != "digest"}
    return sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def certificate_of(claim: str, method: str, assertion: Assertion, checked: Checked) -> Json | None:
    """Return the evidence for a verdict, or None if it rests on a method that leaves none."""
    if set(checked.rests_on) - {BY_Z3}:
        return None
    content = {"symstab_certificate": VERSION, "claim": claim, "verdict": checked.verdict, "method": method}
    content |= body_of(assertion, checked.evidence)
    return content | {"digest": digest(content)}


def body_of(assertion: Assertion, evidence: Evidence) -> Json:
    table = _Table()
    return {"assertion": table.written(assertion), "evidence": table.written(evidence), "table": table.rows}


def fingerprint(assertion: Assertion) -> str:
    table = _Table()
    return digest({"assertion": table.written(assertion), "table": table.rows})


class _Table:
    """Writes each distinct term, formula and field once, so that a large determinant stays small."""

    def __init__(self) -> None:
        self.rows: list[list[object]] = []
        self._places: dict[object, int] = {}

    def written(self, value: object) -> object:
        if value is None or isinstance(value, str | int):
            return value
        if isinstance(value, fmpq):
            return {"fraction": str(value)}
        if isinstance(value, Algebraic):
            polynomial, of = (list(map(str, poly.coeffs())) for poly in (value.poly, value.field.minimal))
            return {"polynomial": polynomial, "at_root": value.field.position, "of": of}
        if isinstance(value, Mapping):
            return {"pairs": [[self.written(key), self.written(inner)] for key, inner in value.items()]}
        if isinstance(value, frozenset):
            return {"set": list(map(self.written, sorted(value, key=str)))}
        if isinstance(value, list | tuple):
            return list(map(self.written, value))
        is_shared = isinstance(value, Term | Formula | Field | Kind)
        if is_shared and value in self._places:
            return {"row": self._places[value]}
        if isinstance(value, Term):
            row = [value.op, [self._place(arg) for arg in value.args], self.written(value.value)]
        else:
            record = _record_class(value)
            row = [record.__name__, *(self.written(getattr(value, name)) for name in fields_of(record))]
        if is_shared:
            self._places[value] = len(self.rows)
        self.rows.append(row)
        return {"row": len(self.rows) - 1}

    def _place(self, term: Term) -> int:
        if term not in self._places:
            self.written(term)
        return self._places[term]


def _record_class(value: object) -> type:
    """The search may use a subclass of a record, with more fields."""
    for each in type(value).__mro__:
        if records().get(each.__name__) is each:
            return each
    raise Malformed(f"a certificate cannot hold a {type(value).__name__}")
