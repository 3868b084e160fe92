"""The kernel's data as JSON, in the format of `docs/certificates.md`. Reading runs nothing."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import fields
from functools import lru_cache
from hashlib import sha256
from typing import Any

from flint import fmpq, fmpq_poly

from symstab.algebra.formula import AllOf, AnyOf, Sign
from symstab.algebra.number_field import Algebraic, Exact, real_roots
from symstab.algebra.term import Term
from symstab.files import Json
from symstab.kernel.assertion import Assertion, Bifurcation, Junction, Kind, Predicate, Relation
from symstab.kernel.auditor import BY_Z3
from symstab.kernel.certification import Checked
from symstab.kernel.evidence import Evidence, Lemmas, Proof, Step, require
from symstab.system.field import Field

VERSION = 2
_CLASSES = {
    kind.__name__: kind
    for kind in (
        Sign,
        AllOf,
        AnyOf,
        Field,
        Kind,
        Relation,
        Bifurcation,
        Predicate,
        Junction,
        Assertion,
        Step,
        Proof,
        Lemmas,
        Evidence,
    )
}
_FIELDS = {
    kind: [each.name for each in fields(kind) if each.name not in ("note", "enclosures", "rulings")]
    for kind in _CLASSES.values()
}
_ARITY = {
    "number": 0,
    "variable": 0,
    "entry": 0,
    "add": None,
    "mul": None,
    "limit": None,
    "power": 2,
    "min": 2,
    "max": 2,
}
_ARITY |= dict.fromkeys(("pow", "sqrt", "abs", "exp", "log", "sin", "cos", "half_atan", "frac", "linear"), 1)


def digest(certificate: Json) -> str:
    """Return a checksum, which shows an accidental edit."""
    content = {key: value for key, value in certificate.items() if key != "digest"}
    return sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def certificate_of(claim: str, method: str, assertion: Assertion, checked: Checked) -> Json | None:
    """Return the evidence for a verdict, or None if it rests on a method that leaves none."""
    if set(checked.rests_on) - {BY_Z3}:
        return None
    table = _Table()
    content = {"symstab_certificate": VERSION, "claim": claim, "verdict": checked.verdict, "method": method}
    content |= {
        "assertion": table.written(assertion),
        "evidence": table.written(checked.evidence),
        "table": table.rows,
    }
    return content | {"digest": digest(content)}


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
        if isinstance(value, frozenset | list | tuple):
            return {"set": sorted(value)} if isinstance(value, frozenset) else list(map(self.written, value))
        is_shared = isinstance(value, Term | Sign | AllOf | AnyOf | Field | Kind)
        if is_shared and value in self._places:
            return {"row": self._places[value]}
        if isinstance(value, Term):
            row = [value.op, [self._place(arg) for arg in value.args], self.written(value.value)]
        else:
            kind = next(kind for kind in type(value).__mro__ if kind in _FIELDS)
            row = [kind.__name__, *(self.written(getattr(value, name)) for name in _FIELDS[kind])]
        if is_shared:
            self._places[value] = len(self.rows)
        self.rows.append(row)
        return {"row": len(self.rows) - 1}

    def _place(self, term: Term) -> int:
        if term not in self._places:
            self.written(term)
        return self._places[term]


def contents(certificate: Json) -> tuple[Assertion, Evidence]:
    """Return what a certificate of version 2 asserts, and its evidence."""
    rows: list[Any] = []

    def read(value: Any) -> Any:
        if isinstance(value, list):
            return tuple(map(read, value))
        if not isinstance(value, dict):
            require(not isinstance(value, float), "that every number is exact")
            return value
        if "row" in value:
            return rows[value["row"]]
        if "pairs" in value:
            return dict(map(read, value["pairs"]))
        return frozenset(value["set"]) if "set" in value else exact_number(value.get("fraction", value))

    for name, *parts in certificate["table"]:
        if name in _CLASSES:
            require(name != "Lemmas" or len(parts) <= 3, "that no lemma is taken on trust")
            build = _released_predicate if (name, len(parts)) == ("Predicate", 6) else _CLASSES[name]
            rows.append(build(*map(read, parts)))
        else:
            rows.append(checked_term(name, [rows[k] for k in parts[0]], read(parts[1])))
    return read(certificate["assertion"]), read(certificate["evidence"])


def _released_predicate(name: str, field: Field, kind: Any, inner: Any, about: Any, text: str) -> Predicate:
    """Version 2 packs a number, or a bifurcation's shape, direction and parameter, into one text."""
    if name == "bifurcation":
        words: list[Any] = [*text.split("/", 2), *inner[0].sides[0]]
        return Predicate(name, field, kind, bifurcation=Bifurcation(*words))
    return Predicate(name, field, kind, inner, about, int(text or 0))


def checked_term(op: str, args: Sequence[Term], value: Any) -> Term:
    """Build a term, refusing one that is not well formed."""
    kind = {"number": fmpq, "variable": str, "pow": int, "entry": tuple, "linear": tuple}.get(op, type(None))
    has_args = len(args) == _ARITY[op] or (_ARITY[op] is None and args)
    require(has_args and isinstance(value, kind) and (op != "pow" or value), "that each term is well formed")
    return Term(op, tuple(args), value)


def exact_number(value: str | Json) -> Exact:
    if isinstance(value, str):
        return fmpq(value)
    polynomial, of = (fmpq_poly(list(map(fmpq, value[key]))) for key in ("polynomial", "of"))
    return _root(tuple(of.coeffs()), value["at_root"]).field.element(polynomial)


@lru_cache(maxsize=256)
def _root(coefficients: tuple[fmpq, ...], position: int) -> Algebraic:
    """Numbers in one field must share it, so that arithmetic between them is exact."""
    minimal = fmpq_poly(list(coefficients))
    is_irreducible = minimal.degree() > 1 and [k for _, k in minimal.factor()[1]] == [1]
    require(is_irreducible, "that the polynomial of a number is irreducible")
    return real_roots(minimal)[position]
