"""Decide a claim for all parameter values: hand its hypotheses and each way to fail to the provers."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice, product

from flint import fmpq

from symstab.algebra.formula import Formula, atoms
from symstab.algebra.point import Point
from symstab.algebra.term import nodes
from symstab.checking.algebraic.backwards import search_backwards
from symstab.checking.algebraic.counts import COUNTED, Counter
from symstab.checking.algebraic.reach import beyond_sampling
from symstab.checking.algebraic.vacuity import vacuous
from symstab.checking.explanations.proofs import steps_of
from symstab.checking.reading import Reading
from symstab.checking.scan import of_each_pattern, scan
from symstab.checking.verdict import Finding
from symstab.checking.witnesses.refutation import counterexample_at, refutation, shrunk
from symstab.kernel.assertion import Predicate
from symstab.kernel.certification import applies_at, narrowed
from symstab.kernel.exhaustion import required_along_line
from symstab.kernel.instance import Instance
from symstab.kernel.translation import Failure
from symstab.prose import Prose, joined, say
from symstab.prove import Effort, Proof, climb, decide, prove
from symstab.prove.sampling.rounding import rounded

_DRAWS = 40
_FAR = (3, -3, 10, -10, 100, -100)  # powers of ten
_SIGHTINGS = 12  # of a scan, that are solved exactly
_ENOUGH_EXAMPLES = 20  # with fewer, the search can hardly move within the hypotheses


@dataclass
class ClaimSearch:
    """What is known so far. `examples` counts the points, checked exactly, at which the hypotheses hold."""

    reading: Reading
    open: list[Failure]
    examples: int = 0
    example: Instance | None = None
    proofs: list[Proof] = field(default_factory=list)
    closed: list[Failure] = field(default_factory=list)  # one for each proof
    counterexample: Instance | None = None
    irrational: Instance | None = None  # a counterexample to fall back on if no rational one is found
    doubts: list[Point] = field(default_factory=list)
    conflict: Proof | None = None
    counts: list[Prose] = field(default_factory=list)  # the reasons for cases that a count closed
    unseen: int = 0  # samples at which the claim could not be evaluated
    false_leads: int = 0  # points that satisfy a way to fail, at which the claim was not seen to fail

    def test_hypotheses(self, effort: Effort) -> None:
        proofs = []
        for problem in map(self.reading.problem, self.reading.cases):
            if not self.example and not self.conflict:
                answer = decide(problem, effort, lambda point: self._applies(self.reading.instance(point)))
                if isinstance(answer, Proof):
                    self.reading.explorer.keep(problem, answer)
                    proofs.append(answer)
        self.conflict = proofs[0] if len(proofs) == len(self.reading.cases) else self.conflict

    def _applies(self, instance: Instance) -> bool:
        if applies := applies_at(instance):
            self.examples, self.example = self.examples + 1, self.example or instance
        return applies

    def test_statement(self, effort: Effort) -> None:
        for failure in list(self.open) if not self.counterexample else ():
            answer = decide(failure.problem, effort, self._refutes, self.doubts)
            if answer is None and effort == Effort.NORMAL and _is_transcendental(failure.problem.failure):
                answer = prove(failure.problem)  # false leads from a function's bounds end a joint search
            if isinstance(answer, Proof):
                self.open.remove(failure)
                self.reading.explorer.keep(failure.problem, answer)
                self.proofs.append(answer)
                self.closed.append(failure)
            elif answer:
                return

    def test_counts(self) -> None:
        """Close each way to fail in which a theorem on the number of steady states leaves no room for it."""
        reading = self.reading
        counters = {kind: Counter(reading, kind) for kind in reading.kinds}
        for failure in [f for f in self.open if f.stated is not None and not self.counterexample]:
            facts: dict[Predicate, bool] = {}
            needs = sorted(reading.needs(failure), key=lambda pair: (pair[0].name, pair[0].number, pair[1]))
            for predicate, needed in needs:
                if (
                    predicate.name in COUNTED
                    and predicate.kind in counters
                    and (reason := counters[predicate.kind].shown(predicate, not needed, failure))
                ):
                    facts[predicate] = not needed
                    if reading.explorer.impossible(narrowed(reading, failure, facts)):
                        self.open.remove(failure)
                        self.counts.append(reason)
                        break
            for predicate, needed in needs if failure in self.open else ():
                number = (
                    predicate.number
                    if (predicate.name, needed) == ("at_least", True)
                    else 2 * ((predicate.name, needed) == ("unique", False))
                )
                if (
                    number
                    and predicate.kind in counters
                    and not self.counterexample
                    and (problem := counters[predicate.kind].crowded(number, failure))
                ):
                    climb(problem, Effort.NORMAL, self._refutes)
                if predicate.name in COUNTED and not needed and predicate.kind in counters:
                    for problem in counters[predicate.kind].on_the_edge(failure):
                        if not self.counterexample:
                            climb(problem, Effort.NORMAL, self._refutes)

    def test_absence(self) -> None:
        """Along one parameter, look for a value at which an equilibrium that is required does not exist."""
        found = required_along_line(self.reading)
        if isinstance(found, Instance):
            self._refutes(found.point)
        elif found:
            self.open = [failure for failure in self.open if failure.stated is not None]

    def _refutes(self, point: Point) -> bool:
        instance = self.reading.instance(point)
        self.counterexample = counterexample_at(instance)
        if self.counterexample is None and self.irrational is None:
            exact = Instance(self.reading, point.values, self.reading.explorer)
            self.irrational = exact if exact.values is None and exact.fails() else None
            self.false_leads += 1
            self.unseen += any(variant.fails() is None for variant in instance.variants())
        return self.counterexample is not None

    def test_at_random(self) -> None:
        """Solve the model outright at some points: for what the formulas say too little about."""
        reading, draw = self.reading, random.Random(0)
        rational = all(reading.face(kind).field.rational for kind in reading.kinds)
        usual = {
            p: fmpq(v.p, v.q) for m in reading.claim.models for p, v in m.checked(m.values, "values").items()
        }
        if usual and not self._try(reading.instance(usual)):
            return
        for failure in self.open if not rational else ():
            if not self.counterexample:
                search_backwards(failure.problem, lambda p: not self._try(reading.instance(p)))
        for number in range(_DRAWS if rational else _DRAWS // 2):
            values = {}
            for name in [*reading.parameters, *reading.bare]:
                side = draw.choice((-1, 1, 1, 0 if number % 2 else -1)) if name in reading.real else 1
                values[name] = rounded(side * 10 ** draw.gauss(0, 0.4 + number % 3 * 0.5), 1)
            if not self._try(reading.instance(values)):
                return
        # A logarithm or an exponential can turn where floats do not reach.
        names = [*reading.parameters, *reading.bare]
        is_slow = not all(atom.term.rational for f in self.open for atom in atoms(f.problem.failure))
        for name, order in product(names if is_slow else (), _FAR):
            if not self._try(reading.instance({name: fmpq(10) ** order})):
                return
        # Random points seldom meet many hypotheses, so also take those that the search finds.
        decide(reading.problem(reading.cases[0]), Effort.NORMAL, lambda p: not self._try(reading.instance(p)))

    def test_each_pattern(self) -> None:
        """Solve the model outright wherever a scan sees another number or kind of steady states."""
        reading = self.reading
        faces = list(dict.fromkeys(map(reading.face, reading.kinds)))
        for sighting in islice(of_each_pattern(scan(reading, faces, reading.cases[0])), _SIGHTINGS):
            if not self._try(reading.instance(sighting.values)):
                return

    def _try(self, instance: Instance) -> bool:
        """Count the instance, and say whether the claim survives it."""
        if instance.holds(self.reading.standing) and not self.counterexample:
            self.counterexample = counterexample_at(instance)
            # Once the statement is proved, an example need only meet the hypotheses.
            is_clear = instance.is_exhausted_by_variants and all(
                v.fails() is False for v in instance.variants()
            )
            self.unseen += not is_clear
            if is_clear or not self.open:
                self._applies(instance)
        return self.counterexample is None

    def conclusion(self, effort: Effort) -> Iterator[Finding]:
        """Yield the finding of a search that is settled."""
        reading = self.reading
        if self.counterexample:
            evidence = reading.evidence("witness", self.counterexample)
            yield next(refutation(reading, self.counterexample, "witness", evidence))
            if (short := shrunk(reading, self.counterexample)) is not self.counterexample:
                evidence = reading.evidence("witness", short)
            yield from refutation(reading, short, "witness", evidence)
        elif self.conflict:
            yield from vacuous(reading, self.conflict, effort)
        else:
            yield (finding := self._proved())
            yield replace(
                finding, steps=(*dict.fromkeys(self.counts), *steps_of(reading, self.closed, self.proofs))
            )

    @property
    def is_settled(self) -> bool:
        if self.counterexample or (self.conflict and all(f.stated is not None for f in self.open)):
            return True
        return bool(self.example) and not self.open

    def _proved(self) -> Finding:
        methods = [*(proof.method for proof in self.proofs), *["sign certificate"] * bool(self.counts)]
        method = next((m for m in ("z3", "sign certificate", "identity") if m in methods), "logic")
        detail = {
            "identity": "It is an identity.",
            "sign certificate": "It holds for all admissible values.",
            "z3": "It holds for all admissible values. The proof rests on z3's word.",
            "logic": "The conditions leave no case in which it could fail.",
        }[method]
        evidence = self.reading.evidence("general", self.example)
        return Finding("proved", method, say(detail), evidence=evidence)

    def interim(self, searched: bool) -> Finding:
        if not self.open:
            cause = "It follows from the hypotheses, but no point was found at which they hold."
            return Finding("undecided", "none", say(cause))
        if not searched:
            return Finding("undecided", "none", say("A first search found no proof and no counterexample."))
        if self.doubts:
            cause = (
                "It seems to fail at a point where exact arithmetic cannot tell an equality from a near miss."
            )
            return Finding("undecided", "none", say(cause))
        tried = say("Sign certificates and z3 gave no proof, and a search in floats no counterexample.")
        checked = say("It holds at {} points that were checked exactly.", self.examples)
        if doubt := self._beyond_reach():
            return Finding("undecided", "none", joined([tried, checked if self.examples > 1 else "", doubt]))
        return Finding("supported", "sampling", joined([checked, tried]))

    def _beyond_reach(self) -> str | None:
        """Say why the search could have missed a failure on an open set of a fair size, if it could."""
        if self.unseen:
            return "At some values the steady states, or the claim at them, could not be worked out."
        for failure in self.open:
            if reason := beyond_sampling(self.reading, failure):
                return reason
        if self.false_leads:
            return "The search was drawn to points where the claim does not fail, so it could not aim."
        return "Too few points could be checked exactly." if self.examples < _ENOUGH_EXAMPLES else None


def _is_transcendental(formula: Formula) -> bool:
    return any(node.op in ("exp", "log", "power") for node in nodes(atom.term for atom in atoms(formula)))


def decide_in_general(reading: Reading, limit: Effort = Effort.FULL) -> Iterator[Finding]:
    search = ClaimSearch(reading, list(reading.failures()))
    for effort in (level for level in Effort if level <= limit):
        # Past the first look, the statement goes first: a counterexample also meets the hypotheses.
        for test in (search.test_hypotheses, search.test_statement)[:: 1 if effort == Effort.QUICK else -1]:
            if not search.is_settled:
                test(effort)
        if not search.is_settled and effort == Effort.QUICK < limit:
            search.test_counts()
        if not search.is_settled and effort == Effort.NORMAL:
            search.test_at_random()
            if not search.is_settled:
                search.test_each_pattern()
            search.counterexample = search.counterexample or search.irrational
        if search.is_settled:
            yield from search.conclusion(effort)
            return
        yield search.interim(effort > Effort.QUICK)
