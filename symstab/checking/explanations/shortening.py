"""A counterexample in numbers of one or two digits, wherever some will do."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias

from flint import fmpq

from symstab.checking.reading import Reading
from symstab.checking.verdict import Finding
from symstab.checking.whole_solutions.at_point import PointOracle
from symstab.checking.whole_solutions.findings import refuted
from symstab.checking.witnesses.refutation import counterexample_at, refutation
from symstab.claim import Claim, statements
from symstab.errors import OutOfReach
from symstab.kernel.assertion import WHOLE
from symstab.kernel.certification import certify
from symstab.kernel.hypotheses import Rejected
from symstab.prove.sampling.rounding import rounded

Values: TypeAlias = Mapping[str, fmpq]
_MAX_TRIALS = 90


def is_short(value: fmpq) -> bool:
    """Say whether a number has two significant digits, or is a fraction of single digits.

    >>> is_short(fmpq(17, 10)), is_short(fmpq(1, 3)), is_short(fmpq(34, 7))
    (True, True, False)
    """
    return max(abs(value.p), value.q) < 10 or rounded(float(value), 2) == value


def simplest(values: Values, fixed: Values, refutes: Callable[[Values], bool]) -> Values:
    """Round all the long values together if that can be, and then each in turn, for as long as any gives."""
    trials = iter(range(_MAX_TRIALS))

    def tried(changes: Values) -> bool:
        nonlocal values
        is_new = any(values[name] != value for name, value in changes.items())
        if is_taken := is_new and next(trials, None) is not None and refutes({**values, **changes}):
            values = {**values, **changes}
        return is_taken

    def long() -> list[str]:
        return [name for name, value in values.items() if name not in fixed and not is_short(value)]

    any(tried({name: rounded(float(values[name]), digits) for name in long()}) for digits in (1, 2, 3))
    before: list[str] = []
    while before != (before := long()):
        for name in before:
            any(tried({name: value}) for value in _near(values[name]))
    return values


def _near(value: fmpq) -> Iterator[fmpq]:
    yield from dict.fromkeys(rounded(float(value) * k, digits) for k, digits in ((1, 1), (1, 2), (1.04, 2)))
    yield rounded(float(value) * 0.96, 2)
    yield rounded(float(value), 3)


def with_short_witness(claim: Claim, finding: Finding) -> Finding:
    """The kernel checks the new witness too. The certificate keeps the old, which shows as much."""
    witness = finding.witness
    if witness is None or finding.verdict != "refuted" or not finding.checked:
        return finding
    texts = {**witness.parameters, **witness.state}
    if all(name in claim.at or "." in text or is_short(fmpq(text)) for name, text in texts.items()):
        return finding
    reading = Reading(claim)
    names = [*reading.parameters, *reading.bare]
    if not names or any(name not in texts or "." in texts[name] for name in names):
        return finding
    values, found = {name: fmpq(texts[name]) for name in names}, list[Finding]()
    is_whole = any(statement.kind in WHOLE for statement in statements(*claim.conditions))

    def refutes(values: Values) -> bool:
        with suppress(OutOfReach, Rejected, ZeroDivisionError):
            new = _on_whole_solutions(Reading(claim), values) if is_whole else _algebraic(reading, values)
            if new and new.evidence and new.witness:
                stamp = certify(reading.assertion, new.evidence)
                found.extend([new] * (stamp.verdict == "refuted" and not stamp.rests_on))
                return bool(found) and found[-1] is new
        return False

    simplest(values, reading.values, refutes)
    if not found:
        return finding
    new = found[-1]
    told = replace(finding, witness=new.witness, detail=new.detail, steps=new.steps)
    return replace(told, method=new.method, references=new.references) if is_whole else told


def _algebraic(reading: Reading, values: Values) -> Finding | None:
    instance = reading.instance(values)
    found = counterexample_at(instance) if instance.holds(reading.standing) else None
    return next(refutation(reading, found, "witness", reading.evidence("witness", found))) if found else None


def _on_whole_solutions(reading: Reading, values: Values) -> Finding | None:
    """Only an obstruction is looked for, since a theorem at each trial would take long."""
    instance = reading.instance(values)
    variants = instance.variants() if instance.holds(reading.standing) else ()
    oracles = (PointOracle(reading, variant, useful=frozenset()) for variant in variants)
    return next((next(refuted(oracle)) for oracle in oracles if oracle.instance.fails(oracle)), None)
