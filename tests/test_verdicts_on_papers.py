"""The claims of the five papers and of other published models, against their model-labelled truth."""

import json
import tomllib
from pathlib import Path

import pytest

from symstab import check, load
from symstab.certificates.verification import check_certificate
from symstab.files import bundled_specs

HERE = Path(__file__).parent
SETTLED = ("proved", "refuted", "vacuous")
PAPERS = {path.stem: path for path in sorted((HERE / "expected").glob("*.toml"))}
PUBLISHED = {str(path.with_suffix(".py")): path for path in sorted((HERE / "published").glob("*.toml"))}
# Work is counted in steps, so only a fault can reach this limit.
AMPLE = 600


def assert_certificates_replay(verdicts):
    for certificate in filter(None, (verdict.finding.certificate for verdict in verdicts)):
        assert check_certificate(json.loads(json.dumps(certificate)))[0] in ("verified", "rests on z3")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spec", "labels"),
    [pytest.param(spec, labels, id=labels.stem) for spec, labels in (PAPERS | PUBLISHED).items()],
)
def test_each_claim_gets_the_verdict_of_its_label_unless_it_is_marked_open(spec, labels):
    expected, claims = tomllib.loads(labels.read_text(encoding="utf-8")), load(spec).claims
    assert {claim.id for claim in claims} == expected.keys()
    is_open = {key: "verdict" not in label or label.get("open", False) for key, label in expected.items()}
    settled = check([claim for claim in claims if not is_open[claim.id]], timeout=AMPLE, jobs=1)
    assert {v.id: v.verdict for v in settled} == {v.id: expected[v.id]["verdict"] for v in settled}
    for verdict in check([claim for claim in claims if is_open[claim.id]], timeout=2, jobs=1):
        assert "failed internally" not in verdict.detail and verdict.method != "rejected by the kernel"
        assert verdict.verdict not in SETTLED or verdict.verdict == expected[verdict.id].get(
            "verdict", verdict.verdict
        )
    assert_certificates_replay(settled)


@pytest.mark.parametrize("name", sorted(bundled_specs().keys() - PAPERS.keys()))
def test_every_claim_of_a_teaching_spec_is_proved(name):
    verdicts = check(load(name).claims, timeout=AMPLE, jobs=1)
    assert {verdict.id: verdict.verdict for verdict in verdicts} == {
        verdict.id: "proved" for verdict in verdicts
    }
    assert_certificates_replay(verdicts)
