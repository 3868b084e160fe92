from pathlib import Path

import pytest

import symstab

NOTEBOOK = Path(__file__).parents[2] / "docs" / "example.ipynb"


@pytest.mark.slow
def test_the_example_notebook_runs_and_shows_mathematics(tmp_path):
    nbclient, nbformat, _ = map(pytest.importorskip, ["nbclient", "nbformat", "ipykernel"])
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    nbclient.NotebookClient(
        notebook, timeout=None, startup_timeout=600, resources={"metadata": {"path": tmp_path}}
    ).execute()
    shown = [output.data for cell in notebook.cells for output in cell.get("outputs", []) if "data" in output]
    model, equilibrium, derivation, census, verdicts = shown
    assert r"\frac{dx}{dt} &= r x" in model["text/latex"]
    assert equilibrium["text/latex"] == "$E_{2} = (x^{*}, y^{*})$"
    assert "<mfrac>" in derivation["text/html"] and "unstable" in census["text/html"]
    assert all(f'class="verdict {label}"' in verdicts["text/html"] for label in ("proved", "refuted"))
    assert (tmp_path / "reports" / "rosenzweig_macarthur.html").exists()


def test_one_verdict_shows_its_own_entry():
    model = symstab.Model("decay", {"u": "-k*u"})
    (verdict,) = symstab.check([symstab.Claim("a<b", model.equilibrium("O").stable)])
    assert "<strong>a&lt;b</strong>" in verdict._repr_html_()
