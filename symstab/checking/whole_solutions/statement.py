"""One statement on whole solutions: the theorems that prove it or its opposite, and what would refute it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from symstab.algebra.formula import (
    TRUE,
    Formula,
    all_of,
    negation,
    negative,
    placed,
    positive,
)
from symstab.algebra.term import NIL, ONE, Term, derivative, pruned, substitute, total, variable
from symstab.checking.reading import Reading
from symstab.checking.witnesses.description import name_of_kind, rough
from symstab.dynamics import refutations, theorems
from symstab.dynamics.argument import Argument, concluded, missing_in, step
from symstab.dynamics.boundedness.floors import away_from_poles
from symstab.dynamics.obstructions import Obstruction, obstructions
from symstab.dynamics.phase_region import PhaseRegion
from symstab.kernel.assertion import Predicate
from symstab.kernel.certification import scope_of
from symstab.kernel.evidence import Judgement
from symstab.kernel.flows.obstructions import Subject
from symstab.kernel.flows.region import Coordinates
from symstab.kernel.flows.statements import everywhere_inside, subject_of
from symstab.kernel.flows.theorems import Obstructed
from symstab.kernel.hypotheses import Rejected, require
from symstab.kernel.translation import Translation
from symstab.model import Equilibrium, Model, Statement
from symstab.prose import Prose, joined, say
from symstab.prove import Effort, Problem, climb
from symstab.system.field import Field


@dataclass(frozen=True)
class SolutionStatement:
    """A statement within a claim. Its equilibrium, if it has one, is one that the claim presumes."""

    reading: Reading
    statement: Statement
    translation: Translation | None = None  # at given values of all parameters

    @property
    def kind(self) -> str:
        return self.subject.name

    @property
    def model(self) -> Model:
        subject = self.statement.subject
        return subject.model if isinstance(subject, Equilibrium) else subject

    @cached_property
    def predicate(self) -> Predicate:
        return self.reading.predicate(self.statement)

    @cached_property
    def subject(self) -> Subject:
        return subject_of(self.translation or self.reading, self.predicate)

    @property
    def field(self) -> Field:
        return self.subject.field

    @property
    def target(self) -> Coordinates:
        return self.subject.target

    @property
    def region(self) -> Formula:
        return self.subject.zone

    @cached_property
    def obstructions(self) -> list[Obstruction]:
        return obstructions(self.subject, self.reading.names)

    def problem(self, hypotheses: Formula, obstruction: Obstruction) -> Problem:
        """Return the problem whose counterexamples satisfy the hypotheses and have the obstruction."""
        base = (self.translation or self.reading).problem(all_of([hypotheses, obstruction.formula]))
        named = {x: term.value for x, term in obstruction.place.items() if term is not NIL}
        real = base.real.union(name for x, name in named.items() if x in self.field.real)
        return replace(
            base, real=real, unknowns=base.unknowns.union(named.values() if obstruction.face else ())
        )

    def phase(self, hypotheses: Formula) -> PhaseRegion:
        inside = TRUE if self.translation else everywhere_inside(self.reading, self.predicate)
        field, translation = self.field, self.translation or self.reading
        whole = PhaseRegion.of(
            field, translation.problem(hypotheses), scope_of(translation), self.reading.explorer
        )
        phase = replace(whole, inside=inside)
        require(
            phase.holds(negation(self.field.doubt)), "that the subsystem is the same at all these parameters"
        )
        return phase

    def _interior_points(self) -> list[Coordinates]:
        """Return the presumed steady states of this model at which no state is absent."""
        kinds = self.predicate.about if self.translation else self.reading.presumed
        points = [self.reading.coordinates(kind) for kind in kinds if kind.field == self.predicate.field]
        return [point for point in points if NIL not in point.values()]

    def shown(self, phase: PhaseRegion, truth: bool) -> tuple[Argument, tuple[Prose, ...]]:
        """Show that the statement has this truth value, and keep the derivation for the kernel."""
        argument, remarks = self._proof(phase) if truth else (self._disproof(phase), ())
        assert argument.derivation
        argument.derivation.establish(phase, self.subject)
        self.reading.explorer.lemmas.theorems.append(Judgement(self.predicate, truth, argument.derivation))
        return argument, remarks

    def _proof(self, phase: PhaseRegion) -> tuple[Argument, tuple[Prose, ...]]:
        """Prove the statement, with its own function if that will do. Remarks say why it would not."""
        if self.statement.hint is None:
            if self.kind in ("no_cycles", "oscillates"):
                return self._unaided(phase), ()
            return away_from_poles(phase, self._unaided, self.region if self.kind == "traps" else TRUE), ()
        function = pruned(
            (self.translation or self.reading).resolved([self.reading.reader.term(self.statement.hint)])[0][0]
        )
        try:
            aided = self._aided(phase, function)
            return replace(aided, steps=(say("The claim's own function serves."), *aided.steps)), ()
        except Rejected as failure:
            remark = say("The claim's own function gave no proof. Not shown: {}.", missing_in(failure))
        return self._unaided(phase), (self._flaw(phase, function) or remark,)

    def _aided(self, phase: PhaseRegion, function: Term) -> Argument:
        if self.kind != "no_cycles":
            return theorems.by_function(phase, function, self.target, self.region)
        if len(phase.states) != 2:
            raise Rejected("that there are two states, as the Bendixson-Dulac criterion needs")
        return theorems.by_multiplier(phase, function)

    def _flaw(self, phase: PhaseRegion, function: Term) -> Prose | None:
        """Find parameters at which the claim's function has the wrong sign at some state."""
        field, other = self.field, {x: variable(f"{x}[other]") for x in self.field.states}
        if self.kind == "no_cycles":
            divergence = total(
                derivative(function * f, x) for x, f in zip(field.states, field.rates, strict=True)
            )
            wrong = all_of([positive(divergence), negative(substitute(divergence, other))])
            text = "The claim's own multiplier fails on the whole interior: div(H·f) takes both signs at {}."
        else:
            wrong = all_of([positive(field.along(function)), self.region])
            text = "The claim's own function is not a Lyapunov function on the whole region: it rises at {}."
        wrong = all_of([wrong, phase.inside])
        real = phase.real.union(other[x].value for x in field.states if x in field.real)
        point = climb(
            Problem(all_of([phase.hypotheses, wrong]), real=real, unknowns=phase.unknowns), Effort.QUICK
        )
        if point is None:
            return None
        shown = [n for n in (*field.parameters, *field.states) if n in point.values]
        return say(text, joined((say("{} = {}", variable(n), rough(point.values[n])) for n in shown), ", "))

    def _unaided(self, phase: PhaseRegion) -> Argument:
        match self.kind:
            case "invariant":
                return theorems.invariant(phase)
            case "traps":
                return theorems.traps(phase, self.region)
            case "bounded":
                return theorems.bounded(phase)
            case "persistent":
                return theorems.persistent(phase)
            case "no_cycles":
                return theorems.no_cycles(phase, next(iter(self._interior_points()), None))
            case "ultimately":
                return theorems.ultimately(phase, self.subject)
            case "oscillates":
                return self._cycle(phase)
            case "attracts":
                return theorems.attracts(phase, self.target, self.region)
        return theorems.globally_stable(phase, self.target).argument

    def _cycle(self, phase: PhaseRegion) -> Argument:
        for point in self._interior_points():
            with suppress(Rejected):
                return refutations.centre(phase, point)
        with suppress(Rejected):
            return refutations.explicit_centre(phase)
        return theorems.oscillates(phase)

    def _disproof(self, phase: PhaseRegion) -> Argument:
        """Prove that the statement is false for all parameters that the region allows."""
        for found in self._named_obstructions():
            if found.obstacle and phase.holds(found.formula):
                theorem = Obstructed(found.obstacle, found.place or dict.fromkeys(phase.states, ONE))
                return concluded(step(found.reason, found.method), theorem, phase, self.subject)
        match self.kind:
            case "bounded":
                return refutations.unbounded(phase)
            case "persistent":
                return refutations.not_persistent(phase)
            case "no_cycles":
                return self._cycle(phase)
            case "oscillates":
                return theorems.no_cycles_at_all(phase)
            case "globally_stable":
                return refutations.not_attracting(phase, self.target)
            case "ultimately":
                return away_from_poles(phase, lambda inner: theorems.ultimately(inner, self.subject, False))
        raise Rejected("that {} fails", self.statement)

    def _named_obstructions(self) -> Iterator[Obstruction]:
        """Yield the obstructions that need no new point: they speak of the claim's own equilibria."""
        for found in self.obstructions:
            if not found.place:
                yield found
            for kind in self.reading.presumed if found.face and not self.translation else ():
                point = self.reading.coordinates(kind)
                if kind.field == self.predicate.field and all(
                    (point[x] is NIL) == (term is NIL) for x, term in found.place.items()
                ):
                    names = {term.value: point[x] for x, term in found.place.items() if term is not NIL}
                    reason = say("{} That is {}.", found.reason, name_of_kind(kind))
                    yield replace(found, formula=placed(found.formula, names), reason=reason, place=point)
