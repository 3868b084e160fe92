"""The wording of verdicts on whole solutions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from symstab.algebra.formula import any_of
from symstab.algebra.point import Point
from symstab.algebra.term import variable
from symstab.checking.verdict import Finding, Witness
from symstab.checking.whole_solutions.at_point import PointOracle, Ruling
from symstab.checking.whole_solutions.statement import SolutionStatement
from symstab.checking.witnesses.description import exact_text, rough, witness_of
from symstab.checking.witnesses.refutation import what_fails
from symstab.claim import statements
from symstab.dynamics.argument import Argument
from symstab.dynamics.boundedness.comparison import bounds
from symstab.equilibria.naming import name_on
from symstab.errors import OutOfReach
from symstab.kernel.evidence import Evidence
from symstab.kernel.hypotheses import Rejected
from symstab.numeric.spectrum import eigenvalues_at
from symstab.prose import Prose, joined, say

_THEOREMS = {
    "Nagumo": "Nagumo's theorem",
    "comparison": "differential inequalities",
    "Lyapunov-LaSalle": "a Lyapunov function with LaSalle's principle",
    "Bendixson-Dulac": "the Bendixson-Dulac criterion",
    "Poincaré-Bendixson": "the Poincaré-Bendixson theorem",
    "average Lyapunov function": "Hutson's theorem on persistence",
    "sign certificate": "the signs of sums and products",
    "no interior steady state": "the absence of an interior steady state",
}
# What is so if a statement is true, and if it is false.
_OUTCOMES = {
    "invariant": ("the state space is invariant", "the state space is not invariant"),
    "traps": ("no solution leaves the region", "a solution leaves the region"),
    "bounded": ("solutions are bounded", "solutions do not all stay in a bounded part of the state space"),
    "persistent": ("the system persists", "the system does not persist"),
    "no_cycles": ("there is no cycle", "there is a cycle"),
    "oscillates": ("there is a cycle", "there is no cycle"),
    "globally_stable": ("{} is globally stable", "{} is not globally stable"),
    "ultimately": ("the bound holds in the limit", "the bound fails in the limit"),
    "attracts": ("{} attracts the region", "{} does not attract the whole region"),
}


def _method(argument: Argument) -> str:
    """Name the last of the methods that says more than invariance and comparison do."""
    telling = [method for method in argument.methods if method not in ("Nagumo", "comparison")]
    return [*("logic", *argument.methods[-1:]), *telling][-1]


def proved(argument: Argument, remarks: tuple[Prose, ...], evidence: Evidence) -> Finding:
    *names, last = [_THEOREMS.get(method, method) for method in argument.methods] or ["the hypotheses"]
    detail = say("It follows from {}{}.", f"{', '.join(names)} and " if names else "", last)
    if len(argument.steps) == 1:
        detail = argument.steps[0]
    if remarks:
        detail = joined([detail, "The statement holds, though not by the claim's own function."])
    return Finding(
        "proved",
        _method(argument),
        detail,
        steps=argument.steps,
        remarks=remarks,
        references=argument.references,
        evidence=evidence,
    )


def refuted(oracle: PointOracle) -> Iterator[Finding]:
    """Yield the finding, and if solutions leave the state space, again with what holds of the others."""
    reading, instance = oracle.reading, oracle.instance
    claim, evidence = reading.claim, reading.evidence("witness", instance)
    rulings = {statement: ruling for statement, ruling in oracle.rulings.items() if ruling}
    argument = sum((ruling.argument for ruling in rulings.values()), Argument())
    blamed = [(s, r) for s, r in rulings.items() if s in statements(claim.statement, *claim.iff)]
    witness = witness_of(reading, instance)
    if not blamed:
        yield Finding(
            "refuted",
            "witness",
            what_fails(reading, instance),
            witness,
            steps=argument.steps,
            evidence=evidence,
        )
        return
    statement, ruling = blamed[-1]
    stated = SolutionStatement(reading, statement)
    phrase = _OUTCOMES[statement.kind][not ruling.truth]
    outcome = say(phrase, *[variable(statement.subject.name)] * phrase.count("{}"))
    detail = say("{} {}. {}", _opening(oracle), outcome, _why(ruling))
    steps = () if len(argument.steps) == 1 else argument.steps
    finding = Finding(
        "refuted",
        _method(ruling.argument),
        detail,
        _extended(witness, stated, ruling, instance.point),
        steps=steps,
        references=argument.references,
        evidence=evidence,
    )
    yield finding
    if (
        ruling.obstruction
        and ruling.obstruction.method == "leaving solution"
        and statement.kind not in ("invariant", "traps")
    ):
        with suppress(Rejected):
            found = bounds(stated.phase(any_of(reading.cases)))
            text = say("The solutions that stay in the state space are bounded.")
            yield replace(finding, correction=text, remarks=found.argument.steps)


def _opening(oracle: PointOracle) -> Prose:
    instance, claim = oracle.instance, oracle.reading.claim
    there = "at the witness" if oracle.reading.reader.assertion.free else "at these values"
    if claim.iff:
        if instance.has_truth(instance.assertion.statement, True, oracle):
            return say("Not necessary: {} a condition fails, and", there)
        return say("Not sufficient: {} the conditions hold, and", there)
    return say("{}{}", there.capitalize(), " the hypotheses hold, but" if claim.given else ",")


def _why(ruling: Ruling) -> Prose:
    place = [say("{} = {}", variable(x), rough(value, 6)) for x, value in ruling.place.items()]
    return joined(
        [ruling.argument.steps[-1], say("That state has {}.", joined(place, ", ")) if place else ""]
    )


def _extended(witness: Witness, stated: SolutionStatement, ruling: Ruling, point: Point) -> Witness:
    """Add the obstruction's own point: a state, or another equilibrium."""
    if not ((found := ruling.obstruction) and ruling.place):
        return witness
    place = {x: exact_text(value) for x, value in ruling.place.items()}
    if found.face is None:
        return witness if witness.state else replace(witness, state=place)
    name = name_on(stated.model, found.face.unknowns)
    name += "'" * (name in witness.equilibria)
    values = Point({**point.values, **ruling.place})
    eigenvalues = dict(witness.eigenvalues)
    with suppress(OutOfReach):
        eigenvalues[name] = eigenvalues_at(found.face, values)
    return replace(witness, equilibria={**witness.equilibria, name: place}, eigenvalues=eigenvalues)


def unproved(missing: Prose, oracles: Sequence[PointOracle]) -> Finding:
    """Say which hypothesis stayed open, and what simulation suggests at the oracles' points."""
    gap = say("Not shown: {}.", missing)
    agreeing = []
    for oracle in oracles:
        outcome = oracle.instance.fails(oracle.suggestion)
        if outcome and oracle.simulations.notes:
            at = (
                witness_of(oracle.reading, oracle.instance).at.removeprefix("--at ")
                if oracle.reading.free
                else ""
            )
            text = say(
                "Simulation, which proves nothing, speaks against it{}: {}.",
                f" at {at}" if at else "",
                oracle.simulations.notes[-1],
            )
            return Finding("undecided", "simulation", joined([text, gap]))
        if outcome is False and oracle.instance.hypotheses_hold(oracle.suggestion):
            agreeing.append(oracle)
        elif outcome is None:
            return Finding("undecided", "none", joined([gap, "Simulation was not conclusive."]))
    if not agreeing:
        return Finding("undecided", "none", gap)
    runs = sum(oracle.simulations.runs for oracle in agreeing)
    places = "one set" if len(agreeing) == 1 else f"{len(agreeing)} sets"
    how = f"{runs} simulated solutions agree with it" if runs else "It holds"
    return Finding(
        "supported",
        "simulation" if runs else "sampling",
        say("{}, at {} of parameter values. {}", how, places, gap),
    )
