"""Decide a claim that leaves no parameter free, by solving for its steady states."""

from collections.abc import Iterator, Mapping

from symstab.algebra.number_field import Real
from symstab.checking.reading import Reading
from symstab.checking.verdict import Finding
from symstab.checking.witnesses.description import name_of_kind, rough
from symstab.checking.witnesses.refutation import refutation
from symstab.kernel.exhaustion import outcome_at
from symstab.kernel.instance import Instance, Oracle
from symstab.prose import Prose, joined, say


def decide_fixed(reading: Reading, others: Mapping[str, Real], oracle: Oracle) -> Iterator[Finding]:
    """`others` gives values to the parameters that only `assume` mentions."""
    instance = Instance(reading, others, reading.explorer)
    outcome, evidence = outcome_at(instance, lambda _: oracle), reading.evidence("exhaustion", instance)
    is_rational = all(reading.face(kind).field.rational for kind in reading.kinds)
    is_exact = is_rational and not reading.explorer.lemmas.enclosures
    method = "exact evaluation" if is_exact else "interval arithmetic"
    if isinstance(outcome, Instance):
        yield from refutation(reading, outcome, method, evidence)
    else:
        text = "It holds at these values." if outcome == "holds" else "The hypotheses fail at these values."
        detail = joined([text, *_steady_states(instance)])
        yield Finding("proved" if outcome == "holds" else "vacuous", method, detail, evidence=evidence)


def _steady_states(instance: Instance) -> Iterator[Prose]:
    for kind in instance.translation.kinds:
        states, names = instance.steady_states(kind), kind.field.states
        points = " and ".join(
            f"({', '.join(rough(point[x], 6) for x in names)})" for point in states.isolated
        )
        if points:
            yield say("{} is {}.", name_of_kind(kind), points)
        elif states.complete and not states.samples:
            yield say("{} does not exist.", name_of_kind(kind))
