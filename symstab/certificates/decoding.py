"""Read the kernel's data from JSON, and check the type of every part. Reading runs nothing."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Literal

from symstab.algebra.term import Term
from symstab.certificates.coherence import check_coherent
from symstab.certificates.schema import Annotation, Malformed, conformed, fields_of, named, record_of, records
from symstab.certificates.values import OPERATIONS, algebraic_number, checked_term, fraction
from symstab.files import Json
from symstab.kernel.assertion import Assertion
from symstab.kernel.evidence import Evidence

_HEADING: dict[str, Annotation] = {
    "symstab_certificate": int,
    "claim": str,
    "verdict": Literal["proved", "refuted", "vacuous"],
    "method": str,
    "digest": str,
}
_BODY = ("assertion", "evidence", "table")
# A few rows that each refer twice to the one before would otherwise stand for a record too large to walk.
_MAX_UNFOLDED = 10**7


def contents(certificate: Json) -> tuple[Assertion, Evidence]:
    """Return what a certificate asserts, and its evidence, or raise Malformed."""
    assertion, evidence = read_body(certificate, _record)
    assertion, evidence = conformed(assertion, Assertion), conformed(evidence, Evidence)
    check_coherent(assertion)
    return assertion, evidence


def _record(name: str, values: Sequence[object]) -> object:
    if name not in records():
        raise Malformed("a certificate holds no record of this name")
    return record_of(records()[name], named(fields_of(records()[name]), values))


def check_heading(certificate: object) -> None:
    """Check the keys that every version has."""
    if not isinstance(certificate, dict):
        raise Malformed("it is not a JSON object")
    for key, annotation in _HEADING.items():
        if key not in certificate:
            raise Malformed(f"it has no `{key}`")
        try:
            conformed(certificate[key], annotation)
        except Malformed as fault:
            raise Malformed(f"in `{key}`, {fault}") from None


def read_body(certificate: Json, build: Callable[[str, Sequence[Any]], object]) -> tuple[Any, Any]:
    """Return the values of `assertion` and `evidence`. `build` makes a record from its name and fields."""
    check_heading(certificate)
    if odd := certificate.keys() ^ {*_HEADING, *_BODY}:
        raise Malformed(f"the key {min(odd)!r:.40} is missing or unknown")
    if not isinstance(certificate["table"], list):
        raise Malformed("`table` is not a list")
    table = _Table(build)
    for row in certificate["table"]:
        table.append(row)
    return table.value(certificate["assertion"]), table.value(certificate["evidence"])


class _Table:
    """The rows read so far, each with the number of rows that it stands for. A term counts as one."""

    def __init__(self, build: Callable[[str, Sequence[Any]], object]) -> None:
        self._build = build
        self._rows: list[tuple[object, int]] = []
        self._unfolded = 0

    def append(self, row: object) -> None:
        if not (isinstance(row, list) and row and isinstance(row[0], str)):
            raise Malformed(f"row {len(self._rows)} does not start with a name")
        self._unfolded = 1
        try:
            read = self._term(row) if row[0] in OPERATIONS else self._record(row)
        except Malformed as fault:
            raise Malformed(f"row {len(self._rows)} ({row[0]:.40}): {fault}") from None
        self._rows.append((read, 1 if isinstance(read, Term) else self._unfolded))

    def _term(self, row: list[Any]) -> Term:
        match row:
            case [op, list(args), value]:
                return checked_term(op, list(map(self._earlier, args)), self.value(value))
        raise Malformed("a term is [operation, [rows], value]")

    def _record(self, row: list[Any]) -> object:
        return self._build(row[0], list(map(self.value, row[1:])))

    def _earlier(self, place: object) -> object:
        if type(place) is not int or not 0 <= place < len(self._rows):
            raise Malformed(f"{place!r:.40} is not the number of an earlier row")
        read, size = self._rows[place]
        self._unfolded += size
        if self._unfolded > _MAX_UNFOLDED:
            raise Malformed(f"it stands for more than {_MAX_UNFOLDED} records")
        return read

    def value(self, written: object) -> object:
        match written:
            case None | str() | int():
                return written
            case list():
                return tuple(map(self.value, written))
            case {"row": place, **others} if not others:
                return self._earlier(place)
            case {"fraction": text, **others} if not others:
                return fraction(text)
            case {"set": list(members), **others} if not others:
                return _distinct(list(map(self.value, members)))
            case {"pairs": list(pairs), **others} if not others:
                read = conformed(self.value(pairs), tuple[tuple[Any, Any], ...])
                _distinct([key for key, _ in read])
                return dict(read)
        return algebraic_number(written)


def _distinct(keys: list[object]) -> frozenset[object]:
    try:
        members = frozenset(keys)
    except TypeError:
        raise Malformed("a mapping stands for a key, or for a member of a set") from None
    if len(members) < len(keys):
        raise Malformed("a key, or a member of a set, is there twice")
    return members
