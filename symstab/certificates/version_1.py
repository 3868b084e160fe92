"""Certificates of version 1. They hold formulas, but neither the model nor the claim."""

from __future__ import annotations

from typing import Any

from symstab.algebra import signs
from symstab.algebra.formula import Formula, Sign, all_of, any_of, positive, variables_of
from symstab.algebra.number_field import Exact
from symstab.algebra.point import Point
from symstab.algebra.term import Term, variable
from symstab.certificates.old_proofs import Step, proof_of
from symstab.certificates.values import algebraic_number, checked_term, fraction
from symstab.files import Json
from symstab.kernel.hypotheses import require
from symstab.kernel.signs.replay import Appeal
from symstab.kernel.signs.rules import Proof, refute

_MASKS = {text: mask for mask, text in signs.RELATION.items()} | {"any": signs.ANY}
_AT_A_POINT = ("witness", "exact evaluation", "critical values", "interval arithmetic")


def replayed(certificate: Json) -> tuple[list[Appeal], str]:
    """Check the proofs and the point of a file. Return z3's cases, and what was done."""
    proofs, witness, verdict = certificate["proofs"], certificate["witness"], certificate["verdict"]
    is_witnessed = witness and verdict == "refuted" and certificate["method"] in _AT_A_POINT
    require(
        is_witnessed if witness else proofs and verdict in ("proved", "vacuous"),
        "any evidence for the verdict",
    )
    file, appeals = _File(certificate["terms"]), []
    for proof in proofs:
        formula = file.formula(proof["impossible"])
        require(variables_of(formula) <= set(proof["variables"]), "that every variable is listed")
        appeals += refute(formula, proof["real"], file.proof(proof))
    if witness:
        point = {name: _number(value) for name, value in witness["point"].items()}
        signed = [positive(variable(name)) for name in point if name not in witness["real"]]
        holds = Point(point).holds(all_of([*signed, _File(witness["terms"]).formula(witness["holds"])]))
        require(holds, "that the conditions hold at the point")
    return (
        appeals,
        "the point was evaluated" if witness else f"{len(proofs)} proof{'s' * (len(proofs) > 1)} replayed",
    )


def _number(written: object) -> Exact:
    return fraction(written) if isinstance(written, str) else algebraic_number(written)


def _product(factors: list[list[object]]) -> tuple[tuple[object, ...], ...]:
    return tuple(map(tuple, factors))


class _File:
    def __init__(self, rows: list[list[Any]]) -> None:
        self.terms: list[Term] = []
        for op, *args in rows:
            value = args.pop() if op in ("number", "variable", "pow") else None
            value = fraction(value) if op == "number" else value
            self.terms.append(checked_term(op, [self.terms[k] for k in args], value))

    def formula(self, written: list[Any]) -> Formula:
        word, *parts = written
        if word in _MASKS:
            return Sign(self.terms[parts[0]], _MASKS[word])
        return {"and": all_of, "or": any_of}[word](map(self.formula, parts))

    def proof(self, written: Json) -> Proof:
        return proof_of(tuple(written["variables"]), self.steps(written["steps"]))

    def steps(self, written: list[Json]) -> Step:
        """A run of steps with one case each is a flat list, and only the last one branches."""
        step = Step(
            written[-1]["rule"], self.data(written[-1]), tuple(map(self.steps, written[-1].get("cases", ())))
        )
        for earlier in reversed(written[:-1]):
            step = Step(earlier["rule"], self.data(earlier), (step,))
        return step

    def data(self, step: Json) -> tuple[object, ...]:
        match step["rule"]:
            case "expand" | "cases":
                return (self.formula(step["of"]),)
            case "shift" | "squeeze":
                return step["polynomial"], step["variable"]
            case "split":
                return step["polynomial"], _MASKS[step["first"]]
            case "sum":
                return tuple(map(_product, step["products"]))
            case "z3":
                return tuple((_product(factors), _MASKS[sign]) for factors, sign in step["facts"])
            case "abstract":
                parts = [
                    (
                        self.terms[p["term"]],
                        p["name"],
                        _MASKS[p.get("sign", "any")],
                        p["lemma"] and self.proof(p["lemma"]),
                    )
                    for p in step["parts"]
                ]
                return tuple(parts), self.proof(step["proof"])
        return ()
