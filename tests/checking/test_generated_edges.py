"""A few of the generated claims of `benchmarks/edge_claims.py`."""

from functools import partial

import pytest
from edges import ROLES, SETTLED, contradictions, is_crash, verdict_of

from symstab.workers import run_all


@pytest.mark.parametrize("first", [pytest.param(0, marks=pytest.mark.slow), 5])
def test_variants_of_a_claim_get_verdicts_that_agree(first):
    decided = 0
    for seed in range(first, first + 5):
        outcomes = run_all([partial(verdict_of, seed, role) for role in ROLES], seconds=600, jobs=1)
        assert not [each.error for each in outcomes if is_crash(each.error)], seed
        verdicts = {role: each.value for role, each in zip(ROLES, outcomes, strict=True)}
        assert not contradictions(verdicts) and "rejected" not in verdicts.values(), (seed, verdicts)
        decided += sum(verdict in SETTLED for verdict in verdicts.values())
    assert decided >= 2 * len(ROLES)


@pytest.mark.parametrize(
    "verdicts",
    [
        {"general": "proved", "not general": "proved"},
        {"at": "proved", "given": "refuted"},
        {"general": "proved", "point": "refuted"},
        {"general": "refuted", "disguised": "vacuous"},
    ],
)
def test_a_contradiction_would_be_seen(verdicts):
    assert len(contradictions(verdicts)) == 1
