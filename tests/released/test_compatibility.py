"""A program written against a release keeps working, and what users stored with it still opens."""

import runpy
import shutil
from pathlib import Path

import pytest
import sympy

import symstab

HERE = Path(__file__).parent
SPEC = HERE / "stored_spec.py"


@pytest.mark.slow
def test_every_released_name_argument_flag_and_json_key_is_still_offered():
    offered = runpy.run_path(str(HERE / "surface.py"))["surface"]()
    assert set((HERE / "surface.txt").read_text().splitlines()) - offered == set()


def test_the_import_paths_of_the_released_manual_give_the_classes_that_results_have():
    from symstab.analysis.derivation import Census, Derivation, Family
    from symstab.dynamics.survey import survey

    model = symstab.load("sir").model
    derivation = symstab.derive(model)
    assert isinstance(derivation, Derivation) and isinstance(derivation.equilibria[0], Family)
    assert Derivation is symstab.Derivation and isinstance(symstab.derive(model, {}), Census)
    assert survey(model).invariance.proved


def test_every_model_that_symstab_hands_out_has_the_whole_language():
    model = symstab.load("sir").model
    for other in (model.subsystem("S", "I"), symstab.rescale(model).scaled):
        assert isinstance(other, symstab.Model)
        assert isinstance(other.equilibrium("P", "S"), symstab.Equilibrium) and "P" in other.equilibria
        assert isinstance(other.reproduction_number("I"), sympy.Expr)


def test_a_stored_spec_gets_the_verdicts_that_it_got():
    verdicts = symstab.check(symstab.load(SPEC).claims)
    expected = {"false": "refuted", "vacuous": "vacuous"}
    assert {v.id: v.verdict for v in verdicts} == {
        v.id: expected.get(v.id.partition("-")[0], "proved") for v in verdicts
    }


def test_stored_certificates_are_verified():
    assert {result.status for result in symstab.verify(HERE / "certificates")} == {"verified"}


def test_stored_templates_render_and_a_stored_report_is_replaced(tmp_path):
    stored = Path(shutil.copy(HERE / "stored_spec.tex", tmp_path))
    before = stored.read_text()
    symstab.report(SPEC, output=tmp_path, html=True, template=HERE / "templates", sections="equilibria")
    assert stored.read_text() != before and "Jacobian" in stored.read_text()
    assert "<math" in (tmp_path / "stored_spec.html").read_text(encoding="utf-8")
