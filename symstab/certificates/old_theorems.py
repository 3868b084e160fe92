"""The theorems in version 2, where a rule is a name with data. Today's records keep the order of these."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpq

from symstab.algebra.term import ONE
from symstab.certificates.old_proofs import Step
from symstab.certificates.schema import Malformed, conformed, fields_of, named, record_of, records
from symstab.kernel.assertion import Predicate
from symstab.kernel.evidence import Judgement

_Row = tuple[Any, ...]


def judgement_of(predicate: Predicate, truth: bool, step: Step) -> Judgement:
    """Return today's record, or raise Malformed."""
    if step.rule in ("obstructed", "obstructed at"):
        return _record("Judgement", [predicate, truth, _obstructed(step, predicate.field.states)])
    return _record("Judgement", [predicate, truth, _converted(step)])


def _record(name: str, values: Sequence[object]) -> Any:
    if name not in records():
        raise Malformed(f"no rule is called {name!r:.40}")
    return record_of(records()[name], named(fields_of(records()[name]), values))


def _name(rule: object) -> str:
    """Turn `invades_together` into `InvadesTogether`."""
    return "LaSalle" if rule == "lasalle" else conformed(rule, str).title().replace("_", "").replace(" ", "")


def _converted(value: object) -> object:
    if isinstance(value, tuple):
        return tuple(map(_converted, value))
    if not isinstance(value, Step):
        return value
    data = list(map(_converted, value.data))
    if value.rule == "falling" and len(data) == 1:
        data.append(ONE)
    if value.rule in _LAST and data:
        data[-1] = _LAST[value.rule](data[-1])
    if value.rule in _FIRST and data:
        data[0] = _record(_FIRST[value.rule], conformed(data[0], _Row))
    return _record(_name(value.rule), data)


def _obstructed(step: Step, states: Sequence[str]) -> object:
    """The data are the obstacle's name, a place that is empty if none is read, and the obstacle's field."""
    name, place = conformed(step.data[:2], tuple[str, dict[str, Any]])
    anywhere = dict.fromkeys(states, ONE if step.rule == "obstructed" else fmpq(1))
    return _record(_name(step.rule), [_record(_name(name), step.data[2:]), place or anywhere])


def _each(name: str) -> Callable[[object], object]:
    return lambda rows: tuple(_record(name, row) for row in conformed(rows, tuple[_Row, ...]))


# Where version 2 has a plain tuple for a record: as the first of a rule's data, or within the last.
_FIRST = {"floored": "Floor", "few": "Plan", "many": "Plan", "single": "Plan"}
_LAST: dict[str, Callable[[object], object]] = {
    "dominated": _each("Piece"),
    "product_grows": _each("OnFace"),
    "attracting_boundary": _each("OnFace"),
    "at_rest": lambda point: point or None,
    "no_cycle_anywhere": lambda faces: _each("NoCycleWithin")(tuple(zip(conformed(faces, _Row)))),
}
