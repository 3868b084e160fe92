"""A certificate is accepted as written, and never for a claim that is false."""

import json
import random
import subprocess
import sys
from dataclasses import replace
from functools import cache

import pytest
import sympy
from click.testing import CliRunner

from symstab import Claim, Model, SpecError, verify
from symstab.certificates.decoding import contents
from symstab.certificates.encoding import certificate_of, digest
from symstab.certificates.verification import check_certificate
from symstab.checking import methods
from symstab.checking.verdict import Finding
from symstab.cli import main
from symstab.errors import OutOfReach
from symstab.kernel.certification import Checked, certify
from symstab.kernel.elaboration import Elaboration
from symstab.kernel.evidence import Evidence
from symstab.kernel.hypotheses import Rejected
from symstab.kernel.signs.rules import Closed
from symstab.prove.trees import following

x, y, r, K, a, b, d = sympy.symbols("x y r K a b d")


def predation(growth=r):
    return Model("RM", {x: growth * x * (1 - x / K) - a * x * y / (b + x), y: a * x * y / (b + x) - d * y})


MODEL, REVERSED = predation(), predation(-r)
E, AXIAL = MODEL.equilibrium("E", x, y), MODEL.equilibrium("A", x)
H = Model("harvest", {x: r * x * (1 - x) - d}).equilibrium("H", x)
LARGE = (a + b + d + r + K + x + y) ** 9 - a
# Each true claim stands beside a false one that differs in its model, a hypothesis or its statement.
PAIRS = {
    "identity": [{"statement": sympy.Eq(E[x], b * d / (a - s * d))} for s in (1, -1)],
    "signs": [{"statement": E.stable, "given": [K < b + k * E[x]]} for k in (2, 3)],
    "sum": [
        {"statement": a * x**2 - b * x + d > 0, "given": [b**2 < k * a * d], "model": MODEL} for k in (4, 5)
    ],
    "named": [{"statement": LARGE**2 + b**2 >= k * b * LARGE, "model": MODEL} for k in (2, 3)],
    "z3": [{"statement": a / b + b / d + d / a >= k, "model": MODEL} for k in (3, 4)],
    "at values": [{"statement": H.exists, "at": {r: 1, d: value}} for value in (0.125, 0.375)],
    "range": [{"statement": H.exists, "at": {r: 1}, "over": (d, 0, end)} for end in (0.25, 0.5)],
    "absence": [{"statement": ~E.exists, "given": [condition]} for condition in (a < d, a > d)],
    "bounded": [{"statement": model.bounded} for model in (MODEL, REVERSED)],
    "global": [{"statement": AXIAL.globally_stable, "given": [a < k * d]} for k in (1, 2)],
}
TRUE, FALSE = ({name: Claim(name, **pair[k]) for name, pair in PAIRS.items()} for k in (0, 1))


@cache
def _written(claim):
    *_, finding = methods.findings(claim)
    return json.dumps(finding.certificate)


def certificate(claim):
    return json.loads(_written(claim))


def resealed(document):
    return document | {"digest": digest(document)}


@pytest.mark.parametrize("name", PAIRS)
def test_a_certificate_is_accepted_as_written(name):
    status, detail = check_certificate(certificate(TRUE[name]), TRUE)
    assert status == ("rests on z3" if name == "z3" else "verified") and "is proved" in detail
    assert check_certificate(certificate(FALSE[name]), FALSE) == (
        "verified",
        f"{name} is refuted, as the spec states it",
    )


@pytest.mark.parametrize("name", PAIRS)
def test_a_true_certificate_is_rejected_beside_another_claim(name):
    with pytest.raises(Rejected, match="about the spec's model and its claim"):
        check_certificate(certificate(TRUE[name]), FALSE)


@pytest.mark.parametrize("name", PAIRS)
@pytest.mark.parametrize(("own", "other"), [(TRUE, FALSE), (FALSE, TRUE)], ids=["proof", "witness"])
def test_evidence_moved_to_the_other_claim_is_rejected(name, own, other):
    document = certificate(own[name])
    moved = Checked(document["verdict"], contents(document)[1], (), ())
    with pytest.raises(Rejected):
        check_certificate(certificate_of(name, document["method"], Elaboration(other[name]).assertion, moved))


def _mutated(rule, draw):
    """Change one step: stop there, skip it, or lose a case or a datum."""
    further = [name for name in ("then", "inside", "outside") if hasattr(rule, name)]
    if further and draw.random() < 0.7:
        name = draw.choice(further)
        return replace(rule, **{name: _mutated(getattr(rule, name), draw)})
    shorter = [
        replace(rule, **{name: value[:-1]}) for name, value in vars(rule).items() if type(value) is tuple
    ]
    return draw.choice([Closed(), *shorter, *following(rule)])


@pytest.mark.parametrize("name", ["identity", "signs", "sum", "absence", "bounded", "global"])
def test_no_mutated_proof_passes_for_the_false_twin(name):
    """Its lemmas are offered for the very questions that the kernel asks of the false claim."""
    draw, assertion = random.Random(name), Elaboration(FALSE[name]).assertion
    evidence = contents(certificate(TRUE[name]))[1]

    class AnyQuestion(dict):
        def get(self, _):
            proof = draw.choice(list(evidence.lemmas.proofs.values()))
            return replace(proof, tree=_mutated(proof.tree, draw))

    theorems = [replace(each, predicate=assertion.statement) for each in evidence.lemmas.theorems]
    lemmas = replace(evidence.lemmas, proofs=AnyQuestion(), theorems=theorems)
    for _ in range(40):
        with pytest.raises(OutOfReach):
            certify(assertion, replace(evidence, lemmas=lemmas))


def test_a_changed_verdict_or_a_later_version_is_rejected():
    document = certificate(FALSE["signs"])
    with pytest.raises(Rejected, match="changed after"):
        check_certificate(document | {"verdict": "proved"})
    with pytest.raises(Rejected, match="shows that it is refuted"):
        check_certificate(resealed(document | {"verdict": "proved"}))
    with pytest.raises(Rejected, match="version 4"):
        check_certificate(resealed(document | {"symstab_certificate": 4}))


NO_POINT = {"holds": ["and"], "point": {}, "real": [], "terms": []}


@pytest.mark.parametrize(
    "forged",
    [
        {"verdict": "proved", "witness": NO_POINT},
        {"verdict": "refuted", "witness": NO_POINT},
        {"verdict": "vacuous", "witness": None},
        {
            "verdict": "proved",
            "witness": None,
            "terms": [["variable", "u"]],
            "proofs": [
                {"variables": ["u"], "real": ["u"], "impossible": ["<", 0], "steps": [{"rule": "closed"}]}
            ],
        },
    ],
)
def test_a_forged_file_of_version_1_is_rejected(forged):
    document = {
        "symstab_certificate": 1,
        "claim": "c",
        "method": "sign certificate",
        "terms": [],
        "proofs": [],
    }
    with pytest.raises(Rejected):
        check_certificate(resealed(document | forged))


def test_a_proof_that_the_kernel_rejects_is_undecided_and_asks_for_a_report(monkeypatch):
    bluff = Finding("proved", "sign certificate", "Trust me.", evidence=Evidence("general"))
    monkeypatch.setattr(methods, "_by_kind", lambda *_, **__: iter([bluff]))
    (finding,) = methods.findings(FALSE["sum"])
    assert (finding.verdict, finding.checked) == ("undecided", False)
    assert "Please report" in str(finding.detail)


def test_a_file_that_is_no_certificate_is_rejected_and_an_empty_folder_is_an_error(tmp_path):
    with pytest.raises(SpecError, match="no certificate"):
        verify(tmp_path)
    (tmp_path / "good.json").write_text(_written(TRUE["signs"]))
    (tmp_path / "half.json").write_text(_written(TRUE["signs"])[:200])
    assert [result.status for result in verify(tmp_path, jobs=1)] == ["verified", "rejected"]


def test_verify_with_a_spec_rejects_the_certificate_of_an_edited_model(tmp_path):
    spec, folder = tmp_path / "spec.py", str(tmp_path / "evidence")
    text = "from symstab import *\nmodel = Model('m', {'x': '%s'})\nclaims = [Claim('b', model.bounded)]\n"

    def verified(rate):
        spec.write_text(text % rate)
        result = CliRunner().invoke(main, ["verify", folder, "--spec", str(spec), "--json"])
        return result.exit_code, [
            (c["claim"], c["status"]) for c in json.loads(result.stdout)["certificates"]
        ]

    spec.write_text(text % "a - x")
    CliRunner().invoke(main, ["check", str(spec), "--certificates", folder])
    assert verified("a - x") == (0, [("b", "verified")])
    assert verified("a + x") == (1, [("b", "rejected")])


def test_the_kernel_loads_none_of_the_search():
    code = "import sys, symstab.kernel.certification, symstab.kernel.elaboration; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    packages = {name.split(".")[1] for name in loaded.split() if name.startswith("symstab.")}
    assert packages <= {"kernel", "system", "algebra", "claim", "model", "errors", "version"}
    assert {"z3", "scipy"}.isdisjoint(loaded.split())
