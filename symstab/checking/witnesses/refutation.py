"""From a counterexample to a finding: what fails there, and the right value where there is one."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import sympy
from flint import fmpq
from sympy.core.relational import Relational

from symstab.algebra.sympy_types import Condition
from symstab.checking.algebraic.bifurcations import denial, what_is_there
from symstab.checking.explanations.formulas import right_formula
from symstab.checking.reading import Reading
from symstab.checking.verdict import Finding
from symstab.checking.witnesses.description import is_quotable, name_of_kind, rough, sides_at, witness_of
from symstab.claim import existential, leaves, pointwise
from symstab.errors import OutOfReach
from symstab.kernel.assertion import COUNTING, LOCAL, Kind, looked_at
from symstab.kernel.evidence import Evidence
from symstab.kernel.instance import Instance, Oracle
from symstab.numeric.spectrum import eigenvalues_of, stability_of
from symstab.prose import Prose, joined, say
from symstab.prove.sampling.rounding import rounded

_SHORT = 7  # characters of a parameter's value that need no rounding


def counterexample_at(instance: Instance, oracle: Oracle | None = None) -> Instance | None:
    """Return the instance if it refutes the claim, or else a variant with other steady states that does."""
    if instance.fails(oracle):
        return instance
    return next((variant for variant in instance.variants() if variant.fails(oracle)), None)


def shrunk(reading: Reading, instance: Instance) -> Instance:
    """Round the long parameters to as few digits as still give a counterexample."""
    values, names = instance.point.values, [*reading.parameters, *reading.bare]
    long = [n for n in names if not isinstance(values[n], fmpq) or len(str(values[n])) > _SHORT]
    for digits in (1, 2, 3, 5) if long else ():
        short = {n: rounded(float(values[n]), digits) if n in long else values[n] for n in names}
        if found := counterexample_at(reading.instance(short)):
            return found
    return instance


def refutation(reading: Reading, instance: Instance, method: str, evidence: Evidence) -> Iterator[Finding]:
    """Yield the finding, and then again with the right formula, which can take long."""
    values, detail = instance.point.values, what_fails(reading, instance)
    if all(isinstance(values[name], fmpq) for name in reading.parameters):
        finding = Finding("refuted", method, detail, witness_of(reading, instance), evidence=evidence)
    else:
        rounds = joined(
            (say("{} = {}", sympy.Symbol(n), rough(values[n], 12)) for n in reading.parameters), ", "
        )
        detail = say("The witness is not rational: {}, in decimals. {}", rounds, detail)
        finding = Finding("refuted", method, detail, evidence=evidence)
    yield finding
    missed = [leaf for leaf in _failing(reading, instance)[:2] if _is_missed(reading, instance, leaf)]
    if correction := joined(dict.fromkeys(what_is_there(reading, instance, leaf) for leaf in missed)):
        yield replace(finding, correction=correction)
    if (reading.free or reading.bare) and not reading.claim.iff:
        wrong = [r for r in _failing(reading, instance) if isinstance(r, sympy.Eq) and not existential(r)]
        generic = [r for r in wrong if instance.holds(reading.relation(r).doubt) is False]
        with suppress(OutOfReach):
            if correction := joined(right_formula(reading, instance, relation) for relation in generic[:2]):
                yield replace(finding, correction=correction)


def _failing(reading: Reading, instance: Instance) -> list[Condition]:
    """Return the parts of a statement that make it false."""

    def blamed(condition: Condition, truth: bool) -> list[Condition]:
        if isinstance(condition, sympy.Not):
            return blamed(condition.args[0], not truth)
        if not instance.has_truth(reading.clause(condition), truth):
            return []
        if isinstance(condition, sympy.And | sympy.Or):
            return [leaf for arg in condition.args for leaf in blamed(arg, truth)]
        return list(leaves(condition))

    return [] if instance.missing else blamed(reading.claim.statement, False)


def _is_missed(reading: Reading, instance: Instance, leaf: Condition) -> bool:
    """Say whether the leaf states a bifurcation that is not there."""
    is_bifurcation = getattr(leaf, "kind", "") == "bifurcation"
    return is_bifurcation and bool(instance.has_truth(reading.clause(leaf), False))


def what_fails(reading: Reading, instance: Instance) -> Prose:
    claim, assertion = reading.claim, reading.assertion
    there = "At the witness" if reading.reader.assertion.free or reading.bare else "At these values"
    if instance.missing:
        return say("{}, {} does not exist.", there, name_of_kind(instance.missing[0]))
    if claim.iff and instance.has_truth(assertion.statement, True):
        unmet = next((k for k, c in enumerate(assertion.iff, 1) if instance.has_truth(c, False)), 1)
        which = "the condition" if len(claim.iff) == 1 else f"condition {unmet}"
        return say("Not necessary: {} the statement holds and {} fails.", there.lower(), which)
    found = dict.fromkeys(_found(reading, instance, leaf) for leaf in _failing(reading, instance)[:2])
    findings = joined(found, "; ") or say("the statement is false")
    if claim.iff:
        return say("Not sufficient: {} the conditions hold, but {}.", there.lower(), findings)
    return say("{}{}{}.", there, " the hypotheses hold, but " if claim.given else ", ", findings)


def _found(reading: Reading, instance: Instance, leaf: Condition) -> Prose:
    clause = reading.clause(leaf)
    if isinstance(leaf, Relational) and existential(leaf):
        return joined(
            (_census(instance, reading.kind(each), counting=True) for each in existential(leaf)), "; "
        )
    if _is_missed(reading, instance, leaf):
        return denial(leaf)
    needs_jacobian = (
        not sides_at(reading, instance, leaf) if isinstance(leaf, Relational) else leaf.kind in LOCAL
    )
    if lacking := [kind for kind in looked_at(clause) if needs_jacobian and not instance.jacobian(kind)]:
        return say(
            "there is no Jacobian at {}: a term is 0/0 or infinitely steep there", name_of_kind(lacking[0])
        )
    if isinstance(leaf, Relational):
        return _sides(reading, instance, leaf)
    if leaf.kind in LOCAL:
        with suppress(OutOfReach):
            return _spectrum(instance, leaf.kind, reading.kind(leaf.subject))
    if leaf.kind in COUNTING:
        return _census(instance, reading.kind(leaf.subject))
    if leaf.kind == "always" and instance.has_truth(clause, False):
        return say("the condition fails at some interior state")
    return say("{} {}", leaf, "holds" if instance.has_truth(clause, True) else "fails")


def _sides(reading: Reading, instance: Instance, relation: Relational) -> Prose:
    pairs = sides_at(reading, instance, relation)
    values = [tuple(map(instance.point.approximate, pair)) for pair in pairs]
    position = max(range(len(pairs)), key=lambda k: abs(values[k][0] - values[k][1]))
    left, right = values[position]
    digits = next((k for k in (5, 9, 13) if rough(left, k) != rough(right, k)), 5 if left == right else 16)
    numbers = rough(left, digits), rough(right, digits)
    if len(pairs) > 1:
        row, column = divmod(position, relation.lhs.cols)
        return say("entry ({}, {}) is {} on the left and {} on the right", row + 1, column + 1, *numbers)
    if relation.rhs.is_number and is_quotable(pairs[0][:1]) and not pointwise(relation.rhs):
        return say("{} is {}", relation.lhs, numbers[0])
    return say("the left side is {} and the right side {}", *numbers)


def _spectrum(instance: Instance, stated: str, subject: Kind) -> Prose:
    name, matrix = name_of_kind(subject), instance.jacobian(subject)
    kind, values = stability_of(matrix, instance.point), eigenvalues_of(matrix, instance.point)
    listed = ", ".join(map(rough, values))
    if kind == "marginal" or (stated == "saddle" and kind == "unstable" and values[-1].real == 0):
        return say("{} has the eigenvalues {}; this rests only on a zero real part", name, listed)
    return say("{} is {}, with the eigenvalues {}", name, kind, listed)


def _census(instance: Instance, kind: Kind, *, counting: bool = False) -> Prose:
    name, states = name_of_kind(kind), instance.steady_states(kind)
    if states.samples:
        return say("{} is a continuum of steady states", name)
    names = kind.field.states
    points = " and ".join(f"({', '.join(rough(point[x], 6) for x in names)})" for point in states.points)
    if not points:
        return say("{} exists" if kind in instance.present else "{} does not exist", name)
    if counting:
        return say(
            "{} has {} steady state{}: {}", name, len(states.points), "s" * (len(states.points) > 1), points
        )
    return say("{} is {}" if len(states.points) == 1 else "{} has the steady states {}", name, points)
