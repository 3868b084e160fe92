import json
import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

from symstab.cli import main

SPEC = """
from sympy import log, symbols
from symstab import Claim, Model

x, r, d = symbols("x r d")
model = Model("harvest", {x: r*x*(1 - x) - d*x})
E = model.equilibrium("E", x)
claims = [
    Claim("true", E.stable, where="Theorem 1", note="100% [bold]as printed"),
    Claim("false/../x", E.exists, given=[2*d > r]),
    Claim("open", log(1 + r) >= r - r**2/2),
]
"""


@pytest.fixture
def spec(tmp_path):
    path = tmp_path / "harvest.py"
    path.write_text(SPEC)
    return str(path)


def run(*arguments):
    return CliRunner().invoke(main, [*arguments, "--jobs", "1"])


@pytest.mark.parametrize(
    ("options", "status"),
    [
        (["--only", "true"], 0),
        (["--only", "true", "false/../x"], 1),
        (["--only", "open"], 0),
        (["--only", "open", "--strict"], 1),
        (["--only", "ture"], 2),
    ],
)
def test_the_exit_status_says_whether_every_claim_passed(spec, options, status):
    assert run("check", spec, *options).exit_code == status


def test_the_table_shows_the_place_the_note_and_a_witness_to_paste(spec):
    output = run("check", spec, "--only", "true", "false/../x").stdout
    assert "Theorem 1" in output
    assert "100% [bold]as printed" in output
    pasted = next(line for line in output.splitlines() if "--at" in line).split("Witness:")[1].split()
    census = json.loads(run("derive", spec, "--json", *pasted).stdout)
    assert [equilibrium["point"] for equilibrium in census["equilibria"]] == [{"x": 0.0}]


def test_json_is_one_document_for_one_spec_or_several(spec):
    one = json.loads(run("check", spec, "--only", "true", "--json").stdout)
    assert (one["schema"], one["model"]) == (1, "harvest")
    assert {"id", "verdict", "method", "detail", "seconds", "witness"} <= one["claims"][0].keys()
    both = json.loads(run("check", spec, "rosenzweig_macarthur", "--only", "true", "origin", "--json").stdout)
    assert [[claim["id"] for claim in part["claims"]] for part in both["specs"]] == [["true"], ["origin"]]


def test_certificates_stay_in_their_folder_and_verify(spec, tmp_path):
    folder = tmp_path / "evidence"
    run("check", spec, "--only", "true", "false/../x", "--certificates", str(folder))
    assert sorted(path.name for path in folder.iterdir()) == ["false_.._x.json", "true.json"]
    assert run("verify", str(folder)).exit_code == 0
    (folder / "true.json").write_text((folder / "true.json").read_text().replace("proved", "vacuous"))
    result = run("verify", str(folder))
    assert result.exit_code == 1
    assert "rejected" in result.stdout


def test_a_certificate_never_replaces_another_file(spec, tmp_path):
    (tmp_path / "true.json").write_text("mine")
    result = run("check", spec, "--only", "true", "--certificates", str(tmp_path))
    assert (result.exit_code, (tmp_path / "true.json").read_text()) == (2, "mine")


def test_verdicts_and_witnesses_are_the_same_on_every_run():
    def claims(seed):
        command = [sys.executable, "-m", "symstab", "check", "aljaf_same_disease", "--json", "--jobs", seed]
        command += ["--only", "p2-exists", "q2-stable", "e4-stable", "v1-sign", "e5-stable", "e3-stable"]
        output = subprocess.run(
            command, capture_output=True, env=os.environ | {"PYTHONHASHSEED": seed}
        ).stdout
        return [claim | {"seconds": 0} for claim in json.loads(output)["claims"]]

    assert claims("1") == claims("2")


def test_help_imports_no_sympy():
    code = "import sys; from symstab.cli import main; main(['--help'], standalone_mode=False)"
    code += "; print('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.endswith(
        "False\n"
    )
