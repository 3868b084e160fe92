"""A stored certificate of version 2 verifies if its claim is true, also where its evidence no longer fits."""

import json
from pathlib import Path

import pytest

from symstab import load, verify
from symstab.api.verifying import SEARCHES
from symstab.certificates.encoding import digest
from symstab.certificates.verification import verifications

STORED = Path(__file__).parents[1] / "released" / "version_2"
SPEC = STORED / "spec.py"
NAMES = sorted(path.stem for path in (STORED / "certificates").glob("*.json"))


def stored(name):
    return json.loads((STORED / "certificates" / f"{name}.json").read_text())


def rows(document, name):
    return [row for row in document["table"] if row[0] == name]


def without_proofs(document):
    for row in rows(document, "Lemmas"):
        row[1] = {"pairs": []}
    return document


@pytest.fixture
def verified(tmp_path):
    def run(document, *edits, with_spec=True):
        """Return the result for a document with a right digest, beside the spec with some text replaced."""
        file, spec, text = tmp_path / "file.json", tmp_path / "edited.py", SPEC.read_text()
        file.write_text(json.dumps(document | {"digest": digest(document)}))
        for old, new in edits:
            assert old in text
            text = text.replace(old, new)
        spec.write_text(text)
        claims = {claim.id: claim for claim in load(spec).claims} if with_spec else None
        *_, last = verifications(file, claims, SEARCHES)
        return last

    return run


@pytest.mark.parametrize("spec", [None, SPEC], ids=["alone", "with its spec"])
def test_every_stored_certificate_is_verified(spec):
    results = verify(STORED / "certificates", spec=spec, timeout=600, jobs=1)
    assert {each.claim: each.status for each in results} == {
        name: "rests on z3" if name == "means" else "verified" for name in NAMES
    }


@pytest.mark.parametrize("name", ["level", "stable", "vacuous", "named", "tangent", "global"])
def test_missing_proofs_are_found_again_and_the_detail_says_so(verified, name):
    result = verified(without_proofs(stored(name)), with_spec=False)
    assert result.status == "verified" and "proved again" in result.detail


@pytest.mark.parametrize("name", ["false-stable", "stable", "somewhere"])
def test_a_witness_or_an_example_that_does_not_serve_is_found_again(verified, name):
    document = stored(name)
    rows(document, "Evidence")[-1][2] = {"pairs": []}
    result = verified(document, with_spec=False)
    assert result.status == "verified" and "proved again" in result.detail


@pytest.mark.parametrize("with_spec", [False, True])
@pytest.mark.parametrize(("name", "verdict"), [("stable", "refuted"), ("false-stable", "proved")])
def test_a_false_verdict_is_not_proved_again(verified, name, verdict, with_spec):
    document = without_proofs(stored(name)) | {"verdict": verdict}
    assert verified(document, with_spec=with_spec).status == "rejected"


def test_a_claim_that_has_lost_a_hypothesis_is_not_proved_again(verified):
    document = stored("stable")
    rows(document, "Assertion")[0][2] = []
    assert verified(document, with_spec=False).status == "rejected"


def test_a_file_that_was_edited_is_not_proved_again(tmp_path):
    (tmp_path / "edited.json").write_text(json.dumps(without_proofs(stored("stable"))))
    *_, result = verifications(tmp_path / "edited.json", None, SEARCHES)
    assert result.status == "rejected" and "changed after" in result.detail


REGION = '.equilibrium("C", n).stable'


def test_a_claim_that_version_2_states_otherwise_is_decided_as_the_spec_states_it(verified):
    result = verified(stored("region"), ("n <= 2", "n <= 3"))
    assert result.status == "verified" and "as the spec states it" in result.detail
    assert "proved again" in result.detail


@pytest.mark.parametrize(
    ("name", "edit"),
    [
        ("region", (REGION, REGION.replace("stable", "unstable"))),
        ("region", ("g * (1 - n)}, region", "2 * g * (1 - n)}, region")),
        ("square", ("h**2 < 4 * g * m", "h**2 < 3 * g * m")),
        ("square", ('"square"', '"renamed"')),
    ],
    ids=["another verdict", "another model", "another plain claim", "another id"],
)
def test_any_other_mismatch_with_the_spec_is_rejected(verified, name, edit):
    assert verified(stored(name), edit).status == "rejected"


@pytest.mark.parametrize("text", ["(v0 + v1)^999999", "v99", "v0^-1", "1.5*v0", "1/0", ""])
def test_only_an_expanded_polynomial_in_the_variables_of_its_proof_is_read(verified, text):
    document = stored("level")
    next(row for row in rows(document, "Step") if row[1] == "shift")[2][0] = text
    result = verified(document, with_spec=False)
    assert result.status == "rejected" and "not a well-formed certificate: row" in result.detail


def test_a_truth_value_that_is_a_number_is_rejected(verified):
    document = stored("bounded")
    rows(document, "Lemmas")[0][3][0][1] = -2
    result = verified(document)
    assert result.status == "rejected" and "-2 stands for bool" in result.detail
