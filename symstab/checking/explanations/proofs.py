"""The proofs of a claim in words, with the coordinates of its equilibria by name."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from symstab.algebra.formula import FALSE, conjuncts
from symstab.algebra.polynomial import degree
from symstab.algebra.term import NIL, Term
from symstab.checking.reading import Reading
from symstab.claim import statements
from symstab.errors import OutOfReach
from symstab.kernel.assertion import LOCAL
from symstab.kernel.steady.branches import branches_of
from symstab.kernel.translation import Failure
from symstab.prose import Prose, joined, say
from symstab.prove import Proof
from symstab.prove.calculation import shortened
from symstab.prove.reasons import reason

_BY_ROOTS = "Elimination gives a polynomial whose roots are the steady states. Their number follows {}."
_BY_HURWITZ = "The Routh-Hurwitz conditions for the diagonal blocks of the Jacobian decide."


def steps_of(reading: Reading, failures: Sequence[Failure], proofs: Sequence[Proof]) -> Iterator[Prose]:
    """Yield one step for each direction of the claim. Cases that close alike are told once."""
    directions = {False: "Sufficiency.", True: "Necessity."} if reading.claim.iff else {False: ""}
    for stated, word in directions.items():
        pairs = [pair for pair in zip(failures, proofs, strict=True) if bool(pair[0].stated) == stated]
        if told := list(dict.fromkeys(filter(None, (_told(reading, *pair) for pair in pairs)))):
            yield joined([word, *told])


def _told(reading: Reading, failure: Failure, proof: Proof) -> Prose:
    """A case in which a denominator vanishes at the steady state is left to the certificate."""
    assumed = set(conjuncts(failure.problem.hypotheses))
    odd = (reading.at(kind, reading.face(kind).exceptional) for kind in reading.kinds)
    if any(formula != FALSE and assumed.issuperset(conjuncts(formula)) for formula in odd):
        return Prose()
    if any(re.search(r", [0-9]+\]$", name) for name in proof.variables):
        by = "by z3" if proof.by_z3 else "by the signs of its coefficients and of the other coordinates"
        return say(_BY_ROOTS, by)
    own = statements(reading.claim.statement) if not failure.stated else []
    names = _coordinates(reading) if any(s.kind in ("exists", "unique") for s in own) else {}
    found = shortened(proof.problem, proof, names)
    words = reason(found, is_identity=proof.method == "identity")
    is_local = found.calculations and found.is_whole and own and all(s.kind in LOCAL for s in own)
    return joined([_BY_HURWITZ if is_local else "", words])


def _coordinates(reading: Reading) -> dict[Term, Term]:
    """Return the formula of each coordinate, by its symbol, where a face has just one explicit point."""
    found: dict[Term, Term] = {}
    for kind in (kind for kind in reading.kinds if reading.face(kind).unknowns):
        with suppress(OutOfReach, ZeroDivisionError):
            face, own = reading.face(kind), reading.coordinates(kind)
            branches = branches_of(face)
            linear = [b for b in branches.each if all(degree(poly, i) == 1 for i, poly in b.chain)]
            generic = [b for b in linear if not b.constraints and not b.free]
            known = dict(face.origin)
            for link in generic[0].chain if len(generic) == 1 else ():
                rest, lead = branches.parts(link, known)
                known[branches.name(link[0])] = -rest / lead
            found |= {own[x]: value for x, value in known.items() if x in own and own[x] is not NIL}
    return {name: value for name, value in found.items() if value.rational and value.variables}
