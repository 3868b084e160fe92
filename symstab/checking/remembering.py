"""Findings in the cache. A settled one goes through the kernel again, with the claim as it now stands."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from functools import cached_property

import sympy

from symstab.algebra.memo import by_identity
from symstab.algebra.sympy_types import Mathematics
from symstab.cache import Cache
from symstab.certificates.decoding import contents
from symstab.certificates.encoding import certificate_of, fingerprint
from symstab.checking.verdict import LABELS, SETTLED, Finding, Witness
from symstab.claim import Claim
from symstab.errors import SymstabError
from symstab.files import Json
from symstab.kernel.certification import certify
from symstab.kernel.elaboration import Elaboration
from symstab.kernel.hypotheses import Rejected, require
from symstab.model import Model
from symstab.model.parser import FUNCTIONS
from symstab.prose import Ordered, Prose

_RECORDS = {kind.__name__: kind for kind in (Finding, Witness, Prose)}
_OPERATIONS = {
    kind.__name__: kind
    for kind in (
        *(sympy.Add, sympy.Mul, sympy.Pow, Ordered, sympy.Tuple, sympy.And, sympy.Or, sympy.Not),
        *(sympy.Eq, sympy.Ne, sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge),
        *(function for function in FUNCTIONS.values() if isinstance(function, type)),
    )
}
_CONSTANTS = {
    str(value): value for value in (sympy.true, sympy.false, sympy.oo, -sympy.oo, sympy.E, sympy.pi)
}
_FAULTS = (Rejected, SymstabError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError)


@by_identity
def _settings(model: Model) -> list[str]:
    values = [f"{symbol.name} = {value.p}/{value.q}" for symbol, value in model.values.items()]
    return [*values, str(model.define), str(model.stated)]


class Memory:
    """The entries of one claim. Its id, its place in the paper and its spec's bytes are not in their key."""

    def __init__(self, cache: Cache, claim: Claim) -> None:
        self._cache, self._claim = cache, claim

    @cached_property
    def _reader(self) -> Elaboration:
        return Elaboration(self._claim)

    @cached_property
    def _key(self) -> list[object]:
        """Besides the assertion, what guides the search or its wording."""
        claim = self._claim
        hints = [str(node.hint) for node in self._nodes if getattr(node, "hint", None) is not None]
        models = list(map(_settings, claim.models))
        return [fingerprint(self._reader.assertion), sorted(hints), models, str(claim.over)]

    @cached_property
    def _nodes(self) -> list[sympy.Basic]:
        """The parts of the claim that are not plain SymPy, such as statements and coordinates."""
        seen, waiting = dict[sympy.Basic, None](), list(self._claim.conditions)
        while waiting:
            if isinstance(node := waiting.pop(), sympy.Basic) and node not in seen:
                seen[node] = None
                waiting += node.args
        return [node for node in seen if not type(node).__module__.startswith("sympy.")]

    def recalled(self, kind: str, seconds: float) -> tuple[Finding, bool] | None:
        """Return a finding, and whether it was stopped at a limit of at least these seconds."""
        with suppress(*_FAULTS, AssertionError, RecursionError):
            entry = self._cache.read([kind, self._key])
            if entry and (entry["stopped at"] is None or entry["stopped at"] >= seconds):
                finding = self._read(entry["finding"])
                require(isinstance(finding, Finding) and finding.verdict in LABELS, "a finding")
                assert isinstance(finding, Finding)
                return self._confirmed(finding, entry["certificate"]), entry["stopped at"] is not None
        return None

    def _confirmed(self, finding: Finding, certificate: Json) -> Finding:
        if finding.verdict not in SETTLED:
            return replace(finding, checked=False, rests_on=(), witness=None)
        assertion = self._reader.assertion
        stamp = certify(assertion, contents(certificate)[1])
        require(stamp.verdict == finding.verdict, "that verdict")
        if stamp.appeals:
            from symstab.certificates.solver import confirm_with_z3

            for appeal in stamp.appeals:
                confirm_with_z3(*appeal)
        written = certificate_of(self._claim.id, finding.method, assertion, stamp)
        return replace(finding, checked=not stamp.rests_on, rests_on=stamp.rests_on, certificate=written)

    def keep(self, kind: str, finding: Finding, stopped_at: float | None) -> None:
        """Store a finding, unless it is settled with no certificate, or holds something that is not data."""
        if finding.certificate or finding.verdict not in SETTLED:
            with suppress(*_FAULTS, RecursionError):
                written = self._written(replace(finding, evidence=None, certificate=None))
                entry = {"finding": written, "certificate": finding.certificate, "stopped at": stopped_at}
                self._cache.write([kind, self._key], entry)

    def _written(self, value: object) -> object:
        """Return plain values as they are, and any other as a list that starts with its kind."""
        if value is None or isinstance(value, str | int | float):
            return value
        if isinstance(value, sympy.MatrixBase):
            return ["matrix", value.rows, value.cols, *map(self._written, value)]
        if isinstance(value, sympy.Basic):
            return self._formula(value)
        if isinstance(value, complex):
            return ["complex", value.real, value.imag]
        if isinstance(value, tuple | Mapping):
            kind, items = ("tuple", value) if isinstance(value, tuple) else ("dict", value.items())
            return [kind, *map(self._written, items)]
        if is_dataclass(value) and (name := type(value).__name__) in _RECORDS:
            return [name, *(self._written(getattr(value, each.name)) for each in fields(value))]
        raise TypeError(value)

    def _formula(self, node: sympy.Basic) -> list[object]:
        if type(node) is sympy.Symbol:
            return ["symbol", node.name]
        if node.is_Rational or node.is_Float:
            return (
                ["fraction", hex(node.p), hex(node.q)]
                if node.is_Rational
                else ["float", node._prec, *self._bits(node)]
            )
        if type(node) in _OPERATIONS.values():
            return [type(node).__name__, *map(self._written, node.args)]
        if node in _CONSTANTS.values():
            return ["constant", str(node)]
        if self._own.get(label := f"{type(node).__name__} {node}") == node:
            return ["own", label]
        raise TypeError(node)

    @staticmethod
    def _bits(number: sympy.Float) -> Iterator[str]:
        return map(hex, sympy.Rational(number).as_numer_denom())

    @cached_property
    def _own(self) -> dict[str, sympy.Basic]:
        return {f"{type(node).__name__} {node}": node for node in self._nodes}

    def _read(self, value: object) -> object:
        """No text is parsed as mathematics, and no class is built but those listed here."""
        if not isinstance(value, list):
            return value
        kind, *parts = value
        if kind in ("symbol", "constant", "own"):
            name = str(parts[0])
            return (
                sympy.Symbol(name) if kind == "symbol" else (self._own if kind == "own" else _CONSTANTS)[name]
            )
        if kind in ("fraction", "float"):
            number = sympy.Rational(int(parts[-2], 16), int(parts[-1], 16))
            return number if kind == "fraction" else sympy.Float(number, precision=int(parts[0]))
        if kind == "complex":
            return complex(*map(float, parts))
        items: list[Mathematics] = list(map(self._read, parts))
        if kind in ("tuple", "dict"):
            return tuple(items) if kind == "tuple" else dict(items)
        if kind in _RECORDS:
            return _RECORDS[kind](*items)
        require(all(isinstance(item, sympy.Basic) for item in items[2 * (kind == "matrix") :]), "formulas")
        if kind == "matrix":
            return sympy.ImmutableMatrix(int(items[0]), int(items[1]), items[2:])
        operation: Mathematics = _OPERATIONS[kind]
        if operation in (sympy.Add, sympy.Mul, Ordered):
            return operation._from_args(items)
        return (
            operation(*items)
            if operation in (sympy.Tuple, sympy.And, sympy.Or)
            else operation(*items, evaluate=False)
        )
