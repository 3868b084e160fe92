"""The evidence: each claim that does not stand beside its counterexample, and a table of those that hold."""

import re
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace

import sympy

from symstab.algebra.sympy_types import Mathematics
from symstab.checking.verdict import Verdict
from symstab.claim import Claim, equilibria_in, leaves
from symstab.model import Model, Statement
from symstab.model.model import natural_order
from symstab.model.statement import LOCAL_KINDS
from symstab.prose import Prose, joined, say
from symstab.reporting.document import (
    Anchor,
    Block,
    Entry,
    Heading,
    Paragraph,
    Reference,
    Styled,
    Table,
    Text,
)
from symstab.reporting.findings import telling
from symstab.reporting.findings.grouping import Group, groups
from symstab.reporting.findings.places import place_of
from symstab.reporting.results import Results
from symstab.reporting.sections import model as model_section
from symstab.reporting.sections import reproduction
from symstab.reporting.sections.equilibria import stability_label
from symstab.reporting.typesetting.compositor import Compositor
from symstab.reporting.typesetting.printer import Verbatim
from symstab.reporting.typesetting.shortening import size
from symstab.reporting.wording import arguments, statement, witness
from symstab.reporting.wording.conditions import assignments, equation, formulas_in
from symstab.reporting.wording.standard_names import renamed, standard_names, with_names

_MARGIN, _TYPE_SIZE = 6.0, 0.93  # of an entry, in ems of the main text
_BRIEF = 130  # characters
_STATED, _QUOTED, _IN_A_ROW = 240, 110, 70  # nodes
_ALL_STATED, _REPEATED = 6000, 25  # nodes of all claims that do not stand, and of a side that is said again
_COLUMNS = (0.34, 0.5, 0.16)
_NAMES_IN_A_ROW = 12
_EXISTING = ("exists", "unique")
_KEY = (
    "Each claim is shown as transcribed, and speaks of all admissible values unless it fixes them. "
    "A printed point or end of a range may be off by one unit of its last digit. A star marks a "
    "coordinate of the equilibrium in question, and among several, its name in brackets does. "
    "{} is the Jacobian at {}, "
    "{} a coefficient of its characteristic polynomial, and {} a Hurwitz determinant. "
    "Script letters abbreviate parts within one entry. A long claim is repeated only with {}."
)
_KEY_SYMBOLS = (r"\mathbf{J}(E)", "E", "A_{k}(E)", r"\Delta_{k}(E)")
_ARGUMENT = {"proved": "Proof", "vacuous": "Proof", "refuted": "Argument"}
_METHODS = {"logic": "directly", "sign certificate": "signs of terms", "z3": "the solver z3"}


def write(results: Results, page: Compositor) -> Iterator[Block]:
    if not results.verdicts:
        return
    yield Heading("The claims", results.label("section", "claims"))
    yield Paragraph(page.text(_KEY, *map(Verbatim, _KEY_SYMBOLS), Styled("code", "--proofs")))
    if setting := page.passage().sentences(_setting(results, page)):
        yield Paragraph(setting)
    for number, group in enumerate(groups(results.verdicts), 1):
        yield from _entries(group, f"finding {number}" * ("findings" in results.sections), results, page)
    holding = [verdict for verdict in results.verdicts if verdict.verdict == "proved"]
    if holding:
        yield _table(holding, results, page)
    for verdict in results.verdicts if results.proofs else ():
        yield from [entry(verdict, results, page)] if verdict.verdict not in ("refuted", "vacuous") else []


def _entries(group: Group, finding: str, results: Results, page: Compositor) -> Iterator[Entry]:
    told = list(group.verdicts) if results.proofs else telling.told_in_full(group)
    for verdict in told:
        found = entry(verdict, results, page)
        alike = [v for v in group.verdicts if v not in told and (not told[1:] or _is_alike(v, verdict))]
        spans = [span for v in alike for span in ("; ", *_named(v, results, is_labelled=True))][1:]
        parts = (*found.parts, *[("Likewise", (*spans, "."))] * bool(spans))
        yield replace(found, where=" · ".join(filter(None, [found.where, finding])), parts=parts)


def _is_alike(first: Verdict, second: Verdict) -> bool:
    return str(telling.refutation(first)) == str(telling.refutation(second))


def _named(verdict: Verdict, results: Results, *, is_labelled: bool) -> Text:
    place = [f"{place_of(verdict.claim).words} "] * bool(verdict.claim.where)
    return (*[Anchor(results.label("claim", verdict.id))] * is_labelled, *place, Styled("code", verdict.id))


def _table(holding: Sequence[Verdict], results: Results, page: Compositor) -> Table:
    """Claims that are too long to repeat share one row for each method."""
    rows, long = [], dict[str, list[Text]]()
    for verdict in holding:
        claim, room = verdict.claim, _COLUMNS[1] * page.room / _TYPE_SIZE
        passage = replace(passage_for(claim, results, page), as_given=True)
        words = statement.stated(claim, results, standard_names(claim, passage.notation))
        stated = passage.cell(words, room, 2.7) if _nodes(words) <= _IN_A_ROW else None
        if (
            not stated
            and claim.given
            and not claim.iff
            and not claim.at
            and size(claim.statement) <= _IN_A_ROW
        ):
            stated = passage.cell(say("Under its hypotheses, {}.", claim.statement), room, 2)
        if (
            not stated
            and claim.at
            and not (claim.given or claim.iff or claim.over)
            and size(claim.statement) <= _IN_A_ROW
        ):
            stated = passage.cell(say("At the values that it gives, {}.", claim.statement), room, 2)
        if claim.id in results.quotations and len(results.quotations[claim.id]) <= _BRIEF:
            stated = (Styled("code", results.quotations[claim.id]),)
        is_result = place_of(claim).result and not place_of(claim).in_proof
        remarks = [_brief(r, passage, room) for r in verdict.finding.remarks if is_result or "own" in str(r)]
        method, name = (
            _METHODS.get(verdict.method, verdict.method),
            _named(verdict, results, is_labelled=not results.proofs),
        )
        if stated or is_result:
            rows.append((name, passage.sentences([stated or "As transcribed.", *remarks[:1]]), (method,)))
        else:
            long.setdefault(method, []).append(name)
    for method, names in long.items():
        for start in range(0, len(names), _NAMES_IN_A_ROW):
            listed = [span for name in names[start : start + _NAMES_IN_A_ROW] for span in ("; ", *name)][1:]
            rows.append(((Styled("emphasis", "Too long to repeat"),), (*listed, "."), (method,)))
    caption = ("The claims that are proved.",)
    head = (("Claim",), ("Statement",), ("Proved by",))
    return Table(caption, results.label("table", "verdicts"), head, tuple(rows), _COLUMNS)


def _brief(remark: Prose, page: Compositor, room: float) -> Text:
    """Return a remark, or its first clause, if that takes at most two lines."""
    first = remark.parts[0]
    opening = say("{}.", first.partition(":")[0]) if isinstance(first, str) and ":" in first else None
    text = page.cell(remark, room, 2) if _nodes(remark) <= _IN_A_ROW else None
    return text or (page.inline(opening) if opening else ())


def _nodes(words: Prose) -> int:
    return sum(size(part) for item in words.parts if not isinstance(item, str) for part in formulas_in(item))


def base_values(results: Results) -> Iterator[Prose]:
    if any(statement.departures(v.claim, results.values) is not None for v in results.verdicts):
        yield say("The base values are {}.", assignments(results.values))


def _setting(results: Results, page: Compositor) -> Iterator[Prose | Text]:
    """Define what the claims speak of and the other sections do not."""
    claims = [verdict.claim for verdict in results.verdicts]
    if "model" not in results.sections:
        yield from base_values(results)
    if "r0" not in results.sections:
        yield reproduction.definition(results, page)
    for other in dict.fromkeys(m.root for claim in claims for m in _models(claim) if m.root != results.model):
        passage = page.entry(other)
        yield passage.text(
            "The model “{}” is{}.", other.name, model_section.equations(other, passage, with_names=False)
        )
    listed = {family.name for family in results.derivation.equilibria} if results.derivation else set()
    unlisted: dict[Model, list[Text]] = {}
    mentioned = dict.fromkeys(item for claim in claims for item in equilibria_in(*claim.conditions))
    for item in sorted(mentioned, key=lambda item: natural_order(item.name)):
        if item.model != results.model or item.name not in listed:
            point = equation(item.name, sympy.Tuple(*(item[x] for x in item.model.states)))
            unlisted.setdefault(item.model, []).append(page.entry(item.model, item.name).inline(point))
    for model, points in unlisted.items():
        commas = tuple(span for point in dict.fromkeys(points) for span in (", ", *point))[1:]
        yield page.text("In {}, the claims name {}.", statement.place(model, results) or "the model", commas)


def _models(claim: Claim) -> list[Model]:
    details = [
        item for condition in claim.conditions for atom in condition.atoms(Statement) for item in atom.details
    ]
    return [*claim.models, *(item for item in details if isinstance(item, Model))]


def elsewhere(claim: Claim, results: Results) -> Prose:
    """Name the claim's model, unless it is the report's own."""
    place = statement.place(claim.model, results) if claim.model else Prose()
    return say("This is in {}.", place) if place else place


def passage_for(claim: Claim, results: Results, page: Compositor, room: float | None = None) -> Compositor:
    named = equilibria_in(*claim.conditions)
    return page.entry(claim.model or results.model, named[0].name if len(named) == 1 else None, room)


def _allowance(results: Results) -> int:
    """Return how long a claim may be to be repeated. The more there are, the shorter."""
    count = sum(verdict.verdict in ("refuted", "vacuous") for verdict in results.verdicts)
    return sys.maxsize if results.proofs else max(_IN_A_ROW, min(_STATED, _ALL_STATED // (count or 1)))


def entry(verdict: Verdict, results: Results, page: Compositor) -> Entry:
    claim, finding = verdict.claim, verdict.finding
    page = passage_for(claim, results, page, (page.room - _MARGIN) / _TYPE_SIZE)
    names, most = standard_names(claim, page.notation), _allowance(results)
    detail = _bounded(with_names(telling.refutation(verdict), names), most)
    own = [step for step in finding.steps if str(step) not in str(finding.detail)]
    if (
        verdict.verdict == "refuted"
        and not results.proofs
        and sum(len(str(step)) for step in own) > 3 * _BRIEF
    ):
        own = []
    own = [] if any(c is sympy.false for c in claim.given) else own
    if (
        own
        and verdict.verdict == "vacuous"
        and any(getattr(part, "kind", "") == "always" for part in finding.detail.parts)
    ):
        own = [say("The condition is taken at particular states, or in a limit."), *own]
    steps = arguments.told(own, results if claim.models == (results.model,) else None)
    further = witness.further(finding.witness, verdict) if finding.witness else ()
    mended = [with_names(words, names) for words in telling.amendments(verdict)]
    mended = [words for words in mended if _nodes(words) <= most]
    has_correction = bool(mended) and bool(finding.correction) and _nodes(finding.correction) <= most
    parts: list[tuple[str, Text]] = [
        ("Claim", _stated(verdict, results, names, most, page)),
        ("Reading", page.sentences([claim.note])),
        (
            "Finding",
            page.cited(
                page.sentences([detail, *map(page.inline, further)]), finding.references * bool(steps)
            ),
        ),
        (_ARGUMENT.get(finding.verdict, "Tried"), page.sentences(steps)),
        ("Correction", page.sentences([*mended[:has_correction], _exact_condition(verdict, results)])),
        ("Remarks", page.sentences(mended[has_correction:])),
    ]
    kept = tuple((heading, text) for heading, text in parts if text)
    return Entry(results.label("claim", claim.id), claim.id, str(claim.where or ""), verdict.verdict, kept)


def _bounded(words: Prose, most: int) -> Prose:
    def is_long(part: Mathematics) -> bool:
        return _nodes(say("{}", part)) > (_REPEATED if isinstance(part, sympy.Expr) else min(most, _QUOTED))

    def stand_in(part: Mathematics) -> str:
        return "the left side" if isinstance(part, sympy.Expr) else "a long hypothesis"

    return Prose(tuple(stand_in(p) if not isinstance(p, str) and is_long(p) else p for p in words.parts))


def _stated(
    verdict: Verdict, results: Results, names: dict[Mathematics, Mathematics], most: int, page: Compositor
) -> Text:
    """Of a claim that is too long, give the conclusion and the hypotheses that the finding names."""
    claim = verdict.claim
    if claim.id in results.quotations:
        return ("In the words of the spec: ", Styled("code", results.quotations[claim.id]), ".")
    if _nodes(words := statement.stated(claim, results, names)) <= most:
        return page.as_stated(words)
    unhinted = {s: Statement(s.kind, s.subject, s.details) for s in claim.statement.atoms(Statement)}
    conclusion = renamed(unhinted.get(claim.statement, claim.statement), names)
    is_short = _nodes(say("{}", conclusion)) <= most
    conditions = [
        say("its {}", noun) for noun, own in (("hypotheses", claim.given), ("conditions", claim.iff)) if own
    ]
    opening = say("The conclusion is that {}.", conclusion) if is_short else Prose()
    rest = say("The source gives {}.", joined(conditions, " and ")) if conditions and is_short else ""
    blamed = [int(k) for k in re.findall(r"hypothesis (\d+)", str(verdict.finding.detail))]
    quoted = [
        say("Hypothesis {} is that {}.", k, renamed(claim.given[k - 1], names))
        for k in blamed
        if k <= len(claim.given)
    ]
    return page.as_stated(
        joined(
            [elsewhere(claim, results), opening, rest, *(each for each in quoted if _nodes(each) <= 2 * most)]
        )
    )


def _exact_condition(verdict: Verdict, results: Results) -> Text:
    """Point to the report's own proposition on an equilibrium whose condition is refuted."""
    claim = verdict.claim
    if (
        claim.at
        or verdict.verdict != "refuted"
        or not results.derivation
        or "equilibria" not in results.sections
    ):
        return ()
    labels = {
        results.label("equilibrium", family.label)
        if stated.kind in _EXISTING
        else stability_label(family, results)
        for stated in leaves(claim.statement)
        if isinstance(stated, Statement) and stated.kind in (*_EXISTING, *LOCAL_KINDS)
        for family in (account.family for account in results.derivation.accounts)
        if (stated.subject.model, stated.subject.name) == (results.model, family.name)
    }
    return (
        ("Compare Proposition\xa0", Reference(min(labels)), ".") if len(labels) == 1 and all(labels) else ()
    )
