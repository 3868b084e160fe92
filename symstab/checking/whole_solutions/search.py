"""Search for parameter values at which a claim on whole solutions fails."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice, product
from typing import Any

from flint import fmpq

from symstab.algebra import signs
from symstab.algebra.formula import Sign, all_of, conjuncts, zero
from symstab.algebra.point import Point
from symstab.algebra.term import variable
from symstab.checking.reading import Reading, signed
from symstab.checking.scan import Sighting, of_each_pattern, scan
from symstab.checking.whole_solutions.at_point import PointOracle
from symstab.checking.whole_solutions.statement import SolutionStatement
from symstab.claim import statements
from symstab.dynamics.explorer import some_points
from symstab.dynamics.obstructions import Obstruction, beyond_bound, repellers
from symstab.kernel.assertion import LIMITING, WHOLE
from symstab.kernel.certification import applies_at
from symstab.kernel.translation import Failure
from symstab.prove import Effort, Problem, climb, decide, prove
from symstab.prove.sampling.rounding import rounded
from symstab.system.enumeration import faces
from symstab.system.face import face_of

_SAMPLES = 3
_MAX_EDGES = 4
_MAX_STATES = 3  # of a model for which the longer searches pay
_DRAWS = 30
_WEAK = (signs.NONNEGATIVE, signs.NONPOSITIVE)
_SIMULATED = (0.02, 0.5, 0.98)  # places within a range
_SCANNED = (0.5, 0.001, 0.999, 0.015, 0.985, 0.1, 0.9, 0.3, 0.7)
_MAX_MISSES = 2  # points at which another statement in the claim may be judged in vain
_PATTERNS = 10  # sightings of a scan at which obstructions are sought
_CANDIDATES = 40  # sightings at which the hypotheses are tested
# Re λ/|λ| at a spiral: past a Hopf point, where a cycle is mild enough to validate, and before it, where
# an unstable one is still small.
_SPINS = (0.1, 0.02, -0.02, 0.4)


@dataclass(frozen=True)
class _Lead:
    """An obstruction that would make the claim fail in this way."""

    failure: Failure
    stated: SolutionStatement
    obstruction: Obstruction


class WitnessSearch:
    """Each method returns the oracle of a counterexample, or None. `oracles` are those of the samples."""

    def __init__(self, reading: Reading, failures: list[Failure]) -> None:
        self.reading, self.failures, claim = reading, failures, reading.claim
        self.oracles: list[PointOracle] = []
        self._found: PointOracle | None = None
        self._misses = 0
        needs = [reading.needs(failure) for failure in failures]
        self._useful = frozenset().union(*needs, *(signed(c, True) for c in reading.assertion.given))
        own = [s for s in statements(claim.statement, *claim.iff) if s.kind in WHOLE]
        self._statements = [SolutionStatement(reading, statement) for statement in dict.fromkeys(own)]
        self._open = [
            _Lead(failure, stated, obstruction)
            for failure, need in zip(failures, needs, strict=True)
            for stated in self._statements
            if (stated.predicate, False) in need
            for obstruction in stated.obstructions
        ]

    def _along_range(self, places: tuple[float, ...]) -> list[dict[str, fmpq]]:
        """Return values of the one parameter that is free, if it has a finite range."""
        over = self.reading.claim.over
        low, high = over.certain() if over else (None, None)
        if not over or low is None or high is None or self.reading.free != [over.parameter]:
            return []
        return [{over.parameter: rounded(float(low + (high - low) * place), 5)} for place in places]

    def quickly(self) -> PointOracle | None:
        scanned = self._along_range(_SCANNED)
        if self._open and (oracle := self._obstructed_at(scanned)):
            return oracle
        for lead in list(self._open):
            if prove(self._problem(lead), Effort.QUICK):
                self._open.remove(lead)
            elif self._follow(lead, climb, Effort.QUICK if scanned else Effort.NORMAL):
                return self._found
        return None

    def _obstructed_at(self, places: Iterable[dict[str, fmpq]]) -> PointOracle | None:
        for values in places:
            for variant in self.reading.instance(values).variants():
                oracle = PointOracle(self.reading, variant, useful=frozenset())
                if variant.fails(oracle):
                    return oracle
        return None

    def _obstructed_in_scan(self) -> PointOracle | None:
        """Look at each pattern of steady states, where the leads' own equations cannot be followed."""
        for field in dict.fromkeys(lead.stated.field for lead in self._open):
            if not field.rational or self.reading.claim.over:
                sightings = of_each_pattern(scan(self.reading, faces(field), self.reading.cases[0]))
                if oracle := self._obstructed_at(islice(self._admissible(sightings), _PATTERNS)):
                    return oracle
        return None

    def _admissible(self, sightings: Iterable[Sighting]) -> Iterator[dict[str, fmpq]]:
        for sighting in islice(sightings, _CANDIDATES):
            variants = self.reading.instance(sighting.values).variants()
            if any(variant.hypotheses_hold() is not False for variant in variants):
                yield sighting.values

    def _spirals(self) -> Iterator[dict[str, fmpq]]:
        """Yield values on either side of a Hopf point, if a scan shows one and a cycle would refute."""
        for field in dict.fromkeys(stated.field for stated in self._statements if self._fears_cycle(stated)):
            interior = face_of(field, set(field.states) - field.real)
            spirals = [
                (state.spin, sighting)
                for sighting in scan(self.reading, [interior], self.reading.cases[0])
                for state in sighting.states
                if state.spin is not None
            ]
            for aim in _SPINS:
                near = (sighting for spin, sighting in spirals if 0.4 < spin / aim < 2.5)
                if aim > 0 or len(field.states) == 2:
                    yield from islice(self._admissible(near), 1)

    def _fears_cycle(self, stated: SolutionStatement) -> bool:
        harmful = stated.predicate, stated.kind == "oscillates"
        return stated.kind in LIMITING and any(
            harmful in self.reading.needs(failure) for failure in self.failures
        )

    def _problem(self, lead: _Lead) -> Problem:
        return lead.stated.problem(lead.failure.problem.failure, lead.obstruction)

    def _follow(self, lead: _Lead, search: Callable[..., object], effort: Effort) -> bool:
        if self._misses < _MAX_MISSES:
            search(self._problem(lead), effort, partial(self._confirms, lead))
        return self._found is not None

    def _confirms(self, lead: _Lead, point: Point) -> bool:
        """Confirm on the claim as it was written, or give up if its other statements keep failing."""
        names = [term.value for term in lead.obstruction.place.values() if term.variables]
        instance = self.reading.instance({**dict.fromkeys(names, fmpq(1)), **point.values})
        oracle = PointOracle(self.reading, instance, count=2, useful=self._useful)
        if ruling := oracle.obstructed(lead.stated.statement, lead.obstruction, instance.point):
            oracle.rulings[lead.stated.statement] = ruling
            self._found = oracle if instance.fails(oracle) else None
            self._misses += len(oracle.rulings) > 1
        return self._found is not None or self._misses >= _MAX_MISSES

    def thoroughly(self) -> PointOracle | None:
        """A range has been scanned already, so only there the longer search is left out."""
        for lead in [] if self._along_range(_SIMULATED) else list(self._open):
            if len(lead.stated.field.states) <= _MAX_STATES and self._follow(lead, decide, Effort.NORMAL):
                return self._found
        if self._misses >= _MAX_MISSES:
            return None  # the claim's other statements could not be judged at a point
        if oracle := self._obstructed_in_scan():
            return oracle
        samples = iter(self._along_range(_SIMULATED) or self._samples())
        for values in chain(islice(samples, 1), self._spirals(), samples):
            for variant in self.reading.instance(values).variants():
                self.oracles.append(
                    oracle := PointOracle(self.reading, variant, count=3, useful=self._useful)
                )
                if variant.fails(oracle):
                    return oracle
        return None

    def _samples(self) -> Iterator[dict[str, Any]]:
        """Yield points at which the claim could fail: first where a cycle or a broken bound is likely."""
        likely = [
            stated.problem(failure.problem.failure, found)
            for failure in self.failures
            for stated in self._statements
            if (stated.predicate, stated.kind == "oscillates") in self.reading.needs(failure)
            and stated.kind in ("no_cycles", "oscillates")
            for found in repellers(stated.field, stated.field.states)
        ]
        likely += [
            stated.problem(failure.problem.failure, found)
            for failure in self.failures
            for stated in self._statements
            if stated.kind == "ultimately" and (stated.predicate, False) in self.reading.needs(failure)
            for found in beyond_bound(stated.subject)
        ]
        for problem in (*likely, *(failure.problem for failure in self.failures)):
            yield from (point.values for point in some_points(problem, _SAMPLES))
        for problem in islice(chain(self._zeros(), self._edges()), _MAX_EDGES):
            yield from (point.values for point in some_points(problem, 1))
        if all(len(stated.field.states) <= _MAX_STATES for stated in self._statements):
            for zeroed in [*sorted(self.reading.real.intersection(self.reading.free))[:_MAX_EDGES], None]:
                yield from islice(self._scattered(zeroed), _SAMPLES)

    def _scattered(self, zeroed: str | None) -> Iterator[dict[str, fmpq]]:
        """Yield admissible values over several decades, since those of the search lie near 1."""
        draw, reading = random.Random(0), self.reading
        for _ in range(_DRAWS):
            exponents = {name: draw.gauss(0, 0.7) for name in reading.parameters}
            sides = {name: draw.choice((-1, 1)) if name in reading.real else 1 for name in exponents}
            for mirror in (1, -1):
                values = {name: rounded(sides[name] * 10 ** (mirror * k), 1) for name, k in exponents.items()}
                values |= {zeroed: fmpq(0)} if zeroed else {}
                if applies_at(reading.instance(values)):
                    yield values

    def _zeros(self) -> Iterator[Problem]:
        """Yield each way of failing with a parameter at zero, if it may be."""
        for failure, name in product(
            self.failures, sorted(self.reading.real.intersection(self.reading.free))
        ):
            yield self.reading.problem(all_of([failure.problem.failure, zero(variable(name))]))

    def _edges(self) -> Iterator[Problem]:
        """Yield each way of failing with one weak inequality made an equation, which no sample would meet."""
        states = {x for stated in self._statements for x in stated.field.states}
        for failure in self.failures:
            formula = failure.problem.failure
            for part in conjuncts(formula):
                if isinstance(part, Sign) and part.allowed in _WEAK and not part.term.variables & states:
                    yield self.reading.problem(all_of([formula, zero(part.term)]))
