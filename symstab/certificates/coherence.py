"""What types do not say of an assertion from a file, and a spec gives as a matter of course."""

from collections.abc import Iterator, Mapping, Sequence

from symstab.algebra import signs
from symstab.algebra.formula import Formula
from symstab.algebra.term import nodes
from symstab.certificates.schema import Malformed, fields_of, records
from symstab.kernel.assertion import Assertion, Junction, Kind, Relation
from symstab.system.field import Field


def check_coherent(assertion: Assertion) -> None:
    """Raise Malformed unless the parts of the assertion fit each other."""
    parts = list(_records_in(assertion, set()))
    for part in parts:
        for fault in _faults(part):
            raise Malformed(fault)


def _faults(part: object) -> Iterator[str]:
    if isinstance(part, Field):
        if len(part.states) != len(part.rates):
            yield "a model does not have one rate for each state"
        if _repeats([*part.states, *part.parameters]):
            yield "two states or parameters of a model have one name"
        plain = [rate for rate in part.rates if all(node.op != "limit" for node in nodes([rate]))]
        if not all(rate.variables <= {*part.states, *part.parameters} for rate in plain):
            yield "a rate holds a variable that is neither a state nor a parameter"
    elif isinstance(part, Kind):
        if _repeats(part.support) or not set(part.support) <= set(part.field.states):
            yield f"the support of {part.label} is not a set of states"
    elif isinstance(part, Junction):
        if part.word == "not" and len(part.parts) != 1:
            yield "a negation does not have one part"
    elif isinstance(part, Relation):
        if not signs.within(part.allowed, signs.ANY):
            yield "a relation allows a sign that does not exist"
    elif isinstance(part, Assertion) and _repeats([*part.free, *(name for name, _ in part.values)]):
        yield "a parameter is free or fixed twice, or both"


def _repeats(names: Sequence[str]) -> bool:
    return len(set(names)) < len(names)


def _records_in(value: object, seen: set[int]) -> Iterator[object]:
    """Yield each record once, except for formulas."""
    record: type = type(value)
    if isinstance(value, tuple | list | frozenset | Mapping):
        for item in value.items() if isinstance(value, Mapping) else value:
            yield from _records_in(item, seen)
    elif record in records().values() and not isinstance(value, Formula) and id(value) not in seen:
        seen.add(id(value))
        yield value
        yield from _records_in([getattr(value, name) for name in fields_of(record)], seen)
