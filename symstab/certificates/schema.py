"""What a certificate may hold, as the annotations of the kernel's records say.

A record is a dataclass that can be reached from `Assertion` or `Evidence` through the annotations of
its fields. A class stands for its subclasses in the kernel too. A field that has a default and takes no
part in comparisons is no part of a certificate.
"""

from __future__ import annotations

import inspect
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from types import UnionType
from typing import Annotated, Any, Literal, TypeAlias, Union, get_args, get_origin, get_type_hints

from symstab.algebra.number_field import Algebraic
from symstab.kernel import certification
from symstab.kernel.assertion import Assertion
from symstab.kernel.evidence import Evidence
from symstab.kernel.hypotheses import Rejected

Annotation: TypeAlias = Any
_KERNEL = f"{certification.__package__}."  # that module imports every rule, so all records are defined


class Malformed(Rejected):
    """The file is no certificate. The message names the fault."""

    def __str__(self) -> str:
        return self.what.format(*self.values)

    def __init__(self, fault: str) -> None:
        super().__init__("{}", fault)


@cache
def fields_of(record: type) -> dict[str, Annotation]:
    """Return the fields that a certificate holds, in order, with their annotations."""
    hints = get_type_hints(record, include_extras=True)
    return {
        each.name: hints[each.name]
        for each in fields(record)
        if each.init and (each.compare or each.default is each.default_factory is MISSING)
    }


@cache
def records() -> dict[str, type]:
    """Return each class of which a certificate may hold an instance, by its name."""
    found: dict[str, type] = {}
    waiting: list[Annotation] = [Assertion, Evidence]
    while waiting:
        annotation = waiting.pop()
        waiting += get_args(annotation)
        for record in _records_of(annotation):
            if record.__name__ not in found:
                found[record.__name__] = record
                waiting += fields_of(record).values()
            elif found[record.__name__] is not record:
                raise TypeError(f"Two records of the kernel are called {record.__name__}.")
    return found


def _records_of(annotation: Annotation) -> Iterator[type]:
    if not isinstance(annotation, type) or annotation is Algebraic:
        return
    if is_dataclass(annotation) and not inspect.isabstract(annotation):
        yield annotation
    for special in type.__subclasses__(annotation) if annotation.__module__.startswith(_KERNEL) else ():
        if special.__module__.startswith(_KERNEL):
            yield from _records_of(special)


def record_of(record: type, values: Mapping[str, object]) -> Any:
    """Build a record from the values of its fields, or raise Malformed."""
    checked = {}
    for name, value in values.items():
        try:
            checked[name] = conformed(value, fields_of(record)[name])
        except Malformed as fault:
            raise Malformed(f"in `{name}`, {fault}") from None
    return record(**checked)


def named(names: Collection[str], values: Sequence[object]) -> dict[str, Any]:
    """Give the fields of a row their names, or raise Malformed."""
    if len(values) != len(names):
        raise Malformed(f"it has {len(values)} fields, and needs {len(names)}: {', '.join(names)}")
    return dict(zip(names, values, strict=True))


def conformed(value: Any, annotation: Annotation) -> Any:
    """Return a value that has exactly this type, or raise Malformed. A sequence arrives as a tuple.

    A record in it is not looked into, since it was checked when it was built.
    """
    if type(value) is annotation:
        return value
    origin, args = get_origin(annotation), get_args(annotation)
    if origin is None:
        is_truth_for_number = type(value) is bool and annotation is int
        if annotation is Any or (isinstance(value, annotation) and not is_truth_for_number):
            return value
    elif origin in (Union, UnionType):
        return _one_of(value, annotation)
    elif origin is Literal:
        if any(type(value) is type(option) and value == option for option in args):
            return value
    elif origin is Annotated:
        if conformed(value, args[0]) in args[1]:
            return value
    elif origin in (Mapping, dict):
        if isinstance(value, dict):
            return {conformed(key, args[0]): conformed(inner, args[1]) for key, inner in value.items()}
    elif origin is frozenset:
        if isinstance(value, frozenset):
            return frozenset(conformed(member, args[0]) for member in value)
    elif origin is tuple and args[-1:] != (...,):
        if isinstance(value, tuple) and len(value) == len(args):
            return tuple(map(conformed, value, args))
    elif origin in (tuple, list, Sequence):
        if isinstance(value, tuple):
            return (list if origin is list else tuple)(conformed(item, args[0]) for item in value)
    else:
        raise TypeError(f"A certificate cannot hold a field of type {annotation}.")
    raise _misfit(value, annotation)


def _one_of(value: object, union: Annotation) -> object:
    if type(value) in get_args(union):
        return value
    for option in get_args(union):
        try:
            return conformed(value, option)
        except Malformed:
            continue
    raise _misfit(value, union)


def _misfit(value: object, annotation: Annotation) -> Malformed:
    if value is None or isinstance(value, str | int):
        found = f"{value!r:.40}"
    else:
        found = f"a list of {len(value)}" if isinstance(value, tuple) else f"a {type(value).__name__}"
    return Malformed(f"{found} stands for {_spelled(annotation)}")


def _spelled(annotation: Annotation) -> str:
    origin, args = get_origin(annotation), get_args(annotation)
    if origin is None:
        return "..." if annotation is ... else getattr(annotation, "__name__", repr(annotation))
    if origin in (Union, UnionType, Literal):
        return " | ".join(map(_spelled, args))
    if origin is Annotated:
        return f"{_spelled(args[0])} in {args[1]}"
    return f"{origin.__name__}[{', '.join(map(_spelled, args))}]"
