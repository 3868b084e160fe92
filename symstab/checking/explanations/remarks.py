"""Say what is right: the exact condition, a hypothesis that mends a claim, and those it does not need."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, permutations

import sympy
from sympy.core.relational import Relational

from symstab.algebra.symbolic import to_formula
from symstab.algebra.sympy_types import Condition, Expr, Mathematics
from symstab.checking.algebraic.vacuity import hypothesis_name
from symstab.checking.explanations.formulas import families_of, starred
from symstab.checking.methods import findings
from symstab.checking.reading import Reading
from symstab.checking.verdict import Finding, Verdict
from symstab.checking.witnesses.description import point_of
from symstab.claim import Claim, existential, leaves, pointwise, statements, symbols_of
from symstab.equilibria.classes import conserved_class
from symstab.errors import OutOfReach
from symstab.kernel.assertion import WHOLE
from symstab.kernel.evidence import Problem
from symstab.kernel.signs.rules import refute
from symstab.model import Statement
from symstab.prose import Prose, joined, say
from symstab.prove import Effort, prove

_READABLE_OPERATIONS = 70
_MAX_CANDIDATES = 16
_MOST_PRESENT = 7  # states of an equilibrium that can be solved for again and again


def can_explain(verdict: Verdict) -> bool:
    claim, kinds = verdict.claim, {statement.kind for statement in statements(*verdict.claim.conditions)}
    if (
        kinds & {*WHOLE, "rescales", "bifurcation"}
        or verdict.claim.some
        or verdict.method
        in (
            "exact evaluation",
            "critical values",
        )
    ):
        return False
    if any(len(each.support) > _MOST_PRESENT for each in existential(*claim.conditions)):
        return False
    if verdict.verdict == "refuted":
        return not any(isinstance(leaf, sympy.Eq) for leaf in leaves(claim.statement))
    return verdict.verdict == "proved" and bool(claim.given)


def explained(claim: Claim, finding: Finding) -> Iterator[Finding]:
    """Yield the finding with ever more to say. Each remark has itself been proved or witnessed."""
    if finding.verdict == "proved":
        yield from (
            replace(finding, remarks=(*finding.remarks, remark)) for remark in _unneeded(claim, finding)
        )
        return
    exact: list[Condition] = []
    with suppress(OutOfReach):
        correction, exact = _exact_condition(claim)
        yield (finding := replace(finding, correction=joined([finding.correction, correction])))
    for remark in (*_direction(claim, finding), *_mending(claim, finding, exact)):
        yield (finding := replace(finding, remarks=(*finding.remarks, remark)))


def _verdict(claim: Claim, effort: Effort) -> str:
    """Return the first settled verdict, without the work that would go into wording it better."""
    settled = (f.verdict for f in findings(claim, effort) if f.verdict in ("proved", "refuted", "vacuous"))
    return next(settled, "undecided")


def _unneeded(claim: Claim, finding: Finding) -> Iterator[Prose]:
    reading = Reading(claim)
    dropped: list[int] = []
    effort = Effort.NORMAL if _was_hard(finding) else Effort.QUICK
    for position in reversed(range(len(claim.given))):
        kept = tuple(c for k, c in enumerate(claim.given) if k != position and k not in dropped)
        shorter = Reading(claim.replace(given=kept))
        # Without the hypothesis, the claim must still speak of the same steady states.
        same = shorter.presumed == reading.presumed and shorter.required == reading.required
        if same and all(_is_impossible(failure.problem, effort) for failure in shorter.failures()):
            dropped.insert(0, position)
            names = [hypothesis_name(reading, k, claim.given[k]) for k in dropped]
            yield say("The claim holds without assuming {}.", joined(names, " or "))


def _is_impossible(problem: Problem, effort: Effort) -> bool:
    proof = prove(problem, effort)
    return proof is not None and refute(*problem.key, proof) is not None


def _was_hard(finding: Finding) -> bool:
    rows = finding.certificate["table"] if finding.certificate else ()
    return any(row[0] in ("ByZ3", "Abstract") for row in rows)


def _exact_condition(claim: Claim) -> tuple[Prose, list[Mathematics]]:
    """Return the derivation's conditions for the statement in words, and those that can be hypotheses."""
    sentences, usable = [], []
    wanted = [
        (s.subject, "exists" if s.kind in ("exists", "unique") else "stable")
        for s in statements(claim.statement)
        if s.kind in ("exists", "unique", "stable", "unstable", "saddle")
    ]
    for equilibrium, kind in list(dict.fromkeys(wanted))[:2]:
        name, families = sympy.Symbol(equilibrium.name), families_of(equilibrium)
        if not families and kind == "exists":
            sentences.append(say("{} exists on no open set of parameter values.", name))
        for family in families if len(families) == 1 else ():
            condition = family.exists if kind == "exists" else family.stable
            # "It exists if some root is feasible" and "it is stable if A_3 > 0" only restate definitions.
            is_idle = kind == "exists" and bool(family.equations)
            if condition is None or is_idle or not _is_light(family, condition):
                continue
            spelled = starred(family.spelled_out(condition), equilibrium)
            sentences.append(_qualified(_in_words(name, kind, spelled), getattr(equilibrium, kind), spelled))
            if kind == "stable" or not pointwise(spelled):
                usable += [*(spelled.args if isinstance(spelled, sympy.And) else ()), spelled]
    return joined(sentences), usable


def _qualified(words: Prose, statement: Statement, condition: Condition) -> Prose:
    """Say what a derived condition assumes, unless it is proved for all values as the claim reads it."""
    if conserved_class(statement.subject.model).totals:
        return say("Within one conserved class, and for generic parameters, {}", words)
    is_checkable = statement.kind == "stable" or not pointwise(condition)
    if is_checkable and _verdict(Claim("exact", statement, iff=[condition]), Effort.QUICK) == "proved":
        return words
    return say("For generic parameters, {}", words)


def _is_light(family: Mathematics, condition: Condition) -> bool:
    """Say whether a condition stays readable with its names spelled out, without spelling them."""
    sizes: dict[Mathematics, int] = {}

    def size(expr: Expr) -> int:
        return sum(sizes.get(node, not node.args) for node in sympy.preorder_traversal(expr))

    for definition in family.definitions:
        sizes[definition.symbol] = size(definition.value)
    return size(condition) <= _READABLE_OPERATIONS


def _in_words(name: Mathematics, kind: str, condition: Condition) -> Prose:
    if condition is sympy.false:
        return say("{} never has all its eigenvalues in the open left half-plane.", name)
    if condition is sympy.true:
        return say("{} {}.", name, "always exists" if kind == "exists" else "is stable wherever it exists")
    return say("{} {} exactly when {}.", name, "exists" if kind == "exists" else "is stable", condition)


def _direction(claim: Claim, finding: Finding) -> Iterator[Prose]:
    """Say whether the printed condition is necessary, sufficient or neither."""
    printed, context = (claim.iff, claim.given) if claim.iff else (claim.given, ())
    if not printed or not statements(claim.statement):
        return
    sufficient = (
        "refuted"
        if not claim.iff
        else _verdict(claim.replace(given=(*context, *printed), iff=()), Effort.NORMAL)
    )
    converse = claim.replace(statement=sympy.And(*printed), given=(*context, claim.statement), iff=())
    necessary = _verdict(converse, Effort.NORMAL)
    words = {"proved": "", "refuted": "not "}
    known = [
        words[v] + word for v, word in ((necessary, "necessary"), (sufficient, "sufficient")) if v in words
    ]
    if known == ["not necessary", "not sufficient"]:
        yield say("The printed condition is neither necessary nor sufficient.")
    elif len(known) == 2 or (known and claim.iff):
        yield say("The printed condition is {}.", " but ".join(sorted(known, key=len)))


def _mending(claim: Claim, finding: Finding, exact: list[Condition]) -> Iterator[Prose]:
    if finding.witness is None:
        return
    point = point_of(finding.witness)
    candidates = (
        c
        for c in dict.fromkeys([*_simple_conditions(claim), *exact, *_comparisons(claim)])
        if c not in (sympy.true, sympy.false)
    )
    excluding = (c for c in candidates if pointwise(c) or point.holds(to_formula(c)) is False)
    for candidate in islice(excluding, _MAX_CANDIDATES):
        if _verdict(claim.replace(given=(*claim.given, candidate)), Effort.QUICK) == "proved":
            yield say("With the further hypothesis {}, the claim is proved.", candidate)
            return


def _simple_conditions(claim: Claim) -> Iterator[Mathematics]:
    """Yield the hypotheses that papers forget: an equality is excluded, or a bracket is positive."""
    reading = Reading(claim)
    symbols = {
        name: s for model in claim.models for name, s in model.root.symbols.items() if name in reading.free
    }
    relations = [leaf for c in claim.conditions for leaf in leaves(c) if isinstance(leaf, Relational)]
    for relation in (r for c in claim.given for r in leaves(c) if isinstance(r, sympy.Le | sympy.Ge)):
        yield sympy.Ne(*relation.args)
    brackets = (
        node for r in relations for node in sympy.preorder_traversal(r) if getattr(node, "is_Add", False)
    )
    for bracket in brackets:
        is_short = sympy.count_ops(bracket) < 8 and set(symbols_of(bracket)) <= set(symbols.values())
        if is_short and any(arg.could_extract_minus_sign() for arg in bracket.args):
            yield bracket > 0


def _comparisons(claim: Claim) -> Iterator[Mathematics]:
    """Yield that an efficiency is at most 1, or one rate at most another."""
    free = Reading(claim).free
    symbols = [s for model in claim.models[:1] for name, s in model.root.symbols.items() if name in free]
    yield from (symbol <= 1 for symbol in symbols)
    yield from (first <= second for first, second in permutations(symbols, 2))
