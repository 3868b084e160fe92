"""Test a claim's hypotheses: find a point at which they hold, or a smallest set of them that conflict."""

from collections.abc import Iterator
from dataclasses import replace

import sympy
from sympy.core.relational import Relational

from symstab.algebra.formula import TRUE, Formula, all_of, atoms, conjuncts, variables_of
from symstab.algebra.sympy_types import Condition
from symstab.checking.reading import Reading
from symstab.checking.verdict import Finding
from symstab.checking.witnesses.description import is_quotable, name_of_kind
from symstab.claim import leaves
from symstab.kernel.signs.rules import refute
from symstab.prose import Prose, joined, say
from symstab.prove import Effort, Proof, climb, prove
from symstab.prove.trees import conditions_used

_DEFINED = say("the claim's expressions are defined")


def hypothesis_name(reading: Reading, position: int, condition: Condition) -> Prose:
    """Quote a hypothesis if it is short, and else give its number."""
    relations = [reading.relation(leaf) for leaf in leaves(condition) if isinstance(leaf, Relational)]
    if is_quotable(atom.term for relation in relations for atom in atoms(relation.formula)):
        return say("{}", condition)
    return say("hypothesis {}", position + 1)


def vacuous(reading: Reading, proof: Proof, effort: Effort) -> Iterator[Finding]:
    """Yield the finding, each time with fewer hypotheses to blame."""
    blamed, evidence = dict(enumerate(_hypotheses(reading))), reading.evidence("vacuity")

    def finding() -> Finding:
        names = [name for name, _ in blamed.values()]
        if len(names) > 1:
            detail = say("These can never hold together: {}.", joined(names, "; "))
        else:
            detail = say("This can never hold: {}.", names[0]) if names else say("The hypotheses are false.")
        return Finding("vacuous", proof.method, detail, evidence=evidence)

    def suspects() -> Iterator[list[int]]:
        """Yield what to leave out next. What the author wrote is blamed before what goes without saying."""
        yield [key for key, (name, _) in blamed.items() if name is _DEFINED]
        used = conditions_used(proof.tree)
        yield [key for key, (_, formula) in blamed.items() if not used & set(conjuncts(formula))]
        yield from [[key] for key in reversed(blamed)]

    yield finding()
    for level in dict.fromkeys([Effort.QUICK, min(effort, Effort.NORMAL)]):
        for dropped in suspects():
            rest = {key: item for key, item in blamed.items() if key not in dropped}
            formula = all_of(formula for _, formula in rest.values())
            problem = reading.problem(formula)
            if len(rest) < len(blamed) and not climb(problem, level) and (shorter := prove(problem, level)):
                refute(*problem.key, shorter)
                blamed, proof = rest, shorter
                yield finding()
    yield replace(finding(), steps=(proof.reason,))


def _hypotheses(reading: Reading) -> Iterator[tuple[Prose, Formula]]:
    claim = reading.claim
    for kind in reading.presumed:
        yield say("{} exists", name_of_kind(kind)), reading.possible(kind)
    if reading.assumed != TRUE:
        assumed = dict.fromkeys(condition for model in claim.models for condition in model.assume)
        yield say("the model's assumption {}", sympy.And(*assumed)), reading.assumed
    if reading.within != TRUE:
        yield (
            say(
                "{} is in its range", joined(map(sympy.Symbol, sorted(variables_of(reading.within))), " or ")
            ),
            reading.within,
        )
    if (meaningful := reading.meaningful(reading.assertion.clauses, reading.presumed)) != TRUE:
        yield _DEFINED, meaningful
    for position, condition in enumerate(claim.given):
        yield hypothesis_name(reading, position, condition), reading.necessary(reading.clause(condition))
