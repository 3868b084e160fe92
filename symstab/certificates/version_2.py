"""Certificates of version 2: turn their rows into today's records, which then pass today's checks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from symstab.algebra.formula import TRUE
from symstab.algebra.term import Term
from symstab.certificates import decoding
from symstab.certificates.encoding import body_of
from symstab.certificates.old_proofs import Step, proof_of
from symstab.certificates.old_theorems import judgement_of
from symstab.certificates.schema import Malformed, conformed, named, record_of, records
from symstab.files import Json
from symstab.kernel.assertion import Assertion, Bifurcation, Predicate, Relation
from symstab.kernel.evidence import Evidence, Lemmas
from symstab.system.field import Field

_FIELDS = {
    "Sign": "term allowed",
    "AllOf": "parts",
    "AnyOf": "parts",
    "Field": "states rates parameters real assumed doubt region",
    "Kind": "label field support such",
    "Relation": "sides allowed about",
    "Predicate": "name field kind inner about text",
    "Junction": "word parts",
    "Assertion": "statement given iff assumed within free bare real values required some",
    "Step": "rule data children",
    "Proof": "variables tree",
    "Lemmas": "proofs points theorems",
    "Evidence": "method point lemmas parts",
}


def contents(certificate: Json) -> tuple[Assertion, Evidence]:
    """Return what a certificate of version 2 asserts, and its evidence, or raise Malformed."""
    assertion, evidence = decoding.read_body(certificate, _record)
    return decoding.contents(certificate | body_of(assertion, evidence))


def models(certificate: Json) -> list[dict[str, Term]]:
    """Return the rate of each state, for each model in a file that is well formed."""
    found = []

    def note(name: str, values: Sequence[Any]) -> object:
        if name == "Field":
            states, rates, *_ = values
            found.append(dict(zip(states, rates, strict=True)))
        return object()

    decoding.read_body(certificate, note)
    return found


def _record(name: str, values: Sequence[Any]) -> object:
    if name not in _FIELDS:
        raise Malformed("version 2 has no record of this name")
    fields = named(_FIELDS[name].split(), values)
    return _CHANGED[name](**fields) if name in _CHANGED else record_of(records()[name], fields)


def _predicate(text: object, **fields: object) -> Predicate:
    """`text` holds a number, or a bifurcation's shape, direction and parameter."""
    words = conformed(text, str)
    if fields["name"] != "bifurcation":
        return record_of(Predicate, fields | {"number": int(words or 0)})
    (span,) = conformed(fields["inner"], tuple[Relation])
    (ends,) = conformed(span.sides, tuple[Any])
    parts = named(("shape", "direction", "parameter", "low", "high"), [*words.split("/", 2), *ends])
    return record_of(Predicate, fields | {"inner": (), "bifurcation": record_of(Bifurcation, parts)})


def _field(**fields: object) -> Field:
    return record_of(Field, fields | {"selection": TRUE})


def _step(**fields: object) -> Step:
    return record_of(Step, fields)


def _lemmas(proofs: Any, points: Any, theorems: object) -> Lemmas:
    listed = conformed(theorems, tuple[tuple[Predicate, bool, Step], ...])
    return Lemmas(proofs, points, [judgement_of(*each) for each in listed])


# How to make today's record from the fields of version 2, where they are not today's.
_CHANGED: dict[str, Callable[..., object]] = {
    "Field": _field,
    "Predicate": _predicate,
    "Proof": proof_of,
    "Lemmas": _lemmas,
    "Step": _step,
}
