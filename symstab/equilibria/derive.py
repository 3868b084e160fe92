"""Derive a model: each face in a worker of its own, within limits of time and memory."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import sympy
from flint import fmpq

from symstab import limits
from symstab.algebra import signs
from symstab.algebra.expressions import to_expr
from symstab.equilibria import census
from symstab.equilibria.classes import conserved_class, ties
from symstab.equilibria.existence.constants import entangled, in_roots
from symstab.equilibria.families import stages
from symstab.equilibria.results import Census, Definition, Derivation, Gap
from symstab.errors import LimitError, OutOfReach
from symstab.model import Model
from symstab.model.inputs import Values
from symstab.model.model import checked_model
from symstab.prose import Prose, joined, say
from symstab.system.enumeration import faces
from symstab.system.values import field_of
from symstab.workers import Outcome, Progress, cores, run_all, run_one

DEFAULT_SECONDS = 30.0

_TOTALS = "The totals count as parameters. Jacobians and stability are those within one conserved class."
_TIED = "Families that exist only because {} is assumed are not listed. Put that equation into the model."
_ENTANGLED = (
    "Each of {} is treated as a parameter of its own. A family that exists only because they are not "
    "independent is not listed."
)
_EXCEPTIONS = (
    "A rate is not defined as written at some points here. If it extends continuously to one, that may be "
    "a further equilibrium."
)

_MANY_FACES = 40
_MANY_STATES = 8

_Pattern = tuple[int, ...]


def families(
    model: Model,
    *,
    timeout: float = DEFAULT_SECONDS,
    jobs: int | None = None,
    progress: Progress | None = None,
    eliminate: bool = True,
    only: Sequence[Sequence[str]] | None = None,
) -> Derivation:
    """Return the families of equilibria, on the faces in `only` if given. See `stages` for `eliminate`."""
    plan = _planned(model, None, timeout)
    wanted = [{model.state_name(x, "--face") for x in face} - model.real for face in only or ()]
    asked = {
        p: only is None or {x.name for x in _support(model, p)} - model.real in wanted for p in plan.patterns
    }
    patterns = [pattern for pattern, is_asked in asked.items() if is_asked]
    if len(patterns) > _MANY_FACES:
        limits.announce(
            f"{len(patterns)} faces can hold an equilibrium. `--face` picks some of them.", at_once=True
        )
    results = _on_each(partial(stages, model, eliminate=eliminate), patterns, timeout, jobs, progress)
    skipped = [
        Gap(_support(model, p), say("Not asked for."), is_skipped=True)
        for p, is_asked in asked.items()
        if not is_asked
    ]
    answers = [outcome.value for outcome in results.values() if outcome.value]
    odd = [pattern for pattern, outcome in results.items() if outcome.value and outcome.value.has_exceptions]
    return Derivation(
        model,
        sympy.ImmutableMatrix([list(map(to_expr, row)) for row in field_of(model).jacobian]),
        tuple(family for answer in answers for family in answer.families),
        plan.conserved,
        tuple(case for answer in answers for case in answer.special),
        (
            *_gaps(model, results),
            *skipped,
            *(Gap(_support(model, pattern), say(_EXCEPTIONS)) for pattern in odd),
        ),
        (
            *plan.notes,
            *(_unfinished(model, p, done) for p, done in results.items() if done.error and done.value),
        ),
    )


def points(
    model: Model,
    at: Values,
    *,
    timeout: float = DEFAULT_SECONDS,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Census:
    """Return the equilibria at the values `at`; the other values are the model's."""
    model = checked_model(model, "derive").admitting(at)
    plan = _planned(model, at, timeout)
    work = partial(census.census_on, model, values=plan.values)
    results = _on_each(work, plan.patterns, timeout, jobs, progress)
    if field_of(model).rational:
        stopped = [pattern for pattern, outcome in results.items() if outcome.error]
        results |= _on_each(partial(work, exact=False), stopped, timeout, jobs, progress)
    answers = [outcome.value for outcome in results.values() if outcome.value]
    return census.merged(
        model, plan.values, plan.conserved, [*answers, Census(model, {}, (), _gaps(model, results))]
    )


def _on_each(
    work: Callable[[_Pattern], object],
    patterns: list[_Pattern],
    timeout: float,
    jobs: int | None,
    progress: Progress | None,
) -> dict[_Pattern, Outcome]:
    """The largest faces go first, so that the cores end together; unless they might never end.

    Then the smallest do, but for one face on a spare core.
    """
    is_long = len(patterns) > _MANY_FACES or any(len(p) > _MANY_STATES for p in patterns)
    if limits.is_budgeted() or (is_long and (jobs or cores()) == 1):
        order = patterns
    else:
        order = [*patterns[-1:], *patterns[:-1]] if is_long else patterns[::-1]
    tasks = [partial(work, pattern) for pattern in order]
    outcomes = run_all(tasks, seconds=timeout, jobs=jobs, progress=progress, each=_announce)
    by_face = dict(zip(order, outcomes, strict=True))
    return {pattern: by_face[pattern] for pattern in patterns}


def _announce(_: int, outcome: Outcome) -> None:
    for family in getattr(outcome.value, "families", ()):
        limits.announce(
            f"{family.label}: found, with {', '.join(map(str, family.support)) or 'no state'} present"
        )


def _gaps(model: Model, results: dict[_Pattern, Outcome]) -> tuple[Gap, ...]:
    return tuple(
        _gap(model, pattern, done) for pattern, done in results.items() if done.error and not done.value
    )


def _planned(model: Model, at: Values | None, timeout: float) -> _Plan:
    checked_model(model, "derive")
    try:
        with limits.regardless():
            plan: _Plan = run_one(partial(_plan, model, at), seconds=max(timeout, DEFAULT_SECONDS))
    except LimitError as error:
        raise LimitError(f"The faces of the state space could not be listed: {error}.") from None
    return plan


@dataclass(frozen=True)
class _Plan:
    patterns: list[_Pattern]
    conserved: tuple[Definition, ...]
    values: dict[str, fmpq]
    notes: list[Prose]


def _plan(model: Model, at: Values | None) -> _Plan:
    within = conserved_class(model)
    notes = [say(_TOTALS)] if within.totals else []
    notes += [say(_TIED, tie) for tie in ties(within.field)]
    if at is None and (calls := entangled(in_roots(within.field))):
        notes.append(say(_ENTANGLED, joined(calls, ", ")))
    values = {} if at is None else census.census_values(model, at)
    return _Plan([face.pattern for face in faces(field_of(model))], within.definitions, values, notes)


def _support(model: Model, pattern: _Pattern) -> tuple[sympy.Symbol, ...]:
    return tuple(
        sympy.Symbol(x) for x, sign in zip(model.state_names, pattern, strict=True) if sign != signs.ZERO
    )


def _gap(model: Model, pattern: _Pattern, outcome: Outcome) -> Gap:
    return Gap(
        _support(model, pattern),
        say("Not solved: {}.", outcome.error),
        not isinstance(outcome.error, OutOfReach),
    )


def _unfinished(model: Model, pattern: _Pattern, outcome: Outcome) -> Prose:
    present = joined(_support(model, pattern), ", ") or "no state"
    return say(
        "With {} present, the work on {} was not finished: {}.", present, outcome.value.missing, outcome.error
    )
