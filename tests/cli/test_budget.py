"""Each budget runs out before the work starts, or by a clock that the test sets, or never."""

import json
import logging
import time
from functools import partial
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from symstab import check, limits, load
from symstab.cli import main
from symstab.workers import run_all


def run(*words):
    return CliRunner().invoke(main, [*map(str, words)])


def yield_and_hang(midnight):
    yield "done so far"
    midnight.touch()
    time.sleep(3600)


def test_a_budget_keeps_what_a_task_has_found_and_names_the_rest(tmp_path, monkeypatch):
    midnight = tmp_path / "midnight"
    monkeypatch.setattr(limits, "time", SimpleNamespace(monotonic=lambda: 3 * midnight.exists()))
    with limits.budget(2) as budget:
        outcomes = run_all([partial(yield_and_hang, midnight), partial(int, "1")], seconds=600, jobs=1)
    assert [each.value for each in outcomes] == ["done so far", None] and budget.stops
    assert all("--budget" in str(each.error) for each in outcomes)


def test_check_names_the_claims_that_it_did_not_reach():
    result = run("check", "sir", "--budget", 1e-6, "--json", "--no-cache")
    claims = json.loads(result.stdout)["claims"]
    assert result.exit_code == 3 and {claim["verdict"] for claim in claims} == {"undecided"}
    assert all(claim["id"] in result.stderr for claim in claims)


def test_an_ample_budget_changes_no_verdict():
    own, plain = (
        json.loads(run("check", "sir", "--json", "--no-cache", *more).stdout)
        for more in (["--budget", 3600], [])
    )
    assert [c["verdict"] for c in own["claims"]] == [c["verdict"] for c in plain["claims"]]


def test_derive_and_report_write_what_is_done(tmp_path):
    derived = run("derive", "sir", "--budget", 1e-6, "--json")
    assert derived.exit_code == 3 and all(
        "--budget" in gap["reason"] for gap in json.loads(derived.stdout)["gaps"]
    )
    assert run("report", "sir", "--budget", 1e-6, "-o", tmp_path).exit_code == 3
    assert "budget" in (tmp_path / "sir.tex").read_text(encoding="utf-8")


def test_faces_that_were_not_asked_for_are_gaps():
    result = run(
        "derive",
        "lotka_volterra_competition",
        "--face",
        ",".join(load("lotka_volterra_competition").model.state_names),
        "--json",
    )
    document = json.loads(result.stdout)
    assert result.exit_code == 0 and len(document["equilibria"]) == 1
    assert [gap["reason"] for gap in document["gaps"]] == ["Not asked for."] * 3


def test_each_verdict_is_told_as_it_is_found(caplog):
    with caplog.at_level(logging.INFO, "symstab.found"):
        verdicts = check(load("sir").claims[:3])
    assert sorted(caplog.messages) == sorted(f"{v.id}: {v.verdict}" for v in verdicts)


def test_the_number_of_faces_is_told_at_once_if_there_are_many(tmp_path):
    rates = {f"x{k}": f"x{k}*(r{k} - x{k})" for k in range(6)}
    (spec := tmp_path / "six.py").write_text(f"from symstab import Model\nmodel = Model('six', {rates})\n")
    assert run("derive", spec, "--budget", 1e-6, "--json").stderr.startswith("64 faces can hold")


@pytest.mark.slow
def test_a_verdict_does_not_depend_on_the_claims_before_it():
    claims = load("mustafa_amin_2019").claims[20:40]
    forwards, backwards = (check(each, jobs=1, cache=False, timeout=600) for each in (claims, claims[::-1]))
    assert [(str(v), v.witness) for v in forwards] == [(str(v), v.witness) for v in backwards[::-1]]
