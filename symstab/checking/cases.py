"""Decide a claim apart at special values of a parameter, where a rate or a formula changes its form."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeAlias

import sympy
from flint import fmpq

from symstab.algebra import signs
from symstab.algebra.atoms import fraction, powers_of
from symstab.algebra.expressions import to_expr
from symstab.algebra.formula import (
    FALSE,
    TRUE,
    Formula,
    Sign,
    all_of,
    any_of,
    atoms,
    conjuncts,
    negation,
    placed,
    zero,
)
from symstab.algebra.term import NIL, as_term, variable
from symstab.checking.reading import Reading
from symstab.checking.verdict import Finding
from symstab.dynamics.calculus import factors
from symstab.kernel.assertion import WHOLE, Predicate, leaves_of, looked_at, predicates
from symstab.kernel.evidence import Evidence
from symstab.prose import say
from symstab.prove import Effort, prove

Search: TypeAlias = Callable[[Reading], Iterator[Finding]]
_MAX_SPLITS = 3


def by_special_values(reading: Reading, method: Search, splits: int = _MAX_SPLITS) -> Iterator[Finding]:
    """x·y/(c + x + y) is 0/0 at the origin only where c = 0, and the general formulas know little there."""
    special = next((pair for pair in _candidates(reading) if not _is_excluded(reading, *pair)), None)
    if special is None or not splits:
        yield from method(reading)
        return
    name, value = special
    there = sympy.Eq(sympy.Symbol(name), to_expr(as_term(value)), evaluate=False)
    *_, first = by_special_values(reading.case(reading.assertion.fixing({name: value})), method, splits - 1)

    joins: dict[tuple[int, ...], Evidence] = {}  # the kernel checks each once

    def with_both(finding: Finding, here: Finding | None, elsewhere: Finding | None) -> Finding:
        parts = tuple(part.evidence if part else None for part in (here, elsewhere))
        return replace(
            finding,
            evidence=joins.setdefault(tuple(map(id, parts)), Evidence("split", {name: value}, parts=parts)),
        )

    if first.verdict == "refuted":
        yield with_both(first, first, None)
        return
    for finding in by_special_values(
        reading.case(reading.assertion.excluding(name, value)), method, splits - 1
    ):
        if finding.verdict == "undecided" or (
            finding.verdict == "supported" and first.verdict != "undecided"
        ):
            yield finding
        elif finding.verdict == "refuted":
            yield with_both(finding, None, finding)
        elif first.evidence is None:
            cause = "It could not be decided where {}, and is {} elsewhere. {}"
            yield Finding("undecided", finding.method, say(cause, there, finding.verdict, first.detail))
        elif finding.verdict == "vacuous" or first.verdict == "vacuous":
            yield with_both(finding if first.verdict == "vacuous" else first, first, finding)
        else:
            steps = (*finding.steps, say("The case {} is apart. {}", there, first.detail), *first.steps)
            yield with_both(replace(finding, steps=steps), first, finding)


def _candidates(reading: Reading) -> Iterator[tuple[str, fmpq]]:
    """Yield values that a hypothesis fixes, or at which a part of a rate or relation has no value."""
    leaves = leaves_of(*reading.assertion.clauses)
    if any(isinstance(leaf, Predicate) and leaf.name in ("rescales", "bifurcation") for leaf in leaves):
        return
    faces = [reading.face(kind) for kind in reading.kinds]
    fields = [reading.field(leaf) for leaf in leaves if isinstance(leaf, Predicate) and leaf.name in WHOLE]
    doubts = [
        reading.doubt(leaves),
        *(face.exceptional for face in faces),
        *(field.doubt for field in fields),
    ]
    doubts += [negation(face.smooth) for face in faces if face.steady != FALSE]
    # Where a rate can be undefined, a zero parameter may change what the theorems ask for.
    doubts += [
        zero(variable(p))
        for f in fields
        for rate in f.rates
        if rate.partial
        for p in sorted(rate.variables & f.real)
    ]
    if any(doubt != FALSE for doubt in doubts) or not all(
        each.rational for each in (*fields, *(f.field for f in faces))
    ):
        doubts[:0] = [
            part
            for part in conjuncts(_plain_hypotheses(reading))
            if isinstance(part, Sign) and part.allowed == signs.ZERO
        ]
    for atom in atoms(any_of(doubt for doubt in doubts if doubt != TRUE)):
        for factor in factors(fraction(atom.term)[0]) if atom.allowed & signs.ZERO else ():
            if (
                factor.rational
                and len(factor.variables) == 1
                and (name := min(factor.variables)) in reading.free
            ):
                parts = powers_of(factor, name)
                value = -parts.get((0,), NIL) / parts[max(parts)]
                if max(parts) == (1,) and (name in reading.real or value.value > 0):
                    yield name, value.value


def _plain_hypotheses(reading: Reading) -> Formula:
    """Use only relations in the parameters: what is said of an equilibrium may be wrong at special values."""
    plain = [c for c in reading.assertion.given if not looked_at(c) and not predicates(c)]
    return all_of([reading.standing, *map(reading.necessary, plain)])


def _is_excluded(reading: Reading, name: str, value: fmpq) -> bool:
    there = placed(_plain_hypotheses(reading), {name: value})
    return there == FALSE or prove(reading.problem(there), Effort.QUICK) is not None
